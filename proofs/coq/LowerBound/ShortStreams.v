(** The floors at the lengths 1 and 2, and why a floor holds at all greater lengths. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums LowerBoundRules Dimensions Mixing.
From Certify Require TwoByTwo.
Open Scope R_scope.

(** The identities are those of certificates/non-norm.json. *)
Lemma gram_three_halves : TwoByTwo.gram_inequality (3 / 2).
Proof.
  intros p s g D Hp HD. apply (Rmult_le_reg_l p); [lra |].
  destruct (Rle_lt_dec (2 / 3) p).
  - assert (0 <= (3 * p - 2) * ((1 - g) ^ 2 - D)) by (apply Rmult_le_pos; lra).
    assert (0 <= (1 - p) * (3 * p - 2)) by (apply Rmult_le_pos; lra).
    assert (0 <= (1 - p) * g ^ 2) by (apply Rmult_le_pos; [lra | apply pow2_ge_0]).
    pose proof (pow2_ge_0 (2 * p + g - 2)). unfold D in *. lra.
  - assert (0 <= (2 - 3 * p) * D) by (apply Rmult_le_pos; lra).
    pose proof (pow2_ge_0 g). pose proof (pow2_ge_0 (p - g)). unfold D in *. lra.
Qed.

Lemma floor_three : unavoidable mean_se 2 3.
Proof.
  intros r A B HAB. pose proof (TwoByTwo.mean_cost_bound _ gram_three_halves r A B HAB) as H.
  rewrite Rmax_left in H by lra. unfold squared_cost in H. lra.
Qed.

Lemma largest_index n (f : nat -> R) :
  exists t, (t <= n)%nat /\ forall u, (u <= n)%nat -> f u <= f t.
Proof.
  induction n as [| n (t & Ht & IH)]; [exists O; split; [lia | intros u ->%Nat.le_0_r; lra] |].
  destruct (Rle_lt_dec (f t) (f (S n))); [exists (S n) | exists t]; (split; [lia |]);
    intros u [Hu%IH | ->]%Nat.le_succ_r; lra.
Qed.

Lemma skip_within n t j : (j < n)%nat -> (skip t j < S n)%nat.
Proof. unfold skip. destruct (j <? t)%nat; lia. Qed.

Lemma T_skipped t u j : T (skip t u) (skip t j) = T u j.
Proof.
  unfold T. replace (skip t j <=? skip t u)%nat with (j <=? u)%nat; [reflexivity |].
  apply Bool.eq_true_iff_eq. rewrite !Nat.leb_le. unfold skip.
  destruct (Nat.ltb_spec u t), (Nat.ltb_spec j t); lia.
Qed.

(** Delete the longest row of L, and the same column of R. *)
Lemma one_step_longer n x : (1 <= n)%nat -> unavoidable mean_se n x -> unavoidable mean_se (S n) x.
Proof.
  intros Hn%lt_0_INR H r A B HAB.
  destruct (largest_index n (row_square r A)) as (t & Ht & Hlongest).
  eapply Rle_trans;
    [apply (H r (fun u => A (skip t u)) (fun i j => B i (skip t j))) | apply mean_se_le].
  - intros u j Hu Hj. rewrite <- (T_skipped t). apply HAB; now apply skip_within.
  - rewrite (sum_skip t n), S_INR by exact Ht.
    change (sum n (row_square r _)) with (sum n (fun u => row_square r A (skip t u))).
    set (rest := sum n _). assert (rest <= INR n * row_square r A t).
    { apply sum_le_const. intros u Hu. apply Hlongest. pose proof (skip_within n t u Hu). lia. }
    assert (rest / INR n * INR n = rest) by (field; lra). apply le_div_iff; nra.
  - apply largest_le; [apply right_norm_nonneg |]. intros j Hj.
    now apply (le_largest (S n) (skip t j) (column_sum r B)), skip_within.
Qed.

Theorem short_streams_holds : short_streams_statement.
Proof.
  split; [now apply floor_two | split; [exact floor_three |]]. intros n longer x [Hn Hlonger] H.
  enough (unavoidable mean_se longer x) by auto using unavoidable_max.
  induction Hlonger; [exact H | apply one_step_longer; [lia | assumption]].
Qed.
