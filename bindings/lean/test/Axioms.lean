import Lean
import Dehn.Verify.Program.Main

/-! Prints the axioms of the soundness theorem, and fails on any but Lean's own three. -/

open Lean Dehn.Verify

example [Limits] : Sound check := sound

#print axioms sound

run_meta do
  for name in ← collectAxioms ``sound do
    unless name ∈ [``propext, ``Classical.choice, ``Quot.sound] do
      throwError "the theorem rests on the axiom {name}"

-- The theorem is about the definitions, so the program must run those and no others.
run_meta do
  let env ← getEnv
  for (module, data) in env.header.moduleNames.zip env.header.moduleData do
    unless (`Dehn).isPrefixOf module do continue
    for name in data.constNames do
      if (Compiler.getImplementedBy? env name).isSome || isExtern env name then
        throwError "{name} is compiled to other code than its definition"
      if (← collectAxioms name).contains ``sorryAx then
        throwError "{name} has a sorry"
