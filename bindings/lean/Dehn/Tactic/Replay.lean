module

public import Dehn.Tactic.Decoder
public import Dehn.Tactic.Reify
public meta import Lean.Meta.Tactic.AuxLemma

/-!
# From a certificate to a proof

Each run of the checker is a lemma `check … = true`, whose proof is `Eq.refl true`.
So the kernel alone evaluates it, and frees its memory after each.
-/

public meta section

namespace Dehn.Tactic

open Lean Meta Symbolic
open Dehn.Kernel (Pair Word Proof Relation Claim Derivation Checked)

private def lemmaOf (statement proof : Expr) : MetaM Expr :=
  mkConst <$> mkAuxLemma [] statement proof (cache := false)

/-- Has the kernel confirm that `test` is true. -/
private def confirm (test : Expr) (failure : MessageData) : MetaM Expr := do
  let statement := mkApp3 (mkConst ``Eq [1]) (mkConst ``Bool) test (toExpr true)
  try
    lemmaOf statement reflBoolTrue
  catch refusal =>
    -- The kernel's own message would print the whole certificate.
    if (Lean.Kernel.whnf (← getEnv) {} test).toOption == toExpr false then
      throwError "dehn: {failure}"
    throwError "dehn: the kernel could not run the checker: {refusal.toMessageData}"

private def define (type value : Expr) : MetaM Expr := do
  let name ← mkAuxDeclName `_dehn
  addDecl <| .defnDecl { name, levelParams := [], type, value, hints := .abbrev, safety := .safe }
  return mkConst name

/-- Reads a claim with its derivation. Gives the claim, and the proof that it is proved. -/
private def claim (group : Expr) : DecodeM (Expr × Expr) := do
  let claim ← node ``Claim.mk [pure group, listOf ``Relation <$> many relation, relation]
  let (letters, bodies, roots) := (← literal, ← many word, ← literal)
  let given ← many pair
  let parts ← many (many do return (← pair, ← proof))
  let all := given ++ parts.flatten.map (·.1)
  let table ← if h : 0 < all.size then (RArray.ofArray all h).toExpr (mkConst ``Pair) id
    else damaged "it has no fact"
  let facts ← define (← inferType table) table
  let rejected := "the kernel rejects the certificate, which must be damaged"
  let check (start : Nat) (proofs : Array Expr) : MetaM Expr := do
    let (first, stop) := (mkRawNatLit start, mkRawNatLit (start + proofs.size))
    let proofs := listOf ``Proof proofs
    let ok ← confirm (mkApp5 (mkConst ``Dehn.Kernel.check) group facts stop proofs first) rejected
    let type := mkApp4 (mkConst ``Checked) group facts first stop
    let value := mkApp6 (mkConst ``Checked.of_check) group facts first stop proofs ok
    lemmaOf type value
  let mut known := given.size
  let mut checked := mkApp3 (mkConst ``Checked.refl) group facts (mkRawNatLit known)
  for part in parts do
    let bounds := #[given.size, known, known + part.size].map mkRawNatLit
    checked := mkAppN (mkConst ``Checked.trans) <|
      #[group, facts] ++ bounds ++ #[checked, ← check known (part.map (·.2))]
    known := known + part.size
  let derivation := mkApp6 (mkConst ``Derivation.mk) letters (listOf ``Word bodies) roots facts
    (mkRawNatLit given.size) (mkRawNatLit (known - 1))
  let fits ← confirm (mkApp2 (mkConst ``Derivation.fits) derivation claim) rejected
  let proof := mkApp4 (mkConst ``Claim.Proved.intro) claim derivation fits checked
  return (claim, ← lemmaOf (.app (mkConst ``Claim.Proved) claim) proof)

private partial def argument (group : Expr) : DecodeM Expr := do
  let (t, next) := (symbolicTerm, argument group)
  match ← natural with
  | 0 =>
    let images := listOf ``Symbolic.Term (← many t)
    let (claim, proved) ← claim group
    return mkApp3 (mkConst ``Argument.claim) images claim proved
  | 1 => node ``Argument.conjugation [t, t, t, arithmetic, next, next]
  | 2 => node ``Argument.product [t, t, arithmetic, next, next]
  | 3 => node ``Argument.induction [literal, node ``Equation.mk [t, t], next, next, next]
  | _ => damaged "this is no argument"

/-- The function that gives these values, and `filler` beyond them. -/
private def lookup (type filler : Expr) (values : Array Expr) : MetaM Expr := do
  let table ← (RArray.ofArray (values.push filler) (by simp)).toExpr type id
  mkAppM ``RArray.get #[table]

/-- The kernel recurses along the longest word. -/
private def depth : Nat := 100000

/-- A certificate bounds its own work, so that is not counted against the rest of the proof. -/
private def withoutLimits {α : Type} (work : MetaM α) : MetaM α := do
  let heartbeats ← IO.getNumHeartbeats
  -- Were the kernel to run in the background, its refusal could not be caught.
  let set (options : Options) :=
    maxRecDepth.set (maxHeartbeats.set (Elab.async.set options false) 0) depth
  try
    withOptions set <| withTheReader Core.Context ({ · with maxHeartbeats := 0 }) work
  finally
    IO.setNumHeartbeats heartbeats

/-- The proof of the goal that a certificate gives. -/
def replay (problem : Problem) (certificate : String) : MetaM Expr := withoutLimits do
  let { algebra, letters, hypotheses, goal } := problem
  unless certificate.startsWith magic do
    throwError "dehn: this is no certificate, or one of a later version: \
      it must start with `{magic}`"
  let group := toExpr algebra.isGroup.isSome
  let source := { bytes := certificate.toUTF8, integers := letters.integers }
  let argument ← ((argument group <* finish).run source).run' magic.length
  let known := listOf ``Equation (hypotheses.map (·.1.data))
  let ok ← confirm (mkApp4 (mkConst ``Argument.check) group known goal.data argument)
    "the certificate does not prove this goal from these hypotheses. `dehn?` finds a new one."
  let isGroup := algebra.apply ``Dehn.Kernel.IsGroup #[]
  let kind ← withLocalDeclD `isGroup (← mkEq group (toExpr true)) fun h => do
    mkLambdaFVars #[h] (← algebra.isGroup.getDM (mkNoConfusion isGroup h))
  let env ← lookup algebra.carrier (algebra.apply ``Dehn.Kernel.Laws.one #[])
    (letters.atoms.map (·.value))
  let numbers (areIntegers : Bool) (type zero : Expr) := lookup type zero <|
    letters.numbers.mapIdx fun i n =>
      if letters.integers.contains i == areIntegers then n.value else zero
  let valuation := mkApp2 (mkConst ``Valuation.mk) (← numbers false Nat.mkType (mkNatLit 0))
    (← numbers true Int.mkType (mkIntLit 0))
  let hold ← hypotheses.foldrM (init := mkConst ``True.intro) fun (_, h) rest =>
    mkAppM ``And.intro #[h, rest]
  return algebra.apply ``Argument.sound #[algebra.division, algebra.powers,
    group, known, goal.data, argument, ok, kind, env, valuation, hold]

end Dehn.Tactic
