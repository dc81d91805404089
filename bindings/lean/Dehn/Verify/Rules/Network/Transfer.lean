import Dehn.Verify.Rules.Network.Images
import Dehn.Verify.Rules.Network.Store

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

variable {G H : Group} {points : Nat}

/-- `u` fixes the point `p`, and has the label `v` there. -/
private def Labels (images : Images G H points) (p : Fin points) (u : Item G) (v : Item H) : Prop :=
  (u.expression.value images.letter).Takes p p v.value

private def label {images : Images G H points} {u : Item G} (condition : String) (p : Fin points)
    (stop : Trail points)
    (leads : Trail.Leads H (u.expression.value images.letter) ⟨p, .nil⟩ stop) :
    Check {v : Item H // Labels images p u v} := do
  let ⟨fixed⟩ ← ensure (stop.point = p) condition s!"an expression moves point {p}"
  let ⟨v, same⟩ ← Item.check H (inverseExpression stop.inverse)
  return ⟨v, by
    simpa [Labels, Trail.Leads, Item.value, same, value_inverseExpression, fixed] using leads⟩

/-- The labels of the relators, at all points. -/
private abbrev Obligations (images : Images G H points) :=
  {L : Generators H //
    (∀ v ∈ L.items, v.value = 1) → ∀ u ∈ G.relators, u.expression.value images.letter = 1}

private def obligations (images : Images G H points) : Check (Obligations images) := do
  let ⟨labels, all⟩ ← mapProved G.relators fun u => do
    let ⟨table, stands⟩ ← images.evaluate u.expression
    mapProved (List.finRange points) fun p => label (u := u) "V2" p (table.get p) (stands p)
  return ⟨.of labels.flatten, fun trivial u relator => Wreath.eq_one fun p => by
    obtain ⟨vs, listed, row⟩ := all.forth u relator
    obtain ⟨v, member, takes⟩ := row.forth p (List.mem_finRange p)
    exact trivial v (List.mem_flatten_of_mem listed member) ▸ takes⟩

/-- A map from `G` to `H` that meets V1 and V2. -/
structure CheckedMap (G H : Group) where
  points : Nat
  base : Fin points
  images : Images G H points
  /-- They may be long, and are wanted only if an inference cites the map. -/
  obligations : Thunk (Check (Obligations images))

def CheckedMap.check [Limits] (G H : Group) (map : Map) : Check (CheckedMap G H) := do
  let ⟨nonempty⟩ ← ensure (0 < map.points) "V1" "there is no point"
  let images ← Images.check G H map.points map.images
  let unlabelled ← Images.check G H map.points (map.images.map (·.map fun (q, _) => (q, .nil)))
  for (u, i) in G.relators.zipIdx do
    let ⟨table, _⟩ ← unlabelled.evaluate u.expression
    require ((List.finRange _).all fun p => (table.get p).point = p) "V2"
      s!"relator {i} moves a point"
  return ⟨_, ⟨0, nonempty⟩, images, .mk fun _ => Network.obligations images⟩

private theorem span_related {A : Key G} {B : Key H} (R : G.Element → H.Element → Prop)
    (one : R 1 1) (mul : ∀ {g h g' h'}, R g h → R g' h' → R (g * g') (h * h'))
    (inv : ∀ {g h}, R g h → R g⁻¹ h⁻¹) (items : ∀ u ∈ A.items, ∃ v ∈ B.items, R u.value v.value) :
    ∀ g, A.span g → ∃ h, B.span h ∧ R g h :=
  Key.span_le
    { one := ⟨1, B.isSubgroup.one, one⟩
      mul := fun ⟨_, h, r⟩ ⟨_, h', r'⟩ => ⟨_, B.isSubgroup.mul h h', mul r r'⟩
      inv := fun ⟨_, h, r⟩ => ⟨_, B.isSubgroup.inv h, inv r⟩ }
    fun u member => have ⟨_, listed, r⟩ := items u member; ⟨_, Key.mem listed, r⟩

private theorem CheckedMap.index_le (map : CheckedMap G H)
    (satisfies : ∀ u ∈ G.relators, u.expression.value map.images.letter = 1)
    {A B : Key G} {A' B' : Key H}
    (hA : Matches (Labels map.images map.base) A.items A'.items)
    (hB : Matches (Labels map.images map.base) B.items B'.items) :
    index A'.span B'.span ≤ index A.span B.span := by
  have relators := (Group.forall_relators (claim := (·.value _ = 1))).1 satisfies
  let model : G.Model := ⟨_, fun _ => inferInstance, map.images.letter,
    fun r h => value_relator.1 (relators r h)⟩
  obtain ⟨φ, hom, value⟩ : ∃ φ : G.Element → Wreath map.points H.Element, IsHom φ ∧
      ∀ u : Item G, φ u.value = u.expression.value map.images.letter :=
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

/-- V4. -/
private def CheckedMap.image (map : CheckedMap G H) (A : Generators G) :
    Check {items // Matches (Labels map.images map.base) A.items items} :=
  mapProved A.items fun u => do
    let ⟨stop, followed⟩ ← (map.images.follow u.expression ⟨map.base, .nil⟩).attach
    label "V4" map.base stop (Images.follow_leads followed)

/-- The part of `Transfer` that is done in the target. It returns the bounds for the source. -/
def transfer (map : CheckedMap G H) (A B : Generators G) (bounds : Bounds A B) (target : Store H) :
    Check (Bounds A B × Store H) := do
  let ⟨labels, satisfies⟩ ← map.obligations.get
  let target := target.review labels target.trivial
  let ⟨known⟩ ← ensure (target.LiesIn labels target.trivial) "V3"
    "the label of a relator is not known to be 1"
  have relators := satisfies fun _ member => target.span_trivial.1 (known.le _ (Key.mem member))
  let ⟨as, hA⟩ ← map.image A
  let ⟨bs, hB⟩ ← map.image B
  let (⟨A', sameA⟩, target) := target.share as
  let (⟨B', sameB⟩, target) := target.share bs
  have le := map.index_le relators (sameA ▸ hA) (sameB ▸ hB)
  let images := target.bounds A' B'
  return (.atLeast images.low (Size.le_trans images.low_le le),
    target.give A' B' (.atMost bounds.high (Size.le_trans le bounds.le_high)))

end Dehn.Verify.Network
