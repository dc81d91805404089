import Dehn.Verify.Algebra.Substitution
import Dehn.Verify.Rules.Action.Checked

/-! # Actions tell elements apart, keep one out of a subgroup, or show infinitely many -/

namespace Dehn.Verify

namespace Action

variable {p : Presentation}

private def differ (a : Checked p) (u v : Expression) : Check (PLift ¬p.Equal u v) := do
  let ⟨left, hu⟩ ← a.evaluate u
  let ⟨right, hv⟩ ← a.evaluate v
  let ⟨h⟩ ← ensure (¬left.same right) "A4" "the two sides act alike"
  return ⟨fun equal => h (Table.same_iff.2 (by rw [hu, hv, Presentation.equal_iff.1 equal]))⟩

private def outside (a : Checked p) (u : Expression) (subgroup : List Expression) :
    Check (PLift ¬p.Member u subgroup) := do
  let ⟨fixed⟩ ← ensureAll subgroup fun v => do
    let _decision ← a.decideFixes v 0
    ensure (a.Fixes (v.value p.letter) 0) "A5" "a generator of the subgroup moves (0, 0)"
  let _decision ← a.decideFixes u 0
  let ⟨moved⟩ ← ensure (¬a.Fixes (u.value p.letter) 0) "A6" "the element fixes (0, 0)"
  return ⟨fun member => moved (Checked.fixes_of_span (Presentation.member_iff.1 member) fixed)⟩

private def isPositive : Word → Bool
  | .nil => true
  | .cons _ exponent rest => 0 ≤ exponent && isPositive rest

/-- In a semigroup the empty word is no element. -/
private theorem word_one_or_span {w : Word} (over : w.isOver p.generators.size)
    (positive : p.kind = .group ∨ isPositive w) :
    w.value p.letter = 1 ∨ p.Span p.letters (w.value p.letter) := by
  rcases positive with kind | positive
  · exact .inr (.word kind over)
  induction w with
  | nil => exact .inl rfl
  | cons i n rest ih =>
    simp only [Word.isOver, isPositive, Bool.and_eq_true, decide_eq_true_eq] at over positive
    rw [Word.value, zpow_of_nonneg _ positive.1]
    induction n.natAbs with
    | zero => simpa using ih over.2 positive.2
    | succ k later =>
      rw [pow_succ', mul_assoc]
      have letter := Presentation.Span.letter over.1
      exact .inr (later.elim (fun e => by simpa [e] using letter) letter.mul)

private theorem infinite_of_shift {a : Checked p} {g : p.Element} (span : p.Span p.letters g)
    (modulus : a.modulus = 0) (returns : a.point g 0 = 0) (shifts : a.shift g 0 ≠ 0) (n : Nat) :
    AtLeast (p.Span p.letters) Eq n := by
  have powers (k : Nat) : p.Span p.letters (g ^ (k + 1)) ∧
      a.shift (g ^ (k + 1)) 0 = (k + 1) * a.shift g 0 := by
    induction k with
    | zero => simpa
    | succ k ih =>
      rw [pow_succ' g (k + 1), a.shift_mul, returns, ih.2, modulus]
      exact ⟨span.mul ih.1, by simp [Int.add_mul, Int.add_comm]⟩
  refine ⟨fun k => g ^ (k + 1), fun k _ => (powers k).1, fun i _ j _ e => ?_⟩
  have := congrArg (a.shift · 0) e
  simp only [powers, Int.mul_eq_mul_right_iff shifts] at this
  omega

private def infinite (a : Checked p) (witness : Word)
    (positive : p.kind = .group ∨ isPositive witness) :
    Check (PLift (p.HasAnswer .order .infinite)) := do
  let ⟨modulus⟩ ← ensure (a.modulus = 0) "A7" "the modulus is not 0"
  let ⟨over⟩ ← ensure (witness.isOver p.generators.size) "X1"
    "the witness is not in the generators"
  let ⟨place, e⟩ ← a.follow witness.asProduct 0
  let ⟨h⟩ ← ensure (place.1 = 0 ∧ place.2 ≠ 0) "A7" "the witness does not shift (0, 0) in place"
  return .up <| by
    simp only [e, Word.value_asProduct, List.reverse_nil, Expression.value_nil, one_mul] at h
    have span := (word_one_or_span over positive).resolve_left fun one => h.2 (by simp [one])
    exact Presentation.counts_of_span (answer := .infinite) (infinite_of_shift span modulus h.1 h.2)

end Action

def checkAction [Limits] (p : Presentation) (action : Action) : Check (Prover p.HasAnswer) := do
  let ⟨positive⟩ ← ensure (p.kind = .group ∨ Action.isPositive action.witness) "S4"
    "the witness has a negative exponent"
  let a ← action.check p
  return fun
    | _, .equal u v => return ⟨.no, none, (← Action.differ a u v).down⟩
    | _, .member u subgroup => return ⟨.no, none, (← Action.outside a u subgroup).down⟩
    | _, .order => return ⟨.infinite, none, (← Action.infinite a action.witness positive).down⟩
    | _, _ => unsuited

end Dehn.Verify
