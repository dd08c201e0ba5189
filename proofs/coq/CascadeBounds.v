(** The max and mean errors of a cascade at every n (Theorem 6 of proofs/cascade.md). *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statements Sums RangeSums CascadeLevels CascadeFinite CascadeAverage.
Open Scope R_scope.

(** * From a number of levels to a logarithm *)

Lemma between_powers m n : (2 <= m)%Z -> (1 <= n)%Z ->
  exists k, (m ^ Z.of_nat k <= n <= m ^ Z.of_nat (S k))%Z.
Proof.
  intros Hm. revert n. apply Z.le_ind; [now intros ? ? -> | exists O; lia |].
  intros n _ [k Hk]. destruct (Z.eq_dec n (m ^ Z.of_nat (S k))).
  - exists (S k). rewrite (Nat2Z.inj_succ (S k)), Z.pow_succ_r by lia. nia.
  - exists k. lia.
Qed.

Lemma log2_positive m : (2 <= m)%Z -> 0 < log2 (IZR m).
Proof.
  intros Hm. apply IZR_le in Hm. apply Rdiv_lt_0_compat; [| apply ln2_pos].
  rewrite <- ln_1. apply ln_increasing; lra.
Qed.

Lemma log2_power_le m k n :
  (0 < m)%Z -> (m ^ Z.of_nat k <= n)%Z -> INR k * log2 (IZR m) <= log2 (IZR n).
Proof.
  intros Hm%IZR_lt Hk%IZR_le. rewrite <- pow_IZR in Hk.
  unfold log2, Rdiv. rewrite <- Rmult_assoc, <- ln_pow by assumption.
  apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat, ln2_pos |].
  apply ln_le; [now apply pow_lt | assumption].
Qed.

(** k middle levels that cost x each, and e besides, at sensitivity k + 2. *)
Lemma leading_term m k n x e :
  (2 <= m)%Z -> (m ^ Z.of_nat k <= Z.of_nat n)%Z -> 0 <= x -> 0 <= e ->
  2 * (INR k * x + e) * (INR k + 2) ^ 2
  <= 2 * x / log2 (IZR m) ^ 3 * log2 (INR n) ^ 3
     + 2 * (4 * x + e) * (log2 (INR n) / log2 (IZR m) + 2) ^ 2.
Proof.
  intros Hm Hk Hx He. pose proof (log2_positive m Hm). pose proof (pos_INR k).
  apply log2_power_le in Hk; [rewrite <- INR_IZR_INZ in Hk | lia].
  set (l := log2 (INR n) / log2 (IZR m)).
  replace (log2 (INR n)) with (l * log2 (IZR m)) in * by (unfold l; field; lra).
  assert (INR k <= l) by nra.
  apply Rle_trans with (2 * (l * x + e) * (l + 2) ^ 2); [apply Rmult_le_compat; nra |].
  replace (2 * x / _ * _) with (2 * x * l ^ 3) by (field; lra). nra.
Qed.

(** * The cascade with k middle levels, all weighted alike *)

Section Bounds.
  Variables (c : cascade) (n k : nat).
  Hypothesis Hvalid : valid c.
  Notation m := (radix c). Notation M := (phases c). Notation K := (reach c).
  Hypothesis Hn : (Z.of_nat n <= m ^ Z.of_nat (S k))%Z.

  Let sizes : (2 <= m /\ 1 <= M /\ 0 <= K /\ 0 <= width c)%Z := proj1 Hvalid.

  Let lo (j : nat) : Z := - 2 * K.
  Let hi (j : nat) : Z := m ^ Z.of_nat (S k - j) - 1 + 2 * K.

  Lemma margins_keep_stream : keeps_stream c n (S k) lo hi.
  Proof.
    unfold lo, hi. split; [rewrite Nat.sub_0_r; lia |]. intros j i d Hj Hi Hd _.
    replace (Z.of_nat (S k - j)) with (Z.succ (Z.of_nat (S k - S j))) in Hi by lia.
    rewrite Z.pow_succ_r in Hi by lia.
    assert (- K <= i / m)%Z by (apply Z.div_le_lower_bound; nia).
    assert (i / m < m ^ Z.of_nat (S k - S j) + K)%Z by (apply Z.div_lt_upper_bound; nia).
    lia.
  Qed.

  Lemma end_levels_le t : (0 <= t <= Z.of_nat n)%Z ->
    level_error c (S k) lo hi 0 t + level_error c (S k) lo hi (S k) t <= w_ends c.
  Proof.
    intros Ht. unfold level_error. rewrite !Nat.eqb_refl. apply Rplus_le_compat.
    - apply (le_largest_over _ _ (w_first c)). pose proof (Z.mod_pos_bound t m). lia.
    - replace (hi (S k)) with (2 * K)%Z by (unfold hi; rewrite Nat.sub_diag; lia).
      apply (le_largest_over _ _ (w_top c)).
      split; [apply Z.div_pos | apply Z.div_le_upper_bound]; nia.
  Qed.

  Definition middle_errors (t : Z) : R := sum k (fun j => error_at c (m ^ Z.of_nat (S j)) t).

  Lemma all_levels_le t : (0 <= t <= Z.of_nat n)%Z ->
    sum (S (S k)) (fun j => level_error c (S k) lo hi j t / 1 ^ 2) <= middle_errors t + w_ends c.
  Proof.
    intros Ht%end_levels_le. rewrite sum_first. cbn [sum].
    replace (sum k _) with (middle_errors t); [lra |].
    apply sum_ext. intros j Hj. unfold level_error, error_at, position.
    destruct (Nat.eqb_spec (S j) (S k)); [lia | cbn [Nat.eqb]; field].
  Qed.

  Lemma equal_weights_factorization :
    exists r A B, factors T n r A B /\ right_norm n r B <= INR k + 2 /\
      forall t, (t < n)%nat -> row_square r A t <= middle_errors (Z.of_nat t + 1) + w_ends c.
  Proof.
    destruct (cascade_factorization c n (S k) lo hi (fun _ => 1) Hvalid margins_keep_stream)
      as (r & A & B & Hfactors & Hnorm & Hrows); [intros; lra |].
    exists r, A, B. repeat split.
    - assumption.
    - rewrite sum_const, !S_INR in Hnorm. lra.
    - intros t Ht. eapply Rle_trans; [now apply Hrows | apply all_levels_le; lia].
  Qed.

  Lemma max_by_levels : achievable max_se n (2 * (INR k * w_max c + w_ends c) * (INR k + 2) ^ 2).
  Proof.
    destruct equal_weights_factorization as (r & A & B & Hfactors & Hnorm & Hrows).
    exists r, A, B. split; [assumption |]. apply max_se_le; [| assumption].
    apply largest_le; [generalize (pos_INR k) (w_max_nonneg c) (w_ends_nonneg c); nra |].
    intros t Ht. eapply Rle_trans; [now apply Hrows |].
    apply Rplus_le_compat_r, sum_le_const. intros. now apply w_le_max.
  Qed.

  Definition mean_overhead : R := IZR M / (IZR m - 1) * w_mean c + 3 * w_max c + w_ends c.

  Lemma mean_overhead_nonneg : 0 <= mean_overhead.
  Proof.
    assert (0 < IZR M / (IZR m - 1))
      by (rewrite <- minus_IZR; apply Rdiv_lt_0_compat; apply IZR_lt; lia).
    generalize (w_mean_nonneg c Hvalid) (w_max_nonneg c) (w_ends_nonneg c).
    unfold mean_overhead. nra.
  Qed.

  Lemma mean_by_levels : (m ^ Z.of_nat k <= Z.of_nat n)%Z ->
    achievable mean_se n (2 * (INR k * w_mean c + mean_overhead) * (INR k + 2) ^ 2).
  Proof.
    intros Hk. destruct equal_weights_factorization as (r & A & B & Hfactors & Hnorm & Hrows).
    exists r, A, B. split; [assumption |]. apply mean_se_le; [| assumption].
    assert (Hpos : 0 < INR n) by (apply lt_0_INR; lia).
    apply Rmult_le_reg_l with (INR n); [assumption |].
    replace (INR n * (_ / INR n)) with (sum n (row_square r A)) by (field; lra).
    eapply Rle_trans; [apply sum_le, Hrows |].
    unfold middle_errors. rewrite sum_plus, sum_const, sum_swap.
    erewrite (sum_ext k) by (intros; apply sum_as_sum_over).
    generalize (middle_total_le c Hvalid k _ Hk). rewrite <- INR_IZR_INZ.
    unfold middle_total, mean_overhead. lra.
  Qed.
End Bounds.

(** * The theorems *)

Lemma achievable_weaken error n x y : achievable error n x -> x <= y -> achievable error n y.
Proof. intros (r & A & B & Hfactors & Hx) Hy. exists r, A, B. split; [assumption | lra]. Qed.

Lemma cascade_max_holds : cascade_max_statement.
Proof.
  intros c n Hvalid Hn. assert (Hm : (2 <= radix c)%Z) by apply Hvalid.
  destruct (between_powers (radix c) (Z.of_nat n)) as (k & Hlow & Hhigh); [lia .. |].
  eapply achievable_weaken; [now apply (max_by_levels c n k) |].
  apply leading_term; auto using w_max_nonneg, w_ends_nonneg.
Qed.

Lemma cascade_mean_holds : cascade_mean_statement.
Proof.
  intros c n Hvalid Hn. assert (Hm : (2 <= radix c)%Z) by apply Hvalid.
  destruct (between_powers (radix c) (Z.of_nat n)) as (k & Hlow & Hhigh); [lia .. |].
  eapply achievable_weaken; [now apply (mean_by_levels c n k) |].
  replace (mean_excess c) with (2 * (4 * w_mean c + mean_overhead c))
    by (unfold mean_excess, mean_overhead; ring).
  apply leading_term; eauto using w_mean_nonneg, mean_overhead_nonneg.
Qed.
