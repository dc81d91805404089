module

public import Dehn.Tactic.Reify
public meta import Lean.Data.Json

/-!
# Running the solver

`dehn solve` finds a proof, and `dehn explain` restates it for the kernel.
-/

public meta section

namespace Dehn.Tactic

open Lean

register_option dehn.solver : String := {
  defValue := ""
  descr := "the dehn binary; by default the one that DEHN names, or else the one on the path"
}

register_option dehn.timeout : Nat := {
  defValue := 30
  descr := "the seconds that the dehn solver may take"
}

/-- How long past its timeout a solver may go before it is killed. -/
private def graceMilliseconds : Nat := 3000

private def solverName : CoreM String := do
  let chosen := dehn.solver.get (← getOptions)
  if !chosen.isEmpty then return chosen
  return ((← IO.getEnv "DEHN").filter (!·.isEmpty)).getD "dehn"

private def throwMissing {α : Type} (solver : String) : CoreM α :=
  throwError "dehn: could not run the solver `{solver}`.\n\
    Install it with `cargo install --path solver` and put it on the path, or name it in the \
    environment variable DEHN or the option `dehn.solver`."

private def timeoutMessage (seconds : Nat) : MessageData :=
  m!"dehn: timed out after {seconds} s. `set_option dehn.timeout` gives the solver longer."

/-- Runs the solver to its end. It is killed if it is overdue, or if elaboration is cancelled. -/
private def run (arguments : Array String) : CoreM IO.Process.Output := do
  let (cmd, seconds) := (← solverName, dehn.timeout.get (← getOptions))
  let args := arguments ++ #["--timeout", toString seconds]
  let spawn := IO.Process.spawn { cmd, args, stdin := .null, stdout := .piped, stderr := .piped }
  let .ok child ← spawn.toBaseIO | throwMissing cmd
  let stdout ← IO.asTask child.stdout.readToEnd .dedicated
  let stderr ← IO.asTask child.stderr.readToEnd .dedicated
  let deadline := (← IO.monoMsNow) + 1000 * seconds + graceMilliseconds
  let mut status := none
  while status.isNone do
    let isCancelled ← (← read).cancelTk?.toList.anyM (·.isSet)
    if isCancelled || (← IO.monoMsNow) > deadline then
      child.kill
      discard child.wait
      unless isCancelled do throwError timeoutMessage seconds
      logError "dehn: cancelled, and the solver was stopped"
      throwInterruptException
    IO.sleep 1
    status ← child.tryWait
  let stderr ← IO.ofExcept stderr.get
  -- On Unix it is the child that finds out that there is no such program.
  if status == some 255 && stderr.startsWith "could not execute" then throwMissing cmd
  return { exitCode := status.getD 0, stdout := ← IO.ofExcept stdout.get, stderr }

private def throwFailed {α : Type} (output : IO.Process.Output) : CoreM α :=
  throwError "dehn: the solver failed with status {output.exitCode}:\n{output.stderr.trimAscii}"

private def explain (certificate : System.FilePath) (format : String) : CoreM String := do
  let output ← run #["explain", certificate.toString, "--format", format]
  unless output.exitCode == 0 do throwFailed output
  return output.stdout.trimAscii.copy

private def aboutAtoms (problem : Problem) : MessageData :=
  m!"This is about the atoms, of which only the hypotheses were assumed. The goal may still hold \
    for other reasons. The atoms are:{problem.legend}"

/-- The certificate of a yes, as `replay` reads it. Any other answer is an error. -/
def solve (problem : Problem) : MetaM String := IO.FS.withTempDir fun folder => do
  let (file, certificate) := (folder / "goal.dehn", folder / "goal.dcert")
  IO.FS.writeFile file problem.text
  let integers := problem.letters.integers.filterMap (problem.letters.numbers[·]?)
  -- With one thread, every build finds the same proof.
  let output ← run <| #["solve", file.toString, "-o", certificate.toString, "--json", "--for-kernel",
    "--threads", "1"] ++ integers.flatMap (#["--no-induction", ·.name])
  let field (key : String) := (Json.parse output.stdout >>= (·.getObjValAs? String key)).toOption
  match field "answer", field "reason" with
  | some "yes", _ => explain certificate "kernel"
  | some "no", _ =>
    throwError "dehn: the goal does not follow from the hypotheses. Here is a counterexample.\n\n\
      {← explain certificate "text"}\n\n{aboutAtoms problem}"
  | _, some reason =>
    let headline ← match field "cause" with
      | some "timeout" => pure (timeoutMessage (dehn.timeout.get (← getOptions)))
      | some "cancelled" => pure m!"dehn: the solver was cancelled."
      | _ => pure m!"dehn: found no proof."
    throwError "{headline}\nThe solver says: {reason}\n\n{problem.text}\n{aboutAtoms problem}"
  | _, _ => throwFailed output

end Dehn.Tactic
