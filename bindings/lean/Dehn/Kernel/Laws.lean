module

/-!
# Monoids and groups

The operations are plain fields, so any library's structures fit, the additive ones too.
`dehn explain` copies the files of this folder below `import Mathlib`. So their proofs use no
default simp set, and each is whole from its `namespace` on.
-/

@[expose] public section

namespace Dehn.Kernel

/-- A monoid. Nothing is known of `inv` unless it is a group. -/
class Laws (G : Type _) where
  mul : G → G → G
  one : G
  inv : G → G
  npow : G → Nat → G
  assoc : ∀ x y z, mul (mul x y) z = mul x (mul y z)
  one_left : ∀ x, mul one x = x
  one_right : ∀ x, mul x one = x
  npow_zero : ∀ x, npow x 0 = one
  npow_succ : ∀ x n, npow x (n + 1) = mul (npow x n) x

open Laws

scoped infixl:70 " ⬝ " => Laws.mul

/-- The monoid is a group. -/
structure IsGroup (G : Type _) [Laws G] : Prop where
  inv_mul : ∀ x : G, inv x ⬝ x = one

variable {G : Type _} [Laws G] {x y z : G}

theorem npow_one : npow x 1 = x := by rw [npow_succ, npow_zero, one_left]

theorem npow_add (m n : Nat) : npow x (m + n) = npow x m ⬝ npow x n := by
  induction n with
  | zero => rw [npow_zero, one_right, Nat.add_zero]
  | succ n ih => rw [← Nat.add_assoc, npow_succ, npow_succ, ih, assoc]

theorem npow_mul (m n : Nat) : npow x (m * n) = npow (npow x m) n := by
  induction n with
  | zero => rw [Nat.mul_zero, npow_zero, npow_zero]
  | succ n ih => rw [Nat.mul_succ, npow_add, npow_succ, ih]

theorem one_npow (n : Nat) : npow (one : G) n = one := by
  induction n with
  | zero => exact npow_zero _
  | succ n ih => rw [npow_succ, ih, one_left]

/-- Conjugates of powers are powers of conjugates. -/
theorem semiconj_npow (h : z ⬝ x = y ⬝ z) (n : Nat) : z ⬝ npow x n = npow y n ⬝ z := by
  induction n with
  | zero => rw [npow_zero, npow_zero, one_left, one_right]
  | succ n ih => rw [npow_succ, npow_succ, ← assoc, ih, assoc, h, assoc]

namespace IsGroup

variable (h : IsGroup G)
include h

theorem inv_mul_left : inv x ⬝ (x ⬝ y) = y := by rw [← assoc, h.inv_mul, one_left]

theorem mul_inv (x : G) : x ⬝ inv x = one := by
  rw [← h.inv_mul_left (x := inv x) (y := x ⬝ inv x), h.inv_mul_left (x := x), h.inv_mul]

theorem mul_inv_left : x ⬝ (inv x ⬝ y) = y := by rw [← assoc, h.mul_inv, one_left]

theorem inv_eq (e : x ⬝ y = one) : inv x = y := by
  rw [← h.inv_mul_left (x := x) (y := y), e, one_right]

theorem inv_inv : inv (inv x) = x := h.inv_eq (h.inv_mul x)

theorem inv_one : inv (one : G) = one := h.inv_eq (one_left _)

theorem inv_rev : inv (x ⬝ y) = inv y ⬝ inv x :=
  h.inv_eq (by rw [assoc, h.mul_inv_left, h.mul_inv])

theorem inv_npow (n : Nat) : npow (inv x) n = inv (npow x n) := by
  induction n with
  | zero => rw [npow_zero, npow_zero, h.inv_one]
  | succ n ih => rw [npow_succ, ih, ← h.inv_rev, Nat.add_comm, npow_add, npow_one]

end IsGroup

end Dehn.Kernel
