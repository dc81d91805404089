module

/-!
# Exponents

Arithmetic in `Nat` and in `Int`, as a goal has it. One syntax serves both, and has a value in each.
-/

@[expose] public section

namespace Dehn.Symbolic

inductive Exponent
  | num (n : Nat)
  | natVar (i : Nat)
  | intVar (i : Nat)
  | add (x y : Exponent)
  | mul (x y : Exponent)
  /-- `y` is read in `Nat`. -/
  | pow (x y : Exponent)
  | neg (x : Exponent)
  | sub (x y : Exponent)
  /-- `x` is read in `Nat`. -/
  | cast (x : Exponent)
  deriving BEq, ReflBEq, LawfulBEq

/-- The values of the variables. -/
structure Valuation where
  nat : Nat → Nat
  int : Nat → Int

def Valuation.set (ν : Valuation) (i n : Nat) : Valuation :=
  { ν with nat := fun j => if j = i then n else ν.nat j }

@[simp] theorem Valuation.set_set (ν : Valuation) (i m n : Nat) :
    (ν.set i m).set i n = ν.set i n := by
  simp only [set, mk.injEq, and_true]
  funext j
  split <;> rfl

@[simp] theorem Valuation.set_self (ν : Valuation) (i : Nat) : ν.set i (ν.nat i) = ν := by
  have : (fun j => if j = i then ν.nat i else ν.nat j) = ν.nat := by funext j; split <;> simp [*]
  simp only [set, this]

namespace Exponent

/-- The value in `Nat`. It is 0 for what only `Int` has. -/
noncomputable abbrev nat (ν : Valuation) (e : Exponent) : Nat :=
  e.rec (num := fun n => n) (natVar := ν.nat) (intVar := fun _ => 0)
    (add := fun _ _ x y => x + y) (mul := fun _ _ x y => x * y) (pow := fun _ _ x y => x ^ y)
    (neg := fun _ _ => 0) (sub := fun _ _ _ _ => 0) (cast := fun _ x => x)

noncomputable abbrev int (ν : Valuation) (e : Exponent) : Int :=
  e.rec (num := fun n => (n : Int)) (natVar := fun i => (ν.nat i : Int)) (intVar := ν.int)
    (add := fun _ _ x y => x + y) (mul := fun _ _ x y => x * y) (pow := fun _ y x _ => x ^ y.nat ν)
    (neg := fun _ x => -x) (sub := fun _ _ x y => x - y) (cast := fun x _ => (x.nat ν : Int))

/-- In prefix order. Exponents compare by this, as the kernel cannot run a derived `Ord`. -/
def code : Exponent → List Nat
  | num n => [0, n]
  | natVar i => [1, i]
  | intVar i => [2, i]
  | add x y => 3 :: x.code ++ y.code
  | mul x y => 4 :: x.code ++ y.code
  | pow x y => 5 :: x.code ++ y.code
  | neg x => 6 :: x.code
  | sub x y => 7 :: x.code ++ y.code
  | cast x => 8 :: x.code

instance : Ord Exponent := .on inferInstance code

def isNatural : Exponent → Bool
  | num _ | natVar _ => true
  | add x y | mul x y | pow x y => x.isNatural && y.isNatural
  | cast x => x.isNatural
  | intVar _ | neg _ | sub .. => false

theorem int_eq_nat {ν : Valuation} {e : Exponent} (h : e.isNatural = true) : e.int ν = e.nat ν := by
  induction e <;> simp_all [isNatural, int, nat]

/-- Puts `r` for the natural variable `i`. -/
def substitute (i : Nat) (r : Exponent) : Exponent → Exponent
  | num n => num n
  | natVar j => if j = i then cast r else natVar j
  | intVar j => intVar j
  | add x y => add (substitute i r x) (substitute i r y)
  | mul x y => mul (substitute i r x) (substitute i r y)
  | pow x y => pow (substitute i r x) (substitute i r y)
  | neg x => neg (substitute i r x)
  | sub x y => sub (substitute i r x) (substitute i r y)
  | cast x => cast (substitute i r x)

variable {ν : Valuation} {i : Nat} {r : Exponent}

theorem nat_substitute (e : Exponent) : (substitute i r e).nat ν = e.nat (ν.set i (r.nat ν)) := by
  induction e with
  | natVar j => by_cases j = i <;> simp [substitute, nat, Valuation.set, *]
  | _ => simp_all [substitute, nat]

theorem int_substitute (e : Exponent) : (substitute i r e).int ν = e.int (ν.set i (r.nat ν)) := by
  induction e with
  | natVar j => by_cases j = i <;> simp [substitute, int, Valuation.set, *]
  | intVar j => rfl
  | _ => simp_all [substitute, int, nat_substitute]

end Exponent

end Dehn.Symbolic
