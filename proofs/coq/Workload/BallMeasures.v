(** What the checker measures of a ball's two matrices, in full or Toeplitz. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Solving Lengths Numbers Literals Vectors Enclosures.
From Certify Require Import WorkloadRules BallRules BallLeft ToeplitzSensitivity.
From Certify Require Import ListLoops WordProducts Settings RightFactor Squares.
Import ListNotations.
Open Scope R_scope.

(** * Operator norms of integer matrices over d, as squares *)

Lemma stretches_ext r n A B c : (forall i j, (i < r)%nat -> (j < n)%nat -> A i j = B i j) ->
  stretches r n B c -> stretches r n A c.
Proof.
  intros H [Hc HB]. split; [exact Hc |]. intros y. rewrite (norm_ext r _ (applied n B y)); [auto |].
  intros i Hi. apply sum_ext. intros. now rewrite H.
Qed.

Definition frobenius (n : nat) (f : nat -> nat -> bigZ) (d : bigZ) : bigQ :=
  ratio (summed n (fun i => let fi := f i in summed n (fun j => squared (fi j)))) (squared d).

Lemma frobenius_stretches n f d A :
  (forall i j, (i < n)%nat -> (j < n)%nat -> A i j = / whole d * whole (f i j)) ->
  stretches n n A (rooted (frobenius n f d)).
Proof.
  intros H. refine (stretches_weaken _ _ _ _ _ _ (stretches_frobenius n n A)).
  apply sqrt_le_1_alt. unfold frobenius. rewrite real_ratio, whole_summed, whole_squared.
  unfold Rdiv. rewrite <- sum_scale_r. apply sum_le. intros i Hi. cbv zeta.
  rewrite whole_summed, <- sum_scale_r. apply sum_le. intros j Hj.
  rewrite H, whole_squared, <- pow_inv by assumption. lra.
Qed.

Definition column_norm (n : nat) (f : nat -> bigZ) (d : bigZ) : bigQ :=
  square (ratio (summed n (fun t => BigZ.abs (f t))) (BigZ.abs d)).

Lemma column_norm_stretches n f d A :
  (forall t j, (t < n)%nat -> A t j = / whole d * toeplitz (fun u => whole (f u)) t j) ->
  stretches n n A (rooted (column_norm n f d)).
Proof.
  intros H. set (c u := / whole d * whole (f u)). apply (stretches_ext _ _ _ (toeplitz c)).
  { intros t j Ht _. rewrite H by exact Ht. unfold toeplitz, c. destruct (j <=? t)%nat; ring. }
  refine (stretches_weaken _ _ _ _ _ _ (toeplitz_stretches n c)).
  unfold rooted, column_norm. rewrite real_square, <- Rsqr_pow2, sqrt_Rsqr_abs.
  refine (Rle_trans _ _ _ _ (Rle_abs _)). rewrite real_ratio, whole_summed. unfold Rdiv.
  rewrite <- sum_scale_r. apply sum_le. intros t _. unfold c.
  rewrite !whole_abs, Rabs_mult, Rabs_inv. lra.
Qed.

Definition less_identity (d : bigZ) (f : nat -> nat -> bigZ) (i : nat) : nat -> bigZ :=
  let fi := f i in fun j => if (i =? j)%nat then (fi j - d)%bigZ else fi j.

Lemma less_identity_exact d f Q i j : whole d <> 0 -> Q i j = / whole d * whole (f i j) ->
  minus_matrix Q identity i j = / whole d * whole (less_identity d f i j).
Proof.
  unfold minus_matrix, identity, less_identity. intros Hd ->.
  destruct (i =? j)%nat; rewrite ?whole_sub; now field.
Qed.

(** * The squares of the singular values, from that of theta *)

Definition spans (r n : nat) (Q : matrix) (range : bigQ * bigQ) : Prop :=
  singular_values r n Q (rooted (fst range)) (rooted (snd range)).

Lemma spans_weaken r n Q low high range : singular_values r n Q low high ->
  rooted (fst range) <= Rmax 0 low -> high <= rooted (snd range) -> spans r n Q range.
Proof.
  intros [Hlow Hhigh] Hfirst%Rmax_Rle Hsecond.
  split; [| exact (stretches_weaken _ _ _ _ _ Hsecond Hhigh)].
  intros y. generalize (Hlow y) (norm_nonneg n y) (norm_nonneg r (applied n Q y)). nra.
Qed.

Definition if_square (theta : bigQ) : bigQ * bigQ := (difference_below 1 theta, sum_above 1 theta).
Definition if_tall (theta : bigQ) : bigQ * bigQ :=
  let y := sqrt_above theta in (1 - y, 1 + y)%bigQ.

Lemma if_square_spans n Q theta :
  stretches n n (minus_matrix Q identity) (rooted theta) -> spans n n Q (if_square theta).
Proof.
  intros H%ball_shapes_holds. apply (spans_weaken _ _ _ _ _ _ H); rewrite <- rooted_1;
    [apply difference_below_le | apply sum_above_ge].
Qed.

Lemma if_tall_spans r n Q theta :
  stretches n n (minus_matrix (product r (flipped Q) Q) identity) (rooted theta) ->
  spans r n Q (if_tall theta).
Proof.
  intros H%(stretches_weaken _ _ _ _ _ (sqrt_above_ge theta))%ball_shapes_holds.
  unfold spans, rooted. cbn [if_tall fst snd]. now rewrite real_sub, real_add, real_1.
Qed.

(** * The three shapes *)

(** The squares of the singular values and of nu, and the squared rows of [near] times S's
    numerators. *)
Record ball_measured := { singular : bigQ * bigQ; nu_squared : bigQ; images : list bigZ }.

Section Measures.
  Variables (s : setting) (e : enclosure) (right inverse : grid).
  Notation P := (problem_of s). Notation m := (height s). Notation n := (width s).
  Notation d := (divisor right * divisor inverse)%bigZ.

  Definition ball_measures (h : shape) (M : ball_measured) : Prop :=
    let S := grid_matrix h inverse in
    spans (inner_size s h) n (product n (grid_matrix h right) S) (singular M) /\
    stretches n n S (rooted (nu_squared M)) /\
    exists V : matrix, forall t, (t < m)%nat ->
      entry (images M) t = row_square n (product n V (laid h (cell (entries inverse)))) t /\
      forall j, (j < n)%nat -> Rabs (whole (scale e) * workload P t j - V t j) <= whole (slack e).

  Definition full_ball (r : nat) : ball_measured :=
    let times_S := products n (columns n (entries inverse)) in
    let Q i := times_S (row (entries right) i) in
    {| singular :=
         if (r =? n)%nat then if_square (frobenius n (less_identity d Q) d) else
         let by_column := columns n (tabulate r (fun i => tabulate n (Q i))) in
         let inner := products r by_column in let unit := squared d in
         if_tall (frobenius n (less_identity unit (fun i => inner (row by_column i))) unit);
       nu_squared := frobenius n (fun i => item (row (entries inverse) i)) (divisor inverse);
       images := tabulate m (fun t =>
         let image := times_S (tabulate n (near e t)) in summed n (fun j => squared (image j))) |}.

  Definition toeplitz_ball : ball_measured :=
    let S := row (entries inverse) 0 in
    let Q := convolved n (row (entries right) 0) S in
    let image := convolved n (tabulate n (fun t => near e t 0)) S in
    {| singular := if_square (column_norm n (less_identity d (fun _ => item Q) 0) d);
       nu_squared := column_norm n (item S) (divisor inverse);
       images := prefixes n 0 (map squared image) |}.

  Hypotheses (enclosed : encloses e P) (nonzero : whole d <> 0).

  Lemma grid_product h i j : product n (grid_matrix h right) (grid_matrix h inverse) i j =
    / whole d * product n (laid h (cell (entries right))) (laid h (cell (entries inverse))) i j.
  Proof. unfold grid_matrix. now rewrite product_scaled, whole_mul, Rinv_mult. Qed.

  Lemma full_ball_measures r : ball_measures (InFull r) (full_ball r).
  Proof.
    unfold full_ball. set (times_S := products n _).
    set (Q := product n (grid_matrix (InFull r) right) (grid_matrix (InFull r) inverse)).
    assert (Htimes : forall x j, (j < n)%nat ->
      whole (times_S x j) = sum n (fun i => entry x i * cell (entries inverse) i j)).
    { intros x j Hj. unfold times_S. rewrite whole_products. apply sum_ext. intros.
      now rewrite cell_columns. }
    assert (HQ : forall i j, (j < n)%nat ->
      Q i j = / whole d * whole (times_S (row (entries right) i) j))
      by (intros; unfold Q; now rewrite grid_product, Htimes).
    clearbody times_S. split; [| split]; cbn [singular nu_squared images inner_size]; fold Q.
    - clearbody Q. destruct (Nat.eqb_spec r n) as [-> | _].
      + apply if_square_spans, frobenius_stretches. intros. apply less_identity_exact; auto.
      + apply if_tall_spans, frobenius_stretches. intros i j Hi Hj.
        apply less_identity_exact; rewrite whole_squared; [now apply pow_nonzero |].
        rewrite whole_products, <- sum_scale_l. apply sum_ext. intros t Ht.
        change (entry (row ?a i) t) with (cell a i t). rewrite !cell_columns by assumption.
        unfold cell, flipped. rewrite row_tabulate, !entry_tabulate, !HQ by assumption. now field.
    - now apply frobenius_stretches.
    - exists (fun t j => whole (near e t j)). intros t Ht. split; [| intros; now apply enclosed].
      rewrite entry_tabulate, whole_summed by exact Ht. apply sum_ext. intros j Hj.
      rewrite whole_squared, Htimes by exact Hj. f_equal. apply sum_ext. intros.
      now rewrite entry_tabulate.
  Qed.

  Lemma toeplitz_convolved x y t j : (t < n)%nat ->
    product n (toeplitz (entry x)) (toeplitz (entry y)) t j =
    toeplitz (entry (convolved n x y)) t j.
  Proof.
    intros Ht. rewrite toeplitz_product by exact Ht. unfold toeplitz at 1 3.
    now rewrite entry_convolved by lia.
  Qed.

  Lemma toeplitz_ball_measures asked :
    suits s (Columns asked) = true -> ball_measures (Columns asked) toeplitz_ball.
  Proof.
    intros [Htoeplitz Hm%Nat.eqb_eq]%andb_prop. unfold toeplitz_ball.
    split; [| split]; cbn [singular nu_squared images inner_size].
    - apply if_square_spans, column_norm_stretches. intros t j Ht. unfold minus_matrix.
      rewrite grid_product. unfold laid, cell. rewrite toeplitz_convolved by exact Ht.
      unfold toeplitz, identity, less_identity, entry.
      destruct (Nat.leb_spec j t), (Nat.eqb_spec t j), (Nat.eqb_spec 0 (t - j)); try lia;
        rewrite ?whole_sub; now field.
    - now apply column_norm_stretches.
    - set (first := tabulate n _). exists (toeplitz (entry first)). intros t Ht. split.
      + rewrite entry_prefixes, whole_0, Rplus_0_l by lia. symmetry. apply sum_along; [lia |].
        intros j _. unfold laid, cell. rewrite toeplitz_convolved by lia. unfold toeplitz.
        destruct (j <=? t)%nat; [| ring]. unfold entry, item.
        now rewrite (map_nth squared _ 0%bigZ : forall i, nth i _ 0%bigZ = _), whole_squared.
      + intros j Hj. cbn [workload problem_of]. rewrite (is_toeplitz_true _ Htoeplitz t j).
        assert (Hfirst : forall u, (u <= t)%nat ->
          Rabs (whole (scale e) * workload P u O - entry first u) <= whole (slack e)).
        { intros u Hu. unfold first. rewrite entry_tabulate by lia. apply enclosed; cbn; lia. }
        unfold toeplitz. destruct (j <=? t)%nat; [apply Hfirst; lia |].
        generalize (Hfirst t (le_n t)). split_Rabs; lra.
  Qed.

  Definition measure_ball (h : shape) : ball_measured :=
    match h with InFull r => full_ball r | Columns _ => toeplitz_ball end.

  Lemma measure_ball_sound h : suits s h = true -> ball_measures h (measure_ball h).
  Proof. destruct h; [intros _; apply full_ball_measures | apply toeplitz_ball_measures]. Qed.
End Measures.
