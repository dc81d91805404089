import Dehn.Verify.Statement

/-!
# Printing a statement

The text is that of the section Statements in `docs/format.md`. Each function appends to the text
`out` so far, in place, so the time is linear in the length.
-/

namespace Dehn.Verify.Printer

/-- `toString` is quadratic, so a long number is cut in halves, at most `cuts` times over. -/
def decimal (n : Nat) (cuts := 64) : String :=
  match cuts with
  | 0 => toString n
  | cuts + 1 =>
    if n.log2 < 60 then toString n else
    let width := n.log2 / 7
    let unit := 10 ^ width
    let low := decimal (n % unit) cuts
    (decimal (n / unit) cuts).pushn '0' (width - low.length) ++ low

def integer (n : Int) : String := if n < 0 then "-" ++ decimal n.natAbs else decimal n.natAbs

@[inline] def separated {α : Type} (separator : String) (items : List α)
    (print : String → α → String) (out : String) : String :=
  match items with
  | [] => out
  | first :: rest => rest.foldl (fun out item => print (out ++ separator) item) (print out first)

@[inline] def bracketed (needed : Bool) (print : String → String) (out : String) : String :=
  if needed then print (out ++ "(") ++ ")" else print out

/-- Where an expression stands. A conjugator is bracketed as a base is. -/
inductive Place | alone | factor | base

section
variable (names : Array String)

/-- By X1 there is a name for each number. -/
def name (i : Nat) : String := names.getD i "?"

def expression (place : Place) (out : String) : Expression → String
  | .letter i => out ++ name names i
  | .product [] => out ++ "1"
  | .product us => out |> bracketed (!place matches .alone)
    (separated "*" us.attach fun out ⟨u, _⟩ => expression .factor out u)
  | .power u n => out |> bracketed (place matches .base) fun out =>
    expression .base out u ++ "^" ++ integer n
  | .conjugate u v => out |> bracketed (place matches .base) fun out =>
    expression .base (expression .base out u ++ "^") v
  | .commutator u v => expression .alone (expression .alone (out ++ "[") u ++ ", ") v ++ "]"

def between (out : String) (u : Expression) (sign : String) (v : Expression) : String :=
  expression names .alone (expression names .alone out u ++ sign) v

def subgroup (out : String) (us : List Expression) : String :=
  separated ", " us (expression names .alone) (out ++ "<") ++ ">"

def relation (out : String) : Expression × Option Expression → String
  | (u, none) => expression names .alone out u
  | (u, some v) => between names out u " = " v

def term (out : String) : Term → String
  | .var i => out ++ "X" ++ toString i
  | .apply f [] => out ++ name names f
  | .apply f arguments => out ++ name names f
    |> bracketed true (separated "," arguments.attach fun out ⟨t, _⟩ => term out t)

/-- Every line starts with its line break, unless it is the first of the text. -/
def clauses (label role sign : String) (equations : List (Term × Term)) (out : String) : String :=
  equations.zipIdx.foldl (init := out) fun out ((left, right), i) =>
    let out := if out.isEmpty then out else out ++ "\n"
    term names (term names (out ++ s!"cnf({label}_{i}, {role}, ") left ++ sign) right ++ ")."

end

/-- A symbol as TPTP writes it. -/
def quoted (symbol : String) : String :=
  if symbol.front.isLower && symbol.all fun c : Char => c.isAlphanum || c = '_' then symbol
  else "'" ++ (symbol.replace "\\" "\\\\").replace "'" "\\'" ++ "'"

def kind : Kind → String
  | .group => "group"
  | .monoid => "monoid"
  | .semigroup => "semigroup"

def rules (p : Presentation) (names : Array String) (out : String) : Answer → String
  | .system rules => rules.foldl (init := out) fun out (left, right) =>
    between names (out ++ "\n# ") (p.spelt left) " -> " (p.spelt right)
  | _ => out

/-- The structure, and under it the question. No verdict has a question that does not suit the
structure, as then there is no right answer. -/
def statement : Structure → Verdict → String
  | .theory t, verdict =>
    let names := (t.symbols.map (quoted ·.1)).toArray
    let out := clauses names "axiom" "axiom" " = " t.axioms ""
    match verdict.question with
    | .follows goals => clauses names "goal" "negated_conjecture" " != " goals out
    | _ => out
  | .presentation p, verdict =>
    let names := p.generators
    let out := s!"{kind p.kind} <{", ".intercalate names.toList} | "
    let out := separated ", " p.relations (relation names) out ++ ">\n"
    match verdict.question with
    | .equal u v => between names out u " = " v
    | .member u us => subgroup names (expression names .alone out u ++ " in ") us
    | .order => out ++ "order"
    | .solvable unknowns u v =>
      between (names ++ unknowns) (out ++ s!"exists {", ".intercalate unknowns}: ") u " = " v
    | .convergent => rules p names (out ++ "convergent") verdict.answer
    | .index us => subgroup names (out ++ "index ") us
    | .elementOrder u => expression names .alone (out ++ "order ") u
    | .subgroupOrder us => subgroup names (out ++ "order ") us
    | .conjugate u v => between names out u " ~ " v
    | .orderAtLeast n => out ++ "order >= " ++ integer n
    | .follows _ => out

def answer : Answer → String
  | .yes | .system _ => "yes"
  | .no => "no"
  | .number n => decimal n
  | .infinite => "infinite"

end Dehn.Verify.Printer
