import Dehn.Verify.Check

namespace Dehn.Verify

def checkAction [Limits] (p : Presentation) (_ : Action) : Check (Prover p.HasAnswer) :=
  .error (.uncovered "Action")

end Dehn.Verify
