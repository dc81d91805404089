import Mathlib
import Dehn

/-! Cancels the tactic as an editor does. `DEHN` is a mock, which makes the file `DEHN.pid` and waits. -/

open Lean Elab Tactic in
elab "cancelling " tactic:tactic : tactic => do
  let token ← IO.CancelToken.new
  let started : System.FilePath := (← IO.getEnv "DEHN").getD "" ++ ".pid"
  discard <| IO.asTask (prio := .dedicated) do
    while !(← started.pathExists) do IO.sleep 10
    token.set
  -- An interruption passes every handler but that of `EIO`.
  let run := withTheReader Core.Context ({ · with cancelTk? := token }) (evalTactic tactic)
  let outcome ← controlAt (EIO Exception) fun inBase => do
    let interrupted := (← (inBase run).toBaseIO) matches .error (.internal ..)
    inBase (pure interrupted)
  throwError "interrupted: {outcome}"

example {G : Type*} [Group G] (a : G) : a = a := by cancelling dehn
