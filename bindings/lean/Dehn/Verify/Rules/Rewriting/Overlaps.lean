import Dehn.Verify.Rules.Rewriting.Reduce

/-!
# Joining the overlaps

The overlaps xyz that start with a left side xy are found by a walk in the index. It starts after
all of xy but its first symbol, and reads z. It turns back where the state no longer reaches into
xy, and at the first left side, so it meets only the overlaps with no third left side inside.
-/

namespace Dehn.Verify.Rewriting

/-- A string z that the walk has yet to visit. -/
private structure Branch where
  state : Nat
  length : Nat
  /-- The first rule's right side followed by z, reduced. -/
  reduced : Stack

/-- Adds the branches that go on from `branch` by one of the first `symbols` symbols. -/
private def extend (index : Index) (branch : Branch) :
    (symbols : Nat) → List Branch → Check (List Branch)
  | 0, branches => pure branches
  | s + 1, branches => do
    let q := index.next branch.state s
    if branch.length + 1 < index.depth q then
      let reduced ← index.reduce branch.reduced [s]
      extend index branch s (⟨q, branch.length + 1, reduced⟩ :: branches)
    else extend index branch s branches

/-- `start` holds the first rule's left side without its last symbol. -/
private def walk (index : Index) (start : Stack) : (steps : Nat) → List Branch → Check Unit
  | 0, _ => outOfSteps
  | _ + 1, [] => pure ()
  | steps + 1, branch :: branches => do
    match index.right branch.state with
    | none => walk index start steps (← extend index branch index.symbols branches)
    | some right =>
      let shared := index.depth branch.state - branch.length
      let other ← index.reduce (start.pop (shared - 1)) right
      require (branch.reduced.same other) "W4"
        s!"an overlap with another left side, in {shared} symbols, does not join"
      walk index start steps branches

/-- W4, for the overlaps that start with `left`. -/
def Index.joinOverlaps (index : Index) (left right : List Nat) : Check Unit := do
  let start ← index.reduce .empty left.dropLast
  let reduced ← index.reduce .empty right
  walk index start forever [⟨index.run left.tail, 0, reduced⟩]

variable {index : Index} {rules : Rules}

private theorem mem_extend {branch : Branch} {n : Nat} {branches result : List Branch}
    (h : extend index branch n branches = .ok result) :
    branches ⊆ result ∧ ∀ s < n, branch.length + 1 < index.depth (index.next branch.state s) →
      ∃ reduced, index.reduce branch.reduced [s] = .ok reduced ∧
        ⟨index.next branch.state s, branch.length + 1, reduced⟩ ∈ result := by
  induction n generalizing branches with
  | zero => cases h; simp
  | succ n ih =>
    rw [Nat.forall_lt_succ_right]
    simp only [extend] at h
    split at h
    · obtain ⟨reduced, ok, h⟩ := bind_eq_ok.1 h
      have ⟨new, old⟩ := List.cons_subset.1 (ih h).1
      exact ⟨old, (ih h).2, fun _ => ⟨reduced, ok, new⟩⟩
    · exact ⟨(ih h).1, (ih h).2, fun _ => by contradiction⟩

/-- A walk that has a branch towards an overlap compares its two results. -/
private theorem walk_reaches (indexes : Indexes index rules) {start stack : Stack} {steps : Nat}
    {branches : List Branch} {x y read rest right right' : List Nat}
    (h : walk index start steps branches = .ok ())
    (mem : (y ++ read ++ rest, right') ∈ rules) (nonempty : y ≠ [])
    (inner : Irreducible rules (x ++ y ++ read ++ rest).dropLast)
    (towards : ⟨index.run (x ++ y ++ read), read.length, stack⟩ ∈ branches)
    (reduces : Reduces index rules (right ++ read) stack) :
    ∃ other, index.reduce (start.pop (y.length - 1)) right' = .ok other ∧
      Leads rules (right ++ read ++ rest) other.string := by
  induction steps generalizing branches read rest stack with
  | zero => cases h
  | succ steps ih =>
  obtain _ | ⟨branch, branches⟩ := branches
  · cases towards
  rw [walk] at h
  obtain rfl | towards := List.mem_cons.1 towards
  · obtain _ | ⟨s, rest⟩ := rest
    · have ⟨accepts, depth⟩ := indexes.of_suffix mem (w := x ++ y ++ read) ⟨x, by simp⟩
      simp only [accepts, depth, bind_eq_ok, require_eq_ok, Stack.same_iff] at h
      obtain ⟨other, ok, -, same, -⟩ := h
      exact ⟨other, by simpa using ok, by simpa [same] using reduces.leads⟩
    have none := indexes.right_eq_none (List.dropLast_append_cons ▸ inner).of_append
    simp only [none, bind_eq_ok] at h
    obtain ⟨branches, extended, h⟩ := h
    have deep : read.length + 1 < index.depth (index.next (index.run (x ++ y ++ read)) s) := by
      have := indexes.le_depth (u := y ++ read ++ [s]) (v := rest) (w := x ++ y ++ read ++ [s])
        (by simpa using mem) ⟨x, by simp⟩
      have := List.length_pos_iff.2 nonempty
      simp only [Automaton.run_concat, List.length_append, List.length_singleton] at *
      omega
    have symbol : s < index.symbols := Decidable.by_contra fun large => by
      simp [Automaton.next, large, indexes.valid.root] at deep
    obtain ⟨reduced, ok, towards⟩ := (mem_extend extended).2 s symbol deep
    simpa using ih (read := read ++ [s]) (rest := rest) (stack := reduced) h (by simpa using mem)
      (by simpa using inner) (by simpa [Automaton.run] using towards)
      (by simpa using reduces.append indexes ok)
  · split at h <;> simp only [bind_eq_ok] at h
    · obtain ⟨_, extended, h⟩ := h
      exact ih h mem inner ((mem_extend extended).1 towards) reduces
    · obtain ⟨-, -, -, -, h⟩ := h
      exact ih h mem inner towards reduces

theorem Indexes.overlapsJoin (indexes : Indexes index rules) {left right : List Nat}
    (mem : (left, right) ∈ rules) (h : index.joinOverlaps left right = .ok ()) :
    OverlapsJoin rules left right := by
  rintro s x y z right' rfl mem' hy hz inner
  simp only [Index.joinOverlaps, bind_eq_ok] at h
  obtain ⟨start, started, reduced, ok, h⟩ := h
  obtain ⟨other, ok, leads⟩ := walk_reaches indexes (x := x) (y := y) (read := []) (rest := z)
    (right := right) (stack := reduced) h (by simpa using mem') hy
    (by rwa [List.dropLast_append_of_ne_nil hz, List.append_nil]) (by simp)
    (by simpa using Reduces.empty.append indexes ok)
  have start := Reduces.empty.append indexes started
  have string := (indexes.noInclusions.irreducible_dropLast mem (by simp)).eq_of_leads start.leads
  rw [List.dropLast_append_of_ne_nil hy] at string
  have popped := Stack.string_pop string.symm
  rw [List.length_dropLast] at popped
  exact ⟨other.string, by simpa using leads,
    (Reduces.append indexes ⟨start.reduced.pop _, popped ▸ .refl⟩ ok).leads⟩

end Dehn.Verify.Rewriting
