import Dehn.Verify.Statement

/-! # Counting things up to a relation -/

namespace Dehn.Verify

variable {α β : Type} {set : α → Prop} {same : α → α → Prop} {set' : β → Prop}
  {same' : β → β → Prop} {m n : Nat}

theorem AtLeast.mono (h : AtLeast set same n) (le : m ≤ n) : AtLeast set same m :=
  have ⟨f, inside, distinct⟩ := h
  ⟨f, fun i hi => inside i (by omega), fun i hi j hj => distinct i (by omega) j (by omega)⟩

/-- An injection, given as a relation, carries a lower bound over. -/
theorem AtLeast.map [Nonempty β] (h : AtLeast set same n) (to : α → β → Prop)
    (total : ∀ a, set a → ∃ b, set' b ∧ to a b)
    (injective : ∀ a a' b b', set a → set a' → set' b → set' b' → to a b → to a' b' →
      same' b b' → same a a') : AtLeast set' same' n := by
  obtain ⟨f, inside, distinct⟩ := h
  let g i := Classical.epsilon fun b => set' b ∧ to (f i) b
  have image i (hi : i < n) : set' (g i) ∧ to (f i) (g i) :=
    Classical.epsilon_spec (total _ (inside i hi))
  exact ⟨g, fun i hi => (image i hi).1, fun i hi j hj h => distinct i hi j hj <|
    injective _ _ _ _ (inside i hi) (inside j hj) (image i hi).1 (image j hj).1 (image i hi).2
      (image j hj).2 h⟩

/-- The pigeonhole principle. -/
theorem not_atLeast_range (n : Nat) : ¬AtLeast (· < n) Eq (n + 1) := by
  induction n with
  | zero => exact fun ⟨f, inside, _⟩ => absurd (inside 0 (by omega)) (by simp)
  | succ n ih =>
    intro ⟨f, inside, distinct⟩
    refine ih ⟨fun i => if f i = n then f (n + 1) else f i, fun i hi => ?_, fun i hi j hj => ?_⟩
    · have := inside i; have := inside (n + 1); have := distinct i (by omega) (n + 1)
      grind
    · have := distinct i (by omega) (n + 1); have := distinct j (by omega) (n + 1)
      have := distinct i (by omega) j
      grind

/-- There are at most `n` things if each has a code below `n` that tells it from the others. -/
theorem not_atLeast_of_codes (code : α → Nat → Prop) (total : ∀ a, set a → ∃ i < n, code a i)
    (injective : ∀ a a', set a → set a' → ∀ i < n, code a i → code a' i → same a a') :
    ¬AtLeast set same (n + 1) := fun h =>
  not_atLeast_range n <| h.map code total fun a a' i _ ha ha' hi _ c c' e =>
    injective a a' ha ha' i hi c (e ▸ c')

/-- A bijection, given as a relation, carries a count over. -/
theorem Answer.Counts.map [Nonempty α] [Nonempty β] {answer : Answer} (h : answer.Counts set same)
    (to : α → β → Prop) (total : ∀ a, set a → ∃ b, set' b ∧ to a b)
    (onto : ∀ b, set' b → ∃ a, set a ∧ to a b)
    (faithful : ∀ a a' b b', set a → set a' → set' b → set' b' → to a b → to a' b' →
      (same a a' ↔ same' b b')) : answer.Counts set' same' := by
  have iff n : AtLeast set same n ↔ AtLeast set' same' n :=
    ⟨(·.map to total fun a a' b b' h₁ h₂ h₃ h₄ h₅ h₆ => (faithful a a' b b' h₁ h₂ h₃ h₄ h₅ h₆).2),
      (·.map (flip to) onto fun b b' a a' h₃ h₄ h₁ h₂ h₅ h₆ =>
        (faithful a a' b b' h₁ h₂ h₃ h₄ h₅ h₆).1)⟩
  cases answer <;> simp_all [Answer.Counts]

end Dehn.Verify
