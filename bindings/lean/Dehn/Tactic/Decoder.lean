module

public import Dehn.Symbolic.Argument
public meta import Lean.Meta.Basic
public meta import Lean.Data.RArray

/-!
# Reading a certificate

`docs/lean.md` gives the grammar. The text is a list of numbers, and becomes data for the checker.
Nothing here is trusted, since that data proves nothing until the kernel has run the checker on it.
-/

public meta section

namespace Dehn.Tactic

open Lean Meta Kernel Symbolic

/-- What the text of a certificate starts with. The digit is the version of its grammar. -/
def magic : String := "dehn1:"

structure Source where
  bytes : ByteArray
  /-- The places of the problem's variables that are integers. -/
  integers : Array Nat

/-- The state is the place in the text. -/
abbrev DecodeM := ReaderT Source <| StateRefT Nat MetaM

def damaged {α : Type} (cause : String) : DecodeM α := do
  throwError "dehn: the certificate is damaged at character {← get}: {cause}"

private def isSpace (byte : UInt8) : Bool := byte == 10 || byte == 13 || byte == 32

/-- The next character, as a digit of base 64. -/
private partial def digit : DecodeM Nat := do
  let some byte := (← read).bytes[← get]? | damaged "it ends too soon"
  modify (· + 1)
  let c := Char.ofNat byte.toNat
  if c.isDigit then return c.toNat - '0'.toNat
  if c.isUpper then return 10 + c.toNat - 'A'.toNat
  if c.isLower then return 36 + c.toNat - 'a'.toNat
  if c == '_' then return 62
  if c == '.' then return 63
  if isSpace byte then digit else damaged "this is no digit"

/-- In base 32, highest digit first, with 32 added to each digit but the last. -/
partial def natural (high := 0) : DecodeM Nat := do
  let d ← digit
  if d < 32 then return 32 * high + d else natural (32 * high + d - 32)

def finish : DecodeM Unit := do
  let bytes := (← read).bytes
  unless (bytes.extract (← get) bytes.size).data.all isSpace do
    damaged "there is more after its end"

def literal : DecodeM Expr := mkRawNatLit <$> natural

def many {α : Type} (item : DecodeM α) : DecodeM (Array α) := do
  let count ← natural
  -- Each item takes a character, so a false count soon meets the end.
  count.foldM (init := #[]) fun _ _ items => items.push <$> item

/-- The constructor, applied to what these read. -/
def node (name : Name) (fields : List (DecodeM Expr)) : DecodeM Expr :=
  withIncRecDepth <| fields.foldlM (init := mkConst name) fun e field => e.app <$> field

def listOf (type : Name) (items : Array Expr) : Expr :=
  items.foldr (mkApp3 (mkConst ``List.cons [0]) (mkConst type))
    (.app (mkConst ``List.nil [0]) (mkConst type))

/-- The factors, multiplied from the left. -/
private def product (mul : Name) (one : Expr) (factor : DecodeM Expr) : DecodeM Expr := do
  let first :: rest := (← withIncRecDepth (many factor)).toList | return one
  return rest.foldl (mkApp2 (mkConst mul)) first

private def unknownTag {α : Type} (kind : String) : DecodeM α := damaged s!"this is no {kind}"

def word : DecodeM Expr := do
  let syllables ← many do return (← natural, ← literal)
  return syllables.foldl (init := mkConst ``Word.nil) fun rest (symbol, count) =>
    mkApp4 (mkConst ``Word.snoc) rest (mkRawNatLit (symbol / 2)) (toExpr (symbol % 2 == 1)) count

def pair : DecodeM Expr := node ``Pair.mk [word, word]

partial def proof (_ : Unit := ()) : DecodeM Expr := do
  match ← natural with
  | 0 => node ``Proof.word [word]
  | 1 => node ``Proof.fact [literal]
  | 2 => product ``Proof.mul (.app (mkConst ``Proof.word) (mkConst ``Word.nil)) proof
  | 3 => node ``Proof.inv [proof]
  | 4 => node ``Proof.pow [proof, literal]
  | 5 => node ``Proof.symm [proof]
  | 6 => product ``Proof.trans (.app (mkConst ``Proof.word) (mkConst ``Word.nil)) proof
  | _ => unknownTag "proof"

partial def expression (_ : Unit := ()) : DecodeM Expr := do
  match ← natural with
  | 0 => product ``Expression.mul (mkConst ``Expression.one) expression
  | 1 => node ``Expression.inv [expression]
  | 2 => node ``Expression.pow [expression, literal]
  | n => return .app (mkConst ``Expression.letter) (mkRawNatLit (n - 3))

def relation : DecodeM Expr := node ``Relation.mk [expression, expression]

partial def arithmetic (_ : Unit := ()) : DecodeM Expr := do
  match ← natural with
  | 0 => node ``Exponent.num [literal]
  | 1 =>
    let i ← natural
    let kind := if (← read).integers.contains i then ``Exponent.intVar else ``Exponent.natVar
    return .app (mkConst kind) (mkRawNatLit i)
  | 2 => node ``Exponent.add [arithmetic, arithmetic]
  | 3 => node ``Exponent.mul [arithmetic, arithmetic]
  | 4 => node ``Exponent.pow [arithmetic, arithmetic]
  | 5 => node ``Exponent.neg [arithmetic]
  | 6 => node ``Exponent.sub [arithmetic, arithmetic]
  | _ => unknownTag "exponent"

partial def symbolicTerm (_ : Unit := ()) : DecodeM Expr := do
  match ← natural with
  | 0 => product ``Symbolic.Term.mul (mkConst ``Symbolic.Term.one) symbolicTerm
  | 1 => node ``Symbolic.Term.zpow [symbolicTerm, arithmetic]
  | n => return .app (mkConst ``Symbolic.Term.letter) (mkRawNatLit (n - 2))

end Dehn.Tactic
