From Coq Require Import Reals.
Open Scope R_scope.

(** Indices start at 0. A matrix is a function, and its size is given where it is used. *)
Definition matrix := nat -> nat -> R.

(** f 0 + ... + f (n-1), and the largest of 0, f 0, ..., f (n-1). *)
Fixpoint sum (n : nat) (f : nat -> R) : R :=
  match n with O => 0 | S k => sum k f + f k end.
Fixpoint largest (n : nat) (f : nat -> R) : R :=
  match n with O => 0 | S k => Rmax (largest k f) (f k) end.

Definition log2 (x : R) : R := ln x / ln 2.

(** The prefix-sum matrix. *)
Definition T : matrix := fun t j => if (j <=? t)%nat then 1 else 0.

(** A (n by r) times B (r by n) is M. *)
Definition factors (M : matrix) (n r : nat) (A B : matrix) : Prop :=
  forall t j, (t < n)%nat -> (j < n)%nat -> sum r (fun i => A t i * B i j) = M t j.

Definition row_square (r : nat) (A : matrix) (t : nat) : R := sum r (fun i => A t i ^ 2).
Definition column_sum (r : nat) (B : matrix) (j : nat) : R := sum r (fun i => Rabs (B i j)).
Definition right_norm (n r : nat) (B : matrix) : R := largest n (column_sum r B).

Definition max_se (n r : nat) (A B : matrix) : R :=
  2 * largest n (row_square r A) * right_norm n r B ^ 2.
Definition mean_se (n r : nat) (A B : matrix) : R :=
  2 * (sum n (row_square r A) / INR n) * right_norm n r B ^ 2.
