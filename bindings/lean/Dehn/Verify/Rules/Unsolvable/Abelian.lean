import Dehn.Verify.Rules.Unsolvable.Equation

/-!
# The obstruction by exponent sums

The free group maps to the integers, with one generator going to 1 and the others to 0.
-/

namespace Dehn.Verify.Unsolvable

private structure Additive where
  value : Int

private instance : Monoid Additive where
  mul a b := ⟨a.1 + b.1⟩
  one := ⟨0⟩
  inv a := ⟨-a.1⟩
  mul_assoc _ _ _ := congrArg _ (Int.add_assoc ..)
  one_mul _ := congrArg _ (Int.zero_add _)
  mul_one _ := congrArg _ (Int.add_zero _)

private theorem value_zpow (a : Additive) (n : Int) : (a ^ n).value = n * a.value := by
  have natural (a : Additive) (k : Nat) : (a ^ k).value = k * a.value := by
    induction k with
    | zero => exact (Int.zero_mul _).symm
    | succ k ih => exact (congrArg (· + a.value) ih).trans (by simp [Int.add_mul])
  by_cases sign : n < 0
  · rw [zpow_of_neg _ sign, natural, show (n.natAbs : Int) = -n by omega]
    exact Int.neg_mul_neg ..
  · rw [zpow_of_nonneg _ (by omega), natural, show (n.natAbs : Int) = n by omega]

/-- The sum of the letters' weights. -/
private def weigh (weight : Nat → Int) : Word → Int
  | .nil => 0
  | .cons i n rest => n * weight i + weigh weight rest

private theorem value_eq_weigh (x : Nat → Additive) (w : Word) :
    (w.value x).value = weigh (x · |>.value) w := by
  induction w with
  | nil => rfl
  | cons i n rest ih => rw [weigh, ← ih, ← value_zpow]; rfl

private def exponentSum (letter : Nat) : Word → Int := weigh fun i => if i = letter then 1 else 0

private def addExponents : Word → Array Int → Array Int
  | .nil, sums => sums
  | .cons i n rest, sums => addExponents rest (sums.modify i (· + n))

private theorem getElem?_addExponents (w : Word) (sums : Array Int) (letter : Nat) :
    (addExponents w sums)[letter]? = sums[letter]?.map (· + exponentSum letter w) := by
  induction w generalizing sums with
  | nil => simp [addExponents, exponentSum, weigh]
  | cons i n rest ih =>
    by_cases e : i = letter <;>
      simp [addExponents, ih, exponentSum, weigh, Array.getElem?_modify, e, Function.comp_def,
        Int.add_assoc]

/-- Weights may be changed where the exponent sum is a multiple of the modulus. The letters that
differ are below `k`, and are changed one by one. -/
private theorem dvd_weigh_sub {modulus : Int} {w : Word} {f g : Nat → Int} (k : Nat)
    (h : ∀ i, f i = g i ∨ i < k ∧ modulus ∣ exponentSum i w) :
    modulus ∣ weigh f w - weigh g w := by
  induction k generalizing f with
  | zero => simp [show f = g from funext (by simpa using h)]
  | succ k ih =>
    have rest := @ih (fun i => if i = k then g i else f i) fun i => by have := h i; grind
    have change (w : Word) : weigh f w =
        weigh (fun i => if i = k then g i else f i) w + exponentSum k w * (f k - g k) := by
      induction w <;> simp only [weigh, exponentSum] at * <;> grind
    rw [change, Int.add_comm, Int.add_sub_assoc]
    refine Int.dvd_add ?_ rest
    rcases h k with e | ⟨-, multiple⟩
    · simp [e]
    · exact Int.dvd_mul_of_dvd_left multiple

private theorem weigh_congr {w : Word} {f g : Nat → Int} {n : Nat} (over : w.isOver n)
    (h : ∀ i < n, f i = g i) : weigh f w = weigh g w := by
  induction w <;> simp_all [weigh, Word.isOver]

private theorem dvd_exponentSum {p : Presentation} (free : p.relations = []) {w : Word}
    {letters : Nat} {modulus : Int} (over : w.isOver letters) (solvable : HasSolution p w)
    (unknowns : ∀ i < letters, p.generators.size ≤ i → modulus ∣ exponentSum i w)
    (generator : Nat) : modulus ∣ exponentSum generator w := by
  have ⟨x, assignment, solves⟩ := solvable
  let unit i : Int := if i = generator then 1 else 0
  let m : p.Model := ⟨Additive, fun _ => ⟨fun a => congrArg _ (Int.add_left_neg a.1)⟩,
    fun i => ⟨unit i⟩, by simp [free]⟩
  let weight i := if i < letters then Additive.value (m.map (x i)) else unit i
  have zero : weigh weight w = 0 := by
    rw [weigh_congr over fun _ => (if_pos ·)]
    refine (value_eq_weigh _ w).symm.trans (congrArg Additive.value (?_ : _ = (1 : m.Element)))
    exact (Word.map_value m.isHom w).symm.trans (solves ▸ m.isHom.one)
  have := dvd_weigh_sub (modulus := modulus) (w := w) (f := unit) (g := weight) letters fun i => by
    by_cases letter : i < letters
    · by_cases known : i < p.generators.size
      · exact .inl (by simp only [weight, letter, assignment.generator i known, m.map_letter]; rfl)
      · exact .inr ⟨letter, unknowns i letter (by omega)⟩
    · exact .inl (if_neg letter).symm
  rwa [zero, Int.sub_zero] at this

/-- Q3. There are `letters` generators and unknowns. -/
def checkAbelian (p : Presentation) (letters : Nat) (w : Word) (generator : Nat) (modulus : Int) :
    Check (PLift ¬HasSolution p w) := do
  let ⟨free⟩ ← ensure p.relations.isEmpty "S5" "the group has relations"
  let ⟨over⟩ ← ensure (w.isOver letters) "X1" "a letter is neither a generator nor an unknown"
  require (generator < p.generators.size) "X1" s!"there is no generator {generator}"
  let sums := addExponents w (.replicate letters 0)
  let ⟨unknowns⟩ ← ensureAll ((List.range letters).filter (p.generators.size ≤ ·)) fun i =>
    ensure (modulus ∣ sums[i]?.getD 0) "Q3"
      s!"the exponent sum of letter {i} is not a multiple of the modulus"
  let ⟨obstructs⟩ ← ensure (¬modulus ∣ sums[generator]?.getD 0) "Q3"
    "the generator's exponent sum is a multiple of the modulus"
  return ⟨fun solvable => obstructs <| by
    have multiple := dvd_exponentSum (modulus := modulus) (List.isEmpty_iff.1 free) over solvable
      (fun i lt le => by simpa [sums, getElem?_addExponents, lt, le] using unknowns i) generator
    by_cases h : generator < letters <;> simp [sums, getElem?_addExponents, h, multiple]⟩

end Dehn.Verify.Unsolvable
