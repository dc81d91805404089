import Dehn.Verify.Rules.Derivation
import Dehn.Verify.Rules.Rewriting.Count
import Dehn.Verify.Rules.Rewriting.NormalForms
import Dehn.Verify.Rules.Rewriting.Order
import Dehn.Verify.Rules.Rewriting.Overlaps

/-!
# Rewriting

By W1 to W4 each string has one normal form. By W5 and W6 different normal forms are different
elements, and by W7 each element has one.
-/

namespace Dehn.Verify

namespace Rewriting

variable {p : Presentation} {rules : Rules}

/-- Whether no two are the same, if they have no more than `bits` bits. -/
private def distinct : (bits : Nat) → List Nat → Bool
  | _, [] | _, [_] => true
  | 0, _ => false
  | bit + 1, numbers =>
    let (ones, zeros) := numbers.partition (·.testBit bit)
    distinct bit ones && distinct bit zeros

/-- Tests each rule, given its number. -/
@[inline] private def eachRule {claim : List Nat × List Nat → Prop} (rules : Rules)
    (test : Nat → (rule : List Nat × List Nat) → Check (PLift (claim rule))) :
    Check (PLift (∀ rule ∈ rules, claim rule)) := do
  let ⟨all⟩ ← ensureAll rules.zipIdx fun item => within s!"rule {item.2}" (test item.2 item.1)
  return ⟨fun rule mem =>
    have ⟨i, eq⟩ := List.getElem?_of_mem mem
    all (rule, i) (List.mem_zipIdx_iff_getElem?.2 eq)⟩

private def InSymbols (p : Presentation) (rules : Rules) : Prop :=
  ∀ rule ∈ rules, p.IsString rule.1 ∧ p.IsString rule.2

private def Holds (p : Presentation) (rules : Rules) : Prop :=
  ∀ rule ∈ rules, p.string rule.1 = p.string rule.2

/-- X1. -/
private def checkSymbols (p : Presentation) (rules : Rules) : Check (PLift (InSymbols p rules)) :=
  let symbols := p.symbols
  eachRule rules fun _ rule => do
    let ⟨h⟩ ← ensure (rule.1.all (· < symbols) ∧ rule.2.all (· < symbols))
      "X1" s!"there are only {symbols} symbols"
    return ⟨by simpa [Presentation.IsString] using h⟩

/-- W7. -/
private def checkHolds [Limits] (p : Presentation) (rules : Rules) :
    Option (Derivation × Array Nat) → Check (Option (PLift (Holds p rules)))
  | none => pure none
  | some (derivation, cited) => do
    require (cited.size = rules.length) "P3" "there is not one fact for each rule"
    let facts ← derivation.check p
    some <$> eachRule rules fun i rule => facts.checkRule (cited.getD i 0) rule.1 rule.2

private theorem counts_strings {answer : Answer} (complete : Complete rules)
    (quotient : IsQuotient p rules) (strings : InSymbols p rules)
    (holds : answer = .infinite ∨ Holds p rules)
    (counts : answer.Counts (fun w => p.IsString w ∧ Irreducible rules w) Eq) :
    answer.Counts p.IsString fun u v => p.string u = p.string v := by
  obtain rfl | holds := holds
  · refine fun n => (counts n).map Eq (fun w h => ⟨w, h.1, rfl⟩) ?_
    rintro u v _ _ hu hv - - rfl rfl
    exact quotient.unique complete hu hv
  refine counts.map (fun u v => p.string u = p.string v) (fun w h => ⟨w, h.1, rfl⟩)
    (fun w h => ?_) fun u v _ _ hu hv _ _ eq eq' =>
      eq ▸ eq' ▸ ⟨congrArg _, quotient.unique complete hu hv⟩
  obtain ⟨leads, irreducible⟩ := complete.normalForm_spec w
  have ⟨string, equal⟩ := leads.keeps (property := fun v => p.IsString v ∧ p.string v = p.string w)
    ⟨h, rfl⟩ fun rule mem a b => by simp [strings rule mem, holds rule mem]
  exact ⟨_, ⟨string, irreducible⟩, equal⟩

end Rewriting

open Rewriting in
def checkRewriting [Limits] (p : Presentation) (system : System) : Check (Prover p.HasAnswer) := do
  let rules := system.rules.toList
  require (system.ranks.size = p.symbols) "P3" "there is not one rank for each symbol"
  require (distinct 32 system.ranks.toList) "W1" "two symbols have the same rank"
  let ⟨strings⟩ ← checkSymbols p rules
  let ⟨ordered⟩ ← eachRule rules fun _ rule =>
    ensure (greater system.order system.ranks rule.1 rule.2) "W2" "the left side is not greater"
  let ⟨index, indexes, symbols⟩ ← Index.build p.symbols rules
  let ⟨joined⟩ ← eachRule rules fun _ rule => do
    let ⟨(), ok⟩ ← (index.joinOverlaps rule.1 rule.2).attach
    return PLift.up ok
  have complete : Complete rules := ⟨ends_of_greater ordered, indexes.noInclusions,
    fun rule mem => indexes.overlapsJoin mem (joined rule mem)⟩
  let ⟨quotient⟩ ← checkQuotient p index indexes
  let holds ← checkHolds p rules system.facts
  let needFacts : Check (PLift (Holds p rules)) :=
    holds.elim (reject "W9" "no facts show that the rules hold") pure
  return fun
    | _, .equal u v => do
      let ⟨unequal⟩ ← checkUnequal p index indexes complete quotient u v
      return ⟨.no, none, unequal⟩
    | _, .order => do
      let ⟨answer, counts⟩ ← index.count indexes
      let ⟨holds⟩ : PLift (answer = .infinite ∨ Holds p rules) ←
        if infinite : answer = .infinite then pure ⟨.inl infinite⟩
        else (⟨.inr ·.down⟩) <$> needFacts
      p.orderOfStrings answer <| counts_strings complete quotient strings holds <| by
        unfold IsNormal at counts
        rwa [symbols] at counts
    | _, .convergent => do
      let ⟨holds⟩ ← needFacts
      return ⟨.system rules, none, rules, rfl, strings,
        fun rule mem => Presentation.equal_iff.2 (holds rule mem), complete.ends,
        fun _ _ hu hv iu iv equal =>
          quotient.unique complete ⟨hu, iu⟩ ⟨hv, iv⟩ (Presentation.equal_iff.1 equal)⟩
    | _, _ => unsuited

end Dehn.Verify
