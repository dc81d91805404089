import Dehn.Verify.Algebra.Representation
import Dehn.Verify.Rules.Matrices.Matrix

/-!
# Matrices tell elements apart

L2 is tested in both orders. That accepts the same matrices, and needs no determinants.
-/

namespace Dehn.Verify

namespace Matrices

variable [Limits] {d : Nat} {m : Int}

private def read (entries : Array Int) : Check (Matrix d m) := do
  require (entries.size = d * d) "P3" "a matrix has the wrong number of entries"
  return .ofFn fun i j => entries.getD (i * d + j) 0

private def affordEntries (a : Matrix d m) : Check Unit :=
  if m = 0 then a.rows.forM (·.forM affordInteger) else pure ()

private def arithmetic (symbols : Array (Matrix d m)) : Arithmetic (Matrix d m) :=
  let one := Matrix.one
  { one, symbol := (symbols.getD · one)
    mul a b := do
      let product := a.mul b
      affordEntries product
      return product }

private theorem computes (symbols : Array (Matrix d m)) (p : Presentation) :
    (arithmetic symbols).Computes p Eq (arithmetic symbols).symbol where
  one := rfl
  symbol _ _ := rfl
  mul := by
    rintro a b _ _ rfl rfl _ e
    obtain ⟨_, -, result⟩ := bind_eq_ok.1 e
    exact (pure_eq_ok.1 result).symm

private def same (a b : Matrix d m) : Bool := a.rows == b.rows

end Matrices

open Matrices in
@[nospecialize]
def checkMatrices [Limits] (p : Presentation) (matrices : Matrices) :
    Check (Prover p.HasAnswer) := do
  let ⟨d, m, images⟩ := matrices
  require (0 ≤ m) "L1" "the modulus is negative"
  require (images.size = p.symbols) "P3" "there is not a matrix for each symbol"
  let symbols : Array (Matrix d m) ← images.mapM Matrices.read
  afford (8 * d * d)
  let A := arithmetic symbols
  let ⟨inverses⟩ ← A.checkInverses p same "L2"
  let ⟨satisfies⟩ ← A.checkRelations p same "L3"
  return fun
    | _, .equal u v => do
      let ⟨left, hu⟩ ← (A.evaluate p u).attach
      let ⟨right, hv⟩ ← (A.evaluate p v).attach
      let ⟨differ⟩ ← ensure (¬same left right) "L4" "the two sides are equal"
      return ⟨.no, none, fun equal => differ <| by
        have computes := computes symbols p
        have identifies : Arithmetic.Identifies (same (d := d) (m := m)) Eq :=
          fun ha hb same => ha ▸ hb ▸ Matrix.ext_rows (eq_of_beq same)
        have ⟨φ, represents⟩ :=
          computes.represents identifies (computes.inverts identifies inverses) satisfies
        rw [computes.evaluates represents u left hu, computes.evaluates represents v right hv,
          Presentation.equal_iff.1 equal]
        exact beq_self_eq_true _⟩
    | _, _ => unsuited

end Dehn.Verify
