module

public import Dehn.Kernel.Laws

/-!
# Integer powers

One set of laws serves groups and monoids: in a monoid they hold for exponents from 0 on.
-/

@[expose] public section

namespace Dehn.Symbolic

open Kernel Laws

variable {G : Type _} [Laws G] {x y z : G} {m n : Int}

def power (x : G) : Int → G
  | .ofNat n => npow x n
  | .negSucc n => inv (npow x (n + 1))

/-- The exponent makes sense in `G`. -/
def Suits (G : Type _) [Laws G] (n : Int) : Prop := IsGroup G ∨ 0 ≤ n

@[simp] theorem power_natCast (n : Nat) : power x n = npow x n := rfl

@[simp] theorem power_zero : power x 0 = one := npow_zero x

@[simp] theorem power_one : power x 1 = x := npow_one

@[simp] theorem power_neg_one : power x (-1) = inv x := congrArg inv npow_one

theorem power_neg_natCast (h : IsGroup G) : ∀ n : Nat, power x (-n) = inv (npow x n)
  | 0 => by rw [npow_zero, h.inv_one]; exact power_zero
  | _ + 1 => rfl

/-- Every exponent that suits is natural, or in a group the negative of a natural one. -/
theorem Suits.cases (suits : Suits G n) : ∃ k : Nat, n = k ∨ IsGroup G ∧ n = -k := by
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg n
  · exact ⟨k, .inl rfl⟩
  · exact ⟨k, suits.symm.imp (by omega) (⟨·, rfl⟩)⟩

theorem power_add_one (suits : Suits G n) : power x (n + 1) = power x n ⬝ x := by
  obtain ⟨k, rfl | ⟨h, rfl⟩⟩ := suits.cases
  · exact npow_succ x k
  cases k with
  | zero => exact npow_succ x 0
  | succ k =>
    rw [show -((k + 1 : Nat) : Int) + 1 = -k by omega, power_neg_natCast h, power_neg_natCast h,
      Nat.add_comm, npow_add, npow_one, h.inv_rev, assoc, h.inv_mul, one_right]

theorem power_add (first : Suits G m) (second : Suits G n) :
    power x (m + n) = power x m ⬝ power x n := by
  have natural (m : Int) (suits : Suits G m) (k : Nat) :
      power x (m + k) = power x m ⬝ npow x k := by
    induction k with
    | zero => simp [npow_zero, one_right]
    | succ k ih =>
      rw [Int.natCast_succ, ← Int.add_assoc, power_add_one (suits.imp_right (by omega)), ih, assoc,
        npow_succ]
  obtain ⟨k, rfl | ⟨h, rfl⟩⟩ := second.cases
  · exact natural m first k
  · have back := natural (m + -k) (.inl h) k
    rw [Int.neg_add_cancel_right] at back
    rw [back, power_neg_natCast h, assoc, h.mul_inv, one_right]

theorem power_neg (h : IsGroup G) : power x (-n) = inv (power x n) :=
  (h.inv_eq (by rw [← power_add (.inl h) (.inl h), Int.add_right_neg, power_zero])).symm

theorem power_mul (first : Suits G m) (second : Suits G n) :
    power x (m * n) = power (power x m) n := by
  have natural (k : Nat) : power x (m * k) = npow (power x m) k := by
    induction k with
    | zero => simp [npow_zero]
    | succ k ih =>
      have product : Suits G (m * k) := first.imp_right (Int.mul_nonneg · (Int.natCast_nonneg k))
      rw [Int.natCast_succ, Int.mul_add, Int.mul_one, power_add product first, ih, npow_succ]
  obtain ⟨k, rfl | ⟨h, rfl⟩⟩ := second.cases
  · exact natural k
  · rw [Int.mul_neg, power_neg h, natural, power_neg_natCast h]

theorem one_power (suits : Suits G n) : power (one : G) n = one := by
  simpa using (power_mul (x := (one : G)) (m := 0) (.inr (Int.le_refl 0)) suits).symm

/-- Conjugates of powers are powers of conjugates. -/
theorem semiconj_power (suits : Suits G n) (e : z ⬝ x = y ⬝ z) : z ⬝ power x n = power y n ⬝ z := by
  obtain ⟨k, rfl | ⟨h, rfl⟩⟩ := suits.cases
  · exact semiconj_npow e k
  · rw [power_neg_natCast h, power_neg_natCast h, ← h.inv_mul_left (x := npow y k) (y := z ⬝ _),
      ← assoc (npow y k), ← semiconj_npow e, assoc, h.mul_inv, one_right]

/-- Powers of commuting elements multiply. -/
theorem mul_power (suits : Suits G n) (e : x ⬝ y = y ⬝ x) :
    power (x ⬝ y) n = power x n ⬝ power y n := by
  have natural (k : Nat) : npow (x ⬝ y) k = npow x k ⬝ npow y k := by
    induction k with
    | zero => simp only [npow_zero, one_left]
    | succ k ih =>
      simp only [npow_succ, ih, assoc]
      rw [← assoc (npow y k), ← semiconj_npow e, assoc]
  obtain ⟨k, rfl | ⟨h, rfl⟩⟩ := suits.cases
  · exact natural k
  · rw [power_neg_natCast h, power_neg_natCast h, power_neg_natCast h, ← h.inv_rev, natural,
      semiconj_npow (semiconj_npow e.symm k).symm]

end Dehn.Symbolic
