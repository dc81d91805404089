
section
variable {G : Type*} [Group G] {x u v : G} {m n : ℤ}
theorem by_atom (h : u = x ^ m) : x ^ m = u := h.symm
theorem by_base (x : G) : x ^ (1 : ℤ) = x := zpow_one x
theorem by_zero (x : G) : x ^ (0 : ℤ) = 1 := zpow_zero x
theorem by_sum (h : x ^ m = u) (k : x ^ n = v) : x ^ (m + n) = u * v := by rw [zpow_add, h, k]
theorem by_power (k : ℕ) (h : x ^ m = u) : x ^ (m * (k : ℤ)) = u ^ k := by
  rw [zpow_mul, h, zpow_natCast]
theorem by_inverse (h : x ^ m = u) : x ^ (-m) = u⁻¹ := by rw [zpow_neg, h]
theorem by_exponent (h : x ^ n = u) (e : m = n) : x ^ m = u := by rw [e, h]
theorem by_natural {k : ℕ} (h : x ^ n = u) (e : (k : ℤ) = n) : x ^ k = u := by
  rw [← zpow_natCast, e, h]
theorem atoms_commute (h : u = x ^ m) (k : v = x ^ n) : u * v = v * u := by
  rw [h, k, ← zpow_add, ← zpow_add, Int.add_comm]
theorem base_commutes (h : u = x ^ m) : x * u = u * x := atoms_commute (zpow_one x).symm h
end
