/-- Writes both sides out, letter by letter. -/
macro "free_reduction" : tactic => `(tactic|
  try simp only [pow_succ', pow_zero, mul_assoc, mul_one, one_mul])
