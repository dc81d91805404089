import Dehn.Verify.Rules.Cosets.Graph

/-!
# The table at the end of an enumeration

Its nodes are the classes of merged nodes, numbered in the order of their oldest members. So node
0 keeps its number, and each other node is an entry of an earlier one.
-/

namespace Dehn.Verify.Cosets

/-- There is a column for each symbol. An entry that is not known is `size`. -/
structure Table where
  size : Nat
  columns : Array (Array Nat)

namespace Table

@[inline] def column (t : Table) (s : Nat) : Array Nat := t.columns.getD s #[]

@[inline] def next (t : Table) (c s : Nat) : Nat := (t.column s).getD c t.size

/-- Where the string leads from `c`. This is less than `size` if each entry on the way is known. -/
def follow (t : Table) (c : Nat) : List Nat → Nat
  | [] => c
  | s :: rest => t.follow (t.next c s) rest

theorem follow_append (t : Table) (c : Nat) (u v : List Nat) :
    t.follow c (u ++ v) = t.follow (t.follow c u) v := by
  induction u generalizing c <;> simp [follow, *]

variable {Q : Type} {act : Q → Nat → Q} {label : Nat → Q} {t : Table}

/-- Each known entry is true of the labels. -/
def Labelled (t : Table) (act : Q → Nat → Q) (label : Nat → Q) : Prop :=
  ∀ c s, t.next c s < t.size → c < t.size ∧ label (t.next c s) = act (label c) s

theorem Labelled.follow (h : t.Labelled act label) {c : Nat} {u : List Nat}
    (known : t.follow c u < t.size) :
    c < t.size ∧ label (t.follow c u) = u.foldl act (label c) := by
  induction u generalizing c with
  | nil => exact ⟨known, rfl⟩
  | cons s u ih =>
    have ⟨known, rest⟩ := ih known
    exact ⟨(h c s known).1, by simp [Table.follow, rest, (h c s known).2]⟩

end Table

namespace Graph

variable {width : Nat}

/-- Numbers the classes from node `c` on. `roots` has the root of each class that has a number.
`numbers` has 1 more than its number for each node before `c` and for its root, and otherwise 0. -/
private def number (g : Graph width) (roots numbers : Array Nat) (c : Nat) :
    Array Nat × Array Nat :=
  if c < g.size then
    let root := g.root c
    match numbers[root]?.getD 0 with
    | 0 =>
      let roots := roots.push root
      g.number roots ((numbers.setIfInBounds root roots.size).setIfInBounds c roots.size) (c + 1)
    | known + 1 => g.number roots (numbers.setIfInBounds c (known + 1)) (c + 1)
  else (roots, numbers)
termination_by g.size - c

@[inline]
private def renumbered (g : Graph width) (numbers : Array Nat) (unknown c x : Nat) : Nat :=
  match g.entry c x with
  | 0 => unknown
  | d + 1 => match numbers[d]?.getD 0 with
    | 0 => unknown
    | number + 1 => number

/-- The column of symbol `s` is the graph's column `read s`. -/
def table (g : Graph width) (read : Nat → Nat) : Table :=
  let (roots, numbers) := g.number #[] (.replicate g.size 0) 0
  let own := (Array.range width).map fun x =>
    if read x = x then roots.map (g.renumbered numbers roots.size · x) else #[]
  ⟨roots.size, (Array.range width).map fun s => own.getD (read s) #[]⟩

variable {Q : Type} {act : Q → Nat → Q} {labels : List Q} {g : Graph width}

private def Numbered (labels : List Q) (roots numbers : Array Nat) : Prop :=
  ∀ c n : Nat, numbers[c]?.getD 0 = n + 1 →
    ∃ root q, roots[n]? = some root ∧ labels[root]? = some q ∧ labels[c]? = some q

private theorem Numbered.set {roots numbers : Array Nat} (h : Numbered labels roots numbers)
    {c n root : Nat} {q : Q} (hn : roots[n]? = some root) (hr : labels[root]? = some q)
    (hc : labels[c]? = some q) : Numbered labels roots (numbers.setIfInBounds c (n + 1)) := by
  intro c' n' known
  by_cases same : c' = c ∧ n' = n
  · exact ⟨root, q, same.2 ▸ hn, hr, same.1 ▸ hc⟩
  · exact h c' n' (by grind)

private theorem Labelled.number (h : g.Labelled act labels) {roots numbers : Array Nat} {c : Nat}
    (numbered : Numbered labels roots numbers) (inRange : ∀ root ∈ roots, root < g.size)
    (first : roots[0]? = some (g.root 0) ∨ roots = #[] ∧ c = 0 ∧ 0 < g.size) :
    Numbered labels (g.number roots numbers c).1 (g.number roots numbers c).2 ∧
      (∀ root ∈ (g.number roots numbers c).1, root < g.size) ∧
      (g.number roots numbers c).1[0]? = some (g.root 0) := by
  fun_induction Graph.number g roots numbers c with
  | case1 roots numbers c lt root _ more ih =>
    obtain ⟨q, hc⟩ := h.exists_label lt
    have hr : labels[root]? = some q := h.root hc
    have pushed : Numbered labels more numbers := fun c n known =>
      have ⟨root, q, hn, same⟩ := numbered c n known
      ⟨root, q, by grind, same⟩
    have last : more[roots.size]? = some root := Array.getElem?_push_size
    have := h.length
    exact ih (Array.size_push .. ▸ (pushed.set last hr hr).set last hr hc) (by grind) (by grind)
  | case2 roots numbers c lt root n known ih =>
    obtain ⟨q, hc⟩ := h.exists_label lt
    obtain ⟨r, q', hn, hr, same⟩ := numbered _ _ known
    cases (h.root hc).symm.trans same
    exact ih (numbered.set hn hr hc) inRange (by grind)
  | case3 => exact ⟨numbered, inRange, by grind⟩

theorem Extends.table {base : Q} {read : Nat → Nat} (h : g.Extends act [base])
    (same : ∀ q s, act q (read s) = act q s) :
    0 < (g.table read).size ∧ ∃ label, label 0 = base ∧ (g.table read).Labelled act label := by
  obtain ⟨labels, older, h⟩ := h
  have origin : labels[0]? = some base := label_of_prefix older rfl
  have length := h.length
  have spec := h.number (roots := #[]) (numbers := .replicate g.size 0) (c := 0)
    (fun c n known => by grind) (by simp) (by grind)
  unfold Graph.table
  generalize g.number _ _ _ = result at spec
  obtain ⟨roots, numbers⟩ := result
  obtain ⟨numbered, inRange, first⟩ := spec
  dsimp only at numbered inRange first ⊢
  refine ⟨by grind, fun c => labels[roots[c]?.getD 0]?.getD base,
    by simp [first, h.root origin], ?_⟩
  intro c s
  generalize found : Table.next _ c s = n
  intro (known : n < roots.size)
  obtain ⟨lt, found⟩ :
      ∃ lt : c < roots.size, g.renumbered numbers roots.size roots[c] (read s) = n := by
    simp only [Table.next, Table.column, Array.getD_eq_getD_getElem?] at found
    grind
  obtain ⟨q, hc⟩ := h.exists_label (inRange _ (Array.getElem_mem lt))
  obtain ⟨d, entry, number⟩ :
      ∃ d, g.entry roots[c] (read s) = d + 1 ∧ numbers[d]?.getD 0 = n + 1 := by
    grind [renumbered]
  obtain ⟨root, q', hn, hr, hd⟩ := numbered d n number
  cases (h.entry entry hc).symm.trans hd
  exact ⟨lt, by simp [hn, hr, lt, hc, same]⟩

end Graph

end Dehn.Verify.Cosets
