import Dehn.Verify.Algebra.Representation
import Dehn.Verify.Algebra.Strings
import Dehn.Verify.Rules.Rewriting.Reduce

/-!
# The monoid of normal forms

W5 and W6 make it a quotient of the structure, so that different normal forms are different
elements. Expressions are evaluated in it, with powers by squaring.
-/

namespace Dehn.Verify.Rewriting

variable {p : Presentation} {index : Index} {rules : Rules} {u v : List Nat}

/-- The strings, up to rewriting. -/
def Class (rules : Rules) : Type := Quot (Leads rules)

def Class.of (rules : Rules) (u : List Nat) : Class rules := Quot.mk _ u

instance : Monoid (Class rules) where
  mul := Quot.lift
    (fun u => Quot.lift (fun v => .of rules (u ++ v)) fun _ _ h => Quot.sound (.append .refl h))
    fun _ _ h => funext <| Quot.ind fun _ => Quot.sound (h.append .refl)
  one := .of rules []
  inv := id
  mul_assoc := by rintro ⟨u⟩ ⟨v⟩ ⟨w⟩; exact congrArg (Class.of rules) (u.append_assoc v w)
  one_mul := by rintro ⟨u⟩; rfl
  mul_one := by rintro ⟨u⟩; exact congrArg (Class.of rules) u.append_nil

theorem Complete.eq_of_class_eq (complete : Complete rules) (hu : Irreducible rules u)
    (hv : Irreducible rules v) (h : Class.of rules u = .of rules v) : u = v := by
  rw [← complete.normalForm_self hu, ← complete.normalForm_self hv]
  exact congrArg (Quot.lift (normalForm rules) fun _ _ => complete.normalForm_eq) h

/-- The values are results, since even to reduce one symbol is a computation. -/
private def arithmetic (index : Index) : Arithmetic (Check Stack) where
  one := pure .empty
  symbol s := index.reduce .empty [s]
  mul a b := do pure <$> index.reduce (← a) (← b).string

private def same : Check Stack → Check Stack → Bool
  | .ok a, .ok b => a.same b
  | _, _ => false

private def Stands (index : Index) (a : Check Stack) (g : Class rules) : Prop :=
  a.Gives fun stack => stack.Reduced index ∧ .of rules stack.string = g

private theorem stands_reduce (indexes : Indexes index rules) {stack : Stack}
    (reduced : stack.Reduced index) :
    Stands index (index.reduce stack v) (.of rules (stack.string ++ v)) := fun _ h =>
  have ⟨reduced, leads⟩ := Reduces.append indexes ⟨reduced, .refl⟩ h
  ⟨reduced, (Quot.sound leads).symm⟩

private theorem computes (indexes : Indexes index rules) :
    (arithmetic index).Computes p (Stands index) fun s => Class.of rules [s] where
  one := by rintro _ ⟨⟩; exact ⟨trivial, rfl⟩
  symbol _ _ := stands_reduce indexes (stack := .empty) trivial
  mul {a b g h} left right c e := by
    simp only [arithmetic, bind_eq_ok, map_eq_ok] at e
    obtain ⟨a, ha, b, hb, c, hc, rfl⟩ := e
    obtain ⟨reduced, rfl⟩ := left a ha
    obtain ⟨-, rfl⟩ := right b hb
    exact fun _ e => stands_reduce indexes reduced _ (hc.trans e)

private theorem identifies : Arithmetic.Identifies same (Stands (rules := rules) index) := by
  rintro (_ | a) (_ | b) g h left right equal <;> try cases equal; done
  rw [← (left a rfl).2, ← (right b rfl).2, Stack.same_iff.1 equal]

/-- The structure maps onto the strings up to rewriting. -/
def IsQuotient (p : Presentation) (rules : Rules) : Prop :=
  ∃ φ, p.Represents (fun s => Class.of rules [s]) φ

/-- W5 and W6. -/
def checkQuotient (p : Presentation) (index : Index) (indexes : Indexes index rules) :
    Check (PLift (IsQuotient p rules)) := do
  let ⟨inverses⟩ ← (arithmetic index).checkInverses p same "W5"
  let ⟨satisfies⟩ ← (arithmetic index).checkRelations p same "W6"
  have computes := computes (p := p) indexes
  return ⟨computes.represents identifies (computes.inverts identifies inverses) satisfies⟩

theorem IsQuotient.unique (quotient : IsQuotient p rules) (complete : Complete rules)
    (hu : p.IsString u ∧ Irreducible rules u) (hv : p.IsString v ∧ Irreducible rules v)
    (equal : p.string u = p.string v) : u = v := by
  obtain ⟨φ, represents⟩ := quotient
  have image (w) (h : p.IsString w) : φ (p.string w) = .of rules w := by
    induction w with
    | nil => exact p.string_nil ▸ represents.one
    | cons s w ih =>
      rw [Presentation.isString_cons] at h
      rw [p.string_cons, represents.mul, represents.symbol s h.1, ih h.2]
      rfl
  exact complete.eq_of_class_eq hu.2 hv.2 (by rw [← image u hu.1, equal, image v hv.1])

/-- W8. -/
def checkUnequal (p : Presentation) (index : Index) (indexes : Indexes index rules)
    (complete : Complete rules) (quotient : IsQuotient p rules) (u v : Expression) :
    Check (PLift ¬p.Equal u v) := do
  let normalForm (u : Expression) := ((arithmetic index).evaluate p u >>= id).attach
  let ⟨a, ha⟩ ← normalForm u
  let ⟨b, hb⟩ ← normalForm v
  let ⟨differ⟩ ← ensure (¬a.same b) "W8" "the two sides have the same normal form"
  return ⟨fun equal => by
    obtain ⟨φ, represents⟩ := quotient
    obtain ⟨_, ha, ok⟩ := bind_eq_ok.1 ha
    obtain ⟨_, hb, ok'⟩ := bind_eq_ok.1 hb
    have left := (computes indexes).evaluates represents u _ ha a ok
    have right := (computes indexes).evaluates represents v _ hb b ok'
    refine differ <| Stack.same_iff.2 <|
      complete.eq_of_class_eq (left.1.irreducible indexes) (right.1.irreducible indexes) ?_
    rw [left.2, right.2, Presentation.equal_iff.1 equal]⟩

end Dehn.Verify.Rewriting
