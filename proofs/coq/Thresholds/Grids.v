(** Sums over the grid delta, 2 delta, 3 delta, ..., which stand in for integrals. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums ThresholdRules Spectrum.
Open Scope R_scope.

Lemma excess_nonneg omega tau : 0 <= excess omega tau.
Proof. apply Rmax_l. Qed.

Section Grid.
  Variable delta : R.
  Hypothesis Hdelta : 0 < delta.

  Definition integral (n : nat) (f : R -> R) : R :=
    sum n (fun b => delta * f ((INR b + 1) * delta)).

  Lemma integral_next n f : integral (S n) f = integral n f + delta * f ((INR n + 1) * delta).
  Proof. reflexivity. Qed.

  Lemma integral_le n f g : (forall s, f s <= g s) -> integral n f <= integral n g.
  Proof. intros H. apply sum_le. intros. apply Rmult_le_compat_l; [lra | apply H]. Qed.

  Lemma integral_const n c : integral n (fun _ => c) = INR n * delta * c.
  Proof. unfold integral. rewrite sum_const. ring. Qed.

  Lemma integral_plus n f g : integral n (fun s => f s + g s) = integral n f + integral n g.
  Proof. unfold integral. rewrite <- sum_plus. apply sum_ext. intros. ring. Qed.

  Lemma integral_scale n f c : integral n (fun s => f s * c) = integral n f * c.
  Proof. unfold integral. rewrite <- sum_scale_r. apply sum_ext. intros. ring. Qed.

  Lemma integral_sum n m (f : R -> nat -> R) :
    integral n (fun s => sum m (f s)) = sum m (fun j => integral n (fun s => f s j)).
  Proof. unfold integral. rewrite sum_swap. apply sum_ext. intros. now rewrite sum_scale_l. Qed.

  Lemma points_below n x : 0 <= x -> integral n (fun s => less s x) <= x.
  Proof.
    intros Hx. enough (H : _ /\ integral n (fun s => less s x) <= INR n * delta) by exact (proj1 H).
    induction n as [| n IH]; [unfold integral; simpl; lra |].
    rewrite integral_next, S_INR. unfold less at 2 4. destruct Rlt_dec; lra.
  Qed.

  Lemma points_reached n x : x <= INR n * delta ->
    x - 3 * delta <= integral n (fun s => 1 - less x (s + 2 * delta)).
  Proof.
    set (f s := 1 - less x (s + 2 * delta)).
    enough (x - 3 * delta <= integral n f \/ integral n f = INR n * delta) by lra.
    induction n as [| n IH]; [unfold integral; simpl; lra |].
    rewrite integral_next, S_INR. unfold f at 2 4, less. destruct Rlt_dec; lra.
  Qed.

  (** The area under (omega - s)+ to the right of tau. *)
  Lemma ramp_area n omega tau :
    integral n (fun s => (1 - less s (tau + delta)) * excess omega s) <= excess omega tau ^ 2 / 2.
  Proof.
    set (f s := _ * excess omega s). set (rest s := excess omega (Rmax tau s) ^ 2 / 2).
    assert (Hfalls : forall s t, s <= t -> excess omega t ^ 2 <= excess omega s ^ 2).
    { intros s t H. apply pow_incr. split; [apply excess_nonneg | apply Rle_max_compat_l; lra]. }
    enough (H : integral n f + rest (INR n * delta) <= excess omega tau ^ 2 / 2).
    { pose proof (pow2_ge_0 (excess omega (Rmax tau (INR n * delta)))). unfold rest in H. lra. }
    induction n as [| n IH].
    { pose proof (Hfalls _ _ (Rmax_l tau (INR 0 * delta))). unfold integral, rest. cbn [sum]. lra. }
    rewrite integral_next, S_INR, Rmult_plus_distr_r, Rmult_1_l. set (s := INR n * delta) in *.
    enough (delta * f (s + delta) + rest (s + delta) <= rest s) by lra.
    unfold f, rest, less. destruct Rlt_dec.
    - pose proof (Hfalls _ _ (Rle_max_compat_l s (s + delta) tau ltac:(lra))). lra.
    - rewrite !(Rmax_right tau) by lra. clear - Hdelta. unfold excess, Rmax.
      repeat destruct Rle_dec; nra.
  Qed.
End Grid.

Lemma grid_points_total n : sum n INR = INR n * (INR n - 1) / 2.
Proof. induction n as [| n IH]; [simpl; lra |]. rewrite sum_last, S_INR, IH. lra. Qed.

(** What holds on every grid that divides the unit interval holds in the limit. *)
Lemma le_in_the_limit a b error :
  (forall n delta, 0 < delta -> INR n * delta = 1 -> a <= b + delta * error) -> a <= b.
Proof.
  intros H. apply Rnot_lt_le. intros Hgap.
  destruct (many_steps (a - b) error ltac:(lra)) as [n Hn].
  assert (Hsteps : 0 < INR (S n)) by (apply lt_0_INR; lia).
  specialize (H (S n) _ (Rinv_0_lt_compat _ Hsteps) ltac:(apply Rinv_r; lra)).
  assert (Hle : a - b <= error / INR (S n)) by lra.
  rewrite le_div_iff, S_INR in Hle by assumption. lra.
Qed.
