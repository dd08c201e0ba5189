(** Every final statement, and every definition that one mentions. Theorems.v proves each
    NAME_statement as NAME, so no other Coq file needs reading.

    The first three sections hold the main results, to be read against Arkhipov and Kalinin,
    arXiv 2607.08963. The others state the rules that the kernel applies. *)
From Coq Require Import Reals.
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

(** The max and the mean squared error at epsilon = 1. A is the paper's L, and B its R. *)
Definition max_se (n r : nat) (A B : matrix) : R :=
  2 * largest n (row_square r A) * right_norm n r B ^ 2.
Definition mean_se (n r : nat) (A B : matrix) : R :=
  2 * (sum n (row_square r A) / INR n) * right_norm n r B ^ 2.

(** Some factorization of T_n has an error ([max_se] or [mean_se]) of at most [bound]. *)
Definition achievable (error : nat -> nat -> matrix -> matrix -> R) (n : nat) (bound : R) :=
  exists r A B, factors T n r A B /\ error n r A B <= bound.

(** * The headline *)

Definition headline_max_statement : Prop :=
  forall n, (1 <= n)%nat ->
    achievable max_se n (0.0550 * log2 (INR n) ^ 3 + 2 * (log2 (INR n) + 10) ^ 2).

Definition headline_mean_statement : Prop :=
  forall n, (1 <= n)%nat ->
    achievable mean_se n (0.0525 * log2 (INR n) ^ 3 + 4 * (log2 (INR n) + 10) ^ 2).

(** Smaller leading constants, from budgeted cascades. *)
Definition record_max_statement : Prop :=
  forall n, (1 <= n)%nat ->
    achievable max_se n (0.0533 * log2 (INR n) ^ 3 + 3 * (log2 (INR n) + 10) ^ 2).

Definition record_mean_statement : Prop :=
  forall n, (1 <= n)%nat ->
    achievable mean_se n (0.0518 * log2 (INR n) ^ 3 + 4 * (log2 (INR n) + 10) ^ 2).

(** * T_2 and the triangle inequality *)

(** The paper's costs: c_2 is the infimum of [cost max_se], and c_F that of [cost mean_se]. *)
Definition cost (error : nat -> nat -> matrix -> matrix -> R) n r A B : R :=
  sqrt (error n r A B / 2).

(** T_2 costs exactly [least], and c T_2 at least c times that. *)
Definition t2_cost_is error (least : R) : Prop :=
  (exists r A B, factors T 2 r A B /\ cost error 2 r A B = least) /\
  (forall c r A B, 0 < c -> factors (fun t j => c * T t j) 2 r A B ->
     c * least <= cost error 2 r A B).

Definition t2_max_cost_statement : Prop := t2_cost_is max_se (sqrt 2).
Definition t2_mean_cost_statement : Prop := t2_cost_is mean_se (sqrt (3 / 2)).

(** 2 T_2 is a sum of two matrices, and costs at least [excess] more than they do together. *)
Definition triangle_fails_by error (excess : R) : Prop :=
  0 < excess /\ exists M1 r1 A1 B1 M2 r2 A2 B2,
    factors M1 2 r1 A1 B1 /\ factors M2 2 r2 A2 B2 /\
    (forall t j, M1 t j + M2 t j = 2 * T t j) /\
    forall r A B, factors (fun t j => 2 * T t j) 2 r A B ->
      cost error 2 r1 A1 B1 + cost error 2 r2 A2 B2 + excess <= cost error 2 r A B.

Definition triangle_fails_max_statement : Prop := triangle_fails_by max_se (sqrt 2 - 1).
Definition triangle_fails_mean_statement : Prop :=
  triangle_fails_by mean_se (2 * sqrt (3 / 2) - 1 - sqrt 2).

(** * Cascades (proofs/cascade.md) *)

(** [sum] and [largest] over the integers lo, ..., hi. On integers, / rounds down. *)
Definition sum_over (lo hi : Z) (f : Z -> R) : R :=
  sum (Z.to_nat (hi - lo + 1)) (fun i => f (lo + Z.of_nat i)%Z).
Definition largest_over (lo hi : Z) (f : Z -> R) : R :=
  largest (Z.to_nat (hi - lo + 1)) (fun i => f (lo + Z.of_nat i)%Z).

Record cascade := {
  radix : Z; phases : Z; reach : Z; width : Z;  (* m, M, K and W *)
  weight : Z -> Z -> R;                         (* s[p][k], for 0 <= p < m and |k| <= K *)
  offset : Z -> Z -> R                          (* q[p][d], for 0 <= p < M and |d| <= W *)
}.

Section Cascade.
  Variable c : cascade.
  Notation m := (radix c). Notation M := (phases c).
  Notation K := (reach c). Notation W := (width c).

  Definition valid : Prop :=
    (2 <= m /\ 1 <= M /\ 0 <= K /\ 0 <= W)%Z /\
    forall p, (0 <= p < m)%Z ->
      (forall k, (- K <= k <= K)%Z -> 0 <= weight c p k) /\ sum_over (- K) K (weight c p) = 1.

  (** The transpose of the coarsening S, the step at t, and the soft step q_a at a/M. *)
  Definition refine (v : Z -> R) (i : Z) : R :=
    sum_over (- K) K (fun k => weight c (i mod m) k * v (i / m + k)%Z).
  Definition step (t i : Z) : R := if (i <? t)%Z then 1 else 0.
  Definition soft_step (a i : Z) : R :=
    step (a / M) i + if (Z.abs (i - a / M) <=? W)%Z then offset c (a mod M) (i - a / M) else 0.

  (** What one level adds to a squared row norm: a middle level, the first and the top. *)
  Definition gap (u v : Z -> R) : R :=
    sum_over (- m * (W + K)) (m * (W + K + 1) - 1) (fun i => (u i - refine v i) ^ 2).
  Definition w (a : Z) : R := gap (soft_step a) (soft_step (a / m)).
  Definition w_first (p : Z) : R := gap (step p) (soft_step (M * p / m)).
  Definition w_top (a : Z) : R := sum_over (- 2 * K) (2 * K) (fun i => soft_step a i ^ 2).

  Definition w_max : R := largest_over 0 (M * m - 1) w.
  Definition w_mean : R := sum_over 0 (M * m - 1) w / IZR (M * m).
  Definition w_ends : R := largest_over 0 (m - 1) w_first + largest_over 0 M w_top.
  Definition max_constant : R := 2 * w_max / log2 (IZR m) ^ 3.
  Definition mean_constant : R := 2 * w_mean / log2 (IZR m) ^ 3.

  (** The lower-order terms are these multiples of (log_m n + 2)^2. *)
  Definition max_excess : R := 2 * (4 * w_max + w_ends).
  Definition mean_excess : R := 2 * ((4 + IZR M / (IZR m - 1)) * w_mean + 3 * w_max + w_ends).
End Cascade.

Definition cascade_max_statement : Prop :=
  forall c n, valid c -> (1 <= n)%nat -> achievable max_se n
    (max_constant c * log2 (INR n) ^ 3
     + max_excess c * (log2 (INR n) / log2 (IZR (radix c)) + 2) ^ 2).

Definition cascade_mean_statement : Prop :=
  forall c n, valid c -> (1 <= n)%nat -> achievable mean_se n
    (mean_constant c * log2 (INR n) ^ 3
     + mean_excess c * (log2 (INR n) / log2 (IZR (radix c)) + 2) ^ 2).

(** At one n: levels 0, ..., h, of which level j keeps the indices lo j, ..., hi j. *)
Section OneLength.
  Variables (c : cascade) (n h : nat) (lo hi : nat -> Z).
  Notation m := (radix c). Notation M := (phases c). Notation K := (reach c).

  Definition keeps_stream : Prop :=
    (lo O <= 0 /\ Z.of_nat n - 1 <= hi O)%Z /\
    forall j i k, (j < h)%nat -> (lo j <= i <= hi j)%Z -> (- K <= k <= K)%Z ->
      weight c (i mod m) k <> 0 -> (lo (S j) <= i / m + k <= hi (S j))%Z.

  Definition position (j : nat) (t : Z) : Z := M * t / m ^ Z.of_nat j.
  Definition query (j : nat) (t : Z) : Z -> R :=
    if (j =? 0)%nat then step t else soft_step c (position j t).
  Definition level_error (j : nat) (t : Z) : R :=
    if (j =? h)%nat then sum_over (lo h) (hi h) (fun i => query h t i ^ 2)
    else if (j =? 0)%nat then w_first c (t mod m) else w c (position j t mod (M * m)).
End OneLength.

Definition cascade_finite_statement : Prop :=
  forall c n h lo hi (lambda : nat -> R),
    valid c -> keeps_stream c n h lo hi -> (forall j, (j <= h)%nat -> 0 < lambda j) ->
    let total over :=
      sum (S h) (fun j => over 1%Z (Z.of_nat n) (level_error c h lo hi j) / lambda j ^ 2) in
    exists r A B, factors T n r A B /\
      max_se n r A B <= 2 * total largest_over * sum (S h) lambda ^ 2 /\
      mean_se n r A B <= 2 * (total sum_over / INR n) * sum (S h) lambda ^ 2.

(** How many of the times 0, ..., n have M t / N = a modulo [period]; [arrival] rounds up. *)
Definition arrival (M N a : Z) : Z := (a * N + M - 1) / M.
Definition visits (M N period n a : Z) : Z :=
  let e := arrival M N in
  let rest := ((n + 1) mod e period)%Z in
  ((n + 1) / e period * (e (a + 1) - e a) + Z.min (e (a + 1)) rest - Z.min (e a) rest)%Z.

Definition cascade_visits_statement : Prop :=
  forall M N period n f,
    (0 < M /\ 0 < N /\ 0 < period /\ 0 <= n)%Z -> ((M | period) \/ M * n / N < period)%Z ->
    sum_over 0 n (fun t => f ((M * t / N) mod period)%Z)
    = sum_over 0 (period - 1) (fun a => IZR (visits M N period n a) * f a).

(** * Budgeted cascades (proofs/budgeted-cascade.md) *)

(** The names in this module replace those of a plain cascade. *)
Module Budgeted.
  (** The weights of [base] have m^2 rows, and its offsets M m. The rest are psi, phi and pi. *)
  Record budgeted := { base :> cascade; budget : Z -> R; potential : Z -> R; price : Z -> R }.

  (** The length of the least interval that holds 0 and f 0, ..., f (n-1). *)
  Definition span (n : Z) (f : Z -> R) : R :=
    largest_over 0 (n - 1) f + largest_over 0 (n - 1) (fun i => - f i).

  Section Budgeted.
    Variable c : budgeted.
    Notation m := (radix c). Notation M := (phases c).
    Notation K := (reach c). Notation W := (width c).

    Definition refine (v : Z -> R) (i : Z) : R :=
      sum_over (- K) K (fun k => weight c (i mod (m * m)) k * v (i / m + k)%Z).
    Definition soft_step (a i : Z) : R := step (a / M) i +
      if (Z.abs (i - a / M) <=? W)%Z then offset c (a mod (M * m)) (i - a / M) else 0.
    Definition psi (i : Z) : R := budget c (i mod m).
    Definition phi (a : Z) : R := potential c (a mod (M * m)).
    Definition lambda (i : Z) : R := 1 + psi i - refine psi i.

    Definition valid : Prop :=
      (2 <= m /\ 1 <= M /\ 0 <= K /\ 0 <= W)%Z /\
      forall i, (0 <= i < m * m)%Z ->
        ((forall k, (- K <= k <= K)%Z -> 0 <= weight c i k) /\ sum_over (- K) K (weight c i) = 1) /\
        0 < lambda i /\ 1 / lambda i ^ 2 <= price c i.

    Definition priced (i : Z) (x : R) : R := price c (i mod (m * m)) * x ^ 2.
    Definition gap (u : Z -> R) (b : Z) : R :=
      sum_over (m * (b / M - W - K)) (m * (b / M + W + K + 1) - 1)
        (fun i => priced i (u i - refine (soft_step b) i)).
    Definition w (a : Z) : R := gap (soft_step a) (a / m).
    Definition w_first (t : Z) : R := gap (step t) (M * t / m).
    Definition w_top (a : Z) : R := sum_over (- 2 * K) (2 * K) (fun i => priced i (soft_step a i)).

    Definition w_max : R := largest_over 0 (M * (m * m) - 1) w.
    Definition w_phi : R := largest_over 0 (M * (m * m) - 1) (fun a => w a + phi a - phi (a / m)).
    Definition w_mean : R := sum_over 0 (M * (m * m) - 1) w / IZR (M * (m * m)).
    Definition w_ends : R := largest_over 0 (m * m - 1) w_first + largest_over 0 M w_top.
    Definition beta : R := 2 + span m psi.

    (** The bound at n, if each middle level costs x and all else costs y. *)
    Definition bound (x y : R) (n : nat) : R :=
      2 * x / log2 (IZR m) ^ 3 * log2 (INR n) ^ 3
      + 2 * (2 * beta * x + y) * (log2 (INR n) / log2 (IZR m) + beta) ^ 2.
    Definition max_bound := bound w_phi (span (M * m) phi + w_ends).
    Definition mean_bound := bound w_mean (IZR M / (IZR m - 1) * w_mean + 4 * w_max + w_ends).
  End Budgeted.
End Budgeted.

Definition budgeted_cascade_max_statement : Prop :=
  forall c n, Budgeted.valid c -> (1 <= n)%nat -> achievable max_se n (Budgeted.max_bound c n).

Definition budgeted_cascade_mean_statement : Prop :=
  forall c n, Budgeted.valid c -> (1 <= n)%nat -> achievable mean_se n (Budgeted.mean_bound c n).

(** * Completion (proofs/completion.md) *)

(** Any A and B extend to an exact factorization. g is a column's slack and E the residual. *)
Definition completion_statement : Prop :=
  forall n r (A B : matrix) delta (weights : nat -> R),
    let g j := delta - column_sum r B j in
    let E t j := T t j - sum r (fun i => A t i * B i j) in
    (forall j, (j < n)%nat -> 0 <= g j) ->
    (forall t j, (t < n)%nat -> (j < n)%nat -> g j = 0 -> E t j = 0) ->
    (forall j, (j < n)%nat -> 0 < g j -> 1 / g j ^ 2 <= weights j) ->
    exists A' B', factors T n (r + n) A' B' /\
      (forall j, (j < n)%nat -> column_sum (r + n) B' j = delta) /\
      (forall t, (t < n)%nat -> row_square (r + n) A' t <=
         row_square r A t + sum n (fun j => weights j * E t j ^ 2)).

(** That last sum, from prefix sums and the r by r matrix B diag(v) B^T. *)
Definition completion_expansion_statement : Prop :=
  forall n r (A B : matrix) (v : nat -> R) t, (t < n)%nat ->
    sum n (fun j => v j * (T t j - sum r (fun i => A t i * B i j)) ^ 2) =
    sum (S t) v - 2 * sum r (fun i => A t i * sum (S t) (fun j => v j * B i j))
    + sum r (fun i => A t i * sum r (fun l => A t l * sum n (fun j => v j * B i j * B l j))).

(** * The steps to the costs of T_2 (proofs/non-norm.md) *)

(** What ties a factorization of T_2, of any inner dimension, to three real numbers. *)
Definition gram_bound_statement : Prop :=
  forall r A B, factors T 2 r A B -> right_norm 2 r B <= 1 ->
    let gram j j' := sum r (fun i => B i j * B i j') in
    let p := gram 0%nat 0%nat in let s := gram 1%nat 1%nat in let g := gram 0%nat 1%nat in
    let D := p * s - g ^ 2 in
    0 < p <= 1 /\ 0 < D <= (1 - g) ^ 2 /\ 2 * s + p - 2 * g <= sum 2 (row_square r A) * D.

(** Any beta in the paper's inequality for the determinant gives c_2(T_2)^2 >= 2 / beta. *)
Definition determinant_bound_statement : Prop :=
  forall beta,
    (forall a b c d m, -1 <= a <= 1 -> -1 <= b <= 1 -> -1 <= c <= 1 -> -1 <= d <= 1 ->
       a ^ 2 + b ^ 2 <= m -> (a + c) ^ 2 + (b + d) ^ 2 <= m -> (a * d - b * c) ^ 2 <= beta * m) ->
    forall r A B, factors T 2 r A B -> 2 / beta <= max_se 2 r A B / 2.

(** * The lift (proofs/lift.md) *)

(** T_n has a factorization of inner dimension r with right norm at most delta, whose squared
    row norms are at most the first n terms of the list. *)
Definition has_norms (n r : nat) (rows : list R) (delta : R) : Prop :=
  exists A B, factors T n r A B /\ right_norm n r B <= delta /\
    forall t, (t < n)%nat -> row_square r A t <= List.nth t rows 0.

(** The recurrence of the paper's appendix A. *)
Definition lift_rows (base u : list R) (alpha : R) : list R :=
  u ++ List.flat_map (fun a => List.map (Rplus (alpha ^ 2 * a)) (List.rev u ++ 0 :: u)) base.

Definition lift_product_statement : Prop :=
  forall u base r s delta delta' alpha, let n := length u in let k := length base in
    has_norms n r u delta -> has_norms k s base delta' -> 0 < alpha ->
    has_norms (2 * k * n + n + k) ((2 * k + 1) * r + s)
      (lift_rows base u alpha) (delta + delta' / alpha).

(** Row t after p levels, from the digits -k <= d j <= k of t + 1. A zero digit adds nothing. *)
Definition lift_finite_statement : Prop :=
  forall base s delta p (alpha : nat -> R) n, let k := length base in
    has_norms k s base delta -> (forall j, (j < p)%nat -> 0 < alpha j) ->
    (2 * n + 1 <= (2 * k + 1) ^ p)%nat ->
    exists r A B, factors T n r A B /\ right_norm n r B <= delta * sum p (fun j => 1 / alpha j) /\
      forall t d, (t < n)%nat -> (forall j, (j < p)%nat -> (Z.abs (d j) <= Z.of_nat k)%Z) ->
        INR (t + 1) = sum p (fun j => IZR (d j) * INR ((2 * k + 1) ^ j)) ->
        row_square r A t <= sum p (fun j => alpha j ^ 2 * List.nth (Z.abs_nat (d j)) (0 :: base) 0).

(** Both bounds are e / log2 (2k+1) ^ 3 * log2 n ^ 3 and terms of lower order. *)
Definition lift_max_statement : Prop :=
  forall k e n, (1 <= k)%nat -> (1 <= n)%nat -> achievable max_se k e ->
    let x := log2 (INR n) / log2 (2 * INR k + 1) in
    achievable max_se n (e * (x + 2) ^ 3).

Definition lift_mean_statement : Prop :=
  forall k e n, (1 <= k)%nat -> (1 <= n)%nat -> achievable mean_se k e ->
    let x := log2 (INR n) / log2 (2 * INR k + 1) in
    achievable mean_se n (e * (x + 2) ^ 2 * (x + 2 * INR k + 3)).

(** * 0/1 factorizations (proofs/zero-one.md) *)

Definition binomial (a b : nat) : R := INR (fact (a + b)) / (INR (fact a) * INR (fact b)).
Definition weighted_binomial (a b : nat) : R := (1 + INR a + INR b) * binomial a b.

(** The size of a subset of 0, ..., r-1. *)
Fixpoint count (r : nat) (X : nat -> bool) : nat :=
  match r with O => O | S x => if X x then S (count x X) else count x X end.

Definition meets (r : nat) (X Y : nat -> bool) : Prop :=
  exists x, (x < r)%nat /\ X x = true /\ Y x = true.
Definition skew_system (n r : nat) (X Y : nat -> nat -> bool) : Prop :=
  (forall i, (i < n)%nat -> ~ meets r (X i) (Y i)) /\
  (forall i j, (i < j < n)%nat -> meets r (X i) (Y j)).

Definition weighted_skew_bollobas_statement : Prop :=
  forall n r X Y, skew_system n r X Y ->
    sum n (fun i => 1 / weighted_binomial (count r (X i)) (count r (Y i))) <= 1.

Definition uniform_skew_bollobas_statement : Prop :=
  forall n r X Y a b, skew_system n r X Y ->
    (forall i, i < n -> count r (X i) <= a /\ count r (Y i) <= b)%nat -> INR n <= binomial a b.

(** The real inequality with constant kappa, and the integer inequality with constant c. *)
Definition cbrt (x : R) : R := Rpower x (1 / 3).
Definition entropy_line (c r : R) : R := ln (1 + c) + r * ln (1 + 1 / c).
Definition entropy (r : R) : R := entropy_line r r.
Definition entropy_bound (kappa : R) : Prop := forall r, 0 < r -> entropy r <= kappa * cbrt r.
Definition binomial_bound_at (c : R) (a b : nat) : Prop :=
  (1 <= a)%nat -> (1 <= b)%nat -> ln (weighted_binomial a b) <= c * cbrt (INR (a * a * b)).

(** Two tails, and m pieces between the points x 0 < ... < x m. *)
Definition entropy_cover_statement : Prop :=
  forall kappa m (x : nat -> R), 0 < x O ->
    cbrt (x O ^ 2) * (1 + ln (1 + 1 / x O)) <= kappa ->
    (1 + ln (1 + x m)) / cbrt (x m) <= kappa ->
    (forall i, (i < m)%nat -> x i < x (S i) /\
       let ratio r := entropy_line ((x i + x (S i)) / 2) r / cbrt r in
       ratio (x i) <= kappa /\ ratio (x (S i)) <= kappa) ->
    entropy_bound kappa.

Definition binomial_tail_statement : Prop :=
  forall kappa c P, entropy_bound kappa -> (19 <= P)%nat ->
    kappa + ln (2 + INR P) / cbrt (INR P) <= c ->
    (forall a b, (a * a * b < P)%nat -> binomial_bound_at c a b) ->
    forall a b, binomial_bound_at c a b.

Definition zero_one (n r : nat) (A B : matrix) : Prop :=
  factors T n r A B /\
  forall t i, (t < n)%nat -> (i < r)%nat -> (A t i = 0 \/ A t i = 1) /\ (B i t = 0 \/ B i t = 1).

Definition zero_one_max_factor_statement : Prop :=
  forall kappa n r A B, entropy_bound kappa -> (2 <= n)%nat -> zero_one n r A B ->
    sqrt ((ln 2 / kappa) ^ 3) * sqrt (log2 (INR n - 1) ^ 3) <= cost max_se n r A B.

Definition zero_one_mean_factor_statement : Prop :=
  forall c n r A B, (forall a b, binomial_bound_at c a b) -> (2 <= n)%nat -> zero_one n r A B ->
    sqrt ((ln 2 / c) ^ 3) * sqrt ((1 - 1 / INR n) * log2 (INR n - 1) ^ 3) <= cost mean_se n r A B.

Definition zero_one_constants_statement : Prop :=
  forall kappa c, entropy_bound kappa -> c < 2 * (ln 2 / kappa) ^ 3 ->
    exists start, forall n r A B, (start <= n)%nat -> zero_one n r A B ->
      c * log2 (INR n) ^ 3 <= mean_se n r A B <= max_se n r A B.

(** When a and b pass the kernel's test, the least [max_se] at length n is 2 a^2 b. *)
Definition zero_one_optimum_statement : Prop :=
  forall n a b, (1 <= n)%nat -> INR n < binomial a b ->
    (forall a', (1 <= a')%nat -> (a' * a' < a * a * b)%nat ->
       binomial a' ((a * a * b - 1) / (a' * a')) <= INR n) ->
    (exists r A B, zero_one n r A B /\ max_se n r A B = 2 * INR (a * a * b)) /\
    (forall r A B, zero_one n r A B -> 2 * INR (a * a * b) <= max_se n r A B).

(** Smooth binary trees whose words have rho ones for each zero. *)
Definition smooth_tree_statement : Prop :=
  forall rho c, 0 < rho -> 2 * rho / (entropy rho / ln 2) ^ 3 < c ->
    exists start, forall n, (start <= n)%nat -> exists r A B,
      zero_one n r A B /\ mean_se n r A B <= max_se n r A B <= c * log2 (INR n) ^ 3.
