import Dehn.Verify.Rules.Unsolvable.Equation
import Dehn.Verify.Rules.Unsolvable.Image

/-!
# The obstruction by a finite quotient

The word's runs of generators are multiplied out once, and so are the powers of each permutation.
An assignment is then refuted by following points through the word until one is moved.
-/

namespace Dehn.Verify.Unsolvable

open Action

variable {p : Presentation} {a : Checked p}

private abbrev Permutation (a : Checked p) := Table a.points a.modulus

private def power (t : Permutation a) (n : Int) : Check (Permutation a) :=
  if n < 0 then do a.arithmetic.power (← t.invert) n.natAbs
  else a.arithmetic.power t n.natAbs

private theorem motion_power [IsGroup p.Element] {t result : Permutation a} {n : Int}
    {g : p.Element} (e : power t n = .ok result) (h : t.motion = a.motion g) :
    result.motion = a.motion (g ^ n) := by
  have ⟨one, mul, _⟩ := a.motion_represents
  have natural g (k : Nat) : a.motion (g ^ k) = a.motion g ^ k := by
    induction k <;> simp [pow_succ, *]
  unfold power at e
  split at e
  · obtain ⟨_, inverse, e⟩ := bind_eq_ok.1 e
    rw [zpow_of_neg _ ‹_›, natural]
    exact a.computes.power (Table.motion_invert inverse (by simp [h, ← mul, one])) _ _ e
  · rw [zpow_of_nonneg _ (by omega), natural]
    exact a.computes.power h _ _ e

/-- The `n`th power of each of the `tables`. -/
private abbrev Powers (tables : Array (Permutation a)) (n : Int) :=
  {powers : Array (Permutation a) // ∀ (i : Nat) (h : i < tables.size),
    ∃ t, powers[i]? = some t ∧ power tables[i] n = .ok t}

private def powers (tables : Array (Permutation a)) (n : Int) : Check (Powers tables n) :=
  loop 0 #[] rfl nofun
where
  loop (k : Nat) (done : Array (Permutation a)) (size : done.size = k)
      (right : ∀ i < k, ∀ h : i < tables.size,
        ∃ t, done[i]? = some t ∧ power tables[i] n = .ok t) : Check (Powers tables n) :=
    if lt : k < tables.size then do
      let ⟨t, e⟩ ← (power tables[k] n).attach
      loop (k + 1) (done.push t) (by simp [size]) (by grind)
    else pure ⟨done, fun i h => right i (by omega) h⟩
  termination_by tables.size - k

private inductive Factor (a : Checked p)
  | constant (table : Permutation a)
  | unknown (letter : Nat) (powers : Array (Permutation a))

private def Factor.letter? : Factor a → Option Nat
  | .constant _ => none
  | .unknown letter _ => letter

/-- Where the factors send a point. `choice` has the number of each unknown's permutation. -/
private def follow (choice : Array Nat) : List (Factor a) → Nat → Nat
  | [], z => z
  | .constant table :: rest, z => follow choice rest (table.point z)
  | .unknown letter powers :: rest, z =>
    let i := choice.getD letter 0
    follow choice rest (if h : i < powers.size then powers[i].point z else z)

private def pushConstant (table : Permutation a) : List (Factor a) → List (Factor a)
  | .constant next :: rest => .constant (table.mul next) :: rest
  | rest => .constant table :: rest

private theorem follow_pushConstant (choice : Array Nat) (table : Permutation a)
    (rest : List (Factor a)) (z : Nat) :
    follow choice (pushConstant table rest) z = follow choice rest (table.point z) := by
  fun_cases pushConstant table rest
  · exact congrArg (follow choice _) (congrArg (·.point z) (Table.motion_mul table _))
  · rfl

private theorem letters_pushConstant (table : Permutation a) (rest : List (Factor a)) :
    (pushConstant table rest).filterMap Factor.letter? = rest.filterMap Factor.letter? := by
  fun_cases pushConstant table rest <;> rfl

/-- The factors of the word's inverse, before those that are `done`. -/
private def compile (tables : Array (Permutation a)) :
    Word → Std.DHashMap Int (Powers tables) → (done : List (Factor a)) → Check (List (Factor a))
  | .nil, _, done => pure done
  | .cons i n rest, known, done =>
    if i < p.generators.size then do
      let table ← a.evaluate (.power (.letter i) (-n))
      compile tables rest known (pushConstant table.1 done)
    else do
      let powers ← (known.get? (-n)).elim (powers tables (-n)) pure
      compile tables rest (known.insert (-n) powers) (.unknown i powers.1 :: done)

/-- If `choice` numbers the images of their unknowns, the factors act as `g`. -/
private def Denotes (tables : Array (Permutation a)) (x : Nat → p.Element)
    (factors : List (Factor a)) (g : p.Element) : Prop :=
  ∀ choice : Array Nat,
    (∀ i ∈ factors.filterMap Factor.letter?,
      ∃ h : choice.getD i 0 < tables.size, tables[choice.getD i 0].motion = a.motion (x i)) →
    ∀ z, follow choice factors z = a.point g z

private theorem compile_denotes [IsGroup p.Element] {tables : Array (Permutation a)} {w : Word}
    {known : Std.DHashMap Int (Powers tables)} {done factors : List (Factor a)} {g : p.Element}
    {x : Nat → p.Element} (assignment : Assignment p x)
    (e : compile tables w known done = .ok factors) (denotes : Denotes tables x done g) :
    Denotes tables x factors ((w.value x)⁻¹ * g) := by
  induction w generalizing known done g with
  | nil => simpa [← pure_eq_ok.1 e] using denotes
  | cons i n rest ih =>
    rw [compile] at e
    rw [Word.value, mul_inv_rev, mul_assoc, ← zpow_neg]
    split at e <;> obtain ⟨result, -, next⟩ := bind_eq_ok.1 e <;>
      refine ih next fun choice chosen z => ?_
    · rw [letters_pushConstant] at chosen
      rw [follow_pushConstant, denotes choice chosen, a.point_mul, (Checked.table_eq result.2 z).1,
        assignment.generator i ‹_›, Expression.value_power, Expression.value_letter]
    · have ⟨⟨lt, image⟩, others⟩ := List.forall_mem_cons.1 chosen
      obtain ⟨t, stored, e⟩ := result.2 _ lt
      obtain ⟨lt, rfl⟩ := Array.getElem?_eq_some_iff.1 stored
      rw [follow, dif_pos lt, denotes choice others, a.point_mul,
        (Checked.table_eq (motion_power e image) z).1]

/-- However the unknowns are chosen from `count` permutations, some point is moved. -/
private def refutes (factors : List (Factor a)) (count : Nat) : List Nat → Array Nat → Bool
  | [], choice => a.points.any fun z _ => follow choice factors z ≠ z
  | letter :: others, choice =>
    count.all fun i _ => refutes factors count others (choice.setIfInBounds letter i)

private theorem moves_of_refutes {factors : List (Factor a)} {count : Nat} {number : Nat → Nat}
    (lt : ∀ i, number i < count) {unknowns : List Nat} {choice : Array Nat}
    (h : refutes factors count unknowns choice) :
    ∃ final z, follow final factors z ≠ z ∧
      ∀ i < choice.size, i ∈ unknowns ∨ choice.getD i 0 = number i → final.getD i 0 = number i := by
  induction unknowns generalizing choice with
  | nil =>
    simp only [refutes, Nat.any_eq_finRange_any, List.any_eq_true, decide_eq_true_eq] at h
    obtain ⟨z, -, moved⟩ := h
    exact ⟨choice, z, moved, by simp⟩
  | cons letter others ih =>
    simp only [refutes, Nat.all_eq_finRange_all, List.all_eq_true] at h
    have ⟨final, z, moved, chosen⟩ := ih (h ⟨_, lt letter⟩ (List.mem_finRange _))
    refine ⟨final, z, moved, fun i lt h => chosen i (by simpa) ?_⟩
    simp only [Array.getD_eq_getD_getElem?] at h ⊢
    grind

/-- Q6. With no generator or no point the group is trivial, and Q7 cannot hold. -/
private def checkPermutations [Limits] (p : Presentation) (images : Array (Array Nat)) :
    Check (Checked p) := do
  require (images.size = p.generators.size) "P3" "there is not a permutation for each generator"
  let points := (images.getD 0 #[]).size
  require (images.any (·.size ≠ 0)) "Q7" "the permutations generate the trivial group"
  match Action.check p ⟨points, 1, images.map (·.map (·, 0)), .nil⟩ with
  | .error (.rejected _ reason) => reject "Q6" reason
  | result => result

/-- Q6 and Q7. There are `letters` generators and unknowns. -/
def checkQuotient [Limits] (kind : p.kind = .group) (letters : Nat) (w : Word)
    (images : Array (Array Nat)) : Check (PLift ¬HasSolution p w) := do
  let a ← checkPermutations p images
  let ⟨tables, complete⟩ ← image a
  let ⟨factors, compiled⟩ ← (compile tables w ∅ []).attach
  let unknowns := (Std.HashSet.ofList (factors.filterMap Factor.letter?)).toList
  let ⟨over⟩ ← ensure (∀ i ∈ unknowns, i < letters) "X1"
    "a letter is neither a generator nor an unknown"
  if Limits.nesting < unknowns.length then .error (.overLimit .nesting) else
  let ⟨refuted⟩ ← ensure (refutes factors tables.size unknowns (.replicate letters 0)) "Q7"
    "the equation has a solution in the quotient"
  return ⟨fun ⟨x, assignment, solves⟩ => by
    have := p.isGroup kind
    have numbered i : ∃ k, ∃ lt : k < tables.size, tables[k].motion = a.motion (x i) := by
      have ⟨_, mem, e⟩ := complete _ (assignment.element i)
      obtain ⟨k, lt, rfl⟩ := Array.getElem_of_mem mem
      exact ⟨k, lt, e⟩
    have ⟨number, spec⟩ := Classical.axiomOfChoice numbered
    have ⟨choice, z, moved, chosen⟩ := moves_of_refutes (fun i => (spec i).1) refuted
    have denotes := compile_denotes (g := 1) assignment compiled (by simp [Denotes, follow])
    refine moved ((denotes choice (fun i mem => ?_) z).trans (by simp [solves]))
    have mem : i ∈ unknowns := by
      simpa only [unknowns, Std.HashSet.mem_toList, Std.HashSet.mem_ofList, List.contains_iff_mem]
    simpa only [chosen i (by simpa using over i mem) (.inl mem)] using spec i⟩

end Dehn.Verify.Unsolvable
