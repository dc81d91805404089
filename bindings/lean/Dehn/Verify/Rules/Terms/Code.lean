import Dehn.Verify.Rules.Terms.Tree

/-!
# Terms as arrays

A proof keeps every lemma to its end. As trees they would take an allocation or two for each node,
and most of the time would go in cache misses. So a lemma's side is stored as one array of tokens,
in prefix order, with a closing bracket after each symbol's arguments.

Read from the right, the tokens drive a stack machine, whose stack holds the arguments so far of
each open bracket. That gives every array a value, so none has to be proved well formed.
-/

namespace Dehn.Verify.Terms

/-- Variable `i` is the token `4i + 1`, symbol `f` is `4f + 2`, and the closing bracket is 0. -/
abbrev Code := Array Nat

namespace Code

variable {α : Type}

@[inline] def step (operation : Nat → List α → α) (x : Nat → α) (token : Nat)
    (stack : List (List α)) : List (List α) :=
  if token = 0 then [] :: stack
  else if token % 4 = 1 then
    match stack with
    | top :: rest => (x (token / 4) :: top) :: rest
    | _ => []
  else match stack with
    | arguments :: top :: rest => (operation (token / 4) arguments :: top) :: rest
    | _ => []

@[inline] def value (operation : Nat → List α → α) (x : Nat → α) (code : Code) : α :=
  match code.foldr (step operation x) [[]] with
  | [[result]] => result
  | _ => operation 0 []

@[inline] def substitute (image : Nat → Tree) (code : Code) : Tree := code.value .node image

def toTree (code : Code) : Tree := code.substitute .var

@[inline] def rename (number : Nat → Nat) (code : Code) : Code :=
  code.map fun token => if token % 4 = 1 then 4 * number (token / 4) + 1 else token

mutual
def pushTree (code : Code) : Tree → Code
  | .var i => code.push (4 * i + 1)
  | .apply symbol _ _ arguments => (pushTrees (code.push (4 * symbol + 2)) arguments).push 0

def pushTrees (code : Code) : List Tree → Code
  | [] => code
  | tree :: rest => pushTrees (pushTree code tree) rest
end

def ofTree (tree : Tree) : Code := pushTree (.emptyWithCapacity (2 * tree.size)) tree

variable (operation : Nat → List α → α) (x : Nat → α)

mutual
theorem foldr_pushTree (code : Code) (top : List α) (rest : List (List α)) : ∀ tree,
    (pushTree code tree).foldr (step operation x) (top :: rest) =
      code.foldr (step operation x) ((tree.value operation x :: top) :: rest)
  | .var _ => by
    rw [pushTree, Array.foldr_push]
    simp [step, Nat.mul_add_div]
  | .apply _ _ _ arguments => by
    rw [pushTree, Array.foldr_push, step, if_pos rfl, foldr_pushTrees _ _ _ arguments,
      Array.foldr_push]
    simp [step, Nat.mul_add_div]

theorem foldr_pushTrees (code : Code) (top : List α) (rest : List (List α)) : ∀ trees,
    (pushTrees code trees).foldr (step operation x) (top :: rest) =
      code.foldr (step operation x) ((trees.map (Tree.value operation x) ++ top) :: rest)
  | [] => rfl
  | tree :: trees => by rw [pushTrees, foldr_pushTrees _ _ _ trees, foldr_pushTree _ _ _ tree]; rfl
end

@[simp] theorem value_ofTree (tree : Tree) :
    (ofTree tree).value operation x = tree.value operation x := by
  rw [value, ofTree, foldr_pushTree]; rfl

@[simp] theorem value_rename (number : Nat → Nat) (code : Code) :
    (code.rename number).value operation x = code.value operation fun i => x (number i) := by
  rw [value, value, rename, Array.foldr_map]
  congr 2
  funext token stack
  by_cases h : token % 4 = 1
  · simp [step, h, Nat.mul_add_div, show token ≠ 0 by omega]
  · simp [step, h]

@[simp] theorem value_substitute (image : Nat → Tree) (code : Code) :
    (code.substitute image).value operation x =
      code.value operation fun i => (image i).value operation x := by
  have commutes : code.foldr (step operation fun i => (image i).value operation x) [[]] =
      (code.foldr (step .node image) [[]]).map (·.map (Tree.value operation x)) := by
    refine Array.foldr_hom (List.map (List.map (Tree.value operation x))) (init := [[]]) ?_
    rintro token (_ | ⟨_, _ | _⟩) <;> simp [step, apply_ite (List.map _)]
  rw [substitute, value, value, commutes]
  generalize code.foldr (step Tree.node image) [[]] = stack
  rcases stack with _ | ⟨_ | ⟨_, _ | _⟩, _ | _⟩ <;> simp

@[simp] theorem value_toTree (code : Code) :
    code.toTree.value operation x = code.value operation x := by
  simp [toTree]

end Code

end Dehn.Verify.Terms
