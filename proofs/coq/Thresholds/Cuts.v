(** Finitely many cuts decide a price, because kappa is convex and does not rise. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums ThresholdRules ThresholdFloorRules.
Open Scope R_scope.

Section Overshoot.
  Variables (d : nat) (omega x : nat -> R).
  Notation kappa := (overshoot d omega x).

  Lemma overshoot_nonneg tau : 0 <= kappa tau.
  Proof. apply sum_nonneg. intros. apply Rmult_le_pos; apply pow2_ge_0. Qed.

  Lemma overshoot_falls a b : a <= b -> kappa b <= kappa a.
  Proof.
    intros H. apply sum_le. intros k _. apply Rmult_le_compat_r; [apply pow2_ge_0 |].
    apply pow_incr. split; [apply Rmax_l | apply Rle_max_compat_l; lra].
  Qed.

  Lemma overshoot_convex a tau b : a <= tau <= b ->
    (b - a) * kappa tau <= (b - tau) * kappa a + (tau - a) * kappa b.
  Proof.
    intros H. unfold overshoot. rewrite <- !sum_scale_l, <- sum_plus. apply sum_le. intros k _.
    rewrite <- !Rmult_assoc, <- Rmult_plus_distr_r. apply Rmult_le_compat_r; [apply pow2_ge_0 |].
    set (e := excess (omega k)).
    assert (Htangent : forall s, e tau ^ 2 - 2 * e tau * (s - tau) <= e s ^ 2).
    { intros s. pose proof (pow2_ge_0 (e s - e tau)).
      enough (e tau * (e tau - (s - tau)) <= e tau * e s) by lra.
      pose proof (Rmax_r 0 (omega k - s)). unfold e, excess.
      apply (Rmax_case_strong 0 (_ - tau)); nra. }
    pose proof (Rmult_le_compat_l (b - tau) _ _ ltac:(lra) (Htangent a)).
    pose proof (Rmult_le_compat_l (tau - a) _ _ ltac:(lra) (Htangent b)). lra.
  Qed.

  (** kappa lies under the tangent to w^2 / (2 tau) at the middle of the piece. *)
  Lemma piece_price w a tau b : 0 < a -> a < tau <= b -> covers_piece kappa w a b ->
    2 * tau * kappa tau <= w ^ 2.
  Proof.
    intros Ha Htau [Hleft Hright]. assert (Hsum : 0 < (a + b) ^ 2) by (apply pow_lt; lra).
    assert (Hline : (a + b) ^ 2 * kappa tau <= 2 * (a + b - tau) * w ^ 2).
    { apply (Rmult_le_reg_l (b - a)); [lra |].
      pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hsum) (overshoot_convex a tau b ltac:(lra))).
      apply (Rmult_le_compat_l (b - tau)) in Hleft; [| lra].
      apply (Rmult_le_compat_l (tau - a)) in Hright; lra. }
    apply (Rmult_le_reg_l _ _ _ Hsum). apply (Rmult_le_compat_l tau) in Hline; [| lra].
    pose proof (pow2_ge_0 ((a + b - 2 * tau) * w)). lra.
  Qed.
End Overshoot.

Lemma threshold_cuts_holds : threshold_cuts_statement.
Proof.
  intros d omega x t J w kappa Hfirst Hlast Hstart Hpieces tau Htau.
  destruct (Rlt_le_dec (t J) tau) as [Hbeyond | Hwithin].
  { unfold overshoot. rewrite sum_zero; [pose proof (pow2_ge_0 w); lra |].
    intros k Hk%Hlast. unfold excess. rewrite Rmax_left; lra. }
  enough (H : forall i, (i <= J)%nat -> 0 < t i /\ (tau <= t i -> 2 * tau * kappa tau <= w ^ 2))
    by now apply (H J).
  induction i as [| i IH]; intros Hi.
  - split; [exact Hfirst |]. intros Hbefore. refine (Rle_trans _ _ _ _ Hstart).
    apply Rmult_le_compat; [lra | apply overshoot_nonneg | lra | apply overshoot_falls; lra].
  - destruct IH as [Hpositive IH]; [lia |]. destruct (Hpieces i Hi) as [Hrises Hcovers].
    split; [lra |]. intros Hbefore. destruct (Rle_lt_dec tau (t i)); [auto |].
    now apply (piece_price d omega x w (t i) tau (t (S i))).
Qed.
