import Mathlib
import Dehn

/-! An equality of area 2¹⁰¹ − 2 in BS(1,2). -/

theorem doubling {G : Type*} [Group G] (a b : G) (h : a * b * a⁻¹ = b ^ 2) :
    a ^ 100 * b * (a ^ 100)⁻¹ * b = b * (a ^ 100 * b * (a ^ 100)⁻¹) := by
  dehn [h]

/-- info: 'doubling' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms doubling
