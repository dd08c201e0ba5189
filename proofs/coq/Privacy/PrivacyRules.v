(** From a factorization to a private counter (proofs/private-counter.md). *)
From Coq Require Import Reals.
From Certify Require Import Statements.
Open Scope R_scope.

Definition private_max_statement : Prop :=
  forall n x, achievable max_se n x -> privately_achievable largest n x.
Definition private_mean_statement : Prop :=
  forall n x, achievable mean_se n x -> privately_achievable average n x.

Definition private_max_constant_statement : Prop :=
  forall c, achievable_constant max_se c -> privately_achievable_constant largest c.
Definition private_mean_constant_statement : Prop :=
  forall c, achievable_constant mean_se c -> privately_achievable_constant average c.

(** No theorem about a certificate uses the next two. They show that privacy, as Statements.v
    defines it, cannot be had for nothing. *)
Definition noiseless_not_private_statement : Prop :=
  forall eps n p, (1 <= n)%nat -> distribution p ->
    ~ differentially_private eps n p (fun _ _ => 0).

Definition private_error_positive_statement : Prop :=
  forall eps n bound, (1 <= n)%nat ->
    private_counter largest n eps bound \/ private_counter average n eps bound -> 0 < bound.
