import Dehn.Verify.Algebra.Free

/-!
# Triples and paths in a group

A word that grows to the right is kept as its inverse, which grows at the front of its list.
-/

namespace Dehn.Verify.Derivation

variable {M : Type} [Monoid M] [IsGroup M] {x : Nat → M}

/-- A reduced word that equals 1. -/
structure Fact where
  word : Word
  area : Nat

@[inline] def Fact.get (fact : Fact) (inverse : Bool) : Word :=
  if inverse then fact.word.inv else fact.word

abbrev Fact.Holds (x : Nat → M) (fact : Fact) : Prop := fact.word.value x = 1

private theorem Fact.Holds.get {fact : Fact} (h : fact.Holds x) (inverse : Bool) :
    (fact.get inverse).value x = 1 := by
  cases inverse <;> simp [Fact.get, h]

variable {facts : Array Fact} {fact : Fact} {letters area i : Nat}

/-! ## Triples -/

/-- The triples from `i` on. So far the product with the facts is `full⁻¹`, and that without them
is `bare⁻¹`. -/
def checkTriples [Limits] (facts : Array Fact) (letters : Nat) (triples : Array Triple) (i : Nat)
    (full bare : Word) (area : Nat) : Check Fact :=
  if h : i < triples.size then do
    let triple := triples[i]
    require (triple.word.isOver letters) "X1" s!"triple {i} has a letter that is not defined"
    let fact ← within s!"triple {i}" (cite facts triple.fact "fact")
    let inverse := triple.word.inv
    let full ← (inverse.invMul (fact.get triple.inverse)).powerMul (-triple.count) full
    let bare ← inverse.powerMul triple.count bare
    checkTriples facts letters triples (i + 1) full bare (area + triple.count.natAbs * fact.area)
  else do
    affordInteger area
    return ⟨full.invMul bare, area⟩
termination_by triples.size - i

theorem holds_triples [Limits] {triples : Array Triple} {full bare : Word}
    (hold : ∀ fact ∈ facts, fact.Holds x) (equal : full.value x = bare.value x)
    (h : checkTriples facts letters triples i full bare area = .ok fact) : fact.Holds x := by
  fun_induction checkTriples facts letters triples i full bare area <;>
    simp only [bind_eq_ok, pure_eq_ok, within_eq_ok, cite_eq_ok] at h
  case case1 ih =>
    obtain ⟨-, -, cited, mem, full, withFact, bare, without, h⟩ := h
    refine ih cited full bare ?_ h
    rw [Word.value_powerMul (x := x) withFact, Word.value_powerMul (x := x) without]
    simp [equal, zpow_neg, inv_zpow, (hold cited (Array.mem_of_getElem? mem)).get]
  case case2 =>
    obtain ⟨-, -, rfl⟩ := h
    simp [Fact.Holds, equal]

/-! ## Paths -/

/-- The word `left⁻¹ * right`, with the cursor between the two. -/
structure Cursor where
  left : Word
  right : Word

namespace Cursor

def value (x : Nat → M) (cursor : Cursor) : M := (cursor.left.value x)⁻¹ * cursor.right.value x

/-- Moves `n` letters to the right, if there are so many. -/
def advance (n : Nat) (left right : Word) : Option Cursor :=
  if n = 0 then some ⟨left, right⟩ else
  match right with
  | .nil => none
  | .cons a m rest =>
    if m.natAbs ≤ n then advance (n - m.natAbs) (left.push a (-m)) rest
    else
      let part : Int := if m < 0 then n else -n
      some ⟨left.push a part, .cons a (part + m) rest⟩

theorem value_advance {n : Nat} {left right : Word} {cursor : Cursor}
    (h : advance n left right = some cursor) :
    cursor.value x = (left.value x)⁻¹ * right.value x := by
  fun_induction advance n left right
  case case3 ih => simp [ih h, zpow_neg]
  all_goals cases h <;> simp [value, zpow_add]

@[inline] def move (left right : Word) (offset : Int) : Option Cursor :=
  if offset < 0 then (advance offset.natAbs right left).map fun ⟨right, left⟩ => ⟨left, right⟩
  else advance offset.natAbs left right

theorem value_move {offset : Int} {left right : Word} {cursor : Cursor}
    (h : move left right offset = some cursor) :
    cursor.value x = (left.value x)⁻¹ * right.value x := by
  unfold move at h
  split at h
  · obtain ⟨mirror, moved, rfl⟩ := Option.map_eq_some_iff.1 h
    simpa [value] using congrArg (·⁻¹) (value_advance (x := x) moved)
  · exact value_advance h

/-- Cancels letters across the cursor. -/
def cancel (left right : Word) : Cursor :=
  match left, right with
  | .cons a m u, .cons b n v =>
    if a ≠ b then ⟨left, right⟩
    else if m = n then cancel u v
    else if (m < 0) ≠ (n < 0) then ⟨left, right⟩
    else if m.natAbs < n.natAbs then ⟨u, .cons b (-m + n) v⟩
    else ⟨.cons a (-n + m) u, v⟩
  | _, _ => ⟨left, right⟩

theorem value_cancel (left right : Word) :
    (cancel left right).value x = (left.value x)⁻¹ * right.value x := by
  fun_induction cancel left right <;> simp_all [value, zpow_add, zpow_neg]

/-- Appends a rotation of `w` to the left part, if the rotation meets F2. -/
@[inline] def insert (left w : Word) (rotation : Nat) : Option Word :=
  if rotation = 0 then some (w.invMul left) else
  match advance rotation .nil w with
  | none | some ⟨_, .nil⟩ => none
  | some ⟨front, back⟩ => some (front.mul (back.invMul left))

theorem value_insert {left w result : Word} {rotation : Nat} (one : w.value x = 1)
    (h : insert left w rotation = some result) : result.value x = left.value x := by
  revert h
  fun_cases insert left w rotation <;> rintro ⟨⟩
  · simp [one]
  next front back _ split =>
    have : back.value x = front.value x := mul_left_cancel (x := (front.value x)⁻¹) <| by
      simpa [value, one] using value_advance (x := x) split
    simp [this]

end Cursor

/-- The rewrites from `i` on, of a path that has come from `start` to `left⁻¹ * right`. -/
def checkPath (facts : Array Fact) (start : Word) (rewrites : Array Rewrite) (i : Nat)
    (left right : Word) (area : Nat) : Check Fact :=
  if h : i < rewrites.size then
    let rewrite := rewrites[i]
    if cited : rewrite.fact < facts.size then
      let fact := facts[rewrite.fact]
      match Cursor.move left right rewrite.offset with
      | none => reject "F1" s!"rewrite {i} moves the cursor out of the word"
      | some ⟨left, right⟩ =>
        match Cursor.insert left (fact.get rewrite.inverse) rewrite.rotation with
        | none => reject "F2" s!"rewrite {i} has a rotation that is not shorter than its fact"
        | some left =>
          let cursor := Cursor.cancel left right
          checkPath facts start rewrites (i + 1) cursor.left cursor.right (area + fact.area)
    else reject "X1" s!"rewrite {i}: there is no fact {rewrite.fact}"
  else pure ⟨start.mul (right.invMul left), area⟩
termination_by rewrites.size - i

theorem holds_path {start left right : Word} {rewrites : Array Rewrite}
    (hold : ∀ fact ∈ facts, fact.Holds x)
    (equal : (left.value x)⁻¹ * right.value x = start.value x)
    (h : checkPath facts start rewrites i left right area = .ok fact) : fact.Holds x := by
  fun_induction checkPath facts start rewrites i left right area
  case case3 moved _ inserted _ ih =>
    refine ih ((Cursor.value_cancel ..).trans ?_) h
    rw [Cursor.value_insert ((hold _ (Array.getElem_mem _)).get _) inserted]
    exact (Cursor.value_move moved).trans equal
  all_goals cases h
  simp [Fact.Holds, ← equal]

end Dehn.Verify.Derivation
