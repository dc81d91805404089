import Mathlib
import Dehn

/-! The Fibonacci group F(2,7) is cyclic of order 29. The proof is split into several lemmas. -/

theorem fibonacci {G : Type*} [Group G] (a b c d e f g : G) (_ : a * b = c) (_ : b * c = d)
    (_ : c * d = e) (_ : d * e = f) (_ : e * f = g) (_ : f * g = a) (_ : g * a = b) : a ^ 29 = 1 := by
  dehn

/-- info: 'fibonacci' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms fibonacci
