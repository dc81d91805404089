import Dehn.Verify.Rules.Cosets.Complete
import Dehn.Verify.Rules.Cosets.Tree

/-!
# E8 from the relations at node 0

If each generator has a map of the nodes that is multiplication by it on the left, then strings
that agree from node 0 agree from every node. So the cost for each node is the square of the number
of generators, however long the relations are.
-/

namespace Dehn.Verify.CayleyGraph

open Cosets

variable {p : Presentation} {t : Table}

/-- Spells expressions, and gives up on those that powers make long. -/
def strings : Arithmetic (Array Nat) where
  one := #[]
  symbol s := #[s]
  mul u v := if u.size + v.size ≤ 2 ^ 20 then pure (u ++ v) else .error (.overLimit .memory)

theorem eq_of_strings_mul {u v w : Array Nat} (h : strings.mul u v = .ok w) : w = u ++ v := by
  simp only [strings] at h
  split at h <;> cases h
  rfl

/-- The only map that can be multiplication by `s` on the left. -/
private def leftMultiplication (t : Table) (tree : Table.Tree) (s : Nat) : Array Nat :=
  (t.size - 1).fold (init := (Array.emptyWithCapacity t.size).push (t.next 0 s)) fun _ _ values =>
    let d := values.size
    values.push (t.next (values.getD (tree.parents.getD d 0) 0) (tree.symbols.getD d 0))

private def MultipliesLeft (t : Table) (p : Presentation) (s : Nat) (f : Nat → Nat) : Prop :=
  f 0 = t.next 0 s ∧ ∀ x < p.symbols, ∀ c < t.size, f (t.next c x) = t.next (f c) x

private def commutes (size : Nat) (f column : Array Nat) : Bool :=
  size.all fun c _ => f.getD (column.getD c size) 0 = column.getD (f.getD c 0) size

private def checkLeftMultiplication (t : Table) (tree : Table.Tree) (p : Presentation) (s : Nat) :
    Check (PLift (∃ f, MultipliesLeft t p s f)) := do
  let f := leftMultiplication t tree s
  let ⟨origin, all⟩ ← ensure
    (f.getD 0 0 = t.next 0 s ∧ (List.range p.symbols).all fun x => commutes t.size f (t.column x))
    "E8" s!"no map of the nodes is multiplication by generator {s} on the left"
  return ⟨(f.getD · 0), origin, fun x symbol c lt => by
    simp only [commutes, Nat.all_eq_finRange_all, List.all_eq_true, decide_eq_true_eq] at all
    exact all x (List.mem_range.2 symbol) ⟨c, lt⟩ (List.mem_finRange _)⟩

private theorem follow_append_congr (complete : t.Complete p) (nonempty : 0 < t.size)
    (left : ∀ s < p.symbols, ∃ f, MultipliesLeft t p s f) {u v w : List Nat} (hu : p.IsString u)
    (hv : p.IsString v) (hw : p.IsString w) (same : t.follow 0 v = t.follow 0 w) :
    t.follow 0 (u ++ v) = t.follow 0 (u ++ w) := by
  induction u with
  | nil => exact same
  | cons s u ih =>
    rw [Presentation.isString_cons] at hu
    obtain ⟨f, origin, commutes⟩ := left s hu.1
    have carries (z : List Nat) (hz : p.IsString z) (c : Nat) (lt : c < t.size) :
        t.follow (f c) z = f (t.follow c z) := by
      induction z generalizing c with
      | nil => rfl
      | cons x z ih =>
        rw [Presentation.isString_cons] at hz
        rw [Table.follow, ← commutes x hz.1 c lt, ih hz.2 _ (complete x hz.1 c lt), Table.follow]
    simp only [List.cons_append, Table.follow, ← origin]
    rw [carries _ (by simp [hu.2, hv]) 0 nonempty, carries _ (by simp [hu.2, hw]) 0 nonempty,
      ih hu.2]

private def sameFromOrigin (t : Table) (u v : Array Nat) : Bool :=
  t.follow 0 u.toList = t.follow 0 v.toList

private theorem acted_of_origin (kind : p.kind ≠ .group) (complete : t.Complete p)
    (connected : t.Connected p) (left : ∀ s < p.symbols, ∃ f, MultipliesLeft t p s f)
    (satisfies : strings.Satisfies p (sameFromOrigin t)) : ∃ act, t.Acted p act := by
  let Stands (u : Array Nat) (f : Transformation (Fin t.size)) :=
    p.IsString u.toList ∧ ∀ c : Fin t.size, t.follow c u.toList = f.apply c
  have computes : strings.Computes p Stands complete.image := by
    refine ⟨⟨nofun, fun _ => rfl⟩, fun s lt => ?_, fun {u v f g} hu hv w product => ?_⟩
    · simp [Stands, strings, lt, Table.follow, Table.Complete.image]
    · cases eq_of_strings_mul product
      refine ⟨by simp [hu.1, hv.1], fun c => ?_⟩
      rw [Array.toList_append, Table.follow_append, hu.2, hv.2]; rfl
  refine complete.acted (computes.represents ?_ (absurd · kind) satisfies)
  intro v w ⟨f⟩ ⟨g⟩ hv hw same
  refine congrArg _ (funext fun c => Fin.ext ((hv.2 c).symm.trans (.trans ?_ (hw.2 c))))
  obtain ⟨u, hu, leads⟩ := connected c c.2
  simpa only [Table.follow_append, leads] using
    follow_append_congr complete c.pos left hu hv.1 hw.1 (of_decide_eq_true same)

/-- E8, in the cheaper way for relations whose `length` is so many runs of one letter. -/
def checkRelations (t : Table) (tree : Table.Tree) (kind : p.kind ≠ .group)
    (complete : t.Complete p) (connected : t.Connected p) (length : Nat) :
    Check (PLift (∃ act, t.Acted p act)) :=
  if length ≤ 2 * p.symbols * p.symbols then t.checkRelations complete "E8"
  else match strings.checkRelations p (sameFromOrigin t) "E8" with
    | .error (.overLimit _) => t.checkRelations complete "E8"
    | atOrigin => do
      let ⟨satisfies⟩ ← atOrigin
      let ⟨left⟩ ← ensureAll (List.range p.symbols) (checkLeftMultiplication t tree p)
      return ⟨acted_of_origin kind complete connected (left · <| List.mem_range.2 ·) satisfies⟩

end Dehn.Verify.CayleyGraph
