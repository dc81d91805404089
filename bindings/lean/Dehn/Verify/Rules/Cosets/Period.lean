/-!
# The order of a permutation

It is the least common multiple of the lengths of the cycles. Only half of that is proved: it
divides each exponent that fixes every point.
-/

namespace Dehn.Verify.Cosets

/-- The length of the cycle through `c`, if `steps` steps from `c` lead to `d`. -/
private def cycleLength (images : Array Nat) (c d steps : Nat) : Nat → Nat
  | 0 => 1
  | fuel + 1 => if d = c then steps else cycleLength images c (images.getD d 0) (steps + 1) fuel

private def markCycle (images : Array Nat) (seen : Array Bool) (c : Nat) : Nat → Array Bool
  | 0 => seen
  | left + 1 => markCycle images (seen.setIfInBounds c true) (images.getD c 0) left

private def periodFrom (images : Array Nat) (seen : Array Bool) (period : Nat) : Nat → Nat
  | 0 => period
  | c + 1 =>
    if seen.getD c true then periodFrom images seen period c
    else
      let length := cycleLength images c (images.getD c 0) 1 images.size
      periodFrom images (markCycle images seen c length)
        (if period % length = 0 then period else period.lcm length) c

/-- The order of a permutation of the first `n` numbers. -/
def period (images : Array Nat) (n : Nat) : Nat := periodFrom images (.replicate n false) 1 n

variable {images : Array Nat} {k : Nat}

private theorem cycleLength_dvd {c d steps fuel : Nat} {orbit : Nat → Nat} (start : orbit 0 = c)
    (step : ∀ i, orbit (i + 1) = images.getD (orbit i) 0) (returns : orbit k = c)
    (reached : orbit steps = d) (positive : 0 < steps) (away : ∀ i < steps, orbit i = c → i = 0) :
    cycleLength images c d steps fuel ∣ k := by
  fun_induction cycleLength images c d steps fuel with
  | case1 => exact Nat.one_dvd k
  | case2 steps =>
    have shift (i : Nat) : orbit (steps + i) = orbit i := by
      induction i <;> simp [← Nat.add_assoc, *]
    have periodic (n i : Nat) : orbit (steps * n + i) = orbit i := by
      induction n with
      | zero => simp
      | succ n ih => rw [Nat.mul_succ, Nat.add_comm _ steps, Nat.add_assoc, shift, ih]
    refine Nat.dvd_of_mod_eq_zero (away _ (Nat.mod_lt _ positive) ?_)
    rw [← periodic (k / steps), Nat.div_add_mod, returns]
  | case3 d steps _ _ ih => exact ih (by rw [step, reached]) (by omega) (by grind)

theorem period_dvd {n : Nat} (fixes : ∀ c < n, k.repeat (images.getD · 0) c = c) :
    period images n ∣ k := by
  suffices ∀ seen m, m ∣ k → periodFrom images seen m n ∣ k from this _ _ (Nat.one_dvd k)
  induction n with
  | zero => exact fun _ _ h => h
  | succ c ih =>
    intro seen m divides
    have ih := ih fun c _ => fixes c (by omega)
    simp only [periodFrom]
    split
    · exact ih _ _ divides
    refine ih _ _ ?_
    split
    · exact divides
    · exact Nat.lcm_dvd divides <| cycleLength_dvd (orbit := (·.repeat (images.getD · 0) c)) rfl
        (fun _ => rfl) (fixes c (by omega)) rfl (by omega) (by omega)

end Dehn.Verify.Cosets
