import Dehn.Verify.Statement

/-!
# Square matrices modulo `m`

Entries are kept reduced, so equal matrices are identical. To reduce modulo 0 changes nothing.
-/

namespace Dehn.Verify.Matrices

section Sums

variable {ι κ : Type} {items : List ι} {f g : ι → Int}

private def sum (items : List ι) (f : ι → Int) : Int := (items.map f).sum

private theorem sum_mul (c : Int) : sum items f * c = sum items (f · * c) := by
  induction items <;> simp_all [sum, Int.add_mul]

private theorem mul_sum (c : Int) : c * sum items f = sum items (c * f ·) := by
  simpa only [Int.mul_comm] using sum_mul c

private theorem sum_add : sum items (fun i => f i + g i) = sum items f + sum items g := by
  induction items <;> simp_all [sum]; omega

private theorem sum_zero (h : ∀ i ∈ items, f i = 0) : sum items f = 0 := by
  induction items <;> simp_all [sum]

private theorem sum_comm (others : List κ) (f : ι → κ → Int) :
    sum items (fun i => sum others (f i)) = sum others fun k => sum items (f · k) := by
  induction items with
  | nil => exact (sum_zero fun _ _ => rfl).symm
  | cons i items ih => exact (congrArg (_ + ·) ih).trans sum_add.symm

private theorem sum_emod {m : Int} (h : ∀ i, f i % m = g i % m) :
    sum items f % m = sum items g % m := by
  induction items with
  | nil => rfl
  | cons i items ih =>
    show (f i + sum items f) % m = (g i + sum items g) % m
    rw [Int.add_emod, h, ih, ← Int.add_emod]

private theorem sum_single {k : ι} (distinct : items.Nodup) (mem : k ∈ items)
    (h : ∀ i ≠ k, f i = 0) : sum items f = f k := by
  induction items with
  | nil => contradiction
  | cons i items ih =>
    show f i + sum items f = f k
    rw [List.nodup_cons] at distinct
    by_cases e : i = k
    · rw [sum_zero fun j hj => h j fun _ => by simp_all, e, Int.add_zero]
    · rw [h i e, ih distinct.2 (List.mem_of_ne_of_mem (Ne.symm e) mem), Int.zero_add]

private theorem foldl_support (start : Int) :
    (items.filter (f · ≠ 0)).foldl (fun total i => total + f i * g i) start =
      start + sum items fun i => f i * g i := by
  induction items generalizing start with
  | nil => simp [sum]
  | cons i items ih => by_cases zero : f i = 0 <;> simp_all [sum, Int.add_assoc]

/-- The sum of the products, modulo `m`. An `Int` is allocated from 32 bits on and a `Nat` from 64,
so middling moduli are worked in `Nat`, and reduced at each step. -/
@[inline] private def dot (m : Int) (items : List ι) (f g : ι → Int) : Int :=
  if 2 ^ 12 < m ∧ m < 2 ^ 31 then
    let m := m.natAbs
    (items.foldl (fun total i => (total + (f i).natAbs * (g i).natAbs) % m) 0 : Nat)
  else items.foldl (fun total i => total + f i * g i) 0 % m

private theorem dot_eq {m : Int} (hf : ∀ i, f i % m = f i) (hg : ∀ i, g i % m = g i) :
    dot m items f g = items.foldl (fun total i => total + f i * g i) 0 % m := by
  unfold dot; split
  · have natural {k : Int} (h : k % m = k) : (k.natAbs : Int) = k :=
      Int.natAbs_of_nonneg (h ▸ Int.emod_nonneg k (by omega))
    refine List.foldl_rel (r := fun (a : Nat) (b : Int) => a = b % m) (by simp) fun i _ a b h => ?_
    simp [natural (hf i), natural (hg i), h, show (m.natAbs : Int) = m by omega]
  · rfl

end Sums

structure Matrix (d : Nat) (m : Int) where
  rows : Vector (Vector Int d) d
  reduced : ∀ i j : Fin d, rows[i][j] % m = rows[i][j]

namespace Matrix

variable {d : Nat} {m : Int}

@[inline] private def entry (a : Matrix d m) (i j : Fin d) : Int := a.rows[i][j]

theorem ext_rows {a b : Matrix d m} (h : a.rows = b.rows) : a = b := by
  cases a; cases b; simpa

private theorem ext {a b : Matrix d m} (h : ∀ i j, a.entry i j = b.entry i j) : a = b :=
  ext_rows <| Vector.ext fun i hi => Vector.ext fun j hj => h ⟨i, hi⟩ ⟨j, hj⟩

def ofFn (f : Fin d → Fin d → Int) : Matrix d m :=
  ⟨.ofFn fun i => .ofFn fun j => f i j % m, by simp⟩

def one : Matrix d m := ofFn fun i j => if i = j then 1 else 0

/-- The zeros of `a` are passed over, since triangular and sparse matrices are common. -/
def mul (a b : Matrix d m) : Matrix d m where
  rows :=
    let indices := List.finRange d
    a.rows.map fun row : Vector Int d =>
      let support := indices.filter fun k : Fin d => row[k] ≠ (0 : Int)
      .ofFn fun j => dot m support (fun k => row[k]) (b.entry · j)
  reduced i j := by
    simp only [Fin.getElem_fin, Vector.getElem_map, Vector.getElem_ofFn]
    rw [dot_eq (by exact a.reduced i) (by exact (b.reduced · j)), Int.emod_emod]

private theorem entry_one (i j : Fin d) :
    (one : Matrix d m).entry i j = (if i = j then 1 else 0) % m := by simp [one, ofFn, entry]

private theorem entry_mul (a b : Matrix d m) (i j : Fin d) :
    (a.mul b).entry i j = sum (.finRange d) (fun k => a.entry i k * b.entry k j) % m := by
  rw [← Int.zero_add (sum ..), ← foldl_support]
  simp only [mul, entry, Fin.getElem_fin, Vector.getElem_map, Vector.getElem_ofFn]
  exact dot_eq (a.reduced i) (b.reduced · j)

private theorem sum_emod_mul (f g : Fin d → Int) :
    sum (.finRange d) (fun k => f k % m * g k) % m = sum (.finRange d) (fun k => f k * g k) % m :=
  sum_emod fun _ => by rw [Int.mul_emod, Int.emod_emod, ← Int.mul_emod]

private theorem sum_mul_emod (f g : Fin d → Int) :
    sum (.finRange d) (fun k => f k * (g k % m)) % m =
      sum (.finRange d) (fun k => f k * g k) % m := by
  simpa only [Int.mul_comm] using sum_emod_mul g f

instance : Monoid (Matrix d m) where
  mul := mul
  one := one
  inv a := a
  mul_assoc a b c := ext fun i j => by
    show ((a.mul b).mul c).entry i j = (a.mul (b.mul c)).entry i j
    simp only [entry_mul, sum_emod_mul, sum_mul_emod]
    simp only [sum_mul, mul_sum, Int.mul_assoc]
    rw [sum_comm]
  one_mul a := ext fun i j => by
    show (one.mul a).entry i j = _
    simp only [entry_mul, entry_one, sum_emod_mul]
    rw [sum_single (List.nodup_finRange d) (List.mem_finRange i) fun k h => by simp [h.symm]]
    simpa [entry] using a.reduced i j
  mul_one a := ext fun i j => by
    show (a.mul one).entry i j = _
    simp only [entry_mul, entry_one, sum_mul_emod]
    rw [sum_single (List.nodup_finRange d) (List.mem_finRange j) fun k h => by simp [h]]
    simpa [entry] using a.reduced i j

end Matrix

end Dehn.Verify.Matrices
