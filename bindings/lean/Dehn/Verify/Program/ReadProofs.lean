import Dehn.Verify.Program.ReadStatement

/-!
# Reading proofs

No verdict rests on this file, as `check` is sound whatever proofs it is given. Reading stops at
the first kind that is not covered.
-/

namespace Dehn.Verify.Reader

def numbers : Reader (Array Nat) := array u32

def word : Reader Word :=
  reverse .nil <$> fold (fun _ => .nil) fun rest => return .cons (← u32) (← int) rest
where
  reverse (done : Word) : Word → Word
    | .nil => done
    | .cons letter exponent rest => reverse (.cons letter exponent done) rest

def words : Reader (Array Word) := array word

def step : Reader Step := do
  match ← u32 with
  | 0 => return .triples (← array (return ⟨← word, ← int, ← u32, ← bool⟩))
  | 1 => return .path (← word) (← array (return ⟨← i32, ← u32, ← u32, ← bool⟩))
  | 2 => return .definition (← word)
  | _ => malformed

def derivation : Reader Derivation := return ⟨← words, ← array step⟩

def conclusion : Reader Conclusion := do
  match ← u32 with
  | 0 => return .equal (← u32)
  | 1 => return .member (← array (return (← u32, ← word)))
  | _ => malformed

def action : Reader Action :=
  return ⟨← u32, ← int, ← array (array (return (← u32, ← int))), ← word⟩

def stringOrder : Reader StringOrder := do
  match ← u32 with
  | 0 => return .shortlex
  | 1 => return .recursive
  | _ => malformed

def system : Reader System :=
  return ⟨← stringOrder, ← numbers, ← array (return (← list u32, ← list u32)),
    ← option (return (← derivation, ← numbers))⟩

def moves : Reader (Array Move) := array (return ⟨← i32, ← u32⟩)

def obstruction : Reader Obstruction := do
  match ← u32 with
  | 0 => return .abelian (← u32) (← int)
  | 1 => uncovered "the obstruction Root"
  | 2 => return .quotient (← array numbers)
  | 3 => uncovered "the obstruction Gluing"
  | _ => malformed

def chain (arities : Arities) : Reader Chain :=
  return ⟨← term arities, ← array (return ⟨← u32, ← u32, ← bool, ← array (term arities)⟩)⟩

/-- The fields of the argument of that number, which has no †. -/
def direct (arities : Arities) : Nat → Reader Direct
  | 0 => return .facts (← derivation) (← array conclusion)
  | 1 => return .action (← action)
  | 2 => return .matrices ⟨← u32, ← int, ← array (array int)⟩
  | 3 => uncovered "Trace"
  | 4 => return .rewriting (← system)
  | 5 => return .cosets ⟨← derivation, ← numbers, ← word, ← u32, ← moves⟩
  | 6 => return .solution (← words)
  | 7 => return .unsolvable (← array (return ⟨← u32, ← word, ← word⟩)) (← obstruction)
  | 8 => return .lemmas (← array (chain arities)) (← array (return (← u32, ← u32)))
  | 9 => return .model ⟨← u32, ← array numbers⟩
  | 10 => uncovered "Completion"
  | _ => malformed

def map : Reader Map :=
  return ⟨← u32, ← u32, ← u32, ← array (array (return (← u32, ← word)))⟩

def representation : Reader Action := do
  match ← u32 with
  | 0 => action
  | 1 => uncovered "the representation Matrices"
  | 2 => uncovered "the representation Polycyclic"
  | 3 => uncovered "the representation Automata"
  | _ => malformed

def inference : Reader Inference := do
  match ← u32 with
  | 0 => return .leaf (← u32) (← u32) (← direct none (← u32))
  | 1 => return .orderLeaf (← u32) (← direct none (← u32))
  | 2 => return .triangle (← u32) (← u32) (← u32)
  | 3 => return .power (← u32) (← int)
  | 4 => return .period (← u32) (← u32) (← u32)
  | 5 => return .normalises (← u32) (← u32) (← u32)
  | 6 => return .transfer (← u32) (← u32) (← u32)
  | 7 => return .cosets (← u32) (← u32) (← u32) (← moves) (← bool)
  | 8 => return .orbit (← u32) (← u32) (← u32) (← u32)
  | 9 => uncovered "the inference MatrixTrace"
  | 10 => uncovered "the inference OneRelator"
  | 11 => uncovered "the inference Diagonal"
  | 12 => uncovered "the inference Isomorphism"
  | 13 => uncovered "the inference Depths"
  | 14 => return .centralises (← u32) (← u32) (← u32)
  | 15 => uncovered "the inference Moves"
  | 16 => uncovered "the inference Pump"
  | 17 => uncovered "the inference SmallCancellation"
  | 18 => uncovered "the inference Presents"
  | _ => malformed

def finding : Reader Finding := do
  match ← u32 with
  | 0 => return .bounds
  | 1 => uncovered "the finding Invariants"
  | 2 => return .conjugator (← expression)
  | 3 => return .classes (← u32) (← u32) (← bool)
  | 4 => uncovered "the finding Isomorphic"
  | 5 => uncovered "the finding Distinct"
  | _ => malformed

def network : Reader Network :=
  return {
    groups := ← array (presentation .group)
    maps := ← array map
    representations := ← array (return (← u32, ← representation))
    lists := ← array (return (← u32, ← list expression))
    inferences := ← array inference
    findings := ← array finding }

def argument (arities : Arities) : Reader Argument := do
  match ← alternative 11 with
  | 11 => .network <$> network
  | 12 => return .cayleyGraph ⟨← derivation, ← numbers, ← moves⟩
  | 13 => uncovered "ExtendedCompletion"
  | n => .direct <$> direct arities n

def proof (arities : Arities) : Reader Proof := return ⟨← numbers, ← argument arities⟩

end Dehn.Verify.Reader
