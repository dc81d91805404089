import Dehn.Verify.Algebra.Count
import Dehn.Verify.Rules.Rewriting.Reduce

/-!
# Counting the irreducible strings

They are the paths in the index that start at the root and meet no rule. A search finds either the
number of such paths from each state, or a set of states in which one can go on for ever.
Both are tested state by state, so the search needs no proof.
-/

namespace Dehn.Verify.Rewriting

variable {index : Index} {rules : Rules}

def IsNormal (index : Index) (rules : Rules) (w : List Nat) : Prop :=
  (∀ s ∈ w, s < index.symbols) ∧ Irreducible rules w

/-- A path from `q` that meets no rule. -/
private def Avoids (index : Index) (q : Nat) : List Nat → Prop
  | [] => index.right q = none
  | s :: w => index.right q = none ∧ s < index.symbols ∧ Avoids index (index.next q s) w

private theorem Avoids.start {q : Nat} : ∀ {w}, Avoids index q w → index.right q = none
  | [], h => h
  | _ :: _, h => h.1

private theorem avoids_iff (indexes : Indexes index rules) {u : List Nat} (w : List Nat)
    (h : Irreducible rules u) :
    Avoids index (index.run u) w ↔ (∀ s ∈ w, s < index.symbols) ∧ Irreducible rules (u ++ w) := by
  induction w generalizing u with
  | nil => simp [Avoids, h, indexes.right_eq_none h]
  | cons s w ih =>
    rw [List.append_cons, List.forall_mem_cons, Avoids, ← Automaton.run_concat]
    refine ⟨fun ⟨_, symbol, rest⟩ => ?_, fun ⟨symbols, all⟩ =>
      ⟨indexes.right_eq_none h, symbols.1, (ih all.of_append).2 ⟨symbols.2, all⟩⟩⟩
    have := (ih (indexes.irreducible_concat h (by simpa using rest.start))).1 rest
    exact ⟨⟨symbol, this.1⟩, this.2⟩

private theorem avoids_root (indexes : Indexes index rules) :
    Avoids index 0 = IsNormal index rules :=
  funext fun w => propext (avoids_iff indexes w indexes.irreducible_nil)

/-! ## Finitely many -/

/-- Adds to `sum` the counts of the states to which the first `symbols` symbols lead from `q`. -/
private def total (index : Index) (counts : Array Nat) (q : Nat) : (symbols sum : Nat) → Nat
  | 0, sum => sum
  | s + 1, sum => total index counts q s (sum + counts.getD (index.next q s) 0)

private theorem total_eq (counts : Array Nat) (q n sum : Nat) :
    total index counts q n sum = sum + total index counts q n 0 := by
  induction n generalizing sum with
  | zero => rfl
  | succ n ih => rw [total, total, ih, ih (0 + _)]; omega

private def expected (index : Index) (counts : Array Nat) (q : Nat) : Nat :=
  if index.right q = none then total index counts q index.symbols 1 else 0

private def HasSize (set : List Nat → Prop) (n : Nat) : Prop :=
  ∃ list : List (List Nat), list.Nodup ∧ list.length = n ∧ ∀ w, w ∈ list ↔ set w

private theorem HasSize.counts {set : List Nat → Prop} {n : Nat} :
    HasSize set n → (Answer.number n).Counts set Eq := by
  rintro ⟨list, distinct, rfl, mem⟩
  refine ⟨⟨(list.getD · []), fun i hi => by simp [← mem, hi], fun i hi j hj => ?_⟩,
    not_atLeast_of_codes (fun w i => list[i]? = some w) (fun w h => ?_) (by simp +contextual)⟩
  · exact (List.getD_inj hi hj distinct).1
  · obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem ((mem w).2 h)
    exact ⟨i, hi, by simp⟩

/-- The counts fall along a path, so there is no cycle, and induction shows them right. -/
private theorem hasSize_avoids (indexes : Indexes index rules) {counts : Array Nat}
    (h : ∀ q < index.size, counts.getD q 0 = expected index counts q) (u : List Nat) :
    HasSize (Avoids index (index.run u)) (counts.getD (index.run u) 0) := by
  generalize count : counts.getD (index.run u) 0 = n
  induction n using Nat.strongRecOn generalizing u with | _ n ih
  rw [h _ (indexes.valid.longest_run u).lt, expected] at count
  split at count
  case isFalse accepts =>
    exact ⟨[], by simp, count, fun w => by simpa using mt Avoids.start accepts⟩
  case isTrue none =>
  have below k (le : total index counts (index.run u) k 1 ≤ n) : HasSize
      (fun w => w = [] ∨ ∃ s < k, ∃ v, Avoids index (index.run (u ++ [s])) v ∧ s :: v = w)
      (total index counts (index.run u) k 1) := by
    induction k with
    | zero => exact ⟨[[]], by simp [total]⟩
    | succ k less =>
      rw [total, total_eq] at le ⊢
      rw [total_eq] at less
      obtain ⟨old, distinct, length, mem⟩ := less (by omega)
      obtain ⟨new, distinct', length', mem'⟩ :=
        ih _ (by rw [index.run_concat]; omega) (u ++ [k]) rfl
      refine ⟨old ++ new.map (k :: ·), List.nodup_append.2 ⟨distinct, ?_, ?_⟩, ?_, fun w => ?_⟩
      · exact distinct'.map _ (by simp)
      · simp only [mem, List.forall_mem_map]
        grind
      · simp only [List.length_append, List.length_map, length, length', index.run_concat]; omega
      · simp only [List.mem_append, List.mem_map, mem, mem', Nat.exists_lt_succ_right, or_assoc]
  obtain ⟨list, distinct, length, mem⟩ := below index.symbols (by omega)
  exact ⟨list, distinct, length.trans count, fun w => by cases w <;> simp [mem, Avoids, none]⟩

/-! ## Infinitely many -/

private theorem counts_infinite {inside : Nat → Prop} (root : inside 0)
    (onward : ∀ q, inside q → index.right q = none ∧ ∃ s < index.symbols, inside (index.next q s)) :
    Answer.infinite.Counts (Avoids index 0) Eq := by
  have long n : ∀ q, inside q → ∃ w, Avoids index q w ∧ w.length = n := by
    induction n with
    | zero => exact fun q h => ⟨[], (onward q h).1, rfl⟩
    | succ n ih =>
      intro q h
      obtain ⟨none, s, symbol, next⟩ := onward q h
      obtain ⟨w, avoids, rfl⟩ := ih _ next
      exact ⟨s :: w, ⟨none, symbol, avoids⟩, rfl⟩
  obtain ⟨f, h⟩ := Classical.axiomOfChoice (long · 0 root)
  exact fun _ => ⟨f, fun i _ => (h i).1, fun i _ j _ e => by rw [← (h i).2, e, (h j).2]⟩

/-! ## The search -/

private inductive Found
  | counts (counts : Array Nat)
  /-- The states of a path from the root that runs into itself. -/
  | cycle (onPath : Array Bool)

/-- Depth first. The path has each state with the number of its symbols that have been tried. -/
private def search (index : Index) (counts : Array Nat) (onPath : Array Bool) :
    (steps : Nat) → (path : List (Nat × Nat)) → Found
  | steps + 1, (q, s) :: path =>
    if s < index.symbols then
      let t := index.next q s
      if onPath.getD t false then .cycle onPath
      else if index.right t = none ∧ counts.getD t 0 = 0 then
        search index counts (onPath.setIfInBounds t true) steps ((t, 0) :: (q, s + 1) :: path)
      else search index counts onPath steps ((q, s + 1) :: path)
    else
      search index (counts.setIfInBounds q (expected index counts q))
        (onPath.setIfInBounds q false) steps path
  | _, _ => .counts counts

def Index.count (index : Index) (indexes : Indexes index rules) :
    Check {answer : Answer // answer.Counts (IsNormal index rules) Eq} := do
  let onPath := (Array.replicate index.size false).setIfInBounds 0 true
  match search index (.replicate index.size 0) onPath forever [(0, 0)] with
  | .counts counts =>
    let ⟨h⟩ ← ensure (allBelow (fun q => counts.getD q 0 = expected index counts q) index.size)
      "W9" "the count is faulty"
    return ⟨.number (counts.getD 0 0),
      avoids_root indexes ▸ (hasSize_avoids indexes (by simpa using h) []).counts⟩
  | .cycle onPath =>
    let ⟨h⟩ ← ensure (onPath.getD 0 false ∧ allBelow (fun q => !onPath.getD q false ||
        index.right q = none && !allBelow (fun s => !onPath.getD (index.next q s) false)
          index.symbols) onPath.size) "W9" "the cycle is faulty"
    return ⟨.infinite, avoids_root indexes ▸
      counts_infinite (inside := (onPath.getD · false)) h.1 fun q inside => by
        have lt : q < onPath.size := Decidable.by_contra fun large => by simp [large] at inside
        simpa [inside, Bool.eq_false_iff (b := allBelow ..), -Array.getD_eq_getD_getElem?]
          using allBelow_iff.1 h.2 q lt⟩

end Dehn.Verify.Rewriting
