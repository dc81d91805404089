
(** The laws of powers. *)

Lemma conjugation_law {G : monoid} (c x y : G) m : c * x = y * c -> c * x ^ m = y ^ m * c.
Proof.
  intro E. induction m as [|m IH] using N.peano_ind; [now rewrite !by_zero, mul_one, one_mul|].
  now rewrite !pow_succ, <- mul_assoc, E, !mul_assoc, IH.
Qed.
Lemma product_law {G : monoid} (x y : G) m : x * y = y * x -> (x * y) ^ m = x ^ m * y ^ m.
Proof.
  intro E. induction m as [|m IH] using N.peano_ind; [now rewrite !by_zero, mul_one|].
  rewrite !pow_succ, IH, !mul_assoc, <- !(mul_assoc _ _ _ (y ^ m)).
  now rewrite (conjugation_law y x x).
Qed.
