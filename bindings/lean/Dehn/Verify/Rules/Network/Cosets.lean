import Dehn.Verify.Algebra.Free.Expression
import Dehn.Verify.Algebra.Free.Symbols
import Dehn.Verify.Rules.Cosets.Complete
import Dehn.Verify.Rules.Cosets.Replay
import Dehn.Verify.Rules.Network.Search
import Dehn.Verify.Rules.Network.Store

/-!
# The inference `Cosets`

The reached cosets cover the orbit of `B` under `A`, which gives the upper bound. If the group acts
on the table, they are distinct too.
-/

namespace Dehn.Verify.Network

open Size (finite)
open Cosets (Table)

variable {G : Group} {A B : Key G} {t : Table} {as bs : List (List Nat)}

private def Spells (u : Item G) (string : List Nat) : Prop :=
  G.IsString string ∧ G.string string = u.value

/-- A finite set of cosets that each generator maps into itself holds the orbit. -/
private theorem index_le_of_closed {r : Nat → G.Element} {cosets : List Nat}
    (origin : ∃ c ∈ cosets, B.span (r c))
    (closed : ∀ u ∈ A.items, ∀ c ∈ cosets, ∃ d ∈ cosets, B.span (r c * u.value * (r d)⁻¹)) :
    index A.span B.span ≤ finite cosets.length := by
  have hB := B.isSubgroup
  let S g := ∃ c ∈ cosets, B.span (g * (r c)⁻¹)
  have cover {T : G.Element → Prop} (h : ∀ g, T g → S g) : index T B.span ≤ finite cosets.length :=
    index_le_of_cover hB (fun i => r (cosets[i]?.getD 0)) fun g hg => by
      obtain ⟨c, member, inside⟩ := h g hg
      obtain ⟨i, lt, rfl⟩ := List.getElem_of_mem member
      exact ⟨i, lt, by simpa [lt]⟩
  have stable : ∀ a, A.span a → ∀ g, S g ↔ S (g * a) := by
    refine Key.span_le ⟨by simp, fun h k g => by rw [h, k, mul_assoc],
      fun {a} h g => by simpa using (h (g * a⁻¹)).symm⟩ fun u member g => ?_
    have forth {g} : S g → S (g * u.value) := fun ⟨c, hc, h⟩ =>
      have ⟨d, hd, k⟩ := closed u member c hc
      ⟨d, hd, by simpa using hB.mul h k⟩
    refine ⟨forth, fun h => ?_⟩
    have powers (k : Nat) : S (g * u.value * u.value ^ k) := by
      induction k with
      | zero => simpa
      | succ k ih => simpa [pow_succ] using forth ih
    obtain ⟨_ | k, positive, -, returns⟩ :=
      exists_return hB powers (Size.le_finite_iff.1 (cover fun _ h => h))
    · omega
    obtain ⟨c, hc, inside⟩ := powers k
    exact ⟨c, hc, by simpa [pow_succ] using hB.mul (hB.inv returns) inside⟩
  obtain ⟨c, member, inside⟩ := origin
  exact cover fun a ha => by simpa using (stable a ha 1).1 ⟨c, member, by simpa using hB.inv inside⟩

private def reach (t : Table) (strings : List (List Nat)) : Array (Option Unit) :=
  search t.size (fun u place => (t.follow place.1 u, ())) strings (0, ())

private theorem reached_le_index {act : Nat → G.Element → Nat}
    (acted : t.Acted G.toPresentation act) (nonempty : 0 < t.size)
    (hA : Matches Spells A.items as) (hB : Matches Spells B.items bs)
    (fixed : ∀ u ∈ bs, t.follow 0 u = 0) :
    finite (reached (reach t as)).length ≤ index A.span B.span := by
  have one := acted.one 0 nonempty
  have mul := acted.mul 0 nonempty
  have stabiliser : ∀ b, B.span b → act 0 b = 0 := by
    refine Key.span_le ⟨one, fun h k => by rw [mul, h, k],
      fun {g} h => by simpa [h, one] using (mul g g⁻¹).symm⟩ fun u member => ?_
    obtain ⟨string, listed, spells⟩ := hB.forth u member
    rw [← spells.2, ← acted.follow nonempty spells.1, fixed _ listed]
  obtain ⟨point, inside, distinct⟩ := exists_numbering (reach t as)
  refine le_index_of_orbit (act 0) (fun b g h => by rw [mul, stabiliser b h])
    ⟨point, fun i hi => ?_, distinct⟩
  obtain ⟨_, noted⟩ := Option.isSome_iff_exists.1 (mem_reached.1 (inside i hi))
  refine search_induction (fun place => ∃ a, A.span a ∧ act 0 a = place.1)
    ⟨1, A.isSubgroup.one, one⟩ (fun string listed _ ⟨a, ha, leads⟩ => ?_) _ _ noted
  obtain ⟨u, member, spells⟩ := hA.back string listed
  refine ⟨_, A.isSubgroup.mul ha (Key.mem member), ?_⟩
  rw [← leads, acted.follow (acted.closed 0 nonempty a) spells.1, spells.2, mul]

variable [Limits]

private def spell (u : Item G) : Check {string // Spells u string} := do
  let ⟨w, read⟩ ← u.expression.word.attach
  let ⟨string, spelt⟩ ← w.symbols.attach
  let symbols := G.symbols
  let ⟨inRange⟩ ← ensure (∀ s ∈ string, s < symbols) "X1" "a letter is not one of the group's"
  return ⟨string, inRange, (Word.string_symbols G.kind_eq spelt).trans (Expression.value_word read)⟩

private def spellCore (u : Item G) : Check {string // u.value = 1 → G.string string = 1} := do
  let ⟨w, read⟩ ← u.expression.word.attach
  let ⟨string, spelt⟩ ← w.core.symbols.attach
  return ⟨string, fun (one : u.expression.value G.letter = 1) => by
    simp [Word.string_symbols G.kind_eq spelt, Word.value_core,
      Expression.value_word (x := G.letter) read, one]⟩

def cosets (store : Store G) (A B loops : Generators G) (moves : Array Move) (exact : Bool) :
    Check (Store G) := do
  let ⟨trivial⟩ ← ensure (store.LiesIn loops store.trivial) "O1" "a loop is not known to be 1"
  let ⟨cores, hcores⟩ ← mapProved (G.relators ++ loops.items) spellCore
  let ⟨as, hA⟩ ← mapProved A.items spell
  let ⟨bs, hB⟩ ← mapProved B.items spell
  let ⟨t, denotes⟩ ← Cosets.replay G.kind_eq (H := B.span)
    (Presentation.Span.isSubgroup G.kind_eq) bs cores
    (fun string listed =>
      have ⟨_, member, spells⟩ := hB.back string listed
      spells.2 ▸ Key.mem member)
    (fun string listed =>
      have ⟨u, member, one⟩ := hcores.back string listed
      one <| (List.mem_append.1 member).elim (G.relators_eq_one u)
        fun member => store.span_trivial.1 (trivial.le _ (Key.mem member)))
    (negative := true) moves
  let notes := reach t as
  let cosets := reached notes
  let isReached c := c < t.size && (noteOf notes c).isSome
  let ⟨closed⟩ ← ensure (isReached 0 ∧ ∀ u ∈ as, ∀ c ∈ cosets, isReached (t.follow c u)) "O2"
    "an entry on the way from a reached coset is not known"
  let high : Bounds A B := .atMost (finite cosets.length) <| by
    simp only [isReached, Bool.and_eq_true, decide_eq_true_eq, ← mem_reached] at closed
    obtain ⟨r, denotes⟩ := denotes
    refine index_le_of_closed ⟨0, closed.1.2, denotes.origin⟩ fun u member c hc => ?_
    obtain ⟨string, listed, spells⟩ := hA.forth u member
    have ⟨known, next⟩ := closed.2 string listed c hc
    exact ⟨_, next, spells.2 ▸ denotes.follow c string known⟩
  if !exact then return store.give A B high
  let ⟨acted⟩ ← t.checkAction G.toPresentation "E3" "E4"
  -- The first scans see to this.
  let ⟨fixed⟩ ← ensure (∀ u ∈ bs, t.follow 0 u = 0) "E4" "the subgroup moves coset 0"
  return store.give A B <| high.narrow <| .atLeast (finite cosets.length) <|
    reached_le_index acted.choose_spec denotes.choose_spec.nonempty hA hB fixed

end Dehn.Verify.Network
