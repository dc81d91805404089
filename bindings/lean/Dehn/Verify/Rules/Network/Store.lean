import Dehn.Verify.Rules.Network.Lists

/-!
# What a network knows of one group

Each interval and each membership is stored with its proof, so nothing false can enter.
-/

namespace Dehn.Verify.Network

open Size (finite)

variable {G : Group}

/-- Bounds on [A : B]. -/
structure Interval (A B : Key G) where
  low : Size
  high : Size
  low_le : low ≤ index A.span B.span
  le_high : index A.span B.span ≤ high

namespace Interval

variable {A B : Key G}

def atLeast (low : Size) (h : low ≤ index A.span B.span) : Interval A B :=
  ⟨low, .infinite, h, by simp⟩

def atMost (high : Size) (h : index A.span B.span ≤ high) : Interval A B :=
  ⟨finite 1, high, one_le_index A.isSubgroup, h⟩

def exactly (size : Size) (h : index A.span B.span = size) : Interval A B :=
  ⟨size, size, by simp [h], by simp [h]⟩

def narrow (i j : Interval A B) : Interval A B where
  low := if i.low ≤ j.low then j.low else i.low
  high := if i.high ≤ j.high then i.high else j.high
  low_le := by split <;> apply low_le
  le_high := by split <;> apply le_high

theorem not_le (i : Interval A B) (large : finite 2 ≤ i.low) : ¬∀ u ∈ A.items, B.span u.value :=
  fun h => Size.le_finite_iff.1 (Key.index_le_one.2 h) (Size.le_trans large i.low_le)

end Interval

abbrev Bounds (A B : Generators G) := Interval A.toKey B.toKey

/-- What is stored of a pair of lists. -/
structure Entry (A B : Key G) where
  interval : Interval A B
  /-- The expressions of `A` from the first that was not known in `B`, when last reviewed. -/
  unknown : List (Item G)
  covers : (∀ u ∈ unknown, B.span u.value) → ∀ u ∈ A.items, B.span u.value

structure Store (G : Group) where
  /-- The list G. -/
  whole : {A : Generators G // A.expressions = G.letters}
  /-- The list 1. -/
  trivial : {A : Generators G // A.items = []}
  entries : Std.DHashMap (Key G × Key G) fun pair => Entry pair.1 pair.2
  /-- What is in the list 1 is not repeated for other lists. -/
  known : ProvedSet fun pair : Item G × Key G => pair.2.span pair.1.value
  pool : Pool G

namespace Store

private def learn (known : ProvedSet fun pair : Item G × Key G => pair.2.span pair.1.value)
    (items : List (Item G)) (B : Key G) (inside : ∀ u ∈ items, B.span u.value) :=
  items.attach.foldl (fun known u => known.insert (u.1, B) ⟨inside u.1 u.2⟩) known

def initial (G : Group) : Store G :=
  let trivial : Generators G := .of []
  let letters := (List.range G.generators.size).attach.map fun i =>
    Item.of (G := G) (.letter i.1) (by simpa [Expression.isOver] using List.mem_range.1 i.2)
  { whole := ⟨.of letters, by simp [letters, Key.expressions, Presentation.letters]⟩
    trivial := ⟨trivial, rfl⟩
    entries := {}
    pool := {}
    known := learn {} (.of (.product []) rfl :: G.relators) trivial.toKey fun u h =>
      (Key.span_of_empty rfl).2 <| (List.mem_cons.1 h).elim (· ▸ Expression.value_nil)
        (G.relators_eq_one u) }

variable (store : Store G)

@[simp] theorem span_trivial {g : G.Element} : store.trivial.1.span g ↔ g = 1 :=
  Key.span_of_empty store.trivial.2

theorem span_whole : store.whole.1.span = G.Span G.letters := by rw [Key.span, store.whole.2]

def isKnown (u : Item G) (B : Generators G) : Bool :=
  B.members.has u || store.known.has (u, B.toKey) || store.known.has (u, store.trivial.1.toKey) ||
    B.toKey = store.whole.1.toKey

theorem span_of_isKnown {store : Store G} {u : Item G} {B : Generators G}
    (h : store.isKnown u B) : B.span u.value := by
  simp only [isKnown, Bool.or_eq_true, decide_eq_true_eq] at h
  rcases h with ((member | known) | one) | whole
  · exact Key.mem (ProvedSet.proves member)
  · exact store.known.proves known
  · exact store.span_trivial.1 (store.known.proves one) ▸ B.isSubgroup.one
  · rw [whole, span_whole]; exact .value G.kind_eq u.over

private def entry (A B : Generators G) : Entry A.toKey B.toKey :=
  (store.entries.get? (A.toKey, B.toKey)).getD ⟨.atMost .infinite (by simp), A.items, id⟩

def bounds (A B : Generators G) : Bounds A B :=
  let ⟨interval, unknown, covers⟩ := store.entry A B
  if h : unknown.all (store.isKnown · B) then
    interval.narrow <| .atMost (finite 1) <| Key.index_le_one.2 <|
      covers fun u member => span_of_isKnown (List.all_eq_true.1 h u member)
  else interval

/-- To give a high of 1 makes each expression known, so this is the same as that each is known. -/
abbrev LiesIn (A B : Generators G) : Prop := (store.bounds A B).high ≤ finite 1

theorem LiesIn.le {store : Store G} {A B : Generators G} (h : store.LiesIn A B) :
    ∀ g, A.span g → B.span g :=
  (index_le_one A.isSubgroup B.isSubgroup).1 (Size.le_trans (store.bounds A B).le_high h)

/-- Changes no bound, but saves later readings from testing again what is known by now. -/
def review (A B : Generators G) : Store G :=
  let ⟨interval, unknown, covers⟩ := store.entry A B
  if !unknown.head?.any (store.isKnown · B) then store else
  let rest := unknown.dropWhile (store.isKnown · B)
  let entry := ⟨interval, rest, fun inside => covers fun u member => by
    rw [← List.takeWhile_append_dropWhile (p := (store.isKnown · B)) (l := unknown)] at member
    exact (List.mem_append.1 member).elim
      (span_of_isKnown <| List.all_eq_true.1 List.all_takeWhile u ·) (inside u)⟩
  { store with entries := store.entries.insert (A.toKey, B.toKey) entry }

def give (A B : Generators G) (given : Bounds A B) : Store G :=
  let old := store.entry A B
  let interval := old.interval.narrow given
  if h : given.high ≤ finite 1 ∧ old.interval.high ≠ finite 1 then
    have inside := Key.index_le_one.1 (Size.le_trans given.le_high h.1)
    { store with
      entries := store.entries.insert (A.toKey, B.toKey) ⟨interval, [], fun _ => inside⟩
      known := learn store.known A.items B.toKey inside }
  else { store with entries := store.entries.insert (A.toKey, B.toKey) { old with interval } }

def share (items : List (Item G)) : {A : Generators G // A.items = items} × Store G :=
  let (A, pool) := store.pool.share items
  (A, { store with pool })

/-- A count of elements is an index over the list 1. -/
theorem counts_iff {A : Generators G} {answer : Answer} :
    answer.Counts (G.Generated A.expressions) G.Equal ↔
      (index A.span store.trivial.1.span).answer = answer := by
  simp only [← Network.counts_iff, span_trivial, mul_inv_eq_one]
  refine ⟨fun h => ?_, Presentation.counts_of_span⟩
  exact h.map (fun u g => u.value G.letter = g) (fun u h => ⟨_, ⟨u, h, rfl⟩, rfl⟩) (fun _ h => h)
    (by simp +contextual [Presentation.equal_iff])

end Store

end Dehn.Verify.Network
