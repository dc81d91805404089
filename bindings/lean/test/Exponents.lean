import Mathlib
import Dehn

/-! Exponents that hold variables. -/

open scoped commutatorElement

variable {G : Type*} [Group G] (a b c : G) (m n : ℕ) (k : ℤ)

/-- The goal of section 6 of Hughes's paper. -/
theorem step (h : a * b = b ^ 2 * a) (ih : a ^ n * b * a ^ (-↑n : ℤ) = b ^ 2 ^ n) :
    a ^ n.succ * b * a ^ (-↑(n.succ) : ℤ) = b ^ 2 ^ n.succ := by
  dehn [h, ih]

example (h : a * b = b ^ 2 * a) : a ^ n * b * a ^ (-↑n : ℤ) = b ^ 2 ^ n := by
  induction n with
  | zero => dehn
  | succ n ih => dehn

theorem doubling (h : a * b = b ^ 2 * a) : a ^ n * b * (a ^ n)⁻¹ = b ^ 2 ^ n := by dehn [h]

/-- info: 'doubling' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms doubling

example : a ^ (m * n) = (a ^ m) ^ n := by dehn
example : (a * b) ^ (n + 2) = a * b * (a * b) ^ (1 + n) := by dehn
example : a ^ (k - n) * a ^ n = a ^ k := by dehn
example : b * a ^ k * b⁻¹ = (b * a * b⁻¹) ^ k := by dehn
example (h : a * b = b * a) : a ^ n * b = b * a ^ n := by dehn [h]
example (h : Commute a b) : Commute (a ^ k) (b ^ m) := by dehn [h]
example (h : Commute a b) : (a * b) ^ k = a ^ k * b ^ k := by dehn [h]
example (h : Commute a ⁅a, b⁆) : ⁅a ^ n, b⁆ = ⁅a, b⁆ ^ n := by dehn [h]
example (h : b * a = a⁻¹ * b) : b * a ^ k = a ^ (-k) * b := by dehn [h]
example (h : a ^ n = 1) : a ^ (n * m) = 1 := by dehn [h]

example (p : ℕ) (_ : a ^ p ^ 3 = 1) (_ : b ^ p ^ 3 = 1) (_ : Commute ⁅a, b⁆ a) (_ : Commute ⁅a, b⁆ b) :
    ⁅a, b⁆ ^ p ^ 3 = 1 := by
  dehn

-- Subtraction in ℕ is not ring arithmetic, so `n - 1` is a variable of its own.
example (h : Commute a b) : Commute (a ^ (n - 1)) b := by dehn [h]

example {M : Type*} [Monoid M] (x y : M) (h : x * y = 1) : x ^ n * y ^ n = 1 := by dehn [h]
example {M : Type*} [Monoid M] (x y : M) : (x * y) ^ n * x = x * (y * x) ^ n := by dehn
example {A : Type*} [AddCommGroup A] (x y : A) : k • (x - y) = k • x - k • y := by dehn
