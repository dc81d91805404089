module

public import Dehn.Tactic.Letters
public import Dehn.Tactic.Structure

/-!
# From a goal to a word problem

Nothing here is trusted: the kernel confirms that the data unfolds to the goal.
-/

public meta section

namespace Dehn.Tactic

open Lean Meta Elab Term Symbolic

/-- The two sides of an equation. -/
structure Sides where
  (carrier left right : Expr)

/-- The equation that a proposition unfolds to, if it is of a known kind. -/
partial def sides? (proposition : Expr) : MetaM (Option Sides) := do
  let p ← whnfR (← instantiateMVars proposition)
  if let some (carrier, left, right) := p.eq? then return some ⟨carrier, left, right⟩
  unless [`Commute, `SemiconjBy, `AddCommute, `AddSemiconjBy].any p.isAppOf do return none
  let some unfolded ← withDefault (unfoldDefinition? p) | return none
  sides? unfolded

/-- The equations that a proof gives, each with its proof. A conjunction gives its parts. -/
partial def equationsOf (proof : Expr) : MetaM (Array (Expr × Sides)) := do
  let type ← whnfR (← instantiateMVars (← inferType proof))
  if let some (p, q) := type.and? then
    let part (name : Name) := equationsOf (mkApp3 (mkConst name) p q proof)
    return (← part ``And.left) ++ (← part ``And.right)
  return (← sides? type).toArray.map (proof, ·)

/-- The notation of the outermost sign, if that tells. -/
private def notationOf? (e : Expr) : Option Notation :=
  if [``HMul.hMul, ``HDiv.hDiv, ``Inv.inv, ``HPow.hPow].any e.consumeMData.isAppOf then
    some .multiplicative
  else if [``HAdd.hAdd, ``HSub.hSub, ``Neg.neg, ``HSMul.hSMul].any e.consumeMData.isAppOf then
    some .additive
  else none

/-- A ring has both structures, so the first sign in the goal or the hypotheses decides. -/
def findStructure (goal : Sides) (hypotheses : Array Sides) : TermElabM Structure := do
  let sides := (#[goal] ++ hypotheses).flatMap fun s => #[s.left, s.right]
  let first := (sides.findSome? notationOf?).getD .multiplicative
  for written in [first, first.pick .additive .multiplicative] do
    if let some found ← Structure.find? goal.carrier written then return found
  throwError "dehn: found no group or monoid on{indentExpr goal.carrier}\n\
    The laws must have Mathlib's names, such as `mul_assoc` and `pow_succ`."

/-- One of the structure's operations, as the library writes it. -/
private def operation (laws : Expr) (field : Nat) (arguments : Array Expr) : Option Expr :=
  laws.getAppArgs[field]?.map (·.beta arguments)

private def bracketed (r : Reified) : String :=
  if r.data.isAppOf ``Symbolic.Term.letter then r.text else s!"({r.text})"

private def mul (u v : Reified) : Reified :=
  ⟨mkApp2 (mkConst ``Symbolic.Term.mul) u.data v.data, s!"{u.text}*{v.text}"⟩

private def inv (u : Reified) : Reified :=
  ⟨.app (mkConst ``Symbolic.Term.inv) u.data, s!"{bracketed u}^-1"⟩

partial def term (s : Structure) (e : Expr) : ReifyM Reified := withIncRecDepth do
  let e := e.consumeMData.headBeta
  if let some value ← e.fvarId?.bindM (·.getValue?) then return ← term s value
  let is (usual : Option Expr) (arity : Nat) : MetaM Bool := do
    let some usual := usual | return false
    if e.getAppNumArgs < arity then return false
    isOperation e usual.consumeMData arity
  let power (name : Name) (isInteger : Bool) : ReifyM Reified := do
    let (base, n) := s.written.pick (e.appFn!.appArg!, e.appArg!) (e.appArg!, e.appFn!.appArg!)
    let (base, n) := (← term s base, ← exponent isInteger n)
    let raised := if n.text.startsWith "n_" then s!"({n.text})" else n.text
    return ⟨mkApp2 (mkConst name) base.data n.data, s!"{bracketed base}^{raised}"⟩
  if ← is (operation s.laws 1 #[e, e]) 2 then
    return mul (← term s e.appFn!.appArg!) (← term s e.appArg!)
  if ← is (operation s.laws 4 #[e, e]) 2 then return ← power ``Symbolic.Term.npow false
  if e.nat? == some (s.written.pick 1 0) then
    if ← is (operation s.laws 2 #[]) 0 then return ⟨mkConst ``Symbolic.Term.one, "1"⟩
  if s.isGroup.isNone then return ← atom e
  if ← is (operation s.laws 3 #[e]) 1 then return inv (← term s e.appArg!)
  if ← is (operation s.powers 2 #[e, e]) 2 then return ← power ``Symbolic.Term.zpow true
  if ← is (operation s.division 2 #[e, e]) 2 then
    let (u, v) := (← term s e.appFn!.appArg!, ← term s e.appArg!)
    return { mul u (inv v) with data := mkApp2 (mkConst ``Symbolic.Term.div) u.data v.data }
  if e.isAppOfArity `Bracket.bracket 5 then
    let (x, y) := (e.appFn!.appArg!, e.appArg!)
    let times (u v : Expr) := s.apply ``Kernel.Laws.mul #[u, v]
    let over (u v : Expr) := times u (s.apply ``Kernel.Laws.inv #[v])
    let isCommutator ← withNewMCtxDepth <| withDefault do
      isDefEq (← inferType x) s.carrier <&&> isDefEq (← inferType y) s.carrier
        <&&> isDefEq e (over (over (times x y) x) y)
    if isCommutator then
      let (u, v) := (← term s x, ← term s y)
      return mul (mul (mul u v) (inv u)) (inv v)
  atom e

/-- A goal, and its hypotheses with their proofs. -/
structure Goal where
  algebra : Structure
  hypotheses : Array (Expr × Sides)
  target : Sides

/-- A goal as the checker and the solver take it. -/
structure Problem where
  algebra : Structure
  letters : Letters
  /-- Each with its proof. -/
  hypotheses : Array (Reified × Expr)
  goal : Reified

private def equation (u v : Reified) : Reified :=
  ⟨mkApp2 (mkConst ``Equation.mk) u.data v.data, s!"{u.text} = {v.text}"⟩

def Goal.reify (g : Goal) (splits : Array Split := #[]) (sample : Option Nat := none) :
    MetaM Problem := do
  let read (sides : Sides) : ReifyM Reified :=
    return equation (← term g.algebra sides.left) (← term g.algebra sides.right)
  let readAll : ReifyM _ := do
    let mut hypotheses ← g.hypotheses.mapM fun (proof, sides) => return (← read sides, proof)
    let goal ← read g.target
    if let some commutes := g.algebra.commutes then
      let atoms := (← get).atoms.map (·.value)
      for (y, i) in atoms.zipIdx do
        for x in atoms.take i do
          let (u, v) := (← atom x, ← atom y)
          hypotheses := hypotheses.push (equation (mul u v) (mul v u), mkApp2 commutes x y)
    return (hypotheses, goal)
  let ((hypotheses, goal), letters) ← readAll.run { splits, sample }
  return { algebra := g.algebra, letters, hypotheses, goal }

/-- The problem file. -/
def Problem.text (p : Problem) : String :=
  let kind := if p.algebra.isGroup.isSome then "group" else "monoid"
  let generators := ", ".intercalate (p.letters.atoms.map (·.name)).toList
  let relations := ", ".intercalate (p.hypotheses.map (·.1.text)).toList
  s!"{kind} <{generators} | {relations}>\n{p.goal.text}\n"

/-- The names of the problem, with what each stands for unless that is its own name. -/
def Problem.legend (p : Problem) : MetaM MessageData := do
  let letters := p.letters.atoms ++ p.letters.numbers
  let renamed ← letters.filterM fun { name, value } =>
    value.fvarId?.toList.allM fun id => return (← id.getUserName).toString != name
  let lines := renamed.map fun { name, value } => indentD m!"{name} := {value}"
  let names := ", ".intercalate (letters.map (·.name)).toList
  if lines.isEmpty then return m!"{names}."
  return m!"{names}, where{MessageData.joinSep lines.toList ""}"

end Dehn.Tactic
