import Dehn.Verify.Check

/-!
# Reading bytes

The table of the section Bytes in `docs/format.md`. The readers of numbers are inlined, so that
the usual small number costs no allocation.
-/

namespace Dehn.Verify

/-- The limits are not an instance argument of each reader, as the compiler would then build
every reader twice: where it is defined, and again for the instance. -/
structure Input where
  bytes : ByteArray
  version : Nat
  limits : Limits

/-- The state is the position of the next byte. -/
abbrev Reader := ReaderT Input (EStateM Stop Nat)

namespace Reader

variable {α : Type}

@[always_inline] instance : MonadLift Check Reader where
  monadLift
    | .ok a => pure a
    | .error stop => throw stop

@[inline] def malformed : Reader α :=
  throw (.rejected "D3" "file: it is cut short or malformed")

@[inline] def overlong : Reader α := throw (.rejected "D4" "file: it has an overlong number")

@[inline] def uncovered (kind : String) : Reader α := throw (.uncovered kind)

@[inline] def byte : Reader Nat := fun input i =>
  if h : i < input.bytes.size then .ok input.bytes[i].toNat (i + 1) else malformed input i

def longU32 : Nat → Reader Nat
  | 251 => do
    let n := (← byte) + 2 ^ 8 * (← byte)
    if n < 251 then overlong else return n
  | 252 => do
    let n := (← byte) + 2 ^ 8 * (← byte) + 2 ^ 16 * (← byte) + 2 ^ 24 * (← byte)
    if n < 2 ^ 16 then overlong else return n
  | _ => malformed

@[inline] def u32 : Reader Nat := do
  let first ← byte
  if first < 251 then return first else longU32 first

@[inline] def zigzag (n : Nat) : Int := if n % 2 = 0 then (n / 2 : Nat) else -1 - (n / 2 : Nat)

@[inline] def i32 : Reader Int := return zigzag (← u32)

/-- The next `count` digits in base 128. Taking them by halves keeps this from being quadratic. -/
def digits (count : Nat) : Reader Nat := do
  if count ≤ 1 then return (← byte) % 128
  else return (← digits (count / 2)) + (← digits (count - count / 2)) <<< (7 * (count / 2))

/-- An integer whose first byte, which has been read, is not its last. -/
def longInt (first : Nat) : Reader Int := do
  let limits := (← read).limits
  let start ← get
  for count in [1:limits.integerSize / 7 + 10] do
    let last ← byte
    if last = 0 then overlong
    if last < 128 then
      set start
      let n := zigzag (first % 128 + 128 * (← digits count))
      affordInteger n
      return n
  throw (.overLimit .integerSize)

@[inline] def int : Reader Int := do
  let first ← byte
  if first < 128 then return zigzag first else longInt first

@[inline] def bool : Reader Bool := do
  match ← byte with
  | 0 => return false
  | 1 => return true
  | _ => malformed

@[inline] def option (item : Reader α) : Reader (Option α) := do
  if ← bool then some <$> item else return none

/-- The length of a list. Every item takes a byte, so the bytes that are left bound it. -/
@[inline] def length : Reader Nat := do
  let n ← u32
  if (← get) + n ≤ (← read).bytes.size then return n else malformed

/-- Reads a list, of which `step` reads one item and adds it to the state. -/
@[inline] def fold (start : Nat → α) (step : α → Reader α) : Reader α := do
  let n ← length
  loop n (start n)
where
  @[specialize] loop : Nat → α → Reader α
    | 0, state => pure state
    | n + 1, state => do loop n (← step state)

@[specialize] def array (item : Reader α) : Reader (Array α) :=
  fold .emptyWithCapacity fun items => return items.push (← item)

@[specialize] def list (item : Reader α) : Reader (List α) :=
  List.reverse <$> fold (fun _ => []) fun items => return (← item) :: items

def string : Reader String := do
  let n ← length
  let start ← getModify (· + n)
  let some text := String.fromUTF8? ((← read).bytes.extract start (start + n)) | malformed
  return text

/-- The number of an alternative, where those from `firstNew` on are marked †. -/
def alternative (firstNew : Nat) : Reader Nat := do
  let n ← u32
  if n < firstNew ∨ 2 ≤ (← read).version then return n else malformed

end Dehn.Verify.Reader
