theorem twice {G : Type*} [Group G] (x y : G) : x * y * y = x * y ^ (2 : ℤ) := by rw [zpow_two, mul_assoc]

/-- Free reduction. `group` alone leaves `x * x` as it is. -/
macro "free_reduction" : tactic => `(tactic|
  repeat (fail_if_no_progress ((try group) <;> (try simp only [twice, ← zpow_two]))))

theorem raise {G : Type*} [Group G] {x y u v : G} {n : ℕ} (h : x = y) (hu : x ^ n = u)
    (hv : y ^ n = v) : u = v := by
  rw [← hu, h, hv]

theorem power {G : Type*} [Group G] {x w : G} {n : ℕ} (c k : G) (hx : x = c * k * c⁻¹)
    (hw : c * k ^ n * c⁻¹ = w) : x ^ n = w := by
  rw [hx, conj_pow, hw]
