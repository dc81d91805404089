import Dehn.Verify.Algebra.Value

/-!
# The presented group or monoid

It is the expressions up to equality in every model, and so is itself the model that decides
equality. The letters beyond the generators are free in it: `IsElement` leaves them out.
-/

namespace Dehn.Verify.Presentation

variable (p : Presentation)

def Element : Type :=
  Quotient ⟨p.Equal, fun _ _ => rfl, fun h m => (h m).symm, fun h k m => (h m).trans (k m)⟩

private def element (u : Expression) : p.Element := Quotient.mk _ u

variable {p}

/-- The homomorphism to a model. -/
def Model.map (m : p.Model) : p.Element → m.Element :=
  Quotient.lift (·.value m.letter) fun _ _ h => h m

theorem Element.ext {a b : p.Element} (h : ∀ m : p.Model, m.map a = m.map b) : a = b := by
  induction a, b using Quotient.inductionOn₂ with | _ => exact Quotient.sound h

private def multiply : p.Element → p.Element → p.Element :=
  Quotient.lift₂ (fun u v => p.element (.product [u, v]))
    fun _ _ _ _ h k => Quotient.sound fun m => by simp [h m, k m]

private def invert : p.Element → p.Element :=
  Quotient.lift (fun u => p.element (.power u (-1)))
    fun _ _ h => Quotient.sound fun m => by simp [h m]

private theorem map_element (m : p.Model) (u : Expression) :
    m.map (p.element u) = u.value m.letter := rfl

private theorem map_multiply (m : p.Model) (a b : p.Element) :
    m.map (multiply a b) = m.map a * m.map b := by
  induction a, b using Quotient.inductionOn₂ with | _ u v =>
  exact (map_element m (.product [u, v])).trans (by simp; rfl)

instance : Monoid p.Element where
  mul := multiply
  one := p.element (.product [])
  inv := invert
  mul_assoc _ _ _ := Element.ext fun m => by
    show m.map (multiply (multiply _ _) _) = m.map (multiply _ (multiply _ _))
    simp [map_multiply]
  one_mul _ := Element.ext fun m => by
    show m.map (multiply (p.element _) _) = _
    simp [map_multiply, map_element]
  mul_one _ := Element.ext fun m => by
    show m.map (multiply _ (p.element _)) = _
    simp [map_multiply, map_element]

theorem Model.isHom (m : p.Model) : IsHom m.map where
  one := (map_element m _).trans Expression.value_nil
  mul := map_multiply m
  inv a := by
    induction a using Quotient.inductionOn with | _ u =>
    exact (map_element m (.power u (-1))).trans (by simp; rfl)

theorem isGroup (h : p.kind = .group) : IsGroup p.Element where
  inv_mul_cancel a := Element.ext fun m => by
    have := m.isGroup h
    simp [m.isHom.mul, m.isHom.inv, m.isHom.one]

def letter (p : Presentation) (i : Nat) : p.Element := p.element (.letter i)

@[simp] theorem Model.map_letter (m : p.Model) (i : Nat) : m.map (p.letter i) = m.letter i :=
  Expression.value_letter i

@[simp] theorem Model.map_value (m : p.Model) (u : Expression) :
    m.map (u.value p.letter) = u.value m.letter := by
  simp [Expression.map_value m.isHom]

theorem equal_iff {u v : Expression} : p.Equal u v ↔ u.value p.letter = v.value p.letter :=
  ⟨fun h => Element.ext fun m => by simp [h m], fun h m => by simpa using congrArg m.map h⟩

theorem satisfies (r : Expression × Option Expression) (h : r ∈ p.relations) :
    r.1.value p.letter = (r.2.getD (.product [])).value p.letter :=
  equal_iff.1 fun m => m.satisfies r h

/-- The element that a string of symbols spells. -/
def string (p : Presentation) (symbols : List Nat) : p.Element := (p.spelt symbols).value p.letter

@[simp] theorem string_nil : p.string [] = 1 := by simp [string, spelt]

theorem string_cons (s : Nat) (rest : List Nat) :
    p.string (s :: rest) = (p.symbol s).value p.letter * p.string rest := by simp [string, spelt]

@[simp] theorem string_append (u v : List Nat) : p.string (u ++ v) = p.string u * p.string v := by
  simp [string, spelt]

end Dehn.Verify.Presentation
