(** Matrices with near entries have near sensitivities. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums Solving Lengths.
From Certify Require Import WorkloadRules BallRules Patterns Sensitivity Padding.
Open Scope R_scope.

Lemma moves_nonneg P r B distance : moves P r B distance -> 0 <= distance.
Proof.
  intros (p & d & x & _ & _ & H). destruct (added_noise P); [destruct H as [_ ->] | rewrite H];
    [apply column_sum_nonneg | apply sqrt_pos].
Qed.

Lemma sum_on_at_most n k p f c : (how_many n p <= k)%nat -> 0 <= c ->
  (forall j, (j < n)%nat -> f j <= c) -> sum_on n p f <= INR k * c.
Proof. intros Hk Hc H. rewrite <- sum_const. apply sum_on_by_rank; auto. Qed.

Lemma small_sensitivity P r D radius : well_posed P -> 0 <= radius ->
  (forall i j, (i < r)%nat -> (j < steps P)%nat -> Rabs (D i j) <= radius) ->
  sensitivity_at_most P r D (drift P r radius).
Proof.
  intros Hposed Hradius HD. pose proof (pos_INR r). pose proof (pos_INR (most P)).
  pose proof (sensitivity_above P r D) as Habove. unfold drift.
  assert (Hk : forall p, pattern P p -> (how_many (steps P) p <= most P)%nat)
    by (intros p Hp; apply (pattern_spaced P p Hposed Hp)).
  destruct (added_noise P); cbn [root] in *.
  - apply Habove. intros p Hp%Hk. rewrite laplace_pair_sum.
    apply Rle_trans with (INR (most P) * (INR r * radius)); [| lra].
    apply sum_on_at_most; [exact Hp | nra |]. intros. apply sum_le_const. auto.
  - rewrite <- (sqrt_pow2 (radius * _)), <- sqrt_mult_alt by (apply pow2_ge_0 || nra).
    apply Habove. intros p Hp%Hk. assert (0 <= INR r * (radius * radius)) by nra.
    apply Rle_trans with (INR (most P) * (INR (most P) * (INR r * (radius * radius)))); [| lra].
    apply sum_on_at_most; [exact Hp | nra |]. intros i Hi.
    apply sum_on_at_most; [assumption .. |]. intros j Hj.
    apply (Rle_trans _ _ _ (sum_abs_le _ _)), sum_le_const. intros t Ht. rewrite Rabs_mult.
    apply Rmult_le_compat; auto using Rabs_pos.
Qed.

(** The same change moves C, less what it moves the difference. *)
Lemma moves_near P r B C mu distance : sensitivity_at_most P r (minus_matrix B C) mu ->
  moves P r B distance -> exists other, moves P r C other /\ distance <= other + mu.
Proof.
  intros Hmu (p & d & x & Hp & Hshort & H). set (image M := product (steps P) M x).
  assert (Hsplit : forall i c,
    Rabs (image B i c) <= Rabs (image C i c) + Rabs (image (minus_matrix B C) i c)).
  { intros i c. pose proof (applied_minus (steps P) B C (fun j => x j c) i) as Hminus.
    unfold image, product, applied in *. split_Rabs; lra. }
  set (size M := match added_noise P with
                 | Laplace => column_sum r (image M) 0
                 | Gaussian => left_frobenius_norm r d (image M) end).
  assert (Hmoves : forall M, moves P r M (size M)).
  { intros M. exists p, d, x. split; [exact Hp | split; [exact Hshort |]].
    unfold size. destruct (added_noise P); [split; [apply H |] |]; reflexivity. }
  exists (size C). split; [apply Hmoves |].
  refine (Rle_trans _ _ _ _ (Rplus_le_compat_l _ _ _ (Hmu _ (Hmoves _)))). unfold size.
  destruct (added_noise P); [destruct H as [_ ->] | rewrite H].
  - unfold column_sum. rewrite <- sum_plus. apply sum_le. intros. apply Hsplit.
  - rewrite !frobenius_by_rows. apply norm_triangle. intros i _.
    rewrite !Rabs_pos_eq by apply norm_nonneg. apply norm_triangle. intros. apply Hsplit.
Qed.

Lemma ball_sensitivity_holds : ball_sensitivity_statement.
Proof.
  intros P r centre radius B s Hposed Hradius Hball. split.
  - intros Hs distance Hmoves.
    apply (moves_near _ _ _ centre (drift P r radius)) in Hmoves as (other & Hother%Hs & H);
      [lra | now apply small_sensitivity].
  - intros (distance & Hmoves & Hs).
    apply (moves_near _ _ _ B (drift P r radius)) in Hmoves as (other & Hother & H).
    + exists other. split; [exact Hother |].
      apply Rmax_lub; [exact (moves_nonneg _ _ _ _ Hother) | lra].
    + apply small_sensitivity; trivial. intros. unfold minus_matrix. rewrite Rabs_minus_sym. auto.
Qed.
