(** A dual gives a floor under the cost of every factorization of the workload. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums WorkloadRules DualRules Patterns Sensitivity.
Open Scope R_scope.

(** Cauchy and Schwarz, in a form that also serves for sums of inner products. *)
Lemma sum_square_le n s a b :
  (forall i, (i < n)%nat -> 0 <= a i /\ 0 <= b i /\ s i ^ 2 <= a i * b i) ->
  sum n s ^ 2 <= sum n a * sum n b.
Proof.
  induction n as [| n IH]; intros H; cbn [sum]; [lra |].
  assert (Ha : 0 <= sum n a) by (apply sum_nonneg; intros; apply H; lia).
  assert (Hb : 0 <= sum n b) by (apply sum_nonneg; intros; apply H; lia).
  specialize (IH ltac:(auto)). destruct (H n ltac:(lia)) as (Han & Hbn & Hlast).
  enough (2 * sum n s * s n <= sum n a * b n + a n * sum n b) by lra.
  apply Rsqr_incr_0_var; [unfold Rsqr | nra].
  pose proof (Rmult_le_compat _ _ _ _ (pow2_ge_0 _) (pow2_ge_0 _) IH Hlast).
  pose proof (pow2_ge_0 (sum n a * b n - a n * sum n b)). lra.
Qed.

(** * The spectral norm *)

Definition form (m n : nat) (U : matrix) (x y : nat -> R) : R :=
  sum m (fun t => x t * sum n (fun j => U t j * y j)).

Lemma form_transposed m n U x y : form m n U x y = form n m (transposed U) y x.
Proof.
  unfold form, transposed. erewrite sum_ext by (intros; symmetry; apply sum_scale_l).
  rewrite sum_swap. apply sum_ext. intros. rewrite <- sum_scale_l. apply sum_ext. intros. ring.
Qed.

Lemma image_le m n U kappa y : gram_rows_within m n U kappa ->
  sum m (fun t => sum n (fun j => U t j * y j) ^ 2) <= kappa * sum n (fun j => y j ^ 2).
Proof.
  intros H. rewrite square_by_gram. set (X := interaction Gaussian m U).
  set (half := sum n (fun i => sum n (fun j => X i j * (y i ^ 2 / 2)))).
  apply Rle_trans with (half + half).
  - unfold half at 2. rewrite (sum_swap n n (fun i j => X i j * (y i ^ 2 / 2))). unfold half.
    rewrite <- sum_plus. apply sum_le. intros i _. rewrite <- sum_plus. apply sum_le. intros j _.
    replace (X j i) with (X i j) by (apply (f_equal Rabs), sum_ext; intros; ring).
    apply (Rle_trans _ _ _ (cross_term_le _ _ _)). unfold X, interaction. lra.
  - unfold half. rewrite <- sum_plus, <- sum_scale_l. apply sum_le. intros i Hi.
    rewrite sum_scale_r. pose proof (H i Hi) as Hrow. fold X in Hrow. pose proof (pow2_ge_0 (y i)).
    change (sum n (fun j => X i j)) with (sum n (X i)). nra.
Qed.

Lemma form_le m n U kappa x y :
  gram_rows_within m n U kappa \/ gram_rows_within n m (transposed U) kappa ->
  form m n U x y ^ 2 <= kappa * sum m (fun t => x t ^ 2) * sum n (fun j => y j ^ 2).
Proof.
  assert (Hone : forall m n U x y, gram_rows_within m n U kappa ->
    form m n U x y ^ 2 <= sum m (fun t => x t ^ 2) * (kappa * sum n (fun j => y j ^ 2))).
  { clear. intros m n U x y H. eapply Rle_trans;
      [| apply Rmult_le_compat_l; [apply sum_squares_nonneg | apply image_le, H]].
    apply sum_square_le. intros. repeat split; [apply pow2_ge_0 .. | lra]. }
  intros [H | H]; [| rewrite form_transposed]; apply (Rle_trans _ _ _ (Hone _ _ _ _ _ H)); lra.
Qed.

(** * Each change is within the sensitivity *)

Lemma squares_le_square r v : sum r (fun i => v i ^ 2) <= sum r (fun i => Rabs (v i)) ^ 2.
Proof.
  induction r as [| r IH]; cbn [sum]; [lra |]. rewrite <- (pow2_abs (v r)).
  pose proof (sum_nonneg r _ (fun i _ => Rabs_pos (v i))). pose proof (Rabs_pos (v r)). nra.
Qed.

Lemma column_within P r B s j : well_posed P -> sensitivity_at_most P r B s ->
  0 <= s /\ ((j < steps P)%nat -> sum r (fun i => B i j ^ 2) <= s ^ 2).
Proof.
  intros Hposed Hs. set (x u := if (j =? u)%nat then 1 else 0).
  assert (Hx : forall u, (u < steps P)%nat -> Rabs (x u) <= x u)
    by (intros u _; unfold x; destruct (j =? u)%nat; rewrite Rabs_pos_eq; lra).
  pose proof (Hs _ (change_moves P r B _ x (single_step_pattern P j Hposed) Hx)) as H.
  set (total := sum r _) in H.
  assert (Htotal : 0 <= total) by (apply sum_nonneg; intros; apply raised_nonneg).
  split; [destruct (added_noise P); simpl in H; pose proof (sqrt_pos total); lra |]. intros Hj.
  assert (Hcolumn : total = sum r (fun i => raised (added_noise P) (B i j))).
  { apply sum_ext. intros i _. f_equal. unfold x.
    rewrite (sum_single _ j), Nat.eqb_refl; [ring | easy |].
    intros u _ Hu. destruct (Nat.eqb_spec j u); [congruence | ring]. }
  clearbody total. destruct (added_noise P); cbn [root raised] in *.
  - apply (Rle_trans _ _ _ (squares_le_square _ _)). rewrite <- Hcolumn. nra.
  - rewrite <- Hcolumn, <- (sqrt_sqrt total Htotal). pose proof (sqrt_pos total). nra.
Qed.

Lemma one_step_within P r B s w x q step : well_posed P -> sensitivity_at_most P r B s ->
  (step < steps P)%nat -> row_square w x step <= q ->
  (forall j i, (j < steps P)%nat -> (i < w)%nat -> j <> step -> x j i = 0) ->
  sum r (row_square w (product (steps P) B x)) <= q * s ^ 2.
Proof.
  intros Hposed Hs Hstep Hq Hzero.
  rewrite (sum_ext _ _ (fun l => row_square w x step * B l step ^ 2)), sum_scale_l.
  - apply Rmult_le_compat; auto using row_square_nonneg, sum_squares_nonneg.
    now apply (column_within P).
  - intros l _. unfold row_square, product. rewrite <- sum_scale_r. apply sum_ext. intros i Hi.
    rewrite (sum_single _ step); [ring | exact Hstep | intros; rewrite Hzero by assumption; ring].
Qed.

(** Divided by the root of q, a change is one that a person can make. *)
Lemma gaussian_within P r B s w x q touched : sensitivity_at_most P r B s ->
  added_noise P = Gaussian -> pattern P touched -> 0 < q ->
  (forall j, (j < steps P)%nat -> row_square w x j <= if touched j then q else 0) ->
  sum r (row_square w (product (steps P) B x)) <= q * s ^ 2.
Proof.
  intros Hs Hnoise Hpattern Hq Hrows. pose proof (Rinv_0_lt_compat q Hq) as Hinverse.
  set (y := scaled (sqrt (/ q)) x). set (moved := sum r (row_square w (product (steps P) B y))).
  assert (Hmoved : moved = sum r (row_square w (product (steps P) B x)) / q).
  { unfold Rdiv. rewrite <- (pow2_sqrt (/ q)), Rmult_comm, <- sum_scale_l by lra.
    apply sum_ext. intros l _. rewrite <- row_square_scaled. apply sum_ext. intros i _. f_equal.
    unfold y, scaled, product. rewrite <- sum_scale_l. apply sum_ext. intros. ring. }
  rewrite Rmult_comm, <- div_le_iff, <- Hmoved by exact Hq.
  rewrite <- (pow2_sqrt moved) by (apply sum_nonneg; intros; apply row_square_nonneg).
  apply pow_incr. split; [apply sqrt_pos |]. apply Hs. exists touched, w, y.
  rewrite Hnoise. repeat split; [exact Hpattern |]. intros j Hj%Hrows. unfold y.
  rewrite row_square_scaled, pow2_sqrt, Rmult_comm by lra.
  apply div_le_iff; [exact Hq |]. destruct (touched j); lra.
Qed.

Lemma change_moves_within P r B s w x q : well_posed P -> sensitivity_at_most P r B s ->
  change_within P w x q -> sum r (row_square w (product (steps P) B x)) <= q * s ^ 2.
Proof.
  intros Hposed Hs (Hq & touched & Hrows & Hsteps).
  assert (Hzero : forall j i, (j < steps P)%nat -> (i < w)%nat -> touched j = false \/ q = 0 ->
                    x j i = 0).
  { intros j i Hj%Hrows Hi Hidle.
    pose proof (term_le_sum w i (fun i => x j i ^ 2) Hi (fun _ _ => pow2_ge_0 _)) as Hterm.
    unfold row_square in Hj. cbv beta in Hterm. destruct Hidle, (touched j); try easy; nra. }
  destruct Hsteps as [(step & Hstep & Honly) | [Hnoise Hpattern]]; [| destruct Hq as [Hq | <-]].
  - apply (one_step_within P r B s w x q step); trivial.
    + specialize (Hrows step Hstep). destruct (touched step); lra.
    + intros j i Hj Hi Hother. apply Hzero; trivial. left. apply Bool.not_true_is_false. auto.
  - now apply (gaussian_within P r B s w x q touched).
  - rewrite sum_zero; [lra |]. intros l _. apply sum_zero. intros i Hi. unfold product.
    rewrite sum_zero; [ring |]. intros j Hj. rewrite Hzero by auto. ring.
Qed.

(** * The floor *)

(** X is all the changes side by side, and has d columns. *)
Lemma pairing_le P d U X a kappa budget r A B s : 0 <= kappa ->
  let m := queries P in let n := steps P in
  gram_rows_within m d U kappa \/ gram_rows_within d m (transposed U) kappa -> solves P r A B s ->
  sum r (row_square d (product n B X)) <= budget ->
  sum d (fun i => sum m (fun t => a t * U t i * product n (workload P) X t i)) ^ 2 <=
  kappa * sum m (fun t => a t ^ 2 * row_square r A t) * budget.
Proof.
  intros Hkappa m n HU [_ Hproduct] Hbudget.
  replace (sum d (fun i => sum m _))
    with (sum r (fun l => form m d U (fun t => a t * A t l) (product n B X l))).
  2: { unfold form. rewrite (sum_swap r), (sum_swap d). apply sum_ext. intros t Ht.
       erewrite sum_ext by (intros; symmetry; apply sum_scale_l). rewrite sum_swap.
       apply sum_ext. intros i _. unfold product.
       erewrite sum_ext by (intros; rewrite <- Rmult_assoc; symmetry; apply sum_scale_l).
       rewrite sum_swap, <- sum_scale_l. apply sum_ext. intros j Hj.
       rewrite <- Hproduct, <- sum_scale_r, <- sum_scale_l by assumption.
       apply sum_ext. intros. ring. }
  eapply Rle_trans;
    [apply sum_square_le; intros l _; refine (conj _ (conj _ (form_le _ _ _ _ _ _ HU)));
    auto using Rmult_le_pos, sum_squares_nonneg |].
  apply Rmult_le_compat;
    [apply sum_nonneg; intros; auto using Rmult_le_pos, sum_squares_nonneg .. | | exact Hbudget].
  rewrite sum_scale_l, sum_swap. right. f_equal. apply sum_ext. intros t _.
  apply (row_square_scaled r (a t) A t).
Qed.

Definition side_by_side (w : nat) (x : nat -> matrix) : matrix :=
  fun j i => x (i / w)%nat j (i mod w)%nat.

Lemma product_side_by_side n B w x l c i : (i < w)%nat ->
  product n B (side_by_side w x) l (c * w + i)%nat = product n B (x c) l i.
Proof.
  intros Hi. unfold product, side_by_side.
  now rewrite <- (Nat.div_unique (c * w + i) w c i), <- (Nat.mod_unique (c * w + i) w c i) by lia.
Qed.

Lemma changes_within P r B s C w x q : well_posed P -> sensitivity_at_most P r B s ->
  (forall c, (c < C)%nat -> change_within P w (x c) (q c)) ->
  sum r (row_square (C * w) (product (steps P) B (side_by_side w x))) <= sum C q * s ^ 2.
Proof.
  intros Hposed Hs Hchanges. erewrite sum_ext by (intros; apply sum_blocks).
  rewrite sum_swap, <- sum_scale_r. apply sum_le. intros c Hc%Hchanges.
  refine (Rle_trans _ _ _ (Req_le _ _ _) (change_moves_within _ _ _ _ _ _ _ Hposed Hs Hc)).
  do 2 (apply sum_ext; intros). now rewrite product_side_by_side.
Qed.

Lemma floor_le low pairing D cost : low <= pairing -> 0 <= cost -> pairing ^ 2 <= D * cost ^ 2 ->
  sqrt (Rmax 0 low ^ 2 / D) <= cost.
Proof.
  intros Hlow Hcost H. rewrite <- (sqrt_pow2 _ Hcost). apply sqrt_le_1_alt.
  assert (Rmax 0 low ^ 2 <= pairing ^ 2) by (apply Rmax_case_strong; nra).
  destruct (Rtotal_order D 0) as [HD | [-> | HD]].
  - apply Rinv_lt_0_compat in HD. pose proof (pow2_ge_0 (Rmax 0 low)). nra.
  - unfold Rdiv. rewrite Rinv_0. nra.
  - apply div_le_iff; lra.
Qed.

Lemma workload_floor_holds : workload_floor_statement.
Proof.
  intros P C w x U a q kappa low Hposed Hkappa m Hchanges HU Hlow floor.
  assert (Hfloor : forall r A B s weight norm, solves P r A B s -> 0 <= norm ->
    sum m (fun t => a t ^ 2 * row_square r A t) <= weight * norm ^ 2 -> floor weight <= s * norm).
  { intros r A B s weight norm Hsolves Hnorm Hrows.
    destruct (column_within P r B s O Hposed (proj1 Hsolves)) as [Hs _].
    apply (floor_le _ _ _ _ Hlow); [nra |].
    pose proof (changes_within P r B s C w x q Hposed (proj1 Hsolves) Hchanges) as Hbudget.
    refine (Rle_trans _ _ _ (Req_le _ _ _)
      (Rle_trans _ _ _ (pairing_le P _ U _ a kappa _ r A B s Hkappa HU Hsolves Hbudget) _)).
    - f_equal. rewrite sum_blocks. do 3 (apply sum_ext; intros). now rewrite product_side_by_side.
    - assert (0 <= sum C q) by (apply sum_nonneg; intros; now apply Hchanges).
      assert (0 <= kappa * (sum C q * s ^ 2)) by auto using Rmult_le_pos, pow2_ge_0.
      fold m. nra. }
  split; [| intros top Htop]; intros r A B s Hsolves.
  - apply (Hfloor r A B); [exact Hsolves | apply sqrt_pos |].
    unfold left_max_norm. rewrite pow2_sqrt, <- sum_scale_r by apply largest_nonneg.
    apply sum_le. intros t Ht. apply Rmult_le_compat_l; [apply pow2_ge_0 | now apply le_largest].
  - unfold mean_cost, left_frobenius_norm, Rdiv. fold m.
    rewrite Rmult_assoc, <- sqrt_inv, <- sqrt_mult_alt
      by (apply sum_nonneg; intros; apply row_square_nonneg).
    apply (Hfloor r A B); [exact Hsolves | apply sqrt_pos |].
    rewrite pow2_sqrt by apply mean_square_nonneg.
    destruct (Nat.eq_dec m 0) as [-> | Hm%not_0_INR]; [simpl; lra |].
    apply Rle_trans with (top * sum m (row_square r A)); [| right; now field].
    rewrite <- sum_scale_l. apply sum_le. intros t Ht.
    apply Rmult_le_compat_r; [apply row_square_nonneg | auto].
Qed.
