
section
variable {G : Type*} [Monoid G] {x u v : G} {m n : ℕ}
theorem by_atom (h : u = x ^ m) : x ^ m = u := h.symm
theorem by_base (x : G) : x ^ 1 = x := pow_one x
theorem by_zero (x : G) : x ^ 0 = 1 := pow_zero x
theorem by_sum (h : x ^ m = u) (k : x ^ n = v) : x ^ (m + n) = u * v := by rw [pow_add, h, k]
theorem by_power (k : ℕ) (h : x ^ m = u) : x ^ (m * k) = u ^ k := by rw [pow_mul, h]
theorem by_exponent (h : x ^ n = u) (e : m = n) : x ^ m = u := by rw [e, h]
theorem atoms_commute (h : u = x ^ m) (k : v = x ^ n) : u * v = v * u := by
  rw [h, k, ← pow_add, ← pow_add, Nat.add_comm]
theorem base_commutes (h : u = x ^ m) : x * u = u * x := atoms_commute (pow_one x).symm h
end
