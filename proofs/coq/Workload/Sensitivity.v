(** The sensitivity of any matrix, from above and from below. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums WorkloadRules Patterns.
Open Scope R_scope.

Lemma root_le N x y : x <= y -> root N x <= root N y.
Proof. destruct N; [easy | apply sqrt_le_1_alt]. Qed.

Lemma raised_nonneg N x : 0 <= raised N x.
Proof. destruct N; [apply Rabs_pos | apply pow2_ge_0]. Qed.

Lemma interaction_nonneg N r B i j : 0 <= interaction N r B i j.
Proof.
  destruct N; simpl; [| apply Rabs_pos]. destruct (i =? j)%nat; [apply column_sum_nonneg | lra].
Qed.

Lemma sensitivity_weaken P r B s s' :
  s <= s' -> sensitivity_at_most P r B s -> sensitivity_at_most P r B s'.
Proof. intros Hs H distance Hmoves. specialize (H distance Hmoves). lra. Qed.

(** A number is a vector of one entry. *)
Lemma unit_square x (touched : bool) :
  0 + x ^ 2 <= (if touched then 1 else 0) <-> Rabs x <= if touched then 1 else 0.
Proof. rewrite <- pow2_abs. pose proof (Rabs_pos x). destruct touched; split; nra. Qed.

(** * The square of a product, through the Gram matrix *)

Lemma square_by_gram r n (B : matrix) x :
  sum r (fun t => sum n (fun j => B t j * x j) ^ 2) =
  sum n (fun i => sum n (fun j => sum r (fun t => B t i * B t j) * (x i * x j))).
Proof.
  erewrite sum_ext by (intros; rewrite <- Rsqr_pow2; apply sum_product).
  rewrite sum_swap. apply sum_ext. intros i _. rewrite sum_swap. apply sum_ext. intros j _.
  rewrite <- sum_scale_r. apply sum_ext. intros. ring.
Qed.

Lemma cross_term_le G x y : G * (x * y) <= Rabs G * ((x ^ 2 + y ^ 2) / 2).
Proof.
  pose proof (pow2_ge_0 (x - y)). pose proof (pow2_ge_0 (x + y)).
  unfold Rabs. destruct (Rcase_abs G); nra.
Qed.

(** * From above *)

Section Change.
  Variables (n r d : nat) (B x : matrix) (p : nat -> bool).
  Hypothesis short : forall j, (j < n)%nat -> row_square d x j <= if p j then 1 else 0.

  Lemma untouched_zero j c : (j < n)%nat -> (c < d)%nat -> p j = false -> x j c = 0.
  Proof.
    intros Hj Hc Hp. specialize (short j Hj). rewrite Hp in short.
    pose proof (term_le_sum d c (fun c => x j c ^ 2) Hc (fun _ _ => pow2_ge_0 _)) as H.
    unfold row_square in short. cbn beta in H. nra.
  Qed.

  Lemma gaussian_change_le :
    sum r (row_square d (product n B x)) <= pair_sum n p (interaction Gaussian r B).
  Proof.
    unfold row_square, product. rewrite sum_swap.
    erewrite sum_ext by (intros c _; apply (square_by_gram r n B (fun j => x j c))).
    rewrite sum_swap. apply sum_le. intros i Hi. destruct (p i) eqn:Hpi.
    2: { right. apply sum_zero. intros c Hc. apply sum_zero. intros.
         rewrite (untouched_zero i) by assumption. ring. }
    rewrite sum_swap. apply sum_le. intros j Hj. destruct (p j) eqn:Hpj.
    2: { right. apply sum_zero. intros. rewrite (untouched_zero j) by assumption. ring. }
    eapply Rle_trans; [apply sum_le; intros; apply cross_term_le |].
    unfold Rdiv. rewrite sum_scale_l, sum_scale_r, sum_plus.
    generalize (short i Hi) (short j Hj) (interaction_nonneg Gaussian r B i j).
    rewrite Hpi, Hpj. unfold row_square, interaction. nra.
  Qed.

  Lemma laplace_change_le : d = 1%nat ->
    column_sum r (product n B x) 0 <= sum_on n p (column_sum r B).
  Proof.
    intros ->. eapply Rle_trans; [apply sum_le; intros; apply sum_abs_le |].
    rewrite sum_swap. apply sum_le. intros j Hj. erewrite sum_ext by (intros; apply Rabs_mult).
    rewrite sum_scale_r. fold (column_sum r B j). pose proof (column_sum_nonneg r B j).
    pose proof (proj1 (unit_square _ _) (short j Hj)). destruct (p j); nra.
  Qed.
End Change.

Lemma laplace_pair_sum n p r B :
  pair_sum n p (interaction Laplace r B) = sum_on n p (column_sum r B).
Proof.
  apply sum_ext. intros i Hi. destruct (p i) eqn:Hp; [| reflexivity].
  unfold sum_on, interaction. rewrite (sum_single n i), Hp, Nat.eqb_refl; trivial.
  intros j _ Hj. destruct (p j), (Nat.eqb_spec i j); congruence.
Qed.

Lemma sensitivity_above P r B V :
  (forall p, pattern P p -> pair_sum (steps P) p (interaction (added_noise P) r B) <= V) ->
  sensitivity_at_most P r B (root (added_noise P) V).
Proof.
  intros HV distance (p & d & x & Hp%HV & Hshort & H).
  refine (Rle_trans _ _ _ _ (root_le _ _ _ Hp)). destruct (added_noise P).
  - destruct H as [Hd ->]. rewrite laplace_pair_sum. now apply (laplace_change_le _ _ d).
  - rewrite H. now apply sqrt_le_1_alt, gaussian_change_le.
Qed.

Lemma sensitivity_scaled P r B V c : 0 <= c -> let N := added_noise P in
  sensitivity_at_most P r B (root N V) ->
  sensitivity_at_most P r (scaled c B) (root N (raised N c * V)).
Proof.
  intros Hc N Hs distance (p & d & x & Hp & Hshort & H).
  pose proof (fun distance Hnoise =>
    Hs distance (ex_intro _ p (ex_intro _ d (ex_intro _ x (conj Hp (conj Hshort Hnoise)))))) as Hx.
  assert (Hscaled : forall i e, sum (steps P) (fun j => scaled c B i j * x j e)
                                = scaled c (product (steps P) B x) i e).
  { intros. unfold scaled, product. rewrite <- sum_scale_l. apply sum_ext. intros. ring. }
  subst N. destruct (added_noise P); cbv zeta in *; cbn [root raised] in *.
  - destruct H as [Hd ->]. rewrite Rabs_pos_eq by assumption.
    eapply Rle_trans; [| exact (Rmult_le_compat_l _ _ _ Hc (Hx _ (conj Hd eq_refl)))].
    rewrite <- column_sum_scaled by assumption. apply sum_le. intros. rewrite Hscaled. now right.
  - rewrite H, sqrt_mult_alt by apply pow2_ge_0.
    eapply Rle_trans; [| exact (Rmult_le_compat_l _ _ _ (sqrt_pos _) (Hx _ eq_refl))].
    unfold left_frobenius_norm. rewrite <- sqrt_mult_alt, <- sum_scale_l by apply pow2_ge_0.
    apply sqrt_le_1_alt, sum_le. intros. rewrite <- row_square_scaled.
    apply sum_le. intros. rewrite Hscaled. now right.
Qed.

(** * From below *)

Lemma change_moves P r B p x : pattern P p ->
  (forall j, (j < steps P)%nat -> Rabs (x j) <= if p j then 1 else 0) ->
  let N := added_noise P in
  moves P r B (root N (sum r (fun i => raised N (sum (steps P) (fun j => B i j * x j))))).
Proof.
  intros Hp Hx. exists p, 1%nat, (fun j _ => x j). repeat split; [exact Hp | |].
  - intros j Hj. now apply unit_square, Hx.
  - destruct (added_noise P); [easy |]. apply (f_equal sqrt), sum_ext. intros.
    symmetry. apply Rplus_0_l.
Qed.

Lemma workload_sensitivity_holds : workload_sensitivity_statement.
Proof.
  intros P r B N n. split; [apply sensitivity_above |].
  intros p x Hp Hx. eexists. split; [apply (change_moves P r B p x Hp Hx) | apply Rle_refl].
Qed.
