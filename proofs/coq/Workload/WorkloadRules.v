(** The rules for any workload, noise and participation (proofs/workload.md). *)
From Coq Require Import Arith Reals.
From Certify Require Import Statements.
Open Scope R_scope.

(** * Words *)

(** The k and the b of docs/format.md. With one participation any b would do, and n is quickest. *)
Definition most (P : problem) : nat :=
  match participation P with Once => 1 | Separated k _ | Epochs k => k end.
Definition separation (P : problem) : nat :=
  match participation P with Once => steps P | Separated _ b => b | Epochs k => steps P / k end.
Definition well_posed (P : problem) : Prop :=
  (1 <= most P /\ 1 <= separation P /\
   match participation P with Epochs k => steps P = k * separation P | _ => True end)%nat.

(** At most k of the first n steps, any two of them at least b apart; and a sum over such steps. *)
Definition spaced (n k b : nat) (p : nat -> bool) : Prop :=
  (how_many n p <= k)%nat /\ any_two n p (fun i j => i + b <= j)%nat.
Definition sum_on (n : nat) (p : nat -> bool) (f : nat -> R) : R :=
  sum n (fun j => if p j then f j else 0).
Definition pair_sum (n : nat) (p : nat -> bool) (X : matrix) : R :=
  sum_on n p (fun i => sum_on n p (X i)).

(** The norm of v is [root N (sum r (fun i => raised N (v i)))]. *)
Definition raised (N : noise_kind) (x : R) : R :=
  match N with Laplace => Rabs x | Gaussian => x ^ 2 end.
Definition root (N : noise_kind) (x : R) : R := match N with Laplace => x | Gaussian => sqrt x end.

(** The X of docs/format.md. *)
Definition interaction (N : noise_kind) (r : nat) (B : matrix) : matrix := fun i j =>
  match N with
  | Laplace => if (i =? j)%nat then column_sum r B i else 0
  | Gaussian => Rabs (sum r (fun t => B t i * B t j))
  end.

(** * The sensitivity *)

(** From above by sums of X over the patterns, and from below by one change x. *)
Definition workload_sensitivity_statement : Prop :=
  forall P r (B : matrix), let N := added_noise P in let n := steps P in
    (forall V, (forall p, pattern P p -> pair_sum n p (interaction N r B) <= V) ->
       sensitivity_at_most P r B (root N V)) /\
    (forall p x, pattern P p -> (forall j, (j < n)%nat -> Rabs (x j) <= if p j then 1 else 0) ->
       sensitivity_at_least P r B
         (root N (sum r (fun i => raised N (sum n (fun j => B i j * x j)))))).

(** Each row of such a sum is bounded apart. The rank of step i is [how_many i p]. *)
Definition workload_rows_statement : Prop :=
  forall n k b (X before after : matrix) p, (1 <= b)%nat -> spaced n k b p ->
    (forall i c q, (i < n)%nat -> (c < k)%nat -> spaced (S i - b) c b q ->
       sum_on (S i - b) q (X i) <= before i c) ->
    (forall i c q, (i < n)%nat -> (c < k)%nat -> spaced (n - (i + b)) c b q ->
       sum_on (n - (i + b)) q (fun j => X i (i + b + j)%nat) <= after i c) ->
    pair_sum n p X <=
    sum_on n p (fun i => X i i + before i (how_many i p) + after i (k - 1 - how_many i p)%nat).

(** The dynamic programme. [best c j] is for ranks below c and steps below j. *)
Definition workload_programme_statement : Prop :=
  forall n k b (v best : matrix), (1 <= b)%nat ->
    (forall j, 0 <= best O j) -> (forall c, 0 <= best c O) ->
    (forall c j, (c < k)%nat -> (j < n)%nat ->
       Rmax (Rmax (best (S c) j) (best c (S j))) (v j c + best c (S j - b)%nat)
       <= best (S c) (S j)) ->
    forall p, spaced n k b p -> sum_on n p (fun j => v j (how_many j p)) <= best k n.

(** For a Toeplitz matrix under an envelope h, the steps 0, b, 2b, ... are the worst. *)
Definition toeplitz_sensitivity_statement : Prop :=
  forall P (c h : nat -> R), well_posed P ->
    let N := added_noise P in let n := steps P in let k := most P in let b := separation P in
    (forall t, (t < n)%nat -> Rabs (c t) <= h t) ->
    (N = Gaussian -> (1 < k)%nat -> forall t, (b <= t)%nat -> (S t < n)%nat -> h (S t) <= h t) ->
    sensitivity_at_most P n (toeplitz c)
      (root N (sum n (fun t => raised N (sum k (fun l => toeplitz h t (l * b)%nat))))).

(** The inner products of its columns, from the last one back. *)
Definition gram (r : nat) (B : matrix) : matrix := fun i j => sum r (fun t => B t i * B t j).
Definition toeplitz_gram_statement : Prop :=
  forall n c i j, let X := gram n (toeplitz c) in
    X i j = if ((i <? n) && (j <? n))%nat%bool
            then X (S i) (S j) + c (n - S i)%nat * c (n - S j)%nat else 0.

(** * Twins *)

Definition counting (n : nat) : problem :=
  {| workload := prefix; queries := n; steps := n; added_noise := Laplace; participation := Once |}.

(** For counting the sensitivity is [right_norm], so an error is twice the square of a cost. *)
Definition counting_twins_statement : Prop :=
  forall n r A B, (1 <= n)%nat -> let P := counting n in
    (forall s, solves P r A B s <-> factors T n r A B /\ right_norm n r B <= s) /\
    max_se n r A B = 2 * max_cost P r A (right_norm n r B) ^ 2 /\
    mean_se n r A B = 2 * mean_cost P r A (right_norm n r B) ^ 2.

(** * Padding *)

(** A recurrence that is off by at most eps in each step is off by at most d eps after d steps. *)
Definition workload_enclosure_statement : Prop :=
  forall (exact near : nat -> R) a constant eps, 0 <= a <= 1 -> near O = exact O ->
    (forall d, exact (S d) = constant + a * exact d) ->
    (forall d, Rabs (constant + a * near d - near (S d)) <= eps) ->
    forall d, Rabs (exact d - near d) <= INR d * eps.

(** The sigma of docs/format.md, where s is [root N V]. *)
Definition padded (N : noise_kind) (V k g : R) : R :=
  match N with Laplace => (V + k * g) ^ 2 | Gaussian => V + k * g ^ 2 end.

(** Any A and B extend to an exact factorization. e t bounds a squared row of the residual. *)
Definition workload_padding_statement : Prop :=
  forall P r (A B : matrix) V g (e : nat -> R), well_posed P -> 0 <= V -> 0 <= g ->
    let N := added_noise P in let n := steps P in
    sensitivity_at_most P r B (root N V) ->
    (forall t, (t < queries P)%nat -> (g = 0 -> e t = 0) /\
       sum n (fun j => (workload P t j - sum r (fun i => A t i * B i j)) ^ 2) <= e t) ->
    exists A' B', solves P (r + n) A' B' (sqrt (padded N V (INR (most P)) g)) /\
      forall t, (t < queries P)%nat -> row_square (r + n) A' t <= row_square r A t + e t / g ^ 2.
