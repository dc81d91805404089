module

public import Dehn.Tactic.Solver

/-!
# Finding a certificate

A large exponent may be beyond the solver, or cost the kernel a step for each unit. Then it is
often easier to prove more: the goal for all `n`, where that exponent is `k * n + r`.
-/

public meta section

namespace Dehn.Tactic

open Lean

/-- The solver's text, and how the numerals were read for it. -/
structure Certificate where
  splits : Array Split
  text : String

/-- Each split is written before the text, as `numeral/unit;`. -/
def Certificate.toString (c : Certificate) : String :=
  c.splits.foldr (fun { numeral, unit } rest => s!"{numeral}/{unit};{rest}") c.text

def Certificate.parse (stored : String) : CoreM Certificate := do
  let parts := stored.splitOn ";"
  let splits ← parts.dropLast.mapM fun part => do
    let [some numeral, some unit] := (part.splitOn "/").map String.toNat?
      | throwError "dehn: the certificate is damaged: before a `;` it must have `numeral/unit`"
    return Split.mk numeral unit
  return ⟨splits.toArray, parts.getLastD ""⟩

/-- No variable stands for less. -/
private def leastUnit : Nat := 50
/-- The greatest `k`. -/
private def greatestMultiple : Nat := 1000
/-- A goal may hold only for every so many exponents. The last period serves most small orders. -/
private def periods : List Nat := [1, 60]
/-- The seconds for each attempt but the last. -/
private def briefly : Nat := 2
/-- The kernel takes about a second for a certificate of this length. -/
private def shortCertificate : Nat := 30000

/-- Reads the large numerals in as few variables as it can, each a multiple of the period. -/
private def split (numerals : Array Nat) (period : Nat) : Array Split := Id.run do
  let large := (numerals.filter (· / period > leastUnit)).qsort.eraseReps
  -- One period is kept back, since much that holds from 1 on fails at 0.
  let unitOf (n : Nat) := n / period - 1
  let mut units := #[unitOf (large.foldl Nat.gcd 0)].filter (· ≥ leastUnit)
  let mut splits := #[]
  for n in large do
    let fits (unit : Nat) := n / unit ≤ greatestMultiple && n % unit ≤ 2 * (n / unit) + 10
    unless units.any fits do units := units.push (unitOf n)
    splits := splits ++ (units.find? fits).toArray.map (Split.mk n)
  return splits

/-- The certificate of the goal with variables for its large numerals, if one comes quickly. -/
private def generalised (goal : Goal) (ways : List (Array Split)) (seconds : Nat) :
    MetaM (Option Certificate) :=
  ways.findSomeM? fun splits => do
    let .yes text ← ask (← goal.reify splits) seconds | return none
    return some ⟨splits, text⟩

/-- The message of a counterexample in which all the variables have one small value. -/
private def counterexample (goal : Goal) : MetaM (Option MessageData) :=
  (List.range 4).findSomeM? fun value => do
    let .no message ← ask (← goal.reify (sample := some value)) 1 | return none
    return message

/-- The certificate of the goal. Any other answer is an error. -/
def search (goal : Goal) : MetaM Certificate := do
  let problem ← goal.reify
  let seconds := dehn.timeout.get (← getOptions)
  let accept : Answer → MetaM Certificate
    | .yes text => return ⟨#[], text⟩
    | .no message | .unknown message => throwError message
    | .doubtful message => do throwError (← counterexample goal).getD message
  -- Beside a variable of the goal's own, the kernel would work out `k * n` one unit at a time.
  let numerals := if problem.letters.numbers.isEmpty then problem.letters.numerals else #[]
  let ways := (periods.map (split numerals)).filter (!·.isEmpty)
  if ways.isEmpty then return ← accept (← ask problem seconds)
  -- In a group the solver can often take a power in one step. In a monoid it never can.
  let brief := min briefly seconds
  let first ← if goal.algebra.isGroup.isSome then some <$> ask problem brief else pure none
  match first with
  | some (.no message) => throwError message
  | some (.yes text) =>
    if text.length ≤ shortCertificate then return ⟨#[], text⟩
    return (← generalised goal ways brief).getD ⟨#[], text⟩
  | _ => (← generalised goal ways brief).getDM (ask problem seconds >>= accept)

end Dehn.Tactic
