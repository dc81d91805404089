import Dehn.Verify.Algebra.Presented
import Dehn.Verify.Rules.Derivation.Runs

/-!
# Derivations in a monoid

No letter is defined, so each fact carries its own proof in the presented monoid.
-/

namespace Dehn.Verify.Derivation

/-- A fact of a monoid: two equal strings. -/
structure Pair (p : Presentation) where
  left : Runs
  right : Runs
  area : Nat
  equal : left.value p.letter = right.value p.letter

variable {p : Presentation}

@[inline] private def Pair.side (pair : Pair p) (right : Bool) : Runs :=
  if right then pair.right else pair.left

private theorem Pair.value_side (pair : Pair p) (right : Bool) :
    (pair.side right).value p.letter = pair.left.value p.letter := by
  cases right <;> simp [side, pair.equal]

@[inline] private def move (stack rest : Runs) (offset : Int) : Option (Runs × Runs) :=
  if offset < 0 then stack.transfer offset.natAbs rest
  else (rest.transfer offset.natAbs stack).map Prod.swap

private theorem value_move {stack rest stack' rest' : Runs} {offset : Int}
    (h : move stack rest offset = some (stack', rest')) :
    stack'.stackValue p.letter * rest'.value p.letter =
      stack.stackValue p.letter * rest.value p.letter := by
  unfold move at h
  split at h
  · exact (Runs.value_transfer h).1
  · obtain ⟨⟨_, _⟩, moved, ⟨⟩⟩ := Option.map_eq_some_iff.1 h
    exact (Runs.value_transfer moved).2

/-- The rewrites from `i` on, of a path that has come from `start` to `stack` and `rest`. -/
private def rewriteString (pairs : Array (Pair p)) (start : Runs) (rewrites : Array Rewrite)
    (i : Nat) (stack rest : Runs) (area : Nat)
    (equal : start.value p.letter = stack.stackValue p.letter * rest.value p.letter) :
    Check (Pair p) :=
  if h : i < rewrites.size then
    let rewrite := rewrites[i]
    if rewrite.rotation ≠ 0 then reject "F3" s!"rewrite {i} has a rotation"
    else if cited : rewrite.fact < pairs.size then
      let pair := pairs[rewrite.fact]
      match moved : move stack rest rewrite.offset with
      | none => reject "F1" s!"rewrite {i} moves the cursor out of the word"
      | some (stack, rest) =>
        match stripped : (pair.side rewrite.inverse).strip rest with
        | none => reject "F4" s!"rewrite {i} does not match at the cursor"
        | some rest =>
          rewriteString pairs start rewrites (i + 1) ((pair.side !rewrite.inverse).pour stack) rest
            (area + pair.area) <| by
              simp [equal, ← value_move moved, ← Runs.value_strip stripped, Pair.value_side]
    else reject "X1" s!"rewrite {i}: there is no fact {rewrite.fact}"
  else pure ⟨start, stack.pour rest, area, by simp [equal]⟩
termination_by rewrites.size - i

private def pairOfStep (pairs : Array (Pair p)) (letters : Nat) : Step → Check (Pair p)
  | .path start rewrites => do
    let start := (← Runs.pushWord letters start .nil).pour .nil
    rewriteString pairs start rewrites 0 .nil start 0 (by simp)
  | _ => reject "F3" "in a monoid each step is a path"

def checkMonoid [Limits] (p : Presentation) (derivation : Derivation) : Check (Array (Pair p)) := do
  require derivation.roots.isEmpty "F3" "in a monoid there is no root"
  let letters := p.generators.size
  let mut pairs : Array (Pair p) := #[⟨.nil, .nil, 0, rfl⟩]
  for h : relation in p.relations do
    let ⟨left, hl⟩ ← (Runs.ofExpression relation.1).attach
    let ⟨right, hr⟩ ← (Runs.ofExpression (relation.2.getD (.product []))).attach
    pairs := pairs.push ⟨left, right, 1, by
      rw [Runs.value_ofExpression hl, Runs.value_ofExpression hr, p.satisfies relation h]⟩
  let first := pairs.size
  for step in derivation.steps do
    let pair ← within s!"step {pairs.size - first}" (pairOfStep pairs letters step)
    pairs := pairs.push pair
  return pairs

end Dehn.Verify.Derivation
