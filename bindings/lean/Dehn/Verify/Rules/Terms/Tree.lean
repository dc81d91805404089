import Dehn.Verify.Check

/-!
# Terms that know their size

Substitution shares subterms, so a term can be far larger than the memory that it takes. Each node
of a `Tree` records what a walk over it would cost. Nothing is proved of those numbers: they serve
only to find positions and to keep within the limits.

The functions here recurse on the height of a tree, and loop along its arguments.
-/

namespace Dehn.Verify.Terms

inductive Tree
  | var (number : Nat)
  | apply (symbol descendants height : Nat) (arguments : List Tree)

namespace Tree

@[inline] def size : Tree → Nat
  | var _ => 1
  | apply _ descendants _ _ => descendants + 1

theorem size_pos (tree : Tree) : 0 < tree.size := by
  cases tree <;> simp [size]

@[inline] def height : Tree → Nat
  | var _ => 0
  | apply _ _ height _ => height

/-- To be called before a walk over the tree, which may copy it. A node and its cell in a list of
arguments take 64 bytes. -/
@[inline] def affordWalk [Limits] (tree : Tree) : Check Unit := do
  afford (64 * tree.size)
  if Limits.nesting < tree.height then .error (.overLimit .nesting)

def node (symbol : Nat) (arguments : List Tree) : Tree :=
  loop arguments 0 0
where
  loop : List Tree → (descendants height : Nat) → Tree
    | [], descendants, height => apply symbol descendants height arguments
    | tree :: rest, descendants, height =>
      loop rest (descendants + tree.size) (max height (tree.height + 1))

mutual
def ofTerm : Term → Tree
  | .var i => var i
  | .apply symbol arguments => node symbol (ofTerms arguments []).reverse

def ofTerms : List Term → (reversed : List Tree) → List Tree
  | [], reversed => reversed
  | term :: rest, reversed => ofTerms rest (ofTerm term :: reversed)
end

mutual
def same : Tree → Tree → Bool
  | var i, var j => i == j
  | apply f _ _ us, apply g _ _ vs => f == g && allSame us vs
  | _, _ => false

def allSame : List Tree → List Tree → Bool
  | [], [] => true
  | u :: us, v :: vs => same u v && allSame us vs
  | _, _ => false
end

variable {α : Type} (operation : Nat → List α → α) (x : Nat → α)

@[simp] def value : Tree → α
  | var i => x i
  | apply symbol _ _ arguments => operation symbol (arguments.map value)

@[simp] theorem value_node (symbol : Nat) (arguments : List Tree) :
    (node symbol arguments).value operation x =
      operation symbol (arguments.map (value operation x)) := by
  suffices ∀ rest descendants height, (node.loop symbol arguments rest descendants height).value
      operation x = operation symbol (arguments.map (value operation x)) from this ..
  intro rest
  induction rest <;> simp [node.loop, *]

mutual
@[simp] theorem value_ofTerm : ∀ term, (ofTerm term).value operation x = term.value operation x
  | .var _ => by simp [ofTerm, Term.value]
  | .apply _ arguments => by simp [ofTerm, Term.value, value_ofTerms arguments]

theorem value_ofTerms : ∀ terms reversed, (ofTerms terms reversed).map (value operation x) =
    (terms.map (·.value operation x)).reverse ++ reversed.map (value operation x)
  | [], _ => rfl
  | term :: rest, _ => by simp [ofTerms, value_ofTerm term, value_ofTerms rest]
end

mutual
theorem value_same : ∀ u v, same u v → u.value operation x = v.value operation x
  | var _, var _, h => by simp_all [same]
  | apply _ _ _ us, apply _ _ _ vs, h => by
    simp only [same, Bool.and_eq_true, beq_iff_eq] at h
    simp [h.1, value_allSame us vs h.2]
  | var _, apply .., h | apply .., var _, h => by simp [same] at h

theorem value_allSame : ∀ us vs, allSame us vs →
    us.map (value operation x) = vs.map (value operation x)
  | [], [], _ => rfl
  | u :: us, v :: vs, h => by
    simp only [allSame, Bool.and_eq_true] at h
    simp [value_same u v h.1, value_allSame us vs h.2]
  | [], _ :: _, h | _ :: _, [], h => by simp [allSame] at h
end

end Tree

end Dehn.Verify.Terms
