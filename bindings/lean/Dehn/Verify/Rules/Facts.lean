import Dehn.Verify.Algebra.Span
import Dehn.Verify.Rules.Derivation

/-! # Equality and membership, from the facts of a derivation -/

namespace Dehn.Verify

namespace Derivation

variable [Limits] {p : Presentation} {x : Nat → p.Element} {us : List Expression}

private def ensureOver (letters : Nat) (us : List Expression) :
    Check (PLift (∀ u ∈ us, u.isOver letters)) :=
  ensure _ "X1" "the question has a letter that is not a generator"

private def equalInGroup (group : GroupFacts p) (u v : Expression) (i : Nat) :
    Check (Proved (p.HasAnswer (.equal u v))) := do
  let ⟨over⟩ ← ensureOver group.letters [u, v]
  let ⟨fact, cited⟩ ← (cite group.facts i "fact").attach
  let ⟨w, read⟩ ← (u.relator v group.roots.fold).attach
  let ⟨equal⟩ ← ensure (w = fact.word) "F5" s!"fact {i} is not that of the question"
  return ⟨.yes, fact.area, Presentation.equal_iff.2 <| by
    have := p.isGroup group.kind
    obtain ⟨x, agrees, folds, hold⟩ := group.sound
    rw [← Expression.value_congr (over u (by simp)) agrees,
      ← Expression.value_congr (over v (by simp)) agrees, ← mul_inv_eq_one,
      ← Expression.value_relator read folds, equal]
    exact hold fact (Array.mem_of_getElem? (cite_eq_ok.1 cited))⟩

private def equalInMonoid (pairs : Array (Pair p)) (u v : Expression) (i : Nat) :
    Check (Proved (p.HasAnswer (.equal u v))) := do
  let pair ← cite pairs i "fact"
  let ⟨left, hu⟩ ← (Runs.ofExpression u).attach
  let ⟨right, hv⟩ ← (Runs.ofExpression v).attach
  let ⟨sides⟩ ← ensure (left = pair.left ∧ right = pair.right)
    "F5" s!"fact {i} is not that of the question"
  return ⟨.yes, pair.area, Presentation.equal_iff.2 <| by
    rw [← Runs.value_ofExpression hu, ← Runs.value_ofExpression hv, sides.1, sides.2, pair.equal]⟩

/-- A network puts many questions about one long subgroup, and each cites few of its generators.
So a generator is read only when it is cited. -/
private structure Member where
  word : Thunk (Check Word)
  area : Nat

private def Member.IsIn (member : Member) (x : Nat → p.Element) (us : List Expression) : Prop :=
  member.word.get.Gives fun w => p.Span us (w.value x)

/-- `u⁻¹ * w`, where letter `j` of `u` is read as member `j`. -/
private def invMulMembers (members : Array Member) : (u w : Word) → Check Word
  | .nil, w => pure w
  | .cons j n rest, w => do
    invMulMembers members rest (← (← (← cite members j "member").word.get).powerMul (-n) w)

private theorem span_invMulMembers (kind : p.kind = .group) {members : Array Member}
    {u w result : Word} (h : invMulMembers members u w = .ok result)
    (inside : ∀ member ∈ members, member.IsIn x us) (span : p.Span us (w.value x)) :
    p.Span us (result.value x) := by
  have := p.isGroup kind
  induction u generalizing w with
  | nil => cases h; exact span
  | cons j n rest ih =>
    simp only [invMulMembers, bind_eq_ok, cite_eq_ok] at h
    obtain ⟨member, cited, _, read, _, power, h⟩ := h
    refine ih h ?_
    rw [Word.value_powerMul (x := x) power]
    exact ((inside member (Array.mem_of_getElem? cited) _ read).zpow kind _).mul span

/-- Adds the area of a link's word, as it is stored. -/
private def addArea (members : Array Member) (area : Nat) : Word → Check Nat
  | .nil => do affordInteger area; return area
  | .cons j n rest => do addArea members (area + n.natAbs * (← cite members j "member").area) rest

private def checkLink (facts : Array Fact) (members : Array Member) (link : Nat × Word) :
    Check Member := do
  let fact ← cite facts link.1 "fact"
  let area ← addArea members fact.area link.2
  let product ← invMulMembers members link.2.inv .nil
  return ⟨.pure (.ok (fact.word.mul product)), area⟩

/-- The member that the last link adds. -/
private def checkLinks (facts : Array Fact) (members : Array Member) (i : Nat) :
    List (Nat × Word) → Check Member
  | [] => reject "F6" "there is no link"
  | link :: rest => do
    let member ← within s!"link {i}" (checkLink facts members link)
    if rest.isEmpty then pure member else checkLinks facts (members.push member) (i + 1) rest

private theorem span_links (kind : p.kind = .group) {facts : Array Fact} {members : Array Member}
    {i : Nat} {links : List (Nat × Word)} {last : Member}
    (h : checkLinks facts members i links = .ok last) (hold : ∀ fact ∈ facts, fact.Holds x)
    (inside : ∀ member ∈ members, member.IsIn x us) : last.IsIn x us := by
  have := p.isGroup kind
  induction links generalizing members i with
  | nil => cases h
  | cons link rest ih =>
    obtain ⟨member, linked, remaining⟩ := bind_eq_ok.1 h
    have span : member.IsIn x us := by
      simp only [within_eq_ok, checkLink, bind_eq_ok, cite_eq_ok, pure_eq_ok] at linked
      obtain ⟨fact, cited, _, -, _, product, rfl⟩ := linked
      rintro _ ⟨⟩
      simpa [hold fact (Array.mem_of_getElem? cited)]
        using span_invMulMembers kind product inside (.one (by simp [kind]))
    split at remaining
    · cases remaining; exact span
    · exact ih remaining (Array.forall_mem_push.2 ⟨span, inside⟩)

private def memberInGroup (group : GroupFacts p) (u : Expression) (us : List Expression)
    (links : Array (Nat × Word)) : Check (Proved (p.HasAnswer (.member u us))) := do
  let ⟨over⟩ ← ensureOver group.letters [u]
  let generator (v : Expression) : Member :=
    ⟨.mk fun _ => do discard (ensureOver group.letters [v]); v.word group.roots.fold, 0⟩
  let ⟨last, linked⟩ ← (checkLinks group.facts (us.map generator).toArray 0 links.toList).attach
  let ⟨word, made⟩ ← last.word.get.attach
  let ⟨w, read⟩ ← (u.word group.roots.fold).attach
  let ⟨equal⟩ ← ensure (w = word) "F6" "the last member is not the element"
  return ⟨.yes, last.area, Presentation.member_iff.2 <| by
    have := p.isGroup group.kind
    obtain ⟨x, agrees, folds, hold⟩ := group.sound
    rw [← Expression.value_congr (over u (by simp)) agrees, ← Expression.value_word read folds,
      equal]
    refine span_links group.kind linked hold ?_ _ made
    simp only [List.mem_toArray, List.forall_mem_map]
    intro v mem w read
    obtain ⟨_, checked, read⟩ := bind_eq_ok.1 read
    obtain ⟨⟨over⟩, -⟩ := map_eq_ok.1 checked
    rw [Expression.value_word read folds, Expression.value_congr (over v (.head _)) agrees]
    exact .mem mem⟩

end Derivation

open Derivation in
def checkFacts [Limits] (p : Presentation) (derivation : Derivation)
    (conclusions : Array Conclusion) (questions : Nat) : Check (Prover p.HasAnswer) := do
  require (conclusions.size = questions) "P3" "there is not one conclusion for each question"
  let facts ← derivation.check p
  return fun place question =>
    match facts, question, conclusions[place]? with
    | .ofGroup group, .equal u v, some (.equal i) => equalInGroup group u v i
    | .ofGroup group, .member u us, some (.member links) => memberInGroup group u us links
    | .ofMonoid _ pairs, .equal u v, some (.equal i) => equalInMonoid pairs u v i
    | _, _, _ => unsuited

end Dehn.Verify
