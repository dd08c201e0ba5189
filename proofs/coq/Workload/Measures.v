(** What the checker measures of two integer matrices a and b, in full or Toeplitz. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Vectors.
From Certify Require Import WorkloadRules Patterns Sensitivity ToeplitzSensitivity.
From Certify Require Import ListLoops WordProducts Programme Settings.
Import ListNotations.
Open Scope R_scope.

(** V, the image of the change x, the squared rows of a, and those of the residual. *)
Record measured := { ceiling : bigZ; moved : list bigZ; squares : list bigZ; errors : list bigZ }.

Section Measures.
  (** The product of a and b, over d, is meant to be near the workload. *)
  Variables (s : setting) (e : enclosure) (d : bigZ) (x : list bigZ).
  Notation P := (problem_of s). Notation N := (noise_of s).
  Notation m := (height s). Notation n := (width s).

  Definition measures (r : nat) (a b : matrix) (M : measured) : Prop :=
    sensitivity_at_most P r b (root N (whole (ceiling M))) /\
    (forall i, (i < r)%nat -> entry (moved M) i = sum n (fun j => b i j * entry x j)) /\
    forall t, (t < m)%nat -> entry (squares M) t = row_square r a t /\
      sum n (fun j => (whole (scale e) * (whole d * workload P t j - product r a b t j)) ^ 2)
      <= entry (errors M) t.

  Definition misfit (wanted got : bigZ) : bigZ :=
    squared (BigZ.abs (d * wanted - scale e * got) + d * slack e).

  Hypotheses (posed : well_posed P) (enclosed : encloses e P) (positive : 0 < whole d).

  Lemma misfit_bound t j got : (t < m)%nat -> (j < n)%nat ->
    (whole (scale e) * (whole d * workload P t j - whole got)) ^ 2
    <= whole (misfit (near e t j) got).
  Proof.
    intros Ht Hj. pose proof (proj2 enclosed t j Ht Hj) as H. unfold misfit.
    rewrite whole_squared. autorewrite with real. apply pow_maj_Rabs.
    replace (whole (scale e) * (_ - _)) with
      (whole d * whole (near e t j) - whole (scale e) * whole got
      + whole d * (whole (scale e) * workload P t j - whole (near e t j))) by ring.
    apply (Rle_trans _ _ _ (Rabs_triang _ _)). rewrite Rabs_mult, (Rabs_pos_eq (whole d)); nra.
  Qed.

  (** * Factors in full *)

  Definition interactions (r : nat) (by_column : list (list bigZ)) : nat -> nat -> bigZ :=
    match N with
    | Laplace => fun i j => if (i =? j)%nat then powers Laplace r (row by_column i) else 0%bigZ
    | Gaussian => let gram := products r by_column in
                  fun i => let with_i := gram (row by_column i) in fun j => BigZ.abs (with_i j)
    end.

  Lemma interactions_exact r b i j : (i < n)%nat -> (j < n)%nat ->
    whole (interactions r (columns n b) i j) = interaction N r (cell b) i j.
  Proof.
    intros Hi Hj. unfold interactions, interaction. destruct N.
    - destruct (i =? j)%nat; [| reflexivity]. rewrite whole_powers. apply sum_ext. intros.
      now rewrite <- (cell_columns n b i).
    - rewrite whole_abs, whole_products. f_equal. apply sum_ext. intros.
      now rewrite <- (cell_columns n b i), <- (cell_columns n b j).
  Qed.

  Definition over_patterns (X : nat -> nat -> bigZ) : bigZ :=
    match rule_of s with
    | Epochs _ => by_classes n (b_of s) X
    | _ => by_ranks n (k_of s) (b_of s) X
    end.

  Lemma over_patterns_bound r b :
    sensitivity_at_most P r (cell b)
      (root N (whole (over_patterns (interactions r (columns n b))))).
  Proof.
    apply (sensitivity_above P). intros p Hp. set (X := interactions _ _).
    apply Rle_trans with (pair_sum n p (fun i j => whole (X i j))).
    { do 2 (apply sum_on_le; intros). right. symmetry. now apply interactions_exact. }
    pose proof (by_ranks_bound n (k_of s) (b_of s) X (proj1 (proj2 posed)) p
                  (pattern_spaced P p posed Hp)) as Hranks.
    pose proof (by_classes_bound n (b_of s) X (proj1 (proj2 posed)) p) as Hclasses.
    unfold over_patterns, pattern, b_of in *. cbn [participation problem_of] in Hp.
    destruct (rule_of s); [exact Hranks .. |]. apply Hclasses; [| exact Hp].
    intros. unfold X. rewrite interactions_exact by assumption. apply interaction_nonneg.
  Qed.

  Definition in_full (r : nat) (a b : list (list bigZ)) : measured :=
    let by_column := columns n b in
    let times_b := products r by_column in
    {| ceiling := over_patterns (interactions r by_column);
       moved := tabulate r (fun i => dot (row b i) (firstn n x));
       squares := tabulate m (fun t => powers Gaussian r (row a t));
       errors := tabulate m (fun t => let wanted := near e t in let got := times_b (row a t) in
                   summed n (fun j => misfit (wanted j) (got j))) |}.

  Lemma in_full_measures r a b : measures r (cell a) (cell b) (in_full r a b).
  Proof.
    unfold in_full. repeat split; cbn [ceiling moved squares errors];
      [apply over_patterns_bound | intros i Hi | ..]; rewrite entry_tabulate by assumption.
    - rewrite (whole_dot n) by auto using firstn_le_length.
      apply sum_ext. intros. now rewrite entry_firstn.
    - apply whole_powers.
    - rewrite whole_summed. apply sum_le. intros j Hj.
      refine (Rle_trans _ _ _ _ (misfit_bound t j _ H Hj)). rewrite whole_products.
      right. do 3 f_equal. apply sum_ext. intros. now rewrite cell_columns.
  Qed.
End Measures.
