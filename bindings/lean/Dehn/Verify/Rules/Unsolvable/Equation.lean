import Dehn.Verify.Algebra.Free.Expression
import Dehn.Verify.Algebra.Span

/-!
# Equations `W = 1`, and substitutions in them

Each step gives a word that has a solution if the one before has.
-/

namespace Dehn.Verify.Unsolvable

variable {p : Presentation} {x y : Nat → p.Element} {w : Word}

/-- Each generator is itself, and each unknown is an element. -/
structure Assignment (p : Presentation) (x : Nat → p.Element) : Prop where
  generator : ∀ i < p.generators.size, x i = p.letter i
  element : ∀ i, p.Span p.letters (x i)

def HasSolution (p : Presentation) (w : Word) : Prop := ∃ x, Assignment p x ∧ w.value x = 1

private theorem Assignment.word (h : Assignment p x) (kind : p.kind = .group) :
    ∀ w : Word, p.Span p.letters (w.value x)
  | .nil => .one (by simp [kind])
  | .cons i n rest => ((h.element i).zpow kind n).mul (h.word kind rest)

theorem HasSolution.relator [Limits] (kind : p.kind = .group) {u v : Expression}
    (solvable : p.Solvable u v) (e : u.relator v = .ok w) : HasSolution p w := by
  have := p.isGroup kind
  have ⟨solution, elements, solves⟩ := solvable
  refine ⟨fun i => if i < p.generators.size then p.letter i else (solution i).value p.letter,
    ⟨fun _ => (if_pos ·), fun i => ?_⟩, ?_⟩
  · split
    · exact .letter ‹_›
    · exact ⟨_, elements i, rfl⟩
  · rw [Expression.value_relator e, mul_inv_eq_one]
    exact solves ⟨p.Element, p.isGroup, p.letter, p.satisfies⟩

theorem HasSolution.core (kind : p.kind = .group) : HasSolution p w → HasSolution p w.core
  | ⟨x, assignment, solves⟩ =>
    have := p.isGroup kind
    ⟨x, assignment, by simp [Word.value_core, solves]⟩

private def avoids (letter : Nat) : Word → Bool
  | .nil => true
  | .cons i _ rest => i ≠ letter && avoids letter rest

private theorem value_avoids {letter : Nat} (h : avoids letter w) (same : ∀ i ≠ letter, y i = x i) :
    w.value y = w.value x := by
  induction w <;> simp_all [avoids]

variable [Limits]

/-- The inverse of the first word, with `image` put for `letter`, times the second. -/
private def replace (letter : Nat) (image : Word) : Word → Word → Check Word
  | .nil, done => pure done
  | .cons i n rest, done =>
    if i = letter then do replace letter image rest (← image.powerMul (-n) done)
    else replace letter image rest (done.push i (-n))

private theorem value_replace [IsGroup p.Element] {letter : Nat} {image done result : Word}
    (e : replace letter image w done = .ok result) (replaced : image.value y = x letter)
    (same : ∀ i ≠ letter, y i = x i) : result.value y = (w.value x)⁻¹ * done.value y := by
  induction w generalizing done with
  | nil => simp_all [replace]
  | cons i n rest ih =>
    rw [replace] at e
    split at e
    · obtain ⟨next, power, e⟩ := bind_eq_ok.1 e
      simp [ih e, Word.value_powerMul (x := y) power, zpow_neg, *]
    · simp [ih e, same i ‹_›, zpow_neg]

/-- Q2. There are `letters` generators and unknowns. -/
def substitute (kind : p.kind = .group) (letters : Nat) (s : Substitution) (w : Word) :
    Check {result : Word // HasSolution p w → HasSolution p result} := do
  require (s.unknown < letters ∧ s.left.isOver letters ∧ s.right.isOver letters) "X1"
    "a letter is neither a generator nor an unknown"
  let ⟨unknown⟩ ← ensure (p.generators.size ≤ s.unknown) "Q2" "a generator is replaced"
  let left := s.left.reduce
  let right := s.right.reduce
  let ⟨avoided⟩ ← ensure (avoids s.unknown left ∧ avoids s.unknown right) "Q2"
    "the unknown occurs in one of the words"
  let ⟨inverse, e⟩ ← (replace s.unknown (left.mul (right.push s.unknown 1)) w .nil).attach
  return ⟨inverse.inv, fun ⟨x, assignment, solves⟩ => by
    have := p.isGroup kind
    let y i := if i = s.unknown then (left.value x)⁻¹ * x i * (right.value x)⁻¹ else x i
    have same : ∀ i ≠ s.unknown, y i = x i := fun _ => (if_neg ·)
    refine ⟨y, ⟨fun i lt => (same i (by omega)).trans (assignment.generator i lt), fun i => ?_⟩, ?_⟩
    · unfold y; split
      · exact (((assignment.word kind left).inv kind).mul (assignment.element i)).mul
          ((assignment.word kind right).inv kind)
      · exact assignment.element i
    · rw [Word.value_inv, value_replace e ?_ same]
      · simp [solves]
      · rw [Word.value_mul, Word.value_push, value_avoids avoided.1 same,
          value_avoids avoided.2 same]
        simp [y]⟩

end Dehn.Verify.Unsolvable
