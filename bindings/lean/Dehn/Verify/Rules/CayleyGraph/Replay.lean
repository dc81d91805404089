import Dehn.Verify.Algebra.Strings
import Dehn.Verify.Rules.Cosets.Table

/-!
# Replaying an enumeration of the elements of a monoid

The table is that of a coset enumeration, but its labels are elements and no entry has an inverse.
-/

namespace Dehn.Verify.CayleyGraph

open Cosets Graph

/-- A side of a pair, with its last letter apart. -/
structure Side where
  front : List Nat
  last : Option Nat

def Side.ofString (string : List Nat) : Side := ⟨string.dropLast, string.getLast?⟩

variable {width : Nat}

/-- The new node is an argument, since to read `g.size` after the call would make it copy `g`. -/
private def define (g : Graph width) (c x new : Nat) : Graph width := g.grow.set c x new

/-- Follows a string from a root, and defines the entries that are not known. -/
private def walk (g : Graph width) (c : Nat) : List Nat → Graph width × Nat
  | [] => (g, c)
  | x :: rest => match g.entry c x with
    | 0 => walk (define g c x g.size) g.size rest
    | d + 1 => walk g (g.root d) rest

/-- Makes `d` the end of a side whose front leads to `c`. -/
private def close (g : Graph width) (c : Nat) (last : Option Nat) (d : Nat) : Graph width :=
  match last with
  | none => g.merge c d
  | some x => match g.entry c x with
    | 0 => g.set c x d
    | e + 1 => g.merge e d

/-- Makes the ends of two sides one node. Their fronts lead to `a` and `b`. -/
private def meet (g : Graph width) (a b : Nat) : (u v : Option Nat) → Graph width
  | none, v => close g b v a
  | u, none => close g a u b
  | some x, some y => match g.entry a x, g.entry b y with
    | d + 1, _ => close g b (some y) d
    | 0, e + 1 => g.set a x e
    | 0, 0 => (define g a x g.size).set b y g.size

private def scan (g : Graph width) (c : Nat) (u v : Side) : Graph width :=
  let (g, a) := walk g c u.front
  let (g, b) := walk g c v.front
  meet g a b u.last v.last

@[inline] private def move (pairs : Array (Side × Side)) (g : Graph width) (c what : Nat) :
    Check (Graph width) :=
  if what < width then
    if g.entry c what = 0 then .ok (define g c what g.size)
    else reject "E6" "the entry is already known"
  else if h : what - width < pairs.size then
    let (u, v) := pairs[what - width]
    .ok (scan g c u v)
  else reject "X1" s!"there is no pair {what - width}"

private def enumerate (width : Nat) (pairs : List (List Nat × List Nat)) (moves : Array Move) :
    Check (Graph width) :=
  play (move (pairs.toArray.map fun pair => (.ofString pair.1, .ofString pair.2))) moves
    (start width) 0 0

section
variable {Q : Type} {act : Q → Nat → Q} {labels : List Q} {g : Graph width} {a b c d : Nat}
  {q r : Q}

private theorem labelled_define (h : g.Labelled act labels) (hc : labels[c]? = some q) (x : Nat) :
    ∃ more, labels <+: more ∧ (define g c x g.size).Labelled act more ∧
      more[g.size]? = some (act q x) :=
  have ⟨more, older, h, new⟩ := h.grow (act q x)
  ⟨more, older, h.set (label_of_prefix older hc) new, new⟩

private theorem labelled_walk (h : g.Labelled act labels) (hc : labels[c]? = some q)
    (u : List Nat) : ∃ more, labels <+: more ∧ (walk g c u).1.Labelled act more ∧
      more[(walk g c u).2]? = some (u.foldl act q) := by
  induction u generalizing g labels c q with
  | nil => exact ⟨_, List.prefix_rfl, h, hc⟩
  | cons x u ih =>
    rw [walk]
    split
    next =>
      obtain ⟨_, older, h, new⟩ := labelled_define h hc x
      exact (ih h new).imp fun _ h => ⟨older.trans h.1, h.2⟩
    next known => exact ih h (h.root (h.entry known hc))

private theorem labelled_close {last : Option Nat} (h : g.Labelled act labels)
    (hc : labels[c]? = some q) (hd : labels[d]? = some (last.toList.foldl act q)) :
    (close g c last d).Labelled act labels := by
  fun_cases close g c last d
  · exact h.merge hc hd
  · exact h.set hc hd
  next known => exact h.merge (h.entry known hc) hd

private theorem extends_meet {u v : Option Nat} (h : g.Labelled act labels)
    (ha : labels[a]? = some q) (hb : labels[b]? = some r)
    (same : u.toList.foldl act q = v.toList.foldl act r) : (meet g a b u v).Extends act labels := by
  fun_cases meet g a b u v
  · exact (labelled_close h hb (same ▸ ha)).extends
  · exact (labelled_close h ha (same ▸ hb)).extends
  · exact (labelled_close h hb (same ▸ h.entry ‹_› ha)).extends
  · exact (h.set ha ((h.entry ‹_› hb).trans (congrArg some same.symm))).extends
  next x _ _ _ =>
    obtain ⟨more, older, h, new⟩ := labelled_define h ha x
    exact ⟨more, older, h.set (label_of_prefix older hb) (new.trans (congrArg some same))⟩

private theorem extends_scan {u v : List Nat} (h : g.Labelled act labels) (hc : labels[c]? = some q)
    (same : u.foldl act q = v.foldl act q) :
    (scan g c (.ofString u) (.ofString v)).Extends act labels := by
  have whole (u : List Nat) : u.dropLast ++ u.getLast?.toList = u := by
    obtain rfl | ⟨_, _, rfl⟩ := u.eq_nil_or_concat <;> simp
  obtain ⟨_, first, h, ha⟩ := labelled_walk h hc u.dropLast
  obtain ⟨_, second, h, hb⟩ := labelled_walk h (label_of_prefix first hc) v.dropLast
  refine (extends_meet h (label_of_prefix second ha) hb ?_).mono (first.trans second)
  simpa only [Side.ofString, ← List.foldl_append, whole] using same

private theorem extends_enumerate {pairs : List (List Nat × List Nat)} {moves : Array Move}
    (base : Q) (same : ∀ pair ∈ pairs, ∀ q, pair.1.foldl act q = pair.2.foldl act q) :
    (enumerate width pairs moves).Gives (·.Extends act [base]) := by
  refine (labelled_start ..).extends.play fun {g labels c q} what h hc => ?_
  unfold move
  repeat' split
  all_goals rintro _ ⟨⟩
  · exact (labelled_define h hc what).imp fun _ h => ⟨h.1, h.2.1⟩
  next cited =>
    rw [Array.getElem_map] at cited
    cases cited
    exact extends_scan h hc (same _ (by simp) q)

end

/-- Strings that lead from node 0 to one node are equal. -/
structure Denotes (t : Table) (p : Presentation) : Prop where
  nonempty : 0 < t.size
  equal : ∀ {u v}, t.follow 0 u < t.size → t.follow 0 u = t.follow 0 v → p.string u = p.string v

/-- Makes the moves (X1, E6). -/
def replay {p : Presentation} (pairs : List (List Nat × List Nat))
    (equal : ∀ pair ∈ pairs, p.string pair.1 = p.string pair.2) (moves : Array Move) :
    Check {t : Table // Denotes t p} := do
  let ⟨g, replayed⟩ ← (enumerate p.symbols pairs moves).attach
  return ⟨g.table id, by
    let act (a : p.Element) (s : Nat) := a * (p.symbol s).value p.letter
    have fold (u : List Nat) (a) : u.foldl act a = a * p.string u := by
      induction u generalizing a <;> simp [Presentation.string_cons, act, *]
    have ⟨nonempty, label, origin, labelled⟩ := (extends_enumerate (act := act) 1
      (fun pair mem a => by rw [fold, fold, equal pair mem]) g replayed).table (read := id)
      fun _ _ => rfl
    refine ⟨nonempty, fun known same => ?_⟩
    simpa [fold, origin] using (labelled.follow known).2.symm.trans
      ((congrArg label same).trans (labelled.follow (same ▸ known)).2)⟩

end Dehn.Verify.CayleyGraph
