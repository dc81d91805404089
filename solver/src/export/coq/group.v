Require Import ZArith List FMapPositive Lia.
Import ListNotations.

(** What the theorems mean rests on these definitions alone. *)

Record group := {
  carrier :> Type;
  mul : carrier -> carrier -> carrier;
  one : carrier;
  inv : carrier -> carrier;
  mul_assoc : forall x y z, mul (mul x y) z = mul x (mul y z);
  one_mul : forall x, mul one x = x;
  inv_mul : forall x, mul (inv x) x = one }.
Arguments mul {_}. Arguments one {_}. Arguments inv {_}.

Definition pow {G : group} (x : G) (n : Z) : G :=
  match n with
  | Z0 => one
  | Zpos p => Pos.iter (mul x) one p
  | Zneg p => Pos.iter (mul (inv x)) one p
  end.

Declare Scope group_scope.
Open Scope group_scope.
Notation "1" := one : group_scope.
Infix "*" := mul : group_scope.
Infix "^" := pow : group_scope.

Definition conjugate {G : group} (x y : G) := inv y * x * y.
Definition commutator {G : group} (x y : G) := inv x * inv y * x * y.
Definition subgroup {G : group} (H : G -> Prop) :=
  H 1 /\ (forall x, H x -> H (inv x)) /\ (forall x y, H x -> H y -> H (x * y)).

Section Laws.
  Context {G : group}.
  Implicit Types x y c : G.

  Lemma inv_cancel x y : inv x * (x * y) = y.
  Proof. now rewrite <- mul_assoc, inv_mul, one_mul. Qed.
  Lemma mul_inv x : x * inv x = 1.
  Proof. rewrite <- (inv_cancel (inv x) (x * inv x)), (inv_cancel x). apply inv_mul. Qed.
  Lemma mul_one x : x * 1 = x.
  Proof. now rewrite <- (inv_mul _ x), <- mul_assoc, mul_inv, one_mul. Qed.
  Lemma mul_cancel x y : x * (inv x * y) = y.
  Proof. now rewrite <- mul_assoc, mul_inv, one_mul. Qed.
  Lemma inv_unique x y : x * y = 1 -> inv x = y.
  Proof. intro E. now rewrite <- (inv_cancel x y), E, mul_one. Qed.
  Lemma inv_inv x : inv (inv x) = x.
  Proof. apply inv_unique, inv_mul. Qed.
  Lemma inv_one : inv 1 = 1 :> G.
  Proof. apply inv_unique, one_mul. Qed.
  Lemma inv_rev x y : inv (x * y) = inv y * inv x.
  Proof. apply inv_unique. now rewrite mul_assoc, mul_cancel, mul_inv. Qed.
  Lemma divide x y : x * inv y = 1 -> x = y.
  Proof. intro E. apply inv_unique in E. now rewrite <- (inv_inv x), E, inv_inv. Qed.

  Lemma pow_succ x n : x ^ Z.succ n = x * x ^ n.
  Proof.
    destruct n as [|p|p]; [reflexivity| |].
    - rewrite <- Pos2Z.inj_succ. apply Pos.iter_succ.
    - destruct p as [|p _] using Pos.peano_ind; [symmetry; apply mul_cancel|].
      replace (Z.succ (Zneg (Pos.succ p))) with (Zneg p) by lia.
      unfold pow. now rewrite Pos.iter_succ, mul_cancel.
  Qed.
  Lemma pow_pred x n : x ^ Z.pred n = inv x * x ^ n.
  Proof. rewrite <- (Z.succ_pred n) at 2. now rewrite pow_succ, inv_cancel. Qed.
  Lemma pow_unique x y (f : Z -> G) :
    f 0%Z = y -> (forall n, f (Z.succ n) = x * f n) -> forall n, f n = x ^ n * y.
  Proof.
    intros Zero Next n. induction n as [|n IH|n IH] using Z.peano_ind.
    - now rewrite one_mul.
    - now rewrite Next, pow_succ, IH, mul_assoc.
    - rewrite pow_pred, mul_assoc, <- IH. rewrite <- (Z.succ_pred n) at 2.
      now rewrite Next, inv_cancel.
  Qed.
  Lemma pow_is x (f : Z -> G) :
    f 0%Z = 1 -> (forall n, f (Z.succ n) = x * f n) -> forall n, f n = x ^ n.
  Proof. intros Zero Next n. now rewrite (pow_unique x 1 f), mul_one. Qed.
  Lemma pow_1 x : x ^ 1 = x.
  Proof. apply mul_one. Qed.
  Lemma pow_add x m n : x ^ (m + n) = x ^ m * x ^ n.
  Proof.
    apply (pow_unique x _ (fun m => x ^ (m + n))); [easy|].
    intro k. now rewrite Z.add_succ_l, pow_succ.
  Qed.
  Lemma pow_opp x n : x ^ (- n) = inv (x ^ n).
  Proof. symmetry. apply inv_unique. now rewrite <- pow_add, Z.add_opp_diag_r. Qed.
  Lemma pow_mul x m n : x ^ (m * n) = (x ^ m) ^ n.
  Proof.
    apply (pow_is _ (fun n => x ^ (m * n))); [now rewrite Z.mul_0_r|].
    intro k. now rewrite Z.mul_succ_r, Z.add_comm, pow_add.
  Qed.
  Lemma pow_inv x n : inv x ^ n = x ^ (- n).
  Proof. rewrite <- (pow_1 x) at 1. rewrite <- pow_opp, <- pow_mul. f_equal. Qed.
  Lemma pow_conjugate c x n : c * ((inv c * (x * c)) ^ n * inv c) = x ^ n.
  Proof.
    apply (pow_is _ (fun n => c * (_ ^ n * inv c))); [now rewrite one_mul, mul_inv|].
    intro k. now rewrite pow_succ, !mul_assoc, mul_cancel.
  Qed.
  Lemma pow_closed H x n : subgroup H -> H x -> H (x ^ n).
  Proof. intros (One & Inv & Mul) X. destruct n; [easy| |]; apply (Pos.iter_invariant _ _ _ H); auto. Qed.
End Laws.
Opaque pow.

(** A checker for derivations, proved sound once and run by [vm_compute]. A word is a list of
    letters with exponents. A fact is a word that equals 1. *)

Definition word := list (positive * Z).
Definition L (x : positive) (n : Z) := (x, n).
Inductive expression :=
  | Letter (x : positive) | One | Mul (u v : expression) | Pow (u : expression) (n : Z)
  | Conjugate (u v : expression) | Commutator (u v : expression).
(** [T g n r s] is the factor (g * r^s)^n, where r is a fact. *)
Inductive triple := T (g : word) (n : Z) (fact : positive) (sign : Z).
Inductive claim :=
  | Equal (u v : expression) (fact : positive)
  | Member (u : expression) (generators : list expression) (links : list (positive * word)).

Definition push x n (w : word) : word :=
  match w with
  | (y, m) :: rest =>
      if (x =? y)%positive then if (n + m =? 0)%Z then rest else (x, n + m)%Z :: rest
      else (x, n) :: w
  | [] => [(x, n)]
  end.
Definition times (u v : word) := fold_right (fun s => push (fst s) (snd s)) v u.
Definition invert (u : word) : word := fold_left (fun w s => (fst s, - snd s)%Z :: w) u [].
Definition over u v := times u (invert v).
Definition same (u v : word) := match over u v with [] => true | _ => false end.
Fixpoint common (u v : word) : word :=
  match u, v with
  | (x, m) :: u, (y, n) :: v =>
      if (x =? y)%positive then
        if (m =? n)%Z then (x, m) :: common u v
        else if (Z.sgn m =? Z.sgn n)%Z then [(x, if Z.abs m <? Z.abs n then m else n)%Z] else []
      else []
  | _, _ => []
  end.
Definition repeated (k : word) (n : Z) : word :=
  match n with
  | Z0 => []
  | Zpos p => Pos.iter (times k) [] p
  | Zneg p => Pos.iter (times (invert k)) [] p
  end.
(** A long power of the body of a root becomes a power of its letter. *)
Fixpoint folded (roots : list (positive * word)) (k : word) (n : Z) : word :=
  match roots with
  | [] => repeated k n
  | (d, body) :: roots =>
      if same k body then [(d, n)] else if same k (invert body) then [(d, - n)%Z]
      else folded roots k n
  end.
Definition power roots (w : word) (n : Z) : word :=
  if (Z.abs n <=? 1)%Z then repeated w n else
  let c := common w (invert w) in
  times c (over match times (invert c) (times w c) with
                | [] => []
                | [(x, m)] => [(x, m * n)%Z]
                | k => folded roots k n
                end c).
Fixpoint read roots (e : expression) : word :=
  match e with
  | Letter x => [(x, 1%Z)]
  | One => []
  | Mul u v => times (read roots u) (read roots v)
  | Pow u n => power roots (read roots u) n
  | Conjugate u v => let v := read roots v in times (times (invert v) (read roots u)) v
  | Commutator u v =>
      let u := read roots u in let v := read roots v in
      times (times (times (invert u) (invert v)) u) v
  end.

Definition table := (positive * PositiveMap.t word)%type.
Definition get (t : table) i := match PositiveMap.find i (snd t) with Some w => w | None => [] end.
Definition add (t : table) w : table := (Pos.succ (fst t), PositiveMap.add (fst t) w (snd t)).
Definition tabulate words := fold_left add words (1%positive, PositiveMap.empty word).
Definition product {A} (f : A -> word) := fold_right (fun a => times (f a)) [].
Definition derive (facts : table) (step : list triple) := add facts (over
  (product (fun '(T g n r s) => power [] (times g (power [] (get facts r) s)) n) step)
  (product (fun '(T g n _ _) => power [] g n) step)).
Definition link facts (members : table) (l : positive * word) := add members
  (times (get facts (fst l)) (product (fun s => power [] (get members (fst s)) (snd s)) (snd l))).
Definition definition (d : positive * word) := push (fst d) (-1) (snd d).
Definition check roots definitions relations steps (c : claim) : bool :=
  let relator r := over (read roots (fst r)) (read roots (snd r)) in
  let given := [] :: map relator relations ++ map definition definitions in
  let facts := fold_left derive steps (tabulate given) in
  match c with
  | Equal u v fact => same (relator (u, v)) (get facts fact)
  | Member u generators links =>
      let members := fold_left (link facts) links (tabulate (map (read roots) generators)) in
      same (read roots u) (get members (Pos.pred (fst members)))
  end.

Section Soundness.
  Context {G : group} (letters : list G) (H : G -> Prop).
  Definition letter x := nth (pred (Pos.to_nat x)) letters 1.
  Definition value : word -> G := fold_right (fun s g => letter (fst s) ^ snd s * g) 1.
  Fixpoint denote (e : expression) : G :=
    match e with
    | Letter x => letter x
    | One => 1
    | Mul u v => denote u * denote v
    | Pow u n => denote u ^ n
    | Conjugate u v => conjugate (denote u) (denote v)
    | Commutator u v => commutator (denote u) (denote v)
    end.
  Definition all {A} (P : A -> Prop) := fold_right (fun a Q => P a /\ Q) True.
  Definition defined := all (fun r : positive * word => letter (fst r) = value (snd r)).
  Definition holds (c : claim) : Prop :=
    match c with
    | Equal u v _ => denote u = denote v
    | Member u generators _ => subgroup H -> all (fun g => H (denote g)) generators -> H (denote u)
    end.

  Lemma push_ok x n w : value (push x n w) = letter x ^ n * value w.
  Proof.
    destruct w as [|[y m] w]; [easy|]. cbn [push]. destruct (Pos.eqb_spec x y) as [->|]; [|easy].
    cbn. rewrite <- mul_assoc, <- pow_add.
    destruct (Z.eqb_spec (n + m) 0) as [->|]; [symmetry; apply one_mul|easy].
  Qed.
  Lemma times_ok u v : value (times u v) = value u * value v.
  Proof.
    induction u as [|s u IH]; simpl; [now rewrite one_mul|now rewrite push_ok, IH, mul_assoc].
  Qed.
  Lemma invert_ok u : value (invert u) = inv (value u).
  Proof.
    rewrite <- (mul_one (inv _)). unfold invert. change 1 with (value []).
    generalize (@nil (positive * Z)). induction u as [|s u IH]; intro w; simpl.
    - now rewrite inv_one, one_mul.
    - rewrite IH. simpl. now rewrite pow_opp, inv_rev, mul_assoc.
  Qed.
  Lemma over_ok u v : value (over u v) = value u * inv (value v).
  Proof. unfold over. now rewrite times_ok, invert_ok. Qed.
  Lemma same_ok u v : same u v = true -> value u = value v.
  Proof. unfold same. intro E. apply divide. rewrite <- over_ok. now destruct (over u v). Qed.
  Transparent pow.
  Lemma repeated_ok k n : value (repeated k n) = value k ^ n.
  Proof.
    destruct n; [easy| |]; apply (Pos.iter_swap_gen _ _ value); intro w.
    - apply times_ok.
    - now rewrite times_ok, invert_ok.
  Qed.
  Opaque pow.
  Lemma folded_ok roots k n : defined roots -> value (folded roots k n) = value k ^ n.
  Proof.
    induction roots as [|[d body] roots IH]; [intro; apply repeated_ok|].
    intros [D Rest]. simpl in *.
    destruct (same k body) eqn:E; [|destruct (same k (invert body)) eqn:F; [|auto]]; simpl.
    - now rewrite mul_one, (same_ok _ _ E), D.
    - now rewrite mul_one, (same_ok _ _ F), invert_ok, pow_inv, D.
  Qed.
  Lemma power_ok roots w n : defined roots -> value (power roots w n) = value w ^ n.
  Proof.
    intro D. unfold power. destruct (Z.abs n <=? 1)%Z; [apply repeated_ok|].
    generalize (common w (invert w)). intro c.
    rewrite times_ok, over_ok, <- (pow_conjugate (value c) (value w)). do 2 f_equal.
    rewrite <- invert_ok, <- !times_ok.
    destruct (times (invert c) (times w c)) as [|[x m] [|s k]]; [| |now apply folded_ok]; simpl.
    - exact (pow_mul 1 0 n).
    - now rewrite !mul_one, pow_mul.
  Qed.
  Lemma read_ok roots e : defined roots -> value (read roots e) = denote e.
  Proof.
    intro D. induction e; cbn [read denote]; unfold conjugate, commutator;
      rewrite ?times_ok, ?invert_ok, ?power_ok by easy; try congruence; [|easy].
    simpl. now rewrite mul_one, pow_1.
  Qed.

  Definition each (P : G -> Prop) t := forall i, P (value (get t i)).
  Lemma add_ok P t w : each P t -> P (value w) -> each P (add t w).
  Proof.
    intros Old New i. unfold get, add. simpl. destruct (Pos.eq_dec i (fst t)) as [->|].
    - now rewrite PositiveMap.gss.
    - rewrite PositiveMap.gso by easy. apply Old.
  Qed.
  Lemma tabulate_ok (P : G -> Prop) words :
    P 1 -> Forall (fun w => P (value w)) words -> each P (tabulate words).
  Proof.
    intros One All. unfold tabulate. set (t := (1%positive, _)).
    assert (Old : each P t) by (intro i; unfold get; simpl; now rewrite PositiveMap.gempty).
    clearbody t. revert t Old. induction All; simpl; auto using add_ok.
  Qed.
  Lemma all_map {A} (P : word -> Prop) (Q : A -> Prop) f items :
    all Q items -> (forall a, Q a -> P (f a)) -> Forall P (map f items).
  Proof. intros All New. induction items; constructor; destruct All; auto. Qed.
  Lemma fold_ok {A} P (f : table -> A -> table) items :
    (forall t a, each P t -> each P (f t a)) -> forall t, each P t -> each P (fold_left f items t).
  Proof. intro Step. induction items; simpl; auto. Qed.
  Lemma derive_ok facts step : each (fun g => g = 1) facts -> each (fun g => g = 1) (derive facts step).
  Proof.
    intro Old. apply add_ok; [easy|]. rewrite over_ok.
    rewrite <- (mul_inv (value (product (fun '(T g n _ _) => power [] g n) step))). f_equal.
    induction step as [|[g n r s] step IH]; [easy|]. simpl.
    rewrite !times_ok, IH, !power_ok, times_ok, power_ok, Old by easy.
    now rewrite <- (pow_mul 1 0 s : 1 = 1 ^ s), mul_one.
  Qed.
  Lemma link_ok facts members l :
    subgroup H -> each (fun g => g = 1) facts -> each H members -> each H (link facts members l).
  Proof.
    intros Sub Facts Old. apply add_ok; [easy|]. rewrite times_ok, Facts, one_mul.
    induction (snd l); [apply Sub|]. simpl. rewrite times_ok, power_ok by easy.
    apply Sub; [apply pow_closed|]; auto.
  Qed.

  Theorem sound roots definitions relations steps c :
    defined roots -> defined definitions ->
    all (fun r => denote (fst r) = denote (snd r)) relations ->
    check roots definitions relations steps c = true -> holds c.
  Proof.
    intros Roots Definitions Relations. unfold check. set (facts := fold_left derive _ _).
    assert (Facts : each (fun g => g = 1) facts).
    { apply fold_ok; [apply derive_ok|]. apply tabulate_ok; [easy|]. constructor; [easy|].
      apply Forall_app. split; (eapply all_map; [eassumption|]); intros r E.
      - now rewrite over_ok, !read_ok, E, mul_inv.
      - unfold definition. rewrite push_ok, E, (pow_opp _ 1), pow_1. apply inv_mul. }
    destruct c as [u v fact|u generators links]; intro E; apply same_ok in E; simpl.
    - apply divide. now rewrite over_ok, !read_ok, Facts in E.
    - intros Sub Generators. rewrite <- (read_ok roots), E by easy.
      apply fold_ok; [auto using link_ok|]. apply tabulate_ok; [apply Sub|].
      eapply all_map; [exact Generators|]. intros g Member. now rewrite read_ok.
  Qed.
End Soundness.
Global Opaque pow.

Lemma named {A} (x : A) : exists y, y = x.
Proof. now exists x. Qed.
Notation structure := group (only parsing).
