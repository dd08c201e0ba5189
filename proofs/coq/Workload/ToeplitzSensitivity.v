(** The sensitivity of a lower-triangular Toeplitz matrix. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums WorkloadRules Patterns Sensitivity.
Open Scope R_scope.

Lemma toeplitz_above c t j : (t < j)%nat -> toeplitz c t j = 0.
Proof. unfold toeplitz. destruct (Nat.leb_spec j t); [lia | reflexivity]. Qed.

Lemma toeplitz_below c t j : (j <= t)%nat -> toeplitz c t j = c (t - j)%nat.
Proof. unfold toeplitz. destruct (Nat.leb_spec j t); [reflexivity | lia]. Qed.

(** A sum down column j, with weights f. *)
Lemma sum_down n c j f :
  sum n (fun t => f t * toeplitz c t j) = sum (n - j) (fun u => f (j + u)%nat * c u).
Proof.
  rewrite (sum_from n j) by (intros; rewrite toeplitz_above by assumption; ring).
  apply sum_ext. intros u _. rewrite toeplitz_below by lia. do 2 f_equal. lia.
Qed.

Lemma sum_reversed n f : sum n (fun j => f (n - S j)%nat) = sum n f.
Proof.
  induction n as [| n IH]; [reflexivity |]. rewrite sum_first, sum_last, <- IH.
  replace (S n - 1)%nat with n by lia. apply Rplus_comm.
Qed.

Lemma sum_along n t f g : (t < n)%nat ->
  (forall j, (j < n)%nat -> f j = toeplitz g t j) -> sum n f = sum (S t) g.
Proof.
  intros Ht H. rewrite (sum_ext _ _ _ H), (sum_until n (S t)), <- (sum_reversed _ g);
    [apply sum_ext | lia |]; intros j Hj;
    [apply (toeplitz_below g t j) | apply toeplitz_above]; lia.
Qed.

Lemma toeplitz_product n l c t j : (t < n)%nat ->
  product n (toeplitz l) (toeplitz c) t j =
  toeplitz (fun d => sum n (fun u => toeplitz l d u * c u)) t j.
Proof.
  intros Ht. unfold product. rewrite sum_down. destruct (le_lt_dec j t).
  - rewrite (toeplitz_below _ t j), (sum_until n (n - j)); try lia.
    + apply sum_ext. intros u _. unfold toeplitz. rewrite Nat.sub_add_distr.
      destruct (Nat.leb_spec (j + u) t), (Nat.leb_spec u (t - j)); (reflexivity || lia).
    + intros u Hu. rewrite toeplitz_above by lia. ring.
  - rewrite (toeplitz_above _ t j) by assumption. apply sum_zero. intros.
    rewrite toeplitz_above by lia. ring.
Qed.

Section Envelope.
  Variables (n : nat) (c h : nat -> R).
  Hypothesis covers : forall t, (t < n)%nat -> Rabs (c t) <= h t.

  Lemma envelope_nonneg t : (t < n)%nat -> 0 <= h t.
  Proof. intros Ht. apply (Rle_trans _ _ _ (Rabs_pos _) (covers t Ht)). Qed.

  Lemma toeplitz_covered t j : (t < n)%nat -> Rabs (toeplitz c t j) <= toeplitz h t j.
  Proof.
    intros Ht. unfold toeplitz. destruct (j <=? t)%nat; [apply covers; lia | rewrite Rabs_R0; lra].
  Qed.

  Lemma toeplitz_nonneg t j : (t < n)%nat -> 0 <= toeplitz h t j.
  Proof. intros Ht. apply (Rle_trans _ _ _ (Rabs_pos _) (toeplitz_covered t j Ht)). Qed.

  (** A later column is a part of an earlier one. *)
  Lemma column_le j j' : (j' <= j)%nat ->
    column_sum n (toeplitz c) j <= sum n (fun t => toeplitz h t j').
  Proof.
    intros Hj. apply Rle_trans with (sum n (fun t => 1 * toeplitz h t j)).
    { apply sum_le. intros. rewrite Rmult_1_l. now apply toeplitz_covered. }
    rewrite <- (Rmult_1_l (sum n (fun t => toeplitz h t j'))), <- sum_scale_l.
    rewrite !(sum_down n h _ (fun _ => 1)). apply sum_prefix_le; [lia |].
    intros. rewrite Rmult_1_l. apply envelope_nonneg. lia.
  Qed.

  Definition overlap (i j : nat) : R := sum n (fun t => toeplitz h t i * toeplitz h t j).

  Lemma overlap_nonneg i j : 0 <= overlap i j.
  Proof. apply sum_nonneg. intros. apply Rmult_le_pos; now apply toeplitz_nonneg. Qed.

  Lemma overlap_symmetric i j : overlap i j = overlap j i.
  Proof. apply sum_ext. intros. ring. Qed.

  Lemma interaction_le_overlap i j : interaction Gaussian n (toeplitz c) i j <= overlap i j.
  Proof.
    apply (Rle_trans _ _ _ (sum_abs_le _ _)), sum_le. intros t Ht. rewrite Rabs_mult.
    apply Rmult_le_compat; auto using Rabs_pos, toeplitz_covered.
  Qed.

  (** Two columns overlap more when they are earlier and nearer. *)
  Lemma overlap_le i j i' j' : (i <= j)%nat -> (i' <= j' <= j)%nat ->
    (forall u, (j + u < n)%nat -> h (j - i + u)%nat <= h (j' - i' + u)%nat) ->
    overlap i j <= overlap i' j'.
  Proof.
    intros Hij Hij' H. unfold overlap.
    rewrite (sum_down n h j (fun t => toeplitz h t i)),
      (sum_down n h j' (fun t => toeplitz h t i')).
    eapply Rle_trans; [| apply (sum_prefix_le (n - j)); [lia |]].
    - apply sum_le. intros u Hu. apply Rmult_le_compat_r; [apply envelope_nonneg; lia |].
      rewrite !toeplitz_below, !Nat.add_sub_swap by lia. apply H. lia.
    - intros u Hu. apply Rmult_le_pos; [apply toeplitz_nonneg | apply envelope_nonneg]; lia.
  Qed.

  Variables (k b : nat) (p : nat -> bool).
  Hypothesis apart : spaced n k b p.

  Lemma laplace_toeplitz : pair_sum n p (interaction Laplace n (toeplitz c)) <=
    sum n (fun t => Rabs (sum k (fun l => toeplitz h t (l * b)%nat))).
  Proof.
    destruct apart as [Hk Hapart]. rewrite laplace_pair_sum.
    eapply Rle_trans; [| apply sum_le; intros; apply Rle_abs]. rewrite sum_swap.
    apply sum_on_by_rank; [exact Hk | |].
    - intros l. apply sum_nonneg. intros. now apply toeplitz_nonneg.
    - intros j Hj Hp. now apply column_le, (rank_early n).
  Qed.

  Hypothesis falls : (1 < k)%nat -> forall t, (b <= t)%nat -> (S t < n)%nat -> h (S t) <= h t.

  Lemma overlap_le_ranks i j : (i <= j < n)%nat -> p i = true -> p j = true ->
    overlap i j <= overlap (how_many i p * b) (how_many j p * b).
  Proof.
    destruct apart as [Hk Hapart]. intros Hij Hi Hj.
    pose proof (rank_early n b p j Hapart ltac:(lia) Hj).
    pose proof (how_many_mono i j p ltac:(lia)).
    apply overlap_le; [lia | nia |]. intros u Hu.
    destruct (Nat.eq_dec i j) as [-> | Hne]; [rewrite !Nat.sub_diag; lra |].
    pose proof (how_many_strict i j p ltac:(lia) Hi).
    pose proof (how_many_strict j n p ltac:(lia) Hj).
    pose proof (ranks_apart n b p i j Hapart Hij Hj). rewrite <- Nat.mul_sub_distr_r.
    assert (Hfalls : forall s t, (s <= t)%nat -> (b <= s)%nat -> (t < n)%nat -> h t <= h s).
    { induction 1 as [| t Hst IH]; intros; [lra |].
      apply Rle_trans with (h t); [apply falls | apply IH]; lia. }
    apply Hfalls; nia.
  Qed.

  Lemma gaussian_toeplitz : pair_sum n p (interaction Gaussian n (toeplitz c)) <=
    sum n (fun t => sum k (fun l => toeplitz h t (l * b)%nat) ^ 2).
  Proof.
    erewrite sum_ext by (intros; rewrite <- Rsqr_pow2; apply sum_product). rewrite sum_swap.
    erewrite sum_ext by (intros; apply sum_swap).
    apply sum_on_by_rank; [apply apart | intros; apply sum_nonneg; intros; apply overlap_nonneg |].
    intros i Hi Hpi. apply sum_on_by_rank; [apply apart | intros; apply overlap_nonneg |].
    intros j Hj Hpj. apply (Rle_trans _ _ _ (interaction_le_overlap i j)).
    fold (overlap (how_many i p * b) (how_many j p * b)).
    destruct (le_lt_dec i j); [| rewrite (overlap_symmetric i), (overlap_symmetric (_ * b))];
      apply overlap_le_ranks; auto; lia.
  Qed.
End Envelope.

Lemma toeplitz_sensitivity_holds : toeplitz_sensitivity_statement.
Proof.
  intros P c h Hposed N n k b Hcovers Hfalls. apply sensitivity_above.
  intros p Hp%(pattern_spaced _ _ Hposed). fold N.
  destruct N; [apply laplace_toeplitz | apply gaussian_toeplitz]; auto.
Qed.
