import Std.Data.HashSet.Basic
import Dehn.Verify.Rules.Statements

/-! # What is said beside a statement, so that it is not misread -/

namespace Dehn.Verify.Program

/-- Goals are printed negated, so a bare yes or no could be taken for its opposite. -/
def meaning (verdict : Verdict) : Option String :=
  match verdict.question, verdict.answer with
  | .follows [], .no =>
    "there is no goal, so none follows; this shows only that the axioms are satisfiable"
  | .follows _, .no =>
    "in some model of the axioms, the two sides of each negated_conjecture always differ; \
      so the clauses are satisfiable"
  | .follows _, .yes =>
    "the axioms make the two sides of a negated_conjecture equal, for some values of any \
      variables in it; so the clauses are unsatisfiable"
  | _, _ => none

private def lookalikes : List (Char × Char) :=
  "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧαγικνορυχ".toList.zip "ABEZHIKMNOPTYXayikvopux".toList

/-- The Latin letter that it looks like, or else itself. -/
private def latin (c : Char) : Char := if c.toNat < 128 then c else (lookalikes.lookup c).getD c

private def warning (first second : String) : Option String := do
  let (c, d) ← (first.toList.zip second.toList).find? fun (c, d) => c ≠ d
  let code := String.ofList (Nat.toDigits 16 (max c.toNat d.toNat))
  return s!"`{first}` and `{second}` look alike, but are different names: one has the Greek \
    letter U+0{code.toUpper} where the other has the Latin {latin c}"

/-- A warning for each name in the text that looks like an earlier one, up to ten. -/
def warnings (statement : String) : Array String := Id.run do
  if statement.length = statement.utf8ByteSize then return #[]
  let mut seen : Std.HashSet String := {}
  let mut firstWithLook : Std.HashMap String String := {}
  let mut found := #[]
  for slice in statement.split (!Statements.isInName ·) do
    if found.size = 10 then break
    let name := slice.copy
    if seen.contains name then continue
    seen := seen.insert name
    match firstWithLook[name.map latin]? with
    | some first => found := found ++ (warning first name).toArray
    | none => firstWithLook := firstWithLook.insert (name.map latin) name
  return found

end Dehn.Verify.Program
