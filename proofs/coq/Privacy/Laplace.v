(** One draw of discrete Laplace noise: the integer u has a probability proportional to
    exp (- rate * |u|). *)
From Coq Require Import Arith ZArith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums Series.
Open Scope R_scope.

(** * The integers, in the order 0, 1, -1, 2, -2, ... *)

Definition integer_number (u : Z) : nat := Z.to_nat (if 0 <? u then 2 * u - 1 else - 2 * u)%Z.
Definition integer_at (k : nat) : Z :=
  let z := Z.of_nat k in (if z mod 2 =? 0 then - (z / 2) else z / 2 + 1)%Z.

Lemma integer_at_number u : integer_at (integer_number u) = u.
Proof.
  unfold integer_at, integer_number. destruct (Z.ltb_spec 0 u); rewrite Z2Nat.id by lia;
    destruct (_ =? _)%Z eqn:Heven; rewrite ?Z.eqb_eq, ?Z.eqb_neq in Heven;
    Z.div_mod_to_equations; lia.
Qed.

Lemma integer_number_at k : integer_number (integer_at k) = k.
Proof.
  unfold integer_at, integer_number. destruct (Z.eqb_spec (Z.of_nat k mod 2) 0);
    destruct (_ <? _)%Z eqn:Hsign; rewrite ?Z.ltb_lt, ?Z.ltb_ge in Hsign;
    Z.div_mod_to_equations; lia.
Qed.

Lemma sum_integers M (f : R -> R) :
  sum (S (2 * M)) (fun k => f (IZR (integer_at k))) =
  sum (S M) (fun m => f (INR m) + f (- INR m)) - f 0.
Proof.
  induction M as [| M IH]; [cbn; rewrite Ropp_0; ring |].
  replace (2 * S M)%nat with (S (S (2 * M))) by lia.
  rewrite 2 sum_last, IH, (sum_last (S M)), INR_IZR_INZ, <- opp_IZR.
  rewrite <- (integer_at_number (Z.of_nat (S M))) at 1.
  rewrite <- (integer_at_number (- Z.of_nat (S M))).
  replace (integer_number (Z.of_nat (S M))) with (S (2 * M)).
  - replace (integer_number (- Z.of_nat (S M))) with (S (S (2 * M))); [ring |].
    unfold integer_number. destruct (Z.ltb_spec 0 (- Z.of_nat (S M))); lia.
  - unfold integer_number. destruct (Z.ltb_spec 0 (Z.of_nat (S M))); lia.
Qed.

(** * Geometric sums and the exponential *)

Lemma geometric_sum q M : q <> 1 -> sum M (fun m => q ^ m) = (1 - q ^ M) / (1 - q).
Proof. intros Hq. induction M as [| M IH]; simpl; [| rewrite IH]; field; lra. Qed.

Lemma geometric_squares_le q M :
  0 < q < 1 -> sum M (fun m => INR m ^ 2 * q ^ m) <= q * (1 + q) / (1 - q) ^ 3.
Proof.
  intros Hq. set (tail m := q ^ m * ((INR m * (1 - q) + q) ^ 2 + q) / (1 - q) ^ 3).
  rewrite (sum_ext _ _ (fun m => tail m - tail (S m))), sum_telescope.
  - replace (q * (1 + q) / (1 - q) ^ 3) with (tail O) by (unfold tail; simpl; field; lra).
    enough (0 <= tail M) by lra. apply le_div_iff; [apply pow_lt; lra |]. rewrite Rmult_0_l.
    apply Rmult_le_pos; [apply pow_le; lra |]. pose proof (pow2_ge_0 (INR M * (1 - q) + q)). lra.
  - intros m _. unfold tail. rewrite S_INR. simpl. field. lra.
Qed.

Lemma exp_opp_product y : exp y * exp (- y) = 1.
Proof. now rewrite <- exp_plus, Rplus_opp_r, exp_0. Qed.

Lemma exp_mono x y : x <= y -> exp x <= exp y.
Proof. intros [Hlt | ->]; [left; now apply exp_increasing | lra]. Qed.

Lemma sinh_above y : 0 < y -> y <= sinh y.
Proof.
  intros Hy. destruct (MVT_cor2 sinh cosh 0 y Hy) as (c & Hslope & _).
  - intros. apply derivable_pt_lim_sinh.
  - rewrite sinh_0 in Hslope. enough (1 <= cosh c) by nra.
    unfold cosh. pose proof (exp_ineq1_le c). pose proof (exp_ineq1_le (- c)). lra.
Qed.

(** * The law *)

Section Law.
  Variable rate : R.
  Hypothesis Hrate : 0 < rate.
  Let q := exp (- rate).

  Definition laplace_weight (u : R) : R := (1 - q) / (1 + q) * exp (- rate * Rabs u).
  Definition laplace (k : nat) : R := laplace_weight (IZR (integer_at k)).

  Lemma ratio_range : 0 < q < 1.
  Proof. split; [apply exp_pos | rewrite <- exp_0; apply exp_increasing; lra]. Qed.

  Lemma laplace_weight_nonneg u : 0 <= laplace_weight u.
  Proof.
    pose proof ratio_range. apply Rmult_le_pos; [apply le_div_iff; lra | apply Rlt_le, exp_pos].
  Qed.

  Lemma laplace_weight_shift u s : laplace_weight u <= exp (rate * Rabs s) * laplace_weight (u + s).
  Proof.
    pose proof ratio_range. unfold laplace_weight.
    rewrite (Rmult_comm (exp _)), Rmult_assoc, <- exp_plus.
    apply Rmult_le_compat_l; [apply le_div_iff; lra |].
    apply exp_mono. pose proof (Rabs_triang u s). nra.
  Qed.

  Lemma laplace_weight_opp u : laplace_weight (- u) = laplace_weight u.
  Proof. unfold laplace_weight. now rewrite Rabs_Ropp. Qed.

  Lemma laplace_weight_natural m : laplace_weight (INR m) = (1 - q) / (1 + q) * q ^ m.
  Proof.
    unfold laplace_weight. f_equal. rewrite Rabs_pos_eq by apply pos_INR.
    induction m as [| m IH]; [simpl; now rewrite Rmult_0_r, exp_0 |].
    rewrite S_INR. simpl. rewrite <- IH. unfold q. rewrite <- exp_plus. f_equal. ring.
  Qed.

  (** Over -M, ..., M the terms that are odd in u cancel. *)
  Lemma laplace_partial_square M c a :
    sum (S (2 * M)) (fun k => laplace k * (c + a * IZR (integer_at k)) ^ 2) =
    c ^ 2 * (1 - 2 * q ^ S M / (1 + q)) +
    a ^ 2 * (2 * (1 - q) / (1 + q) * sum (S M) (fun m => INR m ^ 2 * q ^ m)).
  Proof.
    pose proof ratio_range. unfold laplace.
    rewrite (sum_integers M (fun u => laplace_weight u * (c + a * u) ^ 2)).
    rewrite (sum_ext _ _ (fun m => 2 * (1 - q) / (1 + q) *
                                   (c ^ 2 * q ^ m + a ^ 2 * (INR m ^ 2 * q ^ m)))).
    - rewrite sum_scale_l, sum_plus, !sum_scale_l, geometric_sum by lra.
      change (laplace_weight 0) with (laplace_weight (INR 0)).
      rewrite laplace_weight_natural. field. lra.
    - intros m _. rewrite laplace_weight_opp, laplace_weight_natural. field. lra.
  Qed.

  Lemma laplace_variance_le : 2 * q / (1 - q) ^ 2 <= 2 / rate ^ 2.
  Proof.
    pose proof ratio_range. set (root := exp (- (rate / 2))).
    assert (Hroot : 0 < root) by apply exp_pos.
    assert (Hq : q = root ^ 2).
    { unfold q, root. simpl. rewrite Rmult_1_r, <- exp_plus. f_equal. lra. }
    assert (Hgap : rate * root <= 1 - q).
    { pose proof (sinh_above (rate / 2)) as Hsinh. pose proof (exp_opp_product (rate / 2)) as Hone.
      unfold sinh in Hsinh. fold root in Hsinh, Hone. nra. }
    assert (Hsquares : (rate * root) ^ 2 <= (1 - q) ^ 2) by (apply pow_incr; nra).
    apply le_div_iff; [nra |]. unfold Rdiv.
    rewrite Rmult_assoc, (Rmult_comm (/ _)), <- Rmult_assoc. apply div_le_iff; nra.
  Qed.

  Lemma laplace_square_le N c a :
    sum N (fun k => laplace k * (c + a * IZR (integer_at k)) ^ 2) <= c ^ 2 + a ^ 2 * (2 / rate ^ 2).
  Proof.
    pose proof ratio_range as Hq. eapply Rle_trans.
    { apply (sum_prefix_le N (S (2 * N))); [lia |].
      intros. apply Rmult_le_pos; [apply laplace_weight_nonneg | apply pow2_ge_0]. }
    rewrite laplace_partial_square. apply Rplus_le_compat.
    - enough (0 <= 2 * q ^ S N / (1 + q)) by nra.
      pose proof (pow_lt q (S N) (proj1 Hq)). apply le_div_iff; lra.
    - apply Rmult_le_compat_l; [apply pow2_ge_0 |]. refine (Rle_trans _ _ _ _ laplace_variance_le).
      replace (2 * q / (1 - q) ^ 2) with (2 * (1 - q) / (1 + q) * (q * (1 + q) / (1 - q) ^ 3))
        by (field; lra).
      apply Rmult_le_compat_l; [apply le_div_iff; lra | now apply geometric_squares_le].
  Qed.

  Lemma laplace_distribution : distribution laplace.
  Proof.
    pose proof ratio_range as Hq.
    assert (Hpos : forall k, 0 <= laplace k) by (intros; apply laplace_weight_nonneg).
    assert (Hmass : forall N,
      sum N laplace = sum N (fun k => laplace k * (1 + 0 * IZR (integer_at k)) ^ 2)).
    { intros. apply sum_ext. intros. ring. }
    split; [exact Hpos |]. apply series_is_supremum; [exact Hpos | |].
    - intros N. rewrite Hmass. pose proof (laplace_square_le N 1 0). lra.
    - intros gap Hgap. destruct (pow_lt_1_zero q) with (y := gap / 2) as [M HM].
      + rewrite Rabs_pos_eq; lra.
      + lra.
      + exists (S (2 * M)). rewrite Hmass, laplace_partial_square.
        destruct (Rabs_def2 _ _ (HM (S M) (Nat.le_succ_diag_r M))).
        pose proof (pow_lt q (S M) (proj1 Hq)).
        assert (2 * q ^ S M / (1 + q) <= 2 * q ^ S M) by (apply div_le_iff; nra). lra.
  Qed.
End Law.
