import Dehn.Verify.Rules.Network.Store

/-! # The inferences `Normalises` and `Centralises` -/

namespace Dehn.Verify.Network

variable {G : Group}

/-- Conjugation by `a` takes `B` into itself. -/
private def Preserves (a : G.Element) (B : Key G) : Prop := ∀ b, B.span b → B.span (a⁻¹ * (b * a))

private theorem Preserves.mul {a a' : G.Element} {B : Key G} (h : Preserves a B)
    (k : Preserves a' B) : Preserves (a * a') B := fun b hb => by simpa using k _ (h b hb)

private theorem Preserves.of_mem {a : G.Element} {B : Key G} (h : B.span a) : Preserves a B :=
  fun _ hb => B.isSubgroup.mul (B.isSubgroup.inv h) (B.isSubgroup.mul hb h)

private theorem Preserves.pow {a : G.Element} {B : Key G} (h : Preserves a B) :
    ∀ n : Nat, Preserves (a ^ n) B
  | 0 => .of_mem B.isSubgroup.one
  | n + 1 => (h.pow n).mul h

private theorem preserves_of_finite {A B : Key G} {n : Nat} (size : index A.span B.span = .finite n)
    (conjugates : ∀ a ∈ A.items, ∀ b ∈ B.items, B.span (b.conjugate a).value) :
    ∀ a, A.span a → Preserves a B ∧ Preserves a⁻¹ B := by
  refine Key.span_le ⟨?_, fun h k => ⟨h.1.mul k.1, mul_inv_rev (M := G.Element) .. ▸ k.2.mul h.2⟩,
    fun h => by simpa using h.symm⟩ fun a member => ?_
  · simpa using Preserves.of_mem B.isSubgroup.one
  have forth : Preserves a.value B := Key.span_le
    ⟨by simpa using B.isSubgroup.one, fun h k => by simpa using B.isSubgroup.mul h k,
      fun h => by simpa using B.isSubgroup.inv h⟩ (by simpa using conjugates a member)
  obtain ⟨_ | k, positive, -, inside⟩ :=
    exists_pow (n := n + 1) A.isSubgroup B.isSubgroup (Key.mem member) (by simp [size])
  · omega
  exact ⟨forth, by simpa [pow_succ'] using (forth.pow k).mul (.of_mem (B.isSubgroup.inv inside))⟩

private theorem index_le_of_normalises {A B C : Key G}
    (conjugates : ∀ a ∈ A.items, ∀ b ∈ B.items, B.span (b.conjugate a).value)
    (inside : ∀ c ∈ C.items, A.span c.value ∨ B.span c.value) :
    index C.span B.span ≤ index A.span B.span := by
  cases size : index A.span B.span with
  | infinite => simp
  | finite n =>
    have normal := preserves_of_finite size conjugates
    have hA := A.isSubgroup
    have hB := B.isSubgroup
    refine size ▸ index_le_index (fun c a => B.span (c * a⁻¹)) (Key.span_le ⟨?_, ?_, ?_⟩ ?_) ?_
    · exact ⟨1, hA.one, by simpa using hB.one⟩
    · intro _ _ ⟨a, ha, h⟩ ⟨a', ha', k⟩
      exact ⟨a * a', hA.mul ha ha', by simpa using hB.mul h ((normal a ha).2 _ k)⟩
    · intro _ ⟨a, ha, h⟩
      exact ⟨a⁻¹, hA.inv ha, by simpa using (normal a ha).1 _ (hB.inv h)⟩
    · exact fun c member => (inside c member).elim (⟨_, ·, by simpa using hB.one⟩)
        fun h => ⟨1, hA.one, by simpa⟩
    · exact fun _ _ _ _ h k same => by simpa using hB.mul h (hB.mul same (hB.inv k))

def normalises (store : Store G) (A B C : Generators G) : Check (Store G) := do
  let ⟨conjugates⟩ ← ensure (∀ a ∈ A.items, ∀ b ∈ B.items, store.isKnown (b.conjugate a) B) "I4"
    "a conjugate is not known in the subgroup"
  let ⟨inside⟩ ← ensure (∀ c ∈ C.items, A.members.has c ∨ store.isKnown c B) "I5"
    "an expression is neither one of the first list nor known in the second"
  let bounds := store.bounds A B
  return store.give C B <| .atMost bounds.high <| Size.le_trans (index_le_of_normalises
    (fun a ha b hb => Store.span_of_isKnown (conjugates a ha b hb)) fun c hc =>
      (inside c hc).imp (Key.mem <| A.members.proves ·) Store.span_of_isKnown) bounds.le_high

private theorem commutator_eq_one {u v : Item G} :
    (u.commutator v).value = 1 ↔ u.value * v.value = v.value * u.value := by
  refine ⟨fun h => ?_, fun h => by simp [h]⟩
  simpa using congrArg (v.value * u.value * ·) h

private theorem isSubgroup_centraliser (g : G.Element) : IsSubgroup fun h => g * h = h * g where
  one := by simp
  mul h k := by rw [← mul_assoc, h, mul_assoc, k, mul_assoc]
  inv {a} h := by simpa using congrArg (a⁻¹ * · * a⁻¹) h.symm

def centralises (store : Store G) (A B C : Generators G) : Check (Store G) := do
  let ⟨u, _⟩ ← C.single
  let ⟨inside⟩ ← ensure (store.LiesIn A B) "I6" "the first list does not lie in the second"
  let ⟨known⟩ ← ensure (∀ b ∈ B.items, store.isKnown (u.commutator b) store.trivial) "I7"
    "a commutator is not known to be 1"
  have commutes := Key.span_le (isSubgroup_centraliser u.value) fun b hb =>
    commutator_eq_one.1 (store.span_trivial.1 (Store.span_of_isKnown (known b hb)))
  return store.give (.of (A.items.map u.commutator)) store.trivial <| .atMost (.finite 1) <|
    Key.index_le_one.2 <| List.forall_mem_map.2 fun _ ha => store.span_trivial.2 <|
      commutator_eq_one.2 (commutes _ (inside.le _ (Key.mem ha)))

end Dehn.Verify.Network
