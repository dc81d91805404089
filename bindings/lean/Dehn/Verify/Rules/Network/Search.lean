/-!
# The points that some moves reach

Each point keeps the note that it is first reached with. It is proved that each is reached; a rule
that needs them all tests that the result is closed.
-/

namespace Dehn.Verify.Network

variable {Move Note : Type}

/-- Makes the moves `left` from `place`, and then all `moves` from each `pending` place. -/
@[specialize] private def explore (step : Move → Nat × Note → Nat × Note) (moves : List Move)
    (notes : Array (Option Note)) (place : Nat × Note) :
    (left : List Move) → (pending : List (Nat × Note)) → (fuel : Nat) → Array (Option Note)
  | move :: left, pending, fuel + 1 =>
    let next := step move place
    if notes[next.1]? matches some none then
      explore step moves (notes.setIfInBounds next.1 next.2) place left (next :: pending) fuel
    else explore step moves notes place left pending fuel
  | [], next :: pending, fuel + 1 => explore step moves notes next moves pending fuel
  | _, _, _ => notes

/-- The note of each point below `size` that is reached. Other numbers lead nowhere. -/
@[inline] def search (size : Nat) (step : Move → Nat × Note → Nat × Note) (moves : List Move)
    (start : Nat × Note) : Array (Option Note) :=
  explore step moves ((Array.replicate size none).setIfInBounds start.1 start.2) start moves []
    (size * (moves.length + 1))

@[inline] def noteOf (notes : Array (Option Note)) (p : Nat) : Option Note := notes.getD p none

theorem search_induction {size : Nat} {step : Move → Nat × Note → Nat × Note} {moves : List Move}
    {start : Nat × Note} (motive : Nat × Note → Prop) (base : motive start)
    (next : ∀ move ∈ moves, ∀ place, motive place → motive (step move place))
    (p : Nat) (note : Note) :
    noteOf (search size step moves start) p = some note → motive (p, note) := by
  let Good (notes : Array (Option Note)) := ∀ p note, noteOf notes p = some note → motive (p, note)
  have set {notes place} (good : Good notes) (h : motive place) :
      Good (notes.setIfInBounds place.1 place.2) := fun p note noted => by
    have := good p note
    simp only [noteOf, Array.getD_eq_getD_getElem?] at *
    grind
  have empty : Good (.replicate size none) := fun p _ => by
    by_cases h : p < size <;> simp [noteOf, h]
  suffices ∀ notes place left pending fuel, Good notes → motive place → left ⊆ moves →
      (∀ place ∈ pending, motive place) →
      Good (explore step moves notes place left pending fuel) from
    this _ _ _ _ _ (set empty base) base (List.Subset.refl _) (by simp) p note
  intro notes place left pending fuel good here subset waiting
  fun_induction explore step moves notes place left pending fuel with
  | case1 _ _ _ _ _ _ _ _ ih =>
    have new := next _ (subset (.head _)) _ here
    exact ih (set good new) here (List.subset_of_cons_subset subset)
      (List.forall_mem_cons.2 ⟨new, waiting⟩)
  | case2 _ _ _ _ _ _ _ _ ih => exact ih good here (List.subset_of_cons_subset subset) waiting
  | case3 _ _ _ _ _ ih =>
    exact ih good (waiting _ (.head _)) (List.Subset.refl _) fun _ h => waiting _ (.tail _ h)
  | case4 => exact good

def reached (notes : Array (Option Note)) : List Nat :=
  (List.range notes.size).filter fun p => (noteOf notes p).isSome

theorem mem_reached {notes : Array (Option Note)} {p : Nat} :
    p ∈ reached notes ↔ (noteOf notes p).isSome := by
  by_cases h : p < notes.size <;> simp [reached, noteOf, h]

/-- The reached points, by number. -/
theorem exists_numbering (notes : Array (Option Note)) : ∃ point : Nat → Nat,
    (∀ i < (reached notes).length, point i ∈ reached notes) ∧
    ∀ i < (reached notes).length, ∀ j < (reached notes).length, point i = point j → i = j := by
  have distinct : (reached notes).Nodup := List.nodup_range.sublist List.filter_sublist
  refine ⟨((reached notes)[·]?.getD 0), fun i hi => by simp [hi], fun i hi j hj same => ?_⟩
  exact (List.getElem?_inj hi distinct).1 (by simpa [hi, hj] using same)

end Dehn.Verify.Network
