import Dehn.Verify.Algebra.Value
import Dehn.Verify.Check

/-!
# Evaluating expressions in a computed monoid

The monoid needs no inversion: in a group, an expression's inverse is evaluated from the inverse
symbols, where it is wanted. Products are taken from the left, so `mul` may update its first
argument in place, and take time in proportion to its second.
-/

namespace Dehn.Verify

structure Arithmetic (α : Type) where
  one : α
  symbol : Nat → α
  mul : α → α → Check α

namespace Arithmetic

variable {α : Type} (A : Arithmetic α) (p : Presentation) (invert : Option (α → Check α))

def product : List α → Check α
  | [] => pure A.one
  | a :: rest => rest.foldlM A.mul a

/-- Takes `aᵏ` to the power whose exponent is `k` followed by the `width` bits of `n`. The bits are
split in halves, since to shift a long number once for each bit would take quadratic time. -/
def appendBits (a : α) (width n : Nat) (power : α) : Check α :=
  if width = 0 then pure power
  else if width = 1 then do
    let square ← A.mul power power
    if n = 0 then pure square else A.mul square a
  else do
    let low := width / 2
    appendBits a low (n % 2 ^ low) (← appendBits a (width - low) (n >>> low) power)
termination_by width

def power (a : α) (n : Nat) : Check α :=
  if n = 0 then pure A.one else if n = 1 then pure a
  else A.appendBits a n.log2 (n - 2 ^ n.log2) a

/-- Runs those of the two computations that are wanted. -/
@[macro_inline] private def wanted (forth back : Bool) (value inverse : Check α) :
    Check (α × α) := do
  let a ← if forth then value else pure A.one
  let b ← if back then inverse else pure A.one
  return (a, b)

@[macro_inline] private def requireGroup : Check Unit :=
  require (p.kind = .group) "S4" "only a group has inverses"

mutual
/-- The value if `forth` is set, and its inverse if `back` is. -/
private def both (forth back : Bool) : Expression → Check (α × α)
  | .letter g => do
    require (g < p.generators.size) "X1" s!"there is no generator {g}"
    A.wanted forth back (pure (A.symbol (if p.kind = .group then 2 * g else g)))
      (pure (A.symbol (2 * g + 1)))
  | .product [] => pure (A.one, A.one)
  | .product (u :: us) =>
    match invert.filter fun _ => forth && back && 4 < us.length with
    | none => do
      let (a, a') ← both forth back u
      factors forth back us a (if back then [a'] else [])
    | some invert => do
      let (a, _) ← both true false u
      let (value, _) ← factors true false us a []
      A.wanted forth back (pure value) (invert value)
  | .power u n =>
    if n < 0 then do
      requireGroup p
      let (a, a') ← both back forth u
      A.wanted forth back (A.power a' n.natAbs) (A.power a n.natAbs)
    else do
      let (a, a') ← both forth back u
      A.wanted forth back (A.power a n.natAbs) (A.power a' n.natAbs)
  | .conjugate u v => do
    requireGroup p
    let (a, a') ← both forth back u
    let (b, b') ← both true true v
    A.wanted forth back (A.product [b', a, b]) (A.product [b', a', b])
  | .commutator u v => do
    requireGroup p
    let (a, a') ← both true true u
    let (b, b') ← both true true v
    A.wanted forth back (A.product [a', b', a, b]) (A.product [b', a', b, a])
termination_by structural u => u

/-- The factors so far have the product `value`, and the `inverses`, the last first. -/
private def factors (forth back : Bool) : List Expression → α → List α → Check (α × α)
  | [], value, inverses => A.wanted forth back (pure value) (A.product inverses)
  | u :: us, value, inverses => do
    let (a, a') ← both forth back u
    let value ← if forth then A.mul value a else pure value
    factors forth back us value (if back then a' :: inverses else inverses)
termination_by structural us => us
end

/-- `invert` is worth giving if it costs no more than a few products. -/
def evaluate (u : Expression) (invert : Option (α → Check α) := none) : Check α :=
  (·.1) <$> both A p invert true false u

variable {G : Type} [Monoid G]

/-- The computed values stand for elements of `G`, and symbol `s` for `image s`. -/
structure Computes (Stands : α → G → Prop) (image : Nat → G) : Prop where
  one : Stands A.one 1
  symbol : ∀ s < p.symbols, Stands (A.symbol s) (image s)
  mul : ∀ {a b g h}, Stands a g → Stands b h → (A.mul a b).Gives (Stands · (g * h))

class IsInversion (Stands : α → G → Prop) : Prop where
  gives : ∀ f, invert = some f → ∀ {a g h}, Stands a g → g * h = 1 → (f a).Gives (Stands · h)

instance {Stands : α → G → Prop} : IsInversion none Stands := ⟨nofun⟩

variable {A p invert} {Stands : α → G → Prop} {image : Nat → G} {a : α} {g : G}

/-- The items stand for elements with this product. -/
private inductive Factors (Stands : α → G → Prop) : List α → G → Prop
  | nil : Factors Stands [] 1
  | cons {a g rest h} : Stands a g → Factors Stands rest h → Factors Stands (a :: rest) (g * h)

namespace Computes

private theorem product (computes : A.Computes p Stands image) {items : List α}
    (h : Factors Stands items g) : (A.product items).Gives (Stands · g) := by
  cases h with
  | nil => exact fun _ e => pure_eq_ok.1 e ▸ computes.one
  | cons first rest =>
    rename_i a g items h
    induction rest generalizing a g with
    | nil => simpa [Check.Gives, Arithmetic.product] using first
    | cons second _ ih =>
      intro c e
      obtain ⟨b, hb, e⟩ := bind_eq_ok.1 e
      simpa using ih (computes.mul first second b hb) c e

private theorem appendBits (computes : A.Computes p Stands image) (base : Stands a g)
    (width : Nat) : ∀ n k b, n < 2 ^ width → Stands b (g ^ k) →
      (A.appendBits a width n b).Gives (Stands · (g ^ (k * 2 ^ width + n : Nat))) := by
  induction width using Nat.strongRecOn with | _ width ih =>
  intro n k b small stands c e
  rw [Arithmetic.appendBits] at e
  split at e
  · simp_all
  split at e <;> obtain ⟨d, hd, e⟩ := bind_eq_ok.1 e
  · subst width
    have square := computes.mul stands stands d hd
    rw [← pow_add, ← Nat.mul_two] at square
    obtain rfl | rfl : n = 0 ∨ n = 1 := by omega
    · exact pure_eq_ok.1 e ▸ square
    · exact computes.mul square base c e
  · have split : 2 ^ width = 2 ^ (width - width / 2) * 2 ^ (width / 2) := by
      rw [← Nat.pow_add]; congr 1; omega
    rw [Nat.shiftRight_eq_div_pow] at hd
    have high := ih _ (by omega) _ k b
      ((Nat.div_lt_iff_lt_mul (Nat.two_pow_pos _)).2 (split ▸ small)) stands d hd
    have := ih _ (by omega) _ _ d (Nat.mod_lt _ (Nat.two_pow_pos _)) high c e
    rwa [Nat.add_mul, Nat.add_assoc, Nat.div_add_mod', Nat.mul_assoc, ← split] at this

theorem power (computes : A.Computes p Stands image) (base : Stands a g) (n : Nat) :
    (A.power a n).Gives (Stands · (g ^ n)) := by
  intro b e
  unfold Arithmetic.power at e
  split at e
  · simpa [*, ← pure_eq_ok.1 e] using computes.one
  split at e
  · simp_all
  have le := Nat.log2_self_le ‹n ≠ 0›
  have lt := Nat.lt_log2_self (n := n)
  have := computes.appendBits base _ _ 1 a (by omega) (by simpa) b e
  rwa [Nat.one_mul, Nat.add_sub_cancel' le] at this

end Computes

private def Both (Stands : α → G → Prop) (forth back : Bool) (g : G) (pair : α × α) : Prop :=
  (forth → Stands pair.1 g) ∧ (back → Stands pair.2 g⁻¹)

private theorem wanted_gives {forth back : Bool} {value inverse : Check α}
    (h : forth → value.Gives (Stands · g)) (h' : back → inverse.Gives (Stands · g⁻¹)) :
    (A.wanted forth back value inverse).Gives (Both Stands forth back g) := by
  intro ⟨a, b⟩ e
  cases forth <;> cases back <;> simp [wanted] at e <;> simp_all [Both, Check.Gives] <;> grind

private theorem both_gives [inversion : IsInversion invert Stands] {x : Nat → G}
    (isGroup : p.kind = .group → IsGroup G)
    (computes : A.Computes p Stands fun s => (p.symbol s).value x) (u : Expression) :
    ∀ forth back : Bool, (back → p.kind = .group) →
      (both A p invert forth back u).Gives (Both Stands forth back (u.value x)) ∧
      ∀ us, u = .product us → ∀ value inverses g, (forth → Stands value g) →
        (back → Factors Stands inverses g⁻¹) →
        (factors A p invert forth back us value inverses).Gives
          (Both Stands forth back (g * u.value x)) := by
  induction u with intro forth back group
  | letter i =>
    refine ⟨fun _ e => ?_, nofun⟩
    simp only [both, bind_eq_ok, require_eq_ok] at e
    obtain ⟨_, lt, e⟩ := e
    refine wanted_gives (fun _ _ e => pure_eq_ok.1 e ▸ ?_) (fun h _ e => pure_eq_ok.1 e ▸ ?_) _ e
    · have := computes.symbol (if p.kind = .group then 2 * i else i)
      by_cases kind : p.kind = .group <;>
        simpa [kind, Presentation.symbols, Presentation.symbol, lt] using this
    · have := computes.symbol (2 * i + 1) (by simp [Presentation.symbols, group h]; omega)
      simpa [Presentation.symbol, group h, show (2 * i + 1) / 2 = i by omega] using this
  | nil =>
    refine ⟨fun _ e => pure_eq_ok.1 e ▸ ⟨fun _ => by simpa using computes.one, fun h => ?_⟩, ?_⟩
    · have := isGroup (group h)
      simpa using computes.one
    · rintro _ ⟨⟩ value inverses g h h'
      rw [Expression.value_nil, mul_one]
      exact wanted_gives (fun f _ e => pure_eq_ok.1 e ▸ h f) fun b => computes.product (h' b)
  | cons u us ihu ihus =>
    have first := (ihu forth back group).1
    have rest := (ihus forth back group).2 us rfl
    refine ⟨fun _ e => ?_, ?_⟩
    · rw [both] at e
      rw [Expression.value_cons]
      split at e <;> obtain ⟨⟨a, a'⟩, ha, e⟩ := bind_eq_ok.1 e
      · refine rest _ _ _ (first _ ha).1 (fun h => ?_) _ e
        simpa [h] using Factors.cons ((first _ ha).2 h) .nil
      · obtain ⟨_, hv, e⟩ := bind_eq_ok.1 e
        have value := ((ihus true false nofun).2 us rfl _ _ _
          ((ihu true false nofun).1 _ ha).1 nofun _ hv).1 rfl
        refine wanted_gives (fun _ _ e => pure_eq_ok.1 e ▸ value) (fun h => ?_) _ e
        have := isGroup (group h)
        exact inversion.gives _ (Option.eq_some_of_filter_eq_some ‹_›) value (mul_inv_cancel _)
    · rintro _ ⟨⟩ value inverses g h h' _ e
      rw [factors] at e
      obtain ⟨⟨a, a'⟩, ha, e⟩ := bind_eq_ok.1 e
      rw [Expression.value_cons, ← mul_assoc]
      have inverse (b : back) :
          Factors Stands (if back then a' :: inverses else inverses) (g * u.value x)⁻¹ := by
        have := isGroup (group b)
        simpa [b] using Factors.cons ((first _ ha).2 b) (h' b)
      cases forth <;> obtain ⟨c, hc, e⟩ := bind_eq_ok.1 (id e : _ >>= _ = _)
      · exact rest _ _ _ nofun inverse _ e
      · exact rest _ _ _ (fun f => computes.mul (h f) ((first _ ha).1 f) c hc) inverse _ e
  | power u n ih =>
    refine ⟨fun _ e => ?_, nofun⟩
    rw [both] at e
    split at e <;> simp only [bind_eq_ok, requireGroup, require_eq_ok] at e
    · obtain ⟨_, kind, _, ha, e⟩ := e
      have := isGroup kind
      have ⟨h, h'⟩ := (ih back forth fun _ => kind).1 _ ha
      rw [Expression.value_power, zpow_of_neg _ ‹_›]
      exact wanted_gives (fun f => computes.power (h' f) _)
        (fun b => by simpa [inv_pow] using computes.power (h b) n.natAbs) _ e
    · obtain ⟨_, ha, e⟩ := e
      have ⟨h, h'⟩ := (ih forth back group).1 _ ha
      rw [Expression.value_power, zpow_of_nonneg _ (by omega)]
      refine wanted_gives (fun f => computes.power (h f) _) (fun b => ?_) _ e
      have := isGroup (group b)
      simpa [inv_pow] using computes.power (h' b) n.natAbs
  | conjugate u v ihu ihv =>
    refine ⟨fun _ e => ?_, nofun⟩
    simp only [both, bind_eq_ok, requireGroup, require_eq_ok] at e
    obtain ⟨_, kind, _, ha, _, hb, e⟩ := e
    have := isGroup kind
    have ⟨a, a'⟩ := (ihu _ _ group).1 _ ha
    have ⟨b, b'⟩ := (ihv _ _ fun _ => kind).1 _ hb
    refine wanted_gives (fun h => computes.product ?_) (fun h => computes.product ?_) _ e
    · simpa using Factors.cons (b' rfl) (.cons (a h) (.cons (b rfl) .nil))
    · simpa using Factors.cons (b' rfl) (.cons (a' h) (.cons (b rfl) .nil))
  | commutator u v ihu ihv =>
    refine ⟨fun _ e => ?_, nofun⟩
    simp only [both, bind_eq_ok, requireGroup, require_eq_ok] at e
    obtain ⟨_, kind, _, ha, _, hb, e⟩ := e
    have := isGroup kind
    have ⟨a, a'⟩ := (ihu _ _ fun _ => kind).1 _ ha
    have ⟨b, b'⟩ := (ihv _ _ fun _ => kind).1 _ hb
    refine wanted_gives (fun _ => computes.product ?_) (fun _ => computes.product ?_) _ e
    · simpa using Factors.cons (a' rfl) (.cons (b' rfl) (.cons (a rfl) (.cons (b rfl) .nil)))
    · simpa using Factors.cons (b' rfl) (.cons (a' rfl) (.cons (b rfl) (.cons (a rfl) .nil)))

theorem Computes.evaluate [IsInversion invert Stands] {x : Nat → G}
    (computes : A.Computes p Stands fun s => (p.symbol s).value x)
    (isGroup : p.kind = .group → IsGroup G) (u : Expression) :
    (A.evaluate p u invert).Gives (Stands · (u.value x)) := by
  intro a e
  obtain ⟨_, h, rfl⟩ := map_eq_ok.1 e
  exact ((both_gives isGroup computes u true false nofun).1 _ h).1 rfl

end Arithmetic

end Dehn.Verify
