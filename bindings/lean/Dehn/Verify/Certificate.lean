import Dehn.Verify.Statement

/-!
# Certificates

The types of `docs/format.md`, for the kinds of proof that are covered. Nothing is known of their
values: a word may be unreduced, and any number may be out of range.
-/

namespace Dehn.Verify

/-- A list of syllables, at one allocation for each. -/
inductive Word
  | nil
  | cons (letter : Nat) (exponent : Int) (rest : Word)

structure Triple where
  word : Word
  count : Int
  fact : Nat
  inverse : Bool

structure Rewrite where
  offset : Int
  fact : Nat
  rotation : Nat
  inverse : Bool

inductive Step
  | triples (triples : Array Triple)
  | path (start : Word) (rewrites : Array Rewrite)
  | definition (body : Word)

structure Derivation where
  roots : Array Word
  steps : Array Step

inductive Conclusion
  | equal (fact : Nat)
  | member (links : Array (Nat × Word))

structure Action where
  points : Nat
  modulus : Int
  images : Array (Array (Nat × Int))
  witness : Word

structure Matrices where
  dimension : Nat
  modulus : Int
  images : Array (Array Int)

inductive StringOrder | shortlex | recursive

structure System where
  order : StringOrder
  ranks : Array Nat
  rules : Array (List Nat × List Nat)
  facts : Option (Derivation × Array Nat)

structure Move where
  offset : Int
  what : Nat

structure Enumeration where
  derivation : Derivation
  loops : Array Nat
  subgroup : Word
  power : Nat
  moves : Array Move

structure CayleyGraph where
  derivation : Derivation
  pairs : Array Nat
  moves : Array Move

structure Substitution where
  unknown : Nat
  left : Word
  right : Word

inductive Obstruction
  | abelian (generator : Nat) (modulus : Int)
  | quotient (images : Array (Array Nat))

structure Replacement where
  position : Nat
  lemma : Nat
  reversed : Bool
  values : Array Term

structure Chain where
  start : Term
  replacements : Array Replacement

structure Model where
  size : Nat
  tables : Array (Array Nat)

/-- An argument that may be a leaf of a network. -/
inductive Direct
  | facts (derivation : Derivation) (conclusions : Array Conclusion)
  | action (action : Action)
  | matrices (matrices : Matrices)
  | rewriting (system : System)
  | cosets (enumeration : Enumeration)
  | solution (values : Array Word)
  | unsolvable (substitutions : Array Substitution) (obstruction : Obstruction)
  | lemmas (chains : Array Chain) (cited : Array (Nat × Nat))
  | model (model : Model)

structure Map where
  source : Nat
  target : Nat
  points : Nat
  images : Array (Array (Nat × Word))

inductive Inference
  | leaf (a b : Nat) (argument : Direct)
  | orderLeaf (group : Nat) (argument : Direct)
  | triangle (a b c : Nat)
  | power (a : Nat) (exponent : Int)
  | period (a b period : Nat)
  | normalises (a b c : Nat)
  | centralises (a b c : Nat)
  | transfer (map a b : Nat)
  | cosets (a b loops : Nat) (moves : Array Move) (exact : Bool)
  | orbit (representation point a b : Nat)

inductive Finding
  | bounds
  | conjugator (g : Expression)
  | classes (representation point : Nat) (swapped : Bool)

structure Network where
  groups : Array Presentation
  maps : Array Map
  representations : Array (Nat × Action)
  lists : Array (Nat × List Expression)
  inferences : Array Inference
  findings : Array Finding

inductive Argument
  | direct (argument : Direct)
  | network (network : Network)
  | cayleyGraph (graph : CayleyGraph)

structure Proof where
  questions : Array Nat
  argument : Argument

structure Certificate where
  «structure» : Structure
  questions : List Question
  proofs : Array Proof

end Dehn.Verify
