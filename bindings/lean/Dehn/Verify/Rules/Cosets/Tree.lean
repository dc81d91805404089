import Dehn.Verify.Algebra.Strings
import Dehn.Verify.Rules.Cosets.Table

/-!
# A spanning tree of the final table

Every replay leaves each node but 0 as an entry of an earlier node. That is easier to test than to
prove.
-/

namespace Dehn.Verify.Cosets.Table

/-- Node `d` is the entry of node `parents[d]` for the symbol `symbols[d]`. -/
structure Tree where
  parents : Array Nat
  symbols : Array Nat

/-- Notes each of the first nodes as the parent of its entry, if that is later and has none. -/
private def adopt (column : Array Nat) (s : Nat) (parents symbols : Array Nat) : Nat → Tree
  | 0 => ⟨parents, symbols⟩
  | c + 1 =>
    let d := column.getD c 0
    if c < d ∧ d ≤ parents.getD d 0 then
      adopt column s (parents.setIfInBounds d c) (symbols.setIfInBounds d s) c
    else adopt column s parents symbols c

private def tree (t : Table) : Tree :=
  t.columns.size.fold (init := ⟨.replicate t.size t.size, .replicate t.size 0⟩)
    fun s _ ⟨parents, symbols⟩ => adopt (t.column s) s parents symbols t.size

/-- Some string leads from node 0 to each node. -/
def Connected (t : Table) (p : Presentation) : Prop :=
  ∀ c < t.size, ∃ u, p.IsString u ∧ t.follow 0 u = c

def checkConnected (t : Table) (p : Presentation) (condition : String) :
    Check {_tree : Tree // t.Connected p} := do
  let tree := t.tree
  let count := p.symbols
  let ⟨all⟩ ← ensure
    (t.size.all fun d _ =>
      let c := tree.parents.getD d 0
      let s := tree.symbols.getD d 0
      d = 0 ∨ c < d ∧ s < count ∧ t.next c s = d)
    condition "the table is not connected"
  return ⟨tree, fun d lt => by
    simp only [Nat.all_eq_finRange_all, List.all_eq_true, decide_eq_true_eq] at all
    induction d using Nat.strongRecOn with | _ d ih =>
    obtain origin | ⟨earlier, symbol, entry⟩ := all ⟨d, lt⟩ (List.mem_finRange _)
    · exact ⟨[], by simp, origin.symm⟩
    obtain ⟨u, string, leads⟩ := ih _ earlier (Nat.lt_trans earlier lt)
    exact ⟨u ++ [_], Presentation.isString_append.2 ⟨string, List.forall_mem_singleton.2 symbol⟩,
      by rw [follow_append, leads]; exact entry⟩⟩

end Dehn.Verify.Cosets.Table
