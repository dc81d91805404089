import Dehn.Verify.Rules.Network.Store

/-! # The inferences `Power` and `Period`, on cyclic subgroups -/

namespace Dehn.Verify.Network

open Size (finite)

/-- The prime factors of `n`, if none is less than `trial`. -/
private def primeFactors (n trial : Nat) : List Nat :=
  if h : trial < 2 ∨ n < trial * trial then if n ≤ 1 then [] else [n]
  else if n % trial = 0 then trial :: primeFactors (n / trial) trial
  else primeFactors n (trial + 1)
termination_by n + 1 - trial
decreasing_by
  all_goals have := Nat.le_mul_self trial
  · have := Nat.div_lt_self (n := n) (k := trial) (by omega) (by omega)
    omega
  · omega

private theorem exists_primeFactor {n trial m : Nat} (positive : 0 < n) (two : 2 ≤ trial)
    (none : ∀ k, k ∣ n → k < trial → k = 1) (divides : m ∣ n) (proper : m ≠ 1) :
    ∃ q ∈ primeFactors n trial, q ∣ m := by
  fun_induction primeFactors n trial with
  | case1 n => exact absurd (Nat.eq_one_of_dvd_one (show n = 1 by omega ▸ divides)) proper
  | case2 n trial =>
    obtain ⟨k, rfl⟩ := divides
    have := none m (Nat.dvd_mul_right ..)
    have := @Nat.mul_le_mul trial trial m k
    have : k = 1 := none k (Nat.dvd_mul_left ..) (by omega)
    simp [this]
  | case3 n trial _ factor ih =>
    by_cases found : trial ∣ m
    · exact ⟨trial, by simp, found⟩
    obtain ⟨rest, rfl⟩ := Nat.dvd_of_mod_eq_zero factor
    rw [Nat.mul_div_cancel_left _ (by omega)] at ih ⊢
    have coprime : m.Coprime trial := none _ (Nat.dvd_trans (Nat.gcd_dvd_left ..) divides) <|
      Nat.lt_of_le_of_ne (Nat.gcd_le_right _ (by omega)) (mt Nat.gcd_eq_right_iff_dvd.1 found)
    exact (ih (Nat.pos_of_mul_pos_left positive) two
      (fun k h => none k (Nat.dvd_mul_left_of_dvd h _)) (coprime.dvd_of_dvd_mul_left divides)).imp
      fun _ h => ⟨.tail _ h.1, h.2⟩
  | case4 n trial _ other ih =>
    refine ih positive (by omega) (fun k h _ => none k h ?_) divides
    have : k ≠ trial := fun same => other (Nat.mod_eq_zero_of_dvd (same ▸ h))
    omega

private theorem pow_gcd {M : Type} [Monoid M] [IsGroup M] {B : M → Prop} {g : M}
    (hB : IsSubgroup B) (m n : Nat) : B (g ^ m) → B (g ^ n) → B (g ^ m.gcd n) := by
  induction m, n using Nat.gcd.induction with
  | H0 => simp
  | H1 m n _ ih =>
    intro hm hn
    rw [← Nat.mod_add_div n m, pow_add, pow_mul] at hn
    exact Nat.gcd_rec .. ▸ ih (by simpa using hB.mul hn (hB.inv (hB.pow hm (n / m)))) hm

variable {G : Group} {A B : Key G} {u : Item G} {n : Nat}

private theorem index_le_period (single : A.items = [u]) (positive : 0 < n)
    (inside : B.span (u.value ^ n)) : index A.span B.span ≤ finite n := by
  refine index_le_of_cover B.isSubgroup (u.value ^ ·) fun g hg => ?_
  obtain ⟨k, rfl⟩ := Key.span_of_single single hg
  have nonneg := Int.emod_nonneg k (b := n) (by omega)
  have less := Int.emod_lt_of_pos k (b := n) (by omega)
  refine ⟨(k % n).natAbs, by omega, ?_⟩
  rw [← zpow_of_nonneg _ nonneg, ← zpow_neg, ← zpow_add, Int.emod_def,
    show k + -(k - n * (k / n)) = n * (k / n) by omega, zpow_mul, zpow_natCast]
  exact B.isSubgroup.zpow inside _

private theorem period_le_index (single : A.items = [u]) (positive : 0 < n)
    (inside : B.span (u.value ^ n))
    (outside : ∀ q ∈ primeFactors n 2, ¬B.span (u.value ^ (n / q))) :
    finite n ≤ index A.span B.span := by
  refine Classical.byContradiction fun few => ?_
  obtain ⟨k, pos, less, hk⟩ :=
    exists_pow A.isSubgroup B.isSubgroup (Key.mem (u := u) (by simp [single])) few
  obtain ⟨m, factors⟩ := Nat.gcd_dvd_right k n
  have := Nat.gcd_le_left n pos
  obtain ⟨q, prime, r, rfl⟩ := exists_primeFactor (m := m) positive (Nat.le_refl 2)
    (fun d h _ => by have := Nat.pos_of_dvd_of_pos h positive; omega)
    ⟨_, factors.trans (Nat.mul_comm ..)⟩ (by rintro rfl; omega)
  have share : n / q = k.gcd n * r :=
    Nat.div_eq_of_eq_mul_right (Nat.pos_of_ne_zero (by rintro rfl; simp at factors; omega))
      (factors.trans (Nat.mul_left_comm ..))
  exact outside q prime (share ▸ pow_mul u.value .. ▸ B.isSubgroup.pow
    (pow_gcd B.isSubgroup k n hk inside) r)

def power (store : Store G) (A : Generators G) (n : Int) : Check (Store G) := do
  let ⟨u, single⟩ ← A.single
  let ⟨nonzero⟩ ← ensure (n ≠ 0) "I1" "the exponent is 0"
  let B := Generators.of [u.power n]
  return store.give A B <| .atMost (finite n.natAbs) <| index_le_period single (by omega) <| by
    have inside : B.span (u.value ^ n) := by simpa using Key.mem (A := B.toKey) (.head _)
    by_cases sign : n < 0
    · simpa [zpow_of_neg _ sign, inv_pow] using B.isSubgroup.inv inside
    · rwa [← zpow_of_nonneg _ (by omega)]

def period (store : Store G) (A B : Generators G) (n : Nat) : Check (Store G) := do
  let ⟨u, single⟩ ← A.single
  let ⟨positive⟩ ← ensure (0 < n) "I1" "the period is 0"
  let ⟨known⟩ ← ensure (store.isKnown (u.power n) B) "I2" s!"the power {n} is not known in the list"
  have inside : B.span (u.value ^ n) := by simpa using Store.span_of_isKnown known
  let ⟨outside⟩ ← ensureAll (claim := fun q => ¬B.span (u.value ^ (n / q))) (primeFactors n 2)
    fun q => do
      let bounds := store.bounds (.of [u.power (n / q : Nat)]) B
      let ⟨large⟩ ← ensure (finite 2 ≤ bounds.low) "I3" s!"the power {n / q} may be in the subgroup"
      return ⟨by simpa [-Int.natCast_ediv] using bounds.not_le large⟩
  return store.give A B <| .exactly (finite n) <| Size.le_antisymm
    (index_le_period single positive inside) (period_le_index single positive inside outside)

end Dehn.Verify.Network
