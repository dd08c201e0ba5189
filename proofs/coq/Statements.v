(** What each claim of a certificate means. A theorem from [certify prove] mentions nothing but
    these definitions and the standard library's, so no other Coq file needs reading.

    Hold them against Arkhipov and Kalinin, arXiv 2607.08963. A name in brackets, such as
    [max_constant <= c], is a claim of docs/format.md. *)
From Coq Require Import Arith ZArith Reals.
From Coq Require List Uint63.
Open Scope R_scope.

(** * Factorizations and their errors *)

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
Definition left_max_norm (n r : nat) (A : matrix) : R := sqrt (largest n (row_square r A)).
Definition left_frobenius_norm (n r : nat) (A : matrix) : R := sqrt (sum n (row_square r A)).

(** The max and the mean squared error at epsilon = 1. A is the paper's L, and B its R. *)
Definition max_se (n r : nat) (A B : matrix) : R :=
  2 * largest n (row_square r A) * right_norm n r B ^ 2.
Definition mean_se (n r : nat) (A B : matrix) : R :=
  2 * (sum n (row_square r A) / INR n) * right_norm n r B ^ 2.

(** Below, [error] is [max_se] or [mean_se]. The paper's c_2 and c_F are the infima of [cost]. *)
Definition measure := nat -> nat -> matrix -> matrix -> R.
Definition cost (error : measure) (n r : nat) (A B : matrix) : R := sqrt (error n r A B / 2).

(** * Bounds from above and from below *)

(** Some factorization of T_n has an error of at most x; every one has an error of at least x. *)
Definition achievable (error : measure) (n : nat) (x : R) : Prop :=
  exists r A B, factors T n r A B /\ error n r A B <= x.
Definition unavoidable (error : measure) (n : nat) (x : R) : Prop :=
  forall r A B, factors T n r A B -> x <= error n r A B.

Definition eventually (P : nat -> Prop) : Prop := exists start, forall n, (start <= n)%nat -> P n.

(** [max_constant <= c], [mean_constant <= c]: an error of c log2^3 n (1 + o(1)) is reached. *)
Definition achievable_constant (error : measure) (c : R) : Prop :=
  forall c', c < c' -> eventually (fun n => achievable error n (c' * log2 (INR n) ^ 3)).

(** [optimal_max_constant >= c], [optimal_mean_constant >= c]: none below that is. *)
Definition unavoidable_constant (error : measure) (c : R) : Prop :=
  forall c', c' < c -> eventually (fun n => unavoidable error n (c' * log2 (INR n) ^ 3)).

(** * Private counters: the upper bounds as [certify prove --privacy] states them *)

(** Two streams of integers differ by at most 1 at one step, and nowhere else. *)
Definition neighbours (x y : nat -> Z) : Prop :=
  exists c, (Z.abs (x c - y c) <= 1)%Z /\ forall j, j <> c -> x j = y j.

(** Outcome k = 0, 1, ... has probability p k. [expectation] asserts that its series converges. *)
Definition distribution (p : nat -> R) : Prop := (forall k, 0 <= p k) /\ infinite_sum p 1.
Definition expectation (p f : nat -> R) (e : R) : Prop := infinite_sum (fun k => p k * f k) e.

(** At each step t < n, a counter releases x 0 + ... + x t plus noise that does not depend on x. *)
Definition released (n : nat) (x : nat -> Z) (noise : nat -> R) : list R :=
  List.map (fun t => sum (S t) (fun j => IZR (x j)) + noise t) (List.seq 0 n).

(** If [test] is 1 on a set of outputs and 0 off it, P and Q are that set's two probabilities. *)
Definition differentially_private (eps : R) (n : nat) (p : nat -> R) (noise : matrix) : Prop :=
  forall x y test, neighbours x y -> (forall output, 0 <= test output <= 1) -> exists P Q,
    expectation p (fun k => test (released n x (noise k))) P /\
    expectation p (fun k => test (released n y (noise k))) Q /\ P <= exp eps * Q.

(** [overall] is [largest] for the paper's MaxSE, and [average] for its MeanSE. *)
Definition average (n : nat) (f : nat -> R) : R := sum n f / INR n.
Definition private_counter (overall : nat -> (nat -> R) -> R) (n : nat) (eps bound : R) : Prop :=
  exists p noise se, distribution p /\ differentially_private eps n p noise /\
    (forall t, expectation p (fun k => noise k t ^ 2) (se t)) /\ overall n se <= bound.

(** [max_se <= x], [mean_se <= x]: every error above x / eps^2 is reached; x itself need not be. *)
Definition privately_achievable overall (n : nat) (x : R) : Prop :=
  forall x', x < x' -> forall eps, 0 < eps -> private_counter overall n eps (x' / eps ^ 2).

(** The form of the paper's Theorem 1.1: an error of c log2^3 n / eps^2 (1 + o(1)) is reached. *)
Definition privately_achievable_constant overall (c : R) : Prop :=
  forall c', c < c' -> eventually (fun n => forall eps, 0 < eps ->
    private_counter overall n eps (c' * log2 (INR n) ^ 3 / eps ^ 2)).

(** * 0/1 factorizations *)

Definition zero_one (n r : nat) (A B : matrix) : Prop :=
  factors T n r A B /\
  forall t i, (t < n)%nat -> (i < r)%nat -> (A t i = 0 \/ A t i = 1) /\ (B i t = 0 \/ B i t = 1).

(** [zero_one_max_se <= x] and [zero_one_max_se >= x]. *)
Definition zero_one_achievable (error : measure) (n : nat) (x : R) : Prop :=
  exists r A B, zero_one n r A B /\ error n r A B <= x.
Definition zero_one_unavoidable (error : measure) (n : nat) (x : R) : Prop :=
  forall r A B, zero_one n r A B -> x <= error n r A B.

(** [zero_one_max_constant >= c], [zero_one_mean_constant >= c]. *)
Definition zero_one_constant (error : measure) (c : R) : Prop :=
  forall c', c' < c -> eventually (fun n => zero_one_unavoidable error n (c' * log2 (INR n) ^ 3)).

(** [zero_one_max_factor >= c], [zero_one_mean_factor >= c]. *)
Definition zero_one_max_cost_bound (c : R) : Prop := forall n, (2 <= n)%nat ->
  zero_one_unavoidable (cost max_se) n (c * sqrt (log2 (INR n - 1) ^ 3)).
Definition zero_one_mean_cost_bound (c : R) : Prop := forall n, (2 <= n)%nat ->
  zero_one_unavoidable (cost mean_se) n (c * sqrt ((1 - 1 / INR n) * log2 (INR n - 1) ^ 3)).

(** [entropy_constant <= kappa]. *)
Definition cbrt (x : R) : R := Rpower x (1 / 3).
Definition entropy_line (c r : R) : R := ln (1 + c) + r * ln (1 + 1 / c).
Definition entropy (r : R) : R := entropy_line r r.
Definition entropy_bound (kappa : R) : Prop := forall r, 0 < r -> entropy r <= kappa * cbrt r.

(** [binomial_constant <= c]. *)
Definition binomial (a b : nat) : R := INR (fact (a + b)) / (INR (fact a) * INR (fact b)).
Definition weighted_binomial (a b : nat) : R := (1 + INR a + INR b) * binomial a b.
Definition binomial_bound_at (c : R) (a b : nat) : Prop :=
  (1 <= a)%nat -> (1 <= b)%nat -> ln (weighted_binomial a b) <= c * cbrt (INR (a * a * b)).
Definition binomial_bound (c : R) : Prop := forall a b, binomial_bound_at c a b.

(** * T_2 and the triangle inequality *)

(** [t2_max_cost_squared] and [t2_mean_cost_squared] bound this at n = 2. *)
Definition squared_cost (error : measure) (n r : nat) (A B : matrix) : R := error n r A B / 2.

(** [triangle_gap_max >= x], [triangle_gap_mean >= x]: 2 T_2 is a sum of two matrices, and costs
    at least x more than they do together. *)
Definition triangle_gap (error : measure) (x : R) : Prop :=
  exists M1 r1 A1 B1 M2 r2 A2 B2,
    factors M1 2 r1 A1 B1 /\ factors M2 2 r2 A2 B2 /\
    (forall t j, (t < 2)%nat -> (j < 2)%nat -> M1 t j + M2 t j = 2 * T t j) /\
    forall r A B, factors (fun t j => 2 * T t j) 2 r A B ->
      cost error 2 r1 A1 B1 + cost error 2 r2 A2 B2 + x <= cost error 2 r A B.

(** [psi_minimum >= x], for the vectors (a, b) and (c, d). *)
Definition psi_bound (x : R) : Prop :=
  forall a b c d, -1 <= a <= 1 -> -1 <= b <= 1 -> -1 <= c <= 1 -> -1 <= d <= 1 ->
    x <= c ^ 2 + d ^ 2 + (a - c) ^ 2 + (b - d) ^ 2 - 3 / 2 * (a * d - b * c) ^ 2.

(** [determinant_ratio <= x], likewise. *)
Definition determinant_ratio_bound (x : R) : Prop :=
  forall a b c d, Rabs (a * d - b * c) <=
    x * Rmax (Rmax (Rabs a) (Rabs b)) (Rmax (Rabs c) (Rabs d))
      * Rmax (sqrt (a ^ 2 + b ^ 2)) (sqrt ((a + c) ^ 2 + (b + d) ^ 2)).

(** * Any workload, noise and participation: the kind [workload] *)

(** The named workloads. [toeplitz c] is lower triangular, and c is its first column. A given
    column is the one row of a table a, so that its matrix is [toeplitz (tabled a 0)]. *)
Definition toeplitz (c : nat -> R) : matrix :=
  fun t j => if (j <=? t)%nat then c (t - j)%nat else 0.
Definition prefix : matrix := T.
Definition window (w : Z) : matrix := toeplitz (fun d => if (Z.of_nat d <? w)%Z then 1 else 0).
Definition decay (a : R) : matrix := toeplitz (fun d => a ^ d).
Definition momentum (b : R) : matrix := toeplitz (fun d => sum (S d) (fun i => b ^ i)).
Definition means : matrix := fun t j => T t j / INR (S t).

(** A matrix that is copied from a certificate: integers in base 2^60, by rows, over one
    denominator. Coq cannot know that it is the matrix that you mean. *)
Inductive numeral :=
  Nought | Up (w : PrimInt63.int) (x : numeral) | Down (w : PrimInt63.int) (x : numeral).
Fixpoint numeral_value (x : numeral) : Z :=
  match x with
  | Nought => 0
  | Up w x => 2 ^ 60 * numeral_value x + Uint63.to_Z w
  | Down w x => 2 ^ 60 * numeral_value x - Uint63.to_Z w
  end.
Record table := { table_denominator : numeral; table_rows : list (list numeral) }.
Definition tabled (a : table) : matrix := fun t j =>
  IZR (numeral_value (List.nth j (List.nth t (table_rows a) nil) Nought))
  / IZR (numeral_value (table_denominator a)).

(** The workload has [queries] rows and [steps] columns. *)
Inductive noise_kind := Laplace | Gaussian.
Inductive participation_rule := Once | Separated (k b : nat) | Epochs (k : nat).
Record problem := { workload : matrix; queries : nat; steps : nat;
                    added_noise : noise_kind; participation : participation_rule }.

(** The sets of steps that one person may touch. *)
Fixpoint how_many (n : nat) (touched : nat -> bool) : nat :=
  match n with O => O | S j => how_many j touched + if touched j then 1 else 0 end.
Definition any_two (n : nat) (touched : nat -> bool) (Q : nat -> nat -> Prop) : Prop :=
  forall i j, (i < j < n)%nat -> touched i = true -> touched j = true -> Q i j.
Definition pattern (P : problem) (touched : nat -> bool) : Prop :=
  let n := steps P in
  match participation P with
  | Once => how_many n touched <= 1
  | Separated k b => how_many n touched <= k /\ any_two n touched (fun i j => i + b <= j)
  | Epochs k => any_two n touched (fun i j => i mod (n / k) = j mod (n / k))
  end%nat.

(** One person can move the r measurements B x this far. Row j of x is what they add at step j:
    a vector of d entries, of length at most 1 if they touch that step, and zero if not. *)
Definition moves (P : problem) (r : nat) (B : matrix) (distance : R) : Prop :=
  exists touched d (x : matrix), pattern P touched /\
    (forall j, (j < steps P)%nat -> row_square d x j <= if touched j then 1 else 0) /\
    let Bx := fun i c => sum (steps P) (fun j => B i j * x j c) in
    match added_noise P with
    | Laplace => d = 1%nat /\ distance = column_sum r Bx 0
    | Gaussian => distance = left_frobenius_norm r d Bx
    end.

(** [sensitivity <= s] and [sensitivity >= s], for a matrix B of r rows. *)
Definition sensitivity_at_most (P : problem) (r : nat) (B : matrix) (s : R) : Prop :=
  forall distance, moves P r B distance -> distance <= s.
Definition sensitivity_at_least (P : problem) (r : nat) (B : matrix) (s : R) : Prop :=
  exists distance, moves P r B distance /\ s <= distance.

(** A times B is the workload, and noise for a sensitivity of s is enough. *)
Definition sensitivity_bound := R.
Definition solves (P : problem) (r : nat) (A B : matrix) (s : sensitivity_bound) : Prop :=
  sensitivity_at_most P r B s /\ forall t j, (t < queries P)%nat -> (j < steps P)%nat ->
    sum r (fun i => A t i * B i j) = workload P t j.

(** [max_cost <= x] and [mean_cost <= x] bound these, for some A, B and s that solve P. *)
Definition max_cost (P : problem) (r : nat) (A : matrix) (s : R) : R :=
  s * left_max_norm (queries P) r A.
Definition mean_cost (P : problem) (r : nat) (A : matrix) (s : R) : R :=
  s * left_frobenius_norm (queries P) r A / sqrt (INR (queries P)).

(** [optimal_max_cost >= x], [optimal_mean_cost >= x]. *)
Definition unavoidable_cost (P : problem) (cost : problem -> nat -> matrix -> R -> R) x : Prop :=
  forall r A B (s : R), solves P r A B s -> x <= cost P r A s.

(** * A ball: the costs of one matrix, from both sides *)

(** B has r rows, and each of its entries is within [radius] of that of [centre]. A ball's theorem
    reads [forall B, in_ball P r centre radius B -> exists A s, solves P r A B s /\ ...]. There
    follow its bounds on the sensitivity of B, and its upper bounds on the costs of that one A. *)
Definition in_ball (P : problem) (r : nat) (centre : matrix) (radius : R) (B : matrix) : Prop :=
  forall i j, (i < r)%nat -> (j < steps P)%nat -> Rabs (B i j - centre i j) <= radius.

(** [max_cost >= x], [mean_cost >= x]: with this B, no A costs less. *)
Definition cost_at_least (P : problem) (cost : problem -> nat -> matrix -> R -> R) r B x : Prop :=
  forall A (s : R), solves P r A B s -> x <= cost P r A s.

(** [max_se >= x], [mean_se >= x]: the same for counting. *)
Definition error_at_least (error : measure) (n r : nat) (B : matrix) (x : R) : Prop :=
  forall A, factors T n r A B -> x <= error n r A B.
