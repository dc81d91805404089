import Dehn.Verify.Algebra.Free

/-!
# Defined letters and roots

Any values of the generators extend to the defined letters, so that each letter equals its body.
That extension is chosen once for a whole derivation, and every fact is then 1 under it.
-/

namespace Dehn.Verify.Derivation

variable {M : Type} [Monoid M] {x : Nat → M} {first : Nat}

/-- The letters from `first` on equal these bodies, where those use only earlier letters. -/
def Defines (x : Nat → M) (first : Nat) : List Word → Prop
  | [] => True
  | body :: rest => (body.isOver first → x first = body.value x) ∧ Defines x (first + 1) rest

theorem exists_defines (x : Nat → M) (first : Nat) (bodies : List Word) :
    ∃ y : Nat → M, (∀ i < first, y i = x i) ∧ Defines y first bodies := by
  induction bodies generalizing x first with
  | nil => exact ⟨x, fun _ _ => rfl, trivial⟩
  | cons body rest ih =>
    obtain ⟨y, extension, defines⟩ :=
      ih (fun i => if i = first then body.value x else x i) (first + 1)
    have agrees i (h : i < first) : y i = x i := by rw [extension i (by omega), if_neg (by omega)]
    exact ⟨y, agrees, fun over => by simp [extension first, Word.value_congr over agrees], defines⟩

theorem Defines.append {us vs : List Word} (h : Defines x first (us ++ vs)) :
    Defines x first us ∧ Defines x (first + us.length) vs := by
  induction us generalizing first with
  | nil => exact ⟨trivial, h⟩
  | cons u us ih => exact ⟨⟨h.1, (ih h.2).1⟩, Nat.add_right_comm first 1 us.length ▸ (ih h.2).2⟩

theorem Defines.get {bodies : List Word} {body : Word} {letter : Nat} (h : Defines x first bodies)
    (mem : (body, letter) ∈ bodies.zipIdx first) (over : body.isOver letter) :
    x letter = body.value x := by
  induction bodies generalizing first with
  | nil => nomatch mem
  | cons u us ih =>
    rcases List.mem_cons.1 mem with ⟨⟨⟩⟩ | mem
    · exact h.1 over
    · exact ih h.2 mem

/-- A hash table from reduced bodies and their inverses to the roots' letters and theirs. In each
bucket the earlier root comes first. -/
structure Roots where
  buckets : Array (List (Word × Word))

namespace Roots

private def hash : Word → UInt64 → UInt64
  | .nil, h => h >>> 32
  | .cons a n rest, h => hash rest ((h + a.toUInt64 * 65537 + .ofInt n) * 0x9e3779b97f4a7c15)

private def bucket (roots : Roots) (k : Word) : Nat := (hash k 1).toNat % roots.buckets.size

private def insert (roots : Roots) (k root : Word) : Roots :=
  let i := roots.bucket k
  ⟨roots.buckets.modify i ((k, root) :: ·)⟩

/-- The table of the roots, each given as its body and its letter. -/
def ofList (roots : List (Word × Nat)) : Roots :=
  roots.foldr (init := ⟨.replicate (2 * roots.length) []⟩) fun (body, letter) table =>
    (table.insert body.reduce (.cons letter 1 .nil)).insert body.inv (.cons letter (-1) .nil)

/-- A core of two or more syllables becomes the first root that has it as its body, if any. -/
def fold (roots : Roots) : Word → Word
  | k@(.cons _ _ (.cons ..)) =>
    match roots.buckets[roots.bucket k]?.bind (·.find? (·.1 = k)) with
    | some (_, root) => root
    | none => k
  | k => k

private def Hold (x : Nat → M) (roots : Roots) : Prop :=
  ∀ i (h : i < roots.buckets.size), ∀ entry ∈ roots.buckets[i], entry.2.value x = entry.1.value x

private theorem Hold.insert {roots : Roots} {k root : Word} (h : roots.Hold x)
    (equal : root.value x = k.value x) : (roots.insert k root).Hold x := by
  intro i inRange
  have old := h i (by simpa [Roots.insert] using inRange)
  simp only [Roots.insert, Array.getElem_modify]
  split
  · exact List.forall_mem_cons.2 ⟨equal, old⟩
  · exact old

private theorem Hold.value_fold {roots : Roots} (h : roots.Hold x) (k : Word) :
    (roots.fold k).value x = k.value x := by
  unfold fold
  split
  · split
    next found =>
      obtain ⟨bucket, get, found⟩ := Option.bind_eq_some_iff.1 found
      obtain ⟨inRange, rfl⟩ := Array.getElem?_eq_some_iff.1 get
      have key := List.find?_some found
      exact of_decide_eq_true key ▸ h _ inRange _ (List.mem_of_find?_eq_some found)
    · rfl
  · rfl

theorem value_fold [IsGroup M] {roots : List (Word × Nat)}
    (h : ∀ root ∈ roots, x root.2 = root.1.value x) (k : Word) :
    ((ofList roots).fold k).value x = k.value x := by
  refine Hold.value_fold (List.foldrRecOn _ _ (by simp [Hold]) fun table hold root mem => ?_) k
  exact (hold.insert (by simp [h root mem])).insert (by simp [h root mem])

end Roots

end Dehn.Verify.Derivation
