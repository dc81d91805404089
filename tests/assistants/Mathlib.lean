/-! A stand-in for the little of Mathlib that the Lean export uses, so that the tests need only Lean.
Each name states what it does in Mathlib, here for monoids and groups alone. -/

notation "ℕ" => Nat
notation "ℤ" => Int
macro "Type*" : term => `(Type _)
/-- `grind` proves more than Mathlib's `ring` does. Only symbolic exponents use it. -/
macro "ring" : tactic => `(tactic| grind)

class Monoid (G : Type u) extends Mul G, One G where
  mul_assoc (x y z : G) : x * y * z = x * (y * z)
  one_mul (x : G) : 1 * x = x
  mul_one (x : G) : x * 1 = x
export Monoid (mul_assoc one_mul mul_one)

section
variable {G : Type u} [Monoid G]

@[irreducible] def Monoid.pow (x : G) (n : ℕ) : G := n.repeat (· * x) 1
@[default_instance high] instance : Pow G ℕ := ⟨Monoid.pow⟩

unseal Monoid.pow in theorem pow_zero (x : G) : x ^ 0 = 1 := rfl
unseal Monoid.pow in theorem pow_succ (x : G) (n : ℕ) : x ^ (n + 1) = x ^ n * x := rfl
theorem pow_one (x : G) : x ^ 1 = x := by rw [pow_succ, pow_zero, one_mul]
theorem one_pow (n : ℕ) : (1 : G) ^ n = 1 := by
  induction n <;> simp only [pow_zero, pow_succ, mul_one, *]
theorem pow_add (x : G) (m n : ℕ) : x ^ (m + n) = x ^ m * x ^ n := by
  induction n with
  | zero => rw [pow_zero, mul_one, Nat.add_zero]
  | succ n ih => rw [← Nat.add_assoc, pow_succ, pow_succ, ih, mul_assoc]
theorem pow_mul (x : G) (m n : ℕ) : x ^ (m * n) = (x ^ m) ^ n := by
  induction n with
  | zero => rw [Nat.mul_zero, pow_zero, pow_zero]
  | succ n ih => rw [Nat.mul_succ, pow_add, pow_succ, ih]
theorem pow_succ' (x : G) (n : ℕ) : x ^ (n + 1) = x * x ^ n := by
  rw [Nat.add_comm, pow_add, pow_one]
end

class Group (G : Type u) extends Monoid G, Inv G where
  inv_mul_cancel (x : G) : x⁻¹ * x = 1
  mul_inv_cancel (x : G) : x * x⁻¹ = 1
export Group (inv_mul_cancel mul_inv_cancel)

section
variable {G : Type u} [Group G]

private theorem inverse {x y : G} (h : x * y = 1) : x⁻¹ = y := by
  rw [← mul_one x⁻¹, ← h, ← mul_assoc, inv_mul_cancel, one_mul]
private theorem cancel (x y : G) : x * y⁻¹ * y = x := by rw [mul_assoc, inv_mul_cancel, mul_one]
private theorem cancel' (x y : G) : x * y * y⁻¹ = x := by rw [mul_assoc, mul_inv_cancel, mul_one]
theorem mul_inv_rev (x y : G) : (x * y)⁻¹ = y⁻¹ * x⁻¹ :=
  inverse (by rw [← mul_assoc, cancel', mul_inv_cancel])
theorem conj_pow {n : ℕ} {x y : G} : (x * y * x⁻¹) ^ n = x * y ^ n * x⁻¹ := by
  induction n <;> simp only [pow_zero, pow_succ, mul_one, mul_inv_cancel, ← mul_assoc, cancel, *]

@[irreducible] def Group.pow (x : G) : ℤ → G
  | (n : ℕ) => x ^ n
  | .negSucc n => (x ^ (n + 1))⁻¹
instance : Pow G ℤ := ⟨Group.pow⟩

unseal Group.pow in theorem zpow_natCast (x : G) (n : ℕ) : x ^ (n : ℤ) = x ^ n := rfl
unseal Group.pow in
theorem zpow_negSucc (x : G) (n : ℕ) : x ^ Int.negSucc n = (x ^ (n + 1))⁻¹ := rfl
theorem zpow_zero (x : G) : x ^ (0 : ℤ) = 1 := (zpow_natCast x 0).trans (pow_zero x)
theorem zpow_one (x : G) : x ^ (1 : ℤ) = x := (zpow_natCast x 1).trans (pow_one x)
theorem zpow_neg_one (x : G) : x ^ (-1 : ℤ) = x⁻¹ := (zpow_negSucc x 0).trans (by rw [pow_one])

theorem zpow_add_one (x : G) : ∀ n : ℤ, x ^ (n + 1) = x ^ n * x
  | (n : ℕ) => by rw [← Int.natCast_succ, zpow_natCast, zpow_natCast, pow_succ]
  | .negSucc 0 => (zpow_zero x).trans (by rw [zpow_negSucc, pow_one, inv_mul_cancel])
  | .negSucc (n + 1) => (zpow_negSucc x n).trans
    (by rw [zpow_negSucc, pow_succ' x (n + 1), mul_inv_rev, cancel])

/-- Two sequences agree if they do at 0, and each step multiplies both by `x`. -/
private theorem agree (f g : ℤ → G) (x : G) (zero : f 0 = g 0) (hf : ∀ n, f (n + 1) = f n * x)
    (hg : ∀ n, g (n + 1) = g n * x) (n : ℤ) : f n = g n := by
  have both (k : ℕ) : f k = g k ∧ f (-k) = g (-k) := by
    induction k with
    | zero => exact ⟨zero, zero⟩
    | succ k ih =>
      have back : -((k + 1 : ℕ) : ℤ) + 1 = -k := by omega
      refine ⟨by rw [Int.natCast_succ, hf, hg, ih.1], ?_⟩
      rw [← cancel' (f _) x, ← hf, back, ih.2, ← back, hg, cancel']
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg n
  · exact (both k).1
  · exact (both k).2

theorem zpow_add (x : G) (m n : ℤ) : x ^ (m + n) = x ^ m * x ^ n :=
  agree (fun n => x ^ (m + n)) (fun n => x ^ m * x ^ n) x (by rw [Int.add_zero, zpow_zero, mul_one])
    (fun n => by rw [← Int.add_assoc, zpow_add_one]) (fun n => by rw [zpow_add_one, mul_assoc]) n
theorem zpow_mul (x : G) (m n : ℤ) : x ^ (m * n) = (x ^ m) ^ n :=
  agree (fun n => x ^ (m * n)) (fun n => (x ^ m) ^ n) (x ^ m)
    (by rw [Int.mul_zero, zpow_zero, zpow_zero])
    (fun n => by rw [Int.mul_add, Int.mul_one, zpow_add]) (zpow_add_one _) n
theorem zpow_neg (x : G) (n : ℤ) : x ^ (-n) = (x ^ n)⁻¹ :=
  (inverse (by rw [← zpow_add, Int.add_right_neg, zpow_zero])).symm
theorem one_zpow (n : ℤ) : (1 : G) ^ n = 1 :=
  agree (fun n => 1 ^ n) (fun _ => 1) 1 (zpow_zero 1) (zpow_add_one 1) (fun _ => (mul_one 1).symm) n

structure Subgroup (G : Type u) [Group G] where
  holds : G → Prop
  one : holds 1
  mul {x y} : holds x → holds y → holds (x * y)
  inv {x} : holds x → holds x⁻¹
instance : Membership G (Subgroup G) := ⟨Subgroup.holds⟩

variable (H : Subgroup G) {x y : G}
theorem Subgroup.one_mem : (1 : G) ∈ H := H.one
theorem Subgroup.mul_mem : x ∈ H → y ∈ H → x * y ∈ H := H.mul
theorem Subgroup.inv_mem : x ∈ H → x⁻¹ ∈ H := H.inv
theorem Subgroup.pow_mem (h : x ∈ H) : ∀ n : ℕ, x ^ n ∈ H
  | 0 => pow_zero x ▸ H.one_mem
  | n + 1 => pow_succ x n ▸ H.mul_mem (pow_mem h n) h
end
