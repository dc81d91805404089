import Dehn.Verify.Algebra.Substitution
import Dehn.Verify.Rules.Cosets.Complete
import Dehn.Verify.Rules.Cosets.Period
import Dehn.Verify.Rules.Cosets.Replay
import Dehn.Verify.Rules.Cosets.Tree
import Dehn.Verify.Rules.Derivation

/-!
# The order of a group, from the cosets of a cyclic subgroup (E1-E5)

If `h` has the order `m`, each element is `hᵏ` times the representative of a coset, for just one
`k < m` and one coset.
-/

namespace Dehn.Verify

namespace Cosets

variable {p : Presentation} {t : Table} {act : Nat → p.Element → Nat} {h : p.Element} {m : Nat}

private def Powers (h g : p.Element) : Prop := ∃ k : Int, g = h ^ k

private theorem isSubgroup_powers [IsGroup p.Element] (h : p.Element) : IsSubgroup (Powers h) where
  one := ⟨0, rfl⟩
  mul | ⟨i, hi⟩, ⟨j, hj⟩ => ⟨i + j, by rw [zpow_add, hi, hj]⟩
  inv | ⟨i, hi⟩ => ⟨-i, by rw [zpow_neg, hi]⟩

private theorem order_at_most [IsGroup p.Element] {r : Nat → p.Element}
    (denotes : t.Denotes (Powers h) r) (acted : t.Acted p act) (positive : 0 < m)
    (one : h ^ m = 1) : ¬AtLeast (p.Span p.letters) Eq (m * t.size + 1) := by
  refine not_atLeast_of_codes (fun g i => g = h ^ (i % m) * r (i / m)) (fun g span => ?_)
    fun _ _ _ _ _ _ first second => first.trans second.symm
  obtain ⟨u, string, -, rfl⟩ := Presentation.span_iff_string.1 span
  have lt : t.follow 0 u < t.size :=
    acted.follow denotes.nonempty string ▸ acted.closed 0 denotes.nonempty _
  have laws := isSubgroup_powers h
  obtain ⟨k, power⟩ := laws.mul (laws.inv denotes.origin) (denotes.follow 0 u lt)
  obtain ⟨i, small, reduced⟩ : ∃ i : Nat, i < m ∧ k % m = i :=
    have := Int.emod_nonneg k (b := m) (by omega)
    have := Int.emod_lt_of_pos k (b := m) (by omega)
    ⟨(k % m).toNat, by omega, by omega⟩
  rw [← Int.mul_ediv_add_emod k m, zpow_add, zpow_mul, reduced] at power
  simp only [mul_assoc, inv_mul_cancel_left, zpow_natCast, one, one_zpow, one_mul] at power
  refine ⟨m * t.follow 0 u + i, ?_, ?_⟩
  · have := Nat.mul_le_mul_left m (Nat.succ_le_of_lt lt)
    rw [Nat.mul_succ] at this
    omega
  · simp [Nat.mul_add_div positive, Nat.mod_eq_of_lt small, Nat.div_eq_of_lt small, ← power]

private theorem order_at_least [IsGroup p.Element] (kind : p.kind = .group) (acted : t.Acted p act)
    (connected : t.Connected p) (nonempty : 0 < t.size) (span : p.Span p.letters h)
    (fixes : act 0 h = 0) (positive : 0 < m) (least : ∀ k : Nat, h ^ k = 1 → m ∣ k) :
    AtLeast (p.Span p.letters) Eq (m * t.size) := by
  obtain ⟨path, leads⟩ := Classical.axiomOfChoice (r := fun c g =>
      c < t.size → p.Span p.letters g ∧ act 0 g = c) fun c => by
    by_cases lt : c < t.size
    · obtain ⟨u, string, leads⟩ := connected c lt
      exact ⟨p.string u, fun _ => ⟨Presentation.span_iff_string.2 ⟨u, string, by simp [kind], rfl⟩,
        acted.follow nonempty string ▸ leads⟩⟩
    · exact ⟨1, (absurd · lt)⟩
  have stays (k : Nat) : act 0 (h ^ k) = 0 := by
    induction k <;> simp [pow_succ, acted.one 0 nonempty, acted.mul 0 nonempty, *]
  have distinct {i j : Nat} (le : i ≤ j) (lt : j < m) (same : h ^ i = h ^ j) : i = j := by
    obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le le
    have := least k (mul_left_cancel (x := h ^ i) (by rw [← pow_add, ← same, mul_one]))
    rw [Nat.eq_zero_of_dvd_of_lt this (by omega)]; rfl
  have leads i (lt : i < m * t.size) := leads (i / m) (Nat.div_lt_of_lt_mul lt)
  refine ⟨fun i => h ^ (i % m) * path (i / m),
    fun i hi => ((Presentation.Span.isSubgroup kind).pow span _).mul (leads i hi).1,
    fun i hi j hj same => ?_⟩
  have coset : i / m = j / m := by
    simpa only [acted.mul 0 nonempty, stays, leads i hi, leads j hj] using congrArg (act 0) same
  simp only [coset] at same
  have power : i % m = j % m := (Nat.le_total (i % m) (j % m)).elim
    (distinct · (Nat.mod_lt _ positive) (mul_right_cancel same))
    (distinct · (Nat.mod_lt _ positive) (mul_right_cancel same).symm |>.symm)
  rw [← Nat.div_add_mod i m, coset, power, Nat.div_add_mod]

private theorem period_dvd_of_acts (acted : t.Acted p act) {images : Array Nat}
    (computed : ∀ c < t.size, images[c]? = some (act c h)) (k : Nat) (one : h ^ k = 1) :
    period images t.size ∣ k := by
  refine period_dvd fun c lt => ?_
  have iterate (i : Nat) : i.repeat (images.getD · 0) c = act c (h ^ i) := by
    induction i with
    | zero => exact (acted.one c lt).symm
    | succ i ih =>
      rw [Nat.repeat, ih, pow_succ, acted.mul c lt]
      simp [computed _ (acted.closed c lt _)]
  rw [iterate, one, acted.one c lt]

variable [Limits]

private def readLoop (kind : p.kind = .group) (facts : Facts p) (i : Nat) :
    Check {u : List Nat // p.string u = 1} := do
  let ⟨w, one⟩ ← facts.word i
  let ⟨over⟩ ← ensure (w.isOver p.generators.size) "E1" s!"fact {i} has a defined letter"
  let ⟨u, spelt⟩ ← w.symbols.attach
  return ⟨u, (Word.string_symbols kind spelt).trans (one over)⟩

private def readSubgroup (generators : Nat) (enumeration : Enumeration) :
    Check {w : Word // w.isOver generators} := do
  let ⟨roots, steps⟩ := enumeration.derivation
  let letters := generators + roots.size + steps.countP (· matches .definition _)
  require (enumeration.subgroup.isOver letters) "X1" "the subgroup has a letter that is not defined"
  let w := enumeration.subgroup.reduce
  let ⟨over⟩ ← ensure (w.isOver generators) "E1" "the subgroup has a defined letter"
  return ⟨w, over⟩

private def order (kind : p.kind = .group) (enumeration : Enumeration) :
    Check (Proved (p.HasAnswer .order)) := do
  have := p.isGroup kind
  let facts ← enumeration.derivation.check p
  let relators ← facts.relators
  require (relators.all (·.isOver p.generators.size)) "E1"
    "the fact of a relation has a defined letter"
  let loops ← enumeration.loops.toList.zipIdx.mapM fun (fact, i) =>
    within s!"loop {i}" (readLoop kind facts fact)
  let ⟨h, over⟩ ← readSubgroup p.generators.size enumeration
  let ⟨power, one⟩ ← within "the power" (facts.word enumeration.power)
  let ⟨string, spelt⟩ ← h.symbols.attach
  let ⟨t, denotes⟩ ← replay kind (isSubgroup_powers (h.value p.letter)) [string] (loops.map (·.1))
    (List.forall_mem_singleton.2 ⟨1, by simp [Word.string_symbols kind spelt]⟩)
    (List.forall_mem_map.2 fun u _ => u.2) (negative := false) enumeration.moves
  let ⟨acted⟩ ← t.checkAction p "E3" "E4"
  let ⟨_, connected⟩ ← t.checkConnected p "E3"
  let ⟨images, evaluated⟩ ← (t.maps.evaluate p h.asProduct).attach
  let m := period images t.size
  -- The first scan sees to this.
  let ⟨fixes, positive⟩ ← ensure (images[0]? = some 0 ∧ 0 < m) "E5" "the subgroup moves coset 0"
  let ⟨expected, computed⟩ ← (h.power m).attach
  let ⟨same, powerOver⟩ ← ensure (power = expected ∧ power.isOver p.generators.size) "E5"
    s!"fact {enumeration.power} is not the subgroup's generator to the power {m}"
  have counts : (Answer.number (m * t.size)).Counts (p.Span p.letters) Eq := by
    obtain ⟨r, denotes⟩ := denotes
    obtain ⟨act, acted⟩ := acted
    have acts : ∀ c < t.size, images[c]? = some (act c (h.value p.letter)) := by
      simpa using acted.evaluate _ _ evaluated
    have fixes := Option.some.inj ((acts 0 denotes.nonempty).symm.trans fixes)
    exact ⟨order_at_least kind acted connected denotes.nonempty (.word kind over) fixes positive
        (period_dvd_of_acts acted acts),
      order_at_most denotes acted positive <| by
        simpa [same, Word.value_power computed] using one powerOver⟩
  return ⟨.number (m * t.size), none, Presentation.counts_of_span counts⟩

end Cosets

def checkCosets [Limits] (p : Presentation) (enumeration : Enumeration) :
    Check (Prover p.HasAnswer) := do
  if kind : p.kind = .group then
    let order ← Cosets.order kind enumeration
    return fun
      | _, .order => pure order
      | _, _ => unsuited
  else unsuited

end Dehn.Verify
