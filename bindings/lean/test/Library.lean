import Dehn

/-! A library that is not Mathlib. Its laws are aliases, and it has no inverse or division. -/

class Semi (M : Type) extends Mul M, One M, Pow M Nat where
  mul_assoc (x y z : M) : x * y * z = x * (y * z)
  one_mul (x : M) : 1 * x = x
  mul_one (x : M) : x * 1 = x
  pow_zero (x : M) : x ^ (0 : Nat) = 1
  pow_succ (n : Nat) (x : M) : x ^ (n + 1) = x ^ n * x

export Semi (mul_assoc one_mul mul_one pow_zero pow_succ)

namespace Mine

/-- This hides the law, but not from the tactic. -/
theorem mul_assoc : True := trivial

example {M : Type} [Semi M] (x y : M) (h : x * y = 1) : x ^ (3 : Nat) * y ^ (4 : Nat) = y := by dehn

end Mine
