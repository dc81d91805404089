
(** Laws that put a power with a symbolic exponent in terms of atoms. *)

Coercion NUMBER.of_nat : nat >-> NUMBER.
Delimit Scope NUMBER_scope with number.

Section Atoms.
  Context {G : structure} {x u v : G}.
  Lemma by_atom {m} : u = x ^ m -> x ^ m = u.
  Proof. easy. Qed.
  Lemma by_sum {m n} : x ^ m = u -> x ^ n = v -> x ^ (m + n) = u * v.
  Proof. intros <- <-. apply pow_add. Qed.
  Lemma by_power n {m} : x ^ m = u -> x ^ (m * n) = u ^ n.
  Proof. intros <-. apply pow_mul. Qed.
  Lemma by_exponent {n} : x ^ n = u -> forall m, m = n -> x ^ m = u.
  Proof. now intros E m ->. Qed.
  Lemma atoms_commute {m n} : u = x ^ m -> v = x ^ n -> u * v = v * u.
  Proof. intros -> ->. now rewrite <- !pow_add, NUMBER.add_comm. Qed.
End Atoms.
Lemma by_base {G : structure} (x : G) : x ^ 1 = x.
Proof. Transparent pow. apply mul_one. Opaque pow. Qed.
Lemma by_zero {G : structure} (x : G) : x ^ 0 = 1.
Proof. reflexivity. Qed.
Lemma base_commutes {G : structure} {x u : G} {m} : u = x ^ m -> x * u = u * x.
Proof. exact (atoms_commute (eq_sym (by_base x))). Qed.
Lemma by_parts (x y : NUMBER) : forall a b c, (a = x -> b = y -> x ^ y = c -> a ^ b = c)%number.
Proof. now intros a b c -> ->. Qed.
Ltac natural :=
  repeat (apply Z.add_nonneg_nonneg || apply Z.mul_nonneg_nonneg || apply Z.pow_nonneg); lia.
Ltac exponential :=
  repeat (rewrite NUMBER.pow_add_r by natural; apply (f_equal2 NUMBER.mul));
  (apply NUMBER.pow_mul_r; natural) || reflexivity.
Ltac arithmetic := ring || nia.
