import Dehn.Verify.Algebra.Subgroup
import Dehn.Verify.Rules.Network.Size

/-!
# The index of one subgroup in another

`index A B` is the number of cosets `B g` with `g` in `A`. Neither need lie in the other.
-/

namespace Dehn.Verify.Network

open Size (finite infinite)

variable {M N : Type} [Monoid M] [Monoid N] {A B C : M → Prop} {g h : M} {n : Nat}

private theorem exists_index (A B : M → Prop) :
    ∃ x, ∀ n, finite n ≤ x ↔ AtLeast A (fun g h => B (g * h⁻¹)) n := by
  refine Classical.byContradiction fun none => none ⟨infinite, fun n => ?_⟩
  refine iff_of_true (by simp) ?_
  induction n with
  | zero => exact ⟨fun _ => 1, nofun, nofun⟩
  | succ n ih =>
    refine Classical.byContradiction fun last => none ⟨finite n, fun m => ?_⟩
    rw [Size.finite_le_finite]
    exact ⟨ih.mono, fun h => Nat.le_of_not_lt fun less => last (h.mono less)⟩

noncomputable def index (A B : M → Prop) : Size := (exists_index A B).choose

theorem le_index : finite n ≤ index A B ↔ AtLeast A (fun g h => B (g * h⁻¹)) n :=
  (exists_index A B).choose_spec n

theorem counts_iff {answer : Answer} :
    answer.Counts A (fun g h => B (g * h⁻¹)) ↔ (index A B).answer = answer := by
  cases answer <;> simp only [Answer.Counts, ← le_index] <;> cases index A B <;>
    simp [Size.answer]
  · omega
  · exact ⟨_, Nat.lt_succ_self _⟩

theorem one_le_index (hA : IsSubgroup A) : finite 1 ≤ index A B :=
  le_index.2 ⟨fun _ => 1, fun _ _ => hA.one, by omega⟩

/-- An injection of cosets, given as a relation. -/
theorem index_le_index {A' B' : N → Prop} (to : M → N → Prop)
    (total : ∀ g, A g → ∃ g', A' g' ∧ to g g')
    (injective : ∀ g h g' h', to g g' → to h h' → B' (g' * h'⁻¹) → B (g * h⁻¹)) :
    index A B ≤ index A' B' :=
  have : Nonempty N := ⟨1⟩
  Size.le_of_forall fun _ many => le_index.2 <| (le_index.1 many).map to total
    fun g h g' h' _ _ _ _ => injective g h g' h'

variable [IsGroup M]

theorem index_le_of_cover (hB : IsSubgroup B) (f : Nat → M)
    (cover : ∀ g, A g → ∃ i < n, B (g * (f i)⁻¹)) : index A B ≤ finite n := by
  rw [Size.le_finite_iff, le_index]
  exact not_atLeast_of_codes _ cover fun g h _ _ i _ hg hh => by simpa using hB.mul hg (hB.inv hh)

theorem exists_cover (hB : IsSubgroup B) (size : index A B = finite n) :
    ∃ f : Nat → M, ∀ g, A g → ∃ i < n, B (g * (f i)⁻¹) := by
  obtain ⟨f, inside, distinct⟩ := (le_index (A := A) (B := B) (n := n)).1 (by simp [size])
  refine ⟨f, fun g hg => Classical.byContradiction fun new => ?_⟩
  have more : finite (n + 1) ≤ index A B := by
    refine le_index.2 ⟨fun i => if i < n then f i else g, by grind, fun i _ j _ same => ?_⟩
    have symmetric (h : B (f i * g⁻¹)) : B (g * (f i)⁻¹) := by simpa using hB.inv h
    have := distinct i
    grind
  rw [size, Size.finite_le_finite] at more
  omega

theorem index_le_one (hA : IsSubgroup A) (hB : IsSubgroup B) :
    index A B ≤ finite 1 ↔ ∀ g, A g → B g := by
  refine ⟨fun small g hg => ?_, fun h => index_le_of_cover hB (fun _ => 1) (by simpa)⟩
  obtain ⟨f, cover⟩ := exists_cover hB (Size.le_antisymm small (one_le_index hA))
  have first g (hg : A g) : B (g * (f 0)⁻¹) := by simpa using cover g hg
  simpa using hB.mul (first g hg) (hB.inv (first 1 hA.one))

theorem index_le_mul (hB : IsSubgroup B) (hC : IsSubgroup C) :
    index A C ≤ index A B * index B C := by
  cases outer : index A B <;> cases inner : index B C <;> simp
  next m n =>
  obtain ⟨f, coverA⟩ := exists_cover hB outer
  obtain ⟨k, coverB⟩ := exists_cover hC inner
  refine index_le_of_cover hC (fun i => k (i / m) * f (i % m)) fun g hg => ?_
  obtain ⟨i, hi, hb⟩ := coverA g hg
  obtain ⟨j, hj, hc⟩ := coverB _ hb
  refine ⟨i + m * j, ?_, ?_⟩
  · have := Nat.mul_le_mul_left m hj
    rw [Nat.mul_succ] at this
    omega
  · simpa [Nat.add_mul_div_left _ _ (Nat.zero_lt_of_lt hi), Nat.mod_eq_of_lt hi,
      Nat.div_eq_of_lt hi] using hc

/-- Lagrange's theorem, in the direction that needs the subgroups to be nested. -/
theorem mul_le_index (hA : IsSubgroup A) (hB : IsSubgroup B) (outer : ∀ g, B g → A g)
    (inner : ∀ g, C g → B g) : index A B * index B C ≤ index A C := by
  have product {m n} (hm : finite m ≤ index A B) (hn : finite n ≤ index B C) :
      finite (m * n) ≤ index A C := by
    obtain ⟨f, inA, distinctA⟩ := le_index.1 hm
    obtain ⟨k, inB, distinctB⟩ := le_index.1 hn
    have mod {i} (h : i < m * n) : i % m < m := Nat.mod_lt _ (Nat.pos_of_lt_mul_right h)
    have div {i} (h : i < m * n) : i / m < n := Nat.div_lt_of_lt_mul h
    refine le_index.2 ⟨fun i => k (i / m) * f (i % m),
      fun i hi => hA.mul (outer _ (inB _ (div hi))) (inA _ (mod hi)), fun i hi j hj same => ?_⟩
    have low : i % m = j % m := distinctA _ (mod hi) _ (mod hj) <| by
      simpa using hB.mul (hB.inv (inB _ (div hi))) (hB.mul (inner _ same) (inB _ (div hj)))
    have high : i / m = j / m := distinctB _ (div hi) _ (div hj) (by simpa [low] using same)
    rw [← Nat.div_add_mod i m, low, high, Nat.div_add_mod]
  cases first : index A B with
  | infinite =>
    exact Size.le_of_forall fun n _ => by simpa using product (by simp [first]) (one_le_index hB)
  | finite m =>
    cases second : index B C with
    | finite n => exact product (by simp [first]) (by simp [second])
    | infinite =>
      exact Size.le_of_forall fun n _ => by simpa using product (one_le_index hA) (by simp [second])

/-- If `x`, `x g`, `x g²`, … lie in fewer than `n` cosets, the sequence comes back to `B x`. -/
theorem exists_return {S : M → Prop} {x : M} (hB : IsSubgroup B) (inside : ∀ k : Nat, S (x * g ^ k))
    (few : ¬finite n ≤ index S B) : ∃ k, 0 < k ∧ k < n ∧ B (x * (g ^ k * x⁻¹)) := by
  refine Classical.byContradiction fun none => few <| le_index.2
    ⟨(x * g ^ ·), fun i _ => inside i, fun i hi j hj same => ?_⟩
  have le {i j : Nat} (hi : i < n) (same : B (x * g ^ i * (x * g ^ j)⁻¹)) : i ≤ j := by
    refine Nat.le_of_not_lt fun less => none ⟨i - j, by omega, by omega, ?_⟩
    rw [← Nat.sub_add_cancel (Nat.le_of_lt less), pow_add] at same
    simpa using same
  exact Nat.le_antisymm (le hi same) (le hj (by simpa using hB.inv same))

theorem exists_pow (hA : IsSubgroup A) (hB : IsSubgroup B) (inside : A g)
    (few : ¬finite n ≤ index A B) : ∃ k, 0 < k ∧ k < n ∧ B (g ^ k) := by
  simpa using exists_return (x := 1) hB (by simpa using hA.pow inside) few

/-- If `B` fixes a place, there are as many cosets as places that `A` takes it to. -/
theorem le_index_of_orbit {X : Type} (place : M → X) (fixes : ∀ b g, B b → place (b * g) = place g)
    (orbit : AtLeast (fun x => ∃ a, A a ∧ place a = x) Eq n) : finite n ≤ index A B := by
  have : Nonempty M := ⟨1⟩
  refine le_index.2 (orbit.map (fun x a => place a = x) (fun _ h => h) ?_)
  rintro _ _ a b - - - - rfl rfl same
  simpa using fixes _ b same

end Dehn.Verify.Network
