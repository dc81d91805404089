
namespace Dehn.Kernel

/-- `word![s m t n …]` is sᵐtⁿ…, where symbol 2x is the letter x and 2x + 1 is its inverse. -/
macro "word![" numbers:num* "]" : term => do
  let mut word ← `(Word.nil)
  for i in List.range (numbers.size / 2) do
    let symbol := numbers[2 * i]!.getNat
    let inverse ← if symbol % 2 == 1 then `(true) else `(false)
    let letter := Lean.Syntax.mkNatLit (symbol / 2)
    word ← `(Word.snoc $word (nat_lit $letter) $inverse (nat_lit $(numbers[2 * i + 1]!)))
  return word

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
