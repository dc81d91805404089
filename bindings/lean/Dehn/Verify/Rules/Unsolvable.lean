import Dehn.Verify.Check

namespace Dehn.Verify

def checkUnsolvable [Limits] (p : Presentation) (_ : Array Substitution) (_ : Obstruction) :
    Check (Prover p.HasAnswer) :=
  .error (.uncovered "Unsolvable")

end Dehn.Verify
