import Dehn.Verify.Check

namespace Dehn.Verify

def checkNetwork [Limits] (p : Presentation) (_ : Network) (_questions : Nat) :
    Check (Prover p.HasAnswer) :=
  .error (.uncovered "Network")

end Dehn.Verify
