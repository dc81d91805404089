
-- One theorem at a time, so that the memory of each is freed before the next.
set_option Elab.async false

namespace Dehn.Kernel

/-- `word![s m t n …]` is sᵐtⁿ…, where symbol 2x is the letter x and 2x + 1 is its inverse. -/
elab "word![" numbers:num* "]" : term =>
  return (List.range (numbers.size / 2)).foldl (init := Lean.mkConst ``Word.nil) fun rest i =>
    let symbol := numbers[2 * i]!.getNat
    Lean.mkApp4 (Lean.mkConst ``Word.snoc) rest (Lean.mkRawNatLit (symbol / 2))
      (Lean.toExpr (symbol % 2 == 1)) (Lean.mkRawNatLit numbers[2 * i + 1]!.getNat)

@[reducible] def monoidLaws {G : Type*} [Monoid G] (inv : G → G) : Laws G :=
  ⟨(· * ·), 1, inv, (· ^ ·), mul_assoc, one_mul, mul_one, pow_zero, pow_succ⟩

theorem in_group {G : Type*} [Group G] {claim : Claim} (proved : claim.Proved) (values : List G) :
    All (@Relation.Holds G (monoidLaws (·⁻¹)) (values.getD · 1)) claim.relations →
    @Relation.Holds G (monoidLaws (·⁻¹)) (values.getD · 1) claim.goal :=
  letI : Laws G := monoidLaws (·⁻¹)
  claim.sound proved (fun _ => ⟨inv_mul_cancel⟩) _

theorem in_monoid {G : Type*} [Monoid G] {relations : List Relation} {goal : Relation}
    (proved : Claim.Proved ⟨false, relations, goal⟩) (values : List G) :
    All (@Relation.Holds G (monoidLaws id) (values.getD · 1)) relations →
    @Relation.Holds G (monoidLaws id) (values.getD · 1) goal :=
  letI : Laws G := monoidLaws id
  Claim.sound proved nofun _

end Dehn.Kernel
