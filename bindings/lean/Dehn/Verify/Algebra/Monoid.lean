import Dehn.Verify.Statement

/-!
# Laws of monoids and groups

They have Mathlib's names. `simp` brackets products to the right, and cancels neighbours.
-/

namespace Dehn.Verify

export Monoid (mul_assoc one_mul mul_one)
export IsGroup (inv_mul_cancel)

attribute [simp] mul_assoc one_mul mul_one inv_mul_cancel

variable {M : Type} [Monoid M] {x y z : M}

@[simp] theorem pow_zero (x : M) : x ^ (0 : Nat) = 1 := rfl

theorem pow_succ (x : M) (n : Nat) : x ^ (n + 1) = x ^ n * x := rfl

@[simp] theorem pow_one (x : M) : x ^ (1 : Nat) = x := one_mul x

theorem pow_add (x : M) (m n : Nat) : x ^ (m + n) = x ^ m * x ^ n := by
  induction n with
  | zero => simp
  | succ n ih => simp [← Nat.add_assoc, pow_succ, ih]

theorem pow_succ' (x : M) (n : Nat) : x ^ (n + 1) = x * x ^ n := by
  rw [Nat.add_comm, pow_add, pow_one]

theorem pow_mul (x : M) (m n : Nat) : x ^ (m * n) = (x ^ m) ^ n := by
  induction n with
  | zero => rfl
  | succ n ih => rw [Nat.mul_succ, pow_add, pow_succ, ih]

@[simp] theorem one_pow (n : Nat) : (1 : M) ^ n = 1 := by
  induction n <;> simp [pow_succ, *]

@[simp] theorem zpow_natCast (x : M) (n : Nat) : x ^ (n : Int) = x ^ n := by
  show (if (n : Int) < 0 then x⁻¹ else x) ^ n = x ^ n
  rw [if_neg (by omega)]

theorem zpow_of_nonneg (x : M) {n : Int} (h : 0 ≤ n) : x ^ n = x ^ n.natAbs := by
  rw [← zpow_natCast, Int.natAbs_of_nonneg h]

theorem zpow_of_neg (x : M) {n : Int} (h : n < 0) : x ^ n = x⁻¹ ^ n.natAbs := by
  show (if n < 0 then x⁻¹ else x) ^ n.natAbs = _
  rw [if_pos h]

@[simp] theorem zpow_zero (x : M) : x ^ (0 : Int) = 1 := rfl

@[simp] theorem zpow_one (x : M) : x ^ (1 : Int) = x := one_mul x

@[simp] theorem zpow_neg_one (x : M) : x ^ (-1 : Int) = x⁻¹ := one_mul _

theorem zpow_add_of_nonneg (x : M) {m n : Int} (hm : 0 ≤ m) (hn : 0 ≤ n) :
    x ^ (m + n) = x ^ m * x ^ n := by
  rw [zpow_of_nonneg x hm, zpow_of_nonneg x hn, ← pow_add, ← zpow_natCast]
  congr 1; omega

variable [IsGroup M]

@[simp] theorem inv_mul_cancel_left (x y : M) : x⁻¹ * (x * y) = y := by
  rw [← mul_assoc, inv_mul_cancel, one_mul]

@[simp] theorem mul_inv_cancel (x : M) : x * x⁻¹ = 1 := by
  rw [← inv_mul_cancel_left x⁻¹ (x * x⁻¹), inv_mul_cancel_left x, inv_mul_cancel]

@[simp] theorem mul_inv_cancel_left (x y : M) : x * (x⁻¹ * y) = y := by
  rw [← mul_assoc, mul_inv_cancel, one_mul]

theorem mul_left_cancel (h : x * y = x * z) : y = z := by simpa using congrArg (x⁻¹ * ·) h

theorem mul_right_cancel (h : y * x = z * x) : y = z := by simpa using congrArg (· * x⁻¹) h

theorem inv_eq_of_mul_eq_one (h : x * y = 1) : x⁻¹ = y := mul_left_cancel (x := x) (by simp [h])

theorem mul_inv_eq_one : x * y⁻¹ = 1 ↔ x = y :=
  ⟨fun h => by simpa using congrArg (· * y) h, fun h => by simp [h]⟩

@[simp] theorem inv_one : (1 : M)⁻¹ = 1 := inv_eq_of_mul_eq_one (by simp)

@[simp] theorem inv_inv (x : M) : x⁻¹⁻¹ = x := inv_eq_of_mul_eq_one (by simp)

@[simp] theorem mul_inv_rev (x y : M) : (x * y)⁻¹ = y⁻¹ * x⁻¹ := inv_eq_of_mul_eq_one (by simp)

theorem inv_pow (x : M) (n : Nat) : x⁻¹ ^ n = (x ^ n)⁻¹ := by
  induction n with
  | zero => simp
  | succ n ih => rw [pow_succ, pow_succ', ih, mul_inv_rev]

theorem zpow_neg (x : M) (n : Int) : x ^ (-n) = (x ^ n)⁻¹ := by
  rcases Int.lt_trichotomy n 0 with h | rfl | h
  · rw [zpow_of_neg x h, zpow_of_nonneg x (by omega), inv_pow, inv_inv, Int.natAbs_neg]
  · simp
  · rw [zpow_of_neg x (by omega), zpow_of_nonneg x (by omega), inv_pow, Int.natAbs_neg]

theorem zpow_add_one (x : M) (n : Int) : x ^ (n + 1) = x ^ n * x := by
  by_cases h : 0 ≤ n
  · rw [zpow_add_of_nonneg x h (by omega), zpow_one]
  · obtain ⟨k, rfl⟩ : ∃ k : Nat, n = -(k + 1 : Nat) := ⟨(-n - 1).toNat, by omega⟩
    rw [show -((k + 1 : Nat) : Int) + 1 = -k by omega]
    simp only [zpow_neg, zpow_natCast]
    simp [pow_succ']

theorem zpow_add (x : M) (m n : Int) : x ^ (m + n) = x ^ m * x ^ n := by
  have natural (m : Int) (k : Nat) : x ^ (m + k) = x ^ m * x ^ k := by
    induction k with
    | zero => simp
    | succ k ih => rw [Int.natCast_succ, ← Int.add_assoc, zpow_add_one, ih, pow_succ, mul_assoc]
  obtain ⟨k, rfl | rfl⟩ := n.eq_nat_or_neg
  · rw [natural, zpow_natCast]
  · have h := natural (m + -k) k
    rw [Int.neg_add_cancel_right] at h
    simp [h, zpow_neg]

theorem zpow_mul (x : M) (m n : Int) : x ^ (m * n) = (x ^ m) ^ n := by
  have natural (k : Nat) : x ^ (m * k) = (x ^ m) ^ k := by
    induction k with
    | zero => simp
    | succ k ih => rw [Int.natCast_succ, Int.mul_add, Int.mul_one, zpow_add, ih, pow_succ]
  obtain ⟨k, rfl | rfl⟩ := n.eq_nat_or_neg <;> simp [Int.mul_neg, zpow_neg, natural]

theorem inv_zpow (x : M) (n : Int) : x⁻¹ ^ n = (x ^ n)⁻¹ := by
  rw [← zpow_neg_one, ← zpow_mul, Int.neg_one_mul, zpow_neg]

@[simp] theorem one_zpow (n : Int) : (1 : M) ^ n = 1 := by
  obtain ⟨k, rfl | rfl⟩ := n.eq_nat_or_neg <;> simp [zpow_neg]

theorem conj_zpow (x y : M) (n : Int) : (x * (y * x⁻¹)) ^ n = x * (y ^ n * x⁻¹) := by
  have natural (k : Nat) : (x * (y * x⁻¹)) ^ k = x * (y ^ k * x⁻¹) := by
    induction k <;> simp [pow_succ, *]
  obtain ⟨k, rfl | rfl⟩ := n.eq_nat_or_neg <;> simp [zpow_neg, natural]

end Dehn.Verify
