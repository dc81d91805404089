module

public import Dehn.Kernel.Laws

/-!
# Words

A word is a stack of syllables, so a huge exponent costs one numeral. No word is proved reduced:
each operation is only proved to keep the value, so a slip could lose proofs but not make one.

The definitions use recursors, since the kernel runs those about twice as fast as `match`.
Each takes `group`, which tells whether a letter may cancel against its inverse.
-/

@[expose] public section

namespace Dehn.Kernel

open Laws

/-- `snoc rest x inverse n` is `rest` times the `n`th power of the letter `x`, or of its inverse. -/
inductive Word
  | nil
  | snoc (rest : Word) (letter : Nat) (inverse : Bool) (count : Nat)

/-- A conditional that takes the kernel one step. -/
scoped notation:10 "when! " c " then " a " else " b:10 => Bool.rec (motive := fun _ => _) b a c

theorem when_elim {α : Sort _} {P : α → Prop} {c : Bool} {a b : α} (yes : c = true → P a)
    (no : c = false → P b) : P (when! c then a else b) := by
  cases c
  · exact no rfl
  · exact yes rfl

theorem lt_of_not_ble {m n : Nat} (h : m.ble n = false) : n < m :=
  Nat.lt_of_not_le fun le => Bool.false_ne_true (h.symm.trans (Nat.ble_eq_true_of_le le))

namespace Word

noncomputable section

/-- `rest · x^m · x^-n`, where `s` tells whether `x` is an inverse. -/
def cancel (rest : Word) (x : Nat) (s : Bool) (m n : Nat) : Word :=
  when! m.beq n then rest
  else when! n.ble m then snoc rest x s (m.sub n) else snoc rest x (!s) (n.sub m)

def sameSign (s t : Bool) : Bool := when! s then t else when! t then false else true

def push (group : Bool) (w : Word) (x : Nat) (s : Bool) (n : Nat) : Word :=
  w.rec (snoc nil x s n) fun rest y t m _ =>
    when! x.beq y then
      when! sameSign s t then snoc rest y t (m.add n)
      else when! group then cancel rest y t m n else snoc (snoc rest y t m) x s n
    else snoc (snoc rest y t m) x s n

def mul (group : Bool) (u v : Word) : Word := v.rec u fun _ x s n before => push group before x s n

/-- `u` times the inverse of `v`, with no cancellation between them. -/
def appendInverse (v : Word) : Word → Word :=
  v.rec (fun u => u) fun _ x s n next u => next (snoc u x (when! s then false else true) n)

def inv (w : Word) : Word := appendInverse w nil

def beq (u : Word) : Word → Bool :=
  u.rec (fun v => v.rec true fun _ _ _ _ _ => false) fun _ x s m next v =>
    v.rec false fun rest y t n _ =>
      when! x.beq y then when! sameSign s t then when! m.beq n then next rest else false
        else false else false

/-- Whether all its letters are less than `bound`. -/
def isBelow (bound : Nat) (w : Word) : Bool := w.rec true fun _ x _ _ next => x.blt bound && next

variable {G : Type _} [Laws G] {group : Bool} (env : Nat → G)

def signed (x : G) (inverse : Bool) : G := when! inverse then Laws.inv x else x

/-- The element that a word stands for, where letter `x` is `env x`. -/
def value (w : Word) : G := w.rec one fun _ x s n rest => rest ⬝ npow (signed (env x) s) n

variable {env}

theorem value_nil : nil.value env = one := rfl

theorem value_snoc {w : Word} {x n : Nat} {s : Bool} :
    (snoc w x s n).value env = w.value env ⬝ npow (signed (env x) s) n := rfl

theorem value_letter {x : Nat} : (snoc nil x false 1).value env = env x := by
  rw [value_snoc, value_nil, one_left, npow_one]; rfl

theorem sameSign_eq {s t : Bool} : sameSign s t = (s == t) := by cases s <;> cases t <;> rfl

theorem npow_signed_not (h : IsGroup G) (x : G) (s : Bool) (n : Nat) :
    npow (signed x (!s)) n = Laws.inv (npow (signed x s) n) := by
  rw [← h.inv_npow]
  cases s
  · rfl
  · exact congrArg (npow · n) h.inv_inv.symm

theorem value_cancel (h : IsGroup G) (w : Word) (x : Nat) (s : Bool) (m n : Nat) :
    (cancel w x s m n).value env = (snoc (snoc w x s m) x (!s) n).value env := by
  apply when_elim (P := fun v => value env v = _)
  · intro same
    cases Nat.eq_of_beq_eq_true same
    simp only [value_snoc, npow_signed_not h, assoc, h.mul_inv, one_right]
  intro _
  apply when_elim (P := fun v => value env v = _) <;> intro order
  · obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le' (Nat.le_of_ble_eq_true order)
    simp only [value_snoc, npow_signed_not h, Nat.sub_eq, Nat.add_sub_cancel, npow_add, assoc,
      h.mul_inv, one_right]
  · obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le' (Nat.le_of_lt (lt_of_not_ble order))
    simp only [value_snoc, npow_signed_not h, Nat.sub_eq, Nat.add_sub_cancel, npow_add, assoc,
      h.inv_rev, h.mul_inv_left]

theorem value_push (h : group = true → IsGroup G) (w : Word) (x : Nat) (s : Bool) (n : Nat) :
    (push group w x s n).value env = (snoc w x s n).value env := by
  cases w with
  | nil => rfl
  | snoc rest y t m =>
    refine when_elim (P := fun v => value env v = _) (fun same => ?_) fun _ => rfl
    cases Nat.eq_of_beq_eq_true same
    apply when_elim (P := fun v => value env v = _) <;> rw [sameSign_eq] <;> intro sign
    · cases eq_of_beq sign
      simp only [value_snoc, Nat.add_eq, npow_add, assoc]
    · cases Bool.eq_not_of_ne (ne_of_beq_false sign)
      exact when_elim (P := fun v => value env v = _) (fun g => value_cancel (h g) ..) fun _ => rfl

theorem value_mul (h : group = true → IsGroup G) (u v : Word) :
    (mul group u v).value env = u.value env ⬝ v.value env := by
  induction v with
  | nil => exact (one_right _).symm
  | snoc rest x s n ih =>
    refine (value_push h (mul group u rest) x s n).trans ?_
    rw [value_snoc, value_snoc, ih, assoc]

theorem value_inv (h : IsGroup G) (w : Word) : w.inv.value env = Laws.inv (w.value env) := by
  suffices ∀ u, (appendInverse w u).value env = u.value env ⬝ Laws.inv (w.value env) from
    (this nil).trans (one_left _)
  induction w with
  | nil => exact fun u => by rw [value_nil, h.inv_one, one_right]; rfl
  | snoc rest x s n ih =>
    intro u
    have step : appendInverse (snoc rest x s n) u = appendInverse rest (snoc u x (!s) n) := by
      cases s <;> rfl
    rw [step, ih, value_snoc, value_snoc, npow_signed_not h, h.inv_rev, assoc]

theorem eq_of_beq {u v : Word} : u.beq v = true → u = v := by
  induction u generalizing v with
  | nil => cases v; exact fun _ => rfl; exact nofun
  | snoc u x s m ih =>
    cases v with
    | nil => exact nofun
    | snoc v y t n =>
      refine when_elim (P := fun b => b = true → _) (fun letters => ?_) fun _ => nofun
      refine when_elim (P := fun b => b = true → _) (fun signs => ?_) fun _ => nofun
      refine when_elim (P := fun b => b = true → _) (fun counts rest => ?_) fun _ => nofun
      rw [sameSign_eq, beq_iff_eq] at signs
      rw [Nat.eq_of_beq_eq_true letters, Nat.eq_of_beq_eq_true counts, ih rest, signs]

theorem value_congr {other : Nat → G} {bound : Nat} (agree : ∀ x, x < bound → env x = other x)
    {w : Word} (h : w.isBelow bound = true) : w.value env = w.value other := by
  induction w with
  | nil => rfl
  | snoc rest x s n ih =>
    obtain ⟨letter, more⟩ := Bool.and_eq_true_iff.mp h
    rw [value_snoc, value_snoc, ih more, agree x (Nat.blt_eq.mp letter)]

end

end Word

end Dehn.Kernel
