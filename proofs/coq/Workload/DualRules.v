(** The rule for the floor from a dual (proofs/dual.md). *)
From Coq Require Import Arith Reals.
From Certify Require Import Statements WorkloadRules.
Open Scope R_scope.

Definition transposed (U : matrix) : matrix := fun j t => U t j.

(** Each absolute row sum of U^T U is at most kappa, for an m by d matrix U. *)
Definition gram_rows_within (m d : nat) (U : matrix) (kappa : R) : Prop :=
  forall i, (i < d)%nat -> sum d (interaction Gaussian m U i) <= kappa.

(** The matrix x, of w columns, is zero off the steps that are touched, and no row has a squared
    norm above q. Those steps are one step, or a pattern if the noise is Gaussian. *)
Definition change_within (P : problem) (w : nat) (x : matrix) (q : R) : Prop :=
  0 <= q /\ exists touched : nat -> bool,
    (forall j, (j < steps P)%nat -> row_square w x j <= if touched j then q else 0) /\
    ((exists step, (step < steps P)%nat /\ forall j, touched j = true -> j = step) \/
     added_noise P = Gaussian /\ pattern P touched).

(** Change c < C is the matrix [x c], and it meets the columns c w, ..., c w + w - 1 of U. *)
Definition workload_floor_statement : Prop :=
  forall P C w (x : nat -> matrix) (U : matrix) (a q : nat -> R) kappa low,
    well_posed P -> 0 <= kappa -> let m := queries P in
    (forall c, (c < C)%nat -> change_within P w (x c) (q c)) ->
    gram_rows_within m (C * w) U kappa \/ gram_rows_within (C * w) m (transposed U) kappa ->
    low <= sum C (fun c => sum w (fun i => sum m (fun t =>
             a t * U t (c * w + i)%nat * sum (steps P) (fun j => workload P t j * x c j i)))) ->
    let floor weight := sqrt (Rmax 0 low ^ 2 / (kappa * weight * sum C q)) in
    unavoidable_cost P max_cost (floor (sum m (fun t => a t ^ 2))) /\
    forall top, (forall t, (t < m)%nat -> a t ^ 2 <= top) ->
      unavoidable_cost P mean_cost (floor (INR m * top)).
