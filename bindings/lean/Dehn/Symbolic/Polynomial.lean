module

public import Dehn.Symbolic.Exponent

/-!
# The normal form of an exponent

It is a polynomial in variables and exponentials, where x ^ (p + q) is x ^ p * x ^ q.
It has to identify whatever the solver's normal form does.
-/

@[expose] public section

namespace Dehn.Symbolic

/-- Factors in order. -/
abbrev Monomial := List Exponent

/-- Monomials in order, each with a coefficient that is not 0. -/
abbrev Polynomial := List (Int × Monomial)

variable {ν : Valuation}

namespace Monomial

def insert (x : Exponent) : Monomial → Monomial
  | [] => [x]
  | y :: rest => if (compare x y).isLE then x :: y :: rest else y :: insert x rest

def mul (m n : Monomial) : Monomial := m.foldr insert n

def written (m : Monomial) : Exponent := m.foldr .mul (.num 1)

noncomputable def value (ν : Valuation) (m : Monomial) : Int := (written m).int ν

@[simp] theorem value_nil : value ν [] = 1 := rfl

@[simp] theorem value_cons {x : Exponent} {m : Monomial} : value ν (x :: m) = x.int ν * value ν m :=
  rfl

@[simp] theorem value_insert {x : Exponent} {m : Monomial} :
    value ν (insert x m) = x.int ν * value ν m := by
  fun_induction insert x m <;> simp [*, Int.mul_left_comm]

@[simp] theorem value_mul {m n : Monomial} : value ν (mul m n) = value ν m * value ν n := by
  induction m <;> simp_all [mul, Int.mul_assoc]

end Monomial

namespace Polynomial

def insert (c : Int) (m : Monomial) : Polynomial → Polynomial
  | [] => [(c, m)]
  | (d, n) :: rest =>
    if m == n then if c + d == 0 then rest else (c + d, n) :: rest
    else if (compare m n).isLE then (c, m) :: (d, n) :: rest
    else (d, n) :: insert c m rest

def constant (c : Int) : Polynomial := if c == 0 then [] else [(c, [])]

def factor (x : Exponent) : Polynomial := [(1, [x])]

def add (p q : Polynomial) : Polynomial := p.foldr (fun (c, m) => insert c m) q

def mul (p q : Polynomial) : Polynomial :=
  p.foldr (fun (c, m) sum => q.foldr (fun (d, n) => insert (c * d) (m.mul n)) sum) []

/-- By squaring. It is the power if `n ≤ fuel`. -/
def pow (p : Polynomial) : (fuel n : Nat) → Polynomial
  | 0, _ => constant 1
  | fuel + 1, n =>
    if n == 0 then constant 1 else
      let half := pow p fuel (n / 2)
      if n % 2 == 0 then mul half half else mul (mul half half) p

def written : Polynomial → Exponent
  | [] => .num 0
  | (c, m) :: rest =>
    .add (.mul (if 0 ≤ c then .num c.toNat else .neg (.num (-c).toNat)) m.written) (written rest)

/-- Whether it is plainly not negative. -/
def isNatural (p : Polynomial) : Bool := p.all fun (c, m) => 0 ≤ c && m.written.isNatural

noncomputable def value (ν : Valuation) (p : Polynomial) : Int := (written p).int ν

variable {p q : Polynomial} {c : Int} {m : Monomial}

@[simp] theorem value_nil : value ν [] = 0 := rfl

@[simp] theorem value_cons : value ν ((c, m) :: p) = c * m.value ν + value ν p := by
  refine congrArg (· * m.value ν + value ν p) (?_ : Exponent.int ν (if _ then _ else _) = c)
  split <;> simp only [Exponent.int] <;> omega

@[simp] theorem value_insert : value ν (insert c m p) = c * m.value ν + value ν p := by
  fun_induction insert c m p <;> simp_all <;> grind

@[simp] theorem value_constant : value ν (constant c) = c := by
  unfold constant; split <;> simp_all

@[simp] theorem value_factor {x : Exponent} : value ν (factor x) = x.int ν := by simp [factor]

@[simp] theorem value_add : value ν (add p q) = value ν p + value ν q := by
  induction p with
  | nil => simp [add]
  | cons term p ih => simp_all [add, value_cons (c := term.1), Int.add_assoc]

@[simp] theorem value_mul : value ν (mul p q) = value ν p * value ν q := by
  have row (c : Int) (m : Monomial) (sum : Polynomial) :
      value ν (q.foldr (fun (d, n) => insert (c * d) (m.mul n)) sum)
        = c * m.value ν * value ν q + value ν sum := by
    induction q with
    | nil => simp
    | cons term q ih => obtain ⟨d, n⟩ := term; simp only [List.foldr, value_insert, ih]; simp; grind
  induction p with
  | nil => simp [mul]
  | cons term p ih => obtain ⟨c, m⟩ := term; simp_all [mul, Int.add_mul]

theorem value_pow {fuel n : Nat} (h : n ≤ fuel) : value ν (pow p fuel n) = value ν p ^ n := by
  induction fuel generalizing n with
  | zero => simp_all [pow]
  | succ fuel ih =>
    simp only [pow, beq_iff_eq, apply_ite (value ν), value_mul, ih (n := n / 2) (by omega)]
    rw [← Int.pow_add, ← Int.pow_succ]
    split
    · simp [*]
    · split <;> congr 1 <;> omega

theorem value_nonneg (h : isNatural p = true) : 0 ≤ value ν p := by
  induction p with
  | nil => simp
  | cons term p ih =>
    obtain ⟨c, m⟩ := term
    simp only [isNatural, List.all_cons, Bool.and_eq_true, decide_eq_true_eq] at h
    rw [value_cons, Monomial.value, Exponent.int_eq_nat h.1.2]
    exact Int.add_nonneg (Int.mul_nonneg h.1.1 (Int.natCast_nonneg _)) (ih h.2)

/-- `base` to a power that is plainly natural. -/
def raise (base : Polynomial) : Polynomial → Polynomial
  | [] => constant 1
  | (c, m) :: rest =>
    let exponential := if m == [] then base else factor (.pow (written base) m.written)
    mul (pow exponential c.toNat c.toNat) (raise base rest)

theorem value_raise (h : isNatural q = true) :
    value ν (raise p q) = value ν p ^ (value ν q).toNat := by
  induction q with
  | nil => simp [raise]
  | cons term q ih =>
    obtain ⟨c, m⟩ := term
    simp only [isNatural, List.all_cons, Bool.and_eq_true, decide_eq_true_eq] at h
    obtain ⟨⟨positive, natural⟩, rest⟩ := h
    have exponential : value ν (if m == [] then p else factor (.pow (written p) m.written))
        = value ν p ^ m.written.nat ν := by
      split
      next empty => rw [eq_of_beq empty]; exact (Int.pow_one _).symm
      next => exact value_factor
    obtain ⟨k, rfl⟩ := Int.eq_ofNat_of_zero_le positive
    obtain ⟨r, sum⟩ := Int.eq_ofNat_of_zero_le (value_nonneg (ν := ν) rest)
    rw [raise, value_mul, value_pow (Nat.le_refl _), exponential, ih rest, value_cons, sum,
      Monomial.value, Exponent.int_eq_nat natural, ← Int.pow_mul, ← Int.pow_add, Int.mul_comm]
    congr 1

end Polynomial

open Polynomial in
def Exponent.normal : Exponent → Polynomial
  | .num n => constant n
  | .natVar i => factor (.natVar i)
  | .intVar i => factor (.intVar i)
  | .add x y => Polynomial.add x.normal y.normal
  | .mul x y => Polynomial.mul x.normal y.normal
  | .neg x => Polynomial.mul (constant (-1)) x.normal
  | .sub x y => Polynomial.add x.normal (Polynomial.mul (constant (-1)) y.normal)
  | .pow x y =>
    if y.isNatural && y.normal.isNatural then raise x.normal y.normal else factor (.pow x y)
  | .cast x => if x.isNatural then x.normal else factor (.cast x)

theorem Exponent.value_normal (e : Exponent) : e.normal.value ν = e.int ν := by
  fun_induction normal e
  case case8 x y natural hy hx =>
    rw [Bool.and_eq_true] at natural
    rw [Polynomial.value_raise natural.2, hx, hy, int_eq_nat natural.1, Int.toNat_natCast]
  case case10 x natural ih => exact ih.trans (int_eq_nat natural)
  all_goals simp_all [int, Int.sub_eq_add_neg]

end Dehn.Symbolic
