import Dehn.Verify.Rules.Terms.Tree

/-!
# A position in a term

Huet's zipper. A chain keeps its place between replacements, so that a replacement costs the path
from the one before it, and not the path from the root. Moving changes no value of the whole term.
-/

namespace Dehn.Verify.Terms

/-- A term with a hole. The hole's parent is node `start`, and `before` is reversed. -/
inductive Context
  | root
  | inside (symbol start : Nat) (before after : List Tree) (outer : Context)

@[inline] def Context.parent (symbol : Nat) (before after : List Tree) (tree : Tree) : Tree :=
  .node symbol (before.reverseAux (tree :: after))

def Context.fill : Context → Tree → Tree
  | root, tree => tree
  | inside symbol _ before after outer, tree => outer.fill (parent symbol before after tree)

/-- A subterm in its context. -/
structure Cursor where
  focus : Tree
  context : Context

def Cursor.whole (cursor : Cursor) : Tree := cursor.context.fill cursor.focus

/-- Finds a position among the arguments `after` of a node. The first of them is node `next`. -/
def descend (position symbol start next : Nat) (before after : List Tree) (outer : Context) :
    Option Cursor :=
  match after with
  | [] => none
  | tree :: after =>
    if position ≤ next then some ⟨tree, .inside symbol start before after outer⟩
    else if next + tree.size ≤ position then
      descend position symbol start (next + tree.size) (tree :: before) after outer
    else match tree with
      | .var _ => none
      | .apply inner _ _ arguments =>
        descend position inner next (next + 1) [] arguments
          (.inside symbol start before after outer)
termination_by position - next
decreasing_by
  · have := tree.size_pos; omega
  · omega

/-- Moves to a position from the subterm `focus`, which is node `start`. -/
def seek (position start : Nat) (focus : Tree) (context : Context) : Option Cursor :=
  if position = start then some ⟨focus, context⟩
  else if start < position ∧ position < start + focus.size then
    match focus with
    | .var _ => none
    | .apply symbol _ _ arguments => descend position symbol start (start + 1) [] arguments context
  else match context with
    | .root => none
    | .inside symbol start before after outer =>
      seek position start (Context.parent symbol before after focus) outer

variable {α : Type} {operation : Nat → List α → α} {x : Nat → α} {cursor : Cursor}

theorem Context.fill_congr (context : Context) {u v : Tree}
    (h : u.value operation x = v.value operation x) :
    (context.fill u).value operation x = (context.fill v).value operation x := by
  induction context generalizing u v with
  | root => exact h
  | inside _ _ _ _ _ ih => exact ih (by simp [parent, List.reverseAux_eq, h])

theorem value_descend {position symbol start next : Nat} {before after : List Tree}
    {outer : Context} (h : descend position symbol start next before after outer = some cursor) :
    cursor.whole.value operation x =
      (outer.fill (.node symbol (before.reverse ++ after))).value operation x := by
  fun_induction descend with
  | case1 | case4 => cases h
  | case2 =>
    cases h
    rw [Cursor.whole, Context.fill]
    exact Context.fill_congr _ (by simp [Context.parent, List.reverseAux_eq])
  | case3 => rename_i ih; exact (ih h).trans (Context.fill_congr _ (by simp))
  | case5 =>
    rename_i ih
    refine (ih h).trans ?_
    rw [Context.fill]
    exact Context.fill_congr _ (by simp [Context.parent, List.reverseAux_eq])

theorem value_seek {position start : Nat} {focus : Tree} {context : Context}
    (h : seek position start focus context = some cursor) :
    cursor.whole.value operation x = (context.fill focus).value operation x := by
  fun_induction seek with
  | case1 => cases h; rfl
  | case2 | case4 => cases h
  | case3 => exact (value_descend h).trans (Context.fill_congr _ (by simp))
  | case5 => rename_i ih; exact ih h

end Dehn.Verify.Terms
