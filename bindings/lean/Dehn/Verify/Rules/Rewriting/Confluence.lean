import Dehn.Verify.Statement

/-!
# Confluence of string rewriting

Newman's lemma in its "connected below" form: if rewriting ends, no left side contains another,
and the overlaps with no third left side inside join, then each string has one normal form.
-/

namespace Dehn.Verify.Rewriting

export Presentation (Rewrites)

variable {rules : Rules} {u v w left right : List Nat}

/-- Any number of rewrites. -/
inductive Leads (rules : Rules) : List Nat → List Nat → Prop
  | refl {u : List Nat} : Leads rules u u
  | step {u v w : List Nat} : Rewrites rules u v → Leads rules v w → Leads rules u w

def Irreducible (rules : Rules) (u : List Nat) : Prop := ∀ v, ¬Rewrites rules u v

def Joins (rules : Rules) (u v : List Nat) : Prop := ∃ w, Leads rules u w ∧ Leads rules v w

theorem Leads.rule (h : (left, right) ∈ rules) : Leads rules left right :=
  .step ⟨_, h, [], [], by simp⟩ .refl

theorem Leads.trans (h : Leads rules u v) (k : Leads rules v w) : Leads rules u w := by
  induction h with
  | refl => exact k
  | step first _ ih => exact .step first (ih k)

theorem Leads.inside (h : Leads rules u v) (a b : List Nat) :
    Leads rules (a ++ u ++ b) (a ++ v ++ b) := by
  induction h with
  | refl => exact .refl
  | step first _ ih =>
    obtain ⟨rule, mem, c, d, rfl, rfl⟩ := first
    exact .step ⟨rule, mem, a ++ c, d ++ b, by simp⟩ ih

theorem Leads.append {u' v' : List Nat} (h : Leads rules u v) (k : Leads rules u' v') :
    Leads rules (u ++ u') (v ++ v') :=
  (h.inside [] u').trans (by simpa using k.inside v [])

/-- What each rewrite keeps, any number of them keep. -/
theorem Leads.keeps {property : List Nat → Prop} (h : Leads rules u v) (start : property u)
    (keeps : ∀ rule ∈ rules, ∀ a b, property (a ++ rule.1 ++ b) → property (a ++ rule.2 ++ b)) :
    property v := by
  induction h with
  | refl => exact start
  | step first _ ih =>
    obtain ⟨rule, mem, a, b, rfl, rfl⟩ := first
    exact ih (keeps rule mem a b start)

theorem Irreducible.of_append (h : Irreducible rules (u ++ v)) : Irreducible rules u := by
  rintro _ ⟨rule, mem, a, b, rfl, rfl⟩
  exact h _ ⟨rule, mem, a, b ++ v, by simp, rfl⟩

theorem Irreducible.eq_of_leads (h : Irreducible rules u) : Leads rules u v → u = v
  | .refl => rfl
  | .step first _ => absurd first (h _)

/-- W3, but that a rule may be listed twice. -/
def NoInclusions (rules : Rules) : Prop :=
  ∀ a left b right right', (left, right) ∈ rules → (a ++ left ++ b, right') ∈ rules →
    a = [] ∧ b = [] ∧ right = right'

theorem NoInclusions.irreducible_dropLast (h : NoInclusions rules) (mem : (left, right) ∈ rules)
    (nonempty : left ≠ []) : Irreducible rules left.dropLast := by
  rintro _ ⟨rule, inner, a, b, eq, -⟩
  rw [← List.dropLast_concat_getLast nonempty, eq, List.append_assoc] at mem
  simpa using (h _ _ _ _ _ inner mem).2.1

/-- W4, for the overlaps that start with `left`. -/
def OverlapsJoin (rules : Rules) (left right : List Nat) : Prop :=
  ∀ s x y z right', left = s :: x ++ y → (y ++ z, right') ∈ rules → y ≠ [] → z ≠ [] →
    Irreducible rules (x ++ y ++ z.dropLast) → Joins rules (right ++ z) (s :: x ++ right')

/-- W2 to W4. -/
structure Complete (rules : Rules) : Prop where
  ends : WellFounded fun v u => Rewrites rules u v
  noInclusions : NoInclusions rules
  overlaps : ∀ rule ∈ rules, OverlapsJoin rules rule.1 rule.2

/-- A place in `w` where a rule applies. -/
private structure Redex (rules : Rules) (w : List Nat) where
  (before left right after : List Nat)
  mem : (left, right) ∈ rules
  eq : w = before ++ left ++ after

private def Redex.result (r : Redex rules w) : List Nat := r.before ++ r.right ++ r.after

private theorem Redex.rewrites (r : Redex rules w) : Rewrites rules w r.result :=
  ⟨_, r.mem, _, _, r.eq, rfl⟩

/-- A peak joins, or a third redex splits it into two narrower ones. -/
private theorem joins_or_splits (complete : Complete rules) (p q : Redex rules w)
    (le : p.before.length ≤ q.before.length) :
    Joins rules p.result q.result ∨ ∃ r : Redex rules w,
      p.before.length < min q.before.length r.before.length ∧
      q.after.length < min p.after.length r.after.length := by
  obtain ⟨a, l, r, b, mem, rfl⟩ := p
  obtain ⟨a', l', r', b', mem', eq⟩ := q
  simp only [Redex.result] at le ⊢
  obtain ⟨x, rfl⟩ : a <+: a' :=
    List.prefix_of_prefix_length_le ⟨l ++ b, rfl⟩ ⟨l' ++ b', by simpa using eq.symm⟩ le
  have apart m (hx : x = l ++ m) (hb : b = m ++ (l' ++ b')) :
      Joins rules (a ++ r ++ b) (a ++ x ++ r' ++ b') :=
    ⟨a ++ r ++ m ++ r' ++ b', by simpa [hb] using (Leads.rule mem').inside (a ++ r ++ m) b',
      by simpa [hx] using (Leads.rule mem).inside a (m ++ r' ++ b')⟩
  have shifted : l ++ b = x ++ (l' ++ b') := by simpa using eq
  obtain ⟨m, hx, hb⟩ | ⟨y, rfl, rest⟩ := List.append_eq_append_iff.1 shifted
  · exact .inl (apart m hx hb)
  by_cases hy : y = []
  · exact .inl (apart [] (by simp [hy]) (by simp [hy, rest]))
  obtain ⟨m, rfl, rfl⟩ | ⟨z, rfl, rfl⟩ := List.append_eq_append_iff.1 rest
  · obtain ⟨rfl, rfl, rfl⟩ := complete.noInclusions x l' m r' r mem' (by simpa using mem)
    exact .inl ⟨_, .refl, by simpa using .refl⟩
  by_cases hz : z = []
  · obtain ⟨rfl, -, rfl⟩ := complete.noInclusions x _ [] r' r mem' (by simpa [hz] using mem)
    exact .inl ⟨_, .refl, by simpa [hz] using .refl⟩
  obtain _ | ⟨s, x⟩ := x
  · exact absurd (complete.noInclusions [] _ z r r' mem mem').2.1 hz
  by_cases inner : Irreducible rules (x ++ y ++ z.dropLast)
  · obtain ⟨t, h, k⟩ := complete.overlaps _ mem s x y z r' rfl mem' hy hz inner
    exact .inl ⟨a ++ t ++ b', by simpa using h.inside a b', by simpa using k.inside a b'⟩
  obtain ⟨_, third, mem'', c, d, found, -⟩ := Classical.not_forall_not.1 inner
  obtain ⟨z, t, rfl⟩ := (List.eq_nil_or_concat z).resolve_left hz
  refine .inr ⟨⟨a ++ s :: c, third.1, third.2, d ++ t :: b', mem'', ?_⟩, ?_⟩
  · simpa using congrArg (· ++ t :: b') found
  · simp; omega

/-- What is constant on the peaks of `w` that join is constant on all of them. -/
private theorem peaks_connect (complete : Complete rules) (f : List Nat → List Nat)
    (joined : ∀ u v, Rewrites rules w u → Rewrites rules w v → Joins rules u v → f u = f v)
    (p q : Redex rules w) : f p.result = f q.result := by
  generalize width : 2 * w.length -
    (min p.before.length q.before.length + min p.after.length q.after.length) = n
  induction n using Nat.strongRecOn generalizing p q with | _ n ih
  have bound (r : Redex rules w) : r.before.length ≤ w.length ∧ r.after.length ≤ w.length := by
    have := congrArg List.length r.eq
    simp at this; omega
  have := bound p; have := bound q
  obtain le | le := Nat.le_total p.before.length q.before.length
  · obtain joins | ⟨r, _⟩ := joins_or_splits complete p q le
    · exact joined _ _ p.rewrites q.rewrites joins
    · exact (ih _ (by omega) p r rfl).trans (ih _ (by omega) r q rfl)
  · obtain joins | ⟨r, _⟩ := joins_or_splits complete q p le
    · exact (joined _ _ q.rewrites p.rewrites joins).symm
    · exact (ih _ (by omega) p r rfl).trans (ih _ (by omega) r q rfl)

noncomputable def normalForm (rules : Rules) (u : List Nat) : List Nat :=
  Classical.epsilon fun v => Leads rules u v ∧ Irreducible rules v

namespace Complete

theorem normalForm_spec (complete : Complete rules) (u : List Nat) :
    Leads rules u (normalForm rules u) ∧ Irreducible rules (normalForm rules u) := by
  refine Classical.epsilon_spec (p := fun v => Leads rules u v ∧ Irreducible rules v) ?_
  induction u using complete.ends.induction with | _ u ih
  by_cases h : Irreducible rules u
  · exact ⟨u, .refl, h⟩
  · obtain ⟨v, first⟩ := Classical.not_forall_not.1 h
    obtain ⟨w, rest, irreducible⟩ := ih v first
    exact ⟨w, .step first rest, irreducible⟩

theorem normalForm_self (complete : Complete rules) (h : Irreducible rules u) :
    normalForm rules u = u :=
  (h.eq_of_leads (complete.normalForm_spec u).1).symm

theorem normalForm_eq (complete : Complete rules) (h : Leads rules u v) :
    normalForm rules u = normalForm rules v := by
  induction u using complete.ends.induction generalizing v with | _ u ih
  obtain _ | @⟨_, next, _, first, rest⟩ := h
  · rfl
  rw [← ih _ first rest]
  obtain ⟨leads, irreducible⟩ := complete.normalForm_spec u
  generalize normalForm rules u = w at leads irreducible
  obtain _ | ⟨first', rest'⟩ := leads
  · exact absurd first (irreducible _)
  rw [← complete.normalForm_self irreducible, ← ih _ first' rest']
  obtain ⟨_, mem, a, b, eq, rfl⟩ := first
  obtain ⟨_, mem', a', b', eq', rfl⟩ := first'
  exact peaks_connect complete (normalForm rules)
    (fun _ _ hu hv ⟨_, h, k⟩ => (ih _ hu h).trans (ih _ hv k).symm)
    ⟨a', _, _, b', mem', eq'⟩ ⟨a, _, _, b, mem, eq⟩

end Complete

end Dehn.Verify.Rewriting
