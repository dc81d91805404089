
section
variable {G : Type*} [Group G] {c x y u v w : G} {m n : ℤ} {k : ℕ}

/-- A sequence that is multiplied by `x` at each step. -/
theorem geometric (f : ℤ → G) (next : ∀ n, f (n + 1) = x * f n) (m : ℤ) : f m = x ^ m * f 0 := by
  have ahead (n : ℤ) (k : ℕ) : f (n + k) = x ^ k * f n := by
    induction k with
    | zero => rw [pow_zero, one_mul, Int.natCast_zero, Int.add_zero]
    | succ k ih => rw [Int.natCast_succ, ← Int.add_assoc, next, ih, pow_succ', mul_assoc]
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg m
  · rw [zpow_natCast, ← ahead, Int.zero_add]
  · rw [← Int.add_left_neg k, ahead, zpow_neg, zpow_natCast, inv_mul_cancel_left]
theorem next_power : x ^ (m + 1) = x * x ^ m := by rw [Int.add_comm, zpow_add, zpow_one]
theorem conjugation_law (h : c * x = y * c) : c * x ^ m = y ^ m * c := by
  refine (geometric (x := y) (fun n => c * x ^ n) (fun n => ?_) m).trans ?_
  · simp only [next_power, ← mul_assoc, h]
  · simp only [zpow_zero, mul_one]
theorem product_law (h : x * y = y * x) : (x * y) ^ m = x ^ m * y ^ m := by
  refine ((geometric (x := x * y) (fun n => x ^ n * y ^ n) (fun n => ?_) m).trans ?_).symm
  · rw [next_power, next_power, mul_assoc, ← mul_assoc (x ^ n), ← conjugation_law h.symm]
    simp only [mul_assoc]
  · simp only [zpow_zero, mul_one]
theorem power_of_one : (1 : G) ^ m = 1 := one_zpow m
theorem power_of_power : (x ^ m) ^ n = x ^ (m * n) := (zpow_mul x m n).symm

theorem as_natural : x ^ k = x ^ (k : ℤ) := (zpow_natCast x k).symm
theorem as_inverse : x⁻¹ = x ^ (-1 : ℤ) := (zpow_neg_one x).symm
theorem as_negative : (x ^ k)⁻¹ = x ^ (-(k : ℤ)) := by rw [zpow_neg, zpow_natCast]
theorem put_conjugate (hx : x * 1 = u) (hy : y * 1 = v) : y⁻¹ * x * y * w = v⁻¹ * u * v * w := by
  rw [← hx, ← hy, mul_one, mul_one]
theorem put_commutator (hx : x * 1 = u) (hy : y * 1 = v) :
    x⁻¹ * y⁻¹ * x * y * w = u⁻¹ * v⁻¹ * u * v * w := by
  rw [← hx, ← hy, mul_one, mul_one]
end
