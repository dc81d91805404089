module

public import Dehn.Symbolic.Term
public meta import Lean.Meta.Basic
public meta import Lean.Meta.Offset

/-!
# The atoms of a goal, and its exponents

Each part of a goal is read twice over: as data for the checker, and as text for the solver.
The user's names are kept in that text only where they are plain, so none is ever read as syntax.
-/

public meta section

namespace Dehn.Tactic

open Lean Meta Symbolic

/-- An atom, or a variable of an exponent, with its name in the solver's problem. -/
structure Letter where
  value : Expr
  name : String

/-- The numeral is read as `k * n + r`, where the variable `n` has the value `unit`. -/
structure Split where
  (numeral unit : Nat)

structure Letters where
  splits : Array Split := #[]
  /-- The value that the solver is told in place of each variable, to find a counterexample. -/
  sample : Option Nat := none
  /-- Those in exponents. -/
  numerals : Array Nat := #[]
  atoms : Array Letter := #[]
  /-- In the order in which the problem first has them, which is how a certificate numbers them. -/
  numbers : Array Letter := #[]
  /-- The places of those that are integers. -/
  integers : Array Nat := #[]

abbrev ReifyM := StateRefT Letters MetaM

/-- An exponent or a term. -/
structure Reified where
  data : Expr
  text : String
  deriving Inhabited

/-- The place of `e` among the letters, and its name. If it is new, `add` is given its letter. -/
private def intern (letters : Array Letter) (e : Expr) (isPlain : List Char → Bool) (stem : String)
    (add : Letter → Letters → Letters) : ReifyM (Nat × String) := do
  for (letter, i) in letters.zipIdx do
    if ← withNewMCtxDepth <| withReducibleAndInstances <| isDefEq e letter.value then
      return (i, letter.name)
  let own ← if e.isFVar then pure (← e.fvarId!.getUserName).toString else pure ""
  let { atoms, numbers, .. } ← get
  -- The solver reads `A` as the inverse of `a`.
  let isTaken := (atoms ++ numbers).any (·.name.toLower == own.toLower)
  let name := if isPlain own.toList && !isTaken then own else s!"{stem}_{letters.size + 1}"
  modify (add ⟨e, name⟩)
  return (letters.size, name)

def atom (e : Expr) : ReifyM Reified := do
  let isPlain | first :: rest => first.isAlpha && rest.all Char.isDigit | [] => false
  let (i, name) ← intern (← get).atoms e isPlain "x" fun letter s =>
    { s with atoms := s.atoms.push letter }
  return ⟨.app (mkConst ``Symbolic.Term.letter) (mkRawNatLit i), name⟩

private def number (isInteger : Bool) (e : Expr) : ReifyM Reified := do
  let isPlain | [c] => "nmkpqij".contains c | _ => false
  let (i, name) ← intern (← get).numbers e isPlain "n" fun letter s =>
    let integers := if isInteger then s.integers.push s.numbers.size else s.integers
    { s with numbers := s.numbers.push letter, integers }
  let kind := if isInteger then ``Exponent.intVar else ``Exponent.natVar
  return ⟨.app (mkConst kind) (mkRawNatLit i), (← get).sample.elim name toString⟩

/-- Whether `e` applies the same operation as `usual` does, to its last `arity` arguments. -/
def isOperation (e usual : Expr) (arity : Nat) : MetaM Bool := do
  unless e.getAppFn.constName? == usual.getAppFn.constName? do return false
  withNewMCtxDepth <| withDefault <| isDefEq (e.stripArgsN arity) (usual.stripArgsN arity)

/-- The value of arithmetic on numerals in `Nat`, which may hold what an `Exponent` cannot. -/
private partial def evaluate (e : Expr) : OptionT MetaM Nat := do
  unless e.getAppNumArgs == 6 do return ← evalNat e
  let (x, y) := (← evaluate e.appFn!.appArg!, ← evaluate e.appArg!)
  if ← isOperation e (mkNatPow e e) 2 then
    -- `evalNat` gives up on large powers. The solver takes 100,000 digits.
    guard (x.log2 * y ≤ 400000)
    return x ^ y
  evalNat (mkApp2 (e.stripArgsN 2) (mkNatLit x) (mkNatLit y))

private def numeral (n : Nat) : ReifyM Reified := do
  let literal (n : Nat) := Expr.app (mkConst ``Exponent.num) (mkRawNatLit n)
  modify fun s => { s with numerals := s.numerals.push n }
  let some { unit, .. } := (← get).splits.find? (·.numeral == n) | return ⟨literal n, toString n⟩
  let own ← number false (mkRawNatLit unit)
  let multiple := mkApp2 (mkConst ``Exponent.mul) (literal (n / unit)) own.data
  let text := s!"({n / unit} * {own.text} + {n % unit})"
  return ⟨mkApp2 (mkConst ``Exponent.add) multiple (literal (n % unit)), text⟩

/-- Reads an exponent in `Int`, or else in `Nat`. What is not ring arithmetic is a variable. -/
partial def exponent (isInteger : Bool) (e : Expr) : ReifyM Reified := withIncRecDepth do
  let e := e.consumeMData
  let binary (name : Name) (sign : String) (usual x y : Expr) (isRightInteger := isInteger) := do
    unless ← isOperation e usual 2 do return ← number isInteger e
    let (x, y) := (← exponent isInteger x, ← exponent isRightInteger y)
    return ⟨mkApp2 (mkConst name) x.data y.data, s!"({x.text} {sign} {y.text})"⟩
  let cast (n : Expr) : ReifyM Reified := do
    unless ← withNewMCtxDepth (withDefault (isDefEq e.appFn! (mkConst ``Int.ofNat))) do
      return ← number isInteger e
    let n ← exponent false n
    return { n with data := .app (mkConst ``Exponent.cast) n.data }
  if let some n := e.nat? <|> e.rawNatLit? then return ← numeral n
  if !isInteger && !e.hasFVar then
    if let some n ← (evaluate e).run then return ← numeral n
  if let some value ← e.fvarId?.bindM (·.getValue?) then return ← exponent isInteger value
  let pick (natural integer : Expr → Expr → Expr) := if isInteger then integer e e else natural e e
  match_expr e with
  | HAdd.hAdd _ _ _ _ x y => binary ``Exponent.add "+" (pick mkNatAdd mkIntAdd) x y
  | HMul.hMul _ _ _ _ x y => binary ``Exponent.mul "*" (pick mkNatMul mkIntMul) x y
  | HPow.hPow _ _ _ _ x y => binary ``Exponent.pow "^" (pick mkNatPow mkIntPowNat) x y false
  | HSub.hSub _ _ _ _ x y =>
    if isInteger then binary ``Exponent.sub "-" (mkIntSub e e) x y else number false e
  | Neg.neg _ _ x =>
    unless isInteger && (← isOperation e (mkIntNeg e) 1) do return ← number isInteger e
    let x ← exponent true x
    return ⟨.app (mkConst ``Exponent.neg) x.data, s!"(-{x.text})"⟩
  | Nat.succ n => exponent false (mkNatAdd n (mkNatLit 1))
  | Int.negSucc n => exponent true (mkIntNeg (mkIntNatCast (mkNatAdd n (mkNatLit 1))))
  | Nat.zero => numeral 0
  | Nat.cast _ _ n => cast n
  | NatCast.natCast _ _ n => cast n
  | Int.ofNat n => cast n
  | _ => number isInteger e

end Dehn.Tactic
