(** The closed form: the threshold inequality, once for the sines and once for the cosines. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums ThresholdRules LowerBoundRules Dimensions Waves Mixing.
From Certify Require Import HalfWaves.
From Certify Require ThresholdInequality.
Open Scope R_scope.

(** * What one measurement adds *)

Lemma cube_step x h : 0 <= h -> 6 * h * Rmax 0 x ^ 2 <= Rmax 0 (x + h) ^ 3 - Rmax 0 (x - h) ^ 3.
Proof.
  intros Hh. pose proof (pow_le h 3 Hh). destruct (Rle_lt_dec x 0) as [Hx | Hx].
  - rewrite (Rmax_left 0 x), (Rmax_left 0 (x - h)) by lra.
    pose proof (pow_le _ 3 (Rmax_l 0 (x + h))). lra.
  - rewrite (Rmax_right 0 x), (Rmax_right 0 (x + h)) by lra.
    apply Rmax_case_strong; intros Hside; [| lra]. pose proof (pow_lt x 3 Hx).
    assert (0 <= h * x * (h - x)) by (repeat apply Rmult_le_pos; lra). lra.
Qed.

Lemma excess_sum n tau : 0 <= tau ->
  3 * tau * sum n (fun k => (frequency k * excess (/ frequency k) tau) ^ 2) <= 1.
Proof.
  intros Htau. set (f k := Rmax 0 (1 - INR k * tau) ^ 3).
  apply Rle_trans with (sum n (fun k => f k - f (S k))).
  - rewrite <- sum_scale_l. apply sum_le. intros k _. pose proof (frequency_pos k).
    unfold excess, f. rewrite <- RmaxRmult, Rmult_0_r by lra. set (x := frequency k * _).
    assert (Hx : x = 1 - frequency k * tau) by (unfold x; field; lra). unfold frequency in Hx.
    replace (1 - INR k * tau) with (x + tau / 2) by lra.
    replace (1 - INR (S k) * tau) with (x - tau / 2) by (rewrite S_INR; lra).
    pose proof (cube_step x (tau / 2)). lra.
  - rewrite sum_telescope. pose proof (pow_le _ 3 (Rmax_l 0 (1 - INR n * tau))).
    unfold f. simpl INR. rewrite (Rmax_right 0 (1 - 0 * tau)); lra.
Qed.

(** Entry (k, i) is what measurement i makes of the stream whose totals are the wave k. *)
Definition response (n : nat) (B u : matrix) : matrix := fun k i => dot n (rise (u k)) (B i).

(** The threshold of a measurement is [rate n] times its mass. *)
Definition rate (n : nat) : R := sqrt (4 * PI ^ 2 / (3 * period n ^ 3)).

Lemma rate_spec n : 0 < rate n /\ rate n ^ 2 = 4 * PI ^ 2 / (3 * period n ^ 3).
Proof.
  pose proof (pow_lt _ 2 PI_RGT_0). pose proof (pow_lt _ 3 (period_pos n)).
  split; [apply sqrt_lt_R0 | apply pow2_sqrt, Rlt_le]; apply Rdiv_lt_0_compat; lra.
Qed.

Lemma threshold_nonneg n B i : 0 <= rate n * mass n B i.
Proof. apply Rmult_le_pos; [apply Rlt_le, rate_spec | apply mass_nonneg]. Qed.

Lemma both_charges n B i : let tau := rate n * mass n B i in
  let charge u := column_charge n (fun k => / frequency k) (response n B u) i tau in
  charge (sine n) + charge (cosine n) <= 4 * tau.
Proof.
  intros tau. pose proof (threshold_nonneg n B i : 0 <= tau) as Htau.
  pose proof (Rmult_le_compat_l tau _ _ Htau (excess_sum n tau Htau)) as Hsum.
  unfold column_charge. set (bound := sum n _) in Hsum.
  set (sines := sum n _). set (cosines := sum n _).
  enough (sines + cosines <= 12 * tau ^ 2 * bound) by lra.
  unfold sines, cosines, bound. rewrite <- sum_plus, <- sum_scale_l. apply sum_le. intros k Hk.
  pose proof (circle_bound n _ _ (B i) _ (rises_on_circle n k)) as Hchord.
  pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (mass n B i)) (chord_le_arc n k Hk)) as Harc.
  rewrite <- Rmult_plus_distr_l.
  apply (Rle_trans _ _ _ (Rmult_le_compat_l _ _ _ (pow2_ge_0 _) (Rle_trans _ _ _ Hchord Harc))).
  pose proof (period_pos n). generalize (excess (/ frequency k) tau). intros e. unfold tau.
  rewrite (Rpow_mult_distr (rate n)), (proj2 (rate_spec n)). right. field. lra.
Qed.

(** * The columns of L against the waves *)

(** Column i of L, after a zero at the time 0. *)
Definition trace (A : matrix) (i t : nat) : R := match t with O => 0 | S t => A t i end.
Definition spectrum (n : nat) (A u : matrix) : matrix := fun k i => inner n (u k) (trace A i).

Lemma inner_trace n u A i : inner n u (trace A i) = dot n (fun t => u (S t)) (fun t => A t i).
Proof. unfold inner, dot. cbn [trace]. lra. Qed.

Lemma total_rise n v t : (t < n)%nat -> dot n (rise v) (T t) = v (S t) - v O.
Proof.
  intros Ht. unfold dot. replace n with (S t + (n - S t))%nat by lia.
  rewrite sum_split, (sum_zero (n - S t)), (sum_ext _ _ (fun j => - v j - - v (S j))).
  - rewrite (sum_telescope _ (fun j => - v j)). ring.
  - intros j Hj. unfold T, rise. destruct (Nat.leb_spec j t); [ring | lia].
  - intros j _. unfold T. destruct (Nat.leb_spec (S t + j) t); [lia | ring].
Qed.

Lemma spectrum_by_response n r A B u v k l : factors T n r A B ->
  row_product r (spectrum n A u) (response n B v) k l
  = inner n (u k) (v l) - v l O * inner n (u k) one.
Proof.
  intros HAB. rewrite !(inner_comm n (u k)), <- inner_less.
  transitivity (dot n (fun t => u k (S t)) (fun t => dot n (rise (v l)) (T t))).
  - rewrite <- (through_factors _ _ _ _ _ _ HAB). apply sum_ext. intros i _.
    unfold spectrum. rewrite inner_trace. apply Rmult_comm.
  - unfold inner. rewrite Rminus_diag_eq, Rmult_0_l by reflexivity. unfold Rdiv.
    rewrite Rmult_0_l, Rplus_0_l. apply sum_ext. intros t Ht. rewrite total_rise by exact Ht. ring.
Qed.

Lemma both_spectra n r A :
  sum n (row_square r (spectrum n A (sine n)))
  + sum n (row_square r (spectrum n A (fun k => centred n (cosine n k))))
  <= 2 * sum n (row_square r A) - 2 / period n * steady n r A.
Proof.
  unfold row_square, steady. rewrite !(sum_swap n r), <- !sum_scale_l, <- sum_plus, <- sum_minus.
  apply sum_le. intros i _.
  generalize (inner_bessel n _ (trace A i) (sines_orthonormal n))
    (centred_bessel n _ (trace A i) (cosines_orthonormal n)).
  rewrite (inner_trace n one), (inner_trace n (trace A i)). cbn [trace]. rewrite dot_self.
  replace (dot n _ _) with (sum n (fun t => A t i)) by (apply sum_ext; intros; unfold one; ring).
  unfold spectrum. lra.
Qed.

Lemma harmonic_within n r A B : factors T n r A B ->
  2 * harmonic n <=
  sum n (row_square r A) - steady n r A / period n + 4 * rate n * sum r (mass n B).
Proof.
  intros HAB. set (omega k := / frequency k). set (tau i := rate n * mass n B i).
  assert (Hsines := ThresholdInequality.threshold_inequality_holds n r
    (response n B (sine n)) (spectrum n A (sine n)) omega tau).
  assert (Hcosines := ThresholdInequality.threshold_inequality_rank_one_holds n r
    (response n B (cosine n)) (spectrum n A (fun k => centred n (cosine n k)))
    (fun k => 2 / period n * inner n one (cosine n k)) (fun l => inner n one (cosine n l))
    omega tau 2).
  pose proof (sum_le r _ _ (fun i _ => both_charges n B i)) as Hcharges.
  cbv beta in Hcharges. rewrite sum_plus, !sum_scale_l in Hcharges.
  refine (_ (Hsines _ (fun i _ => threshold_nonneg n B i))
            (Hcosines _ (fun i _ => threshold_nonneg n B i) _ _)); [| | | lra |].
  - pose proof (both_spectra n r A). unfold harmonic, omega, tau. lra.
  - intros k l Hk Hl. rewrite (spectrum_by_response _ _ _ _ _ _ _ _ HAB), sines_orthonormal by easy.
    unfold identity, sine at 1. simpl INR. rewrite Rmult_0_r, sin_0. ring.
  - intros k l Hk Hl. rewrite (spectrum_by_response _ _ _ _ _ _ _ _ HAB), centred_mean.
    rewrite inner_centred, cosines_orthonormal by easy. unfold identity. ring.
  - intros k _. pose proof (pos_INR k). replace 2 with (/ (1 / 2)) by lra.
    apply Rinv_le_contravar; unfold frequency; lra.
Qed.

(** * The floor *)

Lemma harmonic_above_ln n : (1 <= n)%nat -> ln (frequency n) <= harmonic n.
Proof.
  unfold harmonic. induction 1 as [| n _ IH].
  - pose proof (ln_le_pred _ (frequency_pos 1)). unfold frequency in *. simpl in *. lra.
  - pose proof (frequency_pos n).
    pose proof (ln_tangent _ _ (frequency_pos (S n)) (frequency_pos n)).
    assert (frequency (S n) / frequency n = 1 + / frequency n)
      by (unfold frequency in *; rewrite S_INR; field; lra).
    rewrite sum_last. lra.
Qed.

Lemma harmonic_pos n : (1 <= n)%nat -> 0 < harmonic n.
Proof.
  intros Hn. refine (Rlt_le_trans _ _ _ _ (harmonic_above_ln n Hn)). apply le_INR in Hn.
  rewrite <- ln_1. apply ln_increasing; unfold frequency; simpl in Hn; lra.
Qed.

(** No error changes when L is divided by a number and R is multiplied by it. *)
Lemma floor_at_one_scale n delta x : (1 <= n)%nat -> 0 < delta ->
  (forall r A B, factors T n r A B -> right_norm n r B <= delta ->
     x <= 2 * (sum n (row_square r A) / INR n) * delta ^ 2) ->
  unavoidable mean_se n x.
Proof.
  intros Hn Hdelta H r A B HAB. pose proof (steady_bound n r A B HAB Hn) as Hsteady.
  pose proof (lt_0_INR n Hn). destruct (right_norm_nonneg n r B) as [Hnorm | Hzero];
    [| rewrite <- Hzero in Hsteady; nra].
  set (c := delta / right_norm n r B). assert (Hc : 0 < c) by now apply Rdiv_lt_0_compat.
  eapply Rle_trans; [apply (H r (scaled (/ c) A) (scaled c B)) |].
  - intros t j Ht Hj. etransitivity; [apply product_scaled |].
    unfold product. rewrite HAB by assumption. field. lra.
  - apply largest_le; [lra |]. intros j Hj. rewrite column_sum_scaled by lra.
    replace delta with (c * right_norm n r B) by (unfold c; field; lra).
    apply Rmult_le_compat_l; [lra | now apply le_largest].
  - rewrite (sum_ext _ _ _ (fun t _ => row_square_scaled r (/ c) A t)), sum_scale_l.
    right. unfold mean_se, c. field. lra.
Qed.

Theorem threshold_closed_form_holds : threshold_closed_form_statement.
Proof.
  intros n Hone x. enough (unavoidable mean_se n x) by auto using unavoidable_max.
  pose proof (lt_0_INR n Hone) as Hn. pose proof (harmonic_pos n Hone) as HH.
  pose proof (period_pos n) as HN. destruct (rate_spec n) as [Hrate Hsquare].
  set (delta := harmonic n / (3 * rate n * INR n)).
  assert (Hdelta : 0 < delta) by (apply Rdiv_lt_0_compat; nra).
  apply (floor_at_one_scale n delta x Hone Hdelta). intros r A B HAB Hnorm.
  assert (Hmass : 4 * rate n * sum r (mass n B) <= 4 / 3 * harmonic n).
  { replace (harmonic n) with (3 * rate n * (INR n * delta)) by (unfold delta; field; lra).
    pose proof (total_mass n r B). assert (sum r (mass n B) <= INR n * delta) by nra. nra. }
  assert (Hsteady : INR n ^ 2 / delta ^ 2 / period n <= steady n r A / period n).
  { apply Rmult_le_compat_r, div_le_iff; [now apply Rlt_le, Rinv_0_lt_compat | now apply pow_lt |].
    apply (Rle_trans _ _ _ (steady_bound n r A B HAB Hone)), Rmult_le_compat_l, pow_incr;
      [apply sum_squares_nonneg | auto using right_norm_nonneg]. }
  pose proof (harmonic_within n r A B HAB).
  apply Rle_trans with
    (2 * ((INR n ^ 2 / delta ^ 2 / period n + 2 / 3 * harmonic n) / INR n) * delta ^ 2).
  - unfold x, closed_form. fold (period n).
    replace (PI ^ 2) with (3 / 4 * rate n ^ 2 * period n ^ 3) by (rewrite Hsquare; field; lra).
    right. unfold delta. field. lra.
  - apply Rmult_le_compat_r, Rmult_le_compat_l, Rmult_le_compat_r;
      [apply pow2_ge_0 | lra | now apply Rlt_le, Rinv_0_lt_compat | lra].
Qed.
