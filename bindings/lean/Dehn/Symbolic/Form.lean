module

public import Dehn.Symbolic.Polynomial
public import Dehn.Symbolic.Term

/-!
# Terms up to associativity and the laws of exponents

A power of a product is never written out, and neighbours with one base merge. So a power has the
same form as the product of atoms that the solver splits it into.
-/

@[expose] public section

namespace Dehn.Symbolic

open Kernel Laws

/-- `snoc rest base p` is `rest * base ^ p`. A bare letter occurs only as a base. -/
inductive Form
  | nil
  | letter (x : Nat)
  | snoc (rest base : Form) (exponent : Polynomial)
  deriving BEq, ReflBEq, LawfulBEq

variable (group : Bool)

def Polynomial.suits (p : Polynomial) : Bool := group || p.isNatural

namespace Form

def push (w base : Form) (p : Polynomial) : Form :=
  match w with
  | snoc rest last q =>
    if last == base && q.suits group && p.suits group then
      match q.add p with
      | [] => rest
      | sum => snoc rest base sum
    else snoc w base p
  | _ => snoc w base p

def mul (u : Form) : Form → Form
  | nil => u
  | letter x => push group u (letter x) (.constant 1)
  | snoc rest base p => push group (mul u rest) base p

def pow (w : Form) (p : Polynomial) : Form :=
  if p == [] then nil else
    match w with
    | nil => if p.suits group then nil else snoc nil w p
    | snoc nil base q =>
      if q.suits group && p.suits group then snoc nil base (q.mul p) else snoc nil w p
    | _ => snoc nil w p

end Form

def Term.form : Term → Form
  | one => .nil
  | letter x => .snoc .nil (.letter x) (.constant 1)
  | mul u v => u.form.mul group v.form
  | div u v => u.form.mul group (v.form.pow group (.constant (-1)))
  | inv u => u.form.pow group (.constant (-1))
  | npow u n => u.form.pow group n.cast.normal
  | zpow u n => u.form.pow group n.normal

/-- Whether the equation is one of these, or is trivial, up to the forms of its sides. -/
def Equation.isAmong (known : List Equation) (e : Equation) : Bool :=
  let same (u v : Term) := u.form group == v.form group
  same e.left e.right || known.any fun k => same k.left e.left && same k.right e.right

variable {group} {G : Type _} [Laws G] {env : Nat → G} {ν : Valuation}

noncomputable def Form.value (env : Nat → G) (ν : Valuation) : Form → G
  | nil => one
  | letter x => env x
  | snoc rest base p => rest.value env ν ⬝ power (base.value env ν) (p.value ν)

variable (h : group = true → IsGroup G)
include h

theorem Polynomial.suits_value {p : Polynomial} (suits : p.suits group = true) :
    Suits G (p.value ν) :=
  (Bool.or_eq_true_iff.mp suits).imp h value_nonneg

theorem Form.value_push (w base : Form) (p : Polynomial) :
    (push group w base p).value env ν = (snoc w base p).value env ν := by
  unfold push
  split <;> try rfl
  split <;> try rfl
  next rest last q merges =>
    simp only [Bool.and_eq_true, beq_iff_eq] at merges
    obtain ⟨⟨rfl, first⟩, second⟩ := merges
    rw [value, value, assoc,
      ← power_add (Polynomial.suits_value h first) (Polynomial.suits_value h second),
      ← Polynomial.value_add]
    split <;> simp [value, one_right, *]

theorem Form.value_mul (u v : Form) :
    (mul group u v).value env ν = u.value env ν ⬝ v.value env ν := by
  induction v <;> simp [mul, value, value_push h, one_right, assoc, *]

theorem Form.value_pow (w : Form) (p : Polynomial) :
    (pow group w p).value env ν = power (w.value env ν) (p.value ν) := by
  fun_cases pow group w p <;>
    simp_all [value, one_left, one_power, power_mul, Polynomial.suits_value h]

variable [Division G] [Powers G]

theorem Term.value_form (t : Term) : (t.form group).value env ν = t.value env ν := by
  induction t <;>
    simp_all [form, value, Form.value, Form.value_mul h, Form.value_pow h, Exponent.value_normal,
      Exponent.int, one_left, Division.div_eq, Powers.zpow_eq]

theorem Equation.holds_of_isAmong {known : List Equation} {e : Equation}
    (hold : ∀ k ∈ known, k.Holds env ν) (among : e.isAmong group known = true) : e.Holds env ν := by
  simp only [isAmong, Bool.or_eq_true, List.any_eq_true, Bool.and_eq_true, beq_iff_eq] at among
  simp only [Holds, ← Term.value_form h] at hold ⊢
  obtain trivial | ⟨k, mem, left, right⟩ := among
  · rw [trivial]
  · rw [← left, ← right, hold k mem]

end Dehn.Symbolic
