import Dehn.Verify.Check

namespace Dehn.Verify

def checkCosets [Limits] (p : Presentation) (_ : Enumeration) : Check (Prover p.HasAnswer) :=
  .error (.uncovered "Cosets")

end Dehn.Verify
