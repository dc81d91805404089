import Dehn.Verify.Algebra.Value

/-! # Words as expressions, and expressions put for letters -/

namespace Dehn.Verify

variable {M : Type} [Monoid M] {x : Nat → M}

/-- The product of the syllables as stored, after the `earlier` factors, which come last first. -/
def Word.asProduct (w : Word) (earlier : List Expression := []) : Expression :=
  match w with
  | .nil => .product earlier.reverse
  | .cons letter exponent rest => rest.asProduct (.power (.letter letter) exponent :: earlier)

@[simp] theorem Word.value_asProduct (w : Word) (earlier : List Expression) :
    (w.asProduct earlier).value x = (Expression.product earlier.reverse).value x * w.value x := by
  induction w generalizing earlier <;> simp [asProduct, *]

namespace Expression

mutual
def putForLetters (f : Nat → Expression) : Expression → Expression
  | letter i => f i
  | product us => product (putInAll f us [])
  | power u n => power (u.putForLetters f) n
  | conjugate u v => conjugate (u.putForLetters f) (v.putForLetters f)
  | commutator u v => commutator (u.putForLetters f) (v.putForLetters f)

private def putInAll (f : Nat → Expression) : List Expression → List Expression → List Expression
  | [], earlier => earlier.reverse
  | u :: us, earlier => putInAll f us (u.putForLetters f :: earlier)
end

private theorem putInAll_eq (f : Nat → Expression) (us earlier : List Expression) :
    putInAll f us earlier = earlier.reverse ++ us.map (putForLetters f) := by
  induction us generalizing earlier <;> simp [putInAll, *]

theorem value_putForLetters (f : Nat → Expression) (u : Expression) :
    (u.putForLetters f).value x = u.value fun i => (f i).value x := by
  induction u <;> simp_all [putForLetters, putInAll_eq]

end Expression

end Dehn.Verify
