(** What the checker of the kind [workload] finds: bounds on squares, so that no root is rounded. *)
From Coq Require Import Arith Reals List Lra.
From Certify Require Import Statements Sums Numbers Claims.
Open Scope R_scope.

(** One side of a quantity of docs/format.md. [Solved] has no number. *)
Inductive side :=
  | Solved | SensitivityAtMost | SensitivityAtLeast
  | Cost (m : metric) | CostAtLeast (m : metric) | OptimalCost (m : metric).

Definition cost_of (m : metric) := match m with Max => max_cost | Mean => mean_cost end.

(** The sensitivity is that of [own], a matrix with its number of rows. The costs are of A and B. *)
Record solution :=
  { own : nat * matrix;
    rank : nat; left_of : matrix; right_of : matrix; noise : sensitivity_bound }.

Definition sense (P : problem) (z : solution) (q : side) (x : R) : Prop :=
  match q with
  | Solved => solves P (rank z) (left_of z) (right_of z) (noise z)
  | SensitivityAtMost => sensitivity_at_most P (fst (own z)) (snd (own z)) x
  | SensitivityAtLeast => sensitivity_at_least P (fst (own z)) (snd (own z)) x
  | Cost m => cost_of m P (rank z) (left_of z) (noise z) <= x
  | CostAtLeast m => cost_at_least P (cost_of m) (rank z) (right_of z) x
  | OptimalCost m => unavoidable_cost P (cost_of m) x
  end.

Definition from_above (q : side) : bool :=
  match q with SensitivityAtMost | Cost _ => true | _ => false end.

Lemma sense_weaken P z q x y :
  (if from_above q then x <= y else y <= x) -> sense P z q x -> sense P z q y.
Proof.
  destruct q; cbn [from_above sense]; intros Hxy H; [exact H | | | lra | |].
  - intros distance Hmoves%H. lra.
  - destruct H as (distance & Hmoves & H). exists distance. split; [exact Hmoves | lra].
  - intros A s Hsolves%H. lra.
  - intros r A B s Hsolves%H. lra.
Qed.

Definition bounds := list (side * bigQ).
Definition all_true (P : problem) (known : bounds) (z : solution) : Prop :=
  Forall (fun f => sense P z (fst f) (sqrt (real (snd f)))) known.

(** Factors speak of some solution, and a ball of one for each matrix in it. *)
Inductive subject := Factor (r : nat) (B : matrix) | Around (r : nat) (B : matrix) (radius : R).

Definition holds (P : problem) (X : subject) (Q : solution -> Prop) : Prop :=
  match X with
  | Factor r B => exists r' A' B' s, Q (Build_solution (r, B) r' A' B' s)
  | Around r centre radius => 0 <= radius /\
      forall B, in_ball P r centre radius B -> exists A s, Q (Build_solution (r, B) r A B s)
  end.

Lemma holds_weaken P X (Q Q' : solution -> Prop) :
  (forall z, Q z -> Q' z) -> holds P X Q -> holds P X Q'.
Proof.
  intros H. destruct X as [r B | r centre radius].
  - intros (r' & A' & B' & s & HQ). exists r', A', B', s. auto.
  - intros [Hradius Hall]. split; [exact Hradius |]. intros B (A & s & HQ)%Hall. exists A, s. auto.
Qed.

Lemma holds_somewhere P X Q : holds P X Q ->
  holds P (match X with Factor r B | Around r B _ => Factor r B end) Q.
Proof.
  destruct X as [r B | r B radius]; [easy |]. intros [Hradius H].
  destruct (H B) as (A & s & HQ); [| now exists r, A, B, s].
  intros i j _ _. now rewrite Rminus_diag_eq, Rabs_R0.
Qed.

Definition reliable (P : problem) (X : subject) (derived : option bounds) : Prop :=
  forall known, derived = Some known -> holds P X (all_true P known).
