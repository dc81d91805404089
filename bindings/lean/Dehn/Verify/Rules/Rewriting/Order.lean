import Dehn.Verify.Check

/-!
# The orders on strings

Each is well founded and respects concatenation, so rewriting ends if the left sides are greater.
They compare lists of ranks; in the recursive order the last symbol comes first.
-/

namespace Dehn.Verify.Rewriting

variable {u v : List Nat}

/-! ## Shortlex -/

private def Shortlex (v u : List Nat) : Prop := v.length < u.length ∨ v.length = u.length ∧ v < u

private theorem Shortlex.inside (h : Shortlex v u) (a b : List Nat) :
    Shortlex (a ++ v ++ b) (a ++ u ++ b) := by
  obtain shorter | ⟨length, less⟩ := h
  · exact .inl (by simpa)
  refine .inr ⟨by simpa, ?_⟩
  rw [List.append_assoc, List.append_assoc]
  refine List.append_left_lt ?_
  induction less with
  | nil => simp at length
  | rel h => exact .rel h
  | cons _ ih => exact .cons (ih (by simpa using length))

private theorem Shortlex.accessible (u : List Nat) : Acc Shortlex u := by
  generalize length : u.length = n
  induction n using Nat.strongRecOn generalizing u with | _ n shorter
  obtain _ | ⟨a, u⟩ := u
  · exact ⟨_, by simp [Shortlex]⟩
  induction a using Nat.strongRecOn generalizing u with | _ a lesser
  induction shorter _ (by simp [← length]) u rfl with | _ u _ ih
  refine ⟨_, ?_⟩
  rintro v (h | ⟨same, _ | h | h⟩)
  · exact shorter _ (length ▸ h) v rfl
  · simp at same
  · exact lesser _ h _ (same.trans length)
  · exact ih _ (.inr ⟨by simpa using same, h⟩) (same.trans length)

/-- Whether `u` is greater at the first difference. -/
private def lexGreater : (u v : List Nat) → Bool
  | a :: u, b :: v => if a = b then lexGreater u v else b < a
  | _, _ => false

private theorem lt_of_lexGreater (h : lexGreater u v) : v < u := by
  fun_induction lexGreater u v <;> simp_all [List.cons_lt_cons_iff]

/-! ## The recursive order -/

/-- The recursive path order, with each symbol as a unary function. -/
private inductive Recursive : List Nat → List Nat → Prop
  | tail {a u} : Recursive u (a :: u)
  | belowTail {a u v} : Recursive v u → Recursive v (a :: u)
  | same {a u v} : Recursive v u → Recursive (a :: v) (a :: u)
  | lesser {a b u v} : b < a → Recursive v (a :: u) → Recursive (b :: v) (a :: u)

private theorem Recursive.nil (a : Nat) : ∀ u, Recursive [] (a :: u)
  | [] => .tail
  | b :: u => .belowTail (nil b u)

private theorem Recursive.inside (h : Recursive v u) (a b : List Nat) :
    Recursive (a ++ v ++ b) (a ++ u ++ b) := by
  induction a with
  | cons _ _ ih => exact .same ih
  | nil =>
    induction h with
    | tail => exact .tail
    | belowTail _ ih => exact .belowTail ih
    | same _ ih => exact .same ih
    | lesser less _ ih => exact .lesser less ih

/-- Buchholz's proof: by induction on the symbol, then on `u`, then on the lesser string. -/
private theorem Recursive.accessible_cons (a : Nat) (h : Acc Recursive u) :
    Acc Recursive (a :: u) := by
  induction a using Nat.strongRecOn generalizing u with | _ a lesser
  induction h with | _ u below ih
  refine ⟨_, fun v less => ?_⟩
  generalize top : a :: u = w at less
  induction less <;> cases top
  case tail.refl => exact ⟨_, below⟩
  case belowTail.refl h _ => exact below _ h
  case same.refl h _ => exact ih _ h
  case lesser.refl less _ rest => exact lesser _ less (rest rfl)

private theorem Recursive.accessible : ∀ u, Acc Recursive u
  | [] => ⟨_, nofun⟩
  | a :: u => accessible_cons a (accessible u)

/-- Whether `u > v`, or `u ≥ v` if `orEqual`. Each step takes a symbol off, and uses up one of
`steps`. -/
private def recursiveGreater : (steps : Nat) → (orEqual : Bool) → (u v : List Nat) → Bool
  | _, orEqual, [], [] => orEqual
  | _, _, _ :: _, [] => true
  | steps + 1, orEqual, a :: u, b :: v =>
    if a = b then recursiveGreater steps orEqual u v
    else if b < a then recursiveGreater steps false (a :: u) v
    else recursiveGreater steps true u (b :: v)
  | _, _, _, _ => false

private theorem recursive_of_greater {steps : Nat} {orEqual : Bool}
    (h : recursiveGreater steps orEqual u v) : Recursive v u ∨ orEqual ∧ v = u := by
  fun_induction recursiveGreater steps orEqual u v with
  | case1 => exact .inr ⟨h, rfl⟩
  | case2 => exact .inl (.nil ..)
  | case3 _ _ _ _ _ ih => exact (ih h).imp .same (by simp)
  | case4 _ _ _ _ _ _ _ less ih => exact .inl (.lesser less (by simpa using ih h))
  | case5 _ _ _ _ _ _ _ _ ih => exact .inl ((ih h).elim .belowTail (·.2 ▸ .tail))
  | case6 => cases h

/-! ## Rules -/

def greater (order : StringOrder) (ranks : Array Nat) (left right : List Nat) : Bool :=
  let ranked (string : List Nat) := string.map (ranks.getD · 0)
  match order with
  | .shortlex => right.length < left.length ||
    right.length = left.length && lexGreater (ranked left) (ranked right)
  | .recursive =>
    recursiveGreater (left.length + right.length) false (ranked left).reverse (ranked right).reverse

theorem ends_of_greater {order : StringOrder} {ranks : Array Nat} {rules : Rules}
    (h : ∀ rule ∈ rules, greater order ranks rule.1 rule.2) :
    WellFounded fun v u => Presentation.Rewrites rules u v := by
  cases order
  · refine Subrelation.wf ?_ (InvImage.wf (List.map (ranks.getD · 0)) ⟨Shortlex.accessible⟩)
    rintro _ _ ⟨rule, mem, a, b, rfl, rfl⟩
    have := h rule mem
    simp only [greater, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq] at this
    simp only [InvImage, List.map_append]
    refine Shortlex.inside ?_ ..
    simpa only [Shortlex, List.length_map] using this.imp_right (·.imp_right lt_of_lexGreater)
  · refine Subrelation.wf ?_
      (InvImage.wf (fun u : List Nat => (u.map (ranks.getD · 0)).reverse) ⟨Recursive.accessible⟩)
    rintro _ _ ⟨rule, mem, a, b, rfl, rfl⟩
    simp only [InvImage, List.map_append, List.reverse_append]
    simp only [← List.append_assoc]
    exact ((recursive_of_greater (h rule mem)).resolve_right (by simp)).inside ..

end Dehn.Verify.Rewriting
