import Dehn.Verify.Algebra.Monoid

/-! # Subgroups, as sets of elements -/

namespace Dehn.Verify

variable {M : Type} [Monoid M] {A : M → Prop} {g : M}

structure IsSubgroup (A : M → Prop) : Prop where
  one : A 1
  mul {g h : M} : A g → A h → A (g * h)
  inv {g : M} : A g → A g⁻¹

theorem IsSubgroup.pow (hA : IsSubgroup A) (inside : A g) : ∀ n : Nat, A (g ^ n)
  | 0 => hA.one
  | n + 1 => hA.mul (hA.pow inside n) inside

theorem IsSubgroup.zpow (hA : IsSubgroup A) (inside : A g) (n : Int) : A (g ^ n) := by
  by_cases sign : n < 0
  · exact zpow_of_neg g sign ▸ hA.pow (hA.inv inside) _
  · exact zpow_of_nonneg g (Int.not_lt.1 sign) ▸ hA.pow inside _

end Dehn.Verify
