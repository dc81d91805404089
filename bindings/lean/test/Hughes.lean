import Mathlib
import Dehn

/-! The table of section 7 of Hughes, "A Lean tactic to solve the word problem in One Relator Groups",
and the word of its section 3.7. -/

variable {G : Type*} [Group G] (a b c d : G)

theorem row1 (h : a * b * a * b = 1) :
    b * a * b * a * b⁻¹ * a⁻¹ * b⁻¹ * a⁻¹ = 1 := by
  dehn [h]

theorem row2 (h : a * b * a * b = 1) :
    (b * a * b * a) ^ 4 = 1 := by
  dehn [h]

theorem row3 (h : a * b * a * b = 1) :
    (b⁻¹ * a⁻¹ * b⁻¹ * a⁻¹) ^ 4 = 1 := by
  dehn [h]

theorem row4 (h : a * b * a * b = 1) :
    (b * a * b * a) ^ 10 = 1 := by
  dehn [h]

theorem row5 (h : a * b * a * b = 1) :
    (b * a * b * a) ^ 100 = 1 := by
  dehn [h]

theorem row6 (h : a * b * a * b = 1) :
    (b * a * b * a) ^ 200 = 1 := by
  dehn [h]

theorem row7 (h : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) :
    a * b * a⁻¹ * b * a * b⁻¹ * a⁻¹ * b⁻¹ = 1 := by
  dehn [h]

theorem row8 (h : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) :
    a ^ 2 * b * a ^ (-2 : ℤ) * b * a ^ 2 * b⁻¹ * a ^ (-2 : ℤ) * b⁻¹ = 1 := by
  dehn [h]

theorem row9 (h : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) :
    a ^ 5 * b * a ^ (-5 : ℤ) * b * a ^ 5 * b⁻¹ * a ^ (-5 : ℤ) * b⁻¹ = 1 := by
  dehn [h]

theorem row10 (h : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) :
    a ^ 9 * b * a ^ (-9 : ℤ) * b * a ^ 9 * b⁻¹ * a ^ (-9 : ℤ) * b⁻¹ = 1 := by
  dehn [h]

theorem row11 (h : (a * c) * b * (a * c)⁻¹ * b ^ (-2 : ℤ) = 1) :
    (a * c) * b * (a * c)⁻¹ * b * (a * c) * b⁻¹ * (a * c)⁻¹ * b⁻¹ = 1 := by
  dehn [h]

theorem row12 (h : (a * c) * b * (a * c)⁻¹ * b ^ (-2 : ℤ) = 1) :
    (a * c) ^ 2 * b * (a * c) ^ (-2 : ℤ) * b * (a * c) ^ 2 * b⁻¹ * (a * c) ^ (-2 : ℤ) * b⁻¹ = 1 :=
      by
  dehn [h]

theorem row13 (h : (a * c) * b * (a * c)⁻¹ * b ^ (-2 : ℤ) = 1) :
    (a * c) ^ 5 * b * (a * c) ^ (-5 : ℤ) * b * (a * c) ^ 5 * b⁻¹ * (a * c) ^ (-5 : ℤ) * b⁻¹ = 1 :=
      by
  dehn [h]

theorem row14 (h₁ : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) (h₂ : b * c * a⁻¹ = 1) :
    a * b * a⁻¹ * b * a * b⁻¹ * a⁻¹ * b⁻¹ = 1 := by
  dehn [h₁, h₂]

theorem row15 (h₁ : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) (h₂ : b * c * a⁻¹ = 1) :
    a ^ 2 * b * a ^ (-2 : ℤ) * b * a ^ 2 * b⁻¹ * a ^ (-2 : ℤ) * b⁻¹ = 1 := by
  dehn [h₁, h₂]

theorem row16 (h : a * b * a⁻¹ * b⁻¹ = 1) :
    a ^ 2 * b ^ 2 * a ^ (-2 : ℤ) * b ^ (-2 : ℤ) = 1 := by
  dehn [h]

theorem row17 (h : a * b * a⁻¹ * b⁻¹ = 1) :
    a ^ 5 * b ^ 5 * a ^ (-5 : ℤ) * b ^ (-5 : ℤ) = 1 := by
  dehn [h]

theorem row18 (h : a * b * a⁻¹ * b⁻¹ = 1) :
    a ^ 10 * b ^ 10 * a ^ (-10 : ℤ) * b ^ (-10 : ℤ) = 1 := by
  dehn [h]

theorem row19 (h : a * c * b * (a * c)⁻¹ * b⁻¹ = 1) :
    (a * c) ^ 2 * b ^ 2 * (a * c) ^ (-2 : ℤ) * b ^ (-2 : ℤ) = 1 := by
  dehn [h]

theorem row20 (h : a * c * b * (a * c)⁻¹ * b⁻¹ = 1) :
    (a * c) ^ 5 * b ^ 5 * (a * c) ^ (-5 : ℤ) * b ^ (-5 : ℤ) = 1 := by
  dehn [h]

theorem row21 (h : a * c * b * (a * c)⁻¹ * b⁻¹ = 1) :
    (a * c) ^ 10 * b ^ 10 * (a * c) ^ (-10 : ℤ) * b ^ (-10 : ℤ) = 1 := by
  dehn [h]

theorem row22 (h : a * b * a ^ (-3 : ℤ) * b ^ 4 = 1) :
    a ^ 2 * b * a * b * a ^ (-3 : ℤ) * b ^ 3 * a ^ (-2 : ℤ) * b ^ (-4 : ℤ) * a ^ 3 * b⁻¹ * a⁻¹ = 1
      := by
  dehn [h]

theorem row23 (h : a * b * a ^ (-11 : ℤ) * b ^ 4 = 1) :
    a ^ 10 * b * a * b * a ^ (-11 : ℤ) * b ^ 3 * a ^ (-10 : ℤ) * b ^ (-4 : ℤ) * a ^ 11 * b⁻¹ * a⁻¹ =
      1 := by
  dehn [h]

theorem row24 (h : a * b * a⁻¹ * b ^ (-3 : ℤ) = 1) :
    a ^ 4 * b * a * b * a⁻¹ * b ^ (-4 : ℤ) * a ^ (-3 : ℤ) * b * a⁻¹ * b ^ (-3 : ℤ) = 1 := by
  dehn [h]

theorem row25 (h₁ : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) (h₂ : b * a * b⁻¹ * a ^ (-2 : ℤ) = 1) :
    a = 1 := by
  dehn [h₁, h₂]

theorem row26 (h₁ : a * c * a⁻¹ * c⁻¹ = 1) (h₂ : b * d * b⁻¹ * d⁻¹ = 1)
    (h₃ : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1) (h₄ : c * b * c⁻¹ * d⁻¹ = 1) :
    a * c * b * c⁻¹ * a⁻¹ * d ^ (-2 : ℤ) = 1 := by
  dehn [h₁, h₂, h₃, h₄]

theorem row27 (h₁ : a * c * a⁻¹ * c⁻¹ = 1) (h₂ : b ^ 2 * d ^ 2 * b ^ (-2 : ℤ) * d ^ (-2 : ℤ) = 1)
    (h₃ : a * b ^ 2 * a⁻¹ * b ^ (-4 : ℤ) = 1) (h₄ : c * b ^ 2 * c⁻¹ * d ^ (-2 : ℤ) = 1) :
    a * c * b ^ 2 * c⁻¹ * a⁻¹ * d ^ (-4 : ℤ) = 1 := by
  dehn [h₁, h₂, h₃, h₄]

theorem row28 (h₁ : a * c * a⁻¹ * c⁻¹ = 1) (h₂ : c⁻¹ * d * c * d * c⁻¹ * d⁻¹ * c * d⁻¹ = 1)
    (h₃ : a * c⁻¹ * d * c * a⁻¹ * c⁻¹ * d ^ (-2 : ℤ) * c = 1) :
    a * d * a⁻¹ * d ^ (-2 : ℤ) = 1 := by
  dehn [h₁, h₂, h₃]

theorem row29 (h₁ : a * c * a⁻¹ * c⁻¹ = 1) (h₂ : a * b * a⁻¹ * b ^ (-2 : ℤ) = 1)
    (h₃ : c * b * c⁻¹ * b * c * b⁻¹ * c⁻¹ * b⁻¹ = 1) :
    a * c * b * c⁻¹ * a⁻¹ * b * a * c * b⁻¹ * c⁻¹ * a⁻¹ * b⁻¹ = 1 := by
  dehn [h₁, h₂, h₃]

theorem row30 (h : a * b * a ^ (-11 : ℤ) * b ^ 4 = 1) :
    a ^ 10 * b ^ (-4 : ℤ) * a ^ 11 * b⁻¹ * a * b * a ^ (-11 : ℤ) * b ^ 5 * a ^ (-11 : ℤ) * b
      * a ^ 11 * b⁻¹ * a⁻¹ * b⁻¹ * a ^ (-10 : ℤ) = 1 := by
  dehn [h]
