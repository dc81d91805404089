import Dehn.Verify.Program.Decoder
import Dehn.Verify.Program.Glosses
import Dehn.Verify.Program.Options
import Dehn.Verify.Program.Printer
import Dehn.Verify.Program.Sha256
import Dehn.Verify.Soundness

/-!
# From the bytes of a file to all that is said of it

Only `verify` makes a report with status 0 or with output, and only from what `check` accepted.
-/

namespace Dehn.Verify.Program

structure Report where
  status : UInt8
  output : String := ""
  /-- For standard error. -/
  messages : String := ""

/-- Hides control characters, with which the name of a file could pass for a verdict. -/
def printable (text : String) : String :=
  text.map fun c => if c.toNat < 0x20 ∨ 0x7f ≤ c.toNat ∧ c.toNat < 0xa0 then '?' else c

def failure (status : UInt8) (message : String) : Report :=
  { status, messages := s!"dehn-verify: {printable message}\n" }

def unreadable (file reason : String) : Report := failure 2 s!"{file}: cannot be read: {reason}"

def overLimit (file limit flag : String) : Report :=
  failure 3 s!"{file}: over the limit on {limit}; {flag} raises it"

def stopped (file : String) : Stop → Report
  | .rejected condition reason => failure 1 s!"{file}: rejected: {reason} (condition {condition})"
  | .laterVersion _ =>
    unreadable file "its format version is later than 2, so it needs a newer release"
  | .overLimit .memory => overLimit file "memory" "--max-memory"
  | .overLimit .integerSize => overLimit file "integer size" "--max-integer-size"
  | .overLimit .nesting => overLimit file "nesting" "--max-nesting"
  | .uncovered kind => failure 4 s!"{file}: no verdict: {kind} is not covered; try dehn-check"

/-- A verdict in words. -/
structure Entry where
  statement : String
  answer : String
  area : Option String
  meaning : Option String
  warnings : Array String

def entry (s : Structure) (verdict : Verdict) : Entry :=
  let statement := Printer.statement s verdict
  ⟨statement, Printer.answer verdict.answer, verdict.area.map Printer.decimal, meaning verdict,
    warnings statement⟩

def plain (file digest : String) (entries : List Entry) : Report := Id.run do
  let mut output := ""
  let mut messages := ""
  let mut warned : Std.HashSet String := {}
  for e in entries do
    output := output ++ e.statement ++ s!"\nanswer: {e.answer}\n"
    if let some area := e.area then output := output ++ s!"area: {area} (an upper bound)\n"
    if let some meaning := e.meaning then output := output ++ s!"meaning: {meaning}\n"
    output := output ++ "\n"
    for warning in e.warnings do
      unless warned.contains warning do messages := messages ++ s!"warning: {file}: {warning}\n"
      warned := warned.insert warning
  return ⟨0, output ++ s!"verified: {file}\nsha256: {digest}\n", messages⟩

/-- A JSON string. By S1, S6 and `printable`, no text has a control character but the line break. -/
def quote (text : String) : String :=
  let escape (out : String) : Char → String
    | '"' => out ++ "\\\""
    | '\\' => out ++ "\\\\"
    | '\n' => out ++ "\\n"
    | c => out.push c
  (text.foldl escape "\"").push '"'

def json (file digest : String) (entries : List Entry) : Report := Id.run do
  let mut output := ""
  for e in entries do
    output := output ++ s!"\{\"answer\":{quote e.answer},\"statement\":" ++ quote e.statement
    if let some area := e.area then output := output ++ s!",\"area\":{quote area}"
    if let some meaning := e.meaning then output := output ++ s!",\"meaning\":{quote meaning}"
    unless e.warnings.isEmpty do
      output := output ++ s!",\"warnings\":[{",".intercalate (e.warnings.toList.map quote)}]"
    output := output ++ s!",\"sha256\":\"{digest}\",\"file\":{quote file}}\n"
  return { status := 0, output }

def verify (options : Options) (file : String) (bytes : ByteArray) : Report :=
  let _ := options.limits
  let entries := do
    let ⟨s, questions, proofs⟩ ← decode bytes
    return (← check s questions proofs).map (entry s)
  match entries with
  | .error stop => stopped file stop
  | .ok entries =>
    (if options.json then json else plain) (printable file) (Sha256.digest bytes) entries

end Dehn.Verify.Program
