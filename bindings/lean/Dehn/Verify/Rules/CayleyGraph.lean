import Dehn.Verify.Rules.CayleyGraph.Relations
import Dehn.Verify.Rules.CayleyGraph.Replay
import Dehn.Verify.Rules.Derivation.Monoid

/-!
# The elements of a finite monoid, from its Cayley graph (E6-E8)

Strings that lead from node 0 to one node are equal, since each entry is true. Equal strings lead
to one node, since the monoid acts.
-/

namespace Dehn.Verify

namespace CayleyGraph

open Cosets Derivation

variable {p : Presentation} {t : Table} {act : Nat → p.Element → Nat}

private theorem follow_lt (denotes : Denotes t p) (acted : t.Acted p act) {u : List Nat}
    (string : p.IsString u) : t.follow 0 u < t.size :=
  acted.follow denotes.nonempty string ▸ acted.closed 0 denotes.nonempty _

private theorem follow_eq_iff (denotes : Denotes t p) (acted : t.Acted p act) {u v : List Nat}
    (hu : p.IsString u) (hv : p.IsString v) :
    t.follow 0 u = t.follow 0 v ↔ p.string u = p.string v :=
  ⟨denotes.equal (follow_lt denotes acted hu), fun same => by
    rw [acted.follow denotes.nonempty hu, acted.follow denotes.nonempty hv, same]⟩

private theorem counts_strings (denotes : Denotes t p) (acted : t.Acted p act)
    (connected : t.Connected p) :
    (Answer.number t.size).Counts p.IsString fun u v => p.string u = p.string v := by
  have nodes : (Answer.number t.size).Counts (· < t.size) Eq :=
    ⟨⟨id, fun _ => id, fun _ _ _ _ => id⟩, not_atLeast_range _⟩
  refine nodes.map (fun c u => t.follow 0 u = c) connected
    (fun u string => ⟨_, follow_lt denotes acted string, rfl⟩) ?_
  rintro _ _ u v - - hu hv rfl rfl
  exact follow_eq_iff denotes acted hu hv

/-- The node that an expression leads to from node 0. One that is too long to spell is evaluated
on all nodes, where powers can be taken by squaring. -/
private def locate (nonempty : 0 < t.size) (acted : ∃ act, t.Acted p act) (u : Expression) :
    Check {c : Nat // ∃ w, p.IsString w ∧ p.string w = u.value p.letter ∧ t.follow 0 w = c} :=
  match spelt : strings.evaluate p u with
  | .ok w => pure ⟨t.follow 0 w.toList, w.toList, and_assoc.1 ⟨by
      refine Arithmetic.Computes.evaluate (A := strings) (Stands := fun w g =>
        p.IsString w.toList ∧ p.string w.toList = g) ⟨?_, ?_, ?_⟩ p.isGroup u w spelt
      · simp [strings]
      · simp [strings, Presentation.string_cons]
      · intro u v _ _ hu hv w product
        cases eq_of_strings_mul product
        simp [hu, hv], rfl⟩⟩
  | .error _ => do
    let ⟨images, evaluated⟩ ← (t.maps.evaluate p u).attach
    return ⟨images.getD 0 0, by
      obtain ⟨act, acted⟩ := acted
      have computes : t.maps.Computes p (fun _ g => ∃ w, p.IsString w ∧ p.string w = g)
          fun s => (p.symbol s).value p.letter :=
        ⟨⟨[], by simp⟩, fun s lt => ⟨[s], by simp [lt, Presentation.string_cons]⟩,
          fun ⟨v, hv⟩ ⟨w, hw⟩ _ _ => ⟨v ++ w, by simp [hv, hw]⟩⟩
      obtain ⟨w, string, value⟩ := computes.evaluate p.isGroup u _ evaluated
      exact ⟨w, string, value, by
        simp [acted.follow nonempty string, value, acted.evaluate u _ evaluated 0 nonempty]⟩⟩

private def checkEqual (denotes : Denotes t p) (acted : ∃ act, t.Acted p act) (u v : Expression) :
    Check (Proved (p.HasAnswer (.equal u v))) := do
  let ⟨c, hc⟩ ← locate denotes.nonempty acted u
  let ⟨d, hd⟩ ← locate denotes.nonempty acted v
  have iff : c = d ↔ p.Equal u v := by
    obtain ⟨act, acted⟩ := acted
    obtain ⟨_, hu, left, rfl⟩ := hc
    obtain ⟨_, hv, right, rfl⟩ := hd
    rw [follow_eq_iff denotes acted hu hv, left, right, Presentation.equal_iff]
  return if same : c = d then ⟨.yes, none, iff.1 same⟩ else ⟨.no, none, mt iff.2 same⟩

/-- The letters of a stack, and then `string`. -/
private def spell : Runs → (string : List Nat) → List Nat
  | .nil, string => string
  | .cons a n rest, string => spell rest (List.replicate n a ++ string)

private theorem string_spell (kind : p.kind ≠ .group) (stack : Runs) (string : List Nat) :
    p.string (spell stack string) = stack.stackValue p.letter * p.string string := by
  have run (n a : Nat) : p.string (.replicate n a) = p.letter a ^ n := by
    induction n <;>
      simp [List.replicate_succ, Presentation.string_cons, Presentation.symbol, pow_succ', *]
  induction stack generalizing string <;> simp [spell, *]

private def length : Runs → (before : Nat) → Nat
  | .nil, before => before
  | .cons _ n rest, before => length rest (before + n)

/-- What a letter of a pair takes in memory, in its two lists. -/
private def letterBytes : Nat := 48

private def readPair [Limits] (kind : p.kind ≠ .group) (facts : Array (Pair p)) (i : Nat) :
    Check {pair : List Nat × List Nat // p.string pair.1 = p.string pair.2} := do
  let fact ← cite facts i "fact"
  afford (letterBytes * length fact.left (length fact.right 0))
  return ⟨(spell (fact.left.pour .nil) [], spell (fact.right.pour .nil) []), by
    simp [string_spell kind, fact.equal]⟩

end CayleyGraph

open CayleyGraph in
def checkCayleyGraph [Limits] (p : Presentation) (graph : CayleyGraph) :
    Check (Prover p.HasAnswer) := do
  let ⟨kind⟩ ← if kind : p.kind = .group then unsuited else pure (PLift.up kind)
  let facts ← Derivation.checkMonoid p graph.derivation
  let pairs ← graph.pairs.toList.zipIdx.mapM fun (fact, i) =>
    within s!"pair {i}" (readPair kind facts fact)
  let ⟨t, denotes⟩ ←
    replay (pairs.map (·.1)) (List.forall_mem_map.2 fun pair _ => pair.2) graph.moves
  let ⟨complete⟩ ← t.checkComplete p "E7"
  let ⟨tree, connected⟩ ← t.checkConnected p "E7"
  let relations := facts.extract 1 (p.relations.length + 1)
  let runs := relations.foldl (fun n r => r.left.size (r.right.size n)) 0
  let ⟨acted⟩ ← checkRelations t tree kind complete connected runs
  return fun
    | _, .order =>
      p.orderOfStrings _ (acted.elim fun _ acted => counts_strings denotes acted connected)
    | _, .equal u v => checkEqual denotes acted u v
    | _, _ => unsuited

end Dehn.Verify
