import Dehn.Verify.Rules.Action
import Dehn.Verify.Rules.Cosets
import Dehn.Verify.Rules.Facts
import Dehn.Verify.Rules.Matrices
import Dehn.Verify.Rules.Rewriting
import Dehn.Verify.Rules.Solution
import Dehn.Verify.Rules.Unsolvable

/-! # The arguments that answer a question about a presentation directly -/

namespace Dehn.Verify

def checkDirect [Limits] (p : Presentation) (questions : Nat) : Direct → Check (Prover p.HasAnswer)
  | .facts derivation conclusions => checkFacts p derivation conclusions questions
  | .action action => checkAction p action
  | .matrices matrices => checkMatrices p matrices
  | .rewriting system => checkRewriting p system
  | .cosets enumeration => checkCosets p enumeration
  | .solution values => checkSolution p values
  | .unsolvable substitutions obstruction => checkUnsolvable p substitutions obstruction
  | .lemmas .. | .model _ => unsuited

end Dehn.Verify
