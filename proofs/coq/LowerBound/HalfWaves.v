(** The sines and the cosines of the frequencies 1/2, 3/2, ..., on the times 0, ..., n. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums LowerBoundRules Dimensions.
Open Scope R_scope.

Definition period (n : nat) : R := 2 * INR n + 1.

Lemma period_pos n : 0 < period n.
Proof. pose proof (pos_INR n). unfold period. lra. Qed.

Lemma frequency_pos k : 0 < frequency k.
Proof. pose proof (pos_INR k). unfold frequency. lra. Qed.

(** * An inner product in which the time 0 counts half *)

Definition inner (n : nat) (u v : nat -> R) : R :=
  u O * v O / 2 + sum n (fun t => u (S t) * v (S t)).
Definition one (t : nat) : R := 1.

Lemma inner_comm n u v : inner n u v = inner n v u.
Proof. unfold inner. f_equal; [lra | apply sum_ext; intros; ring]. Qed.

Lemma inner_less n u c v : inner n (fun t => u t - c) v = inner n u v - c * inner n one v.
Proof. unfold inner, one. induction n; cbn [sum]; lra. Qed.

Lemma inner_ones n : inner n one one = period n / 2.
Proof. unfold inner, one, period. rewrite sum_const. lra. Qed.

Definition orthonormal (n : nat) (u : matrix) : Prop :=
  forall k l, (k < n)%nat -> (l < n)%nat -> inner n (u k) (u l) = if (k =? l)%nat then 1 else 0.

Lemma inner_bessel n u x : orthonormal n u -> sum n (fun k => inner n (u k) x ^ 2) <= inner n x x.
Proof.
  intros Hu. set (halved v t := match t with O => sqrt (/ 2) * v O | S _ => v t end).
  assert (Hdot : forall v w, inner n v w = dot (S n) (halved v) (halved w)).
  { intros v w. unfold inner, dot, Rdiv. rewrite sum_first. f_equal.
    rewrite <- (sqrt_sqrt (/ 2)) at 1 by lra. unfold halved. ring. }
  erewrite Hdot, sum_ext by (intros; now rewrite Hdot).
  apply (bessel n (S n) (fun k => halved (u k))). intros k l Hk Hl. rewrite <- Hdot. now apply Hu.
Qed.

(** * Taking out the mean *)

Definition centred (n : nat) (u : nat -> R) (t : nat) : R := u t - 2 / period n * inner n one u.

Lemma inner_centred n u v :
  inner n (centred n u) v = inner n u v - 2 / period n * inner n one u * inner n one v.
Proof. apply inner_less. Qed.

Lemma centred_mean n u : inner n (centred n u) one = 0.
Proof.
  pose proof (period_pos n). rewrite inner_centred, inner_ones, (inner_comm n u). field. lra.
Qed.

Lemma centred_bessel n u x : orthonormal n u ->
  sum n (fun k => inner n (centred n (u k)) x ^ 2)
  <= inner n x x - 2 / period n * inner n one x ^ 2.
Proof.
  intros Hu. refine (Rle_trans _ _ _ (Req_le _ _ _)
    (Rle_trans _ _ _ (inner_bessel n u (centred n x) Hu) (Req_le _ _ _))).
  - apply sum_ext. intros k _. rewrite (inner_comm n (u k)), !inner_centred, (inner_comm n x). ring.
  - rewrite inner_centred, (inner_comm n one (centred n x)), centred_mean.
    rewrite (inner_comm n x), inner_centred. ring.
Qed.

(** * The waves *)

Definition turn (n : nat) (f : R) : R := 2 * PI * f / period n.
Definition sine (n k t : nat) : R := 2 / sqrt (period n) * sin (turn n (frequency k) * INR t).
Definition cosine (n k t : nat) : R := 2 / sqrt (period n) * cos (turn n (frequency k) * INR t).

Lemma amplitude_square n : (2 / sqrt (period n)) ^ 2 = 4 / period n.
Proof.
  pose proof (period_pos n) as HN. pose proof (sqrt_lt_R0 _ HN).
  rewrite <- (sqrt_sqrt (period n)) at 2 by lra. field. lra.
Qed.

Definition cosine_sum (n : nat) (f : R) : R := inner n one (fun t => cos (turn n f * INR t)).

Lemma cosine_sum_zero n : cosine_sum n 0 = period n / 2.
Proof.
  assert (H : forall x, cos (turn n 0 * x) = 1)
    by (intros; rewrite <- cos_0; f_equal; unfold turn; lra).
  rewrite <- inner_ones. unfold cosine_sum, inner. rewrite H. f_equal.
  apply sum_ext. intros. now rewrite H.
Qed.

Lemma cosine_sum_cancels n p : (0 < p <= 2 * n)%nat -> cosine_sum n (INR p) = 0.
Proof.
  intros [Hp%lt_0_INR Hn%le_INR]. rewrite mult_INR in Hn. simpl in Hn.
  pose proof PI_RGT_0. pose proof (period_pos n) as HN. set (h := PI * INR p / period n).
  assert (Hh : h * period n = INR p * PI) by (unfold h; field; lra).
  assert (0 < sin h) by (apply sin_gt_0; unfold period in *; nra).
  set (f t := - sin (2 * h * INR t + h) / (2 * sin h)).
  unfold cosine_sum, inner, one. replace (turn n (INR p)) with (2 * h) by (unfold turn, h; lra).
  rewrite (sum_ext _ _ (fun t => f t - f (S t))), sum_telescope; unfold f.
  - rewrite (sin_eq_0_1 (2 * h * INR n + h)).
    + simpl INR. rewrite Rmult_0_r, Rplus_0_l, cos_0. field. lra.
    + exists (Z.of_nat p). rewrite <- INR_IZR_INZ, <- Hh. unfold period. ring.
  - intros t _. replace (2 * h * INR t + h) with (2 * h * INR (S t) - h) by (rewrite S_INR; ring).
    rewrite sin_plus, sin_minus. field. lra.
Qed.

(** The product of two waves is a cosine of the difference of their frequencies, and one of the
    sum, with a sign that does not matter. *)
Lemma orthonormal_by_products n (u : matrix) sign :
  (forall k l t, let x := turn n (frequency k) * INR t in let y := turn n (frequency l) * INR t in
     u k t * u l t = (2 / sqrt (period n)) ^ 2 / 2 * (cos (x - y) + sign * cos (x + y))) ->
  orthonormal n u.
Proof.
  intros Hproduct k l. pose proof (period_pos n).
  enough (Hordered : forall k l, (l <= k < n)%nat ->
            inner n (u k) (u l) = if (k =? l)%nat then 1 else 0).
  { intros. destruct (Nat.le_ge_cases l k); [| rewrite inner_comm, Nat.eqb_sym];
      now apply Hordered. }
  clear k l. intros k l Hkl.
  transitivity
    (2 / period n * (cosine_sum n (INR (k - l)) + sign * cosine_sum n (INR (S (k + l))))).
  - assert (Hterm : forall t, u k t * u l t = 2 / period n *
      (1 * cos (turn n (INR (k - l)) * INR t)
       + sign * (1 * cos (turn n (INR (S (k + l))) * INR t)))).
    { intros t. rewrite Hproduct, amplitude_square, !Rmult_1_l, S_INR, plus_INR, minus_INR by lia.
      unfold turn, frequency. f_equal; [lra |]. f_equal; [| f_equal]; f_equal; lra. }
    unfold cosine_sum, inner, one.
    rewrite (sum_ext _ _ _ (fun t _ => Hterm (S t))), Hterm, sum_scale_l, sum_plus.
    rewrite (sum_scale_l n sign). lra.
  - rewrite (cosine_sum_cancels n (S _)) by lia. destruct (Nat.eqb_spec k l) as [-> |].
    + rewrite Nat.sub_diag, cosine_sum_zero. field. lra.
    + rewrite cosine_sum_cancels by lia. ring.
Qed.

Lemma sines_orthonormal n : orthonormal n (sine n).
Proof.
  apply (orthonormal_by_products n _ (-1)). intros k l t x y.
  rewrite cos_minus, cos_plus. unfold sine. fold x y. lra.
Qed.

Lemma cosines_orthonormal n : orthonormal n (cosine n).
Proof.
  apply (orthonormal_by_products n _ 1). intros k l t x y.
  rewrite cos_minus, cos_plus. unfold cosine. fold x y. lra.
Qed.

(** * One step round the circle *)

Definition rise (v : nat -> R) (j : nat) : R := v (S j) - v j.
Definition chord (n k : nat) : R := 16 / period n * sin (turn n (frequency k) / 2) ^ 2.

Lemma rises_on_circle n k j : rise (sine n k) j ^ 2 + rise (cosine n k) j ^ 2 = chord n k.
Proof.
  unfold rise, sine, cosine, chord.
  rewrite <- !Rmult_minus_distr_l, form2, form4, !Rpow_mult_distr, amplitude_square.
  replace ((_ - _) / 2) with (turn n (frequency k) / 2) by (rewrite S_INR; lra).
  set (x := (_ + _) / 2). pose proof (sin2_cos2 x) as H. rewrite !Rsqr_pow2 in H.
  replace (sin x ^ 2) with (1 - cos x ^ 2) by lra. lra.
Qed.

Lemma chord_le_arc n k : (k < n)%nat -> chord n k <= 16 * PI ^ 2 / period n ^ 3 * frequency k ^ 2.
Proof.
  intros Hk%lt_INR. pose proof PI_RGT_0. pose proof (period_pos n). pose proof (frequency_pos k).
  unfold chord. set (h := _ / 2).
  assert (Hh : h * period n = PI * frequency k) by (unfold h, turn; field; lra).
  assert (frequency k <= period n) by (pose proof (pos_INR n); unfold frequency, period; lra).
  assert (0 < h <= PI) by (split; nra).
  apply Rle_trans with (16 / period n * h ^ 2); [| right; unfold h, turn; field; lra].
  apply Rmult_le_compat_l, pow_incr; [apply le_div_iff; lra |].
  split; [apply sin_ge_0 | apply Rlt_le, sin_lt_x]; lra.
Qed.
