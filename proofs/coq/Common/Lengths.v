(** The l2 norm of a vector, and how far a matrix can stretch it. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums Solving.
Open Scope R_scope.

(** * Vectors *)

Definition norm (n : nat) (x : nat -> R) : R := sqrt (sum n (fun j => x j ^ 2)).

Lemma norm_nonneg n x : 0 <= norm n x.
Proof. apply sqrt_pos. Qed.

Lemma norm_squared n x : norm n x ^ 2 = sum n (fun j => x j ^ 2).
Proof. apply pow2_sqrt, sum_squares_nonneg. Qed.

Lemma norm_ext n x y : (forall j, (j < n)%nat -> x j = y j) -> norm n x = norm n y.
Proof. intros H. apply (f_equal sqrt), sum_ext. intros. now rewrite H. Qed.

Lemma norm_at_most n x c : 0 <= c -> sum n (fun j => x j ^ 2) <= c ^ 2 -> norm n x <= c.
Proof. intros Hc H. rewrite <- (sqrt_pow2 c Hc). now apply sqrt_le_1_alt. Qed.

Lemma norm_le n x y : (forall j, (j < n)%nat -> Rabs (x j) <= y j) -> norm n x <= norm n y.
Proof. intros H. apply sqrt_le_1_alt, sum_le. intros. now apply pow_maj_Rabs, H. Qed.

Lemma norm_scaled n c x : 0 <= c -> norm n (fun j => c * x j) = c * norm n x.
Proof.
  intros Hc. unfold norm. erewrite sum_ext by (intros; apply Rpow_mult_distr).
  now rewrite sum_scale_l, sqrt_mult_alt, sqrt_pow2 by auto using pow2_ge_0.
Qed.

Lemma norm_const n c : 0 <= c -> norm n (fun _ => c) = c * sqrt (INR n).
Proof.
  intros Hc. unfold norm. rewrite sum_const, sqrt_mult_alt, sqrt_pow2 by auto using pos_INR. ring.
Qed.

Lemma norm_zero n x : norm n x <= 0 <-> zero_below n x.
Proof.
  split; intros H.
  - intros j Hj. pose proof (term_le_sum n j (fun j => x j ^ 2) Hj (fun _ _ => pow2_ge_0 _)) as Hx.
    rewrite <- norm_squared, (Rle_antisym _ _ H (norm_nonneg n x)) in Hx. cbv beta in Hx. nra.
  - rewrite (norm_ext _ _ _ H), norm_const; lra.
Qed.

Lemma inner_le_norms n x y : Rabs (sum n (fun j => x j * y j)) <= norm n x * norm n y.
Proof.
  induction n as [| n IH]; [unfold norm; cbn [sum]; rewrite Rabs_R0, sqrt_0; lra |].
  unfold norm. rewrite !sum_last, <- !norm_squared.
  apply (Rle_trans _ _ _ (Rabs_triang _ _)).
  rewrite Rabs_mult, <- (pow2_abs (x n)), <- (pow2_abs (y n)).
  pose proof (sqrt_cauchy (norm n x) (Rabs (x n)) (norm n y) (Rabs (y n))) as H.
  rewrite !Rsqr_pow2 in H. lra.
Qed.

Lemma norm_triangle n x y z : (forall j, (j < n)%nat -> Rabs (z j) <= Rabs (x j) + Rabs (y j)) ->
  norm n z <= norm n x + norm n y.
Proof.
  intros H. apply (Rle_trans _ _ _ (norm_le _ _ _ H)).
  assert (Habs : forall v, norm n (fun j => Rabs (v j)) = norm n v)
    by (intros; apply (f_equal sqrt), sum_ext; intros; apply pow2_abs).
  pose proof (Rle_trans _ _ _ (Rle_abs _)
    (inner_le_norms n (fun j => Rabs (x j)) (fun j => Rabs (y j)))) as Hinner.
  rewrite !Habs in Hinner. apply norm_at_most; [apply Rplus_le_le_0_compat; apply norm_nonneg |].
  rewrite (sum_ext n _ (fun j => x j ^ 2 + y j ^ 2 + 2 * (Rabs (x j) * Rabs (y j))))
    by (intros j _; rewrite <- (pow2_abs (x j)), <- (pow2_abs (y j)); ring).
  rewrite !sum_plus, sum_scale_l, <- !norm_squared. lra.
Qed.

Lemma norm_near n x y : Rabs (norm n x - norm n y) <= norm n (fun j => x j - y j).
Proof.
  assert (norm n x <= norm n y + norm n (fun j => x j - y j) /\
          norm n y <= norm n x + norm n (fun j => x j - y j))
    by (split; apply norm_triangle; intros; split_Rabs; lra).
  apply Rabs_le. lra.
Qed.

(** * Matrices of r rows and n columns *)

Definition identity : matrix := fun i j => if (i =? j)%nat then 1 else 0.
Definition minus_matrix (A B : matrix) : matrix := fun i j => A i j - B i j.
Definition flipped (A : matrix) : matrix := fun j i => A i j.

Lemma applied_identity n y i : (i < n)%nat -> applied n identity y i = y i.
Proof.
  intros Hi. unfold applied, identity. rewrite (sum_single n i), Nat.eqb_refl; [ring | easy |].
  intros j _ Hj. destruct (Nat.eqb_spec i j); [congruence | ring].
Qed.

Lemma applied_minus n A B y i :
  applied n (minus_matrix A B) y i = applied n A y i - applied n B y i.
Proof. unfold applied, minus_matrix. rewrite <- sum_minus. apply sum_ext. intros. ring. Qed.

Lemma applied_flipped r n A x y :
  sum n (fun j => applied r (flipped A) x j * y j) = sum r (fun i => x i * applied n A y i).
Proof.
  unfold applied, flipped. erewrite sum_ext by (intros; symmetry; apply sum_scale_r).
  rewrite sum_swap. apply sum_ext. intros. rewrite <- sum_scale_l. apply sum_ext. intros. ring.
Qed.

Lemma applied_product r n A B y i : applied n (product r A B) y i = applied r A (applied n B y) i.
Proof.
  etransitivity; [| apply (applied_flipped r n B (A i) y)].
  apply sum_ext. intros. f_equal. apply sum_ext. intros. apply Rmult_comm.
Qed.

(** The operator norm of A is at most c. *)
Definition stretches (r n : nat) (A : matrix) (c : R) : Prop :=
  0 <= c /\ forall y, norm r (applied n A y) <= c * norm n y.

Lemma stretches_weaken r n A c c' : c <= c' -> stretches r n A c -> stretches r n A c'.
Proof.
  intros Hle [Hc H]. split; [lra |]. intros y. specialize (H y). pose proof (norm_nonneg n y). nra.
Qed.

Lemma frobenius_by_rows r n A : left_frobenius_norm r n A = norm r (fun i => norm n (A i)).
Proof. apply (f_equal sqrt), sum_ext. intros. now rewrite norm_squared. Qed.

Lemma stretches_frobenius r n A : stretches r n A (left_frobenius_norm r n A).
Proof.
  split; [apply sqrt_pos |]. intros y.
  rewrite frobenius_by_rows, Rmult_comm, <- norm_scaled by apply norm_nonneg.
  apply norm_le. intros. rewrite Rmult_comm. apply inner_le_norms.
Qed.

Lemma stretches_entries r n A c : 0 <= c ->
  (forall i j, (i < r)%nat -> (j < n)%nat -> Rabs (A i j) <= c) ->
  stretches r n A (c * sqrt (INR r * INR n)).
Proof.
  intros Hc H. refine (stretches_weaken _ _ _ _ _ _ (stretches_frobenius r n A)).
  rewrite frobenius_by_rows, sqrt_mult_alt, (Rmult_comm (sqrt _)), <- Rmult_assoc by apply pos_INR.
  rewrite <- (norm_const n c Hc), <- norm_const by apply norm_nonneg. apply norm_le. intros i Hi.
  rewrite Rabs_pos_eq by apply norm_nonneg. apply norm_le. auto.
Qed.

(** Schur's test. *)
Lemma stretches_sums r n A c : 0 <= c ->
  (forall i, (i < r)%nat -> sum n (fun j => Rabs (A i j)) <= c) ->
  (forall j, (j < n)%nat -> column_sum r A j <= c) -> stretches r n A c.
Proof.
  intros Hc Hrows Hcolumns. split; [exact Hc |]. intros y.
  apply norm_at_most; [apply Rmult_le_pos; auto using norm_nonneg |].
  apply Rle_trans with (sum r (fun i => c * sum n (fun j => Rabs (A i j) * y j ^ 2))).
  - apply sum_le. intros i Hi. set (w j := sqrt (Rabs (A i j))).
    assert (Hw : forall j, Rabs (A i j) = w j ^ 2) by (intros; symmetry; apply pow2_sqrt, Rabs_pos).
    apply Rle_trans with ((norm n w * norm n (fun j => w j * Rabs (y j))) ^ 2).
    + apply pow_maj_Rabs, (Rle_trans _ _ _ (sum_abs_le _ _)).
      refine (Rle_trans _ _ _ _ (Rle_trans _ _ _ (Rle_abs _) (inner_le_norms _ _ _))).
      apply sum_le. intros. rewrite Rabs_mult, Hw. lra.
    + rewrite Rpow_mult_distr, !norm_squared. apply Rmult_le_compat; try apply sum_squares_nonneg.
      * rewrite <- (sum_ext n _ _ (fun j _ => Hw j)). auto.
      * apply sum_le. intros. rewrite Rpow_mult_distr, pow2_abs, Hw. lra.
  - rewrite sum_scale_l, sum_swap, Rpow_mult_distr, norm_squared.
    replace (c ^ 2) with (c * c) by ring. rewrite Rmult_assoc.
    apply Rmult_le_compat_l; [exact Hc |]. rewrite <- sum_scale_l. apply sum_le. intros j Hj.
    rewrite sum_scale_r. apply Rmult_le_compat_r; [apply pow2_ge_0 | now apply Hcolumns].
Qed.

Lemma stretches_flipped r n A c : stretches r n A c -> stretches n r (flipped A) c.
Proof.
  intros [Hc H]. split; [exact Hc |]. intros x. set (y := applied r (flipped A) x).
  assert (Hsquare : norm n y ^ 2 <= norm r x * norm r (applied n A y)).
  { refine (Rle_trans _ _ _ _ (Rle_trans _ _ _ (Rle_abs _) (inner_le_norms _ _ _))).
    rewrite norm_squared, <- applied_flipped. apply sum_le. intros. fold y. lra. }
  specialize (H y). pose proof (norm_nonneg r x).
  destruct (norm_nonneg n y) as [Hy | <-]; [apply Rmult_le_reg_r with (norm n y) |]; nra.
Qed.

(** Row t of a product, through the operator norm of the right factor. *)
Lemma product_row_le r n A B c t :
  stretches r n B c -> norm n (product r A B t) <= c * norm r (A t).
Proof.
  intros [_ H]%stretches_flipped. refine (Rle_trans _ _ _ (Req_le _ _ _) (H (A t))).
  apply norm_ext. intros. apply sum_ext. intros. apply Rmult_comm.
Qed.
