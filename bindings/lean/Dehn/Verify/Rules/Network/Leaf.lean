import Dehn.Verify.Rules.Direct
import Dehn.Verify.Rules.Network.Store

/-! # The inferences `Leaf` and `OrderLeaf` -/

namespace Dehn.Verify.Network

variable [Limits] {G : Group}

/-- Asks whether `u` is in the subgroup that `B` generates. -/
private def ask (prover : Prover G.HasAnswer) (place : Nat) (u : Item G) (B : Generators G) :
    Check {answer : Answer // answer.Decides (B.span u.value)} := do
  if empty : B.items.isEmpty then
    let ⟨answer, _, right⟩ ← prover place (.equal u.expression (.product []))
    return ⟨answer, by
      simpa [Key.span_of_empty (List.isEmpty_iff.1 empty), Presentation.HasAnswer,
        Presentation.equal_iff] using right⟩
  else
    let ⟨answer, _, right⟩ ← prover place (.member u.expression B.expressions)
    return ⟨answer, by
      simpa [Key.span, Presentation.HasAnswer, Presentation.member_iff] using right⟩

/-- Puts each question, even after a no. `before` says that the earlier answers were all yes. -/
private def askAll (prover : Prover G.HasAnswer) (B : Generators G) (place : Nat) (before : Bool) :
    (items : List (Item G)) → {claim : Prop} → (claim ↔ before ∧ ∀ u ∈ items, B.span u.value) →
      Check (Decidable claim)
  | [], _, iff => .ok (decidable_of_iff before (by simp [iff]))
  | u :: rest, _, iff => do
    let ⟨answer, right⟩ ← within s!"expression {place}" (ask prover place u B)
    askAll prover B (place + 1) (before && answer = .yes) rest <| by
      cases answer <;> simp_all [Answer.Decides]

def leaf (store : Store G) (A B : Generators G) (argument : Direct) : Check (Store G) := do
  let prover ← checkDirect G.toPresentation A.items.length argument
  match ← askAll prover B 0 true A.items (claim := index A.span B.span ≤ .finite 1)
    (by simp [Key.index_le_one]) with
  | isTrue inside => return store.give A B (.atMost _ inside)
  | isFalse outside =>
    return store.give A B (.atLeast (.finite 2) (by simpa [Size.le_finite_iff] using outside))

def orderLeaf (store : Store G) (argument : Direct) : Check (Store G) := do
  let prover ← checkDirect G.toPresentation 1 argument
  let ⟨answer, _, right⟩ ← prover 0 .order
  have counted := (store.counts_iff (A := store.whole) (answer := answer)).1
    (by rwa [store.whole.2])
  return store.give store.whole store.trivial <|
    .exactly (.ofAnswer answer) (by rw [← counted, Size.ofAnswer_answer])

end Dehn.Verify.Network
