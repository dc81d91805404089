module

public import Dehn.Tactic.Replay
public import Dehn.Tactic.Search
public meta import Lean.Elab.Tactic.ElabTerm
public meta import Lean.Meta.Tactic.TryThis

/-! # The tactics `dehn` and `dehn?` -/

public meta section

namespace Dehn.Tactic

open Lean Meta Elab Tactic

syntax hypotheses := " [" withoutPosition(term,*,?) "]"

/--
`dehn [h, k]` proves an equation in a group or monoid from the equations `h` and `k`.
With no list, it uses every equation in the context that is about the same type.

It understands `*`, `1`, `⁻¹`, `/`, `^`, `⁅a, b⁆`, `Commute` and their additive forms. Exponents may
be large, and may hold variables. Anything else is an atom.

It runs the `dehn` program, and the kernel checks what that finds. `dehn [h, k] using "…"` and
`dehn [h, k] from "file"` check a stored certificate instead, and `dehn?` writes those.
The options are `dehn.timeout` and `dehn.solver`.
-/
syntax (name := dehn) "dehn" (hypotheses)? (" using " str)? (" from " str)? : tactic

/-- As `dehn`, and suggests a call that holds the certificate, and so needs no solver. -/
syntax (name := dehn?) "dehn?" (hypotheses)? : tactic

/-- A longer certificate goes into a file. -/
private def longestInline : Nat := 2000

/-- The equations that a listed term proves. Each must be in the goal's type. -/
private def listed (goal : Sides) (stx : Term) : TacticM (Array (Expr × Sides)) := withRef stx do
  let proof ← Term.withoutErrToSorry <| elabTerm stx none
  let equations ← equationsOf proof
  unless !equations.isEmpty && (← equations.allM (isDefEq ·.2.carrier goal.carrier)) do
    throwError "dehn: this hypothesis is not an equation in{indentExpr goal.carrier}\nIt says\
      {indentExpr (← inferType proof)}\nIf it is quantified, list its instances."
  if (← instantiateMVars proof).hasExprMVar then
    throwError "dehn: this hypothesis has holes{indentExpr (← inferType proof)}"
  return equations

/-- Each hypothesis of the context that has equations in the goal's type, with those. -/
private def inContext (goal : Sides) : TacticM (Array (LocalDecl × Array (Expr × Sides))) := do
  let mut found := #[]
  for declaration in ← getLCtx do
    if declaration.isImplementationDetail then continue
    let equations ← (← equationsOf declaration.toExpr).filterM fun (_, sides) =>
      withNewMCtxDepth <| withReducibleAndInstances <| isDefEq sides.carrier goal.carrier
    unless equations.isEmpty do found := found.push (declaration, equations)
  return found

private def goalSides : TacticM Sides := do
  let target ← getMainTarget
  let some goal ← sides? target | throwError "dehn: the goal is not an equation{indentExpr target}"
  return goal

private def readGoal (list : Option (TSyntax ``hypotheses)) : TacticM Goal := do
  let goal ← goalSides
  let given ← match list with
    | some list => do
      let `(hypotheses| [$terms,*]) := list | throwUnsupportedSyntax
      terms.getElems.flatMapM (listed goal)
    | none => (·.flatMap (·.2)) <$> inContext goal
  return { algebra := ← findStructure goal (given.map (·.2)), hypotheses := given, target := goal }

private def close (goal : Goal) (certificate : Certificate) : TacticM Unit := do
  let proof ← replay (← goal.reify certificate.splits) certificate.text
  -- The hint leaves it to the kernel to see that the proof is one of the goal.
  (← getMainGoal).assign (mkExpectedPropHint proof (← getMainTarget))
  replaceMainGoal []

/-- A certificate's path starts at the folder of the file that names it. -/
private def besideSource (name : String) : CoreM System.FilePath :=
  return (System.FilePath.mk (← getFileName)).parent.getD "." / name

private def load (name : String) : CoreM String := do
  match ← (IO.FS.readFile (← besideSource name)).toBaseIO with
  | .ok text => return text
  | .error cause => throwError "dehn: could not read the certificate: {cause}"

/-- Writes a certificate whole or not at all, under a name that follows from its text. -/
private def store (certificate : String) : CoreM String := do
  let stem := (System.FilePath.mk (← getFileName)).fileStem.getD "proof"
  let name := s!"{stem}-{String.ofList (Nat.toDigits 16 (hash certificate).toNat)}.dehnproof"
  let path ← besideSource name
  let draft := path.addExtension s!"{← IO.Process.getPID}-{← IO.getTID}"
  match ← (IO.FS.writeFile draft (certificate ++ "\n") *> IO.FS.rename draft path).toBaseIO with
  | .ok () => return name
  | .error cause =>
    discard (IO.FS.removeFile draft).toBaseIO
    throwError "dehn: could not write the certificate: {cause}"

/-- The context's equations in a list if each can be named. A new one then upsets no replay. -/
private def named? : TacticM (Option (TSyntax ``hypotheses)) := do
  let (found, context) := ((← inContext (← goalSides)).map (·.1), ← getLCtx)
  let isNamed (d : LocalDecl) :=
    !d.userName.hasMacroScopes && (context.findFromUserName? d.userName).any (·.fvarId == d.fvarId)
  unless found.all isNamed do return none
  `(hypotheses| [$(found.map fun d => (mkIdent d.userName : Term)),*])

elab_rules : tactic
  | `(tactic| dehn $[$list]? $[using $inline]? $[from $file]?) => withMainContext do
    let goal ← readGoal list
    close goal <| ← match inline, file with
      | none, none => search goal
      | some text, none => Certificate.parse text.getString
      | none, some name => do Certificate.parse (← load name.getString)
      | some _, some _ => throwError "dehn: give `using` or `from`, and not both"
  | `(tactic| dehn?%$token $[$list]?) => withMainContext do
    let goal ← readGoal list
    let list ← if list.isSome then pure list else named?
    let certificate ← search goal
    close goal certificate
    let text := certificate.toString
    let call ← if text.length ≤ longestInline then
      `(tactic| dehn $[$list]? using $(quote text))
    else
      `(tactic| dehn $[$list]? from $(quote (← store text)))
    TryThis.addSuggestion token call (origSpan? := ← getRef)

end Dehn.Tactic
