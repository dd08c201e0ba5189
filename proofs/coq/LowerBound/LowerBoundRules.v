(** The rules for the floor under every real factorization (proofs/lower-bound.md). *)
From Coq Require Import Arith Reals.
From Certify Require Import Statements.
Open Scope R_scope.

(** * The closed form *)

(** Index k stands for the frequency k + 1/2. [harmonic] is H = 1 + 2/3 + ... + 2/(2n - 1). *)
Definition frequency (k : nat) : R := INR k + 1 / 2.
Definition harmonic (n : nat) : R := sum n (fun k => / frequency k) - 1.

Definition closed_form (n H pi : R) : R :=
  let N := 2 * n + 1 in 2 * n / N + (H * N / n) ^ 3 / (9 * pi ^ 2).

Definition threshold_closed_form_statement : Prop :=
  forall n, (1 <= n)%nat -> let x := closed_form (INR n) (harmonic n) PI in
    unavoidable mean_se n x /\ unavoidable max_se n x.

Definition threshold_constant_statement : Prop :=
  let c := 8 * ln 2 ^ 3 / (9 * PI ^ 2) in
  unavoidable_constant mean_se c /\ unavoidable_constant max_se c.

(** A floor under the mean error holds at all greater lengths, and under the max error too. *)
Definition short_streams_statement : Prop :=
  unavoidable mean_se 1 2 /\ unavoidable mean_se 2 3 /\
  forall n longer x, (1 <= n <= longer)%nat -> unavoidable mean_se n x ->
    unavoidable mean_se longer x /\ unavoidable max_se longer x.

(** * The band inequality *)

Definition psi (u : R) : R := if Rle_dec u 1 then u else 2 - 1 / u.

(** The l1 norm of row i of R. *)
Definition mass (n : nat) (B : matrix) (i : nat) : R := sum n (fun j => Rabs (B i j)).

(** The part of the squared Frobenius norm of L at the frequency p, and the factor by which
    taking differences multiplies the squared norm of a wave of that frequency. *)
Definition angle (n p : nat) : R := 2 * PI * INR p / INR n.
Definition energy (n r : nat) (A : matrix) (p : nat) : R :=
  2 / INR n * sum r (fun i => sum n (fun t => cos (angle n p * INR t) * A t i) ^ 2
                            + sum n (fun t => sin (angle n p * INR t) * A t i) ^ 2).
Definition gain (n p : nat) : R := 4 * sin (PI * INR p / INR n) ^ 2.

(** y p belongs to the frequency p + 1. *)
Definition lower_bound_band_statement : Prop :=
  forall n r A B k y Y, factors T n r A B -> (2 * k < n)%nat ->
    (forall p, (p < k)%nat -> 0 < y p) -> 2 / INR n * sum k (fun p => y p * gain n (S p)) <= Y ->
    4 * INR k <= sum k (fun p => energy n r A (S p) / y p)
                 + sum r (fun i => psi (Y * mass n B i ^ 2)).

(** * Bands at one length *)

Definition pi_above : R := 355 / 113.

(** F of the band k < p <= k'. *)
Definition squares_up_to (k : R) : R := k * (k + 1) * (2 * k + 1) / 6.
Definition sine_ratio (x : R) : R := 1 - x ^ 2 / 6 + x ^ 4 / 120.
Definition band_gain (n k k' : R) : R :=
  8 * pi_above ^ 2 / n ^ 3 * sine_ratio (pi_above * (k + 1) / n) ^ 2
  * (squares_up_to k' - squares_up_to k).

(** A + B y^2 for the piece whose cuts have the product c. rho is the format's r. *)
Definition tangent (J : nat) (nu Y rho : nat -> R) (c y : R) : R :=
  sum J (fun l => if Rlt_dec 1 (Y l * c) then 2 * (nu l - rho l / c) + rho l / c ^ 2 * y ^ 2
                  else nu l * Y l * y ^ 2).

(** beta is at least both tails, and both ends of each piece between mu 0 < ... < mu m. *)
Definition covers (J : nat) (nu Y rho : nat -> R) (m : nat) (mu : nat -> R) (beta : R) : Prop :=
  0 < mu O /\ mu O * sum J (fun l => nu l * Y l) <= beta /\ 2 * sum J nu / mu m <= beta /\
  forall i, (i < m)%nat -> mu i < mu (S i) /\
    let ratio y := tangent J nu Y rho (mu i * mu (S i)) y / y in
    ratio (mu i) <= beta /\ ratio (mu (S i)) <= beta.

Definition floor_value (n G beta : R) : R := 2 + 8 * G ^ 3 / (27 * beta ^ 2 * n ^ 3).

(** Band l < J holds the frequencies k l < p <= k (l+1). tau and Y may be rounded up, and rho
    down, by any amount. With J = 0 the floor is 2. *)
Definition lower_bound_finite_statement : Prop :=
  forall n J (k : nat -> nat) (nu b tau Y rho : nat -> R) m mu beta,
    k O = O -> (2 * k J < n)%nat -> 0 <= tau J -> 0 < beta ->
    (forall l, (l < J)%nat ->
       (k l < k (S l))%nat /\ 0 < nu l /\ 0 < b l /\ nu l / b l + tau (S l) <= tau l /\
       b l * sum (S l) (fun j => tau j * band_gain (INR n) (INR (k j)) (INR (k (S j)))) <= Y l /\
       0 <= rho l /\ rho l * Y l <= nu l) ->
    covers J nu Y rho m mu beta ->
    let x := floor_value (INR n) (4 * sum J (fun l => nu l * INR (k (S l)))) beta in
    unavoidable mean_se n x /\ unavoidable max_se n x.

(** * The constant of a witness of bands *)

Definition lower_bound_constant_statement : Prop :=
  let c := 3 * ln 2 ^ 3 / (4 * PI ^ 2) in
  unavoidable_constant mean_se c /\ unavoidable_constant max_se c.
