import Std.Async.Process
import Std.Async.System
import Dehn.Verify.Program.Report

/-!
# The program `dehn-verify`

The rules keep no budget. So each file is checked on a thread of its own, while the main thread
watches the time and the memory. A thread cannot be stopped, so past either limit the process ends.
Only the main thread writes, and only whole reports.
-/

namespace Dehn.Verify.Program

/-- The system's reason, without the line that repeats the name of the file. -/
def reason (error : IO.Error) : String := ((toString error).takeWhile (· ≠ '\n')).copy

/-- The bytes, unless there are more than `limit`. A pipe does not tell its size beforehand. -/
def readFile (file : String) (limit : Nat) : IO (Option ByteArray) := do
  let handle ← IO.FS.Handle.mk file .read
  let mut bytes := ByteArray.empty
  while bytes.size ≤ limit do
    let chunk ← handle.read (2 ^ 16)
    if chunk.isEmpty then return some bytes
    bytes := bytes ++ chunk
  return none

/-- The thread reads the file itself, as a value that crosses threads is slow to use. -/
def work (options : Options) (file : String) : BaseIO Report := do
  match ← (readFile file options.fileSize).toBaseIO with
  | .error error => return unreadable file (reason error)
  | .ok none => return overLimit file "file size" "--max-file-size"
  | .ok (some bytes) => return verify options file bytes

def peakMemory : IO Nat :=
  return 1024 * (← Std.IO.Process.getResourceUsage).peakResidentSetSizeKb.toNat

/-- Gives the file's report, or throws that of a limit which the thread, still running, is past.
The state is a timer that serves for one file after another. -/
def watch (options : Options) (file : String) : ExceptT Report (StateT (Task Unit) IO) Report := do
  let size := (← (System.FilePath.metadata file).toBaseIO).toOption.elim 0 (·.byteSize.toNat)
  -- The peak never falls, and what came before is not to be charged to this file.
  let memory := max (← peakMemory) (options.limits.memory + 33 * size) + 2 ^ 24
  let deadline := (← IO.monoMsNow) + 1000 * options.seconds
  let task ← (work options file).asTask .dedicated
  let done := task.map (sync := true) fun _ => ()
  repeat
    if ← IO.hasFinished (← get) then set (← (IO.sleep 10).asTask .dedicated)
    IO.waitAny [done, ← get]
    if ← IO.hasFinished task then break
    if memory < (← peakMemory) then throw (stopped file (.overLimit .memory))
    if deadline < (← IO.monoMsNow) then throw (overLimit file "time" "--max-seconds")
  return task.get

/-- The first of 1, 2, 3 and 4 that is one of the two. -/
def worse (a b : UInt8) : UInt8 := if a = 0 ∨ b = 0 then max a b else min a b

/-- Gives the status. A reader that closes its pipe wants no more, and that is no failure. -/
def Report.write (report : Report) : BaseIO UInt8 := do
  let complain (text : String) := discard (IO.eprint text).toBaseIO
  let out ← IO.getStdout
  let written ← (out.putStr report.output *> out.flush).toBaseIO
  complain report.messages
  match written with
  | .ok () | .error (.resourceVanished ..) => return report.status
  | .error error =>
    complain (failure 2 s!"cannot write the output: {reason error}").messages
    return worse report.status 2

def verifyAll (options : Options) : StateT (Task Unit) IO UInt8 := do
  -- Otherwise, if the system refuses memory, Lean exits with the status of a rejection.
  Std.Async.System.setEnvVar "LEAN_ABORT_ON_PANIC" "1"
  let mut status := 0
  for (file, i) in options.files.zipIdx do
    match ← (watch options file).run with
    | .ok report => status := worse status (← report.write)
    | .error report =>
      let left := options.files.toList.drop (i + 1)
      let messages := left.map fun file => (failure 3 s!"{file}: left unchecked").messages
      return worse status (← Report.write { report with
        messages := report.messages ++ String.join messages })
  return status

def run : Command → IO UInt8
  | .verify options => (verifyAll options).run' (.pure ())
  | .print text => Report.write { status := 0, output := text }
  | .misuse reason => (failure 2 s!"{reason}; see dehn-verify --help").write

end Dehn.Verify.Program

open Dehn.Verify.Program in
/-- To return would wait for the threads, and to throw would give the status of a rejection. -/
def main (arguments : List String) : IO Unit := do
  let status ← (run (parse arguments)).catchExceptions fun e => (failure 2 (reason e)).write
  IO.Process.forceExit status
