import Dehn.Verify.Program.ReadProofs

/-! # From the bytes of a file to a certificate: D1 to D5 -/

namespace Dehn.Verify

/-- It has an alternative that is marked †. -/
def Certificate.needsVersion2 (c : Certificate) : Bool :=
  (c.structure matches .presentation ⟨.semigroup, _, _⟩) ||
  c.questions.any (· matches
    .index _ | .elementOrder _ | .subgroupOrder _ | .conjugate .. | .orderAtLeast _) ||
  c.proofs.any (!·.argument matches .direct _)

def Reader.certificate : Reader Certificate := do
  let s ← «structure»
  let questions ← list (question (arities s))
  let proofs ← array (proof (arities s))
  let _annotations ← array (string *> string)
  require ((← get) = (← read).bytes.size) "D4" "file: it has trailing bytes"
  return ⟨s, questions, proofs⟩

def decode [limits : Limits] (bytes : ByteArray) : Check Certificate := do
  let version := (bytes[4]?.getD 0).toNat
  require (bytes.extract 0 4 = "DEHN".toUTF8 ∧ version ≠ 0) "D1" "file: it is not a certificate"
  if 2 < version then throw (.laterVersion version)
  match Reader.certificate ⟨bytes, version, limits⟩ 5 with
  | .error stop _ => throw stop
  | .ok certificate _ =>
    require (version = 1 ∨ certificate.needsVersion2) "D5"
      "file: it is marked as version 2, but needs only version 1"
    return certificate

end Dehn.Verify
