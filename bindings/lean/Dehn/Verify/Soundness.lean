import Dehn.Verify.Rules.CayleyGraph
import Dehn.Verify.Rules.Direct
import Dehn.Verify.Rules.Lemmas
import Dehn.Verify.Rules.Model
import Dehn.Verify.Rules.Network
import Dehn.Verify.Rules.Statements

/-! # The checker, and the proof that it is sound -/

namespace Dehn.Verify

variable [Limits]

def checkArgument (questions : Nat) : (s : Structure) → Argument → Check (Prover s.HasAnswer)
  | .presentation p, .direct argument => checkDirect p questions argument
  | .presentation p, .network network => checkNetwork p network questions
  | .presentation p, .cayleyGraph graph => checkCayleyGraph p graph
  | .theory t, .direct (.lemmas chains cited) => checkLemmas t chains cited questions
  | .theory t, .direct (.model model) => checkModel t model
  | .theory _, _ => unsuited

/-- A true verdict on the question of that number. -/
abbrev Settled (s : Structure) (questions : Array Question) :=
  {x : Nat × Verdict // questions[x.1]? = some x.2.question ∧ s.HasAnswer x.2.question x.2.answer}

def checkProof (s : Structure) (questions : Array Question) (proof : Proof) :
    Check (List (Settled s questions)) := do
  let prover ← checkArgument proof.questions.size s proof.argument
  proof.questions.toList.zipIdx.mapM fun (number, place) => within s!"question {number}" do
    let ⟨question, cited⟩ ← (cite questions number "question").attach
    let ⟨answer, area, right⟩ ← prover place question
    return ⟨(number, ⟨question, answer, area⟩), cite_eq_ok.1 cited, right⟩

/-- P1, before any work is done. -/
def checkNumbers (count : Nat) (proofs : Array Proof) : Check Unit := do
  require (count ≠ 0) "P1" "there is no question"
  let mut listed := Array.replicate count false
  for proof in proofs do
    require (proof.questions.size ≠ 0) "P1" "a proof lists no question"
    for number in proof.questions do
      require (listed[number]? = some false) "P1" s!"question {number} is missing or listed twice"
      listed := listed.setIfInBounds number true
  require (listed.all id) "P1" "a question has no proof"

/-- The true verdicts, in the order of the questions. -/
def checkAll (s : Structure) (questions : Array Question) (proofs : Array Proof) :
    Check {all : List (Settled s questions) // all.map (·.1.1) = .range questions.size} := do
  checkStatement s questions.toList
  checkNumbers questions.size proofs
  let mut slots := Array.replicate questions.size none
  for (proof, i) in proofs.toList.zipIdx do
    for settled in ← within s!"proof {i}" (checkProof s questions proof) do
      slots := slots.setIfInBounds settled.1.1 (some settled)
  let verdicts := slots.toList.filterMap id
  let ⟨all⟩ ← ensure (verdicts.map (·.1.1) = .range questions.size) "P1" "a question has no proof"
  return ⟨verdicts, all⟩

def check (s : Structure) (questions : List Question) (proofs : Array Proof) :
    Check (List Verdict) :=
  (·.1.map (·.1.2)) <$> checkAll s questions.toArray proofs

theorem sound : Sound check := by
  intro s questions proofs verdicts accepted
  obtain ⟨⟨settled, numbers⟩, -, rfl⟩ := map_eq_ok.1 accepted
  refine ⟨?_, List.forall_mem_map.2 fun x _ => x.2.2⟩
  have length : settled.length = questions.length := by simpa using congrArg List.length numbers
  refine List.ext_getElem (by simpa using length) fun i _ inRange => ?_
  have number : settled[i].1.1 = i := by
    simpa [length, inRange] using congrArg (·[i]?) numbers
  simpa [number, inRange, eq_comm] using settled[i].2.1

end Dehn.Verify
