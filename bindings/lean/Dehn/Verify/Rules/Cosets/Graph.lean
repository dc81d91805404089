import Dehn.Verify.Check

/-!
# The table of a Todd–Coxeter enumeration while it is replayed

Merged nodes form a union-find forest, joined by rank. Only a root's entries count, and an entry
may name any node of its class, so a merge need not look for the entries that lead to a node.

The invariant is that the nodes have labels, in a set on which the columns act, such that each
entry and each link is true of the labels. That a merge loses no entry is not proved: whatever
rests on it is tested on the final table.
-/

namespace Dehn.Verify.Cosets

/-- Each node has a row of cells: its `width` entries, the link to its parent, and its rank.
An entry or a link is 0 if there is none, and `d + 1` for node `d`. -/
structure Graph (width : Nat) where
  size : Nat
  cells : Array Nat
  shape : cells.size = size * (width + 2)

namespace Graph

variable {width : Nat}

@[inline] def cell (g : Graph width) (c i : Nat) : Nat := g.cells.getD (c * (width + 2) + i) 0

@[inline] def write (g : Graph width) (c i value : Nat) : Graph width :=
  match g with
  | ⟨size, cells, shape⟩ => ⟨size, cells.setIfInBounds (c * (width + 2) + i) value, by simpa⟩

private def pad (cells : Array Nat) : Nat → Array Nat
  | 0 => cells
  | n + 1 => pad (cells.push 0) n

private theorem pad_eq (cells : Array Nat) (n : Nat) : pad cells n = cells ++ .replicate n 0 := by
  induction n generalizing cells <;> simp [pad, Array.replicate_succ', *]

/-- Adds a node without entries. -/
def grow : Graph width → Graph width
  | ⟨size, cells, shape⟩ => ⟨size + 1, pad cells (width + 2), by simp [pad_eq, shape, Nat.succ_mul]⟩

/-- Node 0 alone. -/
def start (width : Nat) : Graph width := grow ⟨0, #[], by simp⟩

@[inline] def entry (g : Graph width) (c x : Nat) : Nat := if x < width then g.cell c x else 0

@[inline] def set (g : Graph width) (c x d : Nat) : Graph width :=
  if x < width then g.write c x (d + 1) else g

def climb (g : Graph width) (c : Nat) : Nat → Nat
  | 0 => c
  | fuel + 1 => match g.cell c width with
    | 0 => c
    | parent + 1 => g.climb parent fuel

/-- The node that stands for the class of `c`. Most nodes are roots, and need no call. -/
@[inline] def root (g : Graph width) (c : Nat) : Nat :=
  if g.cell c width = 0 then c else g.climb c g.size

/-- Gives `live` the entries of `dead` in the first columns. Where both have one, the two nodes
are still to be merged. -/
def inherit (g : Graph width) (live dead : Nat) (pending : List (Nat × Nat)) :
    Nat → Graph width × List (Nat × Nat)
  | 0 => (g, pending)
  | x + 1 => match g.entry dead x with
    | 0 => g.inherit live dead pending x
    | d + 1 => match g.entry live x with
      | 0 => (g.set live x d).inherit live dead pending x
      | e + 1 => g.inherit live dead ((d, e) :: pending) x

def absorb (g : Graph width) (live dead rank : Nat) (pending : List (Nat × Nat)) :
    Graph width × List (Nat × Nat) :=
  ((g.write dead width (live + 1)).write live (width + 1) rank).inherit live dead pending width

/-- Joins two roots. Of equal ranks the older lives, since more entries name it. -/
def unite (g : Graph width) (c d : Nat) (pending : List (Nat × Nat)) :
    Graph width × List (Nat × Nat) :=
  let rankC := g.cell c (width + 1)
  let rankD := g.cell d (width + 1)
  if c = d then (g, pending)
  else if rankC < rankD ∨ rankC = rankD ∧ d < c then g.absorb d c (max rankD (rankC + 1)) pending
  else g.absorb c d (max rankC (rankD + 1)) pending

def mergeAll (g : Graph width) : List (Nat × Nat) → Nat → Graph width
  | (c, d) :: pending, fuel + 1 =>
    let (g, pending) := g.unite (g.root c) (g.root d) pending
    g.mergeAll pending fuel
  | _, _ => g

/-- A node dies once, and then leaves at most a pair for each column, so the fuel is enough. -/
@[inline] def merge (g : Graph width) (c d : Nat) : Graph width :=
  if c = d then g else g.mergeAll [(c, d)] g.cells.size

/-- Makes the moves in turn. `move` takes the root of the node that the counter names. -/
@[specialize] def play (move : Graph width → (c what : Nat) → Check (Graph width))
    (moves : Array Move) (g : Graph width) (i : Nat) (counter : Int) : Check (Graph width) :=
  if h : i < moves.size then
    let counter := counter + moves[i].offset
    if 0 ≤ counter ∧ counter.natAbs < g.size then
      match within s!"move {i}" (move g (g.root counter.natAbs) moves[i].what) with
      | .ok g => play move moves g (i + 1) counter
      | .error stop => .error stop
    else reject "X1" s!"move {i}: there is no row {counter} in the table"
  else .ok g
termination_by moves.size - i

/-! ## The invariant -/

private theorem cell_write {g : Graph width} {c i value c' i' d : Nat} (hi : i < width + 2)
    (hi' : i' < width + 2) (h : (g.write c i value).cell c' i' = d + 1) :
    c' = c ∧ i' = i ∧ value = d + 1 ∨ g.cell c' i' = d + 1 := by
  simp only [cell, write, Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds] at h ⊢
  split at h
  next same =>
    have column : i = i' := by
      simpa [Nat.mod_eq_of_lt hi, Nat.mod_eq_of_lt hi'] using congrArg (· % (width + 2)) same
    have row : c = c' := Nat.eq_of_mul_eq_mul_right (m := width + 2) (by omega) (by omega)
    split at h <;> simp_all
  next => exact .inr h

private theorem cell_grow (g : Graph width) (c i : Nat) : g.grow.cell c i = g.cell c i := by
  simp only [cell, grow, pad_eq, Array.getD_eq_getD_getElem?]
  grind

private theorem lt_size {g : Graph width} {c i d : Nat} (h : g.cell c i = d + 1) : c < g.size := by
  refine Nat.lt_of_not_le fun le => ?_
  have := Nat.mul_le_mul_right (width + 2) le
  have := g.shape
  simp [cell, Array.getElem?_eq_none (show g.cells.size ≤ c * (width + 2) + i by omega)] at h

variable {Q : Type} {act : Q → Nat → Q} {labels more : List Q} {g : Graph width} {c d x : Nat}
  {q : Q} {pending : List (Nat × Nat)}

structure Labelled (g : Graph width) (act : Q → Nat → Q) (labels : List Q) : Prop where
  length : labels.length = g.size
  cell : ∀ {c i d q}, i ≤ width → g.cell c i = d + 1 → labels[c]? = some q →
    labels[d]? = some (if i < width then act q i else q)

/-- The invariant holds, and the older nodes keep their labels. -/
def Extends (g : Graph width) (act : Q → Nat → Q) (labels : List Q) : Prop :=
  ∃ more, labels <+: more ∧ g.Labelled act more

theorem label_of_prefix (h : labels <+: more) (hc : labels[c]? = some q) : more[c]? = some q := by
  obtain ⟨rest, rfl⟩ := h
  grind

theorem Extends.mono (h : g.Extends act more) (older : labels <+: more) : g.Extends act labels :=
  h.imp fun _ h => ⟨older.trans h.1, h.2⟩

private def Agree (labels : List Q) (pending : List (Nat × Nat)) : Prop :=
  ∀ pair ∈ pending, ∃ q, labels[pair.1]? = some q ∧ labels[pair.2]? = some q

theorem labelled_start (act : Q → Nat → Q) (q : Q) : (start width).Labelled act [q] :=
  ⟨rfl, fun _ h => by rw [start, cell_grow] at h; simp [cell] at h⟩

namespace Labelled

theorem «extends» (h : g.Labelled act labels) : g.Extends act labels := ⟨_, List.prefix_rfl, h⟩

theorem exists_label (h : g.Labelled act labels) (hc : c < g.size) : ∃ q, labels[c]? = some q :=
  ⟨_, List.getElem?_eq_getElem (h.length ▸ hc)⟩

private theorem write (h : g.Labelled act labels) {i value : Nat} (hi : i < width + 2)
    (true : ∀ d q, i ≤ width → value = d + 1 → labels[c]? = some q →
      labels[d]? = some (if i < width then act q i else q)) :
    (g.write c i value).Labelled act labels := by
  refine ⟨h.length, fun le known label => ?_⟩
  obtain ⟨rfl, rfl, new⟩ | old := cell_write hi (by omega) known
  · exact true _ _ le new label
  · exact h.cell le old label

theorem grow (h : g.Labelled act labels) (q : Q) :
    ∃ more, labels <+: more ∧ g.grow.Labelled act more ∧ more[g.size]? = some q := by
  have older := List.prefix_append labels [q]
  refine ⟨_, older, ⟨by simp [Graph.grow, h.length], fun le known label => ?_⟩,
    by simp [← h.length]⟩
  rw [cell_grow] at known
  rw [List.getElem?_append_left (h.length ▸ lt_size known)] at label
  exact label_of_prefix older (h.cell le known label)

theorem entry (h : g.Labelled act labels) (known : g.entry c x = d + 1)
    (hc : labels[c]? = some q) : labels[d]? = some (act q x) := by
  unfold Graph.entry at known
  split at known
  next lt => simpa [lt] using h.cell (Nat.le_of_lt lt) known hc
  next => contradiction

theorem set (h : g.Labelled act labels) (hc : labels[c]? = some q)
    (hd : labels[d]? = some (act q x)) : (g.set c x d).Labelled act labels := by
  unfold Graph.set
  split
  · exact h.write (by omega) (by grind)
  · exact h

theorem root (h : g.Labelled act labels) (hc : labels[c]? = some q) :
    labels[g.root c]? = some q := by
  have climb (fuel : Nat) : labels[g.climb c fuel]? = some q := by
    fun_induction Graph.climb g c fuel with
    | case1 | case2 => exact hc
    | case3 _ _ _ link ih => exact ih (by simpa using h.cell (Nat.le_refl _) link hc)
  unfold Graph.root
  split <;> simp only [hc, climb]

private theorem inherit (h : g.Labelled act labels) (hc : labels[c]? = some q)
    (hd : labels[d]? = some q) (agree : Agree labels pending) :
    (g.inherit c d pending x).1.Labelled act labels ∧ Agree labels (g.inherit c d pending x).2 := by
  fun_induction Graph.inherit g c d pending x with
  | case1 => exact ⟨h, agree⟩
  | case2 _ _ _ _ ih => exact ih h agree
  | case3 _ _ _ _ dead _ ih => exact ih (h.set hc (h.entry dead hd)) agree
  | case4 _ _ _ _ dead _ live ih =>
    exact ih h (List.forall_mem_cons.2 ⟨⟨_, h.entry dead hd, h.entry live hc⟩, agree⟩)

private theorem unite (h : g.Labelled act labels) (hc : labels[c]? = some q)
    (hd : labels[d]? = some q) (agree : Agree labels pending) :
    (g.unite c d pending).1.Labelled act labels ∧ Agree labels (g.unite c d pending).2 := by
  fun_cases Graph.unite g c d pending
  · exact ⟨h, agree⟩
  · exact ((h.write (by omega) (by grind)).write (by omega) (by omega)).inherit hd hc agree
  · exact ((h.write (by omega) (by grind)).write (by omega) (by omega)).inherit hc hd agree

private theorem mergeAll (h : g.Labelled act labels) (agree : Agree labels pending) (fuel : Nat) :
    (g.mergeAll pending fuel).Labelled act labels := by
  fun_induction Graph.mergeAll g pending fuel with
  | case1 _ _ _ _ _ _ _ united ih =>
    obtain ⟨⟨q, hc, hd⟩, agree⟩ := List.forall_mem_cons.1 agree
    have := united ▸ h.unite (h.root hc) (h.root hd) agree
    exact ih this.1 this.2
  | case2 => exact h

theorem merge (h : g.Labelled act labels) (hc : labels[c]? = some q) (hd : labels[d]? = some q) :
    (g.merge c d).Labelled act labels := by
  unfold Graph.merge
  split
  · exact h
  · exact h.mergeAll (List.forall_mem_singleton.2 ⟨q, hc, hd⟩) _

end Labelled

theorem Extends.play {move : Graph width → Nat → Nat → Check (Graph width)} {moves : Array Move}
    {i : Nat} {counter : Int} (h : g.Extends act labels)
    (sound : ∀ {g labels c q} what, g.Labelled act labels → labels[c]? = some q →
      (move g c what).Gives (·.Extends act labels)) :
    (play move moves g i counter).Gives (·.Extends act labels) := by
  fun_induction Graph.play move moves g i counter with
  | case1 _ _ _ _ _ inRange _ moved ih =>
    obtain ⟨more, older, h⟩ := h
    obtain ⟨q, label⟩ := h.exists_label inRange.2
    exact ih ((sound _ h (h.root label) _ (within_eq_ok.1 moved)).mono older)
  | case2 | case3 => nofun
  | case4 => rintro _ ⟨⟩; exact h

end Graph

end Dehn.Verify.Cosets
