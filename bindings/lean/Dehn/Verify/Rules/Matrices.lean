import Dehn.Verify.Check

namespace Dehn.Verify

def checkMatrices [Limits] (p : Presentation) (_ : Matrices) : Check (Prover p.HasAnswer) :=
  .error (.uncovered "Matrices")

end Dehn.Verify
