(** The rules of a ball (proofs/ball.md). *)
From Coq Require Import Arith Reals.
From Certify Require Import Statements Sums Solving Lengths WorkloadRules.
Open Scope R_scope.

(** The mu of docs/format.md. *)
Definition drift (P : problem) (r : nat) (radius : R) : R :=
  radius * INR (most P) * root (added_noise P) (INR r).

Definition ball_sensitivity_statement : Prop :=
  forall P r centre radius B s, well_posed P -> 0 <= radius -> in_ball P r centre radius B ->
    (sensitivity_at_most P r centre s -> sensitivity_at_most P r B (s + drift P r radius)) /\
    (sensitivity_at_least P r centre s ->
       sensitivity_at_least P r B (Rmax 0 (s - drift P r radius))).

(** The singular values of the r by n matrix Q lie from [low] to [high]. *)
Definition singular_values (r n : nat) (Q : matrix) (low high : R) : Prop :=
  (forall y, low * norm n y <= norm r (applied n Q y)) /\ stretches r n Q high.

(** The three rows of the table in docs/format.md. Any bound on an operator norm will do for
    theta and nu: the Frobenius norm is one, and so is this for a Toeplitz matrix. *)
Definition ball_shapes_statement : Prop :=
  (forall n c, stretches n n (toeplitz c) (sum n (fun t => Rabs (c t)))) /\
  (forall n Q theta, stretches n n (minus_matrix Q identity) theta ->
     singular_values n n Q (1 - theta) (1 + theta)) /\
  (forall r n Q theta, stretches n n (minus_matrix (product r (flipped Q) Q) identity) theta ->
     singular_values r n Q (sqrt (1 - theta)) (sqrt (1 + theta))).

Definition is_left (P : problem) (r : nat) (A B : matrix) : Prop :=
  forall t j, (t < queries P)%nat -> (j < steps P)%nat -> product r A B t j = workload P t j.

(** V is within eta of the workload. Each row of A is bounded by the same row of V S. *)
Definition ball_left_statement : Prop :=
  forall P r (centre S V B : matrix) radius eta nu low high,
    let m := queries P in let n := steps P in
    let tau := radius * sqrt (INR r * INR n) * nu in let zeta := eta * sqrt (INR n) * nu in
    let u t := norm n (product n V S t) in
    0 <= radius -> 0 <= eta -> stretches n n S nu ->
    singular_values r n (product n centre S) low high -> tau < low ->
    (forall t j, (t < m)%nat -> (j < n)%nat -> Rabs (workload P t j - V t j) <= eta) ->
    in_ball P r centre radius B ->
    (exists A, is_left P r A B /\
       forall t, (t < m)%nat -> (low - tau) * norm r (A t) <= u t + zeta) /\
    (forall A, is_left P r A B ->
       forall t, (t < m)%nat -> u t <= (high + tau) * norm r (A t) + zeta).
