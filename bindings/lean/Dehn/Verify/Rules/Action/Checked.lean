import Dehn.Verify.Algebra.Span
import Dehn.Verify.Rules.Action.Table

/-!
# Actions that meet A1 to A3

An element `g` sends the place `(z, k)` to `(a.point g z, k + a.shift g z)`, modulo `a.modulus`.
-/

namespace Dehn.Verify.Action

structure Checked (p : Presentation) where
  points : Nat
  modulus : Int
  arithmetic : Arithmetic (Table points modulus)
  points_pos : 0 < points
  modulus_nonneg : 0 ≤ modulus
  computes : arithmetic.Computes p (·.motion = ·) fun s => (arithmetic.symbol s).motion
  represents : ∃ φ, p.Represents (fun s => (arithmetic.symbol s).motion) φ

private def readSymbols (group : Bool) (action : Action) :
    Check (Array (Table action.points action.modulus)) := do
  let mut symbols := #[]
  for (entries, g) in action.images.zipIdx do
    let table ← within s!"generator {g}" (Table.read _ _ entries)
    symbols := symbols.push table
    if group then symbols := symbols.push table.inverse
  return symbols

/-- A1 to A3, with P3 and X1. -/
def check [Limits] (p : Presentation) (action : Action) : Check (Checked p) := do
  let ⟨points_pos⟩ ← ensure (0 < action.points) "A1" "there is no point"
  let ⟨modulus_nonneg⟩ ← ensure (0 ≤ action.modulus) "A1" "the modulus is negative"
  require (action.images.size = p.generators.size) "P3" "there are not images for each generator"
  require (action.witness.isOver p.generators.size) "X1" "the witness is not in the generators"
  let symbols ← readSymbols (p.kind = .group) action
  afford (16 * action.points)
  let arithmetic := Table.arithmetic symbols
  let ⟨inverses⟩ ← arithmetic.checkInverses p Table.same "A2"
  let ⟨satisfies⟩ ← arithmetic.checkRelations p Table.same "A3" (some Table.invert)
  have computes := Table.computes symbols p
  have identifies : Arithmetic.Identifies Table.same (·.motion = ·) :=
    fun ha hb same => ha ▸ hb ▸ Table.same_iff.1 same
  return ⟨_, _, arithmetic, points_pos, modulus_nonneg, computes,
    computes.represents identifies (computes.inverts identifies inverses) satisfies⟩

namespace Checked

variable {p : Presentation} (a : Checked p) (g h : p.Element) (z : Nat)

noncomputable def motion : p.Element → Motion a.points a.modulus := a.represents.choose

noncomputable def point : Nat := (a.motion g).point z

noncomputable def shift : Int := (a.motion g).shift z

theorem motion_represents :
    p.Represents (fun s => (a.arithmetic.symbol s).motion) a.motion := a.represents.choose_spec

theorem point_lt (lt : z < a.points) : a.point g z < a.points := (a.motion g).point_lt z lt

@[simp] theorem shift_emod : a.shift g z % a.modulus = a.shift g z := (a.motion g).reduced z

@[simp] theorem point_one : a.point 1 z = z := congrArg (·.point z) a.motion_represents.one

@[simp] theorem shift_one : a.shift 1 z = 0 := congrArg (·.shift z) a.motion_represents.one

theorem point_mul : a.point (g * h) z = a.point h (a.point g z) :=
  congrArg (·.point z) (a.motion_represents.mul g h)

theorem shift_mul : a.shift (g * h) z = (a.shift g z + a.shift h (a.point g z)) % a.modulus :=
  congrArg (·.shift z) (a.motion_represents.mul g h)

/-- The whole map of an expression. -/
def evaluate (u : Expression) :
    Check {table : Table a.points a.modulus // table.motion = a.motion (u.value p.letter)} := do
  let ⟨table, e⟩ ← (a.arithmetic.evaluate p u (some Table.invert)).attach
  return ⟨table, a.computes.evaluates a.motion_represents u table e⟩

theorem table_eq {a : Checked p} {g : p.Element} {table : Table a.points a.modulus}
    (h : table.motion = a.motion g) (z : Nat) :
    table.point z = a.point g z ∧ table.shift z = a.shift g z :=
  ⟨congrArg (·.point z) h, congrArg (·.shift z) h⟩

/-- Where `g` sends a place. -/
noncomputable def act (place : Nat × Int) (g : p.Element) : Nat × Int :=
  (a.point g place.1, (place.2 + a.shift g place.1) % a.modulus)

theorem act_mul (place : Nat × Int) : a.act place (g * h) = a.act (a.act place g) h := by
  simp [act, point_mul, shift_mul, Int.add_assoc]

private def step (table : Table a.points a.modulus) (place : Nat × Int) : Nat × Int :=
  (table.point place.1, (place.2 + table.shift place.1) % a.modulus)

private theorem step_eq {a : Checked p} {g : p.Element} {table : Table a.points a.modulus}
    (h : table.motion = a.motion g) (place : Nat × Int) : a.step table place = a.act place g := by
  simp [step, act, table_eq h]

mutual
/-- Moves one place, and makes a whole map only where that is quicker or the brackets need one. -/
private def move : Expression → Nat × Int → Check (Nat × Int)
  | .product us, place => moveAll us place
  | .power (.letter g) n, place =>
    if n ≠ 0 ∧ n.natAbs ≤ a.points then do
      let table ← a.evaluate (.power (.letter g) n.sign)
      return n.natAbs.repeat (a.step table.1) place
    else return a.step (← a.evaluate (.power (.letter g) n)).1 place
  | u, place => return a.step (← a.evaluate u).1 place

private def moveAll : List Expression → Nat × Int → Check (Nat × Int)
  | [], place => pure (place.1, place.2 % a.modulus)
  | u :: us, place => do moveAll us (← move u place)
end

private theorem repeat_step {a : Checked p} {g : p.Element} {table : Table a.points a.modulus}
    (h : table.motion = a.motion g) (place : Nat × Int) :
    ∀ k ≠ 0, k.repeat (a.step table) place = a.act place (g ^ k)
  | 1, _ => by simpa [Nat.repeat] using step_eq h place
  | k + 2, _ => by rw [Nat.repeat, repeat_step h place (k + 1) nofun, step_eq h, ← act_mul]; rfl

private theorem move_gives (u : Expression) (place : Nat × Int) :
    (a.move u place).Gives (· = a.act place (u.value p.letter)) := by
  have whole u place : Check.Gives (return a.step (← a.evaluate u).1 place)
      (· = a.act place (u.value p.letter)) := fun _ e =>
    have ⟨table, _, e⟩ := bind_eq_ok.1 e
    pure_eq_ok.1 e ▸ step_eq table.2 place
  induction u generalizing place with
  | nil => simp [Check.Gives, move, moveAll, act]
  | cons u us ihu ihus =>
    intro _ e
    rw [move, moveAll] at e
    obtain ⟨next, first, rest⟩ := bind_eq_ok.1 e
    rw [Expression.value_cons, act_mul, ← ihu _ _ first]
    exact ihus _ _ (by rwa [move])
  | power u n =>
    cases u with
    | letter g =>
      rw [move]; split
      · intro _ e
        obtain ⟨table, -, e⟩ := bind_eq_ok.1 e
        rw [← pure_eq_ok.1 e, repeat_step table.2 _ _ (by omega)]
        by_cases sign : n < 0
        · simp [Int.sign_eq_neg_one_of_neg sign, zpow_of_neg _ sign]
        · have positive : 0 < n := by omega
          simp [Int.sign_eq_one_of_pos positive, zpow_of_nonneg _ (Int.le_of_lt positive)]
      · exact whole _ _
    | _ => simp only [move]; exact whole _ _
  | _ => simp only [move]; exact whole _ _

/-- Where an expression sends `(z, 0)`. -/
def follow (u : Expression) (z : Nat) : Check {place : Nat × Int //
    place = (a.point (u.value p.letter) z, a.shift (u.value p.letter) z)} := do
  let ⟨place, e⟩ ← (a.move u (z, 0)).attach
  return ⟨place, by simpa [act] using a.move_gives u _ _ e⟩

/-- `g` fixes `(z, 0)`. -/
def Fixes : Prop := a.point g z = z ∧ a.shift g z = 0

def decideFixes (u : Expression) (z : Nat) : Check (Decidable (a.Fixes (u.value p.letter) z)) := do
  let ⟨place, e⟩ ← a.follow u z
  return decidable_of_iff (place = (z, 0)) (by simp [e, Fixes])

/-- A stabiliser is a subgroup. -/
theorem fixes_of_span {a : Checked p} {us : List Expression} {g : p.Element} {z : Nat}
    (span : p.Span us g) (fixed : ∀ u ∈ us, a.Fixes (u.value p.letter) z) : a.Fixes g z := by
  refine span.induction fixed ?_ (by simp [Fixes]) fun kind g ⟨point, shift⟩ => ?_
  · simp +contextual [Fixes, point_mul, shift_mul]
  · have := p.isGroup kind
    exact ⟨by simpa [point] using (a.point_mul g g⁻¹ z).symm,
      by simpa [point, shift] using (a.shift_mul g g⁻¹ z).symm⟩

end Checked

end Dehn.Verify.Action
