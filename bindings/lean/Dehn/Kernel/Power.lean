module

public import Dehn.Kernel.Word

/-!
# Powers of words

A power is taken on the core, so it is short if that is one syllable or the body of a root.
This has to give the very words that the section "Definition" of `docs/format.md` does.
-/

@[expose] public section

namespace Dehn.Kernel

open Laws

/-- Two words, which are said to be equal. -/
structure Pair where
  left : Word
  right : Word

def Pair.Holds {G : Type _} [Laws G] (env : Nat → G) (p : Pair) : Prop :=
  p.left.value env = p.right.value env

namespace Word

noncomputable section

def commonSuffix (u : Word) : Word → Word :=
  u.rec (fun _ => nil) fun _ x s m next v => v.rec nil fun rest y t n _ =>
    when! x.beq y && sameSign s t then
      when! m.beq n then snoc (next rest) x s m else snoc nil x s (when! m.ble n then m else n)
    else nil

def isSyllable (w : Word) : Bool := w.rec false fun rest _ _ _ _ => rest.beq nil

/-- The first root whose body is `core`, or the inverse of the first whose body is its inverse. -/
def fold (roots : List Pair) (core : Word) : Word :=
  roots.rec core fun root _ next =>
    when! core.beq root.right then root.left
    else when! core.beq root.right.inv then root.left.inv else next

def repeated (group : Bool) (w : Word) (n : Nat) : Word :=
  w.rec nil fun rest x s m _ =>
    when! rest.beq nil then snoc nil x s (m.mul n) else n.rec nil fun _ before => mul group before w

/-- `e⁻¹ · (e · w · e⁻¹)ⁿ · e`, which is the power for any `e`. -/
def conjugatedPower (roots : List Pair) (w e : Word) (n : Nat) : Word :=
  let core := mul true (mul true e w) e.inv
  let folded := when! core.isSyllable then core else fold roots core
  mul true (mul true e.inv (repeated true folded n)) e

def pow (group : Bool) (roots : List Pair) (w : Word) (n : Nat) : Word :=
  when! n.beq 0 then nil
  else when! n.beq 1 then w
  else when! group then conjugatedPower roots w (commonSuffix w w.inv) n else repeated false w n

variable {G : Type _} [Laws G] {group : Bool} {env : Nat → G} {roots : List Pair}

theorem value_fold (h : IsGroup G) (hold : ∀ root ∈ roots, root.Holds env) (core : Word) :
    (fold roots core).value env = core.value env := by
  induction roots with
  | nil => rfl
  | cons root roots ih =>
    obtain ⟨first, others⟩ := List.forall_mem_cons.mp hold
    refine when_elim (P := fun v => value env v = _) (fun e => eq_of_beq e ▸ first) fun _ => ?_
    refine when_elim (P := fun v => value env v = _) (fun e => ?_) fun _ => ih others
    rw [eq_of_beq e, value_inv h, value_inv h, first]

theorem value_repeated (h : group = true → IsGroup G) (w : Word) (n : Nat) :
    (repeated group w n).value env = npow (w.value env) n := by
  cases w with
  | nil => exact (one_npow n).symm
  | snoc rest x s m =>
    refine when_elim (P := fun v => value env v = _) (fun e => ?_) fun _ => ?_
    · simp only [eq_of_beq e, value_snoc, value_nil, one_left, Nat.mul_eq, npow_mul]
    · induction n with
      | zero => exact (npow_zero _).symm
      | succ n ih => exact (value_mul h _ _).trans (by rw [ih, npow_succ])

theorem value_conjugatedPower (h : IsGroup G) (hold : ∀ root ∈ roots, root.Holds env) (w e : Word)
    (n : Nat) : (conjugatedPower roots w e n).value env = npow (w.value env) n := by
  have folded (core : Word) :
      value env (when! core.isSyllable then core else fold roots core) = core.value env :=
    when_elim (P := fun v => value env v = _) (fun _ => rfl) fun _ => value_fold h hold core
  simp only [conjugatedPower, value_mul fun _ => h, value_repeated fun _ => h, folded, value_inv h]
  rw [semiconj_npow (y := w.value env) (by rw [assoc, h.inv_mul_left]), assoc, h.inv_mul, one_right]

theorem value_pow (h : group = true → IsGroup G) (hold : ∀ root ∈ roots, root.Holds env) (w : Word)
    (n : Nat) : (pow group roots w n).value env = npow (w.value env) n := by
  refine when_elim (P := fun v => value env v = _) (fun e => ?_) fun _ => ?_
  · rw [Nat.eq_of_beq_eq_true e, npow_zero, value_nil]
  refine when_elim (P := fun v => value env v = _) (fun e => ?_) fun _ => ?_
  · rw [Nat.eq_of_beq_eq_true e, npow_one]
  exact when_elim (P := fun v => value env v = _) (fun g => value_conjugatedPower (h g) hold ..)
    fun _ => value_repeated (group := false) nofun ..

end

end Word

end Dehn.Kernel
