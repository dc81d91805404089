import Dehn.Verify.Certificate

/-!
# The ways that a check ends

A rule that succeeds returns the proof of its conclusion, so only a rule can make a fact.
-/

namespace Dehn.Verify

inductive Limit | memory | integerSize | nesting

inductive Stop
  /-- A numbered condition of `docs/format.md` fails. -/
  | rejected (condition reason : String)
  | overLimit (limit : Limit)
  | uncovered (kind : String)
  | laterVersion (version : Nat)

abbrev Check := Except Stop

/-- Bounds on single steps, which could otherwise ask for more than the machine has. What mounts
up step by step is left to the program, which watches its own time and memory.

The attribute keeps each rule from being compiled again where the limits are known. A rule with hot
loops needs it too, or Lean leaves those loops generic. -/
@[nospecialize] class Limits where
  memory : Nat := 2 ^ 32
  integerSize : Nat := 2 ^ 22
  nesting : Nat := 2 ^ 20

@[macro_inline] def reject {α : Type} (condition reason : String) : Check α :=
  .error (.rejected condition reason)

/-- Tests a condition, and keeps the proof: `let ⟨h⟩ ← ensure …`. -/
@[macro_inline] def ensure (claim : Prop) [Decidable claim] (condition reason : String) :
    Check (PLift claim) :=
  if h : claim then .ok ⟨h⟩ else reject condition reason

/-- Tests a condition that soundness does not rest on, or whose proof is taken later. -/
@[macro_inline] def require (claim : Prop) [Decidable claim] (condition reason : String) :
    Check Unit :=
  if claim then .ok () else reject condition reason

/-- The item that a number cites. -/
@[inline] def cite {α : Type} (items : Array α) (i : Nat) (what : String) : Check α :=
  if h : i < items.size then .ok items[i] else reject "X1" s!"there is no {what} {i}"

/-- Names the place of a rejection. -/
@[macro_inline] def within {α : Type} (place : String) (check : Check α) : Check α :=
  match check with
  | .error (.rejected condition reason) => .error (.rejected condition s!"{place}: {reason}")
  | result => result

/-- To be called before one step allocates this much. -/
@[inline] def afford [Limits] (bytes : Nat) : Check Unit :=
  if bytes ≤ Limits.memory then .ok () else .error (.overLimit .memory)

/-- To be called where an integer may double in length. -/
@[inline] def affordInteger [Limits] (n : Int) : Check Unit :=
  if n.natAbs < 2 ^ 31 ∨ n.natAbs.log2 < Limits.integerSize then .ok ()
  else .error (.overLimit .integerSize)

/-- If the check succeeds, its result has the property. -/
def Check.Gives {α : Type} (check : Check α) (property : α → Prop) : Prop :=
  ∀ a, check = .ok a → property a

@[inline] def Check.attach {α : Type} (check : Check α) : Check {a // check = .ok a} :=
  match check with
  | .ok a => .ok ⟨a, rfl⟩
  | .error stop => .error stop

section
variable {α β : Type} {a : α} {b : β} {check : Check α} {next : α → Check β}

@[simp] theorem bind_eq_ok : check >>= next = .ok b ↔ ∃ a, check = .ok a ∧ next a = .ok b := by
  cases check <;> simp [bind, Except.bind]

@[simp] theorem map_eq_ok {f : α → β} : f <$> check = .ok b ↔ ∃ a, check = .ok a ∧ f a = b := by
  cases check <;> simp [Functor.map, Except.map]

@[simp] theorem pure_eq_ok {a' : α} : (pure a : Check α) = .ok a' ↔ a = a' := by
  simp [pure, Except.pure]

@[simp] theorem reject_ne_ok {condition reason : String} : reject condition reason ≠ .ok a := nofun

@[simp] theorem require_eq_ok {claim : Prop} [Decidable claim] {condition reason : String}
    {u : Unit} : require claim condition reason = .ok u ↔ claim := by
  by_cases h : claim <;> simp [require, h]

@[simp] theorem cite_eq_ok {items : Array α} {i : Nat} {what : String} :
    cite items i what = .ok a ↔ items[i]? = some a := by
  by_cases h : i < items.size <;> simp [cite, h]

@[simp] theorem within_eq_ok {place : String} : within place check = .ok a ↔ check = .ok a := by
  unfold within; split <;> simp

end

theorem mem_of_mapM_eq_ok {α β : Type} {f : α → Check β} {as : List α} {bs : List β}
    (h : as.mapM f = .ok bs) : ∀ b ∈ bs, ∃ a ∈ as, f a = .ok b := by
  induction as generalizing bs with
  | nil => cases h; simp
  | cons a as ih =>
    simp only [List.mapM_cons, bind_eq_ok, pure_eq_ok] at h
    obtain ⟨b, first, bs, rest, rfl⟩ := h
    have := ih rest
    grind

/-- Tests a condition on each item, and keeps the proofs. -/
@[inline] def ensureAll {α : Type} {claim : α → Prop} (items : List α)
    (test : (a : α) → Check (PLift (claim a))) : Check (PLift (∀ a ∈ items, claim a)) :=
  loop items id
where
  @[specialize] loop (rest : List α) (done : (∀ a ∈ rest, claim a) → ∀ a ∈ items, claim a) :
      Check (PLift (∀ a ∈ items, claim a)) :=
    match rest, done with
    | [], done => .ok ⟨done nofun⟩
    | a :: rest, done => do
      let ⟨h⟩ ← test a
      loop rest fun others => done (List.forall_mem_cons.2 ⟨h, others⟩)

/-- An answer, with the proof that it is right. -/
structure Proved (isRight : Answer → Prop) where
  answer : Answer
  area : Option Nat := none
  right : isRight answer

/-- An argument that meets its own conditions. It takes each question of its proof, with the
question's place in the proof's list. -/
abbrev Prover (hasAnswer : Question → Answer → Prop) :=
  Nat → (question : Question) → Check (Proved (hasAnswer question))

def unsuited {α : Type} : Check α := reject "P2" "the argument does not suit the statement"

end Dehn.Verify
