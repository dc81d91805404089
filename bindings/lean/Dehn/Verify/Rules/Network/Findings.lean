import Dehn.Verify.Rules.Action.Checked
import Dehn.Verify.Rules.Network.Store

/-! # The findings `Bounds`, `Conjugator` and `Classes` -/

namespace Dehn.Verify.Network

open Size (finite)
open Presentation

variable {G : Group} (store : Store G)

private theorem conjugate_iff {u v : Expression} :
    (∃ g, G.IsElement g ∧ G.Equal (.conjugate u g) v) ↔
      ∃ g, G.Span G.letters g ∧ g⁻¹ * (u.value G.letter * g) = v.value G.letter := by
  simp only [equal_iff, Expression.value_conjugate]
  exact ⟨fun ⟨g, element, h⟩ => ⟨_, ⟨g, element, rfl⟩, h⟩,
    fun ⟨_, ⟨g, element, same⟩, h⟩ => ⟨g, element, same ▸ h⟩⟩

private def number (A B : Generators G) :
    Check {answer // (index A.span B.span).answer = answer} := do
  let bounds := store.bounds A B
  let ⟨exact⟩ ← ensure (bounds.high ≤ bounds.low) "N3" "the bounds do not meet"
  return ⟨bounds.low.answer,
    congrArg _ (Size.le_antisymm (Size.le_trans bounds.le_high exact) bounds.low_le)⟩

private def order (us : List Expression) :
    Check (Proved (·.Counts (G.Generated us) G.Equal)) := do
  let ⟨A, same⟩ ← Generators.check G us
  let ⟨answer, counted⟩ ← number store A store.trivial
  return ⟨answer, none, same ▸ store.counts_iff.2 counted⟩

private def subgroupIndex (us : List Expression) : Check (Proved (G.HasAnswer (.index us))) := do
  let ⟨B, same⟩ ← Generators.check G us
  let ⟨answer, counted⟩ ← number store store.whole B
  return ⟨answer, none, (Network.counts_iff.2 (store.span_whole ▸ counted)).map
    (fun g u => u.value G.letter = g) (fun _ h => h) (fun u h => ⟨_, ⟨u, h, rfl⟩, rfl⟩)
    (by simp +contextual [member_iff, Key.span, same])⟩

private def membership (u : Expression) (B : Generators G) :
    Check (Proved (·.Decides (B.span (u.value G.letter)))) := do
  let ⟨item, same⟩ ← Item.check G u
  let A := Generators.of [item]
  if inside : store.LiesIn A B then
    return ⟨.yes, none, same ▸ inside.le _ (Key.mem (.head _))⟩
  else
    let ⟨large⟩ ← ensure (finite 2 ≤ (store.bounds A B).low) "N3" "the bounds decide nothing"
    return ⟨.no, none, by
      simpa [A, Item.value, same, Answer.Decides] using (store.bounds A B).not_le large⟩

private theorem atLeast_iff {n : Nat} :
    AtLeast G.IsElement G.Equal n ↔ finite n ≤ index store.whole.1.span store.trivial.1.span := by
  simp only [le_index, store.span_trivial, mul_inv_eq_one, store.span_whole]
  exact ⟨(·.map (fun u g => u.value G.letter = g) (fun u h => ⟨_, ⟨u, h, rfl⟩, rfl⟩)
      (by simp +contextual [equal_iff])),
    (·.map (fun g u => u.value G.letter = g) (fun _ h => h) (by simp +contextual [equal_iff]))⟩

private def orderAtLeast (n : Nat) :
    Check (Proved (·.Decides (AtLeast G.IsElement G.Equal n))) := do
  let bounds := store.bounds store.whole store.trivial
  if large : finite n ≤ bounds.low then
    return ⟨.yes, none, (atLeast_iff store).2 (Size.le_trans large bounds.low_le)⟩
  else
    let ⟨small⟩ ← ensure (¬finite n ≤ bounds.high) "N3" "the bounds decide nothing"
    return ⟨.no, none, fun h => small (Size.le_trans ((atLeast_iff store).1 h) bounds.le_high)⟩

private theorem order_le_of_conjugate {u v : Item G} {g : G.Element}
    (conjugate : g⁻¹ * (u.value * g) = v.value) :
    index (Generators.of [u]).span store.trivial.1.span ≤
      index (Generators.of [v]).span store.trivial.1.span := by
  refine index_le_index (fun a b => g * (b * g⁻¹) = a) (fun a inside => ?_) ?_
  · obtain ⟨n, rfl⟩ := Key.span_of_single rfl inside
    exact ⟨v.value ^ n, (Key.isSubgroup _).zpow (Key.mem (.head _)) n,
      by rw [← conj_zpow, ← conjugate]; simp⟩
  · simp only [store.span_trivial, mul_inv_eq_one]
    rintro _ _ _ _ rfl rfl rfl; rfl

private def ordersDiffer (u v : Expression) : Check (Proved (G.HasAnswer (.conjugate u v))) := do
  let ⟨a, ha⟩ ← Item.check G u
  let ⟨b, hb⟩ ← Item.check G v
  let left := store.bounds (.of [a]) store.trivial
  let right := store.bounds (.of [b]) store.trivial
  let ⟨disjoint⟩ ← ensure (¬(left.low ≤ right.high ∧ right.low ≤ left.high)) "J5"
    "the two orders may be equal"
  return ⟨.no, none, fun h => by
    obtain ⟨g, -, (conjugate : g⁻¹ * (a.value * g) = b.value)⟩ := conjugate_iff.1 (ha ▸ hb ▸ h)
    have forth := order_le_of_conjugate store conjugate
    have back := order_le_of_conjugate store (u := b) (v := a) (g := g⁻¹) (by simp [← conjugate])
    exact disjoint ⟨Size.le_trans left.low_le (Size.le_trans forth right.le_high),
      Size.le_trans right.low_le (Size.le_trans back left.le_high)⟩⟩

def findBounds : (question : Question) → Check (Proved (G.HasAnswer question))
  | .order => order store G.letters
  | .elementOrder u => order store [u]
  | .subgroupOrder us => order store us
  | .index us => subgroupIndex store us
  | .equal u v => do
    let ⟨answer, _, right⟩ ← membership store (quotient u v) store.trivial
    return ⟨answer, none, by simpa [HasAnswer, equal_iff, quotient, mul_inv_eq_one] using right⟩
  | .member u us => do
    let ⟨B, same⟩ ← Generators.check G us
    let ⟨answer, _, right⟩ ← membership store u B
    return ⟨answer, none, by simpa [HasAnswer, member_iff, Key.span, same] using right⟩
  | .orderAtLeast n => orderAtLeast store n.toNat
  | .conjugate u v => ordersDiffer store u v
  | _ => unsuited

def findConjugator (g : Expression) : (question : Question) → Check (Proved (G.HasAnswer question))
  | .conjugate u v => do
    let ⟨conjugator, hg⟩ ← Item.check G g
    let ⟨claim, same⟩ ← Item.check G (quotient (.conjugate u g) v)
    let ⟨known⟩ ← ensure (store.isKnown claim store.trivial) "J4"
      "the conjugate is not known to be equal to the other element"
    return ⟨.yes, none, conjugate_iff.2 ⟨_, .value G.kind_eq (hg ▸ conjugator.over),
      mul_inv_eq_one.1 (by simpa [Item.value, same, quotient] using Store.span_of_isKnown known)⟩⟩
  | _ => unsuited

/-- J7 and J8. -/
private def separate (a : Action.Checked G.toPresentation) (z : Nat) (u v : Expression) :
    Check (PLift (∀ g, u.value G.letter * g ≠ g * v.value G.letter)) := do
  let ⟨point⟩ ← ensure (z < a.points) "X1" s!"there is no point {z}"
  let ⟨(q, s), moved⟩ ← a.follow u z
  let ⟨fixed⟩ ← ensure (q = z) "J7" s!"the element moves point {z}"
  let ⟨table, evaluated⟩ ← a.evaluate v
  let ⟨apart⟩ ← ensure (∀ p ∈ List.range a.points, ¬(table.point p = p ∧ table.shift p = s)) "J8"
    "the other element fixes a point with the same shift"
  return ⟨fun g same => apart _ (List.mem_range.2 (a.point_lt g z point)) <| by
    have points := congrArg (a.point · z) same.symm
    have shifts := congrArg (a.shift · z) same.symm
    obtain ⟨hq, hs⟩ := Prod.mk.inj moved.symm
    simp only [a.point_mul, a.shift_mul, hq, fixed, Int.add_comm (a.shift g z),
      Int.emod_add_cancel_right, a.shift_emod] at points shifts
    simp only [Action.Checked.table_eq evaluated, points, shifts, hs, and_self]⟩

def findClasses (a : Action.Checked G.toPresentation) (z : Nat) (swapped : Bool) :
    (question : Question) → Check (Proved (G.HasAnswer question))
  | .conjugate u v => do
    if swapped then
      let ⟨apart⟩ ← separate a z v u
      return ⟨.no, none, mt conjugate_iff.1 fun ⟨g, _, h⟩ => apart g⁻¹ (by simp [← h])⟩
    else
      let ⟨apart⟩ ← separate a z u v
      return ⟨.no, none, mt conjugate_iff.1 fun ⟨g, _, h⟩ => apart g (by simp [← h])⟩
  | _ => unsuited

end Dehn.Verify.Network
