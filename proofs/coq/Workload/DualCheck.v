(** The checker of a dual. Its bounds do not change with the scale of U, a or q, so it reads
    their numerators alone. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Literals Vectors Enclosures Claims.
From Certify Require Import WorkloadRules DualFloor ListLoops WordProducts Settings WorkloadClaims.
Import ListNotations.
Open Scope R_scope.

(** The weights are the first rows of their grids. *)
Record dual := { dual_matrix : grid; row_weights : grid; column_weights : grid }.

(** The largest absolute row sum of the Gram matrix of n vectors, of m entries each. *)
Definition gram_bound (m n : nat) (vectors : list (list bigZ)) : bigZ :=
  let gram := products m vectors in
  maximum n (fun i =>
    let with_i := gram (row vectors i) in summed n (fun j => BigZ.abs (with_i j))).

Lemma gram_bound_sound m n vectors U : (forall t j, (j < n)%nat -> cell vectors j t = U t j) ->
  gram_rows_within m n U (whole (gram_bound m n vectors)).
Proof.
  intros H i Hi. refine (Rle_trans _ _ _ _ (le_maximum n _ i Hi)). cbv beta zeta.
  rewrite whole_summed. apply sum_le. intros j Hj. rewrite whole_abs, whole_products.
  right. apply (f_equal Rabs), sum_ext. intros. now rewrite <- !H.
Qed.

Section Dual.
  Variables (s : setting) (e : enclosure) (U : list (list bigZ)) (a q : list bigZ).
  Notation P := (problem_of s). Notation m := (height s). Notation n := (width s).

  Definition kappa : bigZ :=
    if (m <? n)%nat then gram_bound n m U else gram_bound m n (columns n U).

  Lemma kappa_sound : gram_rows_within m n (cell U) (whole kappa) \/
                      gram_rows_within n m (transposed (cell U)) (whole kappa).
  Proof.
    unfold kappa. destruct (m <? n)%nat; [right | left]; apply gram_bound_sound; intros;
      [reflexivity | now apply cell_columns].
  Qed.

  (** S, in multiples of 1 / [scale e]. *)
  Definition pairing : bigZ :=
    summed m (fun t =>
      let weight := item a t in let u := row U t in let w := near e t in
      summed n (fun j =>
        let y := weight * item u j * item q j in y * w j - slack e * BigZ.abs y))%bigZ.

  Lemma pairing_sound : encloses e P -> whole pairing / whole (scale e) <=
    sum m (fun t => sum n (fun j => entry a t * cell U t j * entry q j * workload P t j)).
  Proof.
    intros [Hscale Hnear]. unfold pairing. rewrite div_le_iff, whole_summed, <- sum_scale_r by easy.
    apply sum_le. intros t Ht. cbv zeta. rewrite whole_summed, <- sum_scale_r.
    apply sum_le. intros j Hj. autorewrite with real. unfold cell, entry.
    generalize (whole (item a t) * whole (item (row U t) j) * whole (item q j)). intros y.
    specialize (Hnear t j Ht Hj). revert Hnear. unfold Rabs. repeat destruct Rcase_abs; nra.
  Qed.

  Definition floors : option bounds :=
    let norm := kappa in let rows := powers Gaussian m a in let across := powers Gaussian n q in
    if ((0 <? norm) && (0 <? rows) && (0 <? across))%bigZ then
      let top := square (larger 0 (ratio pairing (scale e))) in
      let floor weight := sqrt_below (top / integer (norm * weight * across)) in
      Some [(OptimalCost Max, floor rows);
            (OptimalCost Mean, floor (counted m * maximum m (fun t => squared (item a t)))%bigZ)]
    else None.

  Lemma floors_sound known own r A B noise : well_posed P -> encloses e P ->
    floors = Some known -> all_true P own r A B noise known.
  Proof.
    intros Hposed Henclosed. unfold floors. cbv zeta.
    destruct (_ && _) eqn:H; [intros <-%Some_inj | discriminate].
    rewrite !andb_true_iff, !whole_ltb, whole_0 in H.
    destruct (workload_floor_holds P (cell U) (entry a) (entry q) (whole kappa) _ Hposed ltac:(lra)
                kappa_sound (pairing_sound Henclosed)) as [Hmax Hmean].
    repeat apply Forall_cons; [| | constructor]; cbn [sense fst snd cost_of];
      intros r' A' B' s' Hsolves; apply (Rle_trans _ _ _ (proj2 (sqrt_below_le _)));
      rewrite real_div, real_square, real_larger, real_0, real_ratio, real_integer, !whole_mul,
        !whole_powers.
    - exact (Hmax r' A' B' s' Hsolves).
    - rewrite whole_counted. refine (Hmean _ _ r' A' B' s' Hsolves). intros t Ht.
      unfold entry. rewrite <- whole_squared.
      now apply (le_maximum m (fun t => squared (item a t))).
  Qed.
End Dual.

Definition dual_bounds (s : setting) (e : enclosure) (d : dual) : option bounds :=
  floors s e (entries (dual_matrix d)) (row (entries (row_weights d)) 0)
    (row (entries (column_weights d)) 0).

Lemma dual_bounds_sound s e d known own r A B noise : let P := problem_of s in
  well_posed P -> encloses e P -> dual_bounds s e d = Some known -> all_true P own r A B noise known.
Proof. apply floors_sound. Qed.
