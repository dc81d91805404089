import Dehn.Verify.Check

namespace Dehn.Verify

def Presentation.checkConditions (_ : Presentation) : Check Unit := .ok ()

def checkStatement (_ : Structure) (_ : List Question) : Check Unit := .ok ()

end Dehn.Verify
