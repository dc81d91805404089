module

public import Dehn.Symbolic.Form

/-!
# Arguments for all values of the exponents

An argument adds laws to the hypotheses, each from a proved premise, and ends in a claim in atoms.
A goal without symbolic exponents needs only that last step. `Argument.sound` closes the goal.
-/

@[expose] public section

namespace Dehn.Symbolic

open Kernel

inductive Argument
  /-- The goal is the claim's, once each letter stands for its image. -/
  | claim (images : List Term) (claim : Claim) (proved : claim.Proved)
  /-- From `z * x = y * z` follows `z * x ^ m = y ^ m * z`. -/
  | conjugation (z x y : Term) (m : Exponent) (premise rest : Argument)
  /-- From `x * y = y * x` follows `(x * y) ^ m = x ^ m * y ^ m`. -/
  | product (x y : Term) (m : Exponent) (premise rest : Argument)
  /-- Induction on the natural variable `i`, from the hypotheses that do not mention it. -/
  | induction (i : Nat) (e : Equation) (base step rest : Argument)

def without (i : Nat) (known : List Equation) : List Equation :=
  known.filter fun k => k.substitute i (.num 0) == k

/-- Whether the argument proves the goal from what is known. -/
def Argument.check (group : Bool) (known : List Equation) (goal : Equation) : Argument → Bool
  | .claim images c _ =>
    let read := Equation.ofRelation (images.getD · .one)
    c.group == group && goal.isAmong group [read c.goal]
      && c.relations.all fun r => (read r).isAmong group known
  | .conjugation z x y m premise rest =>
    m.normal.suits group && premise.check group known ⟨z.mul x, y.mul z⟩
      && rest.check group (⟨z.mul (x.zpow m), (y.zpow m).mul z⟩ :: known) goal
  | .product x y m premise rest =>
    m.normal.suits group && premise.check group known ⟨x.mul y, y.mul x⟩
      && rest.check group (⟨(x.mul y).zpow m, (x.zpow m).mul (y.zpow m)⟩ :: known) goal
  | .induction i e base step rest =>
    base.check group (without i known) (e.substitute i (.num 0))
      && step.check group (e :: without i known) (e.substitute i (.add (.natVar i) (.num 1)))
      && rest.check group (e :: known) goal

variable {G : Type _} [Laws G] [Division G] [Powers G] {env : Nat → G} {ν : Valuation}
variable {group : Bool} {known : List Equation} {goal : Equation}

theorem holds_without (hold : ∀ k ∈ known, k.Holds env ν) (i n : Nat) :
    ∀ k ∈ without i known, k.Holds env (ν.set i n) := by
  intro k mem
  obtain ⟨mem, same⟩ := List.mem_filter.mp mem
  have here := hold k mem
  rw [← eq_of_beq same, Equation.holds_substitute] at here ⊢
  simpa only [Valuation.set_set] using here

theorem Argument.holds (h : group = true → IsGroup G) (argument : Argument)
    (ok : argument.check group known goal = true) (hold : ∀ k ∈ known, k.Holds env ν) :
    goal.Holds env ν := by
  have suits {ν : Valuation} {m : Exponent} (e : m.normal.suits group = true) : Suits G (m.int ν) :=
    m.value_normal ▸ Polynomial.suits_value h e
  induction argument generalizing known goal ν <;> simp only [check, Bool.and_eq_true] at ok
  case claim images c proved =>
    obtain ⟨⟨kind, last⟩, relations⟩ := ok
    refine Equation.holds_of_isAmong h (List.forall_mem_singleton.mpr ?_) last
    refine Equation.holds_ofRelation.mpr (c.sound proved (eq_of_beq kind ▸ h) _ (all_iff.mpr ?_))
    intro r mem
    exact Equation.holds_ofRelation.mp
      (Equation.holds_of_isAmong h hold (List.all_eq_true.mp relations r mem))
  case conjugation z x y m _ _ premise rest =>
    refine rest ok.2 (List.forall_mem_cons.mpr ⟨?_, hold⟩)
    show _ ⬝ Powers.zpow (x.value env ν) (m.int ν) = Powers.zpow (y.value env ν) (m.int ν) ⬝ _
    rw [Powers.zpow_eq, Powers.zpow_eq]
    exact semiconj_power (suits ok.1.1) (premise ok.1.2 hold)
  case product x y m _ _ premise rest =>
    refine rest ok.2 (List.forall_mem_cons.mpr ⟨?_, hold⟩)
    show Powers.zpow _ (m.int ν) = Powers.zpow (x.value env ν) _ ⬝ Powers.zpow (y.value env ν) _
    rw [Powers.zpow_eq, Powers.zpow_eq, Powers.zpow_eq]
    exact mul_power (suits ok.1.1) (premise ok.1.2 hold)
  case induction i e _ _ _ base step rest =>
    have always (n : Nat) : e.Holds env (ν.set i n) := by
      induction n with
      | zero => simpa [Equation.holds_substitute] using base ok.1.1 (holds_without hold i 0)
      | succ n ih =>
        have next := step ok.1.2 (List.forall_mem_cons.mpr ⟨ih, holds_without hold i n⟩)
        rw [Equation.holds_substitute, Valuation.set_set] at next
        simpa [Exponent.nat, Valuation.set] using next
    exact rest ok.2 (List.forall_mem_cons.mpr ⟨ν.set_self i ▸ always (ν.nat i), hold⟩)

/-- A checked argument proves the goal in every group or monoid, for all values. -/
theorem Argument.sound (group : Bool) (known : List Equation) (goal : Equation)
    (argument : Argument) (ok : argument.check group known goal = true)
    (h : group = true → IsGroup G) (env : Nat → G) (ν : Valuation)
    (hold : All (Equation.Holds env ν) known) : goal.Holds env ν :=
  argument.holds h ok (all_iff.mp hold)

end Dehn.Symbolic
