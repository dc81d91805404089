import Dehn.Verify.Check

/-! # The command line -/

namespace Dehn.Verify.Program

def version := "dehn-verify 0.1.0\n"

def help := "\
Verifies certificates written by dehn, and prints what they prove. Its rules are
proved sound in Lean. It covers fewer kinds of proof than dehn-check does.

Usage: dehn-verify CERT... [--json] [LIMITS]

  CERT       a certificate file
  --json     print one JSON object a line, for each question
  -h, --help, -V, --version

Limits (N may end in K, M, G or T, which are powers of 1024):
  --max-seconds N        time for each file  [600]
  --max-memory N         bytes, beyond up to 33 for each byte of the file  [4G]
  --max-file-size N      bytes of a certificate  [256M]
  --max-integer-size N   bits of an exponent, an area or another integer  [4M]
  --max-nesting N        depth of an expression or a term  [1M]

Exit status (with several files, the first of 1, 2, 3 and 4 that applies):
  0  every claim is verified
  1  a certificate is rejected, as malformed or false
  2  bad usage, or a file could not be read, or is of a later format version
  3  over a limit, which is no verdict
  4  a kind of proof or question is not covered, which is no verdict

Examples:
  dehn-verify proof.dcert
  dehn-verify --json proofs/*.dcert
  dehn-verify --max-seconds 3600 --max-memory 16G large.dcert
"

structure Options where
  files : Array String := #[]
  json : Bool := false
  seconds : Nat := 600
  fileSize : Nat := 2 ^ 28
  limits : Limits := {}

inductive Command
  | verify (options : Options)
  | print (text : String)
  | misuse (reason : String)

/-- A number below 2⁶⁴, such as `5000` or `8G`. -/
def parseNumber (text : String) : Option Nat := do
  let (digits, unit) := match ['K', 'M', 'G', 'T'].idxOf? text.back with
    | some i => (text.dropEnd 1, 1024 ^ (i + 1))
    | none => (text.toSlice, 1)
  (digits.toNat?.map (· * unit)).filter (· < 2 ^ 64)

/-- What the flag does with its number, if it is that of a limit. -/
def Options.setLimit (o : Options) : String → Option (Nat → Options)
  | "--max-seconds" => some fun n => { o with seconds := n }
  | "--max-file-size" => some fun n => { o with fileSize := n }
  | "--max-memory" => some fun n => { o with limits.memory := n }
  | "--max-integer-size" => some fun n => { o with limits.integerSize := n }
  | "--max-nesting" => some fun n => { o with limits.nesting := n }
  | _ => none

def parse (arguments : List String) (o : Options := {}) : Command :=
  let needsNumber := .misuse "a limit needs a number, such as 5000 or 8G"
  let finish (o : Options) :=
    if o.files.isEmpty then .misuse "no certificate is given" else .verify o
  match arguments with
  | [] => finish o
  | "--" :: files => finish { o with files := o.files ++ files }
  | "-h" :: _ | "--help" :: _ => .print help
  | "-V" :: _ | "--version" :: _ => .print version
  | "--json" :: rest => parse rest { o with json := true }
  | argument :: rest =>
    if !argument.startsWith "-" then parse rest { o with files := o.files.push argument } else
    match o.setLimit argument, rest with
    | none, _ => .misuse s!"unknown option {argument}"
    | some _, [] => needsNumber
    | some set, number :: rest =>
      if let some n := parseNumber number then parse rest (set n) else needsNumber

end Dehn.Verify.Program
