(** The threshold inequality, by counting dimensions at each point (s, theta) of a grid. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums Solving Dimensions ThresholdRules.
From Certify Require Import Orthonormal Spectrum Grids.
Open Scope R_scope.

Section Inequality.
  Variables (d r : nat) (A B : matrix) (omega tau : nat -> R) (n : nat) (delta : R).
  Hypothesis inverse :
    forall k l, (k < d)%nat -> (l < d)%nat -> row_product r B A k l = identity k l.
  Hypotheses (Htau : forall i, (i < r)%nat -> 0 <= tau i).
  Hypotheses (Hdelta : 0 < delta) (Hgrid : INR n * delta = 1).

  (** * The two forms *)

  (** B^T u, and the form S of Omega - theta B B^T. *)
  Let image (u : nat -> R) (i : nat) : R := dot d (fun k => B k i) u.
  Let surplus (theta : R) (u : nat -> R) : R :=
    sum d (fun k => omega k * u k ^ 2) - theta * dot r (image u) (image u).

  Lemma surplus_spectrum theta : exists mu, spectrum d (surplus theta) delta mu /\
    sum d mu = sum d omega - theta * sum d (row_square r B).
  Proof.
    set (c i := if (i <? d)%nat then omega i else - theta).
    set (f i := if (i <? d)%nat then identity i else fun k => B k (i - d)%nat).
    assert (Hjoin : forall g, sum (d + r) (fun i => c i * g (f i)) =
      sum d (fun k => omega k * g (identity k)) - theta * sum r (fun i => g (fun k => B k i))).
    { intros g. unfold Rminus. rewrite Ropp_mult_distr_l, <- sum_scale_l. apply sum_joined.
      intros i. unfold c, f. now destruct (i <? d)%nat. }
    destruct (near_eigenvectors d (d + r) c f delta Hdelta) as (v & Hspectrum & Htrace).
    exists (fun j => squares d (d + r) c f (v j)). split.
    - intros s. apply (forced_weaken _ _ _ _ _ (Hspectrum s) (Rle_refl _)). intros u.
      unfold squares, surplus. rewrite (Hjoin (fun x => dot d x u ^ 2)), (dot_self r).
      erewrite (sum_ext d) by (intros; now rewrite dot_identity). easy.
    - rewrite Htrace, (Hjoin (fun x => dot d x x)). f_equal.
      + apply sum_ext. intros k Hk. rewrite dot_identity by easy. unfold identity.
        rewrite Nat.eqb_refl. ring.
      + f_equal. unfold row_square. rewrite sum_swap. apply sum_ext. intros. apply dot_self.
  Qed.

  (** [heavy s i] is 1 or 0. [deficit s] is minus the form E of the columns that are not heavy. *)
  Let heavy (s : R) (i : nat) : R := less s (tau i + delta).
  Let light (s : R) : matrix := fun k i => (1 - heavy s i) * A k i.
  Let deficit (s : R) : (nat -> R) -> R := squares r d (fun k => - excess (omega k) s) (light s).

  (** * One point of the grid *)

  Lemma heavy_forced s : forced d (sum r (heavy s))
    (fun u => forall k, (k < d)%nat -> dot r (light s k) (image u) = u k).
  Proof.
    eapply forced_weaken; [| apply Rle_refl |].
    - apply forced_all with (P := fun i u => heavy s i * image u i = 0). intros i _.
      unfold heavy, less. destruct Rlt_dec; [| apply forced_always; intros; ring].
      apply (forced_weaken _ _ _ _ _ (forced_one d (fun k => B k i)) (Rle_refl _)).
      unfold image. intros u ->. ring.
    - intros u Hu k Hk. transitivity (sum r (fun i => A k i * image u i)).
      { apply sum_ext. intros i Hi%Hu. unfold light.
        transitivity (A k i * (image u i - heavy s i * image u i)); [| rewrite Hi]; ring. }
      unfold image. rewrite <- dot_sum, <- (dot_identity d k u Hk). apply sum_ext. intros l Hl.
      f_equal. unfold identity. rewrite Nat.eqb_sym. fold (identity l k).
      rewrite <- inverse by assumption. apply (dot_comm r).
  Qed.

  Lemma dimension_count s theta mu nu :
    spectrum d (surplus (theta + delta)) delta mu -> spectrum r (deficit s) delta nu ->
    sum d (fun j => 1 - less (mu j) (s + 2 * delta))
    <= sum r (heavy s) + sum r (fun l => less theta (- nu l)).
  Proof.
    intros Hmu Hnu. rewrite sum_minus, sum_const.
    rewrite (sum_ext r (fun l => less theta _) (fun l => less (nu l) (- theta)))
      by (intros; unfold less; repeat destruct Rlt_dec; lra).
    pose proof (forced_through d r (fun i k => B k i) _ _ (Hnu (- theta))) as Himage.
    pose proof (forced_both _ _ _ _ _ (Hmu (s + 2 * delta))
                  (forced_both _ _ _ _ _ (heavy_forced s) Himage)) as Hall.
    set (count := _ + (_ + _)) in Hall. enough (INR d <= count) by (unfold count in *; lra).
    apply forced_null, (forced_weaken _ _ _ _ _ Hall (Rle_refl _)).
    intros u (Hlarge & Hrestored & Hsmall). change (fun i => dot d _ u) with (image u) in Hsmall.
    assert (deficit s (image u) <= s * dot d u u - sum d (fun k => omega k * u k ^ 2)).
    { rewrite dot_self, <- sum_scale_l, <- sum_minus. apply sum_le. intros k Hk.
      rewrite Hrestored, <- Rmult_minus_distr_r by assumption.
      apply Rmult_le_compat_r; [apply pow2_ge_0 |].
      pose proof (Rmax_r 0 (omega k - s)). unfold excess. lra. }
    apply (Rmult_le_reg_l delta _ _ Hdelta). unfold surplus in Hlarge. lra.
  Qed.

  (** * Summing over theta, and then over s *)

  Let charge_at (s : R) (i : nat) : R :=
    heavy s i + sum d (fun k => (1 - heavy s i) * excess (omega k) s * A k i ^ 2).

  Lemma level_count (mu : matrix) s :
    (forall a, (a < n)%nat -> spectrum d (surplus ((INR a + 1) * delta + delta)) delta (mu a)) ->
    sum n (fun a => sum d (fun j => 1 - less (mu a j) (s + 2 * delta)) * delta)
    <= sum r (charge_at s).
  Proof.
    intros Hmu.
    destruct (near_eigenvectors r d (fun k => - excess (omega k) s) (light s) delta Hdelta)
      as (w & Hnu & Htrace). fold (deficit s) in Hnu, Htrace.
    apply Rle_trans with (integral delta n (fun theta =>
      sum r (heavy s) + sum r (fun l => less theta (- deficit s (w l))))).
    { apply sum_le. intros a Ha. rewrite Rmult_comm. apply Rmult_le_compat_l; [lra |].
      exact (dimension_count s _ _ _ (Hmu a Ha) Hnu). }
    unfold charge_at.
    rewrite integral_plus, integral_const, Hgrid, Rmult_1_l, integral_sum, sum_plus.
    apply Rplus_le_compat_l, Rle_trans with (sum r (fun l => -1 * deficit s (w l))).
    - apply sum_le. intros l _. eapply Rle_trans; [apply points_below | ]; [easy | | lra].
      enough (deficit s (w l) <= INR d * 0) by lra. apply sum_le_const. intros k _.
      pose proof (Rmult_le_pos _ _ (excess_nonneg (omega k) s)
        (pow2_ge_0 (dot r (light s k) (w l)))).
      lra.
    - right. rewrite sum_scale_l, Htrace, sum_swap, <- sum_scale_l. apply sum_ext. intros k _.
      unfold dot. rewrite <- !sum_scale_l. apply sum_ext. intros i _.
      unfold light, heavy, less. destruct Rlt_dec; ring.
  Qed.

  Lemma column_total levels i : (i < r)%nat ->
    integral delta levels (fun s => charge_at s i) <= column_charge d omega A i (tau i) + delta.
  Proof.
    intros Hi%Htau. unfold charge_at, column_charge, heavy. rewrite integral_plus, integral_sum.
    pose proof (points_below delta Hdelta levels (tau i + delta) ltac:(lra)).
    set (area := sum d _). set (exact := sum d _). enough (area <= exact * / 2) by lra.
    unfold exact. rewrite <- sum_scale_r. apply sum_le. intros k _. rewrite integral_scale.
    pose proof (ramp_area delta Hdelta levels (omega k) (tau i)) as Hramp.
    apply (Rmult_le_compat_r _ _ _ (pow2_ge_0 (A k i))) in Hramp. lra.
  Qed.

  Lemma inequality_on_grid : let size := sum d (row_square r B) in
    sum d omega <= size / 2 + sum r (fun i => column_charge d omega A i (tau i))
                   + delta * (INR r + 3 * INR d + 3 / 2 * size).
  Proof.
    intros size.
    destruct (finite_choice n _ (fun a _ => surplus_spectrum ((INR a + 1) * delta + delta)))
      as [mu Hmu].
    destruct (many_steps delta (largest n (fun a => largest d (mu a))) Hdelta) as [levels Htop].
    assert (Hcount : sum n (fun a => (sum d (mu a) - INR d * (3 * delta)) * delta)
                     <= sum r (fun i => column_charge d omega A i (tau i) + delta)).
    { refine (Rle_trans _ _ _ _ (sum_le _ _ _ (column_total levels))). rewrite <- integral_sum.
      refine (Rle_trans _ _ _ _ (integral_le _ Hdelta _ _ _
                                   (fun s => level_count mu s (fun a H => proj1 (Hmu a H))))).
      rewrite integral_sum. apply sum_le. intros a Ha.
      rewrite integral_scale, integral_sum, <- sum_const, <- sum_minus.
      apply Rmult_le_compat_r; [lra |]. apply sum_le. intros j Hj. apply (points_reached _ Hdelta).
      pose proof (le_largest d j (mu a) Hj).
      pose proof (le_largest n a (fun a => largest d (mu a)) Ha).
      cbv beta in *. lra. }
    rewrite sum_plus, sum_const, sum_scale_r in Hcount.
    rewrite (sum_ext n _
      (fun a => sum d omega - delta * (2 * size + 3 * INR d) - delta * size * INR a))
      in Hcount by (intros a Ha; rewrite (proj2 (Hmu a Ha)); unfold size; ring).
    rewrite sum_minus, sum_const, sum_scale_l, grid_points_total in Hcount.
    replace (INR n) with (/ delta) in Hcount
      by (apply (Rmult_eq_reg_r delta); [rewrite Rinv_l |]; lra).
    set (mean := _ * delta) in Hcount.
    assert (mean = sum d omega - size / 2 - delta * (3 / 2 * size + 3 * INR d))
      by (unfold mean; field; lra).
    lra.
  Qed.
End Inequality.

Lemma threshold_inequality_holds : threshold_inequality_statement.
Proof.
  intros d r A B omega tau Hinverse Htau. eapply le_in_the_limit. intros n delta.
  exact (inequality_on_grid d r A B omega tau n delta Hinverse Htau).
Qed.

(** One more column mends the product. It is short in B, and its threshold is above every weight. *)
Lemma threshold_inequality_rank_one_holds : threshold_inequality_rank_one_statement.
Proof.
  intros d r A B x y omega tau top Hproduct Htau Htop Homega.
  apply le_in_the_limit with (error := sum d (fun k => x k ^ 2) / 2). intros _ delta Hdelta _.
  pose proof (sqrt_lt_R0 _ Hdelta) as Hroot.
  set (A' := beside r A (fun k _ => y k / sqrt delta)).
  set (B' := beside r B (fun k _ => sqrt delta * x k)).
  set (tau' i := if (i <? r)%nat then tau i else top).
  eapply Rle_trans; [apply (threshold_inequality_holds d (r + 1)%nat A' B' omega tau') |].
  - intros k l Hk Hl. transitivity (row_product r B A k l + sum 1 (fun _ => x k * y l)).
    + apply sum_joined. intros i. unfold A', B', beside. destruct (i <? r)%nat; field. lra.
    + rewrite Hproduct by assumption. simpl. ring.
  - intros i _. unfold tau'. destruct (Nat.ltb_spec i r); auto.
  - rewrite (sum_ext d _ (fun k => row_square r B k + delta * x k ^ 2)), sum_plus, sum_scale_l.
    2: { intros k _. unfold B'. rewrite row_square_beside. unfold row_square at 2. cbn [sum].
         rewrite Rpow_mult_distr, pow2_sqrt; lra. }
    rewrite (sum_joined r 1 (fun i => column_charge d omega A i (tau i)) (fun _ => top)).
    { cbn [sum]. change (fun k => row_square r B k) with (row_square r B). lra. }
    intros i. unfold column_charge, A', beside, tau'. destruct (i <? r)%nat; [reflexivity |].
    rewrite sum_zero; [lra |]. intros k Hk%Homega. unfold excess. rewrite Rmax_left; lra.
Qed.
