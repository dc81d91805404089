import Dehn.Verify.Algebra.Free.Expression
import Dehn.Verify.Algebra.Presented
import Dehn.Verify.Rules.Derivation.Definitions
import Dehn.Verify.Rules.Derivation.Steps

/-!
# Derivations in a group

The checks compute with words alone. Their facts are 1 under any values of the letters that satisfy
the relations and the definitions, and `exists_defines` gives such values.
-/

namespace Dehn.Verify

namespace Derivation

variable [Limits] {M : Type} [Monoid M] [IsGroup M] {x : Nat → M}

private def definition (letter : Nat) (body : Word) : Fact := ⟨body.reduce.push letter (-1), 0⟩

private def checkStep (facts : Array Fact) (letters : Nat) : Step → Check Fact
  | .triples triples => checkTriples facts letters triples 0 .nil .nil 0
  | .path start rewrites => do
    require (start.isOver letters) "X1" "the start has a letter that is not defined"
    let start := start.reduce
    checkPath facts start rewrites 0 .nil start 0
  | .definition body => do
    require (body.isOver letters) "X1" "the body has a letter that is not defined"
    return definition letters body

private def bodies (steps : List Step) : List Word :=
  steps.filterMap fun | .definition body => some body | _ => none

private def checkSteps (facts : Array Fact) (letters i : Nat) : List Step → Check (Array Fact)
  | [] => pure facts
  | step :: rest => do
    let fact ← within s!"step {i}" (checkStep facts letters step)
    checkSteps (facts.push fact) (if step matches .definition _ then letters + 1 else letters)
      (i + 1) rest

private theorem holds_steps {facts result : Array Fact} {letters i : Nat} {steps : List Step}
    (h : checkSteps facts letters i steps = .ok result) (hold : ∀ fact ∈ facts, fact.Holds x)
    (defines : Defines x letters (bodies steps)) : ∀ fact ∈ result, fact.Holds x := by
  induction steps generalizing facts letters i with
  | nil => cases h; exact hold
  | cons step rest ih =>
    obtain ⟨fact, checked, remaining⟩ := bind_eq_ok.1 h
    have next holds := ih remaining (Array.forall_mem_push.2 ⟨holds, hold⟩)
    cases step <;> simp only [within_eq_ok, checkStep, bind_eq_ok, require_eq_ok] at checked
    · exact next (holds_triples hold rfl checked) defines
    · obtain ⟨-, -, checked⟩ := checked
      exact next (holds_path hold (by simp) checked) defines
    · obtain ⟨-, over, ⟨⟩⟩ := checked
      exact next (by simp [Fact.Holds, definition, defines.1 over]) defines.2

/-- The facts of a group. They hold for one choice of values of the defined letters. -/
structure GroupFacts (p : Presentation) where
  kind : p.kind = .group
  /-- The number of generators. -/
  letters : Nat
  roots : Roots
  relators : List Word
  facts : Array Fact
  letters_eq : letters = p.generators.size
  sound : ∃ x : Nat → p.Element, (∀ i < letters, x i = p.letter i) ∧
    (∀ k, (roots.fold k).value x = k.value x) ∧ ∀ fact ∈ facts, fact.Holds x

def checkGroup (p : Presentation) (kind : p.kind = .group) (derivation : Derivation) :
    Check (GroupFacts p) := do
  let letters := p.generators.size
  let ⟨over⟩ ← ensure
    (∀ r ∈ p.relations, r.1.isOver letters ∧ (r.2.getD (.product [])).isOver letters)
    "X1" "a relation has a letter that is not a generator"
  let rootList := derivation.roots.toList.zipIdx letters
  let ⟨rootsOver⟩ ← ensureAll rootList fun root => ensure (root.1.isOver root.2)
    "X1" s!"root {root.2 - letters} has a letter that is not defined"
  let roots := Roots.ofList rootList
  let ⟨relators, read⟩ ← Check.attach <|
    p.relations.mapM fun r => r.1.relator (r.2.getD (.product [])) roots.fold
  let given := ⟨.nil, 0⟩ :: relators.map (Fact.mk · 1) ++
    rootList.map fun root => definition root.2 root.1
  let ⟨facts, checked⟩ ←
    (checkSteps given.toArray (letters + derivation.roots.size) 0 derivation.steps.toList).attach
  return {
    kind, letters, roots, relators, facts, letters_eq := rfl
    sound := by
      have := p.isGroup kind
      obtain ⟨x, agrees, defines⟩ :=
        exists_defines p.letter letters (derivation.roots.toList ++ bodies derivation.steps.toList)
      have equal root mem := defines.append.1.get mem (rootsOver root mem)
      have folds := Roots.value_fold equal
      refine ⟨x, agrees, folds, holds_steps checked ?_ defines.append.2⟩
      simp only [List.mem_toArray, given, List.forall_mem_append, List.forall_mem_cons,
        List.forall_mem_map]
      refine ⟨⟨rfl, fun w relator => ?_⟩,
        fun root mem => by simp [Fact.Holds, definition, equal root mem]⟩
      obtain ⟨r, mem, read⟩ := mem_of_mapM_eq_ok read w relator
      rw [Fact.Holds, Expression.value_relator read folds, mul_inv_eq_one,
        Expression.value_congr (over r mem).1 agrees, Expression.value_congr (over r mem).2 agrees,
        p.satisfies r mem] }

end Derivation

end Dehn.Verify
