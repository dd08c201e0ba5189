(** Counting, as a problem of the kind [workload]: its errors from its costs. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums WorkloadRules Patterns Sensitivity.
Open Scope R_scope.

Lemma counting_sensitivity n r B s : (1 <= n)%nat ->
  sensitivity_at_most (counting n) r B s <-> right_norm n r B <= s.
Proof.
  intros Hn. assert (Hposed : well_posed (counting n)) by now repeat split. split; intros H.
  - assert (Hcolumn : forall j, (j < n)%nat -> column_sum r B j <= s).
    { intros j Hj. refine (Rle_trans _ _ _ _ (H _ (change_moves _ r B _
        (fun i => if (j =? i)%nat then 1 else 0) (single_step_pattern _ j Hposed) _))).
      - apply sum_le. intros t _. cbn [counting steps added_noise raised].
        rewrite (sum_single n j), Nat.eqb_refl, Rmult_1_r; [lra | exact Hj |].
        intros i _ Hi. destruct (Nat.eqb_spec j i); [congruence | ring].
      - intros i _. destruct (j =? i)%nat; split_Rabs; lra. }
    apply largest_le; [| exact Hcolumn].
    exact (Rle_trans _ _ _ (column_sum_nonneg r B 0) (Hcolumn O Hn)).
  - apply (sensitivity_above (counting n)). intros p Hp. cbn [counting steps added_noise].
    rewrite laplace_pair_sum. pose proof (right_norm_nonneg n r B).
    apply Rle_trans with (sum 1 (fun _ => right_norm n r B)); [| cbn [sum]; lra].
    apply sum_on_by_rank; [exact Hp | easy |]. intros. now apply le_largest.
Qed.

Lemma counting_twins_holds : counting_twins_statement.
Proof.
  intros n r A B Hn P. split; [| split].
  - intros s. rewrite <- (counting_sensitivity n r B s Hn). apply and_comm.
  - unfold max_se, max_cost, left_max_norm. cbn [P counting queries].
    rewrite Rpow_mult_distr, pow2_sqrt by apply largest_nonneg. ring.
  - unfold mean_se, mean_cost, left_frobenius_norm, Rdiv. cbn [P counting queries].
    rewrite !Rpow_mult_distr, pow_inv, !pow2_sqrt; [ring | apply pos_INR |].
    apply sum_nonneg. intros. apply row_square_nonneg.
Qed.
