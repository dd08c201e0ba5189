(** Rounding the right factor of T_n to a grid, at as small a cost as we like. *)
From Coq Require Import Arith ZArith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums.
Open Scope R_scope.

Definition on_grid (step : R) (W : nat -> nat -> Z) : matrix := fun i j => step * IZR (W i j).

Lemma rounding_error step x : 0 < step -> Rabs (x - step * IZR (up (x / step))) <= step.
Proof.
  intros Hstep. destruct (archimed (x / step)).
  replace x with (step * (x / step)) at 1 by (field; lra). apply Rabs_le. nra.
Qed.

(** The grid has the step h^2, for h = 1/m. What rounding loses goes into n more columns of the left
    factor, against h times the identity, which lies on the grid too. *)
Section Padding.
  Variables (n r : nat) (A B : matrix) (m : Z) (h : R).
  Hypotheses (HAB : factors T n r A B) (Hh : 0 < h <= 1) (Hm : h * IZR m = 1).

  Let rounded i j := up (B i j / h ^ 2).
  Let lost : matrix := fun i j => B i j - on_grid (h ^ 2) rounded i j.
  Let diagonal (i j : nat) := if Nat.eq_dec i j then m else 0%Z.

  Definition padded_left : matrix := beside r A (scaled (/ h) (product r A lost)).
  Definition padded_right (i j : nat) : Z :=
    if (i <? r)%nat then rounded i j else diagonal (i - r)%nat j.

  Lemma lost_small i j : Rabs (lost i j) <= h ^ 2.
  Proof. apply rounding_error. nra. Qed.

  Lemma padded_right_above i j :
    on_grid (h ^ 2) padded_right i j =
    above r (on_grid (h ^ 2) rounded) (on_grid (h ^ 2) diagonal) i j.
  Proof. unfold on_grid, padded_right, above. now destruct (i <? r)%nat. Qed.

  Lemma diagonal_sum (f : nat -> R -> R) j : (j < n)%nat -> (forall i, f i 0 = 0) ->
    sum n (fun i => f i (on_grid (h ^ 2) diagonal i j)) = f j h.
  Proof.
    intros Hj Hf. unfold on_grid, diagonal. rewrite (sum_single n j); [| exact Hj |].
    - destruct (Nat.eq_dec j j); [f_equal; nra | easy].
    - intros i _ Hi. destruct (Nat.eq_dec i j); [easy | now rewrite Rmult_0_r].
  Qed.

  Lemma padded_factors : factors T n (r + n) padded_left (on_grid (h ^ 2) padded_right).
  Proof.
    intros t j Ht Hj. erewrite sum_ext by (intros; now rewrite padded_right_above).
    etransitivity; [apply product_stacked |]. unfold product at 2.
    rewrite (diagonal_sum (fun i x => scaled (/ h) (product r A lost) t i * x)), <- (HAB t j Ht Hj);
      [| exact Hj | intros; ring].
    unfold scaled. replace (/ h * product r A lost t j * h) with (product r A lost t j)
      by (field; lra).
    unfold product, lost. rewrite <- sum_plus. apply sum_ext. intros. ring.
  Qed.

  Lemma padded_column j : (j < n)%nat ->
    column_sum (r + n) (on_grid (h ^ 2) padded_right) j <= column_sum r B j + (INR r + 1) * h.
  Proof.
    intros Hj. unfold column_sum at 1. erewrite sum_ext by (intros; now rewrite padded_right_above).
    eapply Rle_trans; [apply Req_le, column_sum_above |]. unfold column_sum.
    rewrite (diagonal_sum (fun _ => Rabs)), (Rabs_pos_eq h); auto using Rabs_R0; [| lra].
    enough (Hsum : sum r (fun i => Rabs (on_grid (h ^ 2) rounded i j)) <=
                   sum r (fun i => Rabs (B i j) + h)) by (rewrite sum_plus, sum_const in Hsum; lra).
    apply sum_le. intros i _. pose proof (lost_small i j) as Hlost. unfold lost in Hlost.
    rewrite Rabs_minus_sym in Hlost.
    pose proof (Rabs_triang_inv (on_grid (h ^ 2) rounded i j) (B i j)). nra.
  Qed.

  Lemma padded_row t :
    row_square (r + n) padded_left t <=
    row_square r A t + INR n * sum r (fun i => Rabs (A t i)) ^ 2 * h.
  Proof.
    unfold padded_left. rewrite row_square_beside. apply Rplus_le_compat_l.
    set (size := sum r (fun i => Rabs (A t i))). rewrite Rmult_assoc. apply sum_le_const.
    intros j _. assert (Hentry : Rabs (product r A lost t j) <= size * h ^ 2).
    { apply (Rle_trans _ _ _ (sum_abs_le _ _)). unfold size. rewrite <- sum_scale_r.
      apply sum_le. intros i _. rewrite Rabs_mult.
      apply Rmult_le_compat_l; [apply Rabs_pos | apply lost_small]. }
    apply Rle_trans with ((/ h) ^ 2 * (size * h ^ 2) ^ 2).
    - unfold scaled. rewrite Rpow_mult_distr.
      apply Rmult_le_compat_l; [apply pow2_ge_0 | now apply pow_maj_Rabs].
    - replace ((/ h) ^ 2 * (size * h ^ 2) ^ 2) with (size ^ 2 * h ^ 2) by (field; lra).
      apply Rmult_le_compat_l; [apply pow2_ge_0 | nra].
  Qed.
End Padding.

Lemma small_unit_fraction size gap :
  0 < gap -> exists h m, 0 < h <= 1 /\ h * IZR m = 1 /\ size * h <= gap.
Proof.
  intros Hgap. set (least := Rmax 1 (size / gap)). destruct (archimed least) as [Hm _].
  assert (1 <= least) by apply Rmax_l. assert (Hsize : size / gap <= least) by apply Rmax_r.
  rewrite div_le_iff in Hsize by exact Hgap. exists (1 / IZR (up least)), (up least).
  repeat split; [apply Rdiv_lt_0_compat; lra | apply div_le_iff; lra | field; lra |].
  unfold Rdiv. rewrite Rmult_1_l. apply div_le_iff; nra.
Qed.

Theorem rounded_factorization n r A B gap : factors T n r A B -> 0 < gap ->
  exists r' A' step W, 0 < step /\ factors T n r' A' (on_grid step W) /\
    (forall t, (t < n)%nat -> row_square r' A' t <= row_square r A t + gap) /\
    (forall j, (j < n)%nat -> column_sum r' (on_grid step W) j <= right_norm n r B + gap).
Proof.
  intros HAB Hgap. set (row_cost t := INR n * sum r (fun i => Rabs (A t i)) ^ 2).
  destruct (small_unit_fraction (largest n row_cost + (INR r + 1)) gap Hgap)
    as (h & m & Hh & Hm & Hsmall).
  pose proof (largest_nonneg n row_cost). pose proof (pos_INR r).
  exists (r + n)%nat, (padded_left r A B h), (h ^ 2), (padded_right r B m h).
  repeat split; [nra | now apply padded_factors | intros t Ht | intros j Hj].
  - apply (Rle_trans _ _ _ (padded_row n r A B h Hh t)). fold (row_cost t).
    pose proof (le_largest n t row_cost Ht). nra.
  - apply (Rle_trans _ _ _ (padded_column n r B m h Hh Hm j Hj)).
    pose proof (le_largest n j (column_sum r B) Hj). unfold right_norm. nra.
Qed.
