import Dehn.Verify.Algebra.Count

/-! # The natural numbers with ∞ -/

namespace Dehn.Verify.Network

inductive Size | finite (n : Nat) | infinite
  deriving DecidableEq

namespace Size

variable {x y z low high : Size} {m n : Nat}

def le : Size → Size → Bool
  | _, infinite => true
  | infinite, finite _ => false
  | finite m, finite n => m ≤ n

instance : LE Size := ⟨fun x y => x.le y⟩
instance : DecidableLE Size := fun x y => inferInstanceAs (Decidable (x.le y))

def mul : Size → Size → Size
  | finite m, finite n => finite (m * n)
  | _, _ => infinite

instance : Mul Size := ⟨mul⟩

@[simp] theorem le_infinite (x : Size) : x ≤ infinite := by cases x <;> rfl
@[simp] theorem not_infinite_le : ¬infinite ≤ finite n := nofun
@[simp] theorem finite_le_finite : finite m ≤ finite n ↔ m ≤ n := decide_eq_true_iff
@[simp] theorem finite_mul_finite : finite m * finite n = finite (m * n) := rfl
@[simp] theorem infinite_mul (x : Size) : infinite * x = infinite := rfl
@[simp] theorem mul_infinite (x : Size) : x * infinite = infinite := by cases x <;> rfl

@[simp] theorem le_refl (x : Size) : x ≤ x := by cases x <;> simp

theorem le_trans (h : x ≤ y) (k : y ≤ z) : x ≤ z := by
  cases x <;> cases y <;> cases z <;> simp_all <;> omega

theorem le_antisymm (h : x ≤ y) (k : y ≤ x) : x = y := by
  cases x <;> cases y <;> simp_all <;> omega

theorem le_finite_iff : x ≤ finite n ↔ ¬finite (n + 1) ≤ x := by cases x <;> simp <;> omega

theorem le_of_forall (h : ∀ n, finite n ≤ x → finite n ≤ y) : x ≤ y := by
  cases y with
  | infinite => simp
  | finite n => exact le_finite_iff.2 fun above => absurd (h _ above) (by simp)

theorem mul_comm (x y : Size) : x * y = y * x := by
  cases x <;> cases y <;> simp [Nat.mul_comm]

theorem mul_le_mul {x' y' : Size} (h : x ≤ x') (k : y ≤ y') : x * y ≤ x' * y' := by
  cases x <;> cases y <;> cases x' <;> cases y' <;> simp_all [Nat.mul_le_mul]

/-- The lower bound that a quotient gives. A division by ∞ says nothing. -/
def divideUp : Size → Size → Size
  | finite m, finite n => finite ((m + n - 1) / n)
  | infinite, finite _ => infinite
  | _, infinite => finite 0

/-- The upper bound that a quotient gives. -/
def divideDown : Size → Size → Size
  | finite m, finite (n + 1) => finite (m / (n + 1))
  | _, _ => infinite

theorem divideUp_le (h : z ≤ x * y) : z.divideUp y ≤ x := by
  cases x <;> cases y <;> cases z <;> simp_all [divideUp]
  next k n m =>
    rcases n.eq_zero_or_pos with rfl | positive
    · simp
    · rw [Nat.div_le_iff_le_mul_add_pred positive, Nat.mul_comm]; omega

theorem le_divideDown (h : x * y ≤ z) : x ≤ z.divideDown y := by
  unfold divideDown
  split
  · cases x <;> simp_all [Nat.le_div_iff_mul_le]
  · simp

def answer : Size → Answer
  | finite n => .number n
  | infinite => .infinite

def ofAnswer : Answer → Size
  | .number n => finite n
  | _ => infinite

theorem ofAnswer_answer (x : Size) : ofAnswer x.answer = x := by cases x <;> rfl

end Size

end Dehn.Verify.Network
