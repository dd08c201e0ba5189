(** The checker of thresholds. It finds the square of a floor under both costs. *)
From Coq Require Import Arith ZArith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Literals Vectors Enclosures Solving Lengths.
From Certify Require Import WorkloadRules Sensitivity ListLoops WordProducts Settings.
From Certify Require Import ThresholdFloor Prices.
Import ListNotations.
Open Scope R_scope.

Record thresholds :=
  { threshold_matrix : grid; threshold_weights : list bigZ; threshold_cuts : list bigZ }.

(** * Gershgorin's bound *)

Lemma gershgorin m d (Q : matrix) least y : let G := product m (flipped Q) Q in
  (forall k, (k < d)%nat -> least <= 2 * G k k - sum d (fun l => Rabs (G k l))) ->
  least * norm d y ^ 2 <= norm m (applied d Q y) ^ 2.
Proof.
  intros G H. rewrite !norm_squared. unfold applied. rewrite square_by_gram.
  set (half k l := identity k l * (G k l * y l ^ 2) - Rabs (G k l) * (y k ^ 2 / 2)).
  apply Rle_trans with
    (sum d (fun k => sum d (half k)) + sum d (fun l => sum d (fun k => half k l))).
  - rewrite <- (sum_swap d d half), <- sum_plus, <- sum_scale_l. apply sum_le. intros k Hk.
    unfold half. rewrite sum_minus, sum_scale_r.
    rewrite (applied_identity d (fun l => G k l * y l ^ 2) k Hk : sum d _ = _).
    pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (y k)) (H k Hk)). lra.
  - rewrite <- sum_plus. apply sum_le. intros k _. rewrite <- sum_plus. apply sum_le. intros l _.
    change (sum m _) with (G k l). unfold half, identity.
    replace (G l k) with (G k l) by (apply sum_ext; intros; apply Rmult_comm).
    rewrite (Nat.eqb_sym l). destruct (Nat.eqb_spec k l) as [<- | _].
    + pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (y k)) (Rle_abs (G k k))). lra.
    + pose proof (cross_term_le (- G k l) (y k) (y l)) as Hcross. rewrite Rabs_Ropp in Hcross. lra.
Qed.

Definition least_of (v : list bigZ) : bigZ := fold_right BigZ.min (item v 0) v.

Lemma least_of_le v k : (k < length v)%nat -> whole (least_of v) <= entry v k.
Proof.
  unfold least_of. generalize (item v 0). intros start. revert k.
  induction v as [| x v IH]; intros k Hk; [easy |]. cbn [fold_right]. apply IZR_le.
  rewrite BigZ.spec_min. destruct k as [| k]; [apply Z.le_min_l |].
  apply Z.min_le_iff. right. apply le_IZR, (IH k). simpl in Hk. lia.
Qed.

(** (sqrt x - sqrt y)^2 from below, exactly if y is 0. *)
Definition narrowed (x y : bigZ) : bigQ :=
  (integer (x + y) - 2 * sqrt_above (integer (x * y)))%bigQ.

Lemma narrowed_le x y : 0 <= whole y <= whole x ->
  sqrt (real (narrowed x y)) <= sqrt (whole x) - sqrt (whole y).
Proof.
  intros [Hy Hx]. pose proof (sqrt_le_1_alt _ _ Hx).
  rewrite <- (sqrt_pow2 (_ - _)) by lra. apply sqrt_le_1_alt.
  pose proof (sqrt_above_ge (integer (x * y))) as Hroot.
  rewrite real_integer, whole_mul, sqrt_mult_alt in Hroot by lra.
  unfold narrowed. rewrite real_sub, real_mul, real_2, real_integer, whole_add.
  pose proof (sqrt_sqrt (whole x)). pose proof (sqrt_sqrt (whole y)). lra.
Qed.

(** * The least singular value of WX, in multiples of 1 / [scale e] *)

Section Stretch.
  Variables (s : setting) (e : enclosure) (d : nat) (X : list (list bigZ)).
  Notation P := (problem_of s). Notation m := (height s). Notation n := (width s).
  Notation near_W := (fun t j => whole (near e t j)).

  (** The columns of the product of the enclosure and X. *)
  Definition image_columns : list (list bigZ) :=
    let with_rows := products n (tabulate m (fun t => tabulate n (near e t))) in
    tabulate d (fun k => tabulate m (with_rows (column X k))).

  Lemma image_columns_exact k t : (k < d)%nat -> (t < m)%nat ->
    cell image_columns k t = product n near_W (cell X) t k.
  Proof.
    intros Hk Ht. unfold cell at 1, image_columns.
    rewrite row_tabulate, entry_tabulate, whole_products by assumption. apply sum_ext. intros j Hj.
    unfold cell at 1. rewrite entry_column, row_tabulate, entry_tabulate by assumption. ring.
  Qed.

  Definition least_circle : bigZ :=
    let Q := image_columns in let gram := products m Q in
    least_of (tabulate d (fun k =>
      let with_k := gram (row Q k) in 2 * with_k k - summed d (fun l => BigZ.abs (with_k l))))%bigZ.

  Lemma least_circle_sound y : 0 <= whole least_circle ->
    sqrt (whole least_circle) * norm d y <= norm m (applied n near_W (applied d (cell X) y)).
  Proof.
    intros Hleast. rewrite <- (norm_ext m _ _ (fun t _ => applied_product n d _ _ y t)).
    apply Rsqr_incr_0_var; [| apply norm_nonneg].
    rewrite !Rsqr_pow2, Rpow_mult_distr, pow2_sqrt by assumption. apply gershgorin. intros k Hk.
    eapply Rle_trans; [apply (least_of_le _ k); now rewrite tabulate_length |].
    rewrite entry_tabulate by assumption. cbv zeta.
    rewrite whole_sub, whole_mul, whole_2, whole_summed.
    set (Q := product n _ _).
    assert (Hgram : forall l, (l < d)%nat ->
      whole (products m image_columns (row image_columns k) l) = product m (flipped Q) Q k l).
    { intros l Hl. rewrite whole_products. apply sum_ext. intros t Ht.
      unfold Q, flipped. now rewrite <- !image_columns_exact. }
    erewrite sum_ext by (intros; now rewrite whole_abs, Hgram). rewrite Hgram by assumption. lra.
  Qed.

  (** The square of a bound on how far the enclosure can move WXy, for a unit vector y. *)
  Definition doubt : bigZ :=
    (squared (slack e) * (counted m * counted n)
      * summed n (fun j => powers Gaussian d (row X j)))%bigZ.

  Lemma doubt_sound y : encloses e P -> let x := applied d (cell X) y in
    norm m (applied n near_W x)
    <= whole (scale e) * norm m (applied n (workload P) x) + sqrt (whole doubt) * norm d y.
  Proof.
    intros [Hscale Hnear] x. rewrite <- norm_scaled by lra.
    set (E := minus_matrix (scaled (whole (scale e)) (workload P)) near_W).
    set (exact t := whole (scale e) * applied n (workload P) x t).
    eapply Rle_trans; [apply (norm_triangle m exact (applied n E x)) | apply Rplus_le_compat_l].
    { intros t _. unfold E. rewrite applied_minus.
      replace (applied n (scaled _ _) x t) with (exact t).
      - split_Rabs; lra.
      - unfold exact, applied, scaled. rewrite <- sum_scale_l. apply sum_ext. intros. ring. }
    destruct (stretches_entries m n E _ (Rabs_pos (whole (slack e)))) as [Hsize HE].
    { intros t j Ht Hj. exact (Rle_trans _ _ _ (Hnear t j Ht Hj) (Rle_abs _)). }
    apply (Rle_trans _ _ _ (HE x)).
    apply (Rle_trans _ _ _ (Rmult_le_compat_l _ _ _ Hsize (proj2 (stretches_frobenius n d _) y))).
    right. rewrite <- Rmult_assoc. f_equal. unfold doubt.
    rewrite !whole_mul, whole_squared, !whole_counted, whole_summed.
    rewrite (sum_ext n _ _ (fun j _ => whole_powers Gaussian d (row X j))).
    rewrite (sqrt_mult_alt (_ * (_ * _))), (sqrt_mult_alt (_ ^ 2)), <- Rsqr_pow2, sqrt_Rsqr_abs;
      auto using Rmult_le_pos, pow2_ge_0, pos_INR.
  Qed.

  (** The square of the sigma of docs/format.md. *)
  Definition squared_stretch : option bigQ :=
    let least := least_circle in let lost := doubt in
    let stretch := (narrowed least lost / integer (squared (scale e)))%bigQ in
    if ((0 <=? lost) && (lost <? least))%bigZ && below 0 stretch then Some stretch else None.

  Lemma squared_stretch_sound x : encloses e P -> squared_stretch = Some x -> 0 < real x /\
    forall y, real x * norm d y ^ 2 <= norm m (applied d (product n (workload P) (cell X)) y) ^ 2.
  Proof.
    intros Henclosed. unfold squared_stretch. cbv zeta.
    destruct (_ && _) eqn:H; [intros <-%Some_inj | discriminate].
    rewrite !andb_true_iff, whole_leb, whole_ltb, below_true, whole_0, real_0 in H.
    destruct H as [[Hlost Hleast] Hx]. split; [exact Hx |]. intros y.
    rewrite <- (pow2_sqrt _ (Rlt_le _ _ Hx)), <- Rpow_mult_distr. apply pow_incr.
    split; [auto using Rmult_le_pos, sqrt_pos, norm_nonneg |].
    rewrite (norm_ext m _ (applied n (workload P) (applied d (cell X) y)))
      by (intros; apply applied_product).
    pose proof (proj1 Henclosed) as Hscale.
    rewrite real_div, real_integer, whole_squared, sqrt_div_alt, sqrt_pow2
      by (try apply pow_lt; lra).
    unfold Rdiv. rewrite Rmult_comm, <- Rmult_assoc. apply div_le_iff; [exact Hscale |].
    pose proof (least_circle_sound y ltac:(lra)). pose proof (doubt_sound y Henclosed).
    pose proof (Rmult_le_compat_l _ _ _ (norm_nonneg d y)
      (narrowed_le least_circle doubt ltac:(lra))).
    cbv zeta in *. lra.
  Qed.
End Stretch.

(** * The floor *)

Definition threshold_floor (s : setting) (e : enclosure) (given : thresholds) : option bigQ :=
  let X := entries (threshold_matrix given) in let weights := threshold_weights given in
  match noise_of s, threshold_cuts given with
  | Laplace, first :: later =>
      if forallb (BigZ.ltb 0) weights && valid_cuts weights first later then
        let prices := summed (width s) (fun j => price weights first later (row X j)) in
        let floor stretch := (integer 8 * stretch * cube (integer (total_of weights))
                              / integer (27 * counted (height s) * squared prices))%bigQ in
        option_map floor (squared_stretch s e (length weights) X)
      else None
  | _, _ => None
  end.

Theorem threshold_floor_sound s e given x : let P := problem_of s in
  well_posed P -> encloses e P -> threshold_floor s e given = Some x ->
  unavoidable_cost P max_cost (sqrt (real x)) /\ unavoidable_cost P mean_cost (sqrt (real x)).
Proof.
  intros P Hposed Henclosed. unfold threshold_floor. destruct given as [[divisor X] weights cuts].
  cbn [threshold_matrix threshold_weights threshold_cuts entries].
  destruct (noise_of s) eqn:Hnoise, cuts as [| first later]; try discriminate.
  destruct (_ && _) eqn:H; [apply andb_prop in H as [_ Hcuts] | discriminate].
  destruct (squared_stretch _ _ _ _) as [stretch |] eqn:H; [intros <-%Some_inj | discriminate].
  apply squared_stretch_sound in H as [Hpositive Hstretch]; [| exact Henclosed].
  rewrite real_div, !real_mul, real_cube, !real_integer, !whole_mul, whole_squared.
  rewrite whole_total_of, whole_counted, whole_summed, <- (pow2_sqrt (real stretch)) by lra.
  apply (threshold_floor_holds P (length weights) (cell X) (entry weights));
    [exact Hposed | exact Hnoise | now apply sqrt_lt_R0 | | intros j _; now apply price_sound].
  intros y. rewrite pow2_sqrt, <- !norm_squared by lra. apply Hstretch.
Qed.
