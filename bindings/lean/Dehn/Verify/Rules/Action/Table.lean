import Dehn.Verify.Algebra.Representation

/-!
# Maps of points with shifts

A motion sends the place `(z, k)` to `(point z, k + shift z)`, modulo `m`. A table stores one.
Shifts are kept reduced, and numbers from `n` on are fixed, so that equal motions are identical.
-/

namespace Dehn.Verify.Action

variable {n : Nat} {m : Int}

@[ext] structure Motion (n : Nat) (m : Int) where
  point : Nat → Nat
  shift : Nat → Int
  point_lt : ∀ z < n, point z < n
  reduced : ∀ z, shift z % m = shift z

instance : Monoid (Motion n m) where
  mul a b := ⟨fun z => b.point (a.point z), fun z => (a.shift z + b.shift (a.point z)) % m,
    fun z lt => b.point_lt _ (a.point_lt z lt), by simp⟩
  one := ⟨id, fun _ => 0, fun _ lt => lt, by simp⟩
  inv a := a
  mul_assoc a b c := Motion.ext rfl <| funext fun z => by
    show ((_ + _) % m + _) % m = (_ + (_ + _) % m) % m
    simp [Int.add_assoc]; rfl
  one_mul a := Motion.ext rfl <| funext fun z =>
    (congrArg (· % m) (Int.zero_add _)).trans (a.reduced z)
  mul_one a := Motion.ext rfl <| funext fun z =>
    (congrArg (· % m) (Int.add_zero _)).trans (a.reduced z)

/-- The shifts may be left out if they are all 0. -/
structure Table (n : Nat) (m : Int) where
  points : Array Nat
  shifts : Array Int
  size : points.size = n
  short : shifts.size ≤ n
  points_lt : ∀ z ∈ points, z < n
  reduced : ∀ k ∈ shifts, k % m = k
  deriving DecidableEq

namespace Table

@[inline] def point (a : Table n m) (z : Nat) : Nat := a.points.getD z z

@[inline] def shift (a : Table n m) (z : Nat) : Int := a.shifts.getD z 0

theorem point_lt (a : Table n m) (z : Nat) (lt : z < n) : a.point z < n := by
  simpa [point, a.size, lt] using a.points_lt _ (Array.getElem_mem (a.size.symm ▸ lt))

theorem outside (a : Table n m) {z : Nat} (h : ¬z < n) : a.point z = z ∧ a.shift z = 0 := by
  have : ¬z < a.shifts.size := by have := a.short; omega
  simp [point, shift, a.size, h, this]

def motion (a : Table n m) : Motion n m where
  point := a.point
  shift := a.shift
  point_lt := a.point_lt
  reduced z := by by_cases h : z < a.shifts.size <;> simp [shift, h, a.reduced]

def one (n : Nat) (m : Int) : Table n m := ⟨.range n, #[], by simp, by simp, by simp, by simp⟩

theorem motion_one : (one n m).motion = 1 := by
  refine Motion.ext (funext fun z => ?_) (funext fun z => ?_)
  · show (one n m).point z = z
    by_cases h : z < n <;> simp [one, point, h]
  · show (one n m).shift z = 0
    simp [one, shift]

/-- Looks up the first `k` points. `Array.map` would write each entry twice. -/
private def lookUp (images : @& Array Nat) : (k : Nat) → (points : Array Nat) → k ≤ points.size →
    Array Nat
  | 0, points, _ => points
  | k + 1, points, h =>
    let z := points[k]
    lookUp images k (points.set k (images.getD z z)) (by simp; omega)

private theorem getElem?_lookUp (images : Array Nat) (k : Nat) (points : Array Nat)
    (h : k ≤ points.size) (i : Nat) : (lookUp images k points h)[i]? =
      if i < k then points[i]?.map fun z => images.getD z z else points[i]? := by
  fun_induction lookUp images k points h <;> grind

private theorem lookUp_eq (b : Table n m) (points : Array Nat) :
    lookUp b.points points.size points (Nat.le_refl _) = points.map b.point :=
  Array.ext_getElem? fun i => by
    by_cases h : i < points.size <;> simp [getElem?_lookUp, h, point]

/-- The points of `a` are updated in place. -/
def mul (a b : Table n m) : Table n m :=
  let shifts := if a.shifts.isEmpty ∧ b.shifts.isEmpty then #[]
    else a.points.mapIdx fun z q => (a.shift z + b.shift q) % m
  { points := lookUp b.points a.points.size a.points (Nat.le_refl _), shifts
    size := by rw [lookUp_eq]; simp [a.size]
    short := by unfold shifts; split <;> simp [a.size]
    points_lt := by
      rw [lookUp_eq]
      exact Array.forall_mem_map.2 fun z h => b.point_lt z (a.points_lt z h)
    reduced := by
      unfold shifts; split
      · simp
      · intro k h
        obtain ⟨_, _, rfl⟩ := Array.mem_mapIdx.1 h
        simp }

theorem motion_mul (a b : Table n m) : (a.mul b).motion = a.motion * b.motion := by
  refine Motion.ext (funext fun z => ?_) (funext fun z => ?_)
  · show (a.mul b).point z = b.point (a.point z)
    by_cases h : z < n
    · simp only [mul, lookUp_eq]
      simp [point, a.size, h]
    · simp [outside _ h]
  · show (a.mul b).shift z = (a.shift z + b.shift (a.point z)) % m
    by_cases h : z < n
    · simp only [mul, shift]
      split <;> simp_all [point, a.size]
    · simp [outside _ h]

def same (a b : Table n m) : Bool :=
  a.points == b.points &&
    (a.shifts == b.shifts || n.all fun z _ => a.shift z == b.shift z)

theorem same_iff {a b : Table n m} : a.same b ↔ a.motion = b.motion := by
  simp only [same, Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, Nat.all_eq_finRange_all,
    List.all_eq_true, List.mem_finRange, true_imp_iff, Motion.ext_iff, motion, funext_iff]
  refine ⟨fun ⟨points, shifts⟩ => ⟨by simp [point, points], fun z => ?_⟩,
    fun ⟨points, shifts⟩ => ⟨?_, .inr fun z => shifts z⟩⟩
  · by_cases h : z < n
    · exact shifts.elim (by simp +contextual [shift]) (· ⟨z, h⟩)
    · simp [outside _ h]
  · exact Array.ext (by rw [a.size, b.size]) fun z ha hb => by simpa [point, ha, hb] using points z

def read (n : Nat) (m : Int) (entries : Array (Nat × Int)) : Check (Table n m) := do
  let ⟨size⟩ ← ensure (entries.size = n) "P3" "there is not an image for each point"
  let points := entries.map (·.1)
  let ⟨lt⟩ ← ensure (points.all (· < n)) "X1" "an image is not a point"
  let shifts := if entries.all (·.2 % m = 0) then #[] else entries.map (·.2 % m)
  return {
    points, shifts
    size := by simpa [points]
    short := by unfold shifts; split <;> simp [size]
    points_lt := by simpa only [Array.all_eq_true_iff_forall_mem, decide_eq_true_eq] using lt
    reduced := by
      unfold shifts; split
      · simp
      · exact Array.forall_mem_map.2 (by simp) }

/-- The inverse, if there is one. That is not proved: its users test the product. -/
def inverse (a : Table n m) : Table n m :=
  let points : {points : Array Nat // points.size = n ∧ ∀ z ∈ points, z < n} :=
    n.fold (init := ⟨a.points, a.size, a.points_lt⟩) fun z lt ⟨points, size, points_lt⟩ =>
      ⟨points.setIfInBounds (a.point z) z, by simpa,
        fun q mem => (Array.mem_or_eq_of_mem_setIfInBounds mem).elim (points_lt q) (· ▸ lt)⟩
  if a.shifts.isEmpty then ⟨points.1, #[], points.2.1, by simp, points.2.2, by simp⟩
  else ⟨points.1, points.1.map (-a.shift · % m), points.2.1, by simp [points.2.1], points.2.2,
    Array.forall_mem_map.2 (by simp)⟩

def invert (a : Table n m) : Check (Table n m) := do
  let inverse := a.inverse
  require ((inverse.mul a).same (one n m)) "A2" "an element does not permute the points"
  return inverse

theorem motion_invert {a b : Table n m} {f : Motion n m} (e : a.invert = .ok b)
    (cancels : a.motion * f = 1) : b.motion = f := by
  simp only [invert, bind_eq_ok, require_eq_ok, pure_eq_ok, same_iff, motion_mul, motion_one] at e
  obtain ⟨_, left, rfl⟩ := e
  simpa [cancels] using congrArg (· * f) left

instance : Arithmetic.IsInversion (some invert) fun a : Table n m => (a.motion = ·) :=
  ⟨by rintro _ ⟨⟩ a _ _ rfl cancels _ e; exact motion_invert e cancels⟩

def arithmetic (symbols : Array (Table n m)) : Arithmetic (Table n m) :=
  let one := one n m
  { one, symbol := (symbols.getD · one), mul := fun a b => pure (a.mul b) }

theorem computes (symbols : Array (Table n m)) (p : Presentation) :
    (arithmetic symbols).Computes p (·.motion = ·)
      fun s => ((arithmetic symbols).symbol s).motion where
  one := motion_one
  symbol _ _ := rfl
  mul ha hb _ e := by rw [← pure_eq_ok.1 e, ← ha, ← hb]; exact motion_mul ..

end Table

end Dehn.Verify.Action
