import Dehn.Verify.Algebra.Free

/-!
# The reduced word of an expression

Each factor goes onto the front of one growing word, so a product takes linear time however it is
bracketed.
-/

namespace Dehn.Verify.Expression

variable [Limits] {M : Type} [Monoid M] [IsGroup M] {x : Nat → M} {fold : Word → Word}
  {u v : Expression} {w result : Word}

mutual
/-- `u⁻¹ * w`. The core of each power goes through `fold`, as in `Word.powerMul`. -/
def invMul (fold : Word → Word) : (u : Expression) → (w : Word) → Check Word
  | letter a, w => pure (w.push a (-1))
  | product us, w => invMulAll fold us w
  | power u n, w => do (← invMul fold u .nil).powerMul n w fold
  | conjugate u v, w => do
    let v' ← invMul fold v .nil
    return v'.mul (← invMul fold u (v'.invMul w))
  | commutator u v, w => do
    let u' ← invMul fold u .nil
    let v' ← invMul fold v .nil
    return v'.mul (u'.mul (v'.invMul (u'.invMul w)))

def invMulAll (fold : Word → Word) : List Expression → Word → Check Word
  | [], w => pure w
  | u :: us, w => do invMulAll fold us (← invMul fold u w)
end

theorem value_invMul (h : invMul fold u w = .ok result)
    (folds : ∀ k, (fold k).value x = k.value x) : result.value x = (u.value x)⁻¹ * w.value x := by
  induction u generalizing w result <;> simp only [invMul, invMulAll, bind_eq_ok, pure_eq_ok] at *
  case letter | nil => simp [← h]
  case cons first rest =>
    obtain ⟨_, hu, h⟩ := h
    simp [rest h, first hu]
  case power base =>
    obtain ⟨_, hu, h⟩ := h
    simp [Word.value_powerMul h folds, base hu, inv_zpow]
  case conjugate left right =>
    obtain ⟨_, hv, _, hu, rfl⟩ := h
    simp [left hu, right hv]
  case commutator left right =>
    obtain ⟨_, hu, _, hv, rfl⟩ := h
    simp [left hu, right hv]

/-- The reduced word of `u`. Without `fold`, no root applies. -/
def word (u : Expression) (fold : Word → Word := id) : Check Word := Word.inv <$> invMul fold u .nil

theorem value_word (h : u.word fold = .ok w)
    (folds : ∀ k, (fold k).value x = k.value x := by exact fun _ => rfl) :
    w.value x = u.value x := by
  obtain ⟨_, inverse, rfl⟩ := map_eq_ok.1 h
  simp [value_invMul inverse folds]

/-- The reduced word of `u * v⁻¹`. -/
def relator (u v : Expression) (fold : Word → Word := id) : Check Word := do
  return (← invMul fold u .nil).invMul (← invMul fold v .nil)

theorem value_relator (h : relator u v fold = .ok w)
    (folds : ∀ k, (fold k).value x = k.value x := by exact fun _ => rfl) :
    w.value x = u.value x * (v.value x)⁻¹ := by
  simp only [relator, bind_eq_ok, pure_eq_ok] at h
  obtain ⟨_, hu, _, hv, rfl⟩ := h
  simp [value_invMul hu folds, value_invMul hv folds]

end Dehn.Verify.Expression
