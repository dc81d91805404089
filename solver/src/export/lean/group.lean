section
variable {G : Type*} [Group G] {x y u v w : G} {m n : ℤ}

/-- A power in front of a word. Free reduction takes it apart, and merges equal letters. -/
def front (x : G) (n : ℤ) (w : G) : G := x ^ n * w

theorem by_front (h : front u 1 1 = front v 1 1) : u = v := by
  rwa [front, front, zpow_one, zpow_one, mul_one, mul_one] at h
theorem front_one : front 1 n w = w := by rw [front, one_zpow, one_mul]
theorem front_zero : front x 0 w = w := by rw [front, zpow_zero, one_mul]
theorem front_mul : front (x * y) 1 w = front x 1 (front y 1 w) := by
  simp only [front, zpow_one, mul_assoc]
theorem front_mul_inv : front (x * y) (-1) w = front y (-1) (front x (-1) w) := by
  simp only [front, zpow_neg_one, mul_inv_rev, mul_assoc]
theorem front_inv : front x⁻¹ n w = front x (-1 * n) w := by
  rw [front, front, zpow_mul, zpow_neg_one]
theorem front_pow {k : ℕ} : front (x ^ k) n w = front x (k * n) w := by
  rw [front, front, zpow_mul, zpow_natCast]
theorem front_front : front x m (front x n w) = front x (m + n) w := by
  simp only [front, zpow_add, mul_assoc]

theorem raise {k : ℕ} (h : x = y) (hu : x ^ k = u) (hv : y ^ k = v) : u = v := by
  rw [← hu, h, hv]
theorem power {i : ℕ} (c k : G) (hx : x = c * k * c⁻¹) (hw : c * k ^ i * c⁻¹ = w) : x ^ i = w := by
  rw [hx, conj_pow, hw]
theorem member {H : Subgroup G} (h : x = y) (hy : y ∈ H) : x ∈ H := by rwa [h]
end

macro "free_reduction" : tactic => `(tactic|
  (apply by_front
   simp (maxSteps := 10000000) only [front_one, front_zero, front_mul, front_mul_inv, front_inv,
     front_pow, front_front, Int.cast_ofNat_Int, Int.reduceNeg, Int.reduceMul, Int.reduceAdd]))
