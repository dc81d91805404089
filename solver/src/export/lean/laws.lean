
section
variable {G : Type*} [STRUCTURE G] {c t x y z u v w : G} {m p : NUMBER}

theorem as_power : x ^ m = x ^ m := rfl
theorem by_conjugation (h : c * x = y * c) (hu : u = x ^ m) (hv : v = y ^ m) : c * u = v * c := by
  rw [hu, hv, conjugation_law h]
theorem by_product (h : x * y = y * x) (hw : w = (x * y) ^ m) (hu : u = x ^ m) (hv : v = y ^ m) :
    w = u * v := by
  rw [hw, hu, hv, product_law h]

/-- Two equations say the same if their sides have the same normal forms. Each lemma below puts a
word in front of a normal form. -/
theorem restate (h : x = y) (hx : x * 1 = t) (hu : u * 1 = t) (hy : y * 1 = w) (hv : v * 1 = w) :
    u = v := by
  rw [← mul_one u, hu, ← hx, h, hy, ← hv, mul_one]
theorem put_letter : x * w = x * w := rfl
theorem put_one : 1 * w = w := one_mul w
theorem put_mul (hx : x * v = u) (hy : y * w = v) : x * y * w = u := by rw [mul_assoc, hy, hx]
theorem put_power (h : t = x ^ m) : t * w = x ^ m * w := by rw [h]
theorem put_zeroth (h : t = x ^ (0 : NUMBER)) : t * w = w := by rw [h, by_zero, one_mul]
theorem put_first (h : t = x ^ (1 : NUMBER)) (hx : x * w = v) : t * w = v := by rw [h, by_base, hx]
theorem put_trivial (h : t = (1 : G) ^ m) : t * w = w := by rw [h, power_of_one, one_mul]
theorem normal_power (n : NUMBER) (h : t = x ^ m) (hx : x * 1 = y) (e : m = n) : t = y ^ n := by
  rw [h, ← hx, e, mul_one]
theorem merged_power (n : NUMBER) (h : t = x ^ m) (hx : x * 1 = z ^ p * 1) (e : p * m = n) :
    t = z ^ n := by
  rw [h, ← mul_one x, hx, mul_one, power_of_power, e]
end
