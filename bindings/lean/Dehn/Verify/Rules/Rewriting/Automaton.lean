import Dehn.Verify.Check

/-!
# Aho–Corasick automata

The states form a trie, so each has a label. Conditions that relate a state to its parent and its
suffix link imply that the state after a string is the one whose label is its longest suffix.
So the construction needs no proof: its result is tested.
-/

namespace Dehn.Verify.Rewriting

/-- `∀ i < n, test i`, as a loop. -/
@[specialize] def allBelow (test : Nat → Bool) : Nat → Bool
  | 0 => true
  | n + 1 => test n && allBelow test n

@[simp] theorem allBelow_iff {test : Nat → Bool} {n : Nat} :
    allBelow test n ↔ ∀ i < n, test i := by
  induction n <;> simp [allBelow, Nat.forall_lt_succ_right, and_comm, *]

/-- State 0 is the root. -/
structure Automaton where
  symbols : Nat
  /-- A row of transitions for each state. -/
  table : Array Nat
  (depths parents lasts links : Array Nat)

namespace Automaton

variable (a : Automaton)

@[inline] def size : Nat := a.depths.size
@[inline] def depth (q : Nat) : Nat := a.depths.getD q 0
@[inline] def parent (q : Nat) : Nat := a.parents.getD q 0
@[inline] def last (q : Nat) : Nat := a.lasts.getD q 0
@[inline] def link (q : Nat) : Nat := a.links.getD q 0

@[inline] def next (q s : Nat) : Nat :=
  if s < a.symbols then a.table.getD (q * a.symbols + s) 0 else 0

def run (w : List Nat) : Nat := w.foldl a.next 0

@[simp] theorem run_concat (w : List Nat) (s : Nat) : a.run (w ++ [s]) = a.next (a.run w) s := by
  simp [run]

/-- Where `s` leads from the longest proper suffix of `q`. -/
@[inline] def fallback (q s : Nat) : Nat := if q = 0 then 0 else a.next (a.link q) s

/-- Builds the trie of the strings, in which a missing transition is 0, and has no links yet. -/
@[nospecialize]
private def trie [Limits] (symbols : Nat) (strings : List (List Nat)) : Check Automaton := do
  let mut table := Array.replicate symbols 0
  let mut depths := #[0]
  let mut parents := #[0]
  let mut lasts := #[0]
  for string in strings do
    let mut q := 0
    for s in string do
      if table.getD (q * symbols + s) 0 = 0 then
        afford (16 * table.size)
        table := symbols.repeat (·.push 0) (table.setIfInBounds (q * symbols + s) depths.size)
        depths := depths.push (depths.getD q 0 + 1)
        parents := parents.push q
        lasts := lasts.push s
      q := table.getD (q * symbols + s) 0
  return ⟨symbols, table, depths, parents, lasts, #[]⟩

/-- Fills in the links and the missing transitions, breadth first. -/
@[nospecialize]
def build [Limits] (symbols : Nat) (strings : List (List Nat)) : Check Automaton := do
  let ⟨_, trie, depths, parents, lasts, _⟩ ← trie symbols strings
  let mut table := trie
  let mut links := Array.replicate depths.size 0
  let mut queue := #[0]
  for i in [0:depths.size] do
    let q := queue.getD i 0
    let row := q * symbols
    let linkRow := links.getD q 0 * symbols
    for s in [0:symbols] do
      let child := table.getD (row + s) 0
      let fallback := if q = 0 then 0 else table.getD (linkRow + s) 0
      if child = 0 then
        table := table.setIfInBounds (row + s) fallback
      else
        links := links.setIfInBounds child fallback
        queue := queue.push child
  return ⟨symbols, table, depths, parents, lasts, links⟩

structure Valid : Prop where
  root : 0 < a.size ∧ a.depth 0 = 0
  state : ∀ q < a.size, q = 0 ∨ a.parent q < q ∧ a.depth q = a.depth (a.parent q) + 1 ∧
    a.next (a.parent q) (a.last q) = q ∧ a.link q = a.fallback (a.parent q) (a.last q)
  transition : ∀ q < a.size, ∀ s < a.symbols, a.next q s = a.fallback q s ∨
    a.next q s < a.size ∧ a.next q s ≠ 0 ∧ a.parent (a.next q s) = q ∧ a.last (a.next q s) = s

def isValid : Bool :=
  0 < a.size && a.depth 0 = 0 &&
  allBelow (fun q => q = 0 || a.parent q < q && a.depth q = a.depth (a.parent q) + 1 &&
    a.next (a.parent q) (a.last q) = q && a.link q = a.fallback (a.parent q) (a.last q)) a.size &&
  allBelow (fun q => allBelow (fun s =>
    let t := a.next q s
    t = a.fallback q s || t < a.size && t ≠ 0 && a.parent t = q && a.last t = s) a.symbols) a.size

theorem valid_of_isValid (h : a.isValid) : a.Valid := by
  simp only [isValid, allBelow_iff, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq,
    and_assoc] at h
  exact ⟨⟨h.1, h.2.1⟩, h.2.2.1, h.2.2.2⟩

def label (q : Nat) : List Nat := if a.parent q < q then label (a.parent q) ++ [a.last q] else []

@[simp] theorem label_root : a.label 0 = [] := by rw [label]; rfl

/-- Of the labels, that of `q` is the longest suffix of `w`. -/
structure Longest (w : List Nat) (q : Nat) : Prop where
  lt : q < a.size
  suffix : a.label q <:+ w
  longest : ∀ t < a.size, a.label t <:+ w → a.label t <:+ a.label q

private theorem concat_suffix_concat {u v : List Nat} {s t : Nat} :
    u ++ [s] <:+ v ++ [t] ↔ s = t ∧ u <:+ v := by
  simp [← List.reverse_prefix, List.cons_prefix_cons]

namespace Valid

variable {a} (valid : a.Valid) {q t s : Nat} {u v w : List Nat}
include valid

theorem child (lt : q < a.size) (ne : q ≠ 0) :
    a.parent q < q ∧ a.label q = a.label (a.parent q) ++ [a.last q] := by
  have less := ((valid.state q lt).resolve_left ne).1
  exact ⟨less, by rw [label, if_pos less]⟩

/-- The label spells the path from the root. -/
theorem path (lt : q < a.size) : a.run (a.label q) = q ∧ (a.label q).length = a.depth q := by
  induction q using Nat.strongRecOn with | _ q ih
  by_cases root : q = 0
  · simp [root, run, valid.root]
  obtain ⟨less, depth, next, -⟩ := (valid.state q lt).resolve_left root
  simp [(valid.child lt root).2, ih _ less (by omega), depth, next]

theorem exists_label (lt : q < a.size) (h : u <+: a.label q) : ∃ t < a.size, a.label t = u := by
  induction q using Nat.strongRecOn with | _ q ih
  by_cases root : q = 0
  · exact ⟨q, lt, by simp_all⟩
  obtain ⟨less, label⟩ := valid.child lt root
  obtain rfl | h := List.prefix_concat_iff.1 (label ▸ h)
  · exact ⟨q, lt, label⟩
  · exact ih _ less (by omega) h

private theorem longest_nil : a.Longest [] 0 := ⟨valid.root.1, by simp, by simp⟩

/-- Only the longest suffix matters to what follows. -/
private theorem longest_concat (h : a.Longest w q) (k : a.Longest (a.label q ++ [s]) t) :
    a.Longest (w ++ [s]) t := by
  refine ⟨k.lt, k.suffix.trans (concat_suffix_concat.2 ⟨rfl, h.suffix⟩), fun r lt suffix => ?_⟩
  by_cases root : r = 0
  · simp [root]
  obtain ⟨less, label⟩ := valid.child lt root
  refine k.longest r lt ?_
  rw [label, concat_suffix_concat] at suffix ⊢
  exact ⟨suffix.1, h.longest _ (by omega) suffix.2⟩

/-- A transition is right if its fallback is. -/
private theorem longest_next (lt : q < a.size)
    (h : a.Longest (a.label q ++ [s]).tail (a.fallback q s)) :
    a.Longest (a.label q ++ [s]) (a.next q s) := by
  by_cases child : ∃ t < a.size, a.label t = a.label q ++ [s]
  · obtain ⟨t, lt', label⟩ := child
    have : a.next q s = t := by simpa [label, valid.path lt] using (valid.path lt').1
    exact this ▸ ⟨lt', by simp [label], by simp [label]⟩
  have same : a.next q s = a.fallback q s := by
    by_cases symbol : s < a.symbols
    · refine (valid.transition q lt s symbol).resolve_right fun ⟨lt', ne, parent, last⟩ => ?_
      exact child ⟨_, lt', by rw [(valid.child lt' ne).2, parent, last]⟩
    · simp [fallback, next, symbol]
  refine same ▸ ⟨h.lt, h.suffix.trans (List.tail_suffix _), fun t lt' ⟨before, eq⟩ => ?_⟩
  obtain _ | ⟨_, before⟩ := before
  · exact (child ⟨t, lt', eq⟩).elim
  · exact h.longest t lt' ⟨before, congrArg List.tail eq⟩

private theorem longest_fallback (lt : q < a.size) (s : Nat) :
    a.Longest (a.label q ++ [s]).tail (a.fallback q s) := by
  generalize length : (a.label q).length = n
  induction n using Nat.strongRecOn generalizing q s with | _ n ih
  by_cases root : q = 0
  · simpa [root, fallback] using valid.longest_nil
  obtain ⟨less, label⟩ := valid.child lt root
  have link : a.Longest (a.label q).tail (a.link q) := by
    rw [((valid.state q lt).resolve_left root).2.2.2, label]
    exact ih _ (by simp [← length, label]) (by omega) _ rfl
  have shorter : (a.label (a.link q)).length < n :=
    Nat.lt_of_le_of_lt link.suffix.length_le (by simp [← length, label])
  rw [fallback, if_neg root, List.tail_append_of_ne_nil (by simp [label])]
  exact valid.longest_concat link (valid.longest_next link.lt (ih _ shorter link.lt s rfl))

theorem longest_link (lt : q < a.size) (ne : q ≠ 0) : a.Longest (a.label q).tail (a.link q) := by
  obtain ⟨less, label⟩ := valid.child lt ne
  rw [((valid.state q lt).resolve_left ne).2.2.2, label]
  exact valid.longest_fallback (by omega) _

theorem longest_run (w : List Nat) : a.Longest w (a.run w) := by
  rw [← w.reverse_reverse]
  induction w.reverse with
  | nil => exact valid.longest_nil
  | cons s w ih =>
    rw [List.reverse_cons, run_concat]
    exact valid.longest_concat ih (valid.longest_next ih.lt (valid.longest_fallback ih.lt s))

end Valid

end Automaton

end Dehn.Verify.Rewriting
