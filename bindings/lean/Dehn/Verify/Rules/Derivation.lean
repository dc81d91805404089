import Dehn.Verify.Algebra.Free.Symbols
import Dehn.Verify.Rules.Derivation.Group
import Dehn.Verify.Rules.Derivation.Monoid

/-! # The facts of a derivation, for the arguments that cite them -/

namespace Dehn.Verify

open Derivation

inductive Facts (p : Presentation)
  | ofGroup (facts : GroupFacts p)
  | ofMonoid (kind : p.kind ≠ .group) (pairs : Array (Pair p))

def Derivation.check [Limits] (p : Presentation) (derivation : Derivation) : Check (Facts p) :=
  if kind : p.kind = .group then .ofGroup <$> checkGroup p kind derivation
  else .ofMonoid kind <$> checkMonoid p derivation

namespace Facts

variable {p : Presentation}

/-- Fact `i` of a group, as a reduced word. -/
def word (facts : Facts p) (i : Nat) :
    Check {w : Word // w.isOver p.generators.size → w.value p.letter = 1} :=
  match facts with
  | .ofMonoid .. => unsuited
  | .ofGroup group => do
    let ⟨fact, cited⟩ ← (cite group.facts i "fact").attach
    return ⟨fact.word, fun over => by
      obtain ⟨x, agrees, -, hold⟩ := group.sound
      rw [← Word.value_congr (group.letters_eq ▸ over) agrees]
      exact hold fact (Array.mem_of_getElem? (cite_eq_ok.1 cited))⟩

/-- The facts of a group's relations, as reduced words. -/
def relators : Facts p → Check (List Word)
  | .ofMonoid .. => unsuited
  | .ofGroup group => pure group.relators

/-- W7: fact `i` is that of the rule. -/
def checkRule (facts : Facts p) (i : Nat) (left right : List Nat) :
    Check (PLift (p.string left = p.string right)) :=
  match facts with
  | .ofGroup group => do
    let ⟨w, one⟩ ← facts.word i
    let ⟨equal, over⟩ ← ensure
      (w = (Word.invMulSymbols left .nil).invMul (.invMulSymbols right .nil) ∧
        w.isOver group.letters) "W7" s!"fact {i} is not that of the rule"
    return ⟨by
      have := p.isGroup group.kind
      simpa [equal, Word.value_invMulSymbols group.kind, mul_inv_eq_one]
        using one (group.letters_eq ▸ over)⟩
  | .ofMonoid kind pairs => do
    let pair ← cite pairs i "fact"
    let runs string := (Runs.pushLetters string .nil).pour .nil
    let ⟨sides⟩ ← ensure (pair.left = runs left ∧ pair.right = runs right)
      "W7" s!"fact {i} is not that of the rule"
    return ⟨by
      have symbol : p.symbol = .letter := funext fun _ => if_pos kind
      simpa [sides, runs, Runs.stackValue_pushLetters, Presentation.string, Presentation.spelt,
        symbol] using pair.equal⟩

end Facts

end Dehn.Verify
