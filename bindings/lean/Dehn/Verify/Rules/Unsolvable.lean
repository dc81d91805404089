import Dehn.Verify.Rules.Unsolvable.Abelian
import Dehn.Verify.Rules.Unsolvable.Quotient

/-! # Equations in a free group that have no solution -/

namespace Dehn.Verify

open Unsolvable in
def checkUnsolvable [Limits] (p : Presentation) (substitutions : Array Substitution)
    (obstruction : Obstruction) : Check (Prover p.HasAnswer) := do
  let ⟨kind⟩ ← ensure (p.kind = .group) "P2" "an obstruction needs a group"
  return fun
    | _, .solvable unknowns u v => do
      let letters := p.generators.size + unknowns.length
      let ⟨start, e⟩ ← (u.relator v).attach
      let mut equation : {w : Word // p.Solvable u v → HasSolution p w} :=
        ⟨start, (.relator kind · e)⟩
      for (substitution, i) in substitutions.zipIdx do
        let ⟨next, follows⟩ ←
          within s!"substitution {i}" (substitute kind letters substitution equation.1)
        equation := ⟨next, follows ∘ equation.2⟩
      let ⟨w, implied⟩ := equation
      let ⟨obstructed⟩ ← match obstruction with
        | .abelian generator modulus => checkAbelian p letters w.core generator modulus
        | .quotient images => checkQuotient kind letters w.core images
      return ⟨.no, none, fun solvable => obstructed ((implied solvable).core kind)⟩
    | _, _ => unsuited

end Dehn.Verify
