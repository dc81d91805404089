import Dehn.Verify.Check

namespace Dehn.Verify

def checkRewriting [Limits] (p : Presentation) (_ : System) : Check (Prover p.HasAnswer) :=
  .error (.uncovered "Rewriting")

end Dehn.Verify
