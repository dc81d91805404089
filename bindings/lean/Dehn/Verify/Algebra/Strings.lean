import Dehn.Verify.Algebra.Span
import Dehn.Verify.Check

/-! # The order of a presentation, from the number of elements that strings of symbols spell -/

namespace Dehn.Verify

@[inline] def inverseSymbol (s : Nat) : Nat := if s % 2 = 0 then s + 1 else s - 1

namespace Presentation

variable {p : Presentation} {s : Nat} {u v : List Nat}

@[simp] theorem isString_nil : p.IsString [] := nofun

@[simp] theorem isString_cons : p.IsString (s :: u) ↔ s < p.symbols ∧ p.IsString u :=
  List.forall_mem_cons

@[simp] theorem isString_append : p.IsString (u ++ v) ↔ p.IsString u ∧ p.IsString v :=
  List.forall_mem_append

theorem inverseSymbol_lt (kind : p.kind = .group) (h : s < p.symbols) :
    inverseSymbol s < p.symbols := by grind [inverseSymbol, symbols]

theorem value_inverseSymbol (kind : p.kind = .group) (s : Nat) :
    (p.symbol (inverseSymbol s)).value p.letter = ((p.symbol s).value p.letter)⁻¹ := by
  have := p.isGroup kind
  have half : inverseSymbol s / 2 = s / 2 := by grind [inverseSymbol]
  have parity : inverseSymbol s % 2 = 0 ↔ ¬s % 2 = 0 := by grind [inverseSymbol]
  by_cases even : s % 2 = 0 <;> simp only [symbol, half, parity] <;> simp [kind, even]

theorem Span.symbol (h : s < p.symbols) : p.Span p.letters ((p.symbol s).value p.letter) := by
  unfold Presentation.symbol symbols at *
  by_cases kind : p.kind = .group
  · have letter : p.Span p.letters (p.letter (s / 2)) := .letter (by grind)
    by_cases even : s % 2 = 0 <;> simp [kind, even, letter, letter.inv kind]
  · simpa [kind] using Span.letter (by simpa [kind] using h)

theorem span_iff_string {g : p.Element} :
    p.Span p.letters g ↔ ∃ u, p.IsString u ∧ (p.kind = .semigroup → u ≠ []) ∧ p.string u = g := by
  refine ⟨fun h => ?_, ?_⟩
  refine Span.induction h ?_ ?_ (fun kind => ⟨[], by simp [kind]⟩) ?_
  · simp only [letters, List.forall_mem_map, List.mem_range]
    intro i hi
    by_cases kind : p.kind = .group
    · exact ⟨[2 * i], by simp [symbols, string_cons, symbol, kind, hi]⟩
    · exact ⟨[i], by simp [symbols, string_cons, symbol, kind, hi]⟩
  · rintro _ _ ⟨u, hu, nonempty, rfl⟩ ⟨v, hv, -, rfl⟩
    exact ⟨u ++ v, by simp_all⟩
  · rintro kind _ ⟨u, hu, -, rfl⟩
    have := p.isGroup kind
    refine ⟨(u.map inverseSymbol).reverse, ?_, by simp [kind], ?_⟩ <;> induction u <;>
      simp_all [string_cons, inverseSymbol_lt, value_inverseSymbol]
  · rintro ⟨u, hu, nonempty, rfl⟩
    induction u with
    | nil => simpa using Span.one (by simpa using nonempty)
    | cons s u ih =>
      rw [isString_cons] at hu
      by_cases last : u = []
      · simpa [last, string_cons] using Span.symbol hu.1
      · exact string_cons s u ▸ (Span.symbol hu.1).mul (ih hu.2 fun _ => last)

end Presentation

/-! In a semigroup only the empty string is 1, which a monoid of two elements shows. -/

mutual
def Expression.isEmpty : Expression → Bool
  | .letter _ => false
  | .product us => allEmpty us
  | .power u n => n = 0 || u.isEmpty
  | .conjugate u v | .commutator u v => u.isEmpty && v.isEmpty

def Expression.allEmpty : List Expression → Bool
  | [] => true
  | u :: us => u.isEmpty && allEmpty us
end

private structure Emptiness where
  isEmpty : Bool

private instance : Monoid Emptiness where
  mul a b := ⟨a.1 && b.1⟩
  one := ⟨true⟩
  inv a := a
  mul_assoc _ _ _ := congrArg _ (Bool.and_assoc ..)
  one_mul _ := rfl
  mul_one _ := congrArg _ (Bool.and_true _)

private theorem value_isEmpty (u : Expression) :
    u.value (fun _ => (⟨false⟩ : Emptiness)) = ⟨u.isEmpty⟩ := by
  have mul (a b : Bool) : (⟨a⟩ * ⟨b⟩ : Emptiness) = ⟨a && b⟩ := rfl
  have inv (a : Emptiness) : a⁻¹ = a := rfl
  have one : (1 : Emptiness) = ⟨true⟩ := rfl
  have pow (a : Bool) (n : Nat) : (⟨a⟩ : Emptiness) ^ n = ⟨n = 0 || a⟩ := by
    induction n <;> cases a <;> simp [pow_succ, *]
  have zpow (a : Emptiness) (n : Int) : a ^ n = a ^ n.natAbs :=
    congrArg (· ^ n.natAbs) (ite_self a)
  induction u <;> simp [Expression.isEmpty, Expression.allEmpty, *] <;> grind

namespace Presentation

variable {p : Presentation}

private theorem string_ne_one (kind : p.kind = .semigroup)
    (sides : ∀ r ∈ p.relations, r.1.isEmpty = (r.2.getD (.product [])).isEmpty) {u : List Nat}
    (nonempty : u ≠ []) : p.string u ≠ 1 := by
  let m : p.Model :=
    { Element := Emptiness, isGroup := by simp [kind], letter := fun _ => ⟨false⟩
      satisfies := fun r h => by simp only [value_isEmpty, sides r h] }
  intro h
  have := (equal_iff (u := p.spelt u) (v := .product [])).2 (by simpa [string] using h) m
  have : (⟨_⟩ : Emptiness) = ⟨_⟩ := (value_isEmpty _).symm.trans (this.trans (value_isEmpty _))
  cases u <;> simp_all [spelt, symbol, Expression.isEmpty, Expression.allEmpty]

private theorem atLeast_strings_iff (kind : p.kind = .semigroup)
    (apart : ∀ {u}, u ≠ [] → p.string u ≠ 1) (n : Nat) :
    AtLeast p.IsString (fun u v => p.string u = p.string v) (n + 1) ↔
      AtLeast (p.Span p.letters) Eq n := by
  constructor
  · intro ⟨f, inside, distinct⟩
    refine ⟨fun i => p.string (if f i = [] then f n else f i), fun i hi => ?_, fun i hi j hj => ?_⟩
    · have := distinct i (by omega) n
      exact span_iff_string.2 ⟨_, by grind, by grind, rfl⟩
    · have := distinct i (by omega) n; have := distinct j (by omega) n
      have := distinct i (by omega) j; have := distinct n (by omega) j
      grind
  · intro h
    have ⟨f, inside, distinct⟩ : AtLeast (fun u => p.IsString u ∧ u ≠ [])
        (fun u v => p.string u = p.string v) n :=
      h.map (fun g u => p.string u = g) (by simp [span_iff_string, kind, and_assoc]) (by grind)
    refine ⟨fun i => if i < n then f i else [], by grind [isString_nil], fun i hi j hj => ?_⟩
    have := @apart (f i); have := @apart (f j); have := p.string_nil
    grind

/-- The order, which for a semigroup is 1 less than the count of strings. -/
def orderOfStrings (p : Presentation) (answer : Answer)
    (counts : answer.Counts p.IsString fun u v => p.string u = p.string v) :
    Check (Proved (p.HasAnswer .order)) := do
  if kind : p.kind = .semigroup then
    let ⟨sides⟩ ← ensure (∀ r ∈ p.relations, r.1.isEmpty = (r.2.getD (.product [])).isEmpty)
      "S8" "a side of a relation is empty"
    have iff := atLeast_strings_iff kind (string_ne_one kind sides)
    match answer, counts with
    | .number (n + 1), h =>
      return ⟨.number n, none,
        counts_of_span (answer := .number n) ⟨(iff n).1 h.1, mt (iff (n + 1)).2 h.2⟩⟩
    | .number 0, h => (h.2 ⟨fun _ => [], by simp, by omega⟩).elim
    | .infinite, h =>
      return ⟨.infinite, none, counts_of_span (answer := .infinite) fun n => (iff n).1 (h _)⟩
  else
    return ⟨answer, none, counts_of_span <| counts.map (fun u g => p.string u = g)
      (fun u h => ⟨_, span_iff_string.2 ⟨u, h, by simp [kind], rfl⟩, rfl⟩)
      (by simp [span_iff_string, kind]) (by grind)⟩

end Presentation

end Dehn.Verify
