import Dehn.Verify.Algebra.Representation
import Dehn.Verify.Algebra.Strings

/-! # A table of permutations that satisfies the relators is an action -/

namespace Dehn.Verify

/-- A map from a set to itself. These act on the right. -/
structure Transformation (X : Type) where
  apply : X → X

instance {X : Type} : Monoid (Transformation X) where
  mul f g := ⟨fun x => g.apply (f.apply x)⟩
  one := ⟨id⟩
  inv f := f
  mul_assoc _ _ _ := rfl
  one_mul _ := rfl
  mul_one _ := rfl

namespace Presentation

variable {p : Presentation} {points : Nat → Prop} {step : Nat → Nat → Nat}

/-- A right action on the `points`, in which symbol `s` takes `c` to `step c s`. -/
structure Acts (p : Presentation) (points : Nat → Prop) (step : Nat → Nat → Nat)
    (act : Nat → p.Element → Nat) : Prop where
  closed : ∀ c, points c → ∀ g, points (act c g)
  one : ∀ c, points c → act c 1 = c
  mul : ∀ c, points c → ∀ g h, act c (g * h) = act (act c g) h
  symbol : ∀ c, points c → ∀ s < p.symbols, act c ((p.symbol s).value p.letter) = step c s

theorem Acts.string {act : Nat → p.Element → Nat} (acts : p.Acts points step act) {c : Nat}
    (point : points c) {u : List Nat} (string : p.IsString u) :
    act c (p.string u) = u.foldl step c := by
  induction u generalizing c with
  | nil => simpa using acts.one c point
  | cons s u ih =>
    rw [isString_cons] at string
    rw [string_cons, acts.mul c point, ih (acts.closed c point _) string.2,
      acts.symbol c point s string.1, List.foldl_cons]

/-- The last premise says that the strings which fix every point imply the relations. -/
theorem exists_action (kind : p.kind = .group)
    (closed : ∀ c, points c → ∀ s < p.symbols, points (step c s))
    (inverse : ∀ c, points c → ∀ s < p.symbols, step (step c s) (inverseSymbol s) = c)
    (satisfies : ∀ (G : Type) [Monoid G] [IsGroup G] (x : Nat → G),
      (∀ u, p.IsString u → (∀ c, points c → u.foldl step c = c) → (p.spelt u).value x = 1) →
      ∀ r ∈ p.relations, r.1.value x = (r.2.getD (.product [])).value x) :
    ∃ act, p.Acts points step act := by
  let image s : Transformation (Subtype points) :=
    ⟨fun c => if h : s < p.symbols then ⟨step c s, closed c c.2 s h⟩ else c⟩
  have applies {s} (lt : s < p.symbols) c : ((image s).apply c).1 = step c s := by simp [image, lt]
  have trivial {f : Transformation (Subtype points)} (h : ∀ c, (f.apply c).1 = c) : f = 1 :=
    congrArg Transformation.mk (funext fun c => Subtype.ext (h c))
  have cancels s (lt : s < p.symbols) : image s * image (inverseSymbol s) = 1 := trivial fun c =>
    (applies (inverseSymbol_lt kind lt) _).trans (by rw [applies lt, inverse c c.2 s lt])
  have inverts : p.Inverts image := fun _ g lt =>
    ⟨by simpa [inverseSymbol] using cancels (2 * g) (by simp [symbols, kind, lt]),
      by simpa [inverseSymbol] using cancels (2 * g + 1) (by simp [symbols, kind]; omega)⟩
  have ⟨carrier⟩ := inverts.carrier
  have := carrier.isGroup kind
  have follows u (string : p.IsString u) c :
      ((carrier.value ((p.spelt u).value carrier.letter)).apply c).1 = u.foldl step c := by
    induction u generalizing c with
    | nil => simp [spelt, carrier.one]; rfl
    | cons s u ih =>
      rw [isString_cons] at string
      rw [spelt, List.map_cons, Expression.value_cons, carrier.mul, carrier.symbol s string.1,
        List.foldl_cons, ← applies string.1]
      exact ih string.2 _
  have ⟨φ, represents⟩ := carrier.represents <| satisfies _ _ fun u string fixes =>
    carrier.injective <| carrier.one ▸ trivial fun c => (follows u string c).trans (fixes c c.2)
  classical
  have image_point c g := ((φ g).apply c).2
  refine ⟨fun c g => if h : points c then (φ g).apply ⟨c, h⟩ else c, ?_, ?_, ?_, ?_⟩ <;>
    intro c point <;> simp only [point, image_point, dite_true, implies_true]
  · rw [represents.one]; rfl
  · intro g h; rw [represents.mul]; rfl
  · intro s lt; rw [represents.symbol s lt, applies lt]

end Presentation

end Dehn.Verify
