import Dehn.Verify.Algebra.Monoid

/-!
# Permutations with labels

A map of a network takes each generator to an element of the wreath product of the target by the
permutations of the points.
-/

namespace Dehn.Verify.Network

structure Wreath (points : Nat) (T : Type) where
  forth : Fin points → Fin points
  back : Fin points → Fin points
  label : Fin points → T
  back_forth : ∀ p, back (forth p) = p
  forth_back : ∀ p, forth (back p) = p

variable {points : Nat} {T : Type} [Monoid T] [IsGroup T] {p q r : Fin points}

namespace Wreath

def Takes (f : Wreath points T) (p q : Fin points) (label : T) : Prop :=
  f.forth p = q ∧ f.label p = label

variable {f g : Wreath points T} {a b : T}

omit [Monoid T] [IsGroup T] in
private theorem ext (h : ∀ p, f.Takes p (g.forth p) (g.label p)) : f = g := by
  have forth : f.forth = g.forth := funext fun p => (h p).1
  have label : f.label = g.label := funext fun p => (h p).2
  have back : f.back = g.back := funext fun p => by
    rw [← g.back_forth (f.back p), ← forth, f.forth_back]
  cases f; cases g; simp_all

instance : Monoid (Wreath points T) where
  mul f g := ⟨fun p => g.forth (f.forth p), fun p => f.back (g.back p),
    fun p => f.label p * g.label (f.forth p), by simp [back_forth], by simp [forth_back]⟩
  one := ⟨id, id, fun _ => 1, fun _ => rfl, fun _ => rfl⟩
  inv f := ⟨f.back, f.forth, fun p => (f.label (f.back p))⁻¹, f.forth_back, f.back_forth⟩
  mul_assoc _ _ _ := ext fun _ => ⟨rfl, mul_assoc ..⟩
  one_mul _ := ext fun _ => ⟨rfl, one_mul _⟩
  mul_one _ := ext fun _ => ⟨rfl, mul_one _⟩

instance : IsGroup (Wreath points T) :=
  ⟨fun f => ext fun p => ⟨f.forth_back p, inv_mul_cancel _⟩⟩

omit [IsGroup T]

theorem eq_one (h : ∀ p, f.Takes p p 1) : f = 1 := ext h

theorem Takes.one : (1 : Wreath points T).Takes p p 1 := ⟨rfl, rfl⟩

theorem Takes.mul : f.Takes p q a → g.Takes q r b → (f * g).Takes p r (a * b) := by
  rintro ⟨rfl, rfl⟩ ⟨rfl, rfl⟩; exact ⟨rfl, rfl⟩

theorem Takes.inv : f.Takes p q a → f⁻¹.Takes q p a⁻¹ := by
  rintro ⟨rfl, rfl⟩; exact ⟨f.back_forth p, congrArg (fun p => (f.label p)⁻¹) (f.back_forth p)⟩

end Wreath

end Dehn.Verify.Network
