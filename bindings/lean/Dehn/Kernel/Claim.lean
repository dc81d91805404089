module

public import Dehn.Kernel.Proof

/-!
# Claims

A claim says that some relations imply an equation. A derivation fits it if its first facts are its
own definitions and the relations, and its last is the equation. `Claim.sound` is the main theorem.
-/

@[expose] public section

namespace Dehn.Kernel

open Laws
open Lean (RArray)

/-- A word as it is written. -/
inductive Expression
  | one
  | letter (x : Nat)
  | mul (u v : Expression)
  | inv (u : Expression)
  | pow (u : Expression) (n : Nat)

structure Relation where
  left : Expression
  right : Expression

structure Claim where
  group : Bool
  relations : List Relation
  goal : Relation

/-- All of a derivation but the proofs. -/
structure Derivation where
  /-- The number of the claim's letters. The defined ones follow. -/
  letters : Nat
  /-- What each defined letter stands for. -/
  bodies : List Word
  /-- How many of those are roots, which stand for their bodies in powers. -/
  roots : Nat
  facts : RArray Pair
  /-- How many facts need no proof. -/
  given : Nat
  /-- The number of the fact that is the goal. -/
  last : Nat

/-- Every item has the property. It unfolds to a conjunction. -/
noncomputable abbrev All {α : Type _} (P : α → Prop) (items : List α) : Prop :=
  items.rec True fun item _ rest => P item ∧ rest

theorem all_iff {α : Type _} {P : α → Prop} {items : List α} : All P items ↔ ∀ x ∈ items, P x := by
  induction items with
  | nil => exact ⟨fun _ => nofun, fun _ => trivial⟩
  | cons x items ih => exact (and_congr_right fun _ => ih).trans List.forall_mem_cons.symm

noncomputable section

variable {G : Type _} [Laws G] {group : Bool} {env other : Nat → G} {roots : List Pair}

/-- As an `abbrev` it is unfolded first. Otherwise the kernel might work out a huge power. -/
abbrev Expression.value (env : Nat → G) (e : Expression) : G :=
  e.rec Laws.one env (fun _ _ => Laws.mul) (fun _ => Laws.inv) fun _ n x => npow x n

abbrev Relation.Holds (env : Nat → G) (r : Relation) : Prop := r.left.value env = r.right.value env

/-- Whether its letters are less than `bound`, and it has inverses only in a group. -/
def Expression.isValid (group : Bool) (bound : Nat) (e : Expression) : Bool :=
  e.rec true (fun x => x.blt bound) (fun _ _ u v => u && v) (fun _ u => group && u) fun _ _ u => u

def Expression.read (group : Bool) (roots : List Pair) (e : Expression) : Word :=
  e.rec .nil (fun x => .snoc .nil x false 1) (fun _ _ u v => u.mul group v) (fun _ u => u.inv)
    fun _ n u => u.pow group roots n

theorem Expression.value_read (h : group = true → IsGroup G)
    (hold : ∀ root ∈ roots, root.Holds other) {bound : Nat}
    (agree : ∀ x, x < bound → other x = env x) (e : Expression)
    (valid : e.isValid group bound = true) : (e.read group roots).value other = e.value env := by
  induction e with
  | one => rfl
  | letter x => exact Word.value_letter.trans (agree x (Nat.blt_eq.mp valid))
  | mul u v hu hv =>
    obtain ⟨left, right⟩ := Bool.and_eq_true_iff.mp valid
    exact (Word.value_mul h _ _).trans (congr (congrArg _ (hu left)) (hv right))
  | inv u ih =>
    obtain ⟨g, inner⟩ := Bool.and_eq_true_iff.mp valid
    exact (Word.value_inv (h g) _).trans (congrArg _ (ih inner))
  | pow u n ih => exact (Word.value_pow h hold _ n).trans (congrArg (npow · n) (ih valid))

def Relation.isValid (group : Bool) (bound : Nat) (r : Relation) : Bool :=
  r.left.isValid group bound && r.right.isValid group bound

def Relation.read (group : Bool) (roots : List Pair) (r : Relation) : Pair :=
  ⟨r.left.read group roots, r.right.read group roots⟩

/-- Each letter from the given one on, with its body. -/
def definitions (bodies : List Word) : Nat → List Pair :=
  bodies.rec (fun _ => []) fun body _ next x => ⟨.snoc .nil x false 1, body⟩ :: next x.succ

/-- Whether each body has only earlier letters. -/
def areWellFounded (bodies : List Word) : Nat → Bool :=
  bodies.rec (fun _ => true) fun body _ next x => body.isBelow x && next x.succ

theorem exists_values {bodies : List Word} {first : Nat} (env : Nat → G)
    (h : areWellFounded bodies first = true) : ∃ other : Nat → G,
    (∀ x, x < first → other x = env x) ∧ ∀ p ∈ definitions bodies first, p.Holds other := by
  induction bodies generalizing first env with
  | nil => exact ⟨env, fun _ _ => rfl, nofun⟩
  | cons body bodies ih =>
    obtain ⟨below, rest⟩ := Bool.and_eq_true_iff.mp h
    obtain ⟨other, agree, hold⟩ := ih (fun x => if x = first then body.value env else env x) rest
    have same (x : Nat) (less : x < first) : other x = env x :=
      (agree x (Nat.lt_succ_of_lt less)).trans (if_neg (Nat.ne_of_lt less))
    refine ⟨other, same, List.forall_mem_cons.mpr ⟨Word.value_letter.trans ?_, hold⟩⟩
    rw [agree first (Nat.lt_succ_self _), if_pos rfl, Word.value_congr same below]

/-- Whether these are the facts from the given number up to `stop`. -/
def areFacts (facts : RArray Pair) (stop : Nat) (pairs : List Pair) : Nat → Bool :=
  pairs.rec (fun i => stop.ble i) fun p _ next i => p.beq (facts.get i) && next i.succ

theorem mem_of_areFacts {facts : RArray Pair} {start stop i : Nat} {pairs : List Pair}
    (h : areFacts facts stop pairs start = true) (low : start ≤ i) (high : i < stop) :
    facts.get i ∈ pairs := by
  induction pairs generalizing start with
  | nil => exact absurd (Nat.le_of_ble_eq_true h) (by omega)
  | cons p pairs ih =>
    obtain ⟨first, rest⟩ := Bool.and_eq_true_iff.mp h
    cases Nat.eq_or_lt_of_le low with
    | inl same => exact same ▸ Pair.eq_of_beq first ▸ .head _
    | inr later => exact .tail _ (ih rest later)

def Derivation.fits (d : Derivation) (claim : Claim) : Bool :=
  let defined := definitions d.bodies d.letters
  let read := Relation.read claim.group (defined.take d.roots)
  areWellFounded d.bodies d.letters
    && (claim.goal :: claim.relations).all (Relation.isValid claim.group d.letters)
    && areFacts d.facts d.given (defined ++ claim.relations.map read) 0
    && (read claim.goal).beq (d.facts.get d.last)

inductive Claim.Proved (claim : Claim) : Prop
  | intro (d : Derivation) (fits : d.fits claim = true)
    (checked : Checked claim.group d.facts d.given d.last.succ)

/-- A proved claim holds in every group or monoid, for all values of its letters. -/
theorem Claim.sound {claim : Claim} (proved : claim.Proved) (h : claim.group = true → IsGroup G)
    (env : Nat → G) (relations : All (Relation.Holds env) claim.relations) :
    claim.goal.Holds env := by
  obtain ⟨d, fits, checked⟩ := proved
  simp only [Derivation.fits, Bool.and_eq_true, List.all_eq_true] at fits
  obtain ⟨⟨⟨founded, valid⟩, given⟩, last⟩ := fits
  obtain ⟨other, agree, defined⟩ := exists_values env founded
  have read (r : Relation) (mem : r ∈ claim.goal :: claim.relations) :
      (r.read claim.group ((definitions d.bodies d.letters).take d.roots)).Holds other
        ↔ r.Holds env := by
    obtain ⟨left, right⟩ := Bool.and_eq_true_iff.mp (valid r mem)
    have value := Expression.value_read h
      (fun p mem => defined p (List.mem_of_mem_take (i := d.roots) mem)) agree
    exact Iff.of_eq (congr (congrArg Eq (value _ left)) (value _ right))
  rw [← read _ (.head _), Pair.eq_of_beq last]
  refine checked.holds h (fun i less => ?_) d.last (Nat.lt_succ_self _)
  cases List.mem_append.mp (mem_of_areFacts given (Nat.zero_le i) less) with
  | inl mem => exact defined _ mem
  | inr mem =>
    obtain ⟨r, mem, e⟩ := List.mem_map.mp mem
    exact e ▸ (read r (.tail _ mem)).mpr (all_iff.mp relations r mem)

end

end Dehn.Kernel
