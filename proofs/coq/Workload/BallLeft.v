(** The left factors of a matrix in a ball: one is short, and none is much shorter. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums Solving Lengths.
From Certify Require Import WorkloadRules BallRules Patterns ToeplitzSensitivity.
Open Scope R_scope.

(** * Singular values *)

Lemma singular_values_near r n Q Q' low high tau : singular_values r n Q low high ->
  stretches r n (minus_matrix Q' Q) tau -> singular_values r n Q' (low - tau) (high + tau).
Proof.
  intros (Hlow & Hsign & Hhigh) [Htau Hnear].
  assert (H : forall y, Rabs (norm r (applied n Q' y) - norm r (applied n Q y)) <= tau * norm n y).
  { intros y. apply (Rle_trans _ _ _ (norm_near _ _ _)).
    erewrite norm_ext by (intros; symmetry; apply applied_minus). apply Hnear. }
  repeat split; [| lra |]; intros y; generalize (H y) (Hlow y) (Hhigh y); split_Rabs; lra.
Qed.

Lemma toeplitz_stretches n c : stretches n n (toeplitz c) (sum n (fun t => Rabs (c t))).
Proof.
  assert (Habs : forall t j, Rabs (toeplitz c t j) = toeplitz (fun t => Rabs (c t)) t j)
    by (intros; unfold toeplitz; destruct (j <=? t)%nat; auto using Rabs_R0).
  apply stretches_sums; [apply sum_nonneg; intros; apply Rabs_pos | intros t Ht | intros j Hj].
  - rewrite (sum_along n t _ _ Ht (fun j _ => Habs t j)). apply sum_prefix_le; auto using Rabs_pos.
  - apply (Rle_trans _ _ _ (column_le n c _ (fun t _ => Rle_refl _) j 0 (Nat.le_0_l j))).
    apply sum_le. intros. rewrite toeplitz_below, Nat.sub_0_r by lia. apply Rle_refl.
Qed.

Lemma gram_form r n Q y :
  sum n (fun j => applied n (product r (flipped Q) Q) y j * y j) = norm r (applied n Q y) ^ 2.
Proof.
  erewrite sum_ext by (intros; now rewrite applied_product). rewrite applied_flipped, norm_squared.
  apply sum_ext. intros. ring.
Qed.

Lemma ball_shapes_holds : ball_shapes_statement.
Proof.
  split; [exact toeplitz_stretches | split].
  - intros n Q theta. apply singular_values_near.
    repeat split; [| lra |]; intros y; rewrite (norm_ext _ _ _ (applied_identity n y)); lra.
  - intros r n Q theta [Htheta HE].
    assert (H : forall y, Rabs (norm r (applied n Q y) ^ 2 - norm n y ^ 2) <= theta * norm n y ^ 2).
    { intros y. specialize (HE y). set (Ey := applied n (minus_matrix _ _) y) in HE.
      replace (_ - _) with (sum n (fun j => Ey j * y j)).
      - apply (Rle_trans _ _ _ (inner_le_norms _ _ _)). pose proof (norm_nonneg n y). nra.
      - rewrite <- gram_form, norm_squared, <- sum_minus. apply sum_ext. intros. unfold Ey.
        rewrite applied_minus, applied_identity by assumption. ring. }
    repeat split; [| apply sqrt_pos |]; intros y; specialize (H y);
      rewrite <- (sqrt_pow2 _ (norm_nonneg n y)), <- (sqrt_pow2 _ (norm_nonneg r _)), Rmult_comm,
        <- sqrt_mult_alt by apply pow2_ge_0; apply sqrt_le_1_alt; split_Rabs; lra.
Qed.

(** * One row of the left factor *)

Section Row.
  Variables (r n : nat) (B S : matrix) (low : R).
  Notation Q := (product n B S).
  Hypotheses (positive : 0 < low) (bounded : forall y, low * norm n y <= norm r (applied n Q y)).

  Lemma injective y : norm r (applied n Q y) <= 0 -> zero_below n y.
  Proof. intros H. apply norm_zero. specialize (bounded y). nra. Qed.

  (** S is injective, so it is onto, so only zero is orthogonal to its columns. *)
  Lemma cancelled z : zero_below n (applied n (flipped S) z) -> zero_below n z.
  Proof.
    intros Hz. destruct (injective_onto n S) with (y := z) as [v Hv].
    { intros y Hy. apply injective, norm_zero. intros i _. rewrite applied_product.
      apply sum_zero. intros j Hj. rewrite (Hy j Hj). ring. }
    apply norm_zero, norm_at_most; [lra |].
    rewrite (sum_ext n _ (fun j => z j * applied n S v j)) by (intros; rewrite Hv by easy; ring).
    rewrite <- applied_flipped, sum_zero; [lra |]. intros j Hj. rewrite (Hz j Hj). ring.
  Qed.

  Lemma short_row (W : matrix) t : exists a,
    (forall j, (j < n)%nat -> sum r (fun i => a i * B i j) = W t j) /\
    low * norm r a <= norm n (product n W S t).
  Proof.
    set (w := product n W S t).
    destruct (injective_onto n (product r (flipped Q) Q)) with (y := w) as [y Hy].
    { intros y Hy. apply injective. pose proof (gram_form r n Q y) as H.
      rewrite sum_zero in H by (intros j Hj; rewrite (Hy j Hj); ring). nra. }
    set (a := applied n Q y). exists a. split.
    - intros j Hj. apply Rminus_diag_uniq. revert j Hj. apply cancelled. intros c Hc.
      specialize (Hy c Hc). rewrite applied_product in Hy. fold a in Hy.
      transitivity (applied r (flipped Q) a c - w c); [| lra].
      pose proof (applied_flipped r n B a (fun j => S j c)) as Hswap.
      rewrite (sum_ext r _ (fun i => flipped Q c i * a i)) in Hswap by (intros; apply Rmult_comm).
      unfold applied at 2. rewrite <- Hswap. unfold w, product. rewrite <- sum_minus.
      apply sum_ext. intros j _. unfold applied, flipped.
      rewrite (sum_ext r _ (fun i => B i j * a i)) by (intros; apply Rmult_comm). ring.
    - pose proof (gram_form r n Q y) as H. erewrite sum_ext in H by (intros; now rewrite Hy).
      pose proof (Rle_trans _ _ _ (Rle_abs _) (inner_le_norms n w y)) as Hinner.
      rewrite H in Hinner. specialize (bounded y). fold a in bounded, Hinner.
      pose proof (norm_nonneg n w).
      destruct (norm_nonneg r a) as [Ha | <-]; [apply Rmult_le_reg_r with (norm r a) |]; nra.
  Qed.
End Row.

(** * The rule *)

Lemma product_minus n A A' B t j :
  product n (minus_matrix A A') B t j = product n A B t j - product n A' B t j.
Proof. exact (applied_minus n A A' (fun i => B i j) t). Qed.

Lemma ball_left_holds : ball_left_statement.
Proof.
  intros P r centre S V B radius eta nu low high m n tau zeta u Hradius Heta HS HQ Htau HV Hball.
  destruct (singular_values_near r n _ (product n B S) _ _ tau HQ) as [Hlow Hhigh].
  { destruct (stretches_entries r n (minus_matrix B centre) _ Hradius Hball) as [Hsign HD].
    destruct HS as [Hnu HS]. split; [now apply Rmult_le_pos |]. intros y.
    rewrite (norm_ext r _ (applied n (minus_matrix B centre) (applied n S y)))
      by (intros; now rewrite !applied_minus, !applied_product).
    apply (Rle_trans _ _ _ (HD _)). unfold tau. rewrite (Rmult_assoc _ nu).
    now apply Rmult_le_compat_l. }
  assert (Hnear : forall t, (t < m)%nat ->
    Rabs (norm n (product n (workload P) S t) - u t) <= zeta).
  { intros t Ht. apply (Rle_trans _ _ _ (norm_near _ _ _)).
    erewrite norm_ext by (intros; symmetry; apply product_minus).
    apply (Rle_trans _ _ _ (product_row_le _ _ _ _ _ t HS)). rewrite Rmult_comm.
    apply Rmult_le_compat_r; [apply HS |]. rewrite <- norm_const by exact Heta.
    apply norm_le. intros. now apply HV. }
  split.
  - destruct (finite_choice m _ (fun t _ =>
      short_row r n B S (low - tau) ltac:(lra) Hlow (workload P) t)) as [A HA].
    exists A. split; [intros t j Ht; now apply HA |].
    intros t Ht. generalize (proj2 (HA t Ht)) (Hnear t Ht). split_Rabs; lra.
  - intros A HA t Ht. pose proof (product_row_le _ _ A _ _ t Hhigh) as H.
    rewrite (norm_ext n _ (product n (workload P) S t)) in H;
      [generalize (Hnear t Ht); split_Rabs; lra |].
    intros c _. etransitivity; [symmetry; apply (applied_product r n A B (fun j => S j c) t) |].
    apply sum_ext. intros. now rewrite HA.
Qed.
