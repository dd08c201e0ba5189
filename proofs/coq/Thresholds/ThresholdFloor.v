(** From the threshold inequality to a floor under the cost of every factorization. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums Solving Lengths Dimensions.
From Certify Require Import WorkloadRules Patterns Sensitivity.
From Certify Require Import ThresholdRules ThresholdFloorRules Orthonormal Grids.
From Certify Require Import ThresholdInequality.
Open Scope R_scope.

(** * The left factor, by least squares *)

Section LeastSquares.
  Variables (m d : nat) (Q : matrix) (sigma : R).
  Hypotheses (Hsigma : 0 < sigma) (stretch : forall y,
    sigma ^ 2 * sum d (fun k => y k ^ 2) <= sum m (fun t => applied d Q y t ^ 2)).

  (** Q^T x and Q^T Q y. *)
  Let back (x : nat -> R) : nat -> R := applied m (flipped Q) x.
  Let gram (y : nat -> R) : nat -> R := back (applied d Q y).

  Lemma dot_back x y : dot d (back x) y = dot m x (applied d Q y).
  Proof. apply applied_flipped. Qed.

  Lemma gram_definite z : dot d (gram z) z = 0 -> zero_below d z.
  Proof.
    unfold gram. rewrite dot_back, dot_self. intros H k. apply null_entries. rewrite dot_self.
    apply (Rmult_le_reg_l (sigma ^ 2)); [now apply pow_lt |]. specialize (stretch z). lra.
  Qed.

  Lemma least_squares x : exists b, forall y, dot d b (gram y) = dot m x (applied d Q y).
  Proof.
    destruct (injective_onto d (product m (flipped Q) Q)) with (y := back x) as [b Hb].
    - intros z Hz. apply gram_definite, sum_zero. intros k Hk%Hz. rewrite applied_product in Hk.
      unfold gram, back. rewrite Hk. ring.
    - exists b. intros y. unfold gram. rewrite dot_comm, dot_back, dot_comm, <- !dot_back.
      apply sum_ext. intros k Hk. now rewrite <- Hb, applied_product.
  Qed.

  Lemma left_inverse r (L A : matrix) :
    (forall t k, (t < m)%nat -> (k < d)%nat -> row_product r L A t k = Q t k) ->
    exists B, sigma ^ 2 * sum d (row_square r B) <= sum m (row_square r L) /\
      forall k l, (k < d)%nat -> (l < d)%nat -> row_product r B A k l = identity k l.
  Proof.
    intros HQ. destruct (finite_choice r _ (fun i _ => least_squares (flipped L i))) as [b Hb].
    exists (flipped b). split.
    - unfold row_square. rewrite (sum_swap d), (sum_swap m), <- sum_scale_l. apply sum_le.
      intros i Hi. apply (Rle_trans _ _ _ (stretch (b i))). rewrite <- !dot_self.
      specialize (Hb i Hi (b i)). unfold gram in Hb. rewrite dot_comm, dot_back in Hb.
      pose proof (dot_le m 1 (flipped L i) (applied d Q (b i))) as H.
      change (fun t => L t i) with (flipped L i). lra.
    - intros k l Hk Hl. set (z k := sum r (fun i => A l i * b i k) - 1 * identity l k).
      enough (Hz : z k = 0).
      { unfold z, identity in Hz. unfold identity. rewrite Nat.eqb_sym.
        rewrite (dot_comm r (A l) (fun i => b i k) : sum r _ = row_product r (flipped b) A k l)
          in Hz.
        lra. }
      apply gram_definite; [| exact Hk]. rewrite dot_comm. unfold z at 1.
      rewrite dot_less, dot_sum, dot_identity by assumption.
      erewrite sum_ext by (intros; now rewrite Hb). rewrite <- dot_sum, Rmult_1_l.
      apply Rminus_diag_eq, sum_ext. intros t Ht. f_equal. unfold flipped.
      rewrite <- HQ by assumption. apply (dot_comm r).
  Qed.
End LeastSquares.

(** * One column of A *)

Lemma norm_of_sum d n (x : matrix) :
  norm d (fun k => sum n (fun j => x j k)) <= sum n (fun j => norm d (x j)).
Proof.
  induction n as [| n IH]; cbn [sum]; [now apply norm_zero |].
  eapply Rle_trans; [apply norm_triangle; intros; apply Rabs_triang |].
  now apply Rplus_le_compat_r.
Qed.

Lemma priced_overshoot d n omega (X : matrix) (w c : nat -> R) tau : 0 < tau ->
  (forall j, (j < n)%nat -> 0 <= w j /\ is_price d omega (X j) (w j)) ->
  sum n (fun j => Rabs (c j) * w j) <= 2 * tau ->
  overshoot d omega (fun k => sum n (fun j => c j * X j k)) tau <= 2 * tau.
Proof.
  intros Htau Hw Hmass. set (x j k := c j * (sqrt (2 * tau) * excess (omega k) tau * X j k)).
  assert (Hsquare : forall a y v,
    (forall k, v k = a * (sqrt (2 * tau) * excess (omega k) tau * y k)) ->
    sum d (fun k => v k ^ 2) = a ^ 2 * (2 * tau * overshoot d omega y tau)).
  { intros a y v Hv. unfold overshoot. rewrite <- !sum_scale_l. apply sum_ext. intros.
    rewrite Hv, !Rpow_mult_distr, pow2_sqrt; lra. }
  assert (Hnorm : norm d (fun k => sum n (fun j => x j k)) <= 2 * tau).
  { refine (Rle_trans _ _ _ (norm_of_sum d n x) (Rle_trans _ _ _ _ Hmass)). apply sum_le.
    intros j [Hj Hprice]%Hw. apply norm_at_most; [auto using Rmult_le_pos, Rabs_pos |].
    rewrite (Hsquare (c j) (X j)), Rpow_mult_distr, pow2_abs by reflexivity.
    apply Rmult_le_compat_l; [apply pow2_ge_0 | auto]. }
  pose proof (pow_incr _ _ 2 (conj (norm_nonneg _ _) Hnorm)) as H.
  rewrite norm_squared, (Hsquare 1 (fun k => sum n (fun j => c j * X j k))) in H.
  - apply (Rmult_le_reg_l (2 * tau)); lra.
  - intros k. rewrite <- !sum_scale_l. apply sum_ext. intros. unfold x. ring.
Qed.

(** * The floor *)

Lemma weights_le m n d r (W X L F : matrix) omega w sigma s : 0 < sigma ->
  (forall y, sigma ^ 2 * sum d (fun k => y k ^ 2)
             <= sum m (fun t => applied d (product n W X) y t ^ 2)) ->
  (forall j, (j < n)%nat -> 0 <= w j /\ is_price d omega (X j) (w j)) ->
  (forall t j, (t < m)%nat -> (j < n)%nat -> product r L F t j = W t j) ->
  (forall j, (j < n)%nat -> column_sum r F j <= s) ->
  sum d omega <= sum m (row_square r L) / sigma ^ 2 / 2 + s * sum n w.
Proof.
  intros Hsigma Hstretch Hw Hproduct Hs. set (A := flipped (product n F X)).
  destruct (left_inverse m d _ sigma Hsigma Hstretch r L A) as (B & Hsize & Hinverse).
  { intros t k Ht _. etransitivity; [symmetry; apply (applied_product r n L F (flipped X k) t) |].
    apply sum_ext. intros. now rewrite Hproduct. }
  rewrite Rmult_comm, <- le_div_iff in Hsize by now apply pow_lt.
  set (mass i := sum n (fun j => Rabs (F i j) * w j)).
  assert (Hmass : forall i, 0 <= mass i)
    by (intros; apply sum_nonneg; intros; apply Rmult_le_pos; [apply Rabs_pos | now apply Hw]).
  assert (Htotal : sum r mass <= s * sum n w).
  { unfold mass. rewrite sum_swap, <- sum_scale_l. apply sum_le. intros j Hj.
    rewrite sum_scale_r. apply Rmult_le_compat_r; [now apply Hw | now apply Hs]. }
  (* A price says nothing at the threshold 0, so each threshold is raised a little. *)
  apply le_in_the_limit with (error := INR r). intros _ delta Hdelta _.
  assert (Htau : forall i, 0 < (mass i + delta) / 2) by (intros i; specialize (Hmass i); lra).
  apply (Rle_trans _ _ _ (threshold_inequality_holds d r A B omega _ Hinverse
                            (fun i _ => Rlt_le _ _ (Htau i)))).
  set (charges := sum r _). enough (H : charges <= sum r (fun i => mass i + delta))
    by (rewrite sum_plus, sum_const in H; lra).
  apply sum_le. intros i _.
  pose proof (priced_overshoot d n omega X w (F i) _ (Htau i) Hw ltac:(fold (mass i); lra)) as H.
  unfold column_charge, A, flipped, product. unfold overshoot in H. lra.
Qed.

(** The best scale c makes the last term two thirds of the total. *)
Lemma best_scale total size mass : 0 <= size -> 0 <= mass ->
  (forall c, 0 < c -> total <= size / c ^ 2 / 2 + c * mass) ->
  8 * total ^ 3 <= 27 * size * mass ^ 2.
Proof.
  intros Hsize Hmass H. destruct (Rle_lt_dec total 0) as [Htotal | Htotal].
  { pose proof (Rmult_le_pos _ _ Hsize (pow2_ge_0 mass)).
    pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 total) Htotal). lra. }
  apply le_in_the_limit with (error := 27 * size). intros _ delta Hdelta _.
  pose proof (pow2_ge_0 mass). set (raised := sqrt (mass ^ 2 + delta)).
  assert (Hraised : 0 < raised) by (apply sqrt_lt_R0; lra).
  assert (Hsquare : raised ^ 2 = mass ^ 2 + delta) by (apply pow2_sqrt; lra).
  assert (Habove : mass <= raised) by (rewrite <- (sqrt_pow2 _ Hmass); apply sqrt_le_1_alt; lra).
  set (c := 2 * total / (3 * raised)). assert (Hc : 0 < c) by (apply Rdiv_lt_0_compat; lra).
  apply (Rmult_le_compat_l c) in Habove; [| lra].
  assert (c * raised = 2 * total / 3) by (unfold c; field; lra).
  assert (Hfirst : 2 * total / 3 <= size / c ^ 2) by (specialize (H c Hc); lra).
  replace (size / c ^ 2) with (9 / 4 * size * raised ^ 2 / total ^ 2) in Hfirst
    by (unfold c; field; lra).
  rewrite le_div_iff, Hsquare in Hfirst by now apply pow_lt. lra.
Qed.

Lemma laplace_columns P r F s : well_posed P -> added_noise P = Laplace ->
  sensitivity_at_most P r F s -> 0 <= s /\ forall j, (j < steps P)%nat -> column_sum r F j <= s.
Proof.
  intros Hposed Hnoise Hs.
  assert (H : forall j, sum r (fun i => Rabs (dot (steps P) (F i) (identity j))) <= s).
  { intros j. pose proof (change_moves P r F _ (identity j) (single_step_pattern P j Hposed)) as H.
    rewrite Hnoise in H. apply Hs, H. intros u _. unfold identity.
    destruct (j =? u)%nat; rewrite Rabs_pos_eq; lra. }
  split; [refine (Rle_trans _ _ _ _ (H O)); apply sum_nonneg; auto using Rabs_pos |].
  intros j Hj. refine (Rle_trans _ _ _ _ (H j)). apply sum_le. intros.
  rewrite dot_comm, dot_identity by assumption. apply Rle_refl.
Qed.

Lemma threshold_floor_holds : threshold_floor_statement.
Proof.
  intros P d X omega w sigma Hposed Hnoise Hsigma m n Q Hstretch Hw floor.
  enough (Hmean : forall r L F s, solves P r L F s ->
            0 <= s /\ floor <= s * sqrt (sum m (row_square r L) / INR m)).
  { split; intros r L F s [Hs H]%Hmean; apply (Rle_trans _ _ _ H).
    - apply Rmult_le_compat_l, sqrt_le_1_alt, mean_le_largest. exact Hs.
    - unfold mean_cost, left_frobenius_norm, Rdiv. fold m.
      rewrite sqrt_mult_alt, sqrt_inv by (apply sum_nonneg; auto using row_square_nonneg). lra. }
  intros r L F s [Hsensitivity Hproduct].
  destruct (laplace_columns P r F s Hposed Hnoise Hsensitivity) as [Hs Hcolumns]. split; [easy |].
  pose proof (mean_square_nonneg m r L) as Hmean. set (size := sum m (row_square r L)) in *.
  assert (Hcube : 8 * sum d omega ^ 3 <= 27 * (size / sigma ^ 2) * (s * sum n w) ^ 2).
  { apply best_scale.
    - rewrite le_div_iff, Rmult_0_l by now apply pow_lt. apply sum_nonneg.
      auto using row_square_nonneg.
    - apply Rmult_le_pos, sum_nonneg; [exact Hs | apply Hw].
    - intros c Hc. eapply Rle_trans; [apply (weights_le m n d r (workload P) X (scaled (/ c) L)
                                               (scaled c F) omega w sigma (c * s)); trivial |].
      + intros t j Ht Hj. rewrite product_scaled, Rinv_l, Rmult_1_l by lra. now apply Hproduct.
      + intros j Hj. rewrite column_sum_scaled by lra. apply Rmult_le_compat_l; [lra | auto].
      + rewrite (sum_ext m _ _ (fun t _ => row_square_scaled r (/ c) L t)), sum_scale_l.
        fold size. right. field. lra. }
  rewrite <- (sqrt_pow2 s Hs), <- sqrt_mult_alt by apply pow2_ge_0. apply sqrt_le_1_alt.
  destruct (Req_dec (27 * INR m * sum n w ^ 2) 0) as [-> | Hnonzero].
  { unfold Rdiv at 1. rewrite Rinv_0, Rmult_0_r. auto using Rmult_le_pos, pow2_ge_0. }
  pose proof (Rmult_le_pos _ _ (pos_INR m) (pow2_ge_0 (sum n w))). apply div_le_iff; [lra |].
  apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 sigma)) in Hcube.
  refine (Rle_trans _ _ _ (Req_le _ _ _) (Rle_trans _ _ _ Hcube (Req_le _ _ _))); field.
  split; [intros Hzero; rewrite Hzero in Hnonzero |]; lra.
Qed.
