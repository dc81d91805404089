import Dehn.Verify.Rules.Terms.Pattern
import Dehn.Verify.Rules.Lemmas.Cursor

/-!
# Lemmas

Birkhoff's rules. Every stored lemma holds in each model of the theory, and the term of a chain
keeps the value of its start.
-/

namespace Dehn.Verify

namespace Terms

def Holds (t : Theory) (left right : Tree) : Prop :=
  ∀ (m : t.Model) x, left.value m.operation x = right.value m.operation x

/-- A lemma in one direction. -/
abbrev Rule (t : Theory) := {pattern : Pattern //
  ∀ (m : t.Model) x, pattern.left.value m.operation x = pattern.right.value m.operation x}

/-- Most lemmas are used in only one direction, so the other waits until it is cited. -/
structure Lemma (t : Theory) where
  forward : Rule t
  backward : Thunk (Rule t)

variable [Limits] {t : Theory}

def Rule.reverse (rule : Rule t) : Rule t :=
  ⟨.of rule.1.right rule.1.left, fun m _ => by simpa [Pattern.of] using (rule.2 m _).symm⟩

def Lemma.of (left right : Tree) (holds : Holds t left right) : Check (Lemma t) := do
  left.affordWalk
  right.affordWalk
  let forward : Rule t :=
    ⟨.ofTrees left right, fun m _ => by simpa [Pattern.ofTrees, Pattern.of] using holds m _⟩
  return ⟨forward, .mk fun _ => forward.reverse⟩

@[inline] private def binding (bindings : Array Tree) (i : Nat) : Tree := bindings.getD i (.var 0)

omit [Limits] in
private theorem agrees_binding {α : Type} (operation : Nat → List α → α) (x : Nat → α)
    (bindings values : Array Tree) :
    Agrees operation x (fun i => (binding (bindings ++ values) i).value operation x) bindings := by
  intro i bound
  simp [binding, Array.getElem?_append_left, bound]

@[nospecialize]
def Rule.rewrite (rule : Rule t) (values : Array Term) (subterm : Tree) :
    Check {result // Holds t subterm result} := do
  subterm.affordWalk
  match matched : rule.1.left.matchTree (.emptyWithCapacity rule.1.variableCount) subterm with
  | none => reject "T1" "the subterm is not an instance of the lemma's side"
  | some bindings =>
    require (bindings.size + values.size = rule.1.variableCount) "P3"
      s!"there are {values.size} values for {rule.1.variableCount - bindings.size} variables"
    let all := bindings ++ values.map Tree.ofTerm
    return ⟨rule.1.right.substitute (binding all), fun m x => by
      rw [Code.value_substitute, ← rule.2 m]
      exact (Code.value_matchTree matched (agrees_binding _ _ bindings _)).2.symm⟩

/-- Makes a replacement. The cursor is at node `position`. -/
@[inline] def replace (lemmas : Array (Lemma t)) (replacement : Replacement) (position : Nat)
    (cursor : Cursor) : Check {result : Cursor // Holds t cursor.whole result.whole} := do
  let cited ← cite lemmas replacement.lemma "lemma"
  let rule := if replacement.reversed then cited.backward.get else cited.forward
  match found : seek replacement.position position cursor.focus cursor.context with
  | none => reject "X1" s!"there is no node {replacement.position}"
  | some ⟨subterm, context⟩ =>
    let ⟨result, holds⟩ ← rule.rewrite replacement.values subterm
    return ⟨⟨result, context⟩, fun m x =>
      (value_seek found).symm.trans (context.fill_congr (holds m x))⟩

def checkChain (lemmas : Array (Lemma t)) (chain : Chain) : Check (Lemma t) :=
  let start := Tree.ofTerm chain.start
  loop start 0 0 ⟨start, .root⟩ fun _ _ => rfl
where
  loop (start : Tree) (i position : Nat) (cursor : Cursor) (holds : Holds t start cursor.whole) :
      Check (Lemma t) :=
    if h : i < chain.replacements.size then do
      let replacement := chain.replacements[i]
      let ⟨next, step⟩ ← within s!"replacement {i}" (replace lemmas replacement position cursor)
      loop start (i + 1) replacement.position next fun m x => (holds m x).trans (step m x)
    else Lemma.of start cursor.whole holds
  termination_by chain.replacements.size - i

/-- T2. The lemma's variables have been renamed one to one, which makes no difference to that. -/
def checkInstance (goals : List (Term × Term)) (number : Nat) (rule : Rule t) :
    Check (Proved (t.HasAnswer (.follows goals))) := do
  let ⟨goal, cited⟩ ← (cite goals.toArray number "goal").attach
  let pattern := Pattern.ofTrees (.ofTerm goal.1) (.ofTerm goal.2)
  match matched : pattern.matchEquation rule.1.left.toTree rule.1.right.toTree with
  | none => reject "T2" s!"the lemma is not an instance of goal {number}"
  | some bindings =>
    return .mk .yes none fun m => by
      have ⟨element⟩ := m.nonempty
      have ⟨left, right⟩ := Pattern.value_matchEquation matched
        (agrees_binding m.operation (fun _ => element) bindings #[])
      simp only [pattern, Pattern.ofTrees, Pattern.of, Code.value_rename, Code.value_ofTree,
        Tree.value_ofTerm, Code.value_toTree] at left right
      exact ⟨goal, List.mem_of_getElem? (by simpa using cited), _, by rw [left, right, rule.2 m]⟩

end Terms

open Terms in
@[nospecialize]
def checkLemmas [Limits] (t : Theory) (chains : Array Chain) (cited : Array (Nat × Nat))
    (questions : Nat) : Check (Prover t.HasAnswer) := do
  require (cited.size = questions) "P3" s!"{cited.size} lemmas are cited for {questions} questions"
  let mut lemmas : Array (Lemma t) := #[]
  for h : equation in t.axioms do
    lemmas := lemmas.push <| ← Lemma.of (.ofTerm equation.1) (.ofTerm equation.2) fun m x => by
      simpa using m.satisfies equation h x
  for chain in chains do
    lemmas := lemmas.push (← within s!"lemma {lemmas.size}" (checkChain lemmas chain))
  return fun
    | place, .follows goals => do
      let (goal, number) ← cite cited place "citation"
      checkInstance goals goal (← cite lemmas number "lemma").forward
    | _, _ => unsuited

end Dehn.Verify
