import Dehn.Verify.Check

namespace Dehn.Verify

def checkModel [Limits] (t : Theory) (_ : Model) : Check (Prover t.HasAnswer) :=
  .error (.uncovered "Model")

end Dehn.Verify
