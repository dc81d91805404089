import Dehn.Verify.Algebra.Arithmetic
import Dehn.Verify.Algebra.Presented

/-!
# Representations in a monoid

Images of the symbols that satisfy the relations extend to the presented structure. The model that
shows this is the monoid itself, or for a group its units.
-/

namespace Dehn.Verify

variable {M α : Type} [Monoid M] {p : Presentation} {image : Nat → M}

namespace Presentation

/-- A homomorphism of monoids that takes each symbol `s` to `image s`. -/
structure Represents (p : Presentation) (image : Nat → M) (φ : p.Element → M) : Prop where
  one : φ 1 = 1
  mul : ∀ g h, φ (g * h) = φ g * φ h
  symbol : ∀ s < p.symbols, φ ((p.symbol s).value p.letter) = image s

/-- In a group, the two symbols of each generator have inverse images. -/
def Inverts (p : Presentation) (image : Nat → M) : Prop :=
  p.kind = .group → ∀ g < p.generators.size,
    image (2 * g) * image (2 * g + 1) = 1 ∧ image (2 * g + 1) * image (2 * g) = 1

private structure Units (M : Type) [Monoid M] where
  value : M
  inverse : M
  right : value * inverse = 1
  left : inverse * value = 1

private theorem Units.ext {a b : Units M} (h : a.value = b.value) : a = b := by
  have : a.inverse = b.inverse := by
    rw [← mul_one a.inverse, ← b.right, ← mul_assoc, ← h, a.left, one_mul]
  cases a; cases b; simp_all

private instance : Monoid (Units M) where
  mul a b := ⟨a.value * b.value, b.inverse * a.inverse,
    by rw [mul_assoc, ← mul_assoc b.value, b.right, one_mul, a.right],
    by rw [mul_assoc, ← mul_assoc a.inverse, a.left, one_mul, b.left]⟩
  one := ⟨1, 1, one_mul 1, one_mul 1⟩
  inv a := ⟨a.inverse, a.value, a.left, a.right⟩
  mul_assoc _ _ _ := Units.ext (mul_assoc ..)
  one_mul _ := Units.ext (one_mul _)
  mul_one _ := Units.ext (mul_one _)

/-- A group or monoid, as `p` is, that lies in `M` and holds the images. -/
structure Carrier (p : Presentation) (image : Nat → M) where
  Element : Type
  [monoid : Monoid Element]
  isGroup : p.kind = .group → IsGroup Element
  letter : Nat → Element
  value : Element → M
  injective : ∀ {a b}, value a = value b → a = b
  one : value 1 = 1
  mul : ∀ a b, value (a * b) = value a * value b
  symbol : ∀ s < p.symbols, value ((p.symbol s).value letter) = image s

attribute [instance] Carrier.monoid

theorem Inverts.carrier (inverts : p.Inverts image) : Nonempty (p.Carrier image) := by
  by_cases kind : p.kind = .group
  · let letter g : Units M :=
      if h : g < p.generators.size then ⟨_, _, (inverts kind g h).1, (inverts kind g h).2⟩ else 1
    refine ⟨Units M, fun _ => ⟨fun a => Units.ext a.left⟩, letter, (·.value), Units.ext, rfl,
      fun _ _ => rfl, fun s lt => ?_⟩
    have half : s / 2 < p.generators.size := by simp [symbols, kind] at lt; omega
    by_cases even : s % 2 = 0 <;> simp only [symbol, even] <;> simp [kind, letter, half] <;>
      exact congrArg image (by omega)
  · exact ⟨M, (absurd · kind), image, id, id, rfl, fun _ _ => rfl, by simp [symbol, kind]⟩

theorem Carrier.represents (c : p.Carrier image)
    (satisfies : ∀ r ∈ p.relations, r.1.value c.letter = (r.2.getD (.product [])).value c.letter) :
    ∃ φ, p.Represents image φ :=
  let m : p.Model := ⟨c.Element, c.isGroup, c.letter, satisfies⟩
  ⟨fun g => c.value (m.map g), (congrArg c.value m.isHom.one).trans c.one,
    fun g h => (congrArg c.value (m.isHom.mul g h)).trans (c.mul ..),
    fun s lt => (congrArg c.value (m.map_value _)).trans (c.symbol s lt)⟩

end Presentation

namespace Arithmetic

variable {A : Arithmetic α} {Stands : α → M → Prop} {same : α → α → Bool}
  {invert : Option (α → Check α)}

/-- Both computations succeed, with the same result. -/
def Agree (same : α → α → Bool) (left right : Check α) : Prop :=
  ∃ a b, left = .ok a ∧ right = .ok b ∧ same a b

@[macro_inline] private def ensureSame (same : α → α → Bool) (left right : Check α)
    (condition reason : String) : Check (PLift (Agree same left right)) := do
  let ⟨a, ha⟩ ← left.attach
  let ⟨b, hb⟩ ← right.attach
  let ⟨h⟩ ← ensure (same a b) condition reason
  return ⟨a, b, ha, hb, h⟩

def HasInverses (A : Arithmetic α) (p : Presentation) (same : α → α → Bool) : Prop :=
  p.kind = .group → ∀ g < p.generators.size,
    Agree same (A.mul (A.symbol (2 * g)) (A.symbol (2 * g + 1))) (pure A.one) ∧
    Agree same (A.mul (A.symbol (2 * g + 1)) (A.symbol (2 * g))) (pure A.one)

def Satisfies (A : Arithmetic α) (p : Presentation) (same : α → α → Bool)
    (invert : Option (α → Check α) := none) : Prop :=
  ∀ r ∈ p.relations,
    Agree same (A.evaluate p r.1 invert) (A.evaluate p (r.2.getD (.product [])) invert)

def checkInverses (A : Arithmetic α) (p : Presentation) (same : α → α → Bool)
    (condition : String) : Check (PLift (A.HasInverses p same)) := do
  if kind : p.kind = .group then
    let cancels (s t : Nat) := ensureSame same (A.mul (A.symbol s) (A.symbol t)) (pure A.one)
      condition s!"generator {s / 2} does not cancel with its inverse"
    let ⟨all⟩ ← ensureAll (List.range p.generators.size) fun g => do
      let ⟨right⟩ ← cancels (2 * g) (2 * g + 1)
      let ⟨left⟩ ← cancels (2 * g + 1) (2 * g)
      return ⟨And.intro right left⟩
    return ⟨fun _ g lt => all g (List.mem_range.2 lt)⟩
  else return ⟨(absurd · kind)⟩

def checkRelations (A : Arithmetic α) (p : Presentation) (same : α → α → Bool)
    (condition : String) (invert : Option (α → Check α) := none) :
    Check (PLift (A.Satisfies p same invert)) := do
  let ⟨all⟩ ← ensureAll p.relations.zipIdx fun r =>
    ensureSame same (A.evaluate p r.1.1 invert) (A.evaluate p (r.1.2.getD (.product [])) invert)
      condition s!"the sides of relation {r.2} differ"
  return ⟨fun r h =>
    have ⟨i, e⟩ := List.getElem?_of_mem h
    all (r, i) (List.mem_zipIdx_iff_getElem?.2 e)⟩

/-- Values that are the `same` stand for one element. -/
def Identifies (same : α → α → Bool) (Stands : α → M → Prop) : Prop :=
  ∀ {a b g h}, Stands a g → Stands b h → same a b → g = h

namespace Computes

theorem inverts (computes : A.Computes p Stands image) (identifies : Identifies same Stands)
    (inverses : A.HasInverses p same) : p.Inverts image := by
  intro kind g lt
  obtain ⟨⟨a, _, ha, ⟨⟩, right⟩, ⟨b, _, hb, ⟨⟩, left⟩⟩ := inverses kind g lt
  have forth := computes.symbol (2 * g) (by simp [Presentation.symbols, kind, lt])
  have back := computes.symbol (2 * g + 1) (by simp [Presentation.symbols, kind]; omega)
  exact ⟨identifies (computes.mul forth back a ha) computes.one right,
    identifies (computes.mul back forth b hb) computes.one left⟩

variable [inversion : IsInversion invert Stands]

private theorem evaluate_through {G : Type} [Monoid G] (computes : A.Computes p Stands image)
    (isGroup : p.kind = .group → IsGroup G) (f : G → M) (one : f 1 = 1)
    (mul : ∀ g h, f (g * h) = f g * f h) {x : Nat → G}
    (symbol : ∀ s < p.symbols, f ((p.symbol s).value x) = image s) (u : Expression) :
    (A.evaluate p u invert).Gives (Stands · (f (u.value x))) :=
  have : IsInversion invert fun a g => Stands a (f g) :=
    ⟨fun _ given _ _ _ ha cancels => inversion.gives _ given ha (by rw [← mul, cancels, one])⟩
  Computes.evaluate (Stands := fun a g => Stands a (f g))
    ⟨one ▸ computes.one, fun s lt => symbol s lt ▸ computes.symbol s lt,
      fun ha hb => mul .. ▸ computes.mul ha hb⟩ isGroup u

theorem represents (computes : A.Computes p Stands image) (identifies : Identifies same Stands)
    (inverts : p.Inverts image) (satisfies : A.Satisfies p same invert) :
    ∃ φ, p.Represents image φ := by
  have ⟨c⟩ := inverts.carrier
  have evaluate := computes.evaluate_through (invert := invert) c.isGroup _ c.one c.mul c.symbol
  refine c.represents fun r h => ?_
  have ⟨a, b, ha, hb, agree⟩ := satisfies r h
  exact c.injective (identifies (evaluate _ a ha) (evaluate _ b hb) agree)

/-- Evaluation computes the representation. -/
theorem evaluates (computes : A.Computes p Stands image) {φ : p.Element → M}
    (represents : p.Represents image φ) (u : Expression) :
    (A.evaluate p u invert).Gives (Stands · (φ (u.value p.letter))) :=
  computes.evaluate_through p.isGroup φ represents.one represents.mul represents.symbol u

end Computes

end Arithmetic

end Dehn.Verify
