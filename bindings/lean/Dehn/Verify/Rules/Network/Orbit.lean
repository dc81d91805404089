import Dehn.Verify.Rules.Action.Checked
import Dehn.Verify.Rules.Network.Search
import Dehn.Verify.Rules.Network.Store

/-!
# The inference `Orbit`

The orbit is unchanged by a shift of the modulus, of a discrepancy, and so of their gcd `g`. With
each place that the search notes it therefore holds those that are a multiple of `g` further on.
-/

namespace Dehn.Verify.Network

open Size (finite)
open Action (Checked Table)

variable {G : Group} {a : Checked G.toPresentation} {A B : Key G} {z p q : Nat} {s t : Int}

/-- The place `(p, s)` is in the orbit of `(z, 0)`. -/
private def InOrbit (a : Checked G.toPresentation) (A : Key G) (z p : Nat) (s : Int) : Prop :=
  ∃ g, A.span g ∧ a.point g z = p ∧ a.shift g z = s % a.modulus

private theorem InOrbit.step {g : G.Element} (inside : A.span g) :
    InOrbit a A z p s → InOrbit a A z (a.point g p) (s + a.shift g p)
  | ⟨h, hh, point, shift⟩ =>
    ⟨h * g, A.isSubgroup.mul hh inside, by simp [a.point_mul, a.shift_mul, point, shift]⟩

private theorem InOrbit.translate {r : Int} :
    InOrbit a A z p s → InOrbit a A z p t → InOrbit a A z q r → InOrbit a A z q (r + (s - t)) := by
  rintro first ⟨g, hg, rfl, shift⟩ ⟨h, hh, rfl, shift'⟩
  have back : a.point g⁻¹ (a.point g z) = z := by simp [← a.point_mul]
  have undone : (t + a.shift g⁻¹ (a.point g z)) % a.modulus = 0 := by
    simpa [shift] using (a.shift_mul g g⁻¹ z).symm
  obtain ⟨k, hk, point, total⟩ := back ▸ (first.step (A.isSubgroup.inv hg)).step hh
  refine ⟨k, hk, point, ?_⟩
  rw [total, shift', Int.add_emod_emod, Int.emod_eq_emod_iff_emod_sub_eq_zero, ← undone]
  congr 1; omega

/-- A shift by `d` leaves the orbit as it is. -/
private def IsPeriod (a : Checked G.toPresentation) (A : Key G) (z : Nat) (d : Int) : Prop :=
  ∀ p s, InOrbit a A z p s ↔ InOrbit a A z p (s + d)

private theorem IsPeriod.mul {d : Int} (h : IsPeriod a A z d) (k : Nat) :
    IsPeriod a A z (d * k) := by
  intro p s
  induction k with
  | zero => simp
  | succ k ih => rw [ih, h, Int.natCast_succ, Int.mul_add, Int.mul_one, Int.add_assoc]

private theorem IsPeriod.gcd (m n : Nat) :
    IsPeriod a A z m → IsPeriod a A z n → IsPeriod a A z (m.gcd n) := by
  induction m, n using Nat.gcd.induction with
  | H0 => simp
  | H1 m n _ ih =>
    refine fun hm hn => Nat.gcd_rec .. ▸ ih (fun p s => ?_) hm
    rw [hn, hm.mul (n / m) p (s + (n % m : Nat)), Int.add_assoc, ← Int.natCast_mul,
      ← Int.natCast_add, Nat.mod_add_div]

private theorem isPeriod_discrepancy (h : InOrbit a A z p s) (k : InOrbit a A z p t) :
    IsPeriod a A z (s - t).natAbs := by
  have period {s t} (h : InOrbit a A z p s) (k : InOrbit a A z p t) : IsPeriod a A z (s - t) :=
    fun _ r => ⟨h.translate k, fun l => (by omega : r + (s - t) + (t - s) = r) ▸ k.translate h l⟩
  obtain e | e : (s - t).natAbs = s - t ∨ (s - t).natAbs = t - s := by omega
  · exact e ▸ period h k
  · exact e ▸ period k h

private theorem mul_le_index_of_period {notes : Array (Option Int)} {g n : Nat}
    (noted : ∀ p s, noteOf notes p = some s → InOrbit a A z p s) (period : IsPeriod a A z g)
    (fixed : ∀ b, B.span b → a.Fixes b z)
    (apart : n ≤ 1 ∨ 0 < g ∧ (a.modulus = 0 ∨ g * n ≤ a.modulus)) :
    finite ((reached notes).length * n) ≤ index A.span B.span := by
  obtain ⟨point, inside, distinct⟩ := exists_numbering notes
  generalize (reached notes).length = k at inside distinct
  have mod {i} (h : i < k * n) : i % k < k := Nat.mod_lt _ (Nat.pos_of_lt_mul_right h)
  have turns {i j : Nat} (hi : i < n) (hj : j < n)
      (same : g * i % a.modulus = g * j % a.modulus) : i = j := by
    obtain _ | ⟨positive, room⟩ := apart
    · omega
    have small {i : Nat} (h : i < n) : g * i % a.modulus = (g * i : Nat) := by
      have := Nat.mul_lt_mul_of_pos_left h positive
      exact room.elim (by simp +contextual) fun _ => Int.emod_eq_of_lt (by omega) (by omega)
    rw [small hi, small hj] at same
    exact Nat.eq_of_mul_eq_mul_left positive (by omega)
  refine le_index_of_orbit (fun g => (a.point g z, a.shift g z))
    (fun b g h => by simp [a.point_mul, a.shift_mul, (fixed b h).1, (fixed b h).2])
    ⟨fun i => (point (i % k),
        ((noteOf notes (point (i % k))).getD 0 + g * (i / k : Nat)) % a.modulus),
      fun i hi => ?_, fun i hi j hj same => ?_⟩
  · obtain ⟨s, note⟩ := Option.isSome_iff_exists.1 (mem_reached.1 (inside _ (mod hi)))
    simpa only [InOrbit, note, Prod.mk.injEq, Option.getD_some] using
      (period.mul (i / k) _ _).1 (noted _ _ note)
  · obtain ⟨first, second⟩ := Prod.mk.inj same
    rw [first, Int.emod_add_cancel_left] at second
    rw [← Nat.div_add_mod i k, distinct _ (mod hi) _ (mod hj) first,
      turns (Nat.div_lt_of_lt_mul hi) (Nat.div_lt_of_lt_mul hj) second, Nat.div_add_mod]

@[inline] private def move {n : Nat} {m : Int} (table : Table n m) (place : Nat × Int) :
    Nat × Int :=
  (table.point place.1, place.2 + table.shift place.1)

/-- The gcd of the modulus and the discrepancies. -/
private def leastPeriod {n : Nat} {m : Int} (tables : List (Table n m)) (notes : Array (Option Int))
    (points : List Nat) : Nat :=
  tables.foldl (init := m.natAbs) fun g table => points.foldl (init := g) fun g p =>
    match noteOf notes p, noteOf notes (table.point p) with
    | some s, some t =>
      let discrepancy := (s + table.shift p - t).natAbs
      if discrepancy % g = 0 then g else g.gcd discrepancy
    | _, _ => g

private theorem isPeriod_leastPeriod {tables : List (Table a.points a.modulus)}
    {notes : Array (Option Int)} {points : List Nat}
    (noted : ∀ p s, noteOf notes p = some s → InOrbit a A z p s)
    (moves : ∀ table ∈ tables, ∀ place, InOrbit a A z place.1 place.2 →
      InOrbit a A z (move table place).1 (move table place).2) :
    IsPeriod a A z (leastPeriod tables notes points) := by
  refine List.foldlRecOn (motive := fun g : Nat => IsPeriod a A z g) _ _
    (by simp [IsPeriod, InOrbit, Int.natAbs_of_nonneg a.modulus_nonneg]) fun g h table listed => ?_
  refine List.foldlRecOn (motive := fun g : Nat => IsPeriod a A z g) _ _ h fun g h p _ => ?_
  split
  next s t hs ht =>
    dsimp only
    split
    · exact h
    · exact .gcd _ _ h <|
        isPeriod_discrepancy (moves table listed (p, s) (noted _ _ hs)) (noted _ _ ht)
  next => exact h

def orbit (store : Store G) (a : Checked G.toPresentation) (z : Nat) (A B : Generators G) :
    Check (Store G) := do
  require (z < a.points) "X1" s!"there is no point {z}"
  let ⟨fixed⟩ ← ensureAll B.expressions fun u => do
    let _decision ← a.decideFixes u z
    ensure (a.Fixes (u.value G.letter) z) "O4" s!"a generator of the subgroup moves ({z}, 0)"
  let ⟨tables, evaluated⟩ ← mapProved A.items (a.evaluate ·.expression)
  let notes := search a.points move tables (z, 0)
  let points := reached notes
  let g := leastPeriod tables notes points
  have moves : ∀ table ∈ tables, ∀ place, InOrbit a A.toKey z place.1 place.2 →
      InOrbit a A.toKey z (move table place).1 (move table place).2 := fun table listed _ h => by
    obtain ⟨u, member, same⟩ := evaluated.back table listed
    simpa only [move, Checked.table_eq same] using h.step (Key.mem member)
  have noted : ∀ p s, noteOf notes p = some s → InOrbit a A.toKey z p s :=
    search_induction _ ⟨1, A.isSubgroup.one, by simp⟩ moves
  have le n := mul_le_index_of_period (B := B.toKey) (g := g) (n := n) noted
    (isPeriod_leastPeriod noted moves) fun _ h => Checked.fixes_of_span h fixed
  return store.give A B <|
    if zero : g = 0 then .atLeast (finite points.length) (by simpa using le 1 (by simp))
    else if unbounded : a.modulus = 0 ∧ points.length ≠ 0 then
      .atLeast .infinite <| Size.le_of_forall fun n _ => Size.le_trans
        (Size.finite_le_finite.2 (Nat.le_mul_of_pos_left n (by omega : 0 < points.length)))
        (le n (by omega))
    else .atLeast (finite (points.length * (a.modulus.natAbs / g))) <| le _ <| by
      have := Nat.mul_div_le a.modulus.natAbs g
      have := a.modulus_nonneg
      omega

end Dehn.Verify.Network
