import Dehn.Verify.Rules.Rewriting.Index

/-!
# Reducing a string

What has been read is an irreducible string, kept as a stack with the index's state after each
symbol. When a state has a rule, its left side is popped and its right side is read next.
Stacks are persistent, so strings with a common start share the work of reducing it.
-/

namespace Dehn.Verify.Rewriting

inductive Stack
  | empty
  | push (below : Stack) (symbol state : Nat)

namespace Stack

@[inline] def state : Stack → Nat
  | empty => 0
  | push _ _ q => q

def pop : Nat → Stack → Stack
  | n + 1, push below _ _ => pop n below
  | _, stack => stack

/-- The string, followed by `rest`. -/
def onto : Stack → (rest : List Nat) → List Nat
  | empty, rest => rest
  | push below s _, rest => below.onto (s :: rest)

def string (stack : Stack) : List Nat := stack.onto []

theorem onto_eq (stack : Stack) (rest : List Nat) : stack.onto rest = stack.string ++ rest := by
  induction stack generalizing rest with
  | empty => rfl
  | push below s _ ih => rw [string, onto, onto, ih, ih]; simp

@[simp] theorem string_empty : empty.string = [] := rfl

@[simp] theorem string_push (below : Stack) (s q : Nat) :
    (push below s q).string = below.string ++ [s] := onto_eq below [s]

def same : Stack → Stack → Bool
  | empty, empty => true
  | push u s _, push v t _ => s = t && same u v
  | _, _ => false

theorem same_iff {u v : Stack} : same u v ↔ u.string = v.string := by
  induction u generalizing v <;> cases v <;> simp [same, and_comm, *]

/-- The states are those of the index, and none has a rule. -/
def Reduced (index : Index) : Stack → Prop
  | empty => True
  | push below s q => below.Reduced index ∧ q = index.next below.state s ∧ index.right q = none

variable {index : Index} {rules : Rules} {stack : Stack}

theorem Reduced.state_eq (h : stack.Reduced index) : stack.state = index.run stack.string := by
  induction stack with
  | empty => rfl
  | push below s q ih => simpa [← ih h.1] using show (push below s q).state = _ from h.2.1

theorem Reduced.irreducible (h : stack.Reduced index) (indexes : Indexes index rules) :
    Irreducible rules stack.string := by
  induction stack with
  | empty => exact indexes.irreducible_nil
  | push below s q ih =>
    rw [string_push]
    exact indexes.irreducible_concat (ih h.1) (h.1.state_eq ▸ h.2.1 ▸ h.2.2)

theorem Reduced.pop (h : stack.Reduced index) (n : Nat) : (stack.pop n).Reduced index := by
  fun_induction Stack.pop n stack with
  | case1 _ _ _ _ ih => exact ih h.1
  | case2 => exact h

theorem string_pop {u v : List Nat} (h : stack.string = u ++ v) :
    (stack.pop v.length).string = u := by
  induction stack generalizing v with
  | empty => simp_all [pop]
  | push below s q ih =>
    obtain rfl | ⟨v, t, rfl⟩ := List.eq_nil_or_concat v
    · simpa [pop] using h
    · rw [string_push, List.concat_eq_append, ← List.append_assoc] at h
      simpa [pop] using ih (List.append_inj_left' h rfl)

end Stack

/-- More steps than any machine takes, for loops whose end need not be proved. Inlined,
the number would be parsed at each use. -/
@[noinline] def forever : Nat := 2 ^ 62

def outOfSteps {α : Type} : Check α := .error (.overLimit .memory)

/-- Reads `input`, and then each of `later`. -/
private def read (index : Index) :
    (steps : Nat) → Stack → (input : List Nat) → (later : List (List Nat)) → Check Stack
  | 0, _, _, _ => outOfSteps
  | _ + 1, stack, [], [] => .ok stack
  | steps + 1, stack, [], input :: later => read index steps stack input later
  | steps + 1, stack, s :: input, later =>
    let q := index.next stack.state s
    match index.right q with
    | none => read index steps (stack.push s q) input later
    | some right =>
      read index steps (stack.pop (index.depth q - 1)) right
        (if input.isEmpty then later else input :: later)

/-- Reduces the string of the stack followed by `input`. -/
@[inline] def Index.reduce (index : Index) (stack : Stack) (input : List Nat) : Check Stack :=
  read index forever stack input []

/-- The stack holds an irreducible string to which `w` leads. -/
structure Reduces (index : Index) (rules : Rules) (w : List Nat) (stack : Stack) : Prop where
  reduced : stack.Reduced index
  leads : Leads rules w stack.string

variable {index : Index} {rules : Rules} {stack result : Stack} {w input : List Nat}

theorem Reduces.empty : Reduces index rules [] .empty := ⟨trivial, .refl⟩

private theorem reduces_read (indexes : Indexes index rules) {steps : Nat} {later : List (List Nat)}
    (reduced : stack.Reduced index) (h : read index steps stack input later = .ok result) :
    Reduces index rules (stack.string ++ input ++ later.flatten) result := by
  fun_induction read index steps stack input later with
  | case1 => cases h
  | case2 => cases h; exact ⟨reduced, by simpa using .refl⟩
  | case3 _ _ _ _ ih => simpa using ih reduced h
  | case4 _ _ _ _ _ _ none ih => simpa using ih ⟨reduced, rfl, none⟩ h
  | case5 _ stack s input later q right accepts ih =>
    have state : q = index.run (stack.string ++ [s]) := by simp [q, reduced.state_eq]
    obtain ⟨left, mem, ⟨before, eq⟩, depth⟩ := indexes.of_right (state ▸ accepts)
    obtain ⟨left, t, rfl⟩ := (List.eq_nil_or_concat left).resolve_left (indexes.left_ne_nil mem)
    have popped : (stack.pop (index.depth q - 1)).string = before := by
      rw [List.concat_eq_append, ← List.append_assoc] at eq
      simpa [state, depth, -Automaton.run_concat]
        using Stack.string_pop (List.append_inj_left' eq rfl).symm
    have ⟨reduced, leads⟩ := ih (reduced.pop _) h
    refine ⟨reduced, .step ⟨_, mem, before, input ++ later.flatten, by rw [eq]; simp, ?_⟩ leads⟩
    cases input <;> simp [popped]

theorem Reduces.append (indexes : Indexes index rules) (start : Reduces index rules w stack)
    (h : index.reduce stack input = .ok result) : Reduces index rules (w ++ input) result :=
  have ⟨reduced, leads⟩ := reduces_read indexes start.reduced h
  ⟨reduced, (start.leads.append .refl).trans (by simpa using leads)⟩

end Dehn.Verify.Rewriting
