module

public import Dehn.Symbolic.Term
public meta import Lean.Elab.SyntheticMVars
public meta import Lean.Meta.AppBuilder

/-!
# Finding the group or monoid

The laws are looked up by the names that Mathlib gives them, where the tactic is called.
So this package works with Mathlib, and never imports it.
-/

public meta section

namespace Dehn.Tactic

open Lean Meta Elab Term

inductive Notation
  | multiplicative
  | additive
  deriving BEq

def Notation.pick {α : Type} (n : Notation) (multiplicative additive : α) : α :=
  if n == .multiplicative then multiplicative else additive

/-- The group or monoid of a goal. -/
structure Structure where
  carrier : Expr
  level : Level
  written : Notation
  /-- Instances of the classes of these names. -/
  (laws division powers : Expr)
  /-- A proof of `IsGroup`, for a group. -/
  isGroup : Option Expr
  /-- A proof of `∀ x y, x * y = y * x`, if it is commutative. -/
  commutes : Option Expr

/-- The term, unless it does not elaborate here. -/
private def attempt (stx : TermElabM Term) : TermElabM (Option Expr) := do
  let saved ← saveState
  try
    let e ← withoutErrToSorry <| withSynthesize <| elabTerm (← stx) none
    instantiateMVars e
  catch _ =>
    saved.restore
    return none

/-- A proof by the law of this name at the root, whatever is open where the tactic is called. -/
private def lawNamed (name : Name) : TermElabM Term := do
  let found := ResolveName.resolveGlobalName (← getEnv) (← getOptions) .anonymous [] name
  -- Its arguments follow from the field that it proves.
  `(by intros; exact $(mkCIdent ((found.head?.map (·.1)).getD name)) ..)

def Structure.find? (carrier : Expr) (written : Notation) : TermElabM (Option Structure) := do
  let some level ← decLevel? (← getLevel carrier) | return none
  let G ← exprToSyntax carrier
  let law (multiplicative additive : Name) := lawNamed (written.pick multiplicative additive)
  let mul ← written.pick `(fun x y : $G => x * y) `(fun x y : $G => x + y)
  let one ← written.pick `((1 : $G)) `((0 : $G))
  let inv ← written.pick `(fun x : $G => x⁻¹) `(fun x : $G => -x)
  let power (exponents : Name) := written.pick
    `(fun (x : $G) (n : $(mkCIdent exponents)) => x ^ n)
    `(fun (x : $G) (n : $(mkCIdent exponents)) => n • x)
  let monoid (inv : Term) := attempt do
    `(@Kernel.Laws.mk $G $mul $one $inv $(← power ``Nat) $(← law `mul_assoc `add_assoc)
      $(← law `one_mul `zero_add) $(← law `mul_one `add_zero) $(← law `pow_zero `zero_nsmul)
      $(← law `pow_succ `succ_nsmul))
  let cancels ← attempt do
    `((($(← law `inv_mul_cancel `neg_add_cancel)) : ∀ x : $G, $mul ($inv x) x = $one))
  let some laws ← monoid (← if cancels.isSome then pure inv else `(fun x : $G => x)) | return none
  let apply (name : Name) := mkApp2 (mkConst name [level]) carrier laws
  let L ← exprToSyntax laws
  let optional (plain : Name) (own : TermElabM Term) := do
    return (← if cancels.isSome then attempt own else pure none).getD (apply plain)
  let division ← optional ``Symbolic.Division.plain do
    let div ← written.pick `(fun x y : $G => x / y) `(fun x y : $G => x - y)
    `(@Symbolic.Division.mk $G $L $div $(← law `div_eq_mul_inv `sub_eq_add_neg))
  let powers ← optional ``Symbolic.Powers.plain do
    `(@Symbolic.Powers.mk $G $L $(← power ``Int) $(← law `zpow_natCast `natCast_zsmul)
      $(← law `zpow_negSucc `negSucc_zsmul))
  let commutes ← attempt do `((($(← law `mul_comm `add_comm)) : ∀ x y : $G, $mul x y = $mul y x))
  let isGroup := cancels.map (apply ``Kernel.IsGroup.mk).app
  return some { carrier, level, written, laws, division, powers, isGroup, commutes }

/-- A constant that takes the carrier and its laws first. -/
def Structure.apply (s : Structure) (name : Name) (arguments : Array Expr) : Expr :=
  mkAppN (mkApp2 (mkConst name [s.level]) s.carrier s.laws) arguments

end Dehn.Tactic
