import Dehn.Verify.Algebra.Strings
import Dehn.Verify.Rules.Cosets.Table

/-!
# Replaying an enumeration of the cosets of a subgroup

The labels of the nodes are right cosets. A loop leads from each coset back to it, and a string in
the subgroup does so from coset 0, so what a scan concludes is true.
-/

namespace Dehn.Verify.Cosets

/-- The column of a symbol. The inverse of an involution is read as the involution. -/
@[inline] def columnOf (involutions : Array Bool) (s : Nat) : Nat :=
  if involutions[s / 2]?.getD false then s - s % 2 else s

/-- The columns of a string's symbols, and those of their inverses. -/
structure Loop where
  forwards : Array Nat
  backwards : Array Nat

def Loop.ofString (involutions : Array Bool) (string : List Nat) : Loop :=
  ⟨string.toArray.map (columnOf involutions),
    string.toArray.map fun s => columnOf involutions (inverseSymbol s)⟩

namespace Graph

variable {width : Nat}

/-- Sets `c·x = d`, where `y` is the inverse of `x`. -/
def connect (g : Graph width) (c x y d : Nat) : Graph width := (g.set c x d).set d y c

/-- Goes on with a scan that has reached `front` before symbol `i`, and `back` so many symbols
later. Both are roots. -/
def scanFrom (loop : Loop) (g : Graph width) (front back i : Nat) : Nat → Graph width
  | 0 => g.merge front back
  | left + 1 =>
    let x := loop.forwards.getD i 0
    match g.entry front x with
    | d + 1 => scanFrom loop g (g.root d) back (i + 1) left
    | 0 => match g.entry back (loop.backwards.getD (i + left) 0) with
      | d + 1 => scanFrom loop g front (g.root d) i left
      | 0 =>
        let y := loop.backwards.getD i 0
        if left = 0 then g.connect front x y back
        else scanFrom loop (g.grow.connect front x y g.size) g.size back (i + 1) left

@[inline] def scan (g : Graph width) (loop : Loop) (c : Nat) : Graph width :=
  scanFrom loop g c c 0 loop.forwards.size

@[inline] def move (involutions : Array Bool) (loops : Array Loop) (g : Graph width)
    (c what : Nat) : Check (Graph width) :=
  if what < width then
    let x := columnOf involutions what
    if g.entry c x = 0 then
      .ok (g.grow.connect c x (columnOf involutions (inverseSymbol what)) g.size)
    else reject "E2" "the entry is already known"
  else if h : what - width < loops.size then .ok (g.scan loops[what - width] c)
  else reject "X1" s!"there is no loop {what - width}"

def enumerate (width : Nat) (involutions : Array Bool) (subgroup loops : List (List Nat))
    (moves : Array Move) : Check (Graph width) :=
  let loops := loops.toArray.map (Loop.ofString involutions)
  let g := subgroup.foldl (fun g u => g.scan (.ofString involutions u) (g.root 0)) (start width)
  play (move involutions loops) moves g 0 0

variable {Q : Type} {act : Q → Nat → Q} {labels : List Q} {g : Graph width}
  {involutions : Array Bool} {c : Nat} {q : Q}

/-- `along i` is where the first `i` symbols of the loop lead. -/
private theorem Labelled.scanFrom {loop : Loop} {front back i left : Nat} {along : Nat → Q}
    (h : g.Labelled act labels) (hf : labels[front]? = some (along i))
    (hb : labels[back]? = some (along (i + left)))
    (steps : ∀ j < i + left, act (along j) (loop.forwards.getD j 0) = along (j + 1) ∧
      act (along (j + 1)) (loop.backwards.getD j 0) = along j) :
    (scanFrom loop g front back i left).Extends act labels := by
  induction left generalizing g labels front back i with
  | zero => exact (h.merge hf hb).extends
  | succ left ih =>
    have ⟨forth, undo⟩ := steps i (by omega)
    have later : labels[back]? = some (along (i + 1 + left)) := Nat.add_right_comm .. ▸ hb
    simp only [Graph.scanFrom]
    split
    next known => exact ih h (h.root (forth ▸ h.entry known hf)) later fun j _ => steps j (by omega)
    split
    next known =>
      exact ih h hf (h.root ((steps (i + left) (by omega)).2 ▸ h.entry known hb))
        fun j _ => steps j (by omega)
    split
    next last =>
      subst last
      exact ((h.set hf (forth ▸ hb)).set hb (undo.symm ▸ hf)).extends
    obtain ⟨more, older, h, new⟩ := h.grow (along (i + 1))
    have hf := label_of_prefix older hf
    exact (ih ((h.set hf (forth ▸ new)).set new (undo.symm ▸ hf)) new
      (label_of_prefix older later) fun j _ => steps j (by omega)).mono older

/-- The symbols act as they do in a group where the involutions have the square 1. -/
private structure Reversible (act : Q → Nat → Q) (involutions : Array Bool) : Prop where
  column : ∀ q s, act q (columnOf involutions s) = act q s
  inverse : ∀ q s, act (act q s) (inverseSymbol s) = q

private theorem Labelled.scan {u : List Nat} (h : g.Labelled act labels)
    (laws : Reversible act involutions) (hc : labels[c]? = some q) (closed : u.foldl act q = q) :
    (g.scan (.ofString involutions u) c).Extends act labels := by
  refine h.scanFrom (along := fun i => (u.take i).foldl act q) hc
    (by simpa [Loop.ofString, closed] using hc) fun j lt => ?_
  have lt : j < u.length := by simpa [Loop.ofString] using lt
  simp only [List.take_succ_eq_append_getElem lt, List.foldl_append]
  simp [Loop.ofString, lt, laws.column, laws.inverse]

private theorem enumerate_extends {subgroup loops : List (List Nat)} {moves : Array Move} {base : Q}
    (laws : Reversible act involutions) (fixes : ∀ u ∈ subgroup, u.foldl act base = base)
    (closed : ∀ u ∈ loops, ∀ q, u.foldl act q = q) :
    (enumerate width involutions subgroup loops moves).Gives (·.Extends act [base]) := by
  refine Extends.play ?_ fun {g labels c q} what h hc => ?_
  · refine List.foldlRecOn (motive := (Extends · act [base])) _ _ (labelled_start ..).extends ?_
    intro g ⟨labels, older, h⟩ u mem
    exact (h.scan laws (h.root (label_of_prefix older rfl)) (fixes u mem)).mono older
  · fun_cases move involutions _ g c what <;> rintro _ ⟨⟩
    · obtain ⟨more, older, h, new⟩ := h.grow (act q what)
      have hc := label_of_prefix older hc
      exact ⟨more, older, (h.set hc (by rwa [laws.column])).set new
        (by rwa [laws.column, laws.inverse])⟩
    · rw [Array.getElem_map]
      exact h.scan laws hc (closed _ (by simp) q)

end Graph

variable {p : Presentation}

/-- Number `c` denotes the coset `H · representative c`, and each known entry is true. -/
structure Table.Denotes (t : Table) (H : p.Element → Prop) (representative : Nat → p.Element) :
    Prop where
  nonempty : 0 < t.size
  origin : H (representative 0)
  follow : ∀ c u, t.follow c u < t.size →
    H (representative c * p.string u * (representative (t.follow c u))⁻¹)

/-- Marks the generators `g` for which a loop is `g²` or, if `negative` is set, `g⁻²`. -/
def involutionsOf (generators : Nat) (negative : Bool) (loops : List (List Nat)) : Array Bool :=
  loops.foldl (init := .replicate generators false) fun marks loop =>
    match loop with
    | [s, s'] => if s = s' ∧ (negative ∨ s % 2 = 0) then marks.setIfInBounds (s / 2) true else marks
    | _ => marks

private theorem value_columnOf (kind : p.kind = .group) {loops : List (List Nat)}
    (trivial : ∀ u ∈ loops, p.string u = 1) (generators : Nat) (negative : Bool) (s : Nat) :
    (p.symbol (columnOf (involutionsOf generators negative loops) s)).value p.letter =
      (p.symbol s).value p.letter := by
  have := p.isGroup kind
  have marked : (involutionsOf generators negative loops)[s / 2]?.getD false →
      ∃ s', s' / 2 = s / 2 ∧ [s', s'] ∈ loops := by
    refine List.foldlRecOn (motive := fun marks : Array Bool => marks[s / 2]?.getD false → _) _ _
      (by grind) fun marks ih loop mem => ?_
    split <;> grind
  unfold columnOf
  split
  next mark =>
    obtain ⟨s', half, mem⟩ := marked mark
    have square := trivial _ mem
    simp only [Presentation.string_cons, Presentation.string_nil, mul_one] at square
    have inverse := (p.value_inverseSymbol kind s').trans (inv_eq_of_mul_eq_one square)
    have same (r : Nat) (h : r / 2 = s' / 2) :
        (p.symbol r).value p.letter = (p.symbol s').value p.letter := by
      obtain rfl | rfl : r = s' ∨ r = inverseSymbol s' := by grind [inverseSymbol]
      · rfl
      · exact inverse
    rw [same s half.symm, same _ (by omega)]
  next => rfl

private theorem table_denotes (kind : p.kind = .group) {H : p.Element → Prop} (laws : IsSubgroup H)
    {subgroup loops : List (List Nat)} (inside : ∀ u ∈ subgroup, H (p.string u))
    (trivial : ∀ u ∈ loops, p.string u = 1) {generators : Nat} {negative : Bool}
    {moves : Array Move} :
    (Graph.enumerate p.symbols (involutionsOf generators negative loops) subgroup loops moves).Gives
      fun g => ∃ r, (g.table (columnOf (involutionsOf generators negative loops))).Denotes H r := by
  intro g replayed
  have := p.isGroup kind
  let cosets : Setoid p.Element := ⟨fun a b => H (a * b⁻¹), fun _ => by simpa using laws.one,
    fun h => by simpa using laws.inv h, fun h k => by simpa using laws.mul h k⟩
  let coset := Quotient.mk cosets
  let act (q : Quotient cosets) (s : Nat) : Quotient cosets :=
    q.lift (fun a => coset (a * (p.symbol s).value p.letter))
      fun a b (h : H _) => Quotient.sound (show H _ by simpa using h)
  have step (a s) : act (coset a) s = coset (a * (p.symbol s).value p.letter) := rfl
  have fold (u : List Nat) (a) : u.foldl act (coset a) = coset (a * p.string u) := by
    induction u generalizing a <;> simp [Presentation.string_cons, *]
  have reversible : Graph.Reversible act (involutionsOf generators negative loops) := by
    constructor <;> refine Quotient.ind fun a s => ?_ <;> show _ = coset _
    · exact congrArg (coset <| a * ·) (value_columnOf kind trivial ..)
    · exact congrArg coset (by simp [p.value_inverseSymbol kind])
  have ⟨nonempty, label, origin, labelled⟩ := (Graph.enumerate_extends (base := coset 1) reversible
    (fun u mem => (fold u 1).trans (Quotient.sound (show H _ by simpa using inside u mem)))
    (fun u mem => Quotient.ind fun a => (fold u a).trans (by simp [trivial u mem, coset]))
    g replayed).table reversible.column
  obtain ⟨r, represents⟩ := Classical.axiomOfChoice fun c => (label c).exists_rep
  refine ⟨r, nonempty, ?_, fun c u known => Quotient.exact (s := cosets) ?_⟩
  · simpa using show H (r 0 * 1⁻¹) from Quotient.exact ((represents 0).trans origin)
  · rw [represents, (labelled.follow known).2, ← represents c]
    exact (fold ..).symm

/-- Scans the strings of `subgroup` at coset 0, and makes the moves (X1, E2). A loop `g²` makes `g`
an involution, and so does `g⁻²` if `negative` is set. -/
def replay (kind : p.kind = .group) {H : p.Element → Prop} (laws : IsSubgroup H)
    (subgroup loops : List (List Nat)) (inside : ∀ u ∈ subgroup, H (p.string u))
    (trivial : ∀ u ∈ loops, p.string u = 1) (negative : Bool) (moves : Array Move) :
    Check {t : Table // ∃ representative, t.Denotes H representative} := do
  let involutions := involutionsOf p.generators.size negative loops
  let ⟨g, replayed⟩ ← (Graph.enumerate p.symbols involutions subgroup loops moves).attach
  return ⟨g.table (columnOf involutions), table_denotes kind laws inside trivial g replayed⟩

end Dehn.Verify.Cosets
