(** The factorization that a cascade gives at one n (Theorem 3 of proofs/cascade.md). *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statements Sums RangeSums CascadeLevels.
Open Scope R_scope.

Definition basis (k i : Z) : R := if (i =? k)%Z then 1 else 0.

Lemma basis_nonneg k i : 0 <= basis k i.
Proof. unfold basis. destruct (i =? k)%Z; lra. Qed.

Lemma basis_symmetric k i : basis k i = basis i k.
Proof. unfold basis. now rewrite Z.eqb_sym. Qed.

Lemma sum_over_basis lo hi v k :
  (lo <= k <= hi)%Z -> sum_over lo hi (fun i => v i * basis k i) = v k.
Proof.
  intros Hk. unfold basis. rewrite (sum_over_single k), Z.eqb_refl; [ring | assumption |].
  intros i Hi. destruct (Z.eqb_spec i k); [contradiction | ring].
Qed.

Section Finite.
  Variables (c : cascade) (n h : nat) (lo hi : nat -> Z).
  Hypothesis Hvalid : valid c.
  Hypothesis Hkeeps : keeps_stream c n h lo hi.
  Notation m := (radix c).
  Notation on_level j := (sum_over (lo j) (hi j)).

  (** * The measurements *)

  (** Entry (i', i) of the coarsening S. *)
  Definition coarsening (i' i : Z) : R := refine c (basis i') i.

  (** Column x of S^j. *)
  Fixpoint column (j : nat) (x : Z) : Z -> R :=
    match j with
    | O => basis x
    | S j => fun i' => on_level j (fun i => coarsening i' i * column j x i)
    end.

  Lemma column_nonneg j x i : 0 <= column j x i.
  Proof.
    revert i. induction j as [| j IH]; intros i'; [apply basis_nonneg |].
    apply sum_over_nonneg. intros i _. apply Rmult_le_pos; [| apply IH].
    apply sum_over_nonneg. intros k Hk.
    apply Rmult_le_pos; [now apply weight_nonneg | apply basis_nonneg].
  Qed.

  (** Level j+1 keeps all that level j reaches, so restricting to it loses nothing. *)
  Lemma refine_restricted j v i : (j < h)%nat -> (lo j <= i <= hi j)%Z ->
    on_level (S j) (fun i' => v i' * coarsening i' i) = refine c v i.
  Proof.
    intros Hj Hi. unfold coarsening, refine.
    erewrite sum_over_ext by (intros; symmetry; apply sum_over_scale_l).
    rewrite sum_over_swap. apply sum_over_ext. intros k Hk.
    destruct (Req_dec (weight c (i mod m) k) 0) as [-> | Hreached].
    - rewrite sum_over_zero; intros; ring.
    - rewrite <- (sum_over_basis (lo (S j)) (hi (S j)) v) by now apply Hkeeps.
      rewrite <- sum_over_scale_l. apply sum_over_ext. intros. rewrite basis_symmetric. ring.
  Qed.

  (** The inner product of v with column x of S^j. *)
  Definition measure (j : nat) (v : Z -> R) (x : Z) : R :=
    on_level j (fun i => v i * column j x i).

  Lemma measure_first v x : (x < n)%nat -> measure 0 v (Z.of_nat x) = v (Z.of_nat x).
  Proof. intros Hx. apply sum_over_basis. destruct Hkeeps as [Hfirst _]. lia. Qed.

  Lemma measure_next j v x : (j < h)%nat -> measure (S j) v x = measure j (refine c v) x.
  Proof.
    intros Hj. unfold measure. simpl.
    erewrite sum_over_ext by (intros; symmetry; apply sum_over_scale_l).
    rewrite sum_over_swap. apply sum_over_ext. intros i Hi.
    rewrite <- (refine_restricted j), <- sum_over_scale_r by assumption.
    apply sum_over_ext. intros. ring.
  Qed.

  Lemma column_sums_to_one j x :
    (j <= h)%nat -> (x < n)%nat -> measure j (fun _ => 1) (Z.of_nat x) = 1.
  Proof.
    intros Hj Hx. induction j as [| j IH]; [now rewrite measure_first |].
    rewrite measure_next by lia. etransitivity; [| apply IH; lia].
    apply sum_over_ext. intros. now rewrite (refine_constant c Hvalid _ _ 1).
  Qed.

  (** * The reconstruction *)

  (** What level j contributes to the sum of the first t items. *)
  Definition share (j : nat) (t i : Z) : R :=
    if (j =? h)%nat then query c h t i else query c j t i - refine c (query c (S j) t) i.

  Lemma shares_telescope t x :
    sum (S h) (fun j => measure j (share j t) x) = measure 0 (step t) x.
  Proof.
    pose (whole j := measure j (query c j t) x).
    simpl sum. rewrite (sum_ext _ _ (fun j => whole j - whole (S j))).
    - rewrite sum_telescope. unfold share. rewrite Nat.eqb_refl.
      change (whole O - whole h + whole h = whole O). ring.
    - intros j Hj. unfold whole. rewrite measure_next by assumption.
      unfold measure, share. rewrite <- sum_over_minus.
      destruct (Nat.eqb_spec j h); [lia |]. apply sum_over_ext. intros. ring.
  Qed.

  Lemma position_next j t : position c (S j) t = (position c j t / m)%Z.
  Proof.
    destruct Hvalid as [sizes _]. unfold position.
    rewrite Nat2Z.inj_succ, Z.pow_succ_r, Z.div_div by lia. f_equal. lia.
  Qed.

  Lemma share_error_le j t : on_level j (fun i => share j t i ^ 2) <= level_error c h lo hi j t.
  Proof.
    unfold share, level_error. destruct (Nat.eqb_spec j h) as [-> | _]; [apply Rle_refl |].
    unfold query. rewrite position_next. destruct j; cbn [Nat.eqb].
    - unfold position. rewrite Z.div_1_r. now apply first_error_le.
    - now apply middle_error_le.
  Qed.

  (** * The two factors, whose inner index is a level and an index on it *)

  Variable lambda : nat -> R.
  Hypothesis Hlambda : forall j, (j <= h)%nat -> 0 < lambda j.
  Notation on_all_levels f := (sum (S h) (fun j => on_level j (fun i => f (j, i)))).

  Definition left_entry (t : nat) '(j, i) : R := share j (Z.of_nat t + 1) i / lambda j.
  Definition right_entry (x : nat) '(j, i) : R := lambda j * column j (Z.of_nat x) i.

  Lemma entries_multiply t x : (x < n)%nat ->
    on_all_levels (fun p => left_entry t p * right_entry x p) = T t x.
  Proof.
    intros Hx. transitivity (step (Z.of_nat t + 1) (Z.of_nat x)).
    - rewrite <- measure_first, <- shares_telescope by assumption.
      apply sum_ext. intros j Hj. apply sum_over_ext. intros i _. simpl.
      field. apply Rgt_not_eq, Hlambda. lia.
    - unfold step, T.
      destruct (Z.ltb_spec (Z.of_nat x) (Z.of_nat t + 1)), (Nat.leb_spec x t); lra || lia.
  Qed.

  Lemma right_entries_sum x : (x < n)%nat ->
    on_all_levels (fun p => Rabs (right_entry x p)) = sum (S h) lambda.
  Proof.
    intros Hx. apply sum_ext. intros j Hj. assert (0 < lambda j) by (apply Hlambda; lia).
    rewrite <- (Rmult_1_r (lambda j)), <- (column_sums_to_one j x) by lia.
    unfold measure. rewrite <- sum_over_scale_l. apply sum_over_ext. intros i _. simpl.
    pose proof (column_nonneg j (Z.of_nat x) i). rewrite Rabs_pos_eq; nra.
  Qed.

  Lemma left_entries_le t :
    on_all_levels (fun p => left_entry t p ^ 2)
    <= sum (S h) (fun j => level_error c h lo hi j (Z.of_nat t + 1) / lambda j ^ 2).
  Proof.
    apply sum_le. intros j Hj. assert (0 < lambda j) by (apply Hlambda; lia).
    rewrite (sum_over_ext _ _ _ (fun i => share j (Z.of_nat t + 1) i ^ 2 * / lambda j ^ 2))
      by (intros; simpl; field; lra).
    rewrite sum_over_scale_r. apply Rmult_le_compat_r; [| apply share_error_le].
    apply Rlt_le, Rinv_0_lt_compat. nra.
  Qed.
End Finite.

Lemma cascade_factorization c n h lo hi lambda :
  valid c -> keeps_stream c n h lo hi -> (forall j, (j <= h)%nat -> 0 < lambda j) ->
  exists r A B, factors T n r A B /\ right_norm n r B <= sum (S h) lambda /\
    forall t, (t < n)%nat -> row_square r A t <=
      sum (S h) (fun j => level_error c h lo hi j (Z.of_nat t + 1) / lambda j ^ 2).
Proof.
  intros Hvalid Hkeeps Hlambda.
  destruct (number_pairs (S h) lo hi) as (r & pair & Hpair).
  pose (A := left_entry c h lambda). pose (B := right_entry c lo hi lambda).
  exists r, (fun t i => A t (pair i)), (fun i x => B x (pair i)). repeat split.
  - intros t x _ Hx. rewrite (Hpair (fun p => A t p * B x p)).
    now apply (entries_multiply c n).
  - apply largest_le; [apply sum_nonneg; intros; apply Rlt_le, Hlambda; lia |].
    intros x Hx. unfold column_sum. rewrite (Hpair (fun p => Rabs (B x p))).
    now apply Req_le, (right_entries_sum c n).
  - intros t _. unfold row_square. rewrite (Hpair (fun p => A t p ^ 2)).
    now apply left_entries_le.
Qed.

Lemma cascade_finite_holds : cascade_finite_statement.
Proof.
  intros c n h lo hi lambda Hvalid Hkeeps Hlambda total.
  destruct (cascade_factorization c n h lo hi lambda Hvalid Hkeeps Hlambda)
    as (r & A & B & Hfactors & Hnorm & Hrows).
  assert (Hscale : forall j, (j < S h)%nat -> 0 <= / lambda j ^ 2)
    by (intros; apply Rlt_le, Rinv_0_lt_compat, pow_lt, Hlambda; lia).
  exists r, A, B. split; [assumption |]. split.
  - apply max_se_le; [apply largest_le | assumption].
    + apply sum_nonneg. intros. apply Rmult_le_pos; auto using largest_over_nonneg.
    + intros t Ht. eapply Rle_trans; [now apply Hrows |]. apply sum_le. intros j Hj.
      apply Rmult_le_compat_r; [auto | apply le_largest_over; lia].
  - apply mean_se_le; [apply Rmult_le_compat_r | assumption].
    + destruct n; [simpl; rewrite Rinv_0; lra | apply Rlt_le, Rinv_0_lt_compat, lt_0_INR; lia].
    + eapply Rle_trans; [apply sum_le, Hrows |]. rewrite sum_swap. apply sum_le. intros j _.
      unfold Rdiv. rewrite sum_scale_r, sum_as_sum_over. apply Rle_refl.
Qed.
