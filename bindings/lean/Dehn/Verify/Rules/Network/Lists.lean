import Std.Data.DHashMap.Basic
import Dehn.Verify.Algebra.Span
import Dehn.Verify.Check
import Dehn.Verify.Rules.Network.Index

/-!
# The groups and lists of a network

Two lists are the same if their expressions are the same trees. Expressions and lists keep their
hashes, and are compared by address first, so that to look up a long one is usually one step.
-/

namespace Dehn.Verify.Network

def quotient (u v : Expression) : Expression := .product [u, .power v (-1)]

def relator : Expression × Option Expression → Expression
  | (left, none) => left
  | (left, some right) => quotient left right

structure Group extends Presentation where
  kind_eq : kind = .group
  over : ∀ r ∈ relations, (relator r).isOver generators.size

instance (G : Group) : IsGroup G.Element := G.isGroup G.kind_eq

theorem value_relator {M : Type} [Monoid M] [IsGroup M] {x : Nat → M}
    {r : Expression × Option Expression} :
    (relator r).value x = 1 ↔ r.1.value x = (r.2.getD (.product [])).value x := by
  obtain ⟨left, _ | right⟩ := r <;> simp [relator, quotient, mul_inv_eq_one]

/-! ## Comparing expressions -/

mutual
private def sameTree : Expression → Expression → Bool
  | .letter i, .letter j => i == j
  | .product us, .product vs => sameTrees us vs
  | .power u m, .power v n => m == n && sameTree u v
  | .conjugate u v, .conjugate u' v' | .commutator u v, .commutator u' v' =>
    sameTree u u' && sameTree v v'
  | _, _ => false

private def sameTrees : List Expression → List Expression → Bool
  | [], [] => true
  | u :: us, v :: vs => sameTree u v && sameTrees us vs
  | _, _ => false
end

private theorem sameTree_iff (u v : Expression) : sameTree u v ↔ u = v := by
  induction u generalizing v with
  | nil => rcases v with _ | (_ | _) | _ <;> simp [sameTree, sameTrees]
  | cons u us head tail =>
    have rest vs : sameTrees us vs ↔ us = vs := by simpa [sameTree] using tail (.product vs)
    rcases v with _ | (_ | _) | _ <;> simp [sameTree, sameTrees, head, rest]
  | power u n base => cases v <;> simp [sameTree, base, and_comm]
  | _ => cases v <;> simp [sameTree, *]

mutual
private def hashTree (seed : UInt64) : Expression → UInt64
  | .letter i => mixHash seed (hash i + 4)
  | .product us => hashTrees (mixHash seed 0) us
  | .power u n => hashTree (mixHash (mixHash seed 1) (hash n)) u
  | .conjugate u v => hashTree (hashTree (mixHash seed 2) u) v
  | .commutator u v => hashTree (hashTree (mixHash seed 3) u) v

private def hashTrees (seed : UInt64) : List Expression → UInt64
  | [] => mixHash seed (-1)
  | u :: us => hashTrees (hashTree seed u) us
end

/-! ## Items -/

/-- An expression in the generators of `G`. -/
structure Item (G : Group) where
  expression : Expression
  hash : UInt64
  over : expression.isOver G.generators.size

variable {G : Group}

namespace Item

instance : Hashable (Item G) := ⟨hash⟩

instance : DecidableEq (Item G) := fun u v => withPtrEqDecEq u v fun _ =>
  decidable_of_iff (u.hash = v.hash ∧ sameTree u.expression v.expression) <| by
    cases u; cases v; simp [sameTree_iff, and_comm]

def of (u : Expression) (over : u.isOver G.generators.size) : Item G := ⟨u, hashTree 0 u, over⟩

@[simp] theorem expression_of {u : Expression} {over : u.isOver G.generators.size} :
    (of u over).expression = u := rfl

/-- X1. -/
def check (G : Group) (u : Expression) : Check {item : Item G // item.expression = u} := do
  let ⟨over⟩ ← ensure (u.isOver G.generators.size) "X1" "a letter is not one of the group's"
  return ⟨of u over, rfl⟩

abbrev value (u : Item G) : G.Element := u.expression.value G.letter

def power (u : Item G) (n : Int) : Item G :=
  of (.power u.expression n) (by simp [Expression.isOver, u.over])

def conjugate (u v : Item G) : Item G :=
  of (.conjugate u.expression v.expression) (by simp [Expression.isOver, u.over, v.over])

def commutator (u v : Item G) : Item G :=
  of (.commutator u.expression v.expression) (by simp [Expression.isOver, u.over, v.over])

@[simp] theorem value_power (u : Item G) (n : Int) : (u.power n).value = u.value ^ n :=
  Expression.value_power ..

@[simp] theorem value_conjugate (u v : Item G) :
    (u.conjugate v).value = v.value⁻¹ * (u.value * v.value) := Expression.value_conjugate ..

@[simp] theorem value_commutator (u v : Item G) :
    (u.commutator v).value = u.value⁻¹ * (v.value⁻¹ * (u.value * v.value)) :=
  Expression.value_commutator ..

end Item

def Group.relators (G : Group) : List (Item G) :=
  G.relations.attach.map fun r => .of (relator r.1) (G.over r.1 r.2)

theorem Group.forall_relators {claim : Expression → Prop} :
    (∀ u ∈ G.relators, claim u.expression) ↔ ∀ r ∈ G.relations, claim (relator r) := by
  simp only [relators, List.forall_mem_map, List.mem_attach, Item.expression_of, Subtype.forall,
    true_imp_iff]

theorem Group.relators_eq_one : ∀ u ∈ G.relators, u.value = 1 :=
  (forall_relators (claim := (·.value G.letter = 1))).2 fun r h => value_relator.2 (G.satisfies r h)

/-! ## Lists -/

/-- What identifies a list. -/
structure Key (G : Group) where
  items : List (Item G)
  hash : UInt64

namespace Key

instance : Hashable (Key G) := ⟨hash⟩

instance : DecidableEq (Key G) := fun A B => withPtrEqDecEq A B fun _ =>
  decidable_of_iff (A.hash = B.hash ∧ A.items.toArray = B.items.toArray) <| by
    cases A; cases B; simp [and_comm]

def expressions (A : Key G) : List Expression := A.items.map (·.expression)

/-- The subgroup that the list generates. -/
def span (A : Key G) : G.Element → Prop := G.Span A.expressions

theorem isSubgroup (A : Key G) : IsSubgroup A.span := Presentation.Span.isSubgroup G.kind_eq

variable {A : Key G} {H : G.Element → Prop}

theorem mem {u : Item G} (h : u ∈ A.items) : A.span u.value := .mem (List.mem_map_of_mem h)

theorem span_le (hH : IsSubgroup H) (h : ∀ u ∈ A.items, H u.value) (g : G.Element)
    (inside : A.span g) : H g :=
  Presentation.Span.induction inside (List.forall_mem_map.2 h) (fun _ _ => hH.mul)
    (fun _ => hH.one) fun _ _ => hH.inv

theorem span_of_empty (empty : A.items = []) {g : G.Element} : A.span g ↔ g = 1 :=
  ⟨span_le (H := (· = 1)) ⟨rfl, by simp +contextual, by simp⟩ (by simp [empty]) g,
    (· ▸ A.isSubgroup.one)⟩

theorem span_of_single {u : Item G} (single : A.items = [u]) {g : G.Element} (inside : A.span g) :
    ∃ n : Int, u.value ^ n = g := by
  refine span_le (H := fun g => ∃ n : Int, u.value ^ n = g) ⟨⟨0, rfl⟩, ?_, ?_⟩ ?_ g inside
  · rintro _ _ ⟨m, rfl⟩ ⟨n, rfl⟩; exact ⟨_, zpow_add ..⟩
  · rintro _ ⟨n, rfl⟩; exact ⟨_, zpow_neg ..⟩
  · simpa [single] using ⟨1, zpow_one _⟩

theorem index_le_one {B : Key G} :
    index A.span B.span ≤ .finite 1 ↔ ∀ u ∈ A.items, B.span u.value :=
  (Network.index_le_one A.isSubgroup B.isSubgroup).trans
    ⟨fun h _ member => h _ (mem member), span_le B.isSubgroup⟩

end Key

/-- A set of things of which the claim is proved. -/
abbrev ProvedSet {α : Type} [BEq α] [Hashable α] (claim : α → Prop) :=
  Std.DHashMap α fun a => PLift (claim a)

namespace ProvedSet

variable {α : Type} [BEq α] [Hashable α] [LawfulBEq α] {claim : α → Prop}

@[inline] def has (set : ProvedSet claim) (a : α) : Bool := (set.get? a).isSome

theorem proves {set : ProvedSet claim} {a : α} (h : set.has a) : claim a := ((set.get? a).get h).1

end ProvedSet

/-- A list, with the means to find an expression in it. -/
structure Generators (G : Group) extends Key G where
  members : ProvedSet fun u : Item G => u ∈ items

namespace Generators

def of (items : List (Item G)) : Generators G where
  items
  hash := Hashable.hash items
  members := items.attach.foldl (fun set u => set.insert u.1 ⟨u.2⟩) (.emptyWithCapacity 1)

@[simp] theorem items_of (items : List (Item G)) : (of items).items = items := rfl

/-- X1. -/
def check (G : Group) (us : List Expression) : Check {A : Generators G // A.expressions = us} := do
  let ⟨over⟩ ← ensure (Expression.allOver G.generators.size us) "X1"
    "a letter is not one of the group's"
  return ⟨of (us.attach.map fun u => .of u.1 (Expression.allOver_iff.1 over _ u.2)),
    by simp [Key.expressions]⟩

/-- N2. -/
def single (A : Generators G) : Check {u // A.items = [u]} :=
  match A.items with
  | [u] => .ok ⟨u, rfl⟩
  | _ => reject "N2" "the list does not have exactly one expression"

end Generators

/-- The first copy of each expression and list, so that equal ones have one address. -/
structure Pool (G : Group) where
  items : Std.DHashMap (Item G) fun u => {v // v = u} := {}
  lists : Std.DHashMap (Key G) fun key => {A : Generators G // A.items = key.items} := {}

def Pool.share (pool : Pool G) (items : List (Item G)) :
    {A : Generators G // A.items = items} × Pool G :=
  let ⟨firsts, lists⟩ := pool
  let firsts := items.foldl (fun firsts u => firsts.insertIfNew u ⟨u, rfl⟩) firsts
  let A := Generators.of (items.map fun u => (firsts.getD u ⟨u, rfl⟩).1)
  let lists := lists.insertIfNew A.toKey ⟨A, rfl⟩
  let ⟨first, same⟩ := lists.getD A.toKey ⟨A, rfl⟩
  (⟨first, same.trans (List.map_id'' (fun u => (firsts.getD u ⟨u, rfl⟩).2) items)⟩, ⟨firsts, lists⟩)

/-- Each item of either list is related to one of the other. -/
structure Matches {α β : Type} (R : α → β → Prop) (sources : List α) (results : List β) : Prop where
  forth : ∀ a ∈ sources, ∃ b ∈ results, R a b
  back : ∀ b ∈ results, ∃ a ∈ sources, R a b

/-- Maps a list in order, and keeps the proofs. -/
def mapProved {α β : Type} {R : α → β → Prop} (items : List α)
    (f : (a : α) → Check {b // R a b}) : Check {results // Matches R items results} :=
  loop items [] fun _ h => h
where
  loop (rest : List α) (done : List β)
      (finish : ∀ later, Matches R rest later → Matches R items (done.reverseAux later)) :
      Check {results // Matches R items results} :=
    match rest, finish with
    | [], finish => .ok ⟨done.reverse, finish [] ⟨nofun, nofun⟩⟩
    | a :: rest, finish => do
      let ⟨b, related⟩ ← f a
      loop rest (b :: done) fun later ⟨forth, back⟩ => finish (b :: later) ⟨by grind, by grind⟩

end Dehn.Verify.Network
