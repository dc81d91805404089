import Dehn.Verify.Algebra.Count
import Dehn.Verify.Algebra.Presented
import Dehn.Verify.Algebra.Subgroup

/-! # What a list of expressions generates, as a set of elements -/

namespace Dehn.Verify.Presentation

variable {p : Presentation} {us : List Expression} {g h : p.Element}

instance : Nonempty Expression := ⟨.product []⟩
instance : Nonempty p.Element := ⟨1⟩

/-- The subgroup, submonoid or subsemigroup that `us` generates. -/
def Span (p : Presentation) (us : List Expression) (g : p.Element) : Prop :=
  ∃ u, p.Generated us u ∧ u.value p.letter = g

theorem member_iff {u : Expression} : p.Member u us ↔ p.Span us (u.value p.letter) := by
  simp only [Member, Span, equal_iff, eq_comm]

theorem counts_of_span {answer : Answer} (h : answer.Counts (p.Span us) Eq) :
    answer.Counts (p.Generated us) p.Equal :=
  h.map (fun g u => u.value p.letter = g) (fun _ h => h) (fun u h => ⟨_, ⟨u, h, rfl⟩, rfl⟩)
    (by simp +contextual [equal_iff])

namespace Span

theorem mem {u : Expression} (h : u ∈ us) : p.Span us (u.value p.letter) := ⟨u, .mem h, rfl⟩

theorem mul : p.Span us g → p.Span us h → p.Span us (g * h)
  | ⟨_, hu, e⟩, ⟨_, hv, f⟩ => ⟨_, .mul hu hv, by simp [e, f]⟩

theorem one (kind : p.kind ≠ .semigroup) : p.Span us 1 := ⟨_, .one kind, by simp⟩

theorem inv (kind : p.kind = .group) : p.Span us g → p.Span us g⁻¹
  | ⟨_, hu, e⟩ => ⟨_, .inv kind hu, by simp [e]⟩

theorem isSubgroup (kind : p.kind = .group) : IsSubgroup (p.Span us) :=
  ⟨one (by simp [kind]), mul, inv kind⟩

theorem zpow (kind : p.kind = .group) (h : p.Span us g) (n : Int) : p.Span us (g ^ n) :=
  (isSubgroup kind).zpow h n

@[elab_as_elim] theorem induction {motive : p.Element → Prop} (h : p.Span us g)
    (mem : ∀ u ∈ us, motive (u.value p.letter))
    (mul : ∀ a b, motive a → motive b → motive (a * b))
    (one : p.kind ≠ .semigroup → motive 1)
    (inv : p.kind = .group → ∀ a, motive a → motive a⁻¹) : motive g := by
  obtain ⟨u, generated, rfl⟩ := h
  induction generated <;> simp_all

theorem letter {i : Nat} (h : i < p.generators.size) : p.Span p.letters (p.letter i) := by
  simpa using mem (p := p) (u := .letter i) (us := p.letters) (by simpa [letters])

theorem value (kind : p.kind = .group) {u : Expression} (over : u.isOver p.generators.size) :
    p.Span p.letters (u.value p.letter) := by
  induction u <;> simp [Expression.isOver, Expression.allOver] at * <;>
    grind [letter, one, mul, inv, zpow]

theorem word (kind : p.kind = .group) {w : Word} (over : w.isOver p.generators.size) :
    p.Span p.letters (w.value p.letter) := by
  induction w with
  | nil => exact one (by simp [kind])
  | cons i n rest ih =>
    simp only [Word.isOver, Bool.and_eq_true, decide_eq_true_eq] at over
    exact ((letter over.1).zpow kind n).mul (ih over.2)

end Span

end Dehn.Verify.Presentation
