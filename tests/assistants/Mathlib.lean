module

/-! A stand-in for the little of Mathlib that dehn uses, so that the tests need only Lean.

Classes, instances and lemmas have the names, arguments and statements that they have in Mathlib.
So `*`, `1`, `⁻¹` and `^` reach a group by several routes, and a power is a field that nothing
unfolds. Unlike Mathlib's, the classes have no default values. -/

@[expose] public section

notation "ℕ" => Nat
notation "ℤ" => Int
macro "Type*" : term => `(Type _)

universe u v
variable {G : Type u}

/-! ## Multiplicative classes -/

class Semigroup (G : Type u) extends Mul G where
  protected mul_assoc (x y z : G) : x * y * z = x * (y * z)
class CommMagma (G : Type u) extends Mul G where
  protected mul_comm (x y : G) : x * y = y * x
class CommSemigroup (G : Type u) extends Semigroup G, CommMagma G
class MulOne (G : Type u) extends One G, Mul G
class MulOneClass (G : Type u) extends One G, Mul G, MulOne G where
  protected one_mul (x : G) : 1 * x = x
  protected mul_one (x : G) : x * 1 = x

class NPow (G : Type u) where
  protected npow : ℕ → G → G
class ZPow (G : Type u) where
  protected zpow : ℤ → G → G
@[default_instance high] instance NPow.toPow [NPow G] : Pow G ℕ where pow x n := NPow.npow n x
instance ZPow.toPow [ZPow G] : Pow G ℤ where pow x n := ZPow.zpow n x
instance NPow.ofPow [Pow G ℕ] : NPow G where npow n x := Pow.pow x n
instance ZPow.ofPow [Pow G ℤ] : ZPow G where zpow n x := Pow.pow x n

class Monoid (G : Type u) extends One G, Mul G, Semigroup G, MulOneClass G, NPow G where
  protected npow_zero (x : G) : x ^ 0 = 1
  protected npow_succ (n : ℕ) (x : G) : x ^ (n + 1) = x ^ n * x
class CommMonoid (G : Type u) extends Monoid G, CommSemigroup G

class DivInvMonoid (G : Type u) extends Monoid G, Inv G, Div G, ZPow G where
  protected div_eq_mul_inv (x y : G) : x / y = x * y⁻¹
  protected zpow_zero' (x : G) : x ^ (0 : ℤ) = 1
  protected zpow_succ' (n : ℕ) (x : G) : x ^ (n.succ : ℤ) = x ^ (n : ℤ) * x
  protected zpow_neg' (n : ℕ) (x : G) : x ^ Int.negSucc n = (x ^ (n.succ : ℤ))⁻¹
class InvolutiveInv (G : Type u) extends Inv G where
  protected inv_inv (x : G) : x⁻¹⁻¹ = x
class InvOneClass (G : Type u) extends One G, Inv G where
  protected inv_one : (1 : G)⁻¹ = 1
class DivInvOneMonoid (G : Type u) extends DivInvMonoid G, InvOneClass G
class DivisionMonoid (G : Type u) extends DivInvMonoid G, InvolutiveInv G where
  protected mul_inv_rev (x y : G) : (x * y)⁻¹ = y⁻¹ * x⁻¹
  protected inv_eq_of_mul (x y : G) : x * y = 1 → x⁻¹ = y
class Group (G : Type u) extends DivInvMonoid G where
  protected inv_mul_cancel (x : G) : x⁻¹ * x = 1
class CommGroup (G : Type u) extends Group G, CommMonoid G

def SemiconjBy [Mul G] (a x y : G) : Prop := a * x = y * a
def Commute [Mul G] (a b : G) : Prop := SemiconjBy a b b

theorem mul_assoc [Semigroup G] (a b c : G) : a * b * c = a * (b * c) := Semigroup.mul_assoc ..
theorem mul_comm [CommMagma G] (a b : G) : a * b = b * a := CommMagma.mul_comm ..
@[simp] theorem one_mul [MulOneClass G] (a : G) : 1 * a = a := MulOneClass.one_mul _
@[simp] theorem mul_one [MulOneClass G] (a : G) : a * 1 = a := MulOneClass.mul_one _
@[simp] theorem inv_inv [InvolutiveInv G] (a : G) : a⁻¹⁻¹ = a := InvolutiveInv.inv_inv _
@[simp] theorem inv_one [InvOneClass G] : (1 : G)⁻¹ = 1 := InvOneClass.inv_one

section
variable [Monoid G]

@[simp] theorem pow_zero (a : G) : a ^ 0 = 1 := Monoid.npow_zero a
theorem pow_succ (a : G) (n : ℕ) : a ^ (n + 1) = a ^ n * a := Monoid.npow_succ ..
@[simp] theorem pow_one (a : G) : a ^ 1 = a := (pow_succ a 0).trans (by simp)
@[simp] theorem one_pow (n : ℕ) : (1 : G) ^ n = 1 := by
  induction n <;> simp only [pow_zero, pow_succ, mul_one, *]
theorem pow_add (a : G) (m n : ℕ) : a ^ (m + n) = a ^ m * a ^ n := by
  induction n with
  | zero => rw [pow_zero, mul_one, Nat.add_zero]
  | succ n ih => rw [← Nat.add_assoc, pow_succ, pow_succ, ih, mul_assoc]
theorem pow_mul (a : G) (m n : ℕ) : a ^ (m * n) = (a ^ m) ^ n := by
  induction n <;> simp only [Nat.mul_zero, Nat.mul_succ, pow_zero, pow_add, pow_one, *]
theorem pow_succ' (a : G) (n : ℕ) : a ^ (n + 1) = a * a ^ n := by
  rw [Nat.add_comm, pow_add, pow_one]
end

section
variable [DivInvMonoid G]

theorem div_eq_mul_inv (a b : G) : a / b = a * b⁻¹ := DivInvMonoid.div_eq_mul_inv ..
theorem zpow_zero (a : G) : a ^ (0 : ℤ) = 1 := DivInvMonoid.zpow_zero' _
@[simp, norm_cast] theorem zpow_natCast (a : G) (n : ℕ) : a ^ (n : ℤ) = a ^ n := by
  induction n with
  | zero => exact (zpow_zero a).trans (by simp)
  | succ n ih => rw [pow_succ, ← ih, ← DivInvMonoid.zpow_succ']
@[simp] theorem zpow_negSucc (a : G) (n : ℕ) : a ^ Int.negSucc n = (a ^ (n + 1))⁻¹ := by
  rw [DivInvMonoid.zpow_neg', zpow_natCast]
theorem zpow_one (a : G) : a ^ (1 : ℤ) = a := (zpow_natCast a 1).trans (pow_one a)
theorem zpow_neg_one (x : G) : x ^ (-1 : ℤ) = x⁻¹ := (zpow_negSucc x 0).trans (by rw [pow_one])
end

section
variable [DivisionMonoid G]

@[simp] theorem mul_inv_rev (a b : G) : (a * b)⁻¹ = b⁻¹ * a⁻¹ := DivisionMonoid.mul_inv_rev ..
instance (priority := 100) DivisionMonoid.toDivInvOneMonoid : DivInvOneMonoid G where
  inv_one := DivisionMonoid.inv_eq_of_mul 1 1 (mul_one 1)

@[simp] theorem inv_pow (a : G) (n : ℕ) : a⁻¹ ^ n = (a ^ n)⁻¹ := by
  induction n <;> simp only [pow_zero, inv_one, pow_succ a⁻¹, pow_succ' a, mul_inv_rev, *]
@[simp] theorem one_zpow (n : ℤ) : (1 : G) ^ n = 1 := by cases n <;> simp
@[simp] theorem zpow_neg (a : G) (n : ℤ) : a ^ (-n) = (a ^ n)⁻¹ := by
  have natural (k : ℕ) : a ^ (-k : ℤ) = (a ^ (k : ℤ))⁻¹ := by
    cases k with
    | zero => simp [zpow_zero]
    | succ k => rw [zpow_natCast, ← zpow_negSucc]; rfl
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg n <;> simp only [natural, Int.neg_neg, inv_inv]
theorem zpow_mul (a : G) (m n : ℤ) : a ^ (m * n) = (a ^ m) ^ n := by
  obtain ⟨i, rfl | rfl⟩ := Int.eq_nat_or_neg m <;> obtain ⟨j, rfl | rfl⟩ := Int.eq_nat_or_neg n <;>
    simp only [Int.neg_mul, Int.mul_neg, ← Int.natCast_mul, zpow_neg, zpow_natCast, pow_mul, inv_pow]
end

section
variable [Group G]

@[simp] theorem inv_mul_cancel (a : G) : a⁻¹ * a = 1 := Group.inv_mul_cancel _
@[simp] theorem inv_mul_cancel_left (a b : G) : a⁻¹ * (a * b) = b := by simp [← mul_assoc]
@[simp] theorem inv_mul_cancel_right (a b : G) : a * b⁻¹ * b = a := by simp [mul_assoc]
@[simp] theorem mul_inv_cancel (a : G) : a * a⁻¹ = 1 := by
  rw [← inv_mul_cancel_left a⁻¹ (a * a⁻¹), inv_mul_cancel_left a, inv_mul_cancel]
@[simp] theorem mul_inv_cancel_left (a b : G) : a * (a⁻¹ * b) = b := by simp [← mul_assoc]
@[simp] theorem mul_inv_cancel_right (a b : G) : a * b * b⁻¹ = a := by simp [mul_assoc]

private theorem inverse (x y : G) (h : x * y = 1) : x⁻¹ = y := by
  rw [← inv_mul_cancel_left x y, h, mul_one]
instance (priority := 100) Group.toDivisionMonoid : DivisionMonoid G where
  inv_inv x := by apply inverse; simp
  mul_inv_rev x y := by apply inverse; simp [← mul_assoc]
  inv_eq_of_mul := by exact inverse

@[simp] theorem conj_pow {i : ℕ} {a b : G} : (a * b * a⁻¹) ^ i = a * b ^ i * a⁻¹ := by
  induction i <;> simp [pow_succ, ← mul_assoc, *]
theorem zpow_add_one (a : G) : ∀ n : ℤ, a ^ (n + 1) = a ^ n * a
  | (n : ℕ) => by rw [← Int.natCast_succ, zpow_natCast, zpow_natCast, pow_succ]
  | .negSucc 0 => (zpow_zero a).trans (by rw [zpow_negSucc, pow_one, inv_mul_cancel])
  | .negSucc (n + 1) => (zpow_negSucc a n).trans
    (by rw [zpow_negSucc, pow_succ' a (n + 1), mul_inv_rev, inv_mul_cancel_right])
theorem zpow_add (a : G) (m n : ℤ) : a ^ (m + n) = a ^ m * a ^ n := by
  have natural (m : ℤ) (k : ℕ) : a ^ (m + k) = a ^ m * a ^ k := by
    induction k with
    | zero => simp
    | succ k ih => rw [Int.natCast_succ, ← Int.add_assoc, zpow_add_one, ih, pow_succ, mul_assoc]
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg n
  · rw [natural, zpow_natCast]
  · rw [← mul_inv_cancel_right (a ^ (m + -k)) (a ^ k), ← natural, Int.neg_add_cancel_right,
      zpow_neg, zpow_natCast]
end

/-! ## Commutators and subgroups -/

class Bracket (L : Type u) (M : Type v) where
  bracket : L → M → M
notation "⁅" x ", " y "⁆" => Bracket.bracket x y

/-- It is an instance after `open scoped commutatorElement`. -/
@[reducible] def commutatorElement [Group G] : Bracket G G where bracket x y := x * y * x⁻¹ * y⁻¹
namespace commutatorElement
attribute [scoped instance] commutatorElement
end commutatorElement
open scoped commutatorElement in
theorem commutatorElement_def [Group G] (g₁ g₂ : G) : ⁅g₁, g₂⁆ = g₁ * g₂ * g₁⁻¹ * g₂⁻¹ := rfl

/-- The fields are not Mathlib's: use the lemmas. -/
structure Subgroup (G : Type u) [Group G] where
  holds : G → Prop
  one : holds 1
  mul {x y} : holds x → holds y → holds (x * y)
  inv {x} : holds x → holds x⁻¹

namespace Subgroup
variable [Group G] (H : Subgroup G) {x y : G}
instance : Membership G (Subgroup G) := ⟨Subgroup.holds⟩

protected theorem one_mem : (1 : G) ∈ H := H.one
protected theorem mul_mem : x ∈ H → y ∈ H → x * y ∈ H := H.mul
protected theorem inv_mem : x ∈ H → x⁻¹ ∈ H := H.inv
protected theorem pow_mem (hx : x ∈ H) (n : ℕ) : x ^ n ∈ H := by
  induction n <;> simp only [pow_zero, pow_succ, H.one_mem, H.mul_mem, *]
protected theorem zpow_mem (hx : x ∈ H) (n : ℤ) : x ^ n ∈ H := by
  cases n <;> simp [H.inv_mem, H.pow_mem hx]
end Subgroup

/-! ## Additive classes -/

class AddSemigroup (G : Type u) extends Add G where
  protected add_assoc (x y z : G) : x + y + z = x + (y + z)
class AddCommMagma (G : Type u) extends Add G where
  protected add_comm (x y : G) : x + y = y + x
class AddCommSemigroup (G : Type u) extends AddSemigroup G, AddCommMagma G
class AddZero (G : Type u) extends Zero G, Add G
class AddZeroClass (G : Type u) extends Zero G, Add G, AddZero G where
  protected zero_add (x : G) : 0 + x = x
  protected add_zero (x : G) : x + 0 = x
attribute [instance 150] AddSemigroup.toAdd
attribute [instance 50] AddZero.toAdd

class NSMul (G : Type u) where
  protected nsmul : ℕ → G → G
class ZSMul (G : Type u) where
  protected zsmul : ℤ → G → G
instance NSMul.toSMul [NSMul G] : SMul ℕ G where smul n x := NSMul.nsmul n x
instance ZSMul.toSMul [ZSMul G] : SMul ℤ G where smul n x := ZSMul.zsmul n x
instance NSMul.ofSMul [SMul ℕ G] : NSMul G where nsmul n x := SMul.smul n x
instance ZSMul.ofSMul [SMul ℤ G] : ZSMul G where zsmul n x := SMul.smul n x

class AddMonoid (G : Type u) extends Zero G, Add G, AddSemigroup G, AddZeroClass G, NSMul G where
  protected nsmul_zero (x : G) : 0 • x = 0
  protected nsmul_succ (n : ℕ) (x : G) : (n + 1) • x = n • x + x
class AddCommMonoid (G : Type u) extends AddMonoid G, AddCommSemigroup G

class SubNegMonoid (G : Type u) extends AddMonoid G, Neg G, Sub G, ZSMul G where
  protected sub_eq_add_neg (x y : G) : x - y = x + -y
  protected zsmul_zero' (x : G) : (0 : ℤ) • x = 0
  protected zsmul_succ' (n : ℕ) (x : G) : (n.succ : ℤ) • x = (n : ℤ) • x + x
  protected zsmul_neg' (n : ℕ) (x : G) : Int.negSucc n • x = -((n.succ : ℤ) • x)
class InvolutiveNeg (G : Type u) extends Neg G where
  protected neg_neg (x : G) : - -x = x
class NegZeroClass (G : Type u) extends Zero G, Neg G where
  protected neg_zero : -(0 : G) = 0
class SubNegZeroMonoid (G : Type u) extends SubNegMonoid G, NegZeroClass G
class SubtractionMonoid (G : Type u) extends SubNegMonoid G, InvolutiveNeg G where
  protected neg_add_rev (x y : G) : -(x + y) = -y + -x
  protected neg_eq_of_add (x y : G) : x + y = 0 → -x = y
class AddGroup (G : Type u) extends SubNegMonoid G where
  protected neg_add_cancel (x : G) : -x + x = 0
class AddCommGroup (G : Type u) extends AddGroup G, AddCommMonoid G

def AddSemiconjBy [Add G] (a x y : G) : Prop := a + x = y + a
def AddCommute [Add G] (a b : G) : Prop := AddSemiconjBy a b b

theorem add_assoc [AddSemigroup G] (a b c : G) : a + b + c = a + (b + c) := AddSemigroup.add_assoc ..
theorem add_comm [AddCommMagma G] (a b : G) : a + b = b + a := AddCommMagma.add_comm ..
@[simp] theorem zero_add [AddZeroClass G] (a : G) : 0 + a = a := AddZeroClass.zero_add _
@[simp] theorem add_zero [AddZeroClass G] (a : G) : a + 0 = a := AddZeroClass.add_zero _
@[simp] theorem zero_nsmul [AddMonoid G] (a : G) : 0 • a = 0 := AddMonoid.nsmul_zero a
theorem succ_nsmul [AddMonoid G] (a : G) (n : ℕ) : (n + 1) • a = n • a + a := AddMonoid.nsmul_succ ..

section
variable [SubNegMonoid G]

theorem sub_eq_add_neg (a b : G) : a - b = a + -b := SubNegMonoid.sub_eq_add_neg ..
@[simp, norm_cast] theorem natCast_zsmul (a : G) (n : ℕ) : (n : ℤ) • a = n • a := by
  induction n with
  | zero => exact (SubNegMonoid.zsmul_zero' a).trans (by simp)
  | succ n ih => rw [succ_nsmul, ← ih, ← SubNegMonoid.zsmul_succ']
@[simp] theorem negSucc_zsmul (a : G) (n : ℕ) : Int.negSucc n • a = -((n + 1) • a) := by
  rw [SubNegMonoid.zsmul_neg', natCast_zsmul]
end

instance (priority := 100) SubtractionMonoid.toSubNegZeroMonoid [SubtractionMonoid G] :
    SubNegZeroMonoid G where
  neg_zero := SubtractionMonoid.neg_eq_of_add 0 0 (add_zero 0)

section
variable [AddGroup G]

@[simp] theorem neg_add_cancel (a : G) : -a + a = 0 := AddGroup.neg_add_cancel _
private theorem opposite (x y : G) (h : x + y = 0) : -x = y := by
  rw [← add_zero (-x), ← h, ← add_assoc, neg_add_cancel, zero_add]
@[simp] theorem add_neg_cancel (a : G) : a + -a = 0 := by
  simpa only [opposite (-a) a (neg_add_cancel a)] using neg_add_cancel (-a)
instance (priority := 100) AddGroup.toSubtractionMonoid : SubtractionMonoid G where
  neg_neg x := by apply opposite; simp
  neg_add_rev x y := by apply opposite; simp [add_assoc x, ← add_assoc y]
  neg_eq_of_add := by exact opposite
end

/-! ## Numbers

With these, the `2 ^ n` in an exponent is a monoid's power, and not the one of Lean itself. -/

instance Nat.instCommMonoid : CommMonoid ℕ where
  npow n x := x ^ n
  mul_assoc := Nat.mul_assoc
  mul_comm := Nat.mul_comm
  one_mul := Nat.one_mul
  mul_one := Nat.mul_one
  npow_zero := Nat.pow_zero
  npow_succ n x := Nat.pow_succ x n

instance Int.instCommMonoid : CommMonoid ℤ where
  npow n x := x ^ n
  mul_assoc := Int.mul_assoc
  mul_comm := Int.mul_comm
  one_mul := Int.one_mul
  mul_one := Int.mul_one
  npow_zero := Int.pow_zero
  npow_succ n x := Int.pow_succ x n

instance Nat.instAddCommMonoid : AddCommMonoid ℕ where
  nsmul n x := n * x
  add_assoc := Nat.add_assoc
  add_comm := Nat.add_comm
  zero_add := Nat.zero_add
  add_zero := Nat.add_zero
  nsmul_zero := Nat.zero_mul
  nsmul_succ := Nat.succ_mul

instance Int.instAddCommGroup : AddCommGroup ℤ where
  nsmul n x := n * x
  zsmul n x := n * x
  add_assoc := Int.add_assoc
  add_comm := Int.add_comm
  zero_add := Int.zero_add
  add_zero := Int.add_zero
  neg_add_cancel := Int.add_left_neg
  sub_eq_add_neg _ _ := rfl
  nsmul_zero := Int.zero_mul
  zsmul_zero' := Int.zero_mul
  nsmul_succ n x := (Int.add_mul n 1 x).trans (congrArg _ x.one_mul)
  zsmul_succ' n x := (Int.add_mul n 1 x).trans (congrArg _ x.one_mul)
  zsmul_neg' n x := Int.neg_mul n.succ x

instance Nat.instMonoid : Monoid ℕ := inferInstance
instance Int.instMonoid : Monoid ℤ := inferInstance

theorem StandIn.pow_numeral [Monoid G] (x : G) (k n : ℕ) :
    x ^ ((no_index (OfNat.ofNat k) : ℕ) * n) = (x ^ n) ^ (OfNat.ofNat k : ℕ) := by
  rw [Nat.mul_comm, pow_mul]

/-- Only symbolic exponents use it. It proves some goals that Mathlib's `ring` does not. -/
macro "ring" : tactic => `(tactic| first
  | omega
  | (simp only [Nat.mul_add, Nat.add_mul, Nat.mul_assoc, pow_add, StandIn.pow_numeral] <;> grind)
  | grind)
