
Notation exponent := NUMBER (only parsing).
Lemma by_induction (P : exponent -> Prop) :
  P 0%number -> (forall n : nat, P n -> P (n + 1)%number) -> forall n : nat, P n.
Proof.
  intros Base Step n. induction n as [|n IH]; [exact Base|].
  replace (NUMBER.of_nat (S n)) with (n + 1)%number by lia. auto.
Qed.

Section Restating.
  Context {G : structure} {c t x y z u v w : G} {m p : exponent}.
  Lemma as_power : x ^ m = x ^ m.
  Proof. reflexivity. Qed.
  Lemma by_conjugation : c * x = y * c -> u = x ^ m -> v = y ^ m -> c * u = v * c.
  Proof. intros E -> ->. now apply conjugation_law. Qed.
  Lemma by_product : x * y = y * x -> w = (x * y) ^ m -> u = x ^ m -> v = y ^ m -> w = u * v.
  Proof. intros E -> -> ->. now apply product_law. Qed.

  (** Two equations say the same if their sides have the same normal forms. Each lemma below puts a
      word in front of a normal form. *)
  Lemma restate : x = y -> x * 1 = t -> u * 1 = t -> y * 1 = w -> v * 1 = w -> u = v.
  Proof. rewrite !mul_one. congruence. Qed.
  Lemma put_letter : x * w = x * w.
  Proof. reflexivity. Qed.
  Lemma put_one : 1 * w = w.
  Proof. apply one_mul. Qed.
  Lemma put_mul : x * v = u -> y * w = v -> x * y * w = u.
  Proof. intros <- <-. apply mul_assoc. Qed.
  Lemma put_power : t = x ^ m -> t * w = x ^ m * w.
  Proof. now intros ->. Qed.
  Lemma put_zeroth : t = x ^ 0 -> t * w = w.
  Proof. intros ->. apply one_mul. Qed.
  Lemma put_first : t = x ^ 1 -> x * w = v -> t * w = v.
  Proof. intros -> <-. now rewrite by_base. Qed.
  Lemma put_trivial : t = 1 ^ m -> t * w = w.
  Proof. intros ->. rewrite <- (pow_mul 1 0 m : 1 = 1 ^ m). apply one_mul. Qed.
  Lemma normal_power n : t = x ^ m -> x * 1 = y -> m = n -> t = y ^ n.
  Proof. rewrite mul_one. congruence. Qed.
  Lemma merged_power n : t = x ^ m -> x * 1 = z ^ p * 1 -> (p * m)%number = n -> t = z ^ n.
  Proof. rewrite !mul_one. intros -> -> <-. symmetry. apply pow_mul. Qed.
End Restating.
