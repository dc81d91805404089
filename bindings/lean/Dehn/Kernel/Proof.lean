module

public import Dehn.Kernel.Power

/-!
# Facts and their proofs

A derivation states all its facts in one table, and proves each from earlier ones. The table never
changes, so any range of it can be checked in a theorem of its own. The kernel keeps what it has
computed until a theorem ends, and so that is what bounds its memory.
-/

@[expose] public section

namespace Dehn.Kernel

open Lean (RArray)

/-- The rules of equational logic. -/
inductive Proof
  | word (w : Word)
  | fact (number : Nat)
  | symm (p : Proof)
  | trans (p q : Proof)
  | mul (p q : Proof)
  | inv (p : Proof)
  | pow (p : Proof) (n : Nat)

noncomputable section

def Pair.beq (p q : Pair) : Bool :=
  p.rec fun l r => q.rec fun l' r' => when! l.beq l' then r.beq r' else false

theorem Pair.eq_of_beq {p q : Pair} : p.beq q = true → p = q := by
  cases p; cases q
  refine when_elim (P := fun b => b = true → _) (fun left right => ?_) fun _ => nofun
  rw [Word.eq_of_beq left, Word.eq_of_beq right]

variable (group : Bool) (facts : RArray Pair)

/-- What a proof shows from the first `known` facts. A rule that does not apply gives 1 = 1. -/
def Proof.result (known : Nat) (proof : Proof) : Pair :=
  proof.rec
    (word := fun w => ⟨w, w⟩)
    (fact := fun i => when! known.ble i then ⟨.nil, .nil⟩ else facts.get i)
    (symm := fun _ p => p.rec fun l r => ⟨r, l⟩)
    (trans := fun _ _ p q => p.rec fun l r => q.rec fun l' r' =>
      when! r.beq l' then ⟨l, r'⟩ else ⟨.nil, .nil⟩)
    (mul := fun _ _ p q => p.rec fun l r => q.rec fun l' r' => ⟨l.mul group l', r.mul group r'⟩)
    (inv := fun _ p => p.rec fun l r => when! group then ⟨l.inv, r.inv⟩ else ⟨.nil, .nil⟩)
    (pow := fun _ n p => p.rec fun l r => ⟨l.pow group [] n, r.pow group [] n⟩)

/-- Whether these are proofs of the facts from the given number up to `stop`. -/
def check (stop : Nat) (proofs : List Proof) : Nat → Bool :=
  proofs.rec (fun i => stop.ble i) fun p _ next i =>
    when! (p.result group facts i).beq (facts.get i) then next i.succ else false

/-- Each fact from `start` up to `stop` has a proof from earlier ones. -/
def Checked (start stop : Nat) : Prop :=
  ∀ i, start ≤ i → i < stop → ∃ p : Proof, p.result group facts i = facts.get i

theorem Checked.of_check (start stop : Nat) (proofs : List Proof) :
    check group facts stop proofs start = true → Checked group facts start stop := by
  induction proofs generalizing start with
  | nil => exact fun h i low high => absurd (Nat.le_of_ble_eq_true h) (by omega)
  | cons p proofs ih =>
    refine when_elim (P := fun b => b = true → _) (fun first rest i low high => ?_) fun _ => nofun
    cases Nat.eq_or_lt_of_le low with
    | inl same => exact same ▸ ⟨p, Pair.eq_of_beq first⟩
    | inr later => exact ih _ rest i later high

theorem Checked.refl (start : Nat) : Checked group facts start start :=
  .of_check group facts start start [] (Nat.ble_self_eq_true start)

variable {group facts}

theorem Checked.trans {start middle stop : Nat} (first : Checked group facts start middle)
    (second : Checked group facts middle stop) : Checked group facts start stop :=
  fun i low high => (Nat.lt_or_ge i middle).elim (first i low) fun ge => second i ge high

variable {G : Type _} [Laws G] {env : Nat → G}

theorem Proof.result_holds (h : group = true → IsGroup G) {known : Nat}
    (earlier : ∀ i, i < known → (facts.get i).Holds env) (proof : Proof) :
    (proof.result group facts known).Holds env := by
  induction proof with
  | word w => exact rfl
  | fact i =>
    exact when_elim (P := Pair.Holds env) (fun _ => rfl) fun less => earlier i (lt_of_not_ble less)
  | symm p ih => exact Eq.symm ih
  | trans p q hp hq =>
    refine when_elim (P := Pair.Holds env) (fun middle => ?_) fun _ => rfl
    exact Eq.trans (Eq.trans hp (congrArg _ (Word.eq_of_beq middle))) hq
  | mul p q hp hq =>
    have product := Word.value_mul (env := env) h
    exact (product _ _).trans ((congr (congrArg _ hp) hq).trans (product _ _).symm)
  | inv p ih =>
    refine when_elim (P := Pair.Holds env) (fun g => ?_) fun _ => rfl
    exact (Word.value_inv (h g) _).trans ((congrArg _ ih).trans (Word.value_inv (h g) _).symm)
  | pow p n ih =>
    have power (w : Word) := Word.value_pow (env := env) (roots := []) h nofun w n
    exact (power _).trans ((congrArg (Laws.npow · n) ih).trans (power _).symm)

theorem Checked.holds (h : group = true → IsGroup G) {start stop : Nat}
    (checked : Checked group facts start stop) (given : ∀ i, i < start → (facts.get i).Holds env)
    (i : Nat) : i < stop → (facts.get i).Holds env := by
  induction i using Nat.strongRecOn with
  | ind i ih =>
    refine fun high => (Nat.lt_or_ge i start).elim (given i) fun low => ?_
    obtain ⟨p, e⟩ := checked i low high
    exact e ▸ p.result_holds h fun j less => ih j less (Nat.lt_trans less high)

end

end Dehn.Kernel
