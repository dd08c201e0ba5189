(** As time runs, a middle level visits every position about equally often, so its average
    error is close to [w_mean] (Lemma 5 of proofs/cascade.md). *)
From Coq Require Import Reals ZArith Lra Lia.
From Certify Require Import Statements Sums RangeSums CascadeLevels CascadeVisits.
Open Scope R_scope.

(** * Geometric sums *)

Lemma sum_inverse_powers_le x k : 1 < x -> sum k (fun j => / x ^ S j) <= / (x - 1).
Proof.
  intros Hx. assert (Hpow : forall j, 0 < x ^ j) by (intros; apply pow_lt; lra).
  pose (tail j := / (x ^ j * (x - 1))).
  rewrite (sum_ext _ _ (fun j => tail j - tail (S j))), sum_telescope.
  - assert (0 < tail k) by (apply Rinv_0_lt_compat; specialize (Hpow k); nra).
    unfold tail at 1. rewrite pow_O, Rmult_1_l. lra.
  - intros j _. unfold tail. simpl. specialize (Hpow j). field. lra.
Qed.

Lemma sum_powers_le x k : 2 <= x -> sum k (fun j => x ^ S (S j)) <= 2 * x ^ S k.
Proof.
  intros Hx. induction k; [simpl; lra |].
  assert (0 < x ^ S k) by (apply pow_lt; lra).
  cbn [sum]. change (x ^ S (S k)) with (x * x ^ S k). nra.
Qed.

Section Average.
  Variable c : cascade.
  Hypothesis Hvalid : valid c.
  Notation m := (radix c). Notation M := (phases c).

  Let sizes : (2 <= m /\ 1 <= M /\ 0 <= reach c /\ 0 <= width c)%Z := proj1 Hvalid.

  (** The error at time t of the level whose indices stand for N items each. *)
  Definition error_at (N t : Z) : R := w c ((M * t / N) mod (M * m)).

  Section OneLevel.
    Variable N : Z.
    Hypothesis HN : (0 < N)%Z.

    Notation rate := (w_mean c * (1 + IZR M / IZR N)).

    (** Each position lasts for at most N/M + 1 steps. *)
    Lemma duration_le a : IZR (arrival M N (a + 1) - arrival M N a) <= IZR N / IZR M + 1.
    Proof.
      assert (HM : (0 < M)%Z) by lia. pose proof (IZR_lt _ _ HM).
      apply Rmult_le_reg_l with (IZR M); [assumption |].
      replace (IZR M * (IZR N / IZR M + 1)) with (IZR N + IZR M) by (field; lra).
      rewrite <- mult_IZR, <- plus_IZR. apply IZR_le.
      generalize (arrival_spec M N HM a) (arrival_spec M N HM (a + 1)). lia.
    Qed.

    Lemma one_period_le : sum_over 0 (m * N - 1) (error_at N) <= IZR (m * N) * rate.
    Proof.
      unfold error_at. rewrite <- (arrival_of_multiple M N ltac:(lia) m) at 1.
      rewrite one_period by nia.
      apply Rle_trans with (sum_over 0 (M * m - 1) (fun a => (IZR N / IZR M + 1) * w c a)).
      - apply sum_over_le. intros. apply Rmult_le_compat_r; [apply w_nonneg | apply duration_le].
      - apply Req_le. unfold w_mean. rewrite sum_over_scale_l, !mult_IZR. field.
        repeat split; apply not_0_IZR; lia.
    Qed.

    Lemma whole_periods_le k : (0 <= k)%Z ->
      sum_over 0 (k * (m * N) - 1) (error_at N) <= IZR (k * (m * N)) * rate.
    Proof.
      intros Hk. rewrite (sum_of_periods (m * N)), (mult_IZR k), Rmult_assoc; [| nia | | lia].
      - apply Rmult_le_compat_l; [now apply IZR_le | apply one_period_le].
      - apply (position_periodic M N); nia.
    Qed.

    (** The times 0, ..., n make up whole periods and at most one more. *)
    Lemma one_level_le n : (0 <= n)%Z ->
      sum_over 1 n (error_at N) <= IZR n * rate + IZR (m * N) * w_max c.
    Proof.
      intros Hn. set (k := (n / (m * N))%Z).
      assert (Hk : (0 <= k)%Z) by (apply Z.div_pos; nia).
      assert (Hrest : (k * (m * N) <= n < k * (m * N) + m * N)%Z)
        by (unfold k; Z.div_mod_to_equations; nia).
      eapply Rle_trans; [apply (sum_over_widen 1 n 0 n); lia || intros; apply w_nonneg |].
      rewrite (sum_over_split (k * (m * N))) by nia. apply Rplus_le_compat.
      - eapply Rle_trans; [now apply whole_periods_le |].
        apply Rmult_le_compat_r; [| apply IZR_le; lia].
        assert (0 < IZR M / IZR N) by (apply Rdiv_lt_0_compat; apply IZR_lt; lia).
        pose proof (w_mean_nonneg c Hvalid). nra.
      - eapply Rle_trans; [apply sum_over_le_const; [lia | intros; now apply w_le_max] |].
        apply Rmult_le_compat_r; [apply w_max_nonneg | apply IZR_le; lia].
    Qed.
  End OneLevel.

  (** * All the middle levels 1, ..., k, summed over the times 1, ..., n *)

  Definition middle_total (k : nat) (n : Z) : R :=
    sum k (fun j => sum_over 1 n (error_at (m ^ Z.of_nat (S j)))).

  Lemma middle_total_le_geometric k n : (0 <= n)%Z ->
    middle_total k n
    <= IZR n * w_mean c * (INR k + IZR M * / (IZR m - 1)) + w_max c * (2 * IZR m ^ S k).
  Proof.
    intros Hn. assert (Hm : 2 <= IZR m) by (apply IZR_le; lia).
    apply Rle_trans with (sum k (fun j =>
      IZR n * w_mean c * (1 + IZR M * / IZR m ^ S j) + w_max c * IZR m ^ S (S j))).
    - apply sum_le. intros j _. eapply Rle_trans; [apply one_level_le; lia |].
      rewrite mult_IZR, <- pow_IZR. simpl. lra.
    - rewrite sum_plus, !sum_scale_l, sum_plus, sum_const, sum_scale_l, Rmult_1_r.
      apply Rplus_le_compat; apply Rmult_le_compat_l.
      + apply Rmult_le_pos; [now apply IZR_le | now apply w_mean_nonneg].
      + apply Rplus_le_compat_l, Rmult_le_compat_l; [apply IZR_le; lia |].
        apply sum_inverse_powers_le. lra.
      + apply w_max_nonneg.
      + now apply sum_powers_le.
  Qed.

  (** Level k may not finish even one period, so it is charged [w_max]. *)
  Lemma middle_total_le k n : (m ^ Z.of_nat k <= n)%Z ->
    middle_total k n
    <= IZR n * (INR k * w_mean c + IZR M / (IZR m - 1) * w_mean c + 3 * w_max c).
  Proof.
    intros Hk. assert (Hn : (0 <= n)%Z) by lia.
    assert (0 <= IZR n * w_mean c) by auto using Rmult_le_pos, IZR_le, w_mean_nonneg.
    assert (0 <= IZR n * w_max c) by auto using Rmult_le_pos, IZR_le, w_max_nonneg.
    destruct k as [| k].
    - assert (0 < IZR M / (IZR m - 1))
        by (rewrite <- minus_IZR; apply Rdiv_lt_0_compat; apply IZR_lt; lia).
      unfold middle_total. simpl. nra.
    - assert (Hlast : sum_over 1 n (error_at (m ^ Z.of_nat (S k))) <= IZR (n - 1 + 1) * w_max c)
        by (apply sum_over_le_const; [lia | intros; now apply w_le_max]).
      rewrite Z.sub_add in Hlast. apply IZR_le in Hk. rewrite <- pow_IZR in Hk.
      generalize (middle_total_le_geometric k n Hn) (w_max_nonneg c).
      unfold middle_total. cbn [sum]. rewrite S_INR. nra.
  Qed.
End Average.
