import Dehn.Verify.Program.Reader

/-!
# Reading a statement

Expressions and terms become trees here, so S3 and S7 are tested here too. No tree is deeper than
`Limits.nesting`, which lets everything else recurse on it.
-/

namespace Dehn.Verify.Reader

variable {α : Type}

/-- Trees, the top one first, and their depths, the top one last. -/
structure Stack (α : Type) where
  trees : List α := []
  depths : Array Nat := #[]

@[inline] def Stack.push (stack : Stack α) (tree : α) (depth := 0) : Stack α :=
  ⟨tree :: stack.trees, stack.depths.push depth⟩

/-- Replaces the top `n` trees by the one that `make` builds of them, the top one last.
A stack that is too short fails the `condition`. -/
@[specialize] def combine (condition : String) (make : List α → Option α) (n : Nat)
    (stack : Stack α) (parts : List α := []) (depth := 0) : Reader (Stack α) := do
  let short := throw (.rejected condition "an operation lacks an operand")
  match n, stack with
  | n + 1, ⟨part :: trees, depths⟩ =>
    let depth := max depth (depths.back?.getD 0 + 1)
    combine condition make n ⟨trees, depths.pop⟩ (part :: parts) depth
  | _ + 1, _ => short
  | 0, _ =>
    if (← read).limits.nesting < depth then throw (.overLimit .nesting)
    else if let some tree := make parts then return stack.push tree depth else short

/-- A long word is mostly made of these, so they are made once and shared. -/
def firstLetters : Array Expression := Array.ofFn (n := 64) (.letter ·)

def firstInverses : Array Expression := firstLetters.map (.power · (-1))

def letter (g : Nat) : Expression :=
  if h : g < firstLetters.size then firstLetters[g] else .letter g

def power (u : Expression) (n : Int) : Expression :=
  match u with
  | .letter g => if h : n = -1 ∧ g < firstInverses.size then firstInverses[g] else .power u n
  | _ => .power u n

def operation (stack : Stack Expression) : Reader (Stack Expression) := do
  match ← u32 with
  | 0 => return stack.push (letter (← u32))
  | 1 => combine "S3" (some <| .product ·) (← u32) stack
  | 2 => let n ← int; combine "S3" (fun | [u] => some (power u n) | _ => none) 1 stack
  | 3 => combine "S3" (fun | [u, v] => some (.conjugate u v) | _ => none) 2 stack
  | 4 => combine "S3" (fun | [u, v] => some (.commutator u v) | _ => none) 2 stack
  | _ => malformed

def expression : Reader Expression := do
  let ⟨[u], _⟩ ← fold (fun _ => {}) operation
    | throw (.rejected "S3" "an expression does not leave exactly one value")
  return u

/-- The arities of the symbols, if the structure is a theory. No other has terms. -/
abbrev Arities := Option (Array Nat)

def arities : Structure → Arities
  | .theory t => some (t.symbols.map (·.2)).toArray
  | .presentation _ => none

/-- Variable `i` as `2i`, and symbol `i` as `2i + 1`, which takes no allocation. -/
@[inline] def node : Reader Nat := do
  match ← u32 with
  | 0 => return 2 * (← u32)
  | 1 => return 2 * (← u32) + 1
  | _ => malformed

/-- Prefix order, taken from its end, runs on a stack. -/
def term (arities : Arities) : Reader Term := do
  let some arities := arities | (unsuited : Check _)
  let stack ← (← array node).foldrM (init := {}) fun node stack => do
    let i := node / 2
    if node % 2 = 1 then
      combine "S7" (some <| .apply i ·.reverse) (← cite arities i "symbol") stack
    else return stack.push (.var i)
  let [t] := stack.trees | throw (.rejected "S7" "a term is not exactly one whole term")
  return t

def equations (arities : Arities) : Reader (List (Term × Term)) :=
  list (return (← term arities, ← term arities))

def presentation (kind : Kind) : Reader Presentation :=
  return ⟨kind, ← array string, ← list (return (← expression, ← option expression))⟩

def «structure» : Reader Structure := do
  match ← alternative 3 with
  | 0 => .presentation <$> presentation .group
  | 1 => .presentation <$> presentation .monoid
  | 2 =>
    let symbols ← list (return (← string, ← u32))
    return .theory ⟨symbols, ← equations (arities (.theory ⟨symbols, []⟩))⟩
  | 3 => .presentation <$> presentation .semigroup
  | _ => malformed

def question (arities : Arities) : Reader Question := do
  match ← alternative 6 with
  | 0 => return .equal (← expression) (← expression)
  | 1 => return .member (← expression) (← list expression)
  | 2 => return .order
  | 3 => return .solvable (← list string) (← expression) (← expression)
  | 4 => return .follows (← equations arities)
  | 5 => return .convergent
  | 6 => return .index (← list expression)
  | 7 => return .elementOrder (← expression)
  | 8 => return .subgroupOrder (← list expression)
  | 9 => uncovered "the question AbelianInvariants"
  | 10 => return .conjugate (← expression) (← expression)
  | 11 => uncovered "the question Isomorphic"
  | 12 => uncovered "the question SubgroupIsomorphic"
  | 13 => return .orderAtLeast (← int)
  | _ => malformed

end Dehn.Verify.Reader
