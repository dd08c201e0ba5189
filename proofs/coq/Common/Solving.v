(** Linear equations: too few have a solution other than zero, and an injective square matrix
    is onto. *)
From Coq Require Import Arith Reals Lra Lia.
From Certify Require Import Statements Sums.
Open Scope R_scope.

Definition zero_below (n : nat) (x : nat -> R) : Prop := forall j, (j < n)%nat -> x j = 0.

(** A matrix of n columns times a vector. *)
Definition applied (n : nat) (A : matrix) (x : nat -> R) : nat -> R :=
  fun i => sum n (fun j => A i j * x j).

Lemma zero_or_not n x : zero_below n x \/ exists j, (j < n)%nat /\ x j <> 0.
Proof.
  induction n as [| n [IH | (j & Hj & H)]]; [left; easy | | right; exists j; auto].
  destruct (Req_dec (x n) 0); [left | right; exists n; auto].
  intros j Hj. destruct (Nat.eq_dec j n) as [-> |]; [assumption | apply IH; lia].
Qed.

Definition extended {A} (n : nat) (x : nat -> A) (last : A) : nat -> A :=
  fun j => if (j =? n)%nat then last else x j.

Lemma extended_last {A} n x (last : A) : extended n x last n = last.
Proof. unfold extended. now rewrite Nat.eqb_refl. Qed.

Lemma extended_before {A} n x (last : A) j : j <> n -> extended n x last j = x j.
Proof. unfold extended. now intros ->%Nat.eqb_neq. Qed.

Lemma applied_extended n A x last i :
  applied (S n) A (extended n x last) i = applied n A x i + A i n * last.
Proof.
  unfold applied. rewrite sum_last, extended_last. f_equal. apply sum_ext. intros.
  now rewrite extended_before by lia.
Qed.

(** Gauss's elimination, of the last unknown. *)
Theorem few_conditions n : forall m A, (m < n)%nat ->
  exists x, (exists j, (j < n)%nat /\ x j <> 0) /\ zero_below m (applied n A x).
Proof.
  induction n as [| n IH]; intros m A Hm; [lia |].
  destruct (zero_or_not m (fun i => A i n)) as [Hfree | (p & Hp & Hpivot)].
  { exists (extended n (fun _ => 0) 1).
    split; [exists n; rewrite extended_last; split; [lia | lra] |].
    intros i Hi. rewrite applied_extended, (Hfree i Hi). unfold applied.
    rewrite sum_zero; intros; ring. }
  destruct m as [| m]; [lia |]. set (reduced i j := A i j - A i n / A p n * A p j).
  (* Row p reduces to zero, so the last row takes its place. *)
  destruct (IH m (extended p reduced (reduced m)) ltac:(lia)) as (x & (j & Hj & Hx) & Hsolved).
  exists (extended n x (- applied n A x p / A p n)).
  split; [exists j; rewrite extended_before by lia; auto |].
  intros i Hi. rewrite applied_extended. destruct (Nat.eq_dec i p) as [-> | Hne]; [now field |].
  transitivity (applied n reduced x i).
  - unfold applied, reduced. symmetry.
    rewrite (sum_ext n _ (fun j => A i j * x j - A i n / A p n * (A p j * x j))) by (intros; ring).
    rewrite sum_minus, sum_scale_l. now field.
  - destruct (Nat.eq_dec i m) as [-> |].
    + rewrite <- (Hsolved p) by lia. unfold applied. now rewrite extended_last.
    + rewrite <- (Hsolved i) by lia. unfold applied. now rewrite extended_before.
Qed.

Theorem injective_onto n A : (forall x, zero_below n (applied n A x) -> zero_below n x) ->
  forall y, exists x, forall i, (i < n)%nat -> applied n A x i = y i.
Proof.
  intros Hinjective y.
  destruct (few_conditions (S n) n (fun i => extended n (A i) (y i))) as (x & (j & Hj & Hx) & H);
    [lia |].
  assert (Hsolved : forall i, (i < n)%nat -> applied n A x i = - x n * y i).
  { intros i Hi%H. unfold applied in *. rewrite sum_last, extended_last in Hi.
    rewrite (sum_ext n _ (fun j => A i j * x j)) in Hi
      by (intros; now rewrite extended_before by lia). lra. }
  assert (Hlast : x n <> 0).
  { intros Hzero. apply Hx. destruct (Nat.eq_dec j n) as [-> |]; [exact Hzero |].
    apply Hinjective; [| lia]. intros i Hi. rewrite Hsolved, Hzero by assumption. ring. }
  exists (fun j => x j * / - x n). intros i Hi%Hsolved. unfold applied in *.
  erewrite sum_ext by (intros; symmetry; apply Rmult_assoc). rewrite sum_scale_r, Hi. now field.
Qed.

(** A vector for each of m rows makes a matrix. This needs no axiom of choice. *)
Lemma finite_choice m (Q : nat -> (nat -> R) -> Prop) :
  (forall t, (t < m)%nat -> exists x, Q t x) ->
  exists A : matrix, forall t, (t < m)%nat -> Q t (A t).
Proof.
  induction m as [| m IH]; intros H; [now exists T |].
  destruct IH as [A HA]; [auto |]. destruct (H m) as [x Hx]; [lia |]. exists (extended m A x).
  intros t Ht. destruct (Nat.eq_dec t m) as [-> |];
    [now rewrite extended_last | rewrite extended_before by assumption; apply HA; lia].
Qed.
