
section
variable {G : Type*} [Monoid G] {c x y : G} {m n : ℕ}

theorem conjugation_law (h : c * x = y * c) : c * x ^ m = y ^ m * c := by
  induction m with
  | zero => rw [pow_zero, pow_zero, mul_one, one_mul]
  | succ m ih => rw [pow_succ, pow_succ, ← mul_assoc, ih, mul_assoc, h, mul_assoc]
theorem product_law (h : x * y = y * x) : (x * y) ^ m = x ^ m * y ^ m := by
  induction m with
  | zero => simp only [pow_zero, mul_one]
  | succ m ih =>
    rw [pow_succ, ih, mul_assoc, ← mul_assoc (y ^ m), ← conjugation_law h]
    simp only [pow_succ, mul_assoc]
theorem power_of_one : (1 : G) ^ m = 1 := one_pow m
theorem power_of_power : (x ^ m) ^ n = x ^ (m * n) := (pow_mul x m n).symm
end
