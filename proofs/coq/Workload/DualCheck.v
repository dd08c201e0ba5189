(** The checker of a dual. Its bounds do not change with the scale of U, a or B, so it reads
    their numerators alone. *)
From Coq Require Import Arith ZArith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Literals Vectors.
From Certify Require Import WorkloadRules DualRules DualFloor.
From Certify Require Import ListLoops WordProducts Settings Changes.
Import ListNotations.
Open Scope R_scope.

(** A change has a row of B, of [change_width] entries, for each of its steps. *)
Record dual_change := { steps_of : list nat; change_rows : list (list bigZ) }.
Record dual := { dual_matrix : list (list bigZ); row_weights : list bigZ;
                 change_width : Z; changes : list dual_change }.

(** Coq reads a few long lists faster than many short ones. So the number of steps of each change,
    the steps and the entries of B come as one list each. Any way of cutting them would be sound. *)
Fixpoint pieces {A} (sizes : list nat) (l : list A) : list (list A) :=
  match sizes with [] => [] | k :: sizes => firstn k l :: pieces sizes (skipn k l) end.
Definition naturals : list bigZ -> list nat := map (fun j => Z.to_nat (BigZ.to_Z j)).

Definition dual_of (U : grid) (a : list bigZ) (w : Z) (sizes all_steps B : list bigZ) : dual :=
  let rows := pieces (repeat (Z.to_nat w) (length all_steps)) B in
  let parts :=
    combine (pieces (naturals sizes) (naturals all_steps)) (pieces (naturals sizes) rows) in
  Build_dual (entries U) a w (map (fun part => Build_dual_change (fst part) (snd part)) parts).

(** * One change *)

(** The steps rise, from lo on, and stay below n. *)
Fixpoint rising (n lo : nat) (js : list nat) : bool :=
  match js with [] => (lo <=? n)%nat | j :: js => (lo <=? j)%nat && rising n (S j) js end.

(** The matrix whose row at the l-th of these steps is row l of B, and which is zero elsewhere. *)
Fixpoint spread (js : list nat) (B : matrix) : matrix :=
  match js with
  | [] => fun _ _ => 0
  | first :: js => fun j => if (j =? first)%nat then B O else spread js (fun l => B (S l)) j
  end.

Lemma rising_spread n js : forall lo B, rising n lo js = true ->
  (lo <= n)%nat /\ (forall j i, (j < lo)%nat -> spread js B j i = 0) /\
  forall f i, sum n (fun j => f j * spread js B j i)
              = sum (length js) (fun l => f (nth l js O) * B l i).
Proof.
  induction js as [| first js IH]; intros lo B; cbn [rising spread length].
  - intros Hlo%Nat.leb_le. repeat split; [exact Hlo |]. intros. apply sum_zero. intros. ring.
  - intros [Hlo%Nat.leb_le (Hn & Hbefore & Hsum)%(IH _ (fun l => B (S l)))]%andb_prop.
    repeat split; [lia | |].
    + intros j i Hj. destruct (Nat.eqb_spec j first); [| apply Hbefore]; lia.
    + intros f i. rewrite sum_first. cbn [nth]. rewrite <- Hsum.
      assert (Hmove : forall x y z, x - z = y -> x = y + z) by (intros; lra). apply Hmove.
      rewrite <- sum_minus, (sum_single n first), Nat.eqb_refl, Hbefore; [ring | lia | lia |].
      intros j _ ->%Nat.eqb_neq. ring.
Qed.

Lemma rising_below n js : forall lo l, rising n lo js = true -> (l < length js)%nat ->
  (nth l js O < n)%nat.
Proof.
  induction js as [| first js IH]; intros lo l; cbn [rising length]; [lia |].
  intros [_ H]%andb_prop Hl. destruct l; [apply (rising_spread n js _ T H) | apply (IH _ _ H); lia].
Qed.

Definition among (js : list nat) (j : nat) : bool := existsb (Nat.eqb j) js.

Lemma spread_rows w q js j : forall B, (forall l, (l < length js)%nat -> row_square w B l <= q) ->
  row_square w (spread js B) j <= if among js j then q else 0.
Proof.
  unfold row_square, among.
  induction js as [| first js IH]; intros B H; cbn [spread existsb length] in *.
  - rewrite sum_zero; intros; lra.
  - destruct (j =? first)%nat; [| apply IH; intros]; apply H; lia.
Qed.

Definition admissible (s : setting) (js : list nat) : bool :=
  rising (width s) 0 js &&
  match js, noise_of s with
  | [_], _ => true
  | _, Gaussian => is_pattern s (among js)
  | _, Laplace => false
  end.

Definition placed (x : dual_change) : matrix := spread (steps_of x) (cell (change_rows x)).
Definition largest_row (w : nat) (x : dual_change) : bigZ :=
  maximum (length (steps_of x)) (fun l => powers Gaussian w (row (change_rows x) l)).

Lemma admissible_within s w x : admissible s (steps_of x) = true ->
  change_within (problem_of s) w (placed x) (whole (largest_row w x)).
Proof.
  intros [Hrising H]%andb_prop. split; [apply maximum_nonneg |]. exists (among (steps_of x)). split.
  - intros j _. apply spread_rows. intros l Hl. refine (Rle_trans _ _ _ _ (le_maximum _ _ l Hl)).
    rewrite whole_powers. apply Rle_refl.
  - cbn [added_noise problem_of]. destruct (steps_of x) as [| step [|]].
    1, 3: right; destruct (noise_of s); [discriminate | auto using is_pattern_true].
    left. exists step. split; [apply (rising_below _ _ _ O Hrising), Nat.lt_0_1 |].
    intros j. cbn. rewrite orb_false_r. apply Nat.eqb_eq.
Qed.

(** * The pairing *)

Section Pairing.
  Variables (s : setting) (e : enclosure).
  Notation P := (problem_of s). Notation m := (height s).

  (** The enclosure's columns at these steps, by rows. *)
  Definition gathered (js : list nat) : list (list bigZ) := tabulate m (fun t => map (near e t) js).

  (** At most u . W b, in multiples of 1 / [scale e], where W has the k [gathered] columns. *)
  Definition column_pairing (k : nat) (W : list (list bigZ)) (u b : list bigZ) : bigZ :=
    (dot u (map (dot b) W) - slack e * powers Laplace m u * powers Laplace k b)%bigZ.

  Lemma column_pairing_sound js u b : encloses e P -> rising (width s) 0 js = true ->
    whole (column_pairing (length js) (gathered js) u b) <=
    sum m (fun t => entry u t * sum (length js) (fun l => workload P t (nth l js O) * entry b l))
    * whole (scale e).
  Proof.
    intros [_ Hnear] Hrising. unfold column_pairing, gathered, tabulate. rewrite map_map.
    fold (tabulate m (fun t => dot b (map (near e t) js))).
    rewrite whole_sub, !whole_mul, (whole_dot m), !whole_powers by (rewrite tabulate_length; auto).
    rewrite <- (sum_scale_l m), <- !(sum_scale_r m), <- sum_minus. apply sum_le. intros t Ht.
    rewrite entry_tabulate, (whole_dot (length js)) by (rewrite ?length_mapped; auto).
    rewrite <- !sum_scale_l, <- sum_scale_r, <- sum_minus. apply sum_le. intros l Hl.
    unfold entry at 3, item. rewrite (nth_mapped _ _ _ O) by exact Hl. cbn [raised].
    rewrite (Rmult_assoc (whole _)), <- Rabs_mult, <- Rmult_assoc.
    generalize (Hnear t _ Ht (rising_below _ _ _ _ Hrising Hl)).
    generalize (workload P t (nth l js O)). intros exact.
    replace (entry u t * (exact * entry b l)) with (entry u t * entry b l * exact) by ring.
    generalize (entry u t * entry b l). intros z. unfold Rabs. repeat destruct Rcase_abs; nra.
  Qed.
End Pairing.

(** * The floors *)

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
  Variables (s : setting) (e : enclosure) (d : dual).
  Notation P := (problem_of s). Notation m := (height s).
  Notation U := (dual_matrix d). Notation a := (row_weights d).
  Notation C := (length (changes d)). Notation w := (Z.to_nat (change_width d)).

  Definition change_at (c : nat) : dual_change := nth c (changes d) (Build_dual_change [] []).

  Definition kappa : bigZ :=
    if (m <? C * w)%nat then gram_bound (C * w) m U else gram_bound m (C * w) (columns (C * w) U).

  Lemma kappa_sound : gram_rows_within m (C * w) (cell U) (whole kappa) \/
                      gram_rows_within (C * w) m (transposed (cell U)) (whole kappa).
  Proof.
    unfold kappa. destruct (m <? _)%nat; [right | left]; apply gram_bound_sound; intros;
      [reflexivity | now apply cell_columns].
  Qed.

  Definition all_admissible : bool := every C (fun c => admissible s (steps_of (change_at c))).

  (** S, in multiples of 1 / [scale e]. *)
  Definition pairing : bigZ :=
    summed C (fun c =>
      let x := change_at c in let js := steps_of x in let W := gathered s e js in
      summed w (fun i =>
        let weighted := times a (column U (c * w + i)) in
        column_pairing s e (length js) W weighted (column (change_rows x) i))).

  Lemma pairing_sound : encloses e P -> all_admissible = true ->
    whole pairing / whole (scale e) <=
    sum C (fun c => sum w (fun i => sum m (fun t => entry a t * cell U t (c * w + i)%nat *
      sum (width s) (fun j => workload P t j * placed (change_at c) j i)))).
  Proof.
    intros He Hall. unfold pairing. rewrite div_le_iff, whole_summed, <- sum_scale_r by apply He.
    apply sum_le. intros c [Hrising _]%(every_true _ _ Hall)%andb_prop. cbv zeta.
    rewrite whole_summed, <- sum_scale_r. apply sum_le. intros i _.
    apply (Rle_trans _ _ _ (column_pairing_sound s e _ _ _ He Hrising)). right. f_equal.
    apply sum_ext. intros t _. rewrite entry_times, entry_column. f_equal.
    erewrite sum_ext by (intros; now rewrite entry_column).
    symmetry. apply (rising_spread _ _ _ _ Hrising).
  Qed.

  (** The squares of the floors under the max cost and under the mean cost. *)
  Definition dual_floors : option (bigQ * bigQ) :=
    if negb all_admissible then None else
    let norm := kappa in let rows := powers Gaussian m a in
    let budget := summed C (fun c => largest_row w (change_at c)) in
    if ((0 <? norm) && (0 <? rows) && (0 <? budget))%bigZ then
      let top := square (larger 0 (ratio pairing (scale e))) in
      let floor weight := (top / integer (norm * weight * budget))%bigQ in
      Some (floor rows, floor (counted m * maximum m (fun t => squared (item a t)))%bigZ)
    else None.

  Lemma dual_floors_sound x y : well_posed P -> encloses e P -> dual_floors = Some (x, y) ->
    unavoidable_cost P max_cost (sqrt (real x)) /\ unavoidable_cost P mean_cost (sqrt (real y)).
  Proof.
    intros Hposed Henclosed. unfold dual_floors. cbv zeta.
    destruct all_admissible eqn:Hall; [cbn [negb] | discriminate].
    destruct (_ && _) eqn:H; [intros [<- <-]%Some_inj%pair_equal_spec | discriminate].
    rewrite !andb_true_iff, !whole_ltb, whole_0 in H.
    destruct (workload_floor_holds P C w _ (cell U) (entry a) _ (whole kappa) _ Hposed ltac:(lra)
                (fun c Hc => admissible_within s w (change_at c) (every_true _ _ Hall c Hc))
                kappa_sound (pairing_sound Henclosed Hall)) as [Hmax Hmean].
    rewrite !real_div, real_square, real_larger, real_0, real_ratio, !real_integer, !whole_mul,
      whole_powers, whole_summed, whole_counted.
    split; [exact Hmax |]. apply Hmean. intros t Ht. unfold entry. rewrite <- whole_squared.
    now apply (le_maximum m (fun t => squared (item a t))).
  Qed.
End Dual.
