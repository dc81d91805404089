import Dehn.Verify.Rules.Rewriting.Automaton
import Dehn.Verify.Rules.Rewriting.Confluence

/-!
# The index of the left sides

It is their automaton, with each right side at the state of its left side. W3 says that no such
state is a parent or a suffix link. So a string ends with a left side just when its state has
a rule.
-/

namespace Dehn.Verify.Rewriting

structure Index extends Automaton where
  rights : Array (Option (List Nat))

@[inline] def Index.right (index : Index) (q : Nat) : Option (List Nat) := index.rights.getD q none

structure Indexes (index : Index) (rules : Rules) : Prop where
  valid : index.Valid
  label : ∀ rule ∈ rules, index.label (index.run rule.1) = rule.1
  right : ∀ q right, index.right q = some right ↔ ∃ left, (left, right) ∈ rules ∧ index.run left = q
  root : index.right 0 = none
  leaves : ∀ q < index.size,
    index.right (index.parent q) = none ∧ index.right (index.link q) = none

private def place (a : Automaton) (number : Nat) (rights : Array (Option (List Nat))) :
    Rules → Check (Array (Option (List Nat)))
  | [] => pure rights
  | (left, right) :: rest => do
    let q := a.run left
    require (a.depth q = left.length) "W3" "the index is faulty"
    require (rights[q]? = some none) "W3" s!"rule {number} has the left side of an earlier one"
    place a (number + 1) (rights.setIfInBounds q (some right)) rest

private theorem place_eq_ok {a : Automaton} {number : Nat} {rules : Rules}
    {rights result : Array (Option (List Nat))} (h : place a number rights rules = .ok result) :
    (∀ rule ∈ rules, a.depth (a.run rule.1) = rule.1.length) ∧
    ∀ q right, result.getD q none = some right ↔
      rights.getD q none = some right ∨ ∃ left, (left, right) ∈ rules ∧ a.run left = q := by
  induction rules generalizing number rights with
  | nil => simp_all [place]
  | cons rule rest ih =>
    simp only [place, bind_eq_ok, require_eq_ok] at h
    obtain ⟨-, depth, -, free, h⟩ := h
    refine ⟨List.forall_mem_cons.2 ⟨depth, (ih h).1⟩, fun q right => ?_⟩
    rw [(ih h).2]
    simp only [Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds]
    grind

@[nospecialize]
def Index.build [Limits] (symbols : Nat) (rules : Rules) :
    Check {index : Index // Indexes index rules ∧ index.symbols = symbols} := do
  let a ← Automaton.build symbols (rules.map (·.1))
  let ⟨built⟩ ← ensure (a.isValid ∧ a.symbols = symbols) "W3" "the index is faulty"
  let ⟨rights, placed⟩ ← (place a 0 (.replicate a.size none) rules).attach
  let index : Index := ⟨a, rights⟩
  let ⟨root⟩ ← ensure (index.right 0 = none) "W2" "a left side is empty"
  let ⟨leaves⟩ ← ensureAll (.range a.size) fun q =>
    ensure (index.right (a.parent q) = none ∧ index.right (a.link q) = none) "W3" <|
      let number := rules.findIdx fun rule => a.run (rule.1.take (a.depth q)) = q
      s!"the left side of rule {number} contains another"
  have valid := a.valid_of_isValid built.1
  have label (rule) (mem : rule ∈ rules) : a.label (a.run rule.1) = rule.1 :=
    have longest := valid.longest_run rule.1
    longest.suffix.eq_of_length <| (valid.path longest.lt).2.trans <|
      (place_eq_ok placed).1 rule mem
  have right (q right) :
      index.right q = some right ↔ ∃ left, (left, right) ∈ rules ∧ a.run left = q :=
    ((place_eq_ok placed).2 q right).trans <| or_iff_right <| by
      by_cases h : q < a.size <;> simp [h]
  return ⟨index, ⟨valid, label, right, root, fun q lt => leaves q (List.mem_range.2 lt)⟩, built.2⟩

namespace Indexes

variable {index : Index} {rules : Rules} (indexes : Indexes index rules)
  {u v w left right : List Nat} {q : Nat}
include indexes

theorem right_left (mem : (left, right) ∈ rules) : index.right (index.run left) = some right :=
  (indexes.right ..).2 ⟨left, mem, rfl⟩

theorem left_ne_nil (mem : (left, right) ∈ rules) : left ≠ [] := by
  rintro rfl
  cases indexes.root.symm.trans (indexes.right_left mem)

/-- A state with a rule ends a string with its left side. -/
theorem of_right (h : index.right (index.run w) = some right) :
    ∃ left, (left, right) ∈ rules ∧ left <:+ w ∧ index.depth (index.run w) = left.length := by
  obtain ⟨left, mem, eq⟩ := (indexes.right ..).1 h
  have label : index.label (index.run w) = left := eq ▸ indexes.label _ mem
  have longest := indexes.valid.longest_run w
  exact ⟨left, mem, label ▸ longest.suffix, label ▸ (indexes.valid.path longest.lt).2.symm⟩

theorem exists_state (mem : (u ++ v, right) ∈ rules) : ∃ q < index.size, index.label q = u :=
  indexes.valid.exists_label (indexes.valid.longest_run (u ++ v)).lt
    ⟨v, (indexes.label _ mem).symm⟩

/-- The state after the start of a left side is at least as deep. -/
theorem le_depth (mem : (u ++ v, right) ∈ rules) (h : u <:+ w) :
    u.length ≤ index.depth (index.run w) := by
  obtain ⟨q, lt, rfl⟩ := indexes.exists_state mem
  have longest := indexes.valid.longest_run w
  exact (indexes.valid.path longest.lt).2 ▸ (longest.longest q lt h).length_le

/-- No left side is a proper suffix of a label, since the suffix links would lead to it. -/
private theorem label_eq (mem : (left, right) ∈ rules) (lt : q < index.size)
    (h : left <:+ index.label q) : index.label q = left := by
  generalize length : (index.label q).length = n
  induction n using Nat.strongRecOn generalizing q with | _ n ih
  obtain ⟨_ | ⟨s, before⟩, eq⟩ := h
  · exact eq.symm
  have link := indexes.valid.longest_link lt (by rintro rfl; simp at eq)
  have label : index.label (index.run left) = left := indexes.label _ mem
  have suffix := link.longest _ (indexes.valid.longest_run left).lt (by simp [label, ← eq])
  have shorter : (index.label (index.link q)).length < n :=
    Nat.lt_of_le_of_lt link.suffix.length_le (by simp [← length, ← eq])
  have accepts := indexes.right_left mem
  rw [← ih _ shorter link.lt (label ▸ suffix) rfl, (indexes.valid.path link.lt).1,
    (indexes.leaves q lt).2] at accepts
  cases accepts

theorem of_suffix (mem : (left, right) ∈ rules) (h : left <:+ w) :
    index.right (index.run w) = some right ∧ index.depth (index.run w) = left.length := by
  obtain ⟨q, lt, rfl⟩ := indexes.exists_state (u := left) (v := []) (by simpa using mem)
  have longest := indexes.valid.longest_run w
  have label := indexes.label_eq mem longest.lt (longest.longest q lt h)
  have path := label ▸ indexes.valid.path longest.lt
  exact ⟨path.1 ▸ indexes.right_left mem, path.2.symm⟩

theorem noInclusions : NoInclusions rules := by
  intro a left b right right' mem mem'
  have ends := indexes.of_suffix mem (List.suffix_append a left)
  obtain rfl : a = [] := List.eq_nil_of_length_eq_zero <| by
    have := indexes.le_depth mem' (List.suffix_refl _)
    rw [ends.2, List.length_append] at this
    omega
  obtain _ | ⟨s, b⟩ := b
  · simpa [indexes.right_left mem, eq_comm] using indexes.right_left mem'
  obtain ⟨q, lt, label⟩ := indexes.exists_state (u := left ++ [s]) (v := b) (by simpa using mem')
  obtain ⟨less, child⟩ := indexes.valid.child lt (by rintro rfl; simp at label)
  have accepts := indexes.right_left mem
  rw [List.append_inj_left' (label.symm.trans child) rfl, (indexes.valid.path (by omega)).1,
    (indexes.leaves q lt).1] at accepts
  cases accepts

theorem irreducible_nil : Irreducible rules [] := by
  rintro _ ⟨rule, mem, a, b, eq, -⟩
  exact indexes.left_ne_nil mem (by simp at eq; exact eq.2.1)

theorem right_eq_none (h : Irreducible rules w) : index.right (index.run w) = none := by
  refine Option.eq_none_iff_forall_ne_some.2 fun right accepts => ?_
  obtain ⟨left, mem, ⟨before, rfl⟩, -⟩ := indexes.of_right accepts
  exact h _ ⟨_, mem, before, [], by simp, rfl⟩

theorem irreducible_concat {s : Nat} (h : Irreducible rules w)
    (none : index.right (index.next (index.run w) s) = none) : Irreducible rules (w ++ [s]) := by
  rintro _ ⟨rule, mem, a, b, eq, -⟩
  obtain rfl | ⟨b, t, rfl⟩ := List.eq_nil_or_concat b
  · simpa [none] using (indexes.of_suffix mem (w := w ++ [s]) ⟨a, by simp [eq]⟩).1
  · rw [List.concat_eq_append, ← List.append_assoc] at eq
    exact h _ ⟨rule, mem, a, b, List.append_inj_left' eq rfl, rfl⟩

end Indexes

end Dehn.Verify.Rewriting
