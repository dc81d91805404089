import Dehn.Verify.Rules.Network.Conjugation
import Dehn.Verify.Rules.Network.Cosets
import Dehn.Verify.Rules.Network.Findings
import Dehn.Verify.Rules.Network.Leaf
import Dehn.Verify.Rules.Network.Orbit
import Dehn.Verify.Rules.Network.Period
import Dehn.Verify.Rules.Network.Transfer
import Dehn.Verify.Rules.Network.Triangle
import Dehn.Verify.Rules.Statements

/-!
# Networks

Inferences narrow bounds on indices [A : B], in a store for each group, and findings read the
answers from that of group 0. The type of a list, action or store names its group, so N1 is what
lets a rule be applied at all.
-/

namespace Dehn.Verify

namespace Network

private def checkGroup (p : Presentation) : Check {G : Group // G.toPresentation = p} := do
  let ⟨kind⟩ ← ensure (p.kind = .group) "P2" "a network is only for groups"
  let ⟨over⟩ ← ensure (∀ r ∈ p.relations, (relator r).isOver p.generators.size) "X1"
    "a relation has a letter that is not a generator"
  return ⟨⟨p, kind, over⟩, rfl⟩

/-- The groups by number. A number that is out of range is rejected before it comes here. -/
private def numbered (first : Group) (others : Array Group) : Nat → Group
  | 0 => first
  | g + 1 => others.getD g first

/-- What the inferences cite. -/
private structure Parts (group : Nat → Group) where
  groups : Nat
  maps : Array ((source target : Nat) × CheckedMap (group source) (group target))
  actions : Array ((g : Nat) × Action.Checked (group g).toPresentation)
  lists : Array ((g : Nat) × Generators (group g))

private abbrev Stores (group : Nat → Group) := Std.DHashMap Nat fun g => Store (group g)

variable {group : Nat → Group}

private def Stores.read (stores : Stores group) (g : Nat) : Store (group g) :=
  match stores.get? g with
  | some store => store
  | none => .initial (group g)

/-- Takes a store out, so that it is not shared and can be changed in place. -/
@[noinline] private def Stores.take (stores : Stores group) (g : Nat) :
    Store (group g) × Stores group :=
  (stores.read g, stores.erase g)

@[inline] private def Stores.update (stores : Stores group) (g : Nat)
    (rule : Store (group g) → Check (Store (group g))) : Check (Stores group) := do
  let (store, others) := stores.take g
  return others.insert g (← rule store)

private def citeGroup (groups g : Nat) : Check Unit :=
  require (g < groups) "X1" s!"there is no group {g}"

/-- N1. -/
private def Parts.listIn (parts : Parts group) (g i : Nat) : Check (Generators (group g)) := do
  let ⟨own, A⟩ ← cite parts.lists i "list"
  let ⟨same⟩ ← ensure (own = g) "N1" s!"list {i} is not of group {g}"
  return same ▸ A

@[inline] private def checkEach {α β : Type} (what : String) (items : Array α)
    (check : α → Check β) : Check (Array β) :=
  items.mapIdxM fun i item => within s!"{what} {i}" (check item)

variable [Limits]

private def Parts.check (group : Nat → Group) (network : Network) :
    Check (Parts group × Stores group) := do
  let groups := network.groups.size + 1
  let maps ← checkEach "map" network.maps fun map => do
    citeGroup groups map.source
    citeGroup groups map.target
    return ⟨map.source, map.target, ← CheckedMap.check _ _ map⟩
  let actions ← checkEach "representation" network.representations fun (g, action) => do
    citeGroup groups g
    return ⟨g, ← action.check _⟩
  let mut stores : Stores group := {}
  let mut lists := #[]
  for (g, us) in network.lists do
    let items ← within s!"list {lists.size}" do
      citeGroup groups g
      us.mapM fun u => return (← Item.check (group g) u).1
    let (store, others) := stores.take g
    let (A, store) := store.share items
    stores := others.insert g store
    lists := lists.push ⟨g, A.1⟩
  return (⟨groups, maps, actions, lists⟩, stores)

private def infer (parts : Parts group) (stores : Stores group) (inference : Inference) :
    Check (Stores group) :=
  let onList a (rule : ∀ g, Store (group g) → Generators (group g) → Check (Store (group g))) := do
    let ⟨g, A⟩ ← cite parts.lists a "list"
    stores.update g (rule g · A)
  match inference with
  | .leaf a b argument => onList a fun g store A => do leaf store A (← parts.listIn g b) argument
  | .orderLeaf g argument => do
    citeGroup parts.groups g
    stores.update g (orderLeaf · argument)
  | .triangle a b c => onList a fun g store A => do
    triangle store A (← parts.listIn g b) (← parts.listIn g c)
  | .power a n => onList a fun _ store A => power store A n
  | .period a b n => onList a fun g store A => do period store A (← parts.listIn g b) n
  | .normalises a b c => onList a fun g store A => do
    normalises store A (← parts.listIn g b) (← parts.listIn g c)
  | .centralises a b c => onList a fun g store A => do
    centralises store A (← parts.listIn g b) (← parts.listIn g c)
  | .cosets a b loops moves exact => onList a fun g store A => do
    cosets store A (← parts.listIn g b) (← parts.listIn g loops) moves exact
  | .orbit representation point a b => do
    let ⟨g, action⟩ ← cite parts.actions representation "representation"
    let A ← parts.listIn g a
    let B ← parts.listIn g b
    stores.update g (orbit · action point A B)
  | .transfer map a b => do
    let ⟨source, target, map⟩ ← cite parts.maps map "map"
    let A ← parts.listIn source a
    let B ← parts.listIn source b
    let (store, others) := stores.take source
    let before := store.bounds A B
    let (store, others) := Stores.take (others.insert source store) target
    let (given, store) ← transfer map A B before store
    Stores.update (others.insert target store) source (pure <| ·.give A B given)

private def find (parts : Parts group) (store : Store (group 0)) (question : Question) :
    Finding → Check (Proved ((group 0).HasAnswer question))
  | .bounds => findBounds store question
  | .conjugator g => findConjugator store g question
  | .classes representation point swapped => do
    match ← cite parts.actions representation "representation" with
    | ⟨0, action⟩ => findClasses action point swapped question
    | ⟨_ + 1, _⟩ => reject "J6" "the action is not of group 0"

private def check (G : Group) (network : Network) (questions : Nat) :
    Check (Prover G.HasAnswer) := do
  require (network.findings.size = questions) "P3" "there is not a finding for each question"
  let others ← network.groups.mapIdxM fun i p => within s!"group {i + 1}" do
    p.checkConditions
    return (← checkGroup p).1
  let mut (parts, stores) ← Parts.check (numbered G others) network
  for (inference, i) in network.inferences.zipIdx do
    stores ← within s!"inference {i}" (infer parts stores inference)
  let store := stores.read 0
  return fun place question => do
    find parts store question (← cite network.findings place "finding")

end Network

def checkNetwork [Limits] (p : Presentation) (network : Network) (questions : Nat) :
    Check (Prover p.HasAnswer) := do
  let ⟨G, same⟩ ← Network.checkGroup p
  same ▸ Network.check G network questions

end Dehn.Verify
