import Dehn.Verify.Algebra.Arithmetic
import Dehn.Verify.Algebra.Free
import Dehn.Verify.Rules.Network.Lists
import Dehn.Verify.Rules.Network.Wreath

/-! # Where a map takes an expression, and with what label -/

namespace Dehn.Verify.Network

/-- A point, and the inverse of the label so far, since a word grows at its front. -/
structure Trail (points : Nat) where
  point : Fin points
  inverse : Word

/-- The trail from each point. -/
abbrev Trails (points : Nat) := Vector (Trail points) points

variable {G H : Group} {points : Nat} {f g : Wreath points H.Element}
  {start middle stop : Trail points} {table : Trails points}

namespace Trail

def Leads (H : Group) (f : Wreath points H.Element) (start stop : Trail points) : Prop :=
  f.Takes start.point stop.point (start.inverse.value H.letter * (stop.inverse.value H.letter)⁻¹)

private theorem Leads.one : Leads H 1 start start := by simpa [Leads] using Wreath.Takes.one

private theorem Leads.mul (h : Leads H f start middle) (k : Leads H g middle stop) :
    Leads H (f * g) start stop := by simpa [Leads] using Wreath.Takes.mul h k

private def extend (table : Trails points) : Trail points → Trail points
  | ⟨p, w⟩ => ⟨(table.get p).point, (table.get p).inverse.mul w⟩

end Trail

def Trails.Stands (H : Group) (table : Trails points) (f : Wreath points H.Element) : Prop :=
  ∀ p, Trail.Leads H f ⟨p, .nil⟩ (table.get p)

private theorem Trails.Stands.extend (h : table.Stands H f) (start : Trail points) :
    Trail.Leads H f start (start.extend table) := by
  simpa [Trail.Leads, Trail.extend] using h start.point

@[local simp] private theorem get_map {α β : Type} (f : α → β) (v : Vector α points)
    (p : Fin points) : (v.map f).get p = f (v.get p) := Vector.getElem_map f p.2

@[local simp] private theorem get_ofFn {α : Type} (f : Fin points → α) (p : Fin points) :
    (Vector.ofFn f).get p = f p := Vector.getElem_ofFn p.2

/-- The trails of a generator and of its inverse. -/
private abbrev Image (H : Group) (points : Nat) :=
  {pair : Trails points × Trails points // ∃ f, pair.1.Stands H f ∧ pair.2.Stands H f⁻¹}

/-- P3, X1 and V1. -/
private def Image.check (H : Group) (points : Nat) (entries : Array (Nat × Word)) :
    Check (Image H points) := do
  let ⟨size⟩ ← ensure (entries.size = points) "P3" "there is not an entry for each point"
  let letters := H.generators.size
  let trails : Trails points ← (Vector.mk entries size).mapM fun (q, label) => do
    let ⟨point⟩ ← ensure (q < points) "X1" s!"there is no point {q}"
    require (label.isOver letters) "X1" "a label has a letter that is not one of the target's"
    return ⟨⟨q, point⟩, label.inv⟩
  let forth p := (trails.get p).point
  let back : Vector (Fin points) points :=
    Fin.foldl points (fun back p => back.set (forth p) p) (Vector.ofFn id)
  let ⟨inverse⟩ ← ensureAll (List.finRange points) fun p =>
    ensure (back.get (forth p) = p ∧ forth (back.get p) = p) "V1"
      s!"a generator does not permute the points, at point {p}"
  return ⟨(trails, back.map fun p => ⟨p, (trails.get p).inverse.inv⟩),
    ⟨forth, back.get, fun p => ((trails.get p).inverse.value H.letter)⁻¹,
      fun p => (inverse p (List.mem_finRange p)).1, fun p => (inverse p (List.mem_finRange p)).2⟩,
    fun p => ⟨rfl, by simp⟩,
    fun p => show back.get p = _ ∧ ((trails.get (back.get p)).inverse.value H.letter)⁻¹⁻¹ = _ by
      simp⟩

/-- The images of the generators of `G`, with labels in `H`. -/
structure Images (G H : Group) (points : Nat) where
  arithmetic : Arithmetic (Trails points)
  computes : ∃ x, arithmetic.Computes G.toPresentation (Trails.Stands H)
    fun s => (G.symbol s).value x

namespace Images

@[nospecialize]
private def multiply [Limits] (a b : Trails points) : Check (Trails points) := do
  -- A power doubles the labels at each step.
  afford (4 * Word.syllableBytes * b.foldl (fun size trail => trail.inverse.size size) 0)
  return a.map (·.extend b)

@[nospecialize]
def check [Limits] (G H : Group) (points : Nat) (entries : Array (Array (Nat × Word))) :
    Check (Images G H points) := do
  require (entries.size = G.generators.size) "P3" "there are not images for each generator"
  let images ← entries.mapM (Image.check H points)
  afford (32 * points)
  let one : Trails points := .ofFn (⟨·, .nil⟩)
  let symbol s := match images[s / 2]? with
    | some image => if s % 2 = 0 then image.1.1 else image.1.2
    | none => one
  return .mk ⟨one, symbol, multiply⟩ <| by
    have stands : one.Stands H 1 := fun p => by simpa [one] using Trail.Leads.one
    refine ⟨fun g => (images[g]?.map (·.2.choose)).getD 1, stands, fun s _ => ?_, ?_⟩
    · rcases found : images[s / 2]? with _ | image <;> by_cases even : s % 2 = 0 <;>
        simp only [symbol, Presentation.symbol, found, even] <;> simp [G.kind_eq, found, stands]
      · exact image.2.choose_spec.1
      · exact image.2.choose_spec.2
    · intro a b f g ha hb _ multiplied p
      obtain ⟨-, -, ⟨⟩⟩ := bind_eq_ok.1 multiplied
      simpa using (ha p).mul (hb.extend _)

variable (images : Images G H points)

noncomputable def letter : Nat → Wreath points H.Element := images.computes.choose

def evaluate (u : Expression) :
    Check {table : Trails points // table.Stands H (u.value images.letter)} := do
  let ⟨table, evaluated⟩ ← (images.arithmetic.evaluate G.toPresentation u).attach
  return ⟨table, images.computes.choose_spec.evaluate (fun _ => inferInstance) u table evaluated⟩

private def jump (u : Expression) (start : Trail points) : Check (Trail points) :=
  (start.extend ·.1) <$> images.evaluate u

mutual
/-- Follows one trail, and all of them only where that is quicker or the brackets need it. -/
def follow : Expression → Trail points → Check (Trail points)
  | .product us, start => followAll us start
  | .power (.letter g) n, start =>
    if n.natAbs ≤ points + 8 then do
      let table ← images.evaluate (if n < 0 then .power (.letter g) (-1) else .letter g)
      return n.natAbs.repeat (·.extend table.1) start
    else images.jump (.power (.letter g) n) start
  | u, start => images.jump u start

def followAll : List Expression → Trail points → Check (Trail points)
  | [], start => pure start
  | u :: us, start => do followAll us (← follow u start)
end

variable {images}

private theorem jump_leads {u : Expression} (h : images.jump u start = .ok stop) :
    Trail.Leads H (u.value images.letter) start stop := by
  obtain ⟨table, -, rfl⟩ := map_eq_ok.1 h
  exact table.2.extend start

private theorem repeat_leads (h : table.Stands H f) :
    ∀ k : Nat, Trail.Leads H (f ^ k) start (k.repeat (·.extend table) start)
  | 0 => .one
  | k + 1 => (repeat_leads h k).mul (h.extend _)

theorem follow_leads {u : Expression} (h : images.follow u start = .ok stop) :
    Trail.Leads H (u.value images.letter) start stop := by
  induction u generalizing start stop with
  | nil => cases h; simpa using Trail.Leads.one
  | cons u us head tail =>
    rw [follow, followAll] at h
    obtain ⟨_, first, rest⟩ := bind_eq_ok.1 h
    simpa using (head first).mul (tail (by rwa [follow]))
  | power u n =>
    cases u <;> simp only [follow] at h
    case letter g =>
      split at h
      · obtain ⟨table, -, ⟨⟩⟩ := bind_eq_ok.1 h
        have leads := repeat_leads (start := start) table.2 n.natAbs
        by_cases sign : n < 0
        · simpa [sign, zpow_of_neg _ sign] using leads
        · simpa [sign, zpow_of_nonneg _ (Int.not_lt.1 sign)] using leads
      · exact jump_leads h
    all_goals exact jump_leads h
  | _ => simp only [follow] at h; exact jump_leads h

end Images

end Dehn.Verify.Network
