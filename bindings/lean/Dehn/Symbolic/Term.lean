module

public import Dehn.Kernel.Claim
public import Dehn.Symbolic.Exponent
public import Dehn.Symbolic.Power

/-!
# Terms

A goal as it is written. The value of its term unfolds to the goal, so reifying needs no proof.
-/

@[expose] public section

namespace Dehn.Symbolic

open Kernel Laws

variable {G : Type _} [Laws G]

/-- The library's own division, which may be defined in any way. -/
class Division (G : Type _) [Laws G] where
  div : G → G → G
  div_eq : ∀ x y, div x y = x ⬝ inv y

/-- The library's own integer powers. -/
class Powers (G : Type _) [Laws G] where
  zpow : G → Int → G
  zpow_ofNat : ∀ x (n : Nat), zpow x n = npow x n
  zpow_negSucc : ∀ x n, zpow x (.negSucc n) = inv (npow x (n + 1))

/-- For a structure that has no division of its own. -/
@[reducible] def Division.plain : Division G := ⟨fun x y => x ⬝ inv y, fun _ _ => rfl⟩

/-- For a structure that has no integer powers of its own. -/
@[reducible] def Powers.plain : Powers G := ⟨power, fun _ _ => rfl, fun _ _ => rfl⟩

theorem Powers.zpow_eq [Powers G] (x : G) : ∀ n, zpow x n = power x n
  | .ofNat n => zpow_ofNat x n
  | .negSucc n => zpow_negSucc x n

inductive Term
  | one
  | letter (x : Nat)
  | mul (u v : Term)
  | div (u v : Term)
  | inv (u : Term)
  | npow (u : Term) (n : Exponent)
  | zpow (u : Term) (n : Exponent)
  deriving BEq, ReflBEq, LawfulBEq

structure Equation where
  left : Term
  right : Term
  deriving BEq, ReflBEq, LawfulBEq

variable [Division G] [Powers G]

noncomputable abbrev Term.value (env : Nat → G) (ν : Valuation) (t : Term) : G :=
  t.rec (one := Laws.one) (letter := env) (mul := fun _ _ => Laws.mul)
    (div := fun _ _ => Division.div) (inv := fun _ => Laws.inv)
    (npow := fun _ n x => Laws.npow x (n.nat ν)) (zpow := fun _ n x => Powers.zpow x (n.int ν))

abbrev Equation.Holds (env : Nat → G) (ν : Valuation) (e : Equation) : Prop :=
  e.left.value env ν = e.right.value env ν

/-- Puts `r` for the natural variable `i`. -/
def Term.substitute (i : Nat) (r : Exponent) : Term → Term
  | one => one
  | letter x => letter x
  | mul u v => mul (u.substitute i r) (v.substitute i r)
  | div u v => div (u.substitute i r) (v.substitute i r)
  | inv u => inv (u.substitute i r)
  | npow u n => npow (u.substitute i r) (Exponent.substitute i r n)
  | zpow u n => zpow (u.substitute i r) (Exponent.substitute i r n)

def Equation.substitute (i : Nat) (r : Exponent) (e : Equation) : Equation :=
  ⟨e.left.substitute i r, e.right.substitute i r⟩

variable {env : Nat → G} {ν : Valuation}

theorem Equation.holds_substitute {i : Nat} {r : Exponent} {e : Equation} :
    (e.substitute i r).Holds env ν ↔ e.Holds env (ν.set i (r.nat ν)) := by
  have value (t : Term) : (t.substitute i r).value env ν = t.value env (ν.set i (r.nat ν)) := by
    induction t <;>
      simp_all [Term.substitute, Term.value, Exponent.nat_substitute, Exponent.int_substitute]
  simp only [Holds, substitute, value]

/-- The expression, with `images x` for each letter `x`. -/
def Term.ofExpression (images : Nat → Term) : Expression → Term
  | .one => one
  | .letter x => images x
  | .mul u v => mul (ofExpression images u) (ofExpression images v)
  | .inv u => inv (ofExpression images u)
  | .pow u n => npow (ofExpression images u) (.num n)

def Equation.ofRelation (images : Nat → Term) (r : Relation) : Equation :=
  ⟨.ofExpression images r.left, .ofExpression images r.right⟩

theorem Equation.holds_ofRelation {images : Nat → Term} {r : Relation} :
    (ofRelation images r).Holds env ν ↔ r.Holds fun x => (images x).value env ν := by
  have value (e : Expression) :
      (Term.ofExpression images e).value env ν = e.value fun x => (images x).value env ν := by
    induction e <;> simp_all [Term.ofExpression, Term.value, Expression.value]
  simp only [Holds, ofRelation, value]

end Dehn.Symbolic
