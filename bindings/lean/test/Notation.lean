module

import Mathlib
import Dehn

/-! What the tactic understands. This file is a `module`, as Mathlib's are. -/

open scoped commutatorElement

section Groups

variable {G : Type*} [Group G] (a b c : G)

example : (a * b)⁻¹ * a = b⁻¹ := by dehn []
example : (1 : G) = 1⁻¹ := by dehn
example (h : a * b * a⁻¹ = b ^ 2) (k : b * a * b⁻¹ = a ^ 2) : a = 1 := by dehn [h, k]
example (h : a / b = c) : c * b = a := by dehn [h]
example (h : Commute a b) : Commute (a ^ 5) (b ^ (-3 : ℤ)) := by dehn [h]
example (h : SemiconjBy a b c) : a * b ^ 3 = c ^ 3 * a := by dehn [h]

-- This fails in the convention that starts with the inverses.
example : ⁅a, b⁆ * b * a = a * b := by dehn []
example (h : Commute a ⁅a, b⁆) : ⁅a ^ 4, b⁆ = ⁅a, b⁆ ^ 4 := by dehn [h]

-- With no list: equations of other types are passed over, and conjunctions are taken apart.
example (n : ℕ) (_ : n = 3) (h : a ^ 2 = 1 ∧ b ^ 2 = 1) (_ : (a * b) ^ 2 = 1) : Commute a b := by dehn

-- Anything else is an atom, and a listed term may be an instance.
example (f : ℕ → G) (h : ∀ x : G, x * x = 1) : f 0 * f 1 = f 1 * f 0 := by
  dehn [h (f 0), h (f 1), h (f 0 * f 1)]
example («a, b» order A : G) (h : «a, b» * order = A * a) : order / a = «a, b»⁻¹ * A := by dehn

-- A multiplication that is not the group's is an atom too.
example (f : G → G → G) : @HMul.hMul G G G ⟨f⟩ a b * b * b⁻¹ = @HMul.hMul G G G ⟨f⟩ a b := by dehn

-- A local definition is read through.
example (h : c = a * b) : let x := a * b; let n := 2; x ^ n = c * c := by intro x n; dehn

example : (a * b) ^ 2000 * a = a * (b * a) ^ 2000 := by dehn
example (h : (a * b) ^ 2 = 1) : (b * a) ^ 2000000000000000000000 = 1 := by dehn [h]
example (h : (a * b) ^ 2 = 1) : (b * a) ^ 2000 = 1 := by dehn [h]
example (h : a * b * a⁻¹ = b ^ 2) : a ^ 300 * b / a ^ 300 = b ^ 2 ^ 300 := by dehn [h]
example (h : a ^ 3 = 1) : a ^ (2 ^ 1000 - 1) = 1 := by dehn [h]
example (h : Commute a b) : a ^ 10 ^ 30 * b ^ (-10 ^ 20 : ℤ) = (b ^ 10 ^ 20)⁻¹ * a ^ 10 ^ 30 := by dehn

end Groups

example {G : Type*} [CommGroup G] (a b c : G) (h : a ^ 2 = c) : (a * b) ^ 4 / c = b ^ 4 * c := by dehn

section Additive

variable {A : Type*} [AddGroup A] (x y : A)

example (h : x + y - x = 2 • y) (k : y + x + -y = 2 • x) : x = 0 := by dehn [h, k]
example (h : AddCommute x y) : (-3 : ℤ) • (x + y) + 3 • y = -(3 • x) := by dehn [h]
example {M : Type*} [AddMonoid M] (x y : M) (h : x + y = 0) : 3 • x + 4 • y = y := by dehn [h]
example (m n : ℤ) (h : m + m = n) : 2000000000000000000000 • m = 1000000000000000000000 • n := by dehn
example {C : Type*} [AddCommGroup C] (x y z w : C) (h : 3 • x + 5 • y = z) :
    300 • x + 500 • (y + w) = 500 • w + 100 • z := by
  dehn

end Additive

section Monoids

variable {M : Type*} [Monoid M] (a b : M)

example (h : a * b = 1) : a ^ 40 * b ^ 41 = b := by dehn [h]
example (h : Commute a b) : (a * b) ^ 15 = a ^ 15 * b ^ 15 := by dehn [h]
example : (a * b) ^ 3 * a = a * (b * a) ^ 3 := by dehn
example (m n : ℕ) (h : m * m = m) : m ^ 5 * n = n * m := by dehn [h]

-- These are proved for all exponents of a kind.
example (h : a ^ 2 = a) : a ^ 10 ^ 12 = a := by dehn
example (h : a ^ 3 = 1) : a ^ 10 ^ 40 = a := by dehn
example (h : Commute a b) : (a * b) ^ 1000 * a ^ 777 = a ^ 777 * b ^ 1000 * a ^ 1000 := by dehn
example (h : a * b = 1) : a ^ 10 ^ 20 * b ^ (10 ^ 20 + 1) = b := by dehn
example : (a * b) ^ 20000 * a = a * (b * a) ^ 20000 := by dehn

end Monoids
