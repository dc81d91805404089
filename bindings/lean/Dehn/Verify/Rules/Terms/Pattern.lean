import Std.Data.TreeMap.Basic
import Dehn.Verify.Rules.Terms.Tree

/-!
# Patterns and matching

The variables of a pattern are numbered from 0 in the order in which they first occur. So a
substitution is an array, whatever numbers the file gave them, and matching fills it by pushing.
Nothing is proved of the numbering: any renaming of an equation is an instance of it, and a wrong
one could only make a match fail.
-/

namespace Dehn.Verify.Terms

mutual
def numberVariables (numbers : Std.TreeMap Nat Nat) : Tree → Std.TreeMap Nat Nat
  | .var i => numbers.insertIfNew i numbers.size
  | .apply _ _ _ arguments => numberAllVariables numbers arguments

def numberAllVariables (numbers : Std.TreeMap Nat Nat) : List Tree → Std.TreeMap Nat Nat
  | [] => numbers
  | tree :: rest => numberAllVariables (numberVariables numbers tree) rest
end

/-- An equation whose variables are numbered in the order in which they first occur. -/
structure Pattern where
  left : Tree
  right : Tree
  variableCount : Nat

def Pattern.of (left right : Tree) : Pattern :=
  let numbers := numberAllVariables ∅ [left, right]
  let rename := Tree.substitute fun i => .var (numbers.getD i 0)
  ⟨rename left, rename right, numbers.size⟩

mutual
/-- Extends the bindings so that they turn the pattern into the subject. -/
def matchTree (bindings : Array Tree) : (pattern subject : Tree) → Option (Array Tree)
  | .var i, subject =>
    if h : i < bindings.size then if bindings[i].same subject then some bindings else none
    else if i = bindings.size then some (bindings.push subject) else none
  | .apply f _ _ patterns, .apply g _ _ subjects =>
    if f = g then matchAll bindings patterns subjects else none
  | .apply .., .var _ => none

def matchAll (bindings : Array Tree) : (patterns subjects : List Tree) → Option (Array Tree)
  | [], [] => some bindings
  | pattern :: patterns, subject :: subjects =>
    match matchTree bindings pattern subject with
    | some bindings => matchAll bindings patterns subjects
    | none => none
  | _, _ => none
end

/-- The substitution that turns the pattern into `left = right`. -/
def Pattern.matchEquation (pattern : Pattern) (left right : Tree) : Option (Array Tree) :=
  matchAll #[] [pattern.left, pattern.right] [left, right]

variable {α : Type} {operation : Nat → List α → α} {x y : Nat → α}

/-- `y` gives each bound variable the value that its binding has under `x`. -/
def Agrees (operation : Nat → List α → α) (x y : Nat → α) (bindings : Array Tree) : Prop :=
  ∀ i (_ : i < bindings.size), y i = bindings[i].value operation x

mutual
theorem value_matchTree {bindings result : Array Tree} (agrees : Agrees operation x y result) :
    ∀ pattern subject, matchTree bindings pattern subject = some result →
      Agrees operation x y bindings ∧ pattern.value operation y = subject.value operation x
  | .var i, subject, h => by
    rw [matchTree] at h
    split at h <;> obtain ⟨test, ⟨⟩⟩ := Option.ite_none_right_eq_some.1 h
    next bound => exact ⟨agrees, by simp [agrees i bound, Tree.value_same _ _ _ _ test]⟩
    refine ⟨fun j bound => ?_, by simpa [test] using agrees i (by simp [test])⟩
    rw [agrees j (by simp; omega), Array.getElem_push_lt]
  | .apply _ _ _ patterns, .apply _ _ _ subjects, h => by
    rw [matchTree, Option.ite_none_right_eq_some] at h
    have ⟨before, values⟩ := value_matchAll agrees patterns subjects h.2
    exact ⟨before, by simp [h.1, values]⟩
  | .apply .., .var _, h => by simp [matchTree] at h

theorem value_matchAll {bindings result : Array Tree} (agrees : Agrees operation x y result) :
    ∀ patterns subjects, matchAll bindings patterns subjects = some result →
      Agrees operation x y bindings ∧
        patterns.map (Tree.value operation y) = subjects.map (Tree.value operation x)
  | [], [], h => by cases h; exact ⟨agrees, rfl⟩
  | pattern :: patterns, subject :: subjects, h => by
    rw [matchAll] at h
    split at h
    next first =>
      have ⟨between, values⟩ := value_matchAll agrees patterns subjects h
      have ⟨before, value⟩ := value_matchTree between pattern subject first
      exact ⟨before, by simp [value, values]⟩
    cases h
  | [], _ :: _, h | _ :: _, [], h => by simp [matchAll] at h
end

theorem Pattern.value_matchEquation {pattern : Pattern} {left right : Tree} {result : Array Tree}
    (h : pattern.matchEquation left right = some result) (agrees : Agrees operation x y result) :
    pattern.left.value operation y = left.value operation x ∧
      pattern.right.value operation y = right.value operation x := by
  simpa using (value_matchAll agrees _ _ h).2

end Dehn.Verify.Terms
