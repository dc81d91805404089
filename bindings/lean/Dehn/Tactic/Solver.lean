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
private def run (seconds : Nat) (arguments : Array String) : CoreM IO.Process.Output := do
  let cmd ← solverName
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

inductive Answer
  /-- With the certificate, as `replay` reads it. -/
  | yes (certificate : String)
  | no (message : MessageData)
  | unknown (message : MessageData)
  /-- There is no proof for all values of the variables, and there may be a counterexample. -/
  | doubtful (message : MessageData)

/-- Has the solver answer the problem, in that many seconds. -/
def ask (problem : Problem) (seconds : Nat) : MetaM Answer := IO.FS.withTempDir fun folder => do
  let (file, certificate) := ((folder / "goal.dehn").toString, (folder / "goal.dcert").toString)
  IO.FS.writeFile file problem.text
  let integers := problem.letters.integers.filterMap (problem.letters.numbers[·]?)
  -- With one thread, every build finds the same proof.
  let solve := #["solve", file, "-o", certificate, "--json", "--threads", "1"]
  let explain (format : String) (answer : String → Answer) : CoreM Answer := do
    let output ← run (dehn.timeout.get (← getOptions)) #["explain", certificate, "--format", format]
    if output.exitCode == 0 then return answer output.stdout.trimAscii.copy
    return .unknown m!"dehn: the solver has an answer, but could not write it out.\n\
      {output.stderr.trimAscii}"
  let aboutAtoms := m!"This is about the atoms, of which only the hypotheses were assumed. \
    The goal may still hold for other reasons.\nThe atoms are {← problem.legend}"
  let flags := #["--for-kernel"] ++ integers.flatMap (#["--no-induction", ·.name])
  let output ← run seconds (solve ++ flags)
  let field (key : String) := (Json.parse output.stdout >>= (·.getObjValAs? String key)).toOption
  match field "answer", field "reason" with
  | some "yes", _ => explain "kernel" .yes
  | some "no", _ =>
    -- Permutations or matrices are the plainest counterexample. If there are none, the file stays.
    if field "method" != some "quotients" then
      discard <| run 1 (solve ++ #["--method", "quotients"])
    let values := problem.letters.sample.elim "" fun value =>
      " for " ++ ", ".intercalate (problem.letters.numbers.map (s!"{·.name} = {value}")).toList
    explain "text" fun text => .no
      m!"dehn: the goal does not follow from the hypotheses. Here is a counterexample{values}.\n\n\
        {text}\n\n{aboutAtoms}"
  | _, some reason =>
    let headline := match field "cause" with
      | some "timeout" => timeoutMessage seconds
      | some "cancelled" => m!"dehn: the solver was cancelled."
      | _ => m!"dehn: found no proof."
    let message := m!"{headline}\n\n{problem.text}\nThe solver says: {reason}\n\n{aboutAtoms}"
    return if field "cause" == some "symbolic" then .doubtful message else .unknown message
  | _, _ =>
    return .unknown m!"dehn: the solver failed with status {output.exitCode}.\n\
      {output.stderr.trimAscii}"

end Dehn.Tactic
