Require Import ZArith NArithRing List FMapPositive Lia.
Import ListNotations.

(** What the theorems mean rests on these definitions alone. *)

Record monoid := {
  carrier :> Type;
  mul : carrier -> carrier -> carrier;
  one : carrier;
  mul_assoc : forall x y z, mul (mul x y) z = mul x (mul y z);
  one_mul : forall x, mul one x = x;
  mul_one : forall x, mul x one = x }.
Arguments mul {_}. Arguments one {_}.

Definition pow {G : monoid} (x : G) (n : N) : G := N.iter n (mul x) one.

Declare Scope monoid_scope.
Open Scope monoid_scope.
Notation "1" := one : monoid_scope.
Infix "*" := mul : monoid_scope.
Infix "^" := pow : monoid_scope.

(** A checker for rewrite paths, proved sound once and run by [vm_compute]. *)

Definition word := list positive.
Inductive expression :=
  | Letter (x : positive) | One | Mul (u v : expression) | Pow (u : expression) (n : N).
Inductive rewrite := R (position : N) (fact : positive) (backwards : bool).
Inductive path := Path (start : expression) (rewrites : list rewrite).
Inductive claim := Equal (u v : expression) (fact : positive).

Fixpoint read (e : expression) : word :=
  match e with
  | Letter x => [x]
  | One => []
  | Mul u v => read u ++ read v
  | Pow u n => N.iter n (app (read u)) []
  end.
Definition same := list_eq_dec Pos.eq_dec.
Definition table := (positive * PositiveMap.t (word * word))%type.
Definition get (t : table) i :=
  match PositiveMap.find i (snd t) with Some fact => fact | None => ([], []) end.
Definition add (t : table) fact : table := (Pos.succ (fst t), PositiveMap.add (fst t) fact (snd t)).
Definition replace (w : word) (n : nat) (from to : word) :=
  let rest := skipn (n + length from) w in
  if same w (firstn n w ++ from ++ rest) then firstn n w ++ to ++ rest else w.
Definition move facts (w : word) '(R n i backwards) :=
  let (u, v) := get facts i in
  if backwards then replace w (N.to_nat n) v u else replace w (N.to_nat n) u v.
Definition derive facts '(Path start rewrites) :=
  add facts (read start, fold_left (move facts) rewrites (read start)).
Definition assume facts (r : expression * expression) := add facts (read (fst r), read (snd r)).
Definition check relations steps '(Equal u v fact) : bool :=
  let given := fold_left assume relations (1%positive, PositiveMap.empty _) in
  let (l, r) := get (fold_left derive steps given) fact in
  if same l (read u) then if same r (read v) then true else false else false.

Section Soundness.
  Context {G : monoid} (letters : list G).
  Definition letter x := nth (pred (Pos.to_nat x)) letters 1.
  Definition value : word -> G := fold_right (fun x g => letter x * g) 1.
  Fixpoint denote (e : expression) : G :=
    match e with
    | Letter x => letter x
    | One => 1
    | Mul u v => denote u * denote v
    | Pow u n => denote u ^ n
    end.
  Definition all {A} (P : A -> Prop) := fold_right (fun a Q => P a /\ Q) True.
  Definition valid t := forall i, value (fst (get t i)) = value (snd (get t i)).
  Definition holds '(Equal u v _) := denote u = denote v.

  Lemma app_ok u v : value (u ++ v) = value u * value v.
  Proof. induction u as [|x u IH]; simpl; [now rewrite one_mul|now rewrite IH, mul_assoc]. Qed.
  Lemma read_ok e : value (read e) = denote e.
  Proof.
    induction e as [x| |u IHu v IHv|u IH [|p]]; simpl; [apply mul_one|easy| |easy|].
    - now rewrite app_ok, IHu, IHv.
    - apply (Pos.iter_swap_gen _ _ value). intro w. now rewrite app_ok, IH.
  Qed.
  Lemma add_ok t u v : valid t -> value u = value v -> valid (add t (u, v)).
  Proof.
    intros Old New i. unfold get, add. simpl. destruct (Pos.eq_dec i (fst t)) as [->|].
    - now rewrite PositiveMap.gss.
    - rewrite PositiveMap.gso by easy. apply Old.
  Qed.
  Lemma replace_ok w n u v : value u = value v -> value (replace w n u v) = value w.
  Proof.
    intro E. unfold replace. destruct (same _ _) as [Split|]; [|easy].
    apply (f_equal value) in Split. now rewrite Split, !app_ok, E.
  Qed.
  Lemma derive_ok facts step : valid facts -> valid (derive facts step).
  Proof.
    intro Old. destruct step as [start rewrites]. apply add_ok; [easy|]. generalize (read start).
    induction rewrites as [|[n i backwards] rest IH]; intro w; [easy|].
    simpl. rewrite <- IH. specialize (Old i).
    destruct (get facts i), backwards; now rewrite replace_ok.
  Qed.

  Theorem sound relations steps c :
    all (fun r => denote (fst r) = denote (snd r)) relations ->
    check relations steps c = true -> holds c.
  Proof.
    intro Relations. destruct c as [u v fact]. unfold check. set (t := (1%positive, _)).
    assert (Old : valid t) by (intro i; unfold get; simpl; now rewrite PositiveMap.gempty).
    assert (Given : valid (fold_left assume relations t)).
    { clearbody t. revert t Old. induction relations as [|r rest IH]; intros t Old; [easy|].
      destruct Relations. apply IH, add_ok; now rewrite ?read_ok. }
    assert (Facts : valid (fold_left derive steps (fold_left assume relations t))).
    { revert Given. generalize (fold_left assume relations t).
      induction steps; simpl; auto using derive_ok. }
    specialize (Facts fact). destruct (get _ fact) as [l r].
    destruct (same l _) as [->|]; [|easy]. destruct (same r _) as [->|]; [|easy].
    intros _. simpl in *. now rewrite <- !read_ok.
  Qed.
End Soundness.

Lemma pow_succ {G : monoid} (x : G) n : x ^ N.succ n = x * x ^ n.
Proof. destruct n; [easy|apply Pos.iter_succ]. Qed.
Lemma pow_add {G : monoid} (x : G) m n : x ^ (m + n) = x ^ m * x ^ n.
Proof.
  induction m as [|m IH] using N.peano_ind; [symmetry; apply one_mul|].
  now rewrite N.add_succ_l, !pow_succ, IH, mul_assoc.
Qed.
Lemma pow_mul {G : monoid} (x : G) m n : x ^ (m * n) = (x ^ m) ^ n.
Proof.
  induction n as [|n IH] using N.peano_ind; [now rewrite N.mul_0_r|].
  now rewrite N.mul_succ_r, N.add_comm, pow_add, pow_succ, IH.
Qed.
Global Opaque pow.

Lemma named {A} (x : A) : exists y, y = x.
Proof. now exists x. Qed.
Notation structure := monoid (only parsing).
