(** From a checker to a theorem about private counters. The tactic [by_checker] puts a claim about
    factors in place of each claim about counters, has [Claims.by_checker] prove those, and applies
    the rules of this folder. A mistake in it can only make a proof fail. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statements Sums PrivateCounter.
From Certify Require Claims.
Open Scope R_scope.

Section Sufficient.
  Variable overall : nat -> (nat -> R) -> R.
  Hypothesis Hoverall : summary overall.

  Lemma from_error n r A B x :
    factors T n r A B /\ error_by overall n r A B <= x -> privately_achievable overall n x.
  Proof. intros H. apply (counter_of_factorization _ _ _ Hoverall). now exists r, A, B. Qed.

  Lemma from_cost n r A B x : factors T n r A B /\ cost (error_by overall) n r A B <= x ->
    privately_achievable overall n (2 * x ^ 2).
  Proof.
    intros [HAB Hx]. apply (from_error n r A B). split; [exact HAB |]. unfold cost in Hx.
    set (e := error_by overall n r A B) in *. destruct (Rle_lt_dec 0 e); [| nra].
    pose proof (sqrt_pos (e / 2)). pose proof (sqrt_sqrt (e / 2) ltac:(lra)). nra.
  Qed.

  Lemma from_base_constant n r A B c :
    factors T n r A B /\ 2 <= INR n /\ error_by overall n r A B / log2 (INR n) ^ 3 <= c ->
    privately_achievable overall n (c * log2 (INR n) ^ 3).
  Proof.
    intros (HAB & Hn & Hc). apply (from_error n r A B). split; [exact HAB |].
    apply div_le_iff; [now apply log2_cubed_pos | exact Hc].
  Qed.
End Sufficient.

Ltac error_for overall :=
  lazymatch overall with largest => constr:(max_se) | average => constr:(mean_se) end.
Ltac summary_of overall :=
  lazymatch overall with
  | largest => constr:(largest_summary)
  | average => constr:(average_summary)
  end.

(** Claims about the factors A and B from which P follows. *)
Ltac about_factors r A B P :=
  lazymatch P with
  | ?P /\ ?Q =>
      let P := about_factors r A B P in let Q := about_factors r A B Q in constr:(P /\ Q)
  | privately_achievable ?overall ?n (2 * ?x ^ 2) =>
      let error := error_for overall in constr:(factors T n r A B /\ cost error n r A B <= x)
  | privately_achievable ?overall ?n (?c * ?cube) =>
      let error := error_for overall in
      constr:(factors T n r A B /\ 2 <= INR n /\ error n r A B / cube <= c)
  | privately_achievable ?overall ?n ?x =>
      let error := error_for overall in constr:(factors T n r A B /\ error n r A B <= x)
  | privately_achievable_constant ?overall ?c =>
      let error := error_for overall in constr:(achievable_constant error c)
  | _ => P
  end.

(** H proves what [about_factors] made of the goal. *)
Ltac conclude H :=
  lazymatch goal with
  | |- _ /\ _ => split; [apply proj1 in H | apply proj2 in H]; conclude H
  | |- privately_achievable ?overall _ (2 * _ ^ 2) =>
      let known := summary_of overall in exact (from_cost _ known _ _ _ _ _ H)
  | |- privately_achievable ?overall _ (_ * _) =>
      let known := summary_of overall in exact (from_base_constant _ known _ _ _ _ _ H)
  | |- privately_achievable ?overall _ _ =>
      let known := summary_of overall in exact (from_error _ known _ _ _ _ _ H)
  | |- privately_achievable_constant ?overall _ =>
      let known := summary_of overall in exact (counter_of_constant _ _ known H)
  | |- _ => exact H
  end.

Ltac by_rules soundness :=
  let body := lazymatch goal with
    | |- exists (n r : nat) (A B : matrix), @?P n r A B => P
    | |- exists n : nat, @?P n => constr:(fun (n _ : nat) (_ _ : matrix) => P n)
    | |- ?P => constr:(fun (_ _ : nat) (_ _ : matrix) => P)
    end in
  let H := fresh in let n := fresh "n" in let r := fresh "r" in
  let A := fresh "A" in let B := fresh "B" in
  assert (H : exists (n r : nat) (A B : matrix),
    ltac:(let P := eval cbv beta in (body n r A B) in let P := about_factors r A B P in exact P))
    by Claims.by_checker soundness;
  destruct H as (n & r & A & B & H);
  lazymatch goal with
  | |- exists (_ _ : nat) (_ _ : matrix), _ => exists n, r, A, B
  | |- exists _ : nat, _ => exists n
  | |- _ => idtac
  end; conclude H.

(** [soundness] has the type [sound (derive witness)]. *)
Ltac by_checker soundness :=
  lazymatch goal with
  | |- context [privately_achievable] => by_rules soundness
  | |- context [privately_achievable_constant] => by_rules soundness
  | |- _ => Claims.by_checker soundness
  end.
