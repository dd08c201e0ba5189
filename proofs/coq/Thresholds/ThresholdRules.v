(** The threshold inequality (proofs/thresholds.md). *)
From Coq Require Import Arith Reals.
From Certify Require Import Statements.
Open Scope R_scope.

(** Entry (k, l) of B A^T, for matrices of r columns, and of the identity. *)
Definition row_product (r : nat) (B A : matrix) : matrix :=
  fun k l => sum r (fun i => B k i * A l i).
Definition identity : matrix := fun k l => if (k =? l)%nat then 1 else 0.

(** The part of a weight above a threshold. *)
Definition excess (omega tau : R) : R := Rmax 0 (omega - tau).

(** What column i of A, of d entries, adds to the right side at the threshold tau. *)
Definition column_charge (d : nat) (omega : nat -> R) (A : matrix) (i : nat) (tau : R) : R :=
  tau + sum d (fun k => excess (omega k) tau ^ 2 * A k i ^ 2) / 2.

(** A and B are d by r. The weights omega may have any sign. *)
Definition threshold_inequality_statement : Prop :=
  forall d r (A B : matrix) (omega tau : nat -> R),
    (forall k l, (k < d)%nat -> (l < d)%nat -> row_product r B A k l = identity k l) ->
    (forall i, (i < r)%nat -> 0 <= tau i) ->
    sum d omega <= sum d (row_square r B) / 2 + sum r (fun i => column_charge d omega A i (tau i)).

(** If B A^T misses the identity by a matrix of rank one, that costs the largest weight. *)
Definition threshold_inequality_rank_one_statement : Prop :=
  forall d r (A B : matrix) (x y omega tau : nat -> R) top,
    (forall k l, (k < d)%nat -> (l < d)%nat -> row_product r B A k l = identity k l - x k * y l) ->
    (forall i, (i < r)%nat -> 0 <= tau i) ->
    0 <= top -> (forall k, (k < d)%nat -> omega k <= top) ->
    sum d omega <= sum d (row_square r B) / 2 + sum r (fun i => column_charge d omega A i (tau i))
                   + top.
