(** The floor on long streams, from the closed form. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums LowerBoundRules Mixing ClosedForm.
Open Scope R_scope.

Lemma closed_form_above_ln n : (1 <= n)%nat ->
  8 * ln (INR n) ^ 3 / (9 * PI ^ 2) <= closed_form (INR n) (harmonic n) PI.
Proof.
  intros Hone. pose proof (le_INR _ _ Hone : 1 <= INR n) as Hn. pose proof (ln_nonneg _ Hn).
  assert (ln (INR n) <= harmonic n).
  { refine (Rle_trans _ _ _ _ (harmonic_above_ln n Hone)). apply ln_le; unfold frequency; lra. }
  unfold closed_form. rewrite <- (Rplus_0_l (8 * _ / _)).
  apply Rplus_le_compat; [apply le_div_iff; lra |].
  apply Rmult_le_compat_r; [pose proof PI_RGT_0; apply Rlt_le, Rinv_0_lt_compat; nra |].
  replace (8 * _) with ((2 * ln (INR n)) ^ 3) by ring.
  apply pow_incr. split; [lra | apply le_div_iff; nra].
Qed.

Theorem threshold_constant_holds : threshold_constant_statement.
Proof.
  unfold threshold_constant_statement. set (c := 8 * _ / _).
  assert (H : unavoidable_constant mean_se c).
  { intros c' Hc. exists 2%nat. intros n Hn r A B HAB. pose proof ln2_pos. pose proof PI_RGT_0.
    eapply Rle_trans; [| apply (threshold_closed_form_holds n), HAB; lia].
    eapply Rle_trans; [| apply closed_form_above_ln; lia].
    replace (8 * _ / _) with (c * log2 (INR n) ^ 3) by (unfold c, log2; field; lra).
    apply Rmult_le_compat_r, Rlt_le, Hc. apply pow_le, le_div_iff; [assumption |].
    rewrite Rmult_0_l. apply ln_nonneg, (le_INR 1). lia. }
  split; [exact H |]. intros c' [start Hstart]%H. exists start. auto using unavoidable_max.
Qed.

(** The constant of bands is the lower of the two. *)
Theorem lower_bound_constant_holds : lower_bound_constant_statement.
Proof.
  assert (Hlower : 3 * ln 2 ^ 3 / (4 * PI ^ 2) < 8 * ln 2 ^ 3 / (9 * PI ^ 2)).
  { pose proof (Rdiv_lt_0_compat _ _ (pow_lt _ 3 ln2_pos) (pow_lt _ 2 PI_RGT_0)).
    unfold Rdiv in *. rewrite !Rinv_mult. lra. }
  split; intros c Hc; apply threshold_constant_holds; lra.
Qed.
