import Dehn.Verify.Algebra.Strings

/-! # Actions on numbered points -/

namespace Dehn.Verify

/-- A map from a set to itself. These act on the right. -/
structure Transformation (X : Type) where
  apply : X → X

instance {X : Type} : Monoid (Transformation X) where
  mul f g := ⟨fun x => g.apply (f.apply x)⟩
  one := ⟨id⟩
  inv f := f
  mul_assoc _ _ _ := rfl
  one_mul _ := rfl
  mul_one _ := rfl

namespace Presentation

variable {p : Presentation} {points : Nat → Prop} {step : Nat → Nat → Nat}

/-- A right action on the `points`, in which symbol `s` takes `c` to `step c s`. -/
structure Acts (p : Presentation) (points : Nat → Prop) (step : Nat → Nat → Nat)
    (act : Nat → p.Element → Nat) : Prop where
  closed : ∀ c, points c → ∀ g, points (act c g)
  one : ∀ c, points c → act c 1 = c
  mul : ∀ c, points c → ∀ g h, act c (g * h) = act (act c g) h
  symbol : ∀ c, points c → ∀ s < p.symbols, act c ((p.symbol s).value p.letter) = step c s

theorem Acts.string {act : Nat → p.Element → Nat} (acts : p.Acts points step act) {c : Nat}
    (point : points c) {u : List Nat} (string : p.IsString u) :
    act c (p.string u) = u.foldl step c := by
  induction u generalizing c with
  | nil => simpa using acts.one c point
  | cons s u ih =>
    rw [isString_cons] at string
    rw [string_cons, acts.mul c point, ih (acts.closed c point _) string.2,
      acts.symbol c point s string.1, List.foldl_cons]

end Presentation

end Dehn.Verify
