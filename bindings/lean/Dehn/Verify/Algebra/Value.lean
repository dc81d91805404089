import Dehn.Verify.Algebra.Monoid
import Dehn.Verify.Certificate

/-! # The values of expressions and words, and what homomorphisms do to them -/

namespace Dehn.Verify

variable {M N : Type} [Monoid M] [Monoid N] {x y : Nat → M}

structure IsHom (f : M → N) : Prop where
  one : f 1 = 1
  mul : ∀ a b, f (a * b) = f a * f b
  inv : ∀ a, f a⁻¹ = (f a)⁻¹

theorem IsHom.pow {f : M → N} (h : IsHom f) (a : M) (n : Nat) : f (a ^ n) = f a ^ n := by
  induction n <;> simp [pow_succ, h.one, h.mul, *]

theorem IsHom.zpow {f : M → N} (h : IsHom f) (a : M) (n : Int) : f (a ^ n) = f a ^ n := by
  by_cases sign : n < 0
  · rw [zpow_of_neg _ sign, zpow_of_neg _ sign, h.pow, h.inv]
  · rw [zpow_of_nonneg _ (by omega), zpow_of_nonneg _ (by omega), h.pow]

namespace Expression

@[simp] theorem value_letter (i : Nat) : (letter i).value x = x i := by rw [value]

@[simp] theorem value_nil : (product []).value x = 1 := by simp [value]

@[simp] theorem value_cons (u : Expression) (us : List Expression) :
    (product (u :: us)).value x = u.value x * (product us).value x := by simp [value]

@[simp] theorem value_power (u : Expression) (n : Int) : (power u n).value x = u.value x ^ n := by
  rw [value]

@[simp] theorem value_conjugate (u v : Expression) :
    (conjugate u v).value x = (v.value x)⁻¹ * (u.value x * v.value x) := by simp [value]

@[simp] theorem value_commutator (u v : Expression) :
    (commutator u v).value x = (u.value x)⁻¹ * ((v.value x)⁻¹ * (u.value x * v.value x)) := by
  simp [value]

@[simp] theorem value_append (us vs : List Expression) :
    (product (us ++ vs)).value x = (product us).value x * (product vs).value x := by
  induction us <;> simp [*]

@[induction_eliminator] theorem induction {motive : Expression → Prop}
    (letter : ∀ i, motive (letter i))
    (nil : motive (product []))
    (cons : ∀ u us, motive u → motive (product us) → motive (product (u :: us)))
    (power : ∀ u n, motive u → motive (power u n))
    (conjugate : ∀ u v, motive u → motive v → motive (conjugate u v))
    (commutator : ∀ u v, motive u → motive v → motive (commutator u v)) : ∀ u, motive u :=
  @Expression.rec motive (fun us => motive (product us))
    letter (fun _ h => h) power conjugate commutator nil cons

mutual
/-- Each letter is less than `n`. -/
def isOver (n : Nat) : Expression → Bool
  | letter i => i < n
  | product us => allOver n us
  | power u _ => u.isOver n
  | conjugate u v | commutator u v => u.isOver n && v.isOver n

def allOver (n : Nat) : List Expression → Bool
  | [] => true
  | u :: us => u.isOver n && allOver n us
end

theorem allOver_iff {n : Nat} {us : List Expression} : allOver n us ↔ ∀ u ∈ us, u.isOver n := by
  induction us <;> simp [allOver, *]

theorem value_congr {n : Nat} {u : Expression} (over : u.isOver n) (h : ∀ i < n, x i = y i) :
    u.value x = u.value y := by
  induction u <;> simp_all [isOver, allOver]

theorem map_value {f : M → N} (h : IsHom f) (u : Expression) :
    f (u.value x) = u.value fun i => f (x i) := by
  induction u <;> simp [h.one, h.mul, h.inv, h.zpow, *]

end Expression

@[simp] def Word.value (x : Nat → M) : Word → M
  | .nil => 1
  | .cons letter exponent rest => x letter ^ exponent * rest.value x

/-- Each letter, as stored, is less than `n`. -/
def Word.isOver (n : Nat) : Word → Bool
  | .nil => true
  | .cons letter _ rest => letter < n && rest.isOver n

theorem Word.value_congr {n : Nat} {w : Word} (over : w.isOver n) (h : ∀ i < n, x i = y i) :
    w.value x = w.value y := by
  induction w <;> simp_all [isOver]

theorem Word.map_value {f : M → N} (h : IsHom f) (w : Word) :
    f (w.value x) = w.value fun i => f (x i) := by
  induction w <;> simp [h.one, h.mul, h.zpow, *]

end Dehn.Verify
