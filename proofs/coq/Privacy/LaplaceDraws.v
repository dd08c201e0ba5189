(** r independent draws u_0, ..., u_(r-1) of discrete Laplace noise. The outcome of r + 1 draws is
    a pair: that of the first r, and that of the last. *)
From Coq Require Import Arith ZArith Reals Lra Lia.
From Certify Require Import Statements Sums Series Independence Laplace.
Open Scope R_scope.

(** With no draw, outcome 0 is certain. *)
Fixpoint draws (rate : R) (r : nat) : nat -> R :=
  match r with
  | O => fun k => match k with O => 1 | S _ => 0 end
  | S r' => independent (draws rate r') (laplace rate)
  end.

(** The sum of a_i u_i in an outcome. *)
Fixpoint combination (r : nat) (a : nat -> R) : nat -> R :=
  match r with
  | O => fun _ => 0
  | S r' => on_pair (fun i j => combination r' a i + a r' * IZR (integer_at j))
  end.

(** From the outcome with the draws u_i to the one with the draws u_i + s_i. *)
Fixpoint shifted (r : nat) (s : nat -> Z) : nat -> nat :=
  match r with
  | O => fun k => k
  | S r' => on_pair (fun i j => pair_number (shifted r' s i) (integer_number (integer_at j + s r')))
  end.

Lemma shifted_back r s k : shifted r (fun i => (- s i)%Z) (shifted r s k) = k.
Proof.
  revert k. induction r as [| r IH]; intros k; [reflexivity |]. cbn [shifted].
  unfold on_pair at 2. rewrite on_pair_number, IH, integer_at_number.
  rewrite <- Z.add_assoc, Z.add_opp_diag_r, Z.add_0_r, integer_number_at. apply pair_number_at.
Qed.

Lemma combination_shifted r a s k :
  combination r a (shifted r s k) = combination r a k + sum r (fun i => a i * IZR (s i)).
Proof.
  revert k. induction r as [| r IH]; intros k; cbn [combination shifted sum]; [ring |].
  unfold on_pair at 2. rewrite on_pair_number, IH, integer_at_number, plus_IZR.
  unfold on_pair. ring.
Qed.

Section Draws.
  Variable rate : R.
  Hypothesis Hrate : 0 < rate.

  Lemma draws_distribution r : distribution (draws rate r).
  Proof.
    induction r as [| r IH]; [| now apply independent_distribution, laplace_distribution].
    split; [intros [| k]; simpl; lra |]. apply series_limit. intros gap Hgap. exists O. intros N _.
    rewrite sum_first, sum_zero by reflexivity. apply Rabs_def1; simpl; lra.
  Qed.

  Lemma draws_nonneg r k : 0 <= draws rate r k.
  Proof. apply draws_distribution. Qed.

  Lemma draws_shifted r s k :
    draws rate r k <=
    exp (rate * sum r (fun i => Rabs (IZR (s i)))) * draws rate r (shifted r s k).
  Proof.
    revert k. induction r as [| r IH]; intros k.
    - cbn [sum shifted]. rewrite Rmult_0_r, exp_0. lra.
    - cbn [sum shifted draws]. unfold independent. unfold on_pair at 1 3.
      rewrite on_pair_number. unfold laplace. rewrite integer_at_number, plus_IZR.
      rewrite Rmult_plus_distr_l, exp_plus. eapply Rle_trans.
      + apply Rmult_le_compat; [apply draws_nonneg | now apply laplace_weight_nonneg | apply IH |].
        now apply laplace_weight_shift with (s := IZR (s r)).
      + lra.
  Qed.

  Lemma combination_square_le r a N :
    sum N (fun k => draws rate r k * combination r a k ^ 2) <=
    2 / rate ^ 2 * sum r (fun i => a i ^ 2).
  Proof.
    set (variance := 2 / rate ^ 2). induction r as [| r IH].
    - rewrite sum_zero; simpl; intros; lra.
    - set (term i j :=
        draws rate r i * (laplace rate j * (combination r a i + a r * IZR (integer_at j)) ^ 2)).
      rewrite (sum_ext _ _ (on_pair term)) by (intros; apply Rmult_assoc).
      eapply Rle_trans; [apply sum_pairs_le; intros i j |].
      { apply Rmult_le_pos; [apply draws_nonneg |].
        apply Rmult_le_pos; [now apply laplace_weight_nonneg | apply pow2_ge_0]. }
      apply Rle_trans with (sum N (fun i =>
        draws rate r i * combination r a i ^ 2 + draws rate r i * (a r ^ 2 * variance))).
      + apply sum_le. intros i _. unfold term. rewrite sum_scale_l, <- Rmult_plus_distr_l.
        apply Rmult_le_compat_l; [apply draws_nonneg | now apply laplace_square_le].
      + rewrite sum_plus, sum_scale_r, sum_last.
        pose proof (partial_mass_le _ N (draws_distribution r)).
        assert (0 <= variance) by (apply le_div_iff; nra).
        assert (0 <= a r ^ 2 * variance) by nra. nra.
  Qed.

  Lemma combination_variance r a :
    {v | expectation (draws rate r) (fun k => combination r a k ^ 2) v /\
         v <= 2 / rate ^ 2 * sum r (fun i => a i ^ 2)}.
  Proof.
    apply bounded_series; [| apply combination_square_le].
    intros k. apply Rmult_le_pos; [apply draws_nonneg | apply pow2_ge_0].
  Qed.

  (** If g after a shift is f before it, then their expectations are close. *)
  Lemma shifted_expectation_le r s f g P Q eps :
    (forall k, 0 <= g k) -> (forall k, f k = g (shifted r s k)) ->
    rate * sum r (fun i => Rabs (IZR (s i))) <= eps ->
    expectation (draws rate r) f P -> expectation (draws rate r) g Q -> P <= exp eps * Q.
  Proof.
    intros Hg Hf Heps HP HQ. apply (series_le _ _ _ HP). intros N.
    set (term k := draws rate r k * g k).
    apply Rle_trans with (exp eps * sum N (fun k => term (shifted r s k))).
    - rewrite <- sum_scale_l. apply sum_le. intros k _. unfold term. rewrite Hf, <- Rmult_assoc.
      apply Rmult_le_compat_r; [apply Hg |]. apply (Rle_trans _ _ _ (draws_shifted r s k)).
      apply Rmult_le_compat_r; [apply draws_nonneg | now apply exp_mono].
    - apply Rmult_le_compat_l; [apply Rlt_le, exp_pos |]. apply rearranged_sum_le; [| exact HQ |].
      + intros k. apply Rmult_le_pos; [apply draws_nonneg | apply Hg].
      + intros j k Hsame. now rewrite <- (shifted_back r s j), Hsame, shifted_back.
  Qed.
End Draws.
