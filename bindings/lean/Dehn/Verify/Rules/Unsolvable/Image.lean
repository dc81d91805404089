import Dehn.Verify.Algebra.Strings
import Dehn.Verify.Rules.Action.Checked
import Std.Data.HashSet

/-!
# The image of a group under an action

A set that holds the identity and is closed under the symbols holds the map of every element.
That it holds no more matters only to what is accepted, and is not proved.
-/

namespace Dehn.Verify.Unsolvable

open Action Std

variable {n : Nat} {m : Int}

private instance : Hashable (Table n m) := ⟨fun table => hash table.points⟩

/-- Adds the products of `table` with the symbols. Those that are new become pending. -/
private def visit (table : Table n m) :
    List (Table n m) → HashSet (Table n m) → List (Table n m) →
      HashSet (Table n m) × List (Table n m)
  | [], seen, pending => (seen, pending)
  | symbol :: symbols, seen, pending =>
    let product := table.mul symbol
    if seen.contains product then visit table symbols seen pending
    else visit table symbols (seen.insert product) (product :: pending)

private theorem visit_spec (table : Table n m) (symbols : List (Table n m))
    (seen : HashSet (Table n m)) (pending : List (Table n m)) :
    let result := visit table symbols seen pending
    (∀ t ∈ seen, t ∈ result.1) ∧ (∀ t ∈ pending, t ∈ result.2) ∧
      (∀ s ∈ symbols, table.mul s ∈ result.1) ∧ ∀ t ∈ result.1, t ∈ seen ∨ t ∈ result.2 := by
  fun_induction visit table symbols seen pending <;> grind

private def close (symbols : List (Table n m)) :
    Nat → HashSet (Table n m) → List (Table n m) → Check (HashSet (Table n m))
  | _, seen, [] => pure seen
  | 0, _, _ :: _ => .error (.overLimit .memory)
  | fuel + 1, seen, table :: pending =>
    let (seen, pending) := visit table symbols seen pending
    close symbols fuel seen pending

private theorem close_spec {symbols pending : List (Table n m)} {fuel : Nat}
    {seen all : HashSet (Table n m)} (e : close symbols fuel seen pending = .ok all)
    (closed : ∀ t ∈ seen, t ∈ pending ∨ ∀ s ∈ symbols, t.mul s ∈ seen) :
    (∀ t ∈ seen, t ∈ all) ∧ ∀ t ∈ all, ∀ s ∈ symbols, t.mul s ∈ all := by
  fun_induction close symbols fuel seen pending with
  | case1 => simp_all
  | case2 => contradiction
  | case3 _ seen table pending _ _ visited ih =>
    have spec := visit_spec table symbols seen pending
    simp only [visited] at spec
    have := ih e (by grind)
    grind

/-- The maps of the elements. -/
@[nospecialize]
def image [Limits] {p : Presentation} (a : Checked p) :
    Check {tables : Array (Table a.points a.modulus) //
      ∀ g, p.Span p.letters g → ∃ t ∈ tables, t.motion = a.motion g} := do
  let symbols := (List.range p.symbols).map a.arithmetic.symbol
  let one := a.arithmetic.one
  let ⟨all, e⟩ ← (close symbols (Limits.memory / (8 * a.points)) {one} [one]).attach
  return ⟨all.toArray, fun g span => by
    have ⟨start, closed⟩ := close_spec e (by simp +contextual)
    obtain ⟨u, string, -, rfl⟩ := Presentation.span_iff_string.1 span
    suffices ∀ t ∈ all, ∃ t' ∈ all, t'.motion = t.motion * a.motion (p.string u) by
      simpa [one, a.computes.one] using this one (start one (by simp))
    clear span
    induction u with
    | nil => exact fun t mem => ⟨t, mem, by simp [a.motion_represents.one]⟩
    | cons s u ih =>
      rw [Presentation.isString_cons] at string
      intro t mem
      have := ih string.2 _ (closed t mem _ (List.mem_map_of_mem (List.mem_range.2 string.1)))
      simpa [Table.motion_mul, Presentation.string_cons, a.motion_represents.mul,
        a.motion_represents.symbol s string.1] using this⟩

end Dehn.Verify.Unsolvable
