/-!
# Every assignment

An odometer. One array is updated in place, and after `n` turns it holds the digits of `n` in base
`size`, with the last variable as the lowest digit.
-/

namespace Dehn.Verify.Terms

/-- Adds 1 to the number in the first `count` places. -/
def advance (size : Nat) (assignment : Array Nat) : (count : Nat) → Array Nat
  | 0 => assignment
  | i + 1 =>
    let digit := assignment.getD i 0 + 1
    if digit < size then assignment.setIfInBounds i digit
    else advance size (assignment.setIfInBounds i 0) i

/-- The first assignment of numbers below `size` to `count` variables that fails the test. -/
@[inline] def firstFailure (size count : Nat) (test : Array Nat → Bool) : Option (Array Nat) :=
  loop (size ^ count) (.replicate count 0)
where
  @[specialize] loop : (remaining : Nat) → (assignment : Array Nat) → Option (Array Nat)
    | 0, _ => none
    | remaining + 1, assignment =>
      if test assignment then loop remaining (advance size assignment count) else some assignment

private def digits (size : Nat) : (count n : Nat) → List Nat
  | 0, _ => []
  | count + 1, n => digits size count (n / size) ++ [n % size]

variable {size count : Nat} {test : Array Nat → Bool}

private theorem length_digits (n : Nat) : (digits size count n).length = count := by
  induction count generalizing n <;> simp [digits, *]

private theorem digits_zero : digits size count 0 = .replicate count 0 := by
  induction count <;> simp [digits, List.replicate_succ', *]

private theorem exists_digits (x : Nat → Fin size) :
    ∀ count, ∃ n < size ^ count, digits size count n = (List.range count).map fun i => (x i).1
  | 0 => ⟨0, by simp, rfl⟩
  | count + 1 => by
    have ⟨n, bound, spelt⟩ := exists_digits x count
    have ⟨quotient, remainder⟩ := (Nat.div_mod_unique (x 0).pos).2
      ⟨(rfl : x count + size * n = _), (x count).2⟩
    refine ⟨x count + size * n, ?_, ?_⟩
    · rwa [Nat.pow_succ, ← Nat.div_lt_iff_lt_mul (x 0).pos, quotient]
    · rw [digits, quotient, remainder, spelt, List.range_succ, List.map_append]; rfl

private theorem advance_digits (positive : 0 < size) (n : Nat) (rest : List Nat) :
    advance size (digits size count n ++ rest).toArray count =
      (digits size count (n + 1) ++ rest).toArray := by
  induction count generalizing n rest with
  | zero => rfl
  | succ count ih =>
    have split := Nat.mod_add_div n size
    have bound := Nat.mod_lt n positive
    by_cases room : n % size + 1 < size
    · have next : (n + 1) / size = n / size ∧ (n + 1) % size = n % size + 1 :=
        (Nat.div_mod_unique positive).2 (by omega)
      simp [advance, digits, length_digits, room, next]
    · have next : (n + 1) / size = n / size + 1 ∧ (n + 1) % size = 0 :=
        (Nat.div_mod_unique positive).2 (by rw [Nat.mul_succ]; omega)
      simp [advance, digits, length_digits, room, next, ih]

private theorem test_of_loop (positive : 0 < size) {remaining first n : Nat}
    (h : firstFailure.loop size count test remaining (digits size count first).toArray = none)
    (lower : first ≤ n) (upper : n < first + remaining) : test (digits size count n).toArray := by
  induction remaining generalizing first with
  | zero => omega
  | succ remaining ih =>
    have next := advance_digits (count := count) positive first []
    simp only [List.append_nil] at next
    rw [firstFailure.loop, next] at h
    split at h
    · by_cases now : first = n
      · rwa [← now]
      · exact ih h (by omega) (by omega)
    · cases h

theorem test_of_no_failure (h : firstFailure size count test = none)
    (x : Nat → Fin size) : test ((List.range count).map fun i => (x i).1).toArray := by
  have ⟨n, bound, spelt⟩ := exists_digits x count
  rw [← spelt]
  exact test_of_loop (x 0).pos (remaining := size ^ count) (first := 0)
    (by simpa [digits_zero, firstFailure] using h) (by omega) (by omega)

end Dehn.Verify.Terms
