import Lean
import Dehn.Verify.Algebra.Presented
import Dehn.Verify.Program.Decoder
import Dehn.Verify.Soundness

/-!
The soundness theorem says something: with a released certificate, it gives a theorem about groups
as anyone would define them. The kernel runs the checker, so not even the decoder is trusted.
-/

class Group (G : Type) extends Mul G, One G, Inv G where
  mul_assoc : ∀ x y z : G, x * y * z = x * (y * z)
  one_mul : ∀ x : G, 1 * x = x
  mul_one : ∀ x : G, x * 1 = x
  inv_mul : ∀ x : G, x⁻¹ * x = 1

/-- The subgroup that `a` and `b` generate. -/
inductive InSubgroup {G : Type} [Group G] (a b : G) : G → Prop
  | left : InSubgroup a b a
  | right : InSubgroup a b b
  | one : InSubgroup a b 1
  | mul {x y} : InSubgroup a b x → InSubgroup a b y → InSubgroup a b (x * y)
  | inv {x} : InSubgroup a b x → InSubgroup a b x⁻¹

open Dehn.Verify Expression

open Lean in
elab "released% " name:str : term => do
  let folder := (System.FilePath.mk (← getFileName)).parent.getD "." / "../../../tests/released/1"
  return toExpr (← IO.FS.readBinFile (folder / name.getString)).toList

instance : Limits := {}

def answers (p : Presentation) (question : Question) (file : List UInt8) :
    Option (List Answer) := do
  let certificate ← (decode ⟨file.toArray⟩).toOption
  return (← (check (.presentation p) [question] certificate.proofs).toOption).map (·.answer)

theorem certified {p question answer} (file) (accepted : answers p question file = some [answer]) :
    p.HasAnswer question answer := by
  simp only [answers, bind, pure, Option.bind_eq_some_iff, Option.some.injEq] at accepted
  obtain ⟨certificate, -, verdicts, checked, given⟩ := accepted
  have checked : check (.presentation p) [question] certificate.proofs = .ok verdicts := by
    revert checked; cases check .. <;> simp [Except.toOption]
  obtain ⟨asked, right⟩ := sound _ _ _ _ checked
  obtain ⟨verdict, rfl, rfl⟩ := List.map_eq_singleton_iff.1 given
  obtain rfl : verdict.question = question := by simpa using asked
  exact right verdict (by simp)

instance {G} [Group G] : Monoid G := { ‹Group G› with }

abbrev asGroup {p : Presentation} (m : p.Model) (kind : p.kind = .group) : Group m.Element :=
  { m.monoid with inv_mul := (m.isGroup kind).inv_mul_cancel }

abbrev model {G} [Group G] (p : Presentation) (a b : G)
    (satisfies : ∀ r ∈ p.relations, let x i := if i = 0 then a else b
      r.1.value x = (r.2.getD (product [])).value x) : p.Model :=
  { Element := G, isGroup := fun _ => ⟨Group.inv_mul⟩, letter := _, satisfies }

@[simp] theorem square {M} [Monoid M] (x : M) : x ^ (2 : Int) = x * x :=
  congrArg (· * x) (one_mul x)

@[simp] theorem cube {M} [Monoid M] (x : M) : x ^ (3 : Int) = x * (x * x) :=
  (congrArg (· * x) (square x)).trans (mul_assoc ..)

abbrev A := letter 0
abbrev B := letter 1

def abelian : Presentation := ⟨.group, #["a", "b"], [(product [A, B], product [B, A])]⟩

/-- ⟨a, b | a², b³, (ab)ⁿ⟩ -/
def triangle (n : Int) : Presentation :=
  ⟨.group, #["a", "b"], [(power A 2, none), (power B 3, none), (power (product [A, B]) n, none)]⟩

theorem yes {G} [Group G] (a b : G) (h : a * b = b * a) : a * a * b = b * (a * a) := by
  have equal : abelian.HasAnswer (.equal (product [power A 2, B]) (product [B, power A 2])) .yes :=
    certified (released% "facts-path.dcert") (by decide +kernel)
  simpa using equal (model abelian a b (by simpa [abelian]))

theorem no : ¬∀ (G : Type) [Group G] (a b : G),
    a * a = 1 → b * (b * b) = 1 → a * (b * (a * b)) = 1 → a * b = b * a := by
  have differ : (triangle 2).HasAnswer (.equal (product [A, B]) (product [B, A])) .no :=
    certified (released% "action-equal.dcert") (by decide +kernel)
  refine fun commute => differ fun m => ?_
  obtain ⟨h₁, h₂, h₃⟩ := by simpa [triangle] using m.satisfies
  simpa using @commute _ (asGroup m rfl) _ _ h₁ h₂ h₃

def Tetrahedral {G} [Group G] (a b : G) : Prop :=
  a * a = 1 ∧ b * (b * b) = 1 ∧ a * (b * (a * (b * (a * b)))) = 1

theorem twelve : (triangle 3).HasAnswer .order (.number 12) :=
  certified (released% "cosets-order.dcert") (by decide +kernel)

/-- In any group, such `a` and `b` generate at most 12 elements. -/
theorem order_at_most {G} [Group G] (a b : G) (h : Tetrahedral a b) (g : Nat → G)
    (inside : ∀ i, InSubgroup a b (g i)) : ∃ i < 13, ∃ j < 13, g i = g j ∧ i ≠ j := by
  let m := model (triangle 3) a b (by simpa [triangle, Tetrahedral] using h)
  have spelt {x : G} (h : InSubgroup a b x) :
      ∃ u, (triangle 3).IsElement u ∧ u.value m.letter = x := by
    induction h with
    | left => exact ⟨A, .mem (.head _), by simp [m]⟩
    | right => exact ⟨B, .mem (.tail _ (.head _)), by simp [m]⟩
    | one => exact ⟨_, .one nofun, by simp⟩
    | mul _ _ hx hy =>
      have ⟨_, hu, _⟩ := hx
      have ⟨_, hv, _⟩ := hy
      exact ⟨_, .mul hu hv, by simp [*]⟩
    | inv _ hx => have ⟨_, hu, _⟩ := hx; exact ⟨_, .inv rfl hu, by simp [*]⟩
  obtain ⟨u, hu⟩ := Classical.axiomOfChoice fun i => spelt (inside i)
  refine Classical.byContradiction fun distinct =>
    twelve.2 ⟨u, fun i _ => (hu i).1, fun i hi j hj equal => ?_⟩
  exact Classical.byContradiction fun differ =>
    distinct ⟨i, hi, j, hj, (hu i).2.symm.trans ((equal m).trans (hu j).2), differ⟩

/-- In some group they generate at least 12. -/
theorem order_at_least : ∃ (G : Type) (_ : Group G) (a b : G) (g : Nat → G), Tetrahedral a b ∧
    (∀ i < 12, InSubgroup a b (g i)) ∧ ∀ i < 12, ∀ j < 12, g i = g j → i = j := by
  let p := triangle 3
  let m : p.Model := ⟨p.Element, p.isGroup, p.letter, p.satisfies⟩
  let group := asGroup m rfl
  obtain ⟨u, inside, distinct⟩ := twelve.1
  refine ⟨m.Element, group, m.letter 0, m.letter 1, fun i => (u i).value m.letter, ?_,
    fun i hi => ?_, fun i hi j hj equal => distinct i hi j hj (Presentation.equal_iff.2 equal)⟩
  · have satisfies := m.satisfies
    simp only [show p.relations = [_, _, _] from rfl] at satisfies
    simpa [Tetrahedral] using satisfies
  · show InSubgroup _ _ ((u i).value m.letter)
    generalize u i = v, inside i hi = generated
    induction generated with
    | mem h =>
      obtain rfl | rfl : _ = A ∨ _ = B := List.mem_cons.1 h |>.imp_right List.mem_singleton.1
      · simpa using .left
      · simpa using .right
    | mul _ _ hu hv => simpa using .mul hu hv
    | one => simpa using .one
    | inv _ _ hu => simpa using .inv hu

/-- The checker can say no too: that certificate does not prove another order. -/
example : answers (triangle 4) .order (released% "cosets-order.dcert") = none := by decide +kernel

#print axioms yes
#print axioms no
#print axioms order_at_most
#print axioms order_at_least
