import Std.Data.TreeSet.Basic
import Dehn.Verify.Check

/-!
# The conditions on a statement

S1 to S10 and X1, but for those that the decoder needs to build a tree: S3, S7 and X1 in a term.
The soundness theorem does not use them. They make the printed statement mean what was checked: each
letter has a name of its own, no name reads as anything else, and only a group has inverses.
-/

namespace Dehn.Verify

namespace Statements

def isGreek (c : Char) : Bool :=
  0x391 ≤ c.toNat && c.toNat ≤ 0x3a9 || 0x3b1 ≤ c.toNat && c.toNat ≤ 0x3c9

def isLetter (c : Char) : Bool := c.isAlpha || isGreek c

def isInName (c : Char) : Bool := isLetter c || c.isDigit || c = '_' || c = '.'

def isPlain (name : String) : Bool :=
  name.toList.head?.any isLetter && name.toList.all isInName &&
    name ∉ ["group", "monoid", "theory", "order", "exists", "in", "convergent"]

def isPrintable (name : String) : Bool :=
  name ≠ "" && name.toList.all fun c => isGreek c || ' ' ≤ c && c ≤ '~'

abbrev Names := Std.TreeSet String

/-- S1 and S2, for more letters after those that have the `names`. -/
def addNames (names : Names) (more : List String) : Check Names :=
  more.foldlM (init := names) fun names name => do
    require (isPlain name) "S1" s!"the name of letter {names.size} is not plain"
    require (!names.contains name) "S2" s!"the name of letter {names.size} is taken"
    return names.insert name

mutual

/-- X1, S4 and S8. -/
def checkExpression (kind : Kind) (letters : Nat) : Expression → Check Unit
  | .letter i => require (i < letters) "X1" s!"there is no letter {i}"
  | .product us => do
    require (kind ≠ .semigroup ∨ !us.isEmpty) "S8" "a semigroup has no empty product"
    checkExpressions kind letters us
  | .power u n => do
    require (kind = .group ∨ 0 ≤ n) "S4" "only a group has negative powers"
    require (kind ≠ .semigroup ∨ n ≠ 0) "S8" "a semigroup has no power 0"
    checkExpression kind letters u
  | .conjugate u v | .commutator u v => do
    require (kind = .group) "S4" "only a group has conjugates and commutators"
    checkExpression kind letters u
    checkExpression kind letters v

def checkExpressions (kind : Kind) (letters : Nat) : List Expression → Check Unit
  | [] => pure ()
  | u :: us => do
    checkExpression kind letters u
    checkExpressions kind letters us

end

/-- Gives the names of the generators. -/
def checkPresentation (p : Presentation) : Check Names := do
  let names ← addNames {} p.generators.toList
  for ((left, right), i) in p.relations.zipIdx do
    within s!"relation {i}" do
      require (p.kind ≠ .semigroup ∨ right.isSome) "S8" "in a semigroup it needs a right side"
      checkExpressions p.kind names.size (left :: right.toList)
  return names

def onlyOfGroups (condition : String) : Check Unit :=
  reject condition "it can be asked only of a group"

def checkQuestion (p : Presentation) (names : Names) (question : Question) : Check Unit := do
  let inGroup (condition : String) (us : List Expression) := do
    if p.kind ≠ .group then onlyOfGroups condition
    checkExpressions .group names.size us
  match question with
  | .order | .convergent => pure ()
  | .equal u v => checkExpressions p.kind names.size [u, v]
  | .member u us => inGroup "S4" (u :: us)
  | .solvable unknowns u v =>
    inGroup "S4" []
    require (!unknowns.isEmpty) "S5" "there is no unknown"
    require p.relations.isEmpty "S5" "it can be asked only of a group without relations"
    checkExpressions .group (← addNames names unknowns).size [u, v]
  | .index us | .subgroupOrder us => inGroup "S9" us
  | .elementOrder u => inGroup "S9" [u]
  | .conjugate u v => inGroup "S9" [u, v]
  | .orderAtLeast n =>
    inGroup "S9" []
    require (0 < n) "S10" "the number is not positive"
  | .follows _ => unsuited

/-- S2 and S6. -/
def checkSymbols (t : Theory) : Check Unit := do
  let mut seen : Std.TreeSet (String × Nat) lexOrd.compare := {}
  for symbol in t.symbols do
    require (isPrintable symbol.1) "S6" s!"the name of symbol {seen.size} is not printable"
    require (!seen.contains symbol) "S2" s!"symbol {seen.size} has the name and arity of another"
    seen := seen.insert symbol

def checkQuestionOfTheory : Question → Check Unit
  | .follows _ | .convergent => pure ()
  | .equal .. | .member .. | .order | .solvable .. => unsuited
  | .index _ | .elementOrder _ | .subgroupOrder _ | .conjugate .. | .orderAtLeast _ =>
    onlyOfGroups "S9"

end Statements

open Statements

def Presentation.checkConditions (p : Presentation) : Check Unit := discard (checkPresentation p)

def checkStatement (s : Structure) (questions : List Question) : Check Unit := do
  let checkOne ← within "statement" <| match s with
    | .presentation p => checkQuestion p <$> checkPresentation p
    | .theory t => checkSymbols t *> pure checkQuestionOfTheory
  for (question, i) in questions.zipIdx do
    within s!"question {i}" (checkOne question)

end Dehn.Verify
