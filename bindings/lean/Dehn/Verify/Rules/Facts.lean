import Dehn.Verify.Check

namespace Dehn.Verify

def checkFacts [Limits] (p : Presentation) (_ : Derivation) (_ : Array Conclusion) (_questions : Nat) :
    Check (Prover p.HasAnswer) :=
  .error (.uncovered "Facts")

end Dehn.Verify
