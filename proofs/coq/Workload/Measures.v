(** What the checker measures of two integer matrices a and b, in full or Toeplitz. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Vectors.
From Certify Require Import WorkloadRules ToeplitzSensitivity ListLoops WordProducts Settings.
Import ListNotations.
Open Scope R_scope.

(** The squared rows of a, and those of the residual. *)
Record measured := { squares : list bigZ; errors : list bigZ }.

Section Measures.
  (** The product of a and b, over d, is meant to be near the workload. *)
  Variables (s : setting) (e : enclosure) (d : bigZ).
  Notation P := (problem_of s). Notation m := (height s). Notation n := (width s).

  Definition measures (r : nat) (a b : matrix) (M : measured) : Prop :=
    forall t, (t < m)%nat -> entry (squares M) t = row_square r a t /\
      sum n (fun j => (whole (scale e) * (whole d * workload P t j - product r a b t j)) ^ 2)
      <= entry (errors M) t.

  Definition misfit (wanted got : bigZ) : bigZ :=
    squared (BigZ.abs (d * wanted - scale e * got) + d * slack e).

  Hypotheses (enclosed : encloses e P) (positive : 0 < whole d).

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

  Definition in_full (r : nat) (a b : list (list bigZ)) : measured :=
    let times_b := products r (columns n b) in
    {| squares := tabulate m (fun t => powers Gaussian r (row a t));
       errors := tabulate m (fun t => let wanted := near e t in let got := times_b (row a t) in
                   summed n (fun j => misfit (wanted j) (got j))) |}.

  Lemma in_full_measures r a b : measures r (cell a) (cell b) (in_full r a b).
  Proof.
    intros t Ht. cbn [in_full squares errors]. rewrite !entry_tabulate by assumption.
    split; [apply whole_powers |]. rewrite whole_summed. apply sum_le. intros j Hj.
    refine (Rle_trans _ _ _ _ (misfit_bound t j _ Ht Hj)). rewrite whole_products.
    right. do 3 f_equal. apply sum_ext. intros. now rewrite cell_columns.
  Qed.

  Definition by_columns (l c : list bigZ) : measured :=
    let got := convolved n l c in
    {| squares := prefixes n 0 (tabulate n (fun t => squared (item l t)));
       errors := prefixes n 0 (tabulate n (fun t => misfit (near e t 0) (item got t))) |}.

  Lemma by_columns_measures l c : is_toeplitz (named s) = true -> m = n ->
    measures n (toeplitz (entry l)) (toeplitz (entry c)) (by_columns l c).
  Proof.
    intros Htoeplitz Hm t Ht. cbn [by_columns squares errors].
    rewrite !entry_prefixes, whole_0, !Rplus_0_l by lia. split.
    - symmetry. apply sum_along; [lia |]. intros j _. unfold toeplitz.
      destruct (j <=? t)%nat; [| ring]. now rewrite entry_tabulate, whole_squared by lia.
    - rewrite (sum_along n t _ (fun u =>
        (whole (scale e) * (whole d * workload P u O - entry (convolved n l c) u)) ^ 2)); [| lia |].
      + apply sum_le. intros u Hu. rewrite entry_tabulate by lia. apply misfit_bound; trivial; lia.
      + intros j _. cbn [workload problem_of].
        rewrite toeplitz_product, (is_toeplitz_true _ Htoeplitz t j) by lia.
        destruct (le_lt_dec j t); [| rewrite !(toeplitz_above _ t j) by assumption; ring].
        now rewrite !(toeplitz_below _ t j), entry_convolved by lia.
  Qed.
End Measures.
