import Dehn.Verify.Check

namespace Dehn.Verify

def checkLemmas [Limits] (t : Theory) (_ : Array Chain) (_ : Array (Nat × Nat)) (_questions : Nat) :
    Check (Prover t.HasAnswer) :=
  .error (.uncovered "Lemmas")

end Dehn.Verify
