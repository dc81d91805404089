import Dehn.Verify.Algebra.Permutations
import Dehn.Verify.Algebra.Representation
import Dehn.Verify.Rules.Cosets.Table

/-!
# The action on a complete table

The relations are evaluated on all nodes at once. So a power takes a logarithmic number of passes,
and no look-up in a pass waits for another.
-/

namespace Dehn.Verify.Cosets.Table

variable {p : Presentation} {t : Table} {act : Nat → p.Element → Nat}

theorem follow_eq_foldl (t : Table) (c : Nat) (u : List Nat) : t.follow c u = u.foldl t.next c := by
  induction u generalizing c <;> simp [follow, *]

/-- Maps of the nodes, as the arrays of their values. -/
def maps (t : Table) : Arithmetic (Array Nat) where
  one := .range t.size
  symbol := t.column
  mul a b := pure (a.map (b.getD · 0))

private def Stands (n : Nat) (a : Array Nat) (f : Transformation (Fin n)) : Prop :=
  ∀ c : Fin n, a[c.1]? = some (f.apply c).1

/-- The structure acts on the nodes as the table says. -/
structure Acted (t : Table) (p : Presentation) (act : Nat → p.Element → Nat) : Prop
    extends p.Acts (· < t.size) t.next act where
  evaluate : ∀ u, (t.maps.evaluate p u).Gives fun a =>
    ∀ c < t.size, a[c]? = some (act c (u.value p.letter))

theorem Acted.follow (h : t.Acted p act) {c : Nat} (lt : c < t.size) {u : List Nat}
    (string : p.IsString u) : t.follow c u = act c (p.string u) := by
  rw [h.string lt string, follow_eq_foldl]

/-- Every entry is known. -/
def Complete (t : Table) (p : Presentation) : Prop :=
  ∀ s < p.symbols, ∀ c < t.size, t.next c s < t.size

def checkComplete (t : Table) (p : Presentation) (condition : String) :
    Check (PLift (t.Complete p)) := do
  let ⟨known⟩ ← ensureAll (List.range p.symbols) fun s =>
    ensure ((t.column s).size = t.size ∧ (t.column s).all (· < t.size)) condition
      s!"an entry for symbol {s} is not known"
  return ⟨fun s lt c inRange => by
    have ⟨size, all⟩ := known s (List.mem_range.2 lt)
    simpa [next, size, inRange] using Array.all_eq_true.1 all c (size ▸ inRange)⟩

namespace Complete

def image (complete : t.Complete p) (s : Nat) : Transformation (Fin t.size) :=
  ⟨fun c => if h : s < p.symbols then ⟨t.next c s, complete s h c c.2⟩ else c⟩

private theorem computes (complete : t.Complete p) :
    t.maps.Computes p (Stands t.size) complete.image := by
  refine ⟨fun c => by simp [maps]; rfl, fun s lt c => ?_, ?_⟩
  · have := complete s lt c c.2
    simp only [image, lt, dite_true, maps, next, Array.getD_eq_getD_getElem?] at this ⊢
    grind
  · rintro a b f g ha hb _ ⟨⟩ c
    simp [ha c, hb (f.apply c)]; rfl

theorem acted (complete : t.Complete p) (h : ∃ φ, p.Represents complete.image φ) :
    ∃ act, t.Acted p act := by
  have ⟨φ, represents⟩ := h
  refine ⟨fun c g => if h : c < t.size then (φ g).apply ⟨c, h⟩ else c, ⟨?_, ?_, ?_, ?_⟩, ?_⟩
  · simp +contextual
  · simp +contextual [represents.one]; exact fun _ _ => rfl
  · simp +contextual [represents.mul]; exact fun _ _ _ _ => rfl
  · simp +contextual [represents.symbol, image]
  · intro u a evaluated c lt
    simpa [lt] using complete.computes.evaluates represents u a evaluated ⟨c, lt⟩

end Complete

private def sameMap (a b : Array Nat) : Bool := a.isEqv b (· == ·)

private theorem identifies_sameMap (n : Nat) : Arithmetic.Identifies sameMap (Stands n) := by
  intro a b ⟨f⟩ ⟨g⟩ ha hb same
  cases eq_of_beq (a := a) (b := b) same
  exact congrArg _ (funext fun c => Fin.ext (Option.some.inj ((ha c).symm.trans (hb c))))

/-- The two sides of each relation act alike. -/
def checkRelations (t : Table) (complete : t.Complete p) (condition : String) :
    Check (PLift (∃ act, t.Acted p act)) := do
  let ⟨inverses⟩ ← t.maps.checkInverses p sameMap condition
  let ⟨satisfies⟩ ← t.maps.checkRelations p sameMap condition
  return ⟨complete.acted <| complete.computes.represents (identifies_sameMap _)
    (complete.computes.inverts (identifies_sameMap _) inverses) satisfies⟩

/-- Both conditions, which have the names `known` and `alike`. -/
def checkAction (t : Table) (p : Presentation) (known alike : String) :
    Check (PLift (∃ act, t.Acted p act)) := do
  let ⟨complete⟩ ← t.checkComplete p known
  t.checkRelations complete alike

end Dehn.Verify.Cosets.Table
