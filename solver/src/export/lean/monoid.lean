section
variable {G : Type*} [Monoid G] {x y u v w : G} {m n : ℕ}

/-- A power in front of a word. Reduction takes it apart, and merges equal letters. -/
def front (x : G) (n : ℕ) (w : G) : G := x ^ n * w

theorem by_front (h : front u 1 1 = front v 1 1) : u = v := by
  rwa [front, front, pow_one, pow_one, mul_one, mul_one] at h
theorem front_one : front 1 n w = w := by rw [front, one_pow, one_mul]
theorem front_zero : front x 0 w = w := by rw [front, pow_zero, one_mul]
theorem front_mul : front (x * y) (n + 1) w = front x 1 (front y 1 (front (x * y) n w)) := by
  rw [front, pow_succ']
  simp only [front, pow_one, mul_assoc]
theorem front_pow : front (x ^ m) n w = front x (m * n) w := by rw [front, front, pow_mul]
theorem front_front : front x m (front x n w) = front x (m + n) w := by
  simp only [front, pow_add, mul_assoc]
end

macro "free_reduction" : tactic => `(tactic|
  (apply by_front
   simp (maxSteps := 10000000) only [front_one, front_zero, front_mul, front_pow, front_front,
     Nat.reduceMul, Nat.reduceAdd]))
