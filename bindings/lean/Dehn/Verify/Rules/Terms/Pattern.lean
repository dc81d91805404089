import Std.Data.TreeMap.Basic
import Dehn.Verify.Rules.Terms.Code

/-!
# Patterns and matching

The variables of a pattern are numbered from 0 in the order in which they first occur. So a
substitution is an array, whatever numbers the file gave them, and matching fills it by pushing.
Nothing is proved of the numbering: any renaming of an equation is an instance of it.
-/

namespace Dehn.Verify.Terms

/-- An equation whose variables are numbered in the order in which they first occur. -/
structure Pattern where
  left : Code
  right : Code
  variableCount : Nat

def numberVariables (numbers : Std.TreeMap Nat Nat) (code : Code) : Std.TreeMap Nat Nat :=
  code.foldl (init := numbers) fun numbers token =>
    if token % 4 = 1 then numbers.insertIfNew (token / 4) numbers.size else numbers

def Pattern.of (left right : Code) : Pattern :=
  let numbers := numberVariables (numberVariables ∅ left) right
  ⟨left.rename (numbers.getD · 0), right.rename (numbers.getD · 0), numbers.size⟩

def Pattern.ofTrees (left right : Tree) : Pattern := .of (.ofTree left) (.ofTree right)

/-- Extends the bindings so that they turn the code into the subject. This runs the stack machine
backwards: it starts with the result, and takes it apart. -/
def Code.matchTree (code : Code) (bindings : Array Tree) (subject : Tree) : Option (Array Tree) :=
  loop 0 bindings [subject] []
where
  loop (i : Nat) (bindings : Array Tree) (top : List Tree) (rest : List (List Tree)) :
      Option (Array Tree) :=
    if _ : i < code.size then
      let token := code[i]
      match top, rest with
      | [], top :: rest => if token = 0 then loop (i + 1) bindings top rest else none
      | [], [] => none
      | subject :: top, rest =>
        if token % 4 = 1 then
          if _ : token / 4 < bindings.size then
            if bindings[token / 4].same subject then loop (i + 1) bindings top rest else none
          else if token / 4 = bindings.size then loop (i + 1) (bindings.push subject) top rest
          else none
        else match subject with
          | .apply symbol _ _ arguments =>
            if token = 4 * symbol + 2 then loop (i + 1) bindings arguments (top :: rest) else none
          | .var _ => none
    else if top.isEmpty ∧ rest.isEmpty then some bindings else none
  termination_by code.size - i

/-- The substitution that turns the pattern into `left = right`. -/
def Pattern.matchEquation (pattern : Pattern) (left right : Tree) : Option (Array Tree) :=
  (pattern.left.matchTree #[] left).bind (pattern.right.matchTree · right)

variable {α : Type} {operation : Nat → List α → α} {x y : Nat → α} {bindings result : Array Tree}

/-- `y` gives each bound variable the value that its binding has under `x`. -/
def Agrees (operation : Nat → List α → α) (x y : Nat → α) (bindings : Array Tree) : Prop :=
  ∀ i (_ : i < bindings.size), y i = bindings[i].value operation x

private theorem Agrees.of_push {tree : Tree} (agrees : Agrees operation x y (bindings.push tree)) :
    Agrees operation x y bindings ∧ y bindings.size = tree.value operation x :=
  ⟨fun i bound => by rw [agrees i (by simp; omega), Array.getElem_push_lt],
    by simpa using agrees bindings.size (by simp)⟩

private theorem stack_of_loop {code : Code} {i : Nat} {top : List Tree} {rest : List (List Tree)}
    (h : Code.matchTree.loop code i bindings top rest = some result)
    (agrees : Agrees operation x y result) :
    Agrees operation x y bindings ∧ (code.toList.drop i).foldr (Code.step operation y) [[]] =
      (top :: rest).map (·.map (Tree.value operation x)) := by
  have peel {i} (bound : i < code.size) :
      code.toList.drop i = code[i] :: code.toList.drop (i + 1) := List.drop_eq_getElem_cons bound
  fun_induction Code.matchTree.loop with try contradiction
  | case1 _ _ bound token _ _ closes ih =>
    have ⟨before, stack⟩ := ih h
    exact ⟨before, by rw [peel bound, List.foldr_cons, stack]; exact if_pos closes⟩
  | case4 _ _ bound token _ _ _ isVariable known same ih =>
    have ⟨before, stack⟩ := ih h
    refine ⟨before, ?_⟩
    rw [peel bound, List.foldr_cons, stack, Code.step.eq_def, if_neg (by omega), if_pos isVariable]
    simpa using (before _ known).trans (Tree.value_same _ _ _ _ same)
  | case6 _ _ bound token _ _ _ isVariable _ next ih =>
    have ⟨pushed, stack⟩ := ih h
    refine ⟨pushed.of_push.1, ?_⟩
    rw [peel bound, List.foldr_cons, stack, Code.step.eq_def, if_neg (by omega), if_pos isVariable]
    simpa [← next] using pushed.of_push.2
  | case8 _ _ bound token _ _ _ _ _ _ _ head ih =>
    have ⟨before, stack⟩ := ih h
    refine ⟨before, ?_⟩
    rw [peel bound, List.foldr_cons, stack]
    simp [Code.step, show code[_] = _ from head, Nat.mul_add_div]
  | case11 _ _ _ _ done empty =>
    cases h
    rw [List.drop_eq_nil_of_le (by simpa using done)]
    simp_all

theorem Code.value_matchTree {code : Code} {subject : Tree}
    (h : code.matchTree bindings subject = some result) (agrees : Agrees operation x y result) :
    Agrees operation x y bindings ∧ code.value operation y = subject.value operation x := by
  have ⟨before, stack⟩ := stack_of_loop h agrees
  rw [List.drop_zero, Array.foldr_toList] at stack
  exact ⟨before, by rw [value, stack]; rfl⟩

theorem Pattern.value_matchEquation {pattern : Pattern} {left right : Tree}
    (h : pattern.matchEquation left right = some result) (agrees : Agrees operation x y result) :
    pattern.left.value operation y = left.value operation x ∧
      pattern.right.value operation y = right.value operation x :=
  have ⟨_, first, second⟩ := Option.bind_eq_some_iff.1 h
  have ⟨between, rightValue⟩ := Code.value_matchTree second agrees
  ⟨(Code.value_matchTree first between).2, rightValue⟩

end Dehn.Verify.Terms
