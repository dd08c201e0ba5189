(** The floor that the threshold inequality gives for any workload (proofs/thresholds.md). *)
From Coq Require Import Arith Reals.
From Certify Require Import Statements ThresholdRules WorkloadRules.
Open Scope R_scope.

(** The kappa of a row x of X. *)
Definition overshoot (d : nat) (omega x : nat -> R) (tau : R) : R :=
  sum d (fun k => excess (omega k) tau ^ 2 * x k ^ 2).

Definition is_price (d : nat) (omega x : nat -> R) (w : R) : Prop :=
  forall tau, 0 < tau -> 2 * tau * overshoot d omega x tau <= w ^ 2.

(** X is n by d, and WX shortens no vector by more than the factor sigma. *)
Definition threshold_floor_statement : Prop :=
  forall P d (X : matrix) (omega w : nat -> R) sigma,
    well_posed P -> added_noise P = Laplace -> 0 < sigma ->
    let m := queries P in let n := steps P in
    let Q t k := sum n (fun j => workload P t j * X j k) in
    (forall y, sigma ^ 2 * sum d (fun k => y k ^ 2)
               <= sum m (fun t => sum d (fun k => Q t k * y k) ^ 2)) ->
    (forall j, (j < n)%nat -> 0 <= w j /\ is_price d omega (X j) (w j)) ->
    let floor := sqrt (8 * sigma ^ 2 * sum d omega ^ 3 / (27 * INR m * sum n w ^ 2)) in
    unavoidable_cost P max_cost floor /\ unavoidable_cost P mean_cost floor.

(** What a price must meet at two neighbouring cuts. *)
Definition covers_piece (kappa : R -> R) (w a b : R) : Prop :=
  (a + b) ^ 2 * kappa a <= 2 * b * w ^ 2 /\ (a + b) ^ 2 * kappa b <= 2 * a * w ^ 2.

(** The cuts are t 0 < ... < t J. *)
Definition threshold_cuts_statement : Prop :=
  forall d (omega x t : nat -> R) J w, let kappa := overshoot d omega x in
    0 < t O -> (forall k, (k < d)%nat -> omega k <= t J) -> 2 * t O * kappa 0 <= w ^ 2 ->
    (forall i, (i < J)%nat -> t i < t (S i) /\ covers_piece kappa w (t i) (t (S i))) ->
    is_price d omega x w.
