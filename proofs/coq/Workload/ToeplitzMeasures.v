(** The measures of Toeplitz factors, from their first columns alone. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Vectors.
From Certify Require Import WorkloadRules Patterns Sensitivity ToeplitzSensitivity.
From Certify Require Import ListLoops WordProducts Settings Measures.
Import ListNotations.
Open Scope R_scope.

(** * The envelope, and the sum of its columns 0, b, 2b, ... *)

Fixpoint later_maxima (v : list bigZ) : list bigZ :=
  match v with
  | [] => []
  | x :: v => let rest := later_maxima v in BigZ.max x (item rest 0) :: rest
  end.

Lemma entry_later_maxima v t :
  entry (later_maxima v) t = Rmax (entry v t) (entry (later_maxima v) (S t)).
Proof.
  revert t. induction v as [| x v IH]; intros t.
  - cbn [later_maxima]. rewrite !entry_nil, Rmax_left; lra.
  - destruct t as [| t]; [apply whole_max | exact (IH t)].
Qed.

Fixpoint added (n : nat) (v w : list bigZ) : list bigZ :=
  match n with O => [] | S n => (item v 0 + item w 0)%bigZ :: added n (tl v) (tl w) end.

Lemma entry_added n v w t : (t < n)%nat -> entry (added n v w) t = entry v t + entry w t.
Proof.
  revert v w t. induction n as [| n IH]; intros v w [| t] Ht; try lia; [apply whole_add |].
  rewrite <- (entry_tl v), <- (entry_tl w). apply IH. lia.
Qed.

Fixpoint repeated (n k b : nat) (h : list bigZ) : list bigZ :=
  match k with O => [] | S k => added n h (delayed b (repeated n k b h)) end.

Lemma entry_repeated n k b h t : (t < n)%nat ->
  entry (repeated n k b h) t = sum k (fun l => toeplitz (entry h) t (l * b)%nat).
Proof.
  revert t. induction k as [| k IH]; intros t Ht; [apply entry_nil |]. cbn [repeated].
  rewrite entry_added, entry_delayed, sum_first, toeplitz_below, Nat.sub_0_r by lia. f_equal.
  destruct (Nat.leb_spec b t).
  - rewrite IH by lia. apply sum_ext. intros l _. unfold toeplitz. cbn [Nat.mul].
    rewrite Nat.sub_add_distr.
    destruct (Nat.leb_spec (l * b) (t - b)), (Nat.leb_spec (b + l * b) t); (reflexivity || lia).
  - symmetry. apply sum_zero. intros. apply toeplitz_above. lia.
Qed.

Section Columns.
  Variables (s : setting) (e : enclosure) (d : bigZ) (x l c : list bigZ).
  Notation P := (problem_of s). Notation N := (noise_of s). Notation n := (width s).

  Definition needs_no_envelope : bool :=
    match N with
    | Laplace => true
    | Gaussian => (k_of s <=? 1)%nat || every (n - b_of s) (fun u => item c (b_of s + u) =? 0)%bigZ
    end.

  Definition envelope : list bigZ :=
    let sizes := tabulate n (fun t => BigZ.abs (item c t)) in
    if needs_no_envelope then sizes else later_maxima sizes.

  Lemma envelope_covers t : (t < n)%nat -> Rabs (entry c t) <= entry envelope t.
  Proof.
    intros Ht. unfold envelope. destruct needs_no_envelope; [| rewrite entry_later_maxima];
      rewrite entry_tabulate, whole_abs by assumption; [apply Rle_refl | apply Rmax_l].
  Qed.

  Lemma envelope_falls : N = Gaussian -> (1 < k_of s)%nat ->
    forall t, (b_of s <= t)%nat -> (S t < n)%nat -> entry envelope (S t) <= entry envelope t.
  Proof.
    intros HN Hk t Hb Ht. unfold envelope, needs_no_envelope. rewrite HN.
    destruct (Nat.leb_spec (k_of s) 1); [lia |]. destruct (every _ _) eqn:Hbanded; cbn [orb].
    - pose proof (every_true _ _ Hbanded (S t - b_of s)%nat ltac:(lia)) as Hzero.
      apply whole_eqb in Hzero. replace (b_of s + _)%nat with (S t) in Hzero by lia.
      rewrite !entry_tabulate, !whole_abs, Hzero, whole_0, Rabs_R0 by lia. apply Rabs_pos.
    - rewrite (entry_later_maxima _ t). apply Rmax_r.
  Qed.

  Definition by_columns : measured :=
    let got := convolved n l c in
    {| ceiling := powers N n (repeated n (k_of s) (b_of s) envelope);
       moved := convolved n c x;
       squares := prefixes n 0 (tabulate n (fun t => squared (item l t)));
       errors := prefixes n 0 (tabulate n (fun t => misfit e d (near e t 0) (item got t))) |}.

  Lemma by_columns_measures : well_posed P -> encloses e P -> 0 < whole d ->
    is_toeplitz (named s) = true -> height s = n ->
    measures s e d x n (toeplitz (entry l)) (toeplitz (entry c)) by_columns.
  Proof.
    intros Hposed Henclosed Hd Htoeplitz Hm. unfold by_columns.
    repeat split; cbn [ceiling moved squares errors]; [| apply entry_convolved | ..].
    2, 3: rewrite entry_prefixes, whole_0, Rplus_0_l by lia.
    - rewrite whole_powers. erewrite sum_ext by (intros; now rewrite entry_repeated).
      apply (toeplitz_sensitivity_holds P _ _ Hposed);
        [apply envelope_covers | apply envelope_falls].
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
End Columns.
