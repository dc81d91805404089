module

public import Dehn.Tactic.Frontend
