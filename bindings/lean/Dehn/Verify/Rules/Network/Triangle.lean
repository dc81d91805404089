import Dehn.Verify.Rules.Network.Store

/-! # The inference `Triangle` -/

namespace Dehn.Verify.Network

open Size

variable [Limits] {G : Group}

private def affordSize : Size → Check Unit
  | finite n => affordInteger n
  | infinite => pure ()

def triangle (store : Store G) (A B C : Generators G) : Check (Store G) := do
  let store := ((((store.review A B).review B C).review A C).review B A).review C B
  let ab := store.bounds A B
  let bc := store.bounds B C
  let ac := store.bounds A C
  let nested := decide (store.LiesIn B A ∧ store.LiesIn C B)
  have le : index A.span C.span ≤ _ := index_le_mul B.isSubgroup C.isSubgroup
  let high := ab.high * bc.high
  affordSize high
  let ac' : Bounds A C := .atMost high (le_trans le (mul_le_mul ab.le_high bc.le_high))
  let ab' : Bounds A B := .atLeast (ac.low.divideUp bc.high) <| divideUp_le <|
    le_trans ac.low_le (le_trans le (mul_le_mul (le_refl _) bc.le_high))
  let bc' : Bounds B C := .atLeast (ac.low.divideUp ab.high) <| divideUp_le <| mul_comm .. ▸
    le_trans ac.low_le (le_trans le (mul_le_mul ab.le_high (le_refl _)))
  if h : nested then
    have ge := mul_le_index A.isSubgroup B.isSubgroup (of_decide_eq_true h).1.le
      (of_decide_eq_true h).2.le
    let low := ab.low * bc.low
    affordSize low
    let ac' := ac'.narrow <| .atLeast low (le_trans (mul_le_mul ab.low_le bc.low_le) ge)
    let ab' := ab'.narrow <| .atMost (ac.high.divideDown bc.low) <| le_divideDown <|
      le_trans (mul_le_mul (le_refl _) bc.low_le) (le_trans ge ac.le_high)
    let bc' := bc'.narrow <| .atMost (ac.high.divideDown ab.low) <| le_divideDown <| mul_comm .. ▸
      le_trans (mul_le_mul ab.low_le (le_refl _)) (le_trans ge ac.le_high)
    return ((store.give A C ac').give A B ab').give B C bc'
  else
    return ((store.give A C ac').give A B ab').give B C bc'

end Dehn.Verify.Network
