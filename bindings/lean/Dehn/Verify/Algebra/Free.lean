import Dehn.Verify.Algebra.Value
import Dehn.Verify.Check

/-!
# Words of a free group

A word is *reduced* if no exponent is 0 and neighbouring syllables have different letters. Each
operation gives a reduced word if its last word is reduced, so that `=` decides equality in the
free group. Soundness does not rest on that, and only the values are proved.

A list grows at the front, so the basic loop is `invMul`: it reads `u` from the left, and builds
`u⁻¹ * w` in time that does not depend on `w`.
-/

namespace Dehn.Verify.Word

variable {M : Type} [Monoid M] [IsGroup M] {x : Nat → M}

/-- The derived equality would recurse along the word. -/
private def equals : Word → Word → Bool
  | nil, nil => true
  | cons a m u, cons b n v => a = b && (m = n && equals u v)
  | _, _ => false

private theorem equals_iff (u v : Word) : equals u v ↔ u = v := by
  induction u generalizing v <;> cases v <;> simp [equals, *]

instance : DecidableEq Word := fun u v => decidable_of_iff _ (equals_iff u v)

/-- The number of syllables. -/
def size (w : Word) (before := 0) : Nat :=
  match w with
  | nil => before
  | cons _ _ rest => rest.size (before + 1)

/-- The number of letters. -/
def length (w : Word) (before := 0) : Nat :=
  match w with
  | nil => before
  | cons _ n rest => rest.length (before + n.natAbs)

/-- `aⁿ * w`. -/
@[inline] def push (a : Nat) (n : Int) (w : Word) : Word :=
  if n = 0 then w else
  match w with
  | nil => cons a n nil
  | cons b m rest =>
    if a = b then
      let sum := n + m
      if sum = 0 then rest else cons b sum rest
    else cons a n w

@[simp] theorem value_push (a : Nat) (n : Int) (w : Word) :
    (push a n w).value x = x a ^ n * w.value x := by
  fun_cases push a n w <;> simp_all +zetaDelta [← mul_assoc, ← zpow_add]

/-- `u⁻¹ * w`. -/
def invMul : Word → Word → Word
  | nil, w => w
  | cons a n rest, w => invMul rest (push a (-n) w)

@[simp] theorem value_invMul (u w : Word) : (invMul u w).value x = (u.value x)⁻¹ * w.value x := by
  induction u generalizing w <;> simp [invMul, zpow_neg, *]

def inv (w : Word) : Word := invMul w nil

@[simp] theorem value_inv (w : Word) : w.inv.value x = (w.value x)⁻¹ := by simp [inv]

/-- `u * w`, in time that does not depend on `w`. -/
def mul (u w : Word) : Word := invMul u.inv w

@[simp] theorem value_mul (u w : Word) : (mul u w).value x = u.value x * w.value x := by simp [mul]

def reduce (w : Word) : Word := w.inv.inv

@[simp] theorem value_reduce (w : Word) : w.reduce.value x = w.value x := by simp [reduce]

/-! ## Cores and powers -/

/-- The inverse of the letters that `u` and `v` both start with, times `w`. -/
private def invCommonPrefix : (u v w : Word) → Word
  | cons a m u, cons b n v, w =>
    if a ≠ b then w
    else if m = n then invCommonPrefix u v (cons a (-m) w)
    else if 0 < m ∧ 0 < n then cons a (-min m n) w
    else if m < 0 ∧ n < 0 then cons a (-max m n) w
    else w
  | _, _, w => w

/-- The `c` for which the reduced word `w` is `c * w.core * c⁻¹` without cancellation. -/
def conjugator (w : Word) : Word := (invCommonPrefix w w.inv nil).inv

/-- `c⁻¹ * w * c`. -/
def conjugate (w : Word) : Word → Word
  | nil => w
  | c => invMul c (mul w c)

@[simp] theorem value_conjugate (w c : Word) :
    (w.conjugate c).value x = (c.value x)⁻¹ * (w.value x * c.value x) := by
  fun_cases conjugate w c <;> simp

/-- The cyclic reduction of a reduced word. -/
def core (w : Word) : Word := w.conjugate w.conjugator

theorem value_core (w : Word) :
    w.core.value x = (w.conjugator.value x)⁻¹ * (w.value x * w.conjugator.value x) :=
  value_conjugate ..

/-- `u⁻ⁿ * w`. -/
private def invMulTimes (u : Word) : Nat → Word → Word
  | 0, w => w
  | n + 1, w => invMulTimes u n (invMul u w)

private theorem value_invMulTimes (u : Word) (n : Nat) (w : Word) :
    (invMulTimes u n w).value x = (u.value x)⁻¹ ^ n * w.value x := by
  induction n generalizing w <;> simp [invMulTimes, pow_succ, *]

/-- What a syllable takes in memory. -/
def syllableBytes : Nat := 32

variable [Limits]

/-- `kⁿ * w`, which is as long as it looks if `k` is a core. -/
private def corePowerMul (k : Word) (n : Int) (w : Word) : Check Word :=
  match k with
  | nil => pure w
  | cons a m nil => do
    let exponent := m * n
    affordInteger exponent
    return push a exponent w
  | k => do
    afford (syllableBytes * k.size * n.natAbs)
    return invMulTimes (if n < 0 then k else k.inv) n.natAbs w

private theorem value_corePowerMul {k w result : Word} {n : Int}
    (h : corePowerMul k n w = .ok result) : result.value x = k.value x ^ n * w.value x := by
  unfold corePowerMul at h
  split at h <;> simp only [bind_eq_ok, pure_eq_ok] at h
  · simp [h]
  · obtain ⟨-, -, rfl⟩ := h
    simp [zpow_mul]
  · obtain ⟨-, -, rfl⟩ := h
    split
    · rw [value_invMulTimes, zpow_of_neg _ ‹_›]
    · rw [value_invMulTimes, zpow_of_nonneg _ (by omega), value_inv, inv_inv]

/-- `uⁿ * w`, for a reduced `u`. If `|n| ≥ 2`, `fold` may replace the core by an equal word. -/
def powerMul (u : Word) (n : Int) (w : Word) (fold : Word → Word := id) : Check Word :=
  if n = 0 then pure w
  else if n = 1 then pure (mul u w)
  else if n = -1 then pure (invMul u w)
  else
    let c := u.conjugator
    mul c <$> corePowerMul (fold (u.conjugate c)) n (invMul c w)

theorem value_powerMul {u w result : Word} {n : Int} {fold : Word → Word}
    (h : powerMul u n w fold = .ok result)
    (folds : ∀ k, (fold k).value x = k.value x := by exact fun _ => rfl) :
    result.value x = u.value x ^ n * w.value x := by
  revert h
  fun_cases powerMul u n w fold
  case case4 c =>
    rw [map_eq_ok]
    rintro ⟨_, h, rfl⟩
    have := conj_zpow (c.value x)⁻¹ (u.value x) n
    rw [inv_inv] at this
    simp [value_corePowerMul h, folds, this]
  all_goals intro h; cases h; simp [*]

/-- The ordinary power of a reduced word. -/
def power (u : Word) (n : Int) : Check Word := powerMul u n nil

theorem value_power {u result : Word} {n : Int} (h : u.power n = .ok result) :
    result.value x = u.value x ^ n := by
  simpa using value_powerMul (x := x) h

end Dehn.Verify.Word
