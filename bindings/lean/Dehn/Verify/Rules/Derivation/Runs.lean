import Dehn.Verify.Algebra.Free

/-!
# Strings of a monoid, as runs of one letter

No run is empty and neighbouring runs have different letters, so `=` decides equality of strings.
As with free words, only the values are proved. A string that grows to the right is kept as a
*stack*, with its last run first.
-/

namespace Dehn.Verify.Derivation

inductive Runs
  | nil
  | cons (letter count : Nat) (rest : Runs)

namespace Runs

variable {M : Type} [Monoid M] {x : Nat → M} {u v stack result : Runs}

@[simp] def value (x : Nat → M) : Runs → M
  | nil => 1
  | cons a n rest => x a ^ n * rest.value x

@[simp] def stackValue (x : Nat → M) : Runs → M
  | nil => 1
  | cons a n rest => rest.stackValue x * x a ^ n

/-- The derived equality would recurse along the string. -/
private def equals : Runs → Runs → Bool
  | nil, nil => true
  | cons a m u, cons b n v => a = b && (m = n && equals u v)
  | _, _ => false

private theorem equals_iff (u v : Runs) : equals u v ↔ u = v := by
  induction u generalizing v <;> cases v <;> simp [equals, *]

instance : DecidableEq Runs := fun u v => decidable_of_iff _ (equals_iff u v)

def size (u : Runs) (before := 0) : Nat :=
  match u with
  | nil => before
  | cons _ _ rest => rest.size (before + 1)

@[inline] def push (a n : Nat) (u : Runs) : Runs :=
  if n = 0 then u else
  match u with
  | nil => cons a n nil
  | cons b m rest => if a = b then cons b (n + m) rest else cons a n u

@[simp] theorem value_push (a n : Nat) (u : Runs) : (push a n u).value x = x a ^ n * u.value x := by
  fun_cases push a n u <;> simp_all [pow_add]

@[simp] theorem stackValue_push (a n : Nat) (u : Runs) :
    (push a n u).stackValue x = u.stackValue x * x a ^ n := by
  fun_cases push a n u <;> simp_all [Nat.add_comm n, pow_add]

/-- Pushes each run of the first onto the second. -/
def pour : Runs → Runs → Runs
  | nil, v => v
  | cons a n rest, v => pour rest (push a n v)

@[simp] theorem value_pour (u v : Runs) : (pour u v).value x = u.stackValue x * v.value x := by
  induction u generalizing v <;> simp [pour, *]

@[simp] theorem stackValue_pour (u v : Runs) :
    (pour u v).stackValue x = v.stackValue x * u.value x := by
  induction u generalizing v <;> simp [pour, *]

/-- What follows `u` in `v`, if `v` starts with it. -/
def strip : (u v : Runs) → Option Runs
  | nil, v => some v
  | cons _ _ _, nil => none
  | cons a m u, cons b n v =>
    if a ≠ b then none
    else if m = n then strip u v
    else if m < n ∧ u matches nil then some (cons b (n - m) v)
    else none

theorem value_strip (h : strip u v = some result) : u.value x * result.value x = v.value x := by
  fun_induction strip u v
  case case4 ih => simp_all
  all_goals cases h
  · simp
  next u _ _ _ same _ last =>
    cases u <;> simp at same last
    simp [same, ← mul_assoc, ← pow_add, Nat.add_sub_cancel' (Nat.le_of_lt last)]

/-- Moves `n` letters from the front of `u` to that of `v`, if there are so many. -/
def transfer (n : Nat) (u v : Runs) : Option (Runs × Runs) :=
  if n = 0 then some (u, v) else
  match u with
  | nil => none
  | cons a m rest =>
    if m ≤ n then transfer (n - m) rest (push a m v) else some (cons a (m - n) rest, push a n v)

theorem value_transfer {n : Nat} {u' v' : Runs} (h : transfer n u v = some (u', v')) :
    u'.stackValue x * v'.value x = u.stackValue x * v.value x ∧
      v'.stackValue x * u'.value x = v.stackValue x * u.value x := by
  fun_induction transfer n u v
  case case3 ih => simp [ih h]
  all_goals cases h
  · simp
  next n _ _ a m _ _ =>
    obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le (show n ≤ m by omega)
    exact ⟨by simp [Nat.add_comm n, pow_add], by simp [pow_add]⟩

/-! ## Reading words, symbols and expressions onto a stack -/

/-- Tests X1 and S4 on the word as it is stored. -/
def pushWord (letters : Nat) : Word → Runs → Check Runs
  | .nil, stack => pure stack
  | .cons a n rest, stack => do
    require (a < letters) "X1" s!"there is no letter {a}"
    require (0 ≤ n) "S4" "a word has a negative exponent"
    pushWord letters rest (push a n.natAbs stack)

def pushLetters : List Nat → Runs → Runs
  | [], stack => stack
  | a :: rest, stack => pushLetters rest (push a 1 stack)

theorem stackValue_pushLetters (letters : List Nat) (stack : Runs) :
    (pushLetters letters stack).stackValue x =
      stack.stackValue x * (Expression.product (letters.map .letter)).value x := by
  induction letters generalizing stack <;> simp [pushLetters, *]

private def pourTimes (u : Runs) : Nat → Runs → Runs
  | 0, stack => stack
  | n + 1, stack => pourTimes u n (pour u stack)

private theorem stackValue_pourTimes (u : Runs) (n : Nat) (stack : Runs) :
    (pourTimes u n stack).stackValue x = stack.stackValue x * u.value x ^ n := by
  induction n generalizing stack <;> simp [pourTimes, pow_succ', *]

variable [Limits]

private def pushPower (u : Runs) (n : Nat) (stack : Runs) : Check Runs :=
  match u with
  | nil => pure stack
  | cons a m nil => do
    let count := m * n
    affordInteger count
    return push a count stack
  | u => do
    afford (Word.syllableBytes * u.size * n)
    return pourTimes u n stack

private theorem stackValue_pushPower {n : Nat} (h : pushPower u n stack = .ok result) :
    result.stackValue x = stack.stackValue x * u.value x ^ n := by
  unfold pushPower at h
  split at h <;> simp only [bind_eq_ok, pure_eq_ok] at h
  · simp [h]
  all_goals obtain ⟨-, -, rfl⟩ := h
  · simp [pow_mul]
  · exact stackValue_pourTimes ..

mutual
def pushExpression : Expression → Runs → Check Runs
  | .letter a, stack => pure (push a 1 stack)
  | .product us, stack => pushAll us stack
  | .power u n, stack => do
    require (0 ≤ n) "S4" "a power is negative"
    pushPower (pour (← pushExpression u nil) nil) n.natAbs stack
  | .conjugate .., _ | .commutator .., _ => reject "S4" "a monoid has no inverses"

def pushAll : List Expression → Runs → Check Runs
  | [], stack => pure stack
  | u :: us, stack => do pushAll us (← pushExpression u stack)
end

theorem stackValue_pushExpression {u : Expression} (h : pushExpression u stack = .ok result) :
    result.stackValue x = stack.stackValue x * u.value x := by
  induction u generalizing stack result <;>
    simp only [pushExpression, pushAll, bind_eq_ok, pure_eq_ok, require_eq_ok, reject_ne_ok] at *
  case letter | nil => simp [← h]
  case cons first rest =>
    obtain ⟨_, hu, h⟩ := h
    simp [rest h, first hu]
  case power base =>
    obtain ⟨-, sign, _, hu, h⟩ := h
    simp [stackValue_pushPower h, base hu, zpow_of_nonneg _ sign]

def ofExpression (u : Expression) : Check Runs := (pour · nil) <$> pushExpression u nil

theorem value_ofExpression {u : Expression} (h : ofExpression u = .ok result) :
    result.value x = u.value x := by
  obtain ⟨_, pushed, rfl⟩ := map_eq_ok.1 h
  simp [stackValue_pushExpression pushed]

end Runs

end Dehn.Verify.Derivation
