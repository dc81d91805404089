/-!
# What `dehn-verify` proves

This file says what a structure, a question and an answer mean, and ends with the soundness
theorem. It imports nothing. Beside it, a verdict rests on the decoder, the printer and the
program around them, in `Program/`; on `Rules/Statements.lean`, which lets no two statements print
alike; and on Lean's kernel, compiler and runtime.
-/

namespace Dehn.Verify

/-! ## Statements -/

inductive Expression
  | letter (number : Nat)
  | product (factors : List Expression)
  | power (base : Expression) (exponent : Int)
  | conjugate (u v : Expression)
  | commutator (u v : Expression)

inductive Kind | group | monoid | semigroup
  deriving DecidableEq

/-- Letter `i` is generator `i`. A relation without a right side says that the left is 1. -/
structure Presentation where
  kind : Kind
  generators : Array String
  relations : List (Expression × Option Expression)

inductive Term
  | var (number : Nat)
  | apply (symbol : Nat) (arguments : List Term)

/-- A symbol has a name and an arity. -/
structure Theory where
  symbols : List (String × Nat)
  axioms : List (Term × Term)

inductive Structure
  | presentation (p : Presentation)
  | theory (t : Theory)

inductive Question
  | equal (u v : Expression)
  | member (u : Expression) (subgroup : List Expression)
  | order
  /-- The unknowns are the letters after the generators. -/
  | solvable (unknowns : List String) (u v : Expression)
  | follows (goals : List (Term × Term))
  | convergent
  | index (subgroup : List Expression)
  | elementOrder (u : Expression)
  | subgroupOrder (subgroup : List Expression)
  | conjugate (u v : Expression)
  | orderAtLeast (n : Int)

/-- Rules that rewrite strings of symbols. -/
abbrev Rules := List (List Nat × List Nat)

inductive Answer
  | yes | no | number (n : Nat) | infinite
  /-- Yes, these rules are convergent. -/
  | system (rules : Rules)
  deriving DecidableEq

/-- The answer is yes and the claim is true, or it is no and the claim is false. -/
def Answer.Decides (claim : Prop) : Answer → Prop
  | .yes => claim
  | .no => ¬claim
  | _ => False

/-- There are `n` things in `set` of which no two are the `same`. -/
def AtLeast {α : Type} (set : α → Prop) (same : α → α → Prop) (n : Nat) : Prop :=
  ∃ f : Nat → α, (∀ i < n, set (f i)) ∧ ∀ i < n, ∀ j < n, same (f i) (f j) → i = j

/-- The answer is the number of different things in `set`. -/
def Answer.Counts {α : Type} (set : α → Prop) (same : α → α → Prop) : Answer → Prop
  | .number n => AtLeast set same n ∧ ¬AtLeast set same (n + 1)
  | .infinite => ∀ n, AtLeast set same n
  | _ => False

/-! ## Groups, monoids and semigroups -/

/-- Nothing is known of `⁻¹` unless it is a group, and only a group's statements use it. -/
class Monoid (M : Type) extends Mul M, One M, Inv M where
  mul_assoc : ∀ x y z : M, x * y * z = x * (y * z)
  one_mul : ∀ x : M, 1 * x = x
  mul_one : ∀ x : M, x * 1 = x

class IsGroup (M : Type) [Monoid M] : Prop where
  inv_mul_cancel : ∀ x : M, x⁻¹ * x = 1

variable {M : Type} [Monoid M]

instance : Pow M Nat := ⟨fun x n => n.repeat (· * x) 1⟩
instance : Pow M Int := ⟨fun x n => (if n < 0 then x⁻¹ else x) ^ n.natAbs⟩

def Expression.value (x : Nat → M) : Expression → M
  | .letter i => x i
  | .product us => (us.map (·.value x)).foldr (· * ·) 1
  | .power u n => u.value x ^ n
  | .conjugate u v => (v.value x)⁻¹ * u.value x * v.value x
  | .commutator u v => (u.value x)⁻¹ * (v.value x)⁻¹ * u.value x * v.value x

namespace Presentation

/-- A group or monoid that satisfies the relations. A semigroup is one with 1 adjoined. -/
structure Model (p : Presentation) where
  Element : Type
  [monoid : Monoid Element]
  isGroup : p.kind = .group → IsGroup Element
  letter : Nat → Element
  satisfies : ∀ r ∈ p.relations, r.1.value letter = (r.2.getD (.product [])).value letter

attribute [instance] Model.monoid

variable (p : Presentation)

/-- The two are equal in every group, or monoid, that satisfies the relations. -/
def Equal (u v : Expression) : Prop := ∀ m : p.Model, u.value m.letter = v.value m.letter

/-- The expressions that are built from `us`. -/
inductive Generated (us : List Expression) : Expression → Prop
  | mem {u} : u ∈ us → Generated us u
  | mul {u v} : Generated us u → Generated us v → Generated us (.product [u, v])
  | one : p.kind ≠ .semigroup → Generated us (.product [])
  | inv {u} : p.kind = .group → Generated us u → Generated us (.power u (-1))

def letters : List Expression := (List.range p.generators.size).map .letter

def IsElement : Expression → Prop := p.Generated p.letters

def Member (u : Expression) (us : List Expression) : Prop := ∃ v, p.Generated us v ∧ p.Equal u v

/-- Some elements, put for the unknowns, make the two sides equal. -/
def Solvable (u v : Expression) : Prop :=
  ∃ solution : Nat → Expression, (∀ i, p.IsElement (solution i)) ∧ ∀ m : p.Model,
    let x i := if i < p.generators.size then m.letter i else (solution i).value m.letter
    u.value x = v.value x

def symbols : Nat := if p.kind = .group then 2 * p.generators.size else p.generators.size

/-- In a group, symbol `2g` is generator `g` and `2g + 1` is its inverse. -/
def symbol (s : Nat) : Expression :=
  if p.kind ≠ .group then .letter s
  else if s % 2 = 0 then .letter (s / 2) else .power (.letter (s / 2)) (-1)

def spelt (string : List Nat) : Expression := .product (string.map p.symbol)

def IsString (string : List Nat) : Prop := ∀ s ∈ string, s < p.symbols

def Rewrites (rules : Rules) (u v : List Nat) : Prop :=
  ∃ rule ∈ rules, ∃ before after, u = before ++ rule.1 ++ after ∧ v = before ++ rule.2 ++ after

/-- Rewriting ends, at the one irreducible string of the element. -/
structure Convergent (rules : Rules) : Prop where
  strings : ∀ rule ∈ rules, p.IsString rule.1 ∧ p.IsString rule.2
  equal : ∀ rule ∈ rules, p.Equal (p.spelt rule.1) (p.spelt rule.2)
  ends : WellFounded fun v u => Rewrites rules u v
  unique : ∀ u v, p.IsString u → p.IsString v → (∀ w, ¬Rewrites rules u w) →
    (∀ w, ¬Rewrites rules v w) → p.Equal (p.spelt u) (p.spelt v) → u = v

def HasAnswer : Question → Answer → Prop
  | .equal u v, a => a.Decides (p.Equal u v)
  | .member u us, a => a.Decides (p.Member u us)
  | .solvable _ u v, a => a.Decides (p.Solvable u v)
  | .conjugate u v, a => a.Decides (∃ g, p.IsElement g ∧ p.Equal (.conjugate u g) v)
  | .orderAtLeast n, a => a.Decides (AtLeast p.IsElement p.Equal n.toNat)
  | .order, a => a.Counts p.IsElement p.Equal
  | .elementOrder u, a => a.Counts (p.Generated [u]) p.Equal
  | .subgroupOrder us, a => a.Counts (p.Generated us) p.Equal
  | .index us, a => a.Counts p.IsElement fun u v => p.Member (.product [u, .power v (-1)]) us
  | .convergent, a => ∃ rules, a = .system rules ∧ p.Convergent rules
  | .follows _, _ => False

end Presentation

/-! ## Equational theories -/

def Term.value {α : Type} (operation : Nat → List α → α) (x : Nat → α) : Term → α
  | .var i => x i
  | .apply f arguments => operation f (arguments.map (·.value operation x))

structure Theory.Model (t : Theory) where
  Element : Type
  nonempty : Nonempty Element
  operation : Nat → List Element → Element
  satisfies : ∀ e ∈ t.axioms, ∀ x, e.1.value operation x = e.2.value operation x

def Theory.HasAnswer (t : Theory) : Question → Answer → Prop
  | .follows goals, a => a.Decides <|
    ∀ m : t.Model, ∃ e ∈ goals, ∃ x, e.1.value m.operation x = e.2.value m.operation x
  | _, _ => False

/-! ## The theorem -/

def Structure.HasAnswer : Structure → Question → Answer → Prop
  | .presentation p => p.HasAnswer
  | .theory t => t.HasAnswer

/-- What the program prints of a question. Nothing is proved of the area. -/
structure Verdict where
  question : Question
  answer : Answer
  area : Option Nat

/-- Whatever the proofs are, if `check` accepts them then its verdicts are on the questions asked,
and are true. `Dehn.Verify.sound`, in `Soundness.lean`, proves this of the program's `check`. -/
def Sound {Proofs Stop : Type}
    (check : Structure → List Question → Proofs → Except Stop (List Verdict)) : Prop :=
  ∀ s questions proofs verdicts, check s questions proofs = .ok verdicts →
    verdicts.map (·.question) = questions ∧ ∀ v ∈ verdicts, s.HasAnswer v.question v.answer

end Dehn.Verify
