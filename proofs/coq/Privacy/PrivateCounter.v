(** The counter of a factorization: round the right factor to a grid, draw discrete Laplace noise
    on that grid, and pass it through the left factor. *)
From Coq Require Import Arith ZArith Reals List Lra Lia Psatz.
From Certify Require Import Statements Sums Series LaplaceDraws Rounding PrivacyRules.
Open Scope R_scope.

(** * A factorization on a grid *)

Lemma neighbouring_totals (x y : nat -> Z) c t : (forall j, j <> c -> x j = y j) ->
  sum (S t) (fun j => IZR (x j)) = sum (S t) (fun j => IZR (y j)) + IZR (x c - y c) * T t c.
Proof.
  intros Hsame. enough (sum (S t) (fun j => IZR (x j) - IZR (y j)) = IZR (x c - y c) * T t c)
    as Hdifference by (rewrite sum_minus in Hdifference; lra).
  assert (Hzero : forall j, j <> c -> IZR (x j) - IZR (y j) = 0).
  { intros j Hj. rewrite (Hsame j Hj). ring. }
  rewrite minus_IZR. unfold T. destruct (Nat.leb_spec c t).
  - rewrite (sum_single _ c); [ring | lia | auto].
  - rewrite sum_zero; [ring |]. intros. apply Hzero. lia.
Qed.

Section Grid.
  Variables (n r : nat) (A : matrix) (step : R) (W : nat -> nat -> Z) (delta eps : R).
  Hypotheses (Hstep : 0 < step) (Hdelta : 0 < delta) (Heps : 0 < eps).
  Hypothesis Hfactors : factors T n r A (on_grid step W).
  Hypothesis Hcolumns : forall j, (j < n)%nat -> column_sum r (on_grid step W) j <= delta.

  Let rate := eps * step / delta.
  Let noise : matrix := fun k t => combination r (scaled step A t) k.

  Lemma rate_pos : 0 < rate.
  Proof. apply Rdiv_lt_0_compat; nra. Qed.

  (** Moving the draws by a column of W hides a change of one item. *)
  Lemma hiding_shift x y : neighbours x y -> exists s,
    rate * sum r (fun i => Rabs (IZR (s i))) <= eps /\
    forall t, (t < n)%nat -> sum (S t) (fun j => IZR (x j)) =
      sum (S t) (fun j => IZR (y j)) + sum r (fun i => scaled step A t i * IZR (s i)).
  Proof.
    intros (c & Hchange & Hsame). destruct (Nat.lt_ge_cases c n) as [Hc | Hc].
    - exists (fun i => ((x c - y c) * W i c)%Z). split.
      + replace (rate * _) with (eps / delta * (step * sum r (fun i =>
          Rabs (IZR ((x c - y c) * W i c))))) by (unfold rate; field; lra).
        apply Rle_trans with (eps / delta * delta); [| right; field; lra].
        apply Rmult_le_compat_l; [apply le_div_iff; lra |].
        refine (Rle_trans _ _ _ _ (Hcolumns c Hc)). rewrite <- sum_scale_l. apply sum_le.
        intros i _. unfold on_grid. rewrite Rabs_mult, (Rabs_pos_eq step), <- !abs_IZR by lra.
        apply Rmult_le_compat_l; [lra |]. apply IZR_le. rewrite Z.abs_mul. nia.
      + intros t Ht. rewrite (neighbouring_totals x y c t Hsame), <- (Hfactors t c Ht Hc).
        f_equal. rewrite <- sum_scale_l. apply sum_ext. intros i _.
        unfold scaled, on_grid. rewrite mult_IZR. ring.
    - exists (fun _ => 0%Z). split.
      + rewrite sum_const, Rabs_R0. lra.
      + intros t Ht. rewrite (sum_zero r), Rplus_0_r by (intros; ring).
        apply sum_ext. intros j Hj. rewrite Hsame; [reflexivity | lia].
  Qed.

  Lemma grid_private : differentially_private eps n (draws rate r) noise.
  Proof.
    intros x y test Hxy Htest. pose proof (draws_distribution rate rate_pos r) as Hp.
    pose proof (fun z => bounded_expectation _ _ Hp (fun k => Htest (released n z (noise k))))
      as Hconverges.
    destruct (Hconverges x) as [P HP], (Hconverges y) as [Q HQ].
    exists P, Q. repeat split; [exact HP | exact HQ |].
    destruct (hiding_shift x y Hxy) as (s & Hsize & Htotals).
    refine (shifted_expectation_le rate rate_pos r s _ _ P Q eps _ _ Hsize HP HQ); intros k.
    - apply Htest.
    - f_equal. apply map_ext_in. intros t Ht. apply in_seq in Ht.
      unfold noise. rewrite combination_shifted, Htotals by lia. ring.
  Qed.

  Lemma grid_counter : exists p noise se, distribution p /\ differentially_private eps n p noise /\
    forall t, expectation p (fun k => noise k t ^ 2) (se t) /\
      se t <= 2 * delta ^ 2 / eps ^ 2 * row_square r A t.
  Proof.
    set (variance t := combination_variance rate rate_pos r (scaled step A t)).
    exists (draws rate r), noise, (fun t => proj1_sig (variance t)).
    split; [apply draws_distribution, rate_pos |]. split; [exact grid_private |].
    intros t. destruct (proj2_sig (variance t)) as [Hvariance Hbound]. split; [exact Hvariance |].
    apply (Rle_trans _ _ _ Hbound). fold (row_square r (scaled step A) t).
    rewrite row_square_scaled. right. unfold rate. field. lra.
  Qed.
End Grid.

(** * Any factorization, for the largest and the average error at once *)

Definition summary (overall : nat -> (nat -> R) -> R) : Prop :=
  forall n f g scale gap, 0 <= scale -> 0 <= gap ->
    (forall t, (t < n)%nat -> f t <= scale * (g t + gap)) ->
    overall n f <= scale * (overall n g + gap).

Lemma largest_summary : summary largest.
Proof.
  intros n f g scale gap Hscale Hgap H. apply largest_le.
  - pose proof (largest_nonneg n g). nra.
  - intros t Ht. specialize (H t Ht). pose proof (le_largest n t g Ht). nra.
Qed.

Lemma average_summary : summary average.
Proof.
  intros [| n] f g scale gap Hscale Hgap H; unfold average; [simpl; nra |].
  assert (0 < INR (S n)) by (apply lt_0_INR; lia). apply div_le_iff; [assumption |].
  apply (Rle_trans _ _ _ (sum_le _ _ _ H)). rewrite sum_scale_l, sum_plus, sum_const.
  right. field. lra.
Qed.

(** [max_se] and [mean_se] are this, for [largest] and [average]. *)
Definition error_by (overall : nat -> (nat -> R) -> R) : measure :=
  fun n r A B => 2 * overall n (row_square r A) * right_norm n r B ^ 2.

Lemma room_to_round rows norm x :
  2 * rows * norm ^ 2 < x -> exists gap, 0 < gap /\ 2 * (rows + gap) * (norm + gap) ^ 2 <= x.
Proof.
  intros Hx. set (error gap := 2 * (rows + gap) * (norm + gap) ^ 2).
  assert (Hcontinuous : continuity_pt error 0) by (unfold error; reg).
  destruct (Hcontinuous (x - error 0)) as (near & Hnear & H); [unfold error; lra |].
  exists (near / 2). split; [lra |]. fold (error (near / 2)).
  destruct (Rabs_def2 (error (near / 2) - error 0) (x - error 0)); [| lra].
  apply H. split; [split; [exact I | lra] | apply Rabs_def1; lra].
Qed.

Theorem counter_of_factorization overall n x :
  summary overall -> achievable (error_by overall) n x -> privately_achievable overall n x.
Proof.
  intros Hoverall (r & A & B & HAB & Herror) x' Hx eps Heps.
  destruct (room_to_round _ _ x' (Rle_lt_trans _ _ _ Herror Hx)) as (gap & Hgap & Hroom).
  destruct (rounded_factorization n r A B gap HAB Hgap)
    as (r' & A' & step & W & Hstep & Hfactors & Hrows & Hcolumns).
  set (delta := right_norm n r B + gap) in *.
  assert (Hdelta : 0 < delta) by (pose proof (right_norm_nonneg n r B); unfold delta; lra).
  destruct (grid_counter n r' A' step W delta eps Hstep Hdelta Heps Hfactors Hcolumns)
    as (p & noise & se & Hp & Hprivate & Hse).
  exists p, noise, se. do 2 (split; [assumption |]). split; [apply Hse |].
  set (scale := 2 * delta ^ 2 / eps ^ 2) in *.
  assert (Hscale : 0 <= scale) by (apply le_div_iff; nra).
  apply Rle_trans with (scale * (overall n (row_square r A) + gap)).
  - apply Hoverall; [exact Hscale | lra |]. intros t Ht.
    apply (Rle_trans _ _ _ (proj2 (Hse t))), Rmult_le_compat_l; auto.
  - apply le_div_iff; [nra |]. refine (Rle_trans _ _ _ _ Hroom). right. unfold scale. field. lra.
Qed.

Lemma log2_cubed_pos x : 2 <= x -> 0 < log2 x ^ 3.
Proof.
  intros Hx. apply pow_lt, Rdiv_lt_0_compat; [| apply ln2_pos].
  apply (Rlt_le_trans _ _ _ ln2_pos), ln_le; lra.
Qed.

(** Half of a constant's room goes to the rounding. *)
Theorem counter_of_constant overall c : summary overall ->
  achievable_constant (error_by overall) c -> privately_achievable_constant overall c.
Proof.
  intros Hoverall H c' Hc. destruct (H ((c + c') / 2)) as [start Hstart]; [lra |].
  exists (start + 2)%nat. intros n Hn.
  apply (counter_of_factorization _ _ _ Hoverall (Hstart n ltac:(lia))).
  apply Rmult_lt_compat_r; [apply log2_cubed_pos, (le_INR 2); lia | lra].
Qed.

Theorem private_max_holds : private_max_statement.
Proof. intros n x. exact (counter_of_factorization largest n x largest_summary). Qed.
Theorem private_mean_holds : private_mean_statement.
Proof. intros n x. exact (counter_of_factorization average n x average_summary). Qed.
Theorem private_max_constant_holds : private_max_constant_statement.
Proof. intros c. exact (counter_of_constant largest c largest_summary). Qed.
Theorem private_mean_constant_holds : private_mean_constant_statement.
Proof. intros c. exact (counter_of_constant average c average_summary). Qed.
