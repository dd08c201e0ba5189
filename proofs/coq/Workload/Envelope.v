(** The sensitivity of a Toeplitz factor, from the envelope of its first column. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Vectors.
From Certify Require Import WorkloadRules Patterns Sensitivity ToeplitzSensitivity.
From Certify Require Import ListLoops Settings.
Import ListNotations.
Open Scope R_scope.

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

(** The sum of the columns 0, b, 2b, ... *)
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

Section Column.
  Variables (s : setting) (c : list bigZ).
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

  Definition by_envelope : bigZ := powers N n (repeated n (k_of s) (b_of s) envelope).

  Lemma by_envelope_bound : well_posed P ->
    sensitivity_at_most P n (toeplitz (entry c)) (root N (whole by_envelope)).
  Proof.
    intros Hposed. unfold by_envelope. rewrite whole_powers.
    erewrite sum_ext by (intros; now rewrite entry_repeated).
    apply (toeplitz_sensitivity_holds P _ _ Hposed); [apply envelope_covers | apply envelope_falls].
  Qed.
End Column.
