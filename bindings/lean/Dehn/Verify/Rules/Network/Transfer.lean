import Dehn.Verify.Algebra.Free.Expression
import Dehn.Verify.Rules.Network.Store
import Dehn.Verify.Rules.Network.Wreath

/-!
# Maps, for the inference `Transfer`

Once the labels of the relators are known to be 1, a map is a homomorphism from the source to a
wreath product. On the stabiliser of a point its label is a homomorphism, which only merges cosets.
-/

namespace Dehn.Verify.Network

/-- The syllables of `w⁻¹`, and then `later`. -/
private def inverseSyllables : Word → List Expression → List Expression
  | .nil, later => later
  | .cons g n rest, later =>
    inverseSyllables rest ((if n = -1 then .letter g else .power (.letter g) (-n)) :: later)

/-- The inverse of a reduced word, as an expression. -/
private def inverseExpression (w : Word) : Expression :=
  match inverseSyllables w [] with
  | [u] => u
  | us => .product us

private theorem value_inverseExpression {M : Type} [Monoid M] [IsGroup M] (x : Nat → M) (w : Word) :
    (inverseExpression w).value x = (w.value x)⁻¹ := by
  have syllables later : (Expression.product (inverseSyllables w later)).value x =
      (w.value x)⁻¹ * (Expression.product later).value x := by
    induction w generalizing later with
    | nil => simp [inverseSyllables]
    | cons g n rest ih => by_cases h : n = -1 <;> simp [inverseSyllables, ih, h, zpow_neg]
  have := syllables []
  unfold inverseExpression
  split <;> simp_all

variable [Limits] {G H : Group} {points : Nat}

/-- `u` fixes the point `p`, and has the label `v` there. -/
private def Labels (images : Array (Labelled points)) (p : Fin points) (u : Item G) (v : Item H) :
    Prop :=
  (u.expression.value (letterImage images H.letter)).Takes p p v.value

private def labelAt (images : Array (Labelled points)) (condition : String) (u : Item G)
    (w : {w // u.expression.word = .ok w}) (p : Fin points) :
    Check {v : Item H // Labels images p u v} := do
  let ⟨stop, traced⟩ ← (trace images w.1 ⟨p, .nil⟩).attach
  let ⟨fixed⟩ ← ensure (stop.point = p) condition s!"an expression does not fix point {p}"
  let ⟨v, same⟩ ← Item.check H (inverseExpression stop.inverse)
  return ⟨v, by
    simpa [Labels, Trail.Leads, Item.value, same, value_inverseExpression, fixed,
      Expression.value_word (x := letterImage images H.letter) w.2]
      using trace_leads (x := H.letter) traced⟩

/-- A map from `G` to `H` that meets V1 and V2. -/
structure CheckedMap (G H : Group) where
  points : Nat
  base : Fin points
  images : Array (Labelled points)
  /-- The labels of the relators, at all points. -/
  obligations : Generators H
  satisfies : (∀ v ∈ obligations.items, v.value = 1) →
    ∀ u ∈ G.relators, u.expression.value (letterImage images H.letter) = 1

def CheckedMap.check (G H : Group) (map : Map) : Check (CheckedMap G H) := do
  let ⟨nonempty⟩ ← ensure (0 < map.points) "V1" "there is no point"
  require (map.images.size = G.generators.length) "P3" "there is not an image for each generator"
  let images ← map.images.mapM (Labelled.check map.points H.generators.length)
  afford (64 * map.points)
  let ⟨labels, all⟩ ← mapProved G.relators fun u => do
    mapProved (List.finRange map.points) (labelAt (H := H) images "V2" u (← u.expression.word.attach))
  return ⟨_, ⟨0, nonempty⟩, images, .of labels.flatten, fun trivial u relator =>
    Wreath.eq_one fun p => by
      obtain ⟨vs, listed, row⟩ := all.forth u relator
      obtain ⟨v, member, takes⟩ := row.forth p (List.mem_finRange p)
      exact trivial v (List.mem_flatten_of_mem listed member) ▸ takes⟩

omit [Limits] in
private theorem span_related {A : Key G} {B : Key H} (R : G.Element → H.Element → Prop)
    (one : R 1 1) (mul : ∀ {g h g' h'}, R g h → R g' h' → R (g * g') (h * h'))
    (inv : ∀ {g h}, R g h → R g⁻¹ h⁻¹) (items : ∀ u ∈ A.items, ∃ v ∈ B.items, R u.value v.value) :
    ∀ g, A.span g → ∃ h, B.span h ∧ R g h :=
  Key.span_le
    { one := ⟨1, B.isSubgroup.one, one⟩
      mul := fun ⟨_, h, r⟩ ⟨_, h', r'⟩ => ⟨_, B.isSubgroup.mul h h', mul r r'⟩
      inv := fun ⟨_, h, r⟩ => ⟨_, B.isSubgroup.inv h, inv r⟩ }
    fun u member => have ⟨_, listed, r⟩ := items u member; ⟨_, Key.mem listed, r⟩

omit [Limits] in
private theorem CheckedMap.index_le (map : CheckedMap G H)
    (trivial : ∀ v ∈ map.obligations.items, v.value = 1) {A B : Key G} {A' B' : Key H}
    (hA : Matches (Labels map.images map.base) A.items A'.items)
    (hB : Matches (Labels map.images map.base) B.items B'.items) :
    index A'.span B'.span ≤ index A.span B.span := by
  have relators := (Group.forall_relators (claim := (·.value _ = 1))).1 (map.satisfies trivial)
  let model : G.Model := ⟨_, fun _ => inferInstance, letterImage map.images H.letter,
    fun r h => value_relator.1 (relators r h)⟩
  obtain ⟨φ, hom, value⟩ : ∃ φ : G.Element → Wreath map.points H.Element, IsHom φ ∧
      ∀ u : Item G, φ u.value = u.expression.value (letterImage map.images H.letter) :=
    ⟨model.map, model.isHom, fun u => model.map_value _⟩
  let R g h := (φ g).Takes map.base map.base h
  have one : R 1 1 := by simpa only [R, hom.one] using Wreath.Takes.one
  have mul {g h g' h'} (r : R g h) (r' : R g' h') : R (g * g') (h * h') := by
    simpa only [R, hom.mul] using r.mul r'
  have inv {g h} (r : R g h) : R g⁻¹ h⁻¹ := by simpa only [R, hom.inv] using r.inv
  refine index_le_index (fun h g => R g h)
    (span_related _ one mul inv (by simpa only [R, value, Labels] using hA.back))
    fun h h' g g' r r' same => ?_
  obtain ⟨k, inside, related⟩ := span_related (B := B') R one mul inv
    (by simpa only [R, value, Labels] using hB.forth) _ same
  exact related.2.symm.trans (mul r (inv r')).2 ▸ inside

/-- The part of `Transfer` that is done in the target. It returns the bounds for the source. -/
def transfer (map : CheckedMap G H) (A B : Generators G) (bounds : Bounds A B) (target : Store H) :
    Check (Bounds A B × Store H) := do
  let ⟨known⟩ ← ensure (target.LiesIn map.obligations target.trivial) "V3"
    "the label of a relator is not known to be 1"
  have inside v (member : v ∈ map.obligations.items) := known.le _ (Key.mem member)
  let image (A : Generators G) := mapProved A.items fun u => do
    labelAt (H := H) map.images "V4" u (← u.expression.word.attach) map.base
  let ⟨as, hA⟩ ← image A
  let ⟨bs, hB⟩ ← image B
  let A' := Generators.of as
  let B' := Generators.of bs
  have le := map.index_le (A' := A'.toKey) (B' := B'.toKey)
    (fun v member => target.span_trivial.1 (inside v member)) hA hB
  -- This adds nothing, but saves the next inference that cites the map from testing each label.
  let target' := target.giveInside map.obligations target.trivial inside
  let images := target'.bounds A' B'
  return (.atLeast images.low (Size.le_trans images.low_le le),
    target'.give A' B' (.atMost bounds.high (Size.le_trans le bounds.le_high)))

end Dehn.Verify.Network
