import Dehn.Verify.Algebra.Free
import Dehn.Verify.Algebra.Presented

/-! # Between the words of a group and its strings of symbols -/

namespace Dehn.Verify.Word

variable {p : Presentation}

/-- The reduced word of the string's inverse, times `w`. -/
def invMulSymbols : List Nat → Word → Word
  | [], w => w
  | s :: rest, w => invMulSymbols rest (push (s / 2) (if s % 2 = 0 then -1 else 1) w)

theorem value_invMulSymbols (kind : p.kind = .group) (string : List Nat) (w : Word) :
    (invMulSymbols string w).value p.letter = (p.string string)⁻¹ * w.value p.letter := by
  have := p.isGroup kind
  induction string generalizing w with
  | nil => simp [invMulSymbols]
  | cons s rest ih =>
    by_cases even : s % 2 = 0 <;>
      simp [invMulSymbols, ih, Presentation.string_cons, Presentation.symbol, kind, even]

/-- The symbols of `w⁻¹`, and then `string`. -/
private def spellInverse : Word → List Nat → List Nat
  | nil, string => string
  | cons a n rest, string =>
    spellInverse rest (List.replicateTR.loop (if 0 < n then 2 * a + 1 else 2 * a) n.natAbs string)

private theorem string_replicate (n s : Nat) :
    p.string (.replicate n s) = (p.symbol s).value p.letter ^ n := by
  induction n <;> simp [List.replicate_succ, Presentation.string_cons, pow_succ', *]

private theorem string_spellInverse (kind : p.kind = .group) (w : Word) (string : List Nat) :
    p.string (spellInverse w string) = (w.value p.letter)⁻¹ * p.string string := by
  have := p.isGroup kind
  induction w generalizing string with
  | nil => simp [spellInverse]
  | cons a n rest ih =>
    rw [spellInverse, ih, List.replicateTR_loop_eq, p.string_append, string_replicate, value,
      mul_inv_rev, mul_assoc, ← zpow_neg]
    split
    · simp [zpow_of_neg _ (show -n < 0 by omega), Presentation.symbol, kind,
        show (2 * a + 1) / 2 = a by omega]
    · simp [zpow_of_nonneg _ (show 0 ≤ -n by omega), Presentation.symbol, kind]

/-- The reduction of a word, spelt in symbols. -/
def symbols [Limits] (w : Word) : Check (List Nat) := do
  let inverse := w.inv
  afford (24 * inverse.length)
  return spellInverse inverse []

theorem string_symbols [Limits] (kind : p.kind = .group) {w : Word} {string : List Nat}
    (h : w.symbols = .ok string) : p.string string = w.value p.letter := by
  have := p.isGroup kind
  obtain ⟨-, -, ⟨⟩⟩ := bind_eq_ok.1 h
  simp [string_spellInverse kind]

end Dehn.Verify.Word
