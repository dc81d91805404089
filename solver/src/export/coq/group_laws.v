
(** The laws of powers. *)

Lemma conjugation_law {G : group} (c x y : G) m : c * x = y * c -> c * x ^ m = y ^ m * c.
Proof.
  intro E. apply (pow_unique y c (fun m => c * x ^ m)); [now rewrite !by_zero, mul_one|].
  intro n. now rewrite pow_succ, <- !mul_assoc, E.
Qed.
Lemma product_law {G : group} (x y : G) m : x * y = y * x -> (x * y) ^ m = x ^ m * y ^ m.
Proof.
  intro E. symmetry. apply (pow_is _ (fun m => x ^ m * y ^ m)); [now rewrite !by_zero, mul_one|].
  intro n. rewrite !pow_succ, !mul_assoc, <- !(mul_assoc _ _ _ (y ^ n)).
  now rewrite (conjugation_law y x x).
Qed.

Section Operands.
  Context {G : group} {x y u v w : G}.
  Lemma put_conjugate : x * 1 = u -> y * 1 = v -> conjugate x y * w = conjugate u v * w.
  Proof. rewrite !mul_one. congruence. Qed.
  Lemma put_commutator : x * 1 = u -> y * 1 = v -> commutator x y * w = commutator u v * w.
  Proof. rewrite !mul_one. congruence. Qed.
End Operands.
