import Dehn.Verify.Rules.Terms.Pattern
import Dehn.Verify.Rules.Model.Assignments

/-!
# Model

Tables whose entries are below `size` are an algebra on `Fin size`. Each equation is evaluated in
it under every assignment. An entry that is missing reads as 0, so the proof needs nothing of the
arities.
-/

namespace Dehn.Verify

namespace Terms

@[inline] def entry (tables : Array (Array Nat)) (symbol index : Nat) : Nat :=
  if h : symbol < tables.size then tables[symbol].getD index 0 else 0

mutual
def evaluate (size : Nat) (tables : Array (Array Nat)) (assignment : Array Nat) : Tree → Nat
  | .var i => assignment.getD i 0
  | .apply symbol _ _ arguments =>
    entry tables symbol (evaluateAll size tables assignment 0 arguments)

/-- Appends the values of the trees to `index`, as digits in base `size`. -/
def evaluateAll (size : Nat) (tables : Array (Array Nat)) (assignment : Array Nat) (index : Nat) :
    List Tree → Nat
  | [] => index
  | tree :: rest =>
    evaluateAll size tables assignment (size * index + evaluate size tables assignment tree) rest
end

structure Algebra extends Model where
  positive : 0 < size
  closed : ∀ table ∈ tables, ∀ value ∈ table, value < size

namespace Algebra

variable (a : Algebra)

theorem entry_lt (symbol index : Nat) : entry a.tables symbol index < a.size := by
  unfold entry Array.getD
  split
  · split
    · exact a.closed _ (Array.getElem_mem _) _ (Array.getElem_mem _)
    · exact a.positive
  · exact a.positive

def operation (symbol : Nat) (arguments : List (Fin a.size)) : Fin a.size :=
  ⟨entry a.tables symbol (arguments.foldl (a.size * · + ·.1) 0), a.entry_lt ..⟩

section
variable {assignment : Array Nat} {x : Nat → Fin a.size}

mutual
theorem evaluate_eq (h : ∀ i, assignment.getD i 0 = x i) :
    ∀ tree, evaluate a.size a.tables assignment tree = (tree.value a.operation x).1
  | .var i => by rw [evaluate, h, Tree.value]
  | .apply _ _ _ arguments => by rw [evaluate, evaluateAll_eq h arguments, Tree.value]; rfl

theorem evaluateAll_eq (h : ∀ i, assignment.getD i 0 = x i) :
    ∀ trees index, evaluateAll a.size a.tables assignment index trees =
      (trees.map (Tree.value a.operation x)).foldl (a.size * · + ·.1) index
  | [], _ => rfl
  | tree :: rest, _ => by rw [evaluateAll, evaluate_eq h tree, evaluateAll_eq h rest]; rfl
end
end

/-- The two trees are equal, or differ, under the assignment. -/
@[inline] def test (left right : Tree) (equal : Bool) (assignment : Array Nat) : Bool :=
  (evaluate a.size a.tables assignment left == evaluate a.size a.tables assignment right) == equal

/-- Trees are quicker to evaluate than code, which would need a stack. -/
def counterexample (pattern : Pattern) (count : Nat) (equal : Bool) : Option (Array Nat) :=
  let left := pattern.left.toTree
  let right := pattern.right.toTree
  firstFailure a.size count (a.test left right equal)

theorem eq_iff_of_test {pattern : Pattern} {left right : Tree} {names : Array Tree} {equal : Bool}
    (matched : pattern.matchEquation left right = some names)
    (tested : a.counterexample pattern names.size equal = none)
    (x : Nat → Fin a.size) : left.value a.operation x = right.value a.operation x ↔ equal := by
  let y i := if h : i < names.size then names[i].value a.operation x else ⟨0, a.positive⟩
  have agrees : Agrees a.operation x y names := fun _ bound => dif_pos bound
  have ⟨leftValue, rightValue⟩ := Pattern.value_matchEquation matched agrees
  have reads i : ((List.range names.size).map fun i => (y i).1).toArray.getD i 0 = y i := by
    by_cases h : i < names.size <;> simp [y, h]
  have passed := test_of_no_failure tested y
  rw [test, a.evaluate_eq reads, a.evaluate_eq reads, Code.value_toTree, Code.value_toTree,
    leftValue, rightValue, beq_iff_eq] at passed
  simp [← passed, Fin.ext_iff]

/-- T4 if the sides are to be `equal`, and otherwise T5. -/
def checkEquation (equal : Bool) (equation : Term × Term) :
    Check (PLift (∀ x, equation.1.value a.operation x = equation.2.value a.operation x ↔ equal)) :=
  let left := Tree.ofTerm equation.1
  let right := Tree.ofTerm equation.2
  let pattern := Pattern.ofTrees left right
  let condition := if equal then "T4" else "T5"
  -- The match never fails. It is the proof that the numbering has merged no variables.
  match matched : pattern.matchEquation left right with
  | none => reject condition "the variables cannot be numbered"
  | some names =>
    match tested : a.counterexample pattern names.size equal with
    | some assignment => reject condition s!"the sides {if equal then "differ" else "are equal"} \
        when the variables, in order of occurrence, are {assignment.toList}"
    | none => .ok ⟨fun x => by simpa [left, right] using a.eq_iff_of_test matched tested x⟩

def checkEquations (equal : Bool) (equations : List (Term × Term)) : Check
    (PLift (∀ e ∈ equations, ∀ x, e.1.value a.operation x = e.2.value a.operation x ↔ equal)) := do
  let ⟨all⟩ ← ensureAll equations.zipIdx fun numbered =>
    within s!"{if equal then "axiom" else "goal"} {numbered.2}" (a.checkEquation equal numbered.1)
  return ⟨fun _ member =>
    have ⟨i, found⟩ := List.getElem?_of_mem member
    all (_, i) (List.mem_zipIdx_iff_getElem?.2 found)⟩

end Algebra

def checkTables (t : Theory) (model : Model) : Check Algebra := do
  let ⟨positive⟩ ← ensure (0 < model.size) "T3" "the size is 0"
  require (model.tables.size = t.symbols.length) "P3"
    s!"there are {model.tables.size} tables for {t.symbols.length} symbols"
  for ((_, arity), i) in t.symbols.zipIdx do
    let entries := (← cite model.tables i "table").size
    -- A greater exponent leaves 1 as it is, and any other power is too large already.
    require (entries = model.size ^ min arity (entries.log2 + 1)) "P3"
      s!"table {i} has {entries} entries, not {model.size}^{arity}"
  let ⟨closed⟩ ← ensure (model.tables.all (·.all (· < model.size))) "X1"
    s!"table {model.tables.findIdx (·.any (model.size ≤ ·))} has an entry that is no element"
  return ⟨model, positive, by simpa only [Array.all_eq_true', decide_eq_true_eq] using closed⟩

end Terms

def checkModel [Limits] (t : Theory) (model : Model) : Check (Prover t.HasAnswer) := do
  let a ← Terms.checkTables t model
  let ⟨axioms⟩ ← a.checkEquations true t.axioms
  return fun
    | _, .follows goals => do
      let ⟨differ⟩ ← a.checkEquations false goals
      return .mk .no none fun follows =>
        have ⟨goal, member, x, equal⟩ := follows
          ⟨Fin a.size, ⟨0, a.positive⟩, a.operation, fun e member x => (axioms e member x).2 rfl⟩
        nomatch (differ goal member x).1 equal
    | _, _ => unsuited

end Dehn.Verify
