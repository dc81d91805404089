import Dehn.Verify.Algebra.Free

/-!
# Permutations with labels

A map of a network takes each generator to an element of the wreath product of the target by the
permutations of the points. This file has that group, and traces a word in it from one point.
-/

namespace Dehn.Verify.Network

structure Wreath (points : Nat) (T : Type) where
  forth : Fin points → Fin points
  back : Fin points → Fin points
  label : Fin points → T
  back_forth : ∀ p, back (forth p) = p
  forth_back : ∀ p, forth (back p) = p

variable {points : Nat} {T : Type} [Monoid T] [IsGroup T] {p q r : Fin points}

namespace Wreath

def Takes (f : Wreath points T) (p q : Fin points) (label : T) : Prop :=
  f.forth p = q ∧ f.label p = label

variable {f g : Wreath points T} {a b : T}

omit [Monoid T] [IsGroup T] in
private theorem ext (h : ∀ p, f.Takes p (g.forth p) (g.label p)) : f = g := by
  have forth : f.forth = g.forth := funext fun p => (h p).1
  have label : f.label = g.label := funext fun p => (h p).2
  have back : f.back = g.back := funext fun p => by
    rw [← g.back_forth (f.back p), ← forth, f.forth_back]
  cases f; cases g; simp_all

instance : Monoid (Wreath points T) where
  mul f g := ⟨fun p => g.forth (f.forth p), fun p => f.back (g.back p),
    fun p => f.label p * g.label (f.forth p), by simp [back_forth], by simp [forth_back]⟩
  one := ⟨id, id, fun _ => 1, fun _ => rfl, fun _ => rfl⟩
  inv f := ⟨f.back, f.forth, fun p => (f.label (f.back p))⁻¹, f.forth_back, f.back_forth⟩
  mul_assoc _ _ _ := ext fun _ => ⟨rfl, mul_assoc ..⟩
  one_mul _ := ext fun _ => ⟨rfl, one_mul _⟩
  mul_one _ := ext fun _ => ⟨rfl, mul_one _⟩

instance : IsGroup (Wreath points T) :=
  ⟨fun f => ext fun p => ⟨f.forth_back p, inv_mul_cancel _⟩⟩

omit [IsGroup T]

theorem eq_one (h : ∀ p, f.Takes p p 1) : f = 1 := ext h

theorem Takes.one : (1 : Wreath points T).Takes p p 1 := ⟨rfl, rfl⟩

theorem Takes.mul : f.Takes p q a → g.Takes q r b → (f * g).Takes p r (a * b) := by
  rintro ⟨rfl, rfl⟩ ⟨rfl, rfl⟩; exact ⟨rfl, rfl⟩

theorem Takes.inv : f.Takes p q a → f⁻¹.Takes q p a⁻¹ := by
  rintro ⟨rfl, rfl⟩; exact ⟨f.back_forth p, congrArg (fun p => (f.label p)⁻¹) (f.back_forth p)⟩

theorem Takes.pow (h : f.Takes p p a) : ∀ n : Nat, (f ^ n).Takes p p (a ^ n)
  | 0 => .one
  | n + 1 => (h.pow n).mul h

end Wreath

/-- The image of a generator. -/
structure Labelled (points : Nat) where
  forth : Vector (Fin points) points
  back : Vector (Fin points) points
  labels : Vector Word points
  inverse : ∀ p : Fin points, back.get (forth.get p) = p ∧ forth.get (back.get p) = p

namespace Labelled

/-- P3, X1 and V1. -/
def check (points letters : Nat) (entries : Array (Nat × Word)) : Check (Labelled points) := do
  let ⟨size⟩ ← ensure (entries.size = points) "P3" "there is not an entry for each point"
  let entries : Vector (Nat × Word) points := ⟨entries, size⟩
  require (entries.all fun (_, label) => label.isOver letters) "X1" "a label's letter is not one of the target's"
  let forth : Vector (Fin points) points ← entries.mapM fun (q, _) => do
    let ⟨point⟩ ← ensure (q < points) "X1" s!"there is no point {q}"
    return Fin.mk q point
  let back := Fin.foldl points (fun back p => back.set (forth.get p) p) forth
  let ⟨inverse⟩ ← ensure
    (∀ p ∈ List.finRange points, back.get (forth.get p) = p ∧ forth.get (back.get p) = p) "V1"
    "a generator does not permute the points"
  let labels := entries.map fun (entry : Nat × Word) => entry.2.reduce
  return ⟨forth, back, labels, fun p => inverse p (List.mem_finRange p)⟩

def value (image : Labelled points) (x : Nat → T) : Wreath points T :=
  ⟨image.forth.get, image.back.get, fun p => (image.labels.get p).value x,
    (image.inverse · |>.1), (image.inverse · |>.2)⟩

end Labelled

/-- A point, and the inverse of the label so far: a word grows at its front. -/
structure Trail (points : Nat) where
  point : Fin points
  inverse : Word

variable {x : Nat → T} {f g : Wreath points T} {start middle stop : Trail points}

def Trail.Leads (x : Nat → T) (f : Wreath points T) (start stop : Trail points) : Prop :=
  f.Takes start.point stop.point (start.inverse.value x * (stop.inverse.value x)⁻¹)

private theorem Trail.Leads.one : Leads x 1 start start := by simpa [Leads] using Wreath.Takes.one

private theorem Trail.Leads.mul (h : Leads x f start middle) (k : Leads x g middle stop) :
    Leads x (f * g) start stop := by simpa [Leads] using Wreath.Takes.mul h k

namespace Labelled

variable (image : Labelled points) (backwards : Bool)

private def walk : Nat → Trail points → Trail points
  | 0, trail => trail
  | steps + 1, ⟨p, w⟩ => walk steps <|
    if backwards then ⟨image.back.get p, (image.labels.get (image.back.get p)).mul w⟩
    else ⟨image.forth.get p, (image.labels.get p).invMul w⟩

private theorem walk_leads (steps : Nat) (start : Trail points) :
    start.Leads x ((if backwards then (image.value x)⁻¹ else image.value x) ^ steps)
      (image.walk backwards steps start) := by
  fun_induction walk image backwards steps start with
  | case1 => exact .one
  | case2 steps p w ih =>
    refine pow_succ' (M := Wreath points T) .. ▸ .mul ?_ ih
    cases backwards
    · exact ⟨rfl, by simp [value]⟩
    · exact ⟨rfl, show ((image.labels.get (image.back.get p)).value x)⁻¹ = _ by simp⟩

/-- The length of the cycle through `start`, unless the fuel runs out first. -/
private def cycle (start p : Fin points) (length : Nat) : Nat → Nat
  | 0 => length
  | fuel + 1 => if p = start then length else cycle start (image.forth.get p) (length + 1) fuel

variable [Limits]

/-- Whole turns of the cycle are taken at once, as a power of its label. -/
private def power (steps : Nat) (start : Trail points) : Check (Trail points) :=
  let p := start.point
  let length := image.cycle p (image.forth.get p) 1 (min points steps)
  if steps < 2 * length then .ok (image.walk backwards steps start) else
  let turn := image.walk backwards length ⟨p, .nil⟩
  if turn.point = p then
    (image.walk backwards (steps % length) ⟨p, ·⟩) <$>
      turn.inverse.powerMul (steps / length : Nat) start.inverse
  else .ok (image.walk backwards steps start)

private theorem power_leads {steps : Nat} (h : image.power backwards steps start = .ok stop) :
    start.Leads x ((if backwards then (image.value x)⁻¹ else image.value x) ^ steps) stop := by
  revert h
  fun_cases power image backwards steps start
  case case2 p length _ turn closed =>
    rw [map_eq_ok]
    rintro ⟨w, turns, rfl⟩
    have once : Wreath.Takes _ p turn.point (1 * (turn.inverse.value x)⁻¹) :=
      image.walk_leads backwards length ⟨p, .nil⟩
    rw [closed] at once
    conv => arg 2; rw [← Nat.div_add_mod steps length, pow_add, pow_mul]
    refine .mul (middle := ⟨p, w⟩) ?_ (walk_leads ..)
    simpa [Trail.Leads, Word.value_powerMul (x := x) turns, inv_pow, -Int.natCast_ediv] using
      once.pow (steps / length)
  all_goals rintro ⟨⟩; exact walk_leads ..

end Labelled

/-- The letters beyond the generators do nothing. -/
def letterImage (images : Array (Labelled points)) (x : Nat → T) (g : Nat) : Wreath points T :=
  (images[g]?.map (·.value x)).getD 1

def trace [Limits] (images : Array (Labelled points)) : Word → Trail points → Check (Trail points)
  | .nil, trail => .ok trail
  | .cons g n rest, trail => do
    trace images rest (← (← cite images g "generator").power (n < 0) n.natAbs trail)

theorem trace_leads [Limits] {images : Array (Labelled points)} {w : Word}
    (h : trace images w start = .ok stop) : start.Leads x (w.value (letterImage images x)) stop := by
  induction w generalizing start with
  | nil => cases h; exact .one
  | cons g n rest ih =>
    simp only [trace, bind_eq_ok, cite_eq_ok] at h
    obtain ⟨image, cited, middle, first, later⟩ := h
    refine .mul ?_ (ih later)
    have leads := image.power_leads (x := x) _ first
    simp only [decide_eq_true_eq] at leads
    simp only [letterImage, cited]
    exact leads

end Dehn.Verify.Network
