import Dehn.Verify.Check

namespace Dehn.Verify

def checkSolution [Limits] (p : Presentation) (_ : Array Word) : Check (Prover p.HasAnswer) :=
  .error (.uncovered "Solution")

end Dehn.Verify
