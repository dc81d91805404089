import Dehn.Verify.Algebra.Free.Expression
import Dehn.Verify.Algebra.Span
import Dehn.Verify.Algebra.Substitution

/-!
# Solutions of equations in a free group

The values are put into the expressions before these are spelt out, since a power of unknowns may
be far longer than the same power of their values.
-/

namespace Dehn.Verify

private theorem solvable_of_values {p : Presentation} {u v : Expression}
    (x : Nat → p.Element) (generators : ∀ i < p.generators.size, x i = p.letter i)
    (elements : ∀ i, p.Span p.letters (x i)) (solves : u.value x = v.value x) : p.Solvable u v := by
  refine ⟨fun i => (elements i).choose, fun i => (elements i).choose_spec.1, fun m => ?_⟩
  have image : (fun i => if i < p.generators.size then m.letter i
      else (elements i).choose.value m.letter) = fun i => m.map (x i) := by
    funext i
    split
    · rw [generators i ‹_›, m.map_letter]
    · rw [← m.map_value, (elements i).choose_spec.2]
  simp only [image, ← Expression.map_value m.isHom, solves]

def checkSolution [Limits] (p : Presentation) (values : Array Word) :
    Check (Prover p.HasAnswer) := do
  let n := p.generators.size
  let ⟨kind⟩ ← ensure (p.kind = .group) "P2" "a solution needs a group"
  let ⟨over⟩ ← ensure (values.all (·.isOver n)) "X1" "a value is not in the generators"
  let products := values.map (·.reduce.asProduct)
  let put i : Expression := if i < n then .letter i else products.getD (i - n) (.product [])
  return fun
    | _, .solvable unknowns u v => do
      require (values.size = unknowns.length) "P3" "there is not a value for each unknown"
      let ⟨w, e⟩ ← (Expression.relator (u.putForLetters put) (v.putForLetters put)).attach
      let ⟨trivial⟩ ← ensure (w = .nil) "Q1" "the two sides differ"
      return ⟨.yes, none, by
        have := p.isGroup kind
        refine solvable_of_values (fun i => (put i).value p.letter) (by simp +contextual [put, n])
          (fun i => ?_) ?_
        · by_cases generator : i < n
          · simpa [put, generator] using Presentation.Span.letter generator
          by_cases unknown : i - n < values.size
          · simpa [put, products, generator, unknown] using
              Presentation.Span.word kind (Array.all_eq_true.1 over _ unknown)
          · simpa [put, products, generator, unknown] using Presentation.Span.one (by simp [kind])
        · have := Expression.value_relator (x := p.letter) e
          rw [trivial, Expression.value_putForLetters, Expression.value_putForLetters] at this
          exact mul_inv_eq_one.1 this.symm⟩
    | _, _ => unsuited

end Dehn.Verify
