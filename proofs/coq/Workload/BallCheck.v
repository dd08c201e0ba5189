(** The checker of a ball: the sensitivity and the costs of every matrix in it, from both sides. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Lengths Numbers Literals Vectors Claims.
From Certify Require Import WorkloadRules BallRules Sensitivity BallSensitivity BallLeft.
From Certify Require Import ListLoops Settings RightFactor Squares BallMeasures WorkloadBounds.
Import ListNotations.
Open Scope R_scope.

(** S has the shape of the centre. The statement has the radius, spelled the same way. *)
Record ball := { its_centre : right_factor; inverse_grid : grid; its_radius : number }.

(** * From the rows of a left factor to a cost *)

Definition left_size (k : metric) (m r : nat) (A : matrix) : R :=
  match k with Max => left_max_norm m r A | Mean => left_frobenius_norm m r A / sqrt (INR m) end.

Lemma cost_by_size k P r A s : cost_of k P r A s = s * left_size k (queries P) r A.
Proof. destruct k; [reflexivity | apply Rmult_assoc]. Qed.

Lemma left_size_nonneg k m r A : 0 <= left_size k m r A.
Proof.
  destruct k; cbn [left_size]; [| unfold Rdiv; rewrite <- sqrt_inv; apply Rmult_le_pos];
    apply sqrt_pos.
Qed.

Lemma left_size_le k m r n A B a c z : 0 < a -> 0 <= c -> 0 <= z ->
  (forall t, (t < m)%nat -> a * norm r (A t) <= c * norm n (B t) + z) ->
  a * left_size k m r A <= c * left_size k m n B + z.
Proof.
  intros Ha Hc Hz H. pose proof (left_size_nonneg k m n B) as Hsign.
  destruct k; cbn [left_size] in *.
  - rewrite Rmult_comm, <- le_div_iff, <- (sqrt_pow2 (_ / a)) by (try apply le_div_iff; nra).
    apply sqrt_le_1_alt, largest_le; [apply pow2_ge_0 |]. intros t Ht.
    unfold row_square. rewrite <- norm_squared. apply pow_incr. split; [apply norm_nonneg |].
    pose proof (sqrt_le_1_alt _ _ (le_largest m t (row_square n B) Ht)
                : norm n (B t) <= left_max_norm m n B).
    specialize (H t Ht). apply le_div_iff; nra.
  - assert (Hsum : a * left_frobenius_norm m r A
                   <= c * left_frobenius_norm m n B + z * sqrt (INR m)).
    { rewrite !frobenius_by_rows, <- !norm_scaled, <- norm_const by lra. apply norm_triangle.
      intros t Ht. rewrite !Rabs_pos_eq; auto using Rmult_le_pos, norm_nonneg with real. }
    destruct (sqrt_pos (INR m)) as [Hm | <-]; [| unfold Rdiv; rewrite Rinv_0; lra].
    apply Rmult_le_reg_r with (1 := Hm). field_simplify; lra.
Qed.

Definition count (n : nat) : bigQ := integer (counted n).
Lemma real_count n : real (count n) = INR n.
Proof. unfold count. now rewrite real_integer, whole_counted. Qed.

Definition squared_size (k : metric) (m : nat) (rows : list bigZ) : bigQ :=
  match k with
  | Max => integer (maximum m (item rows))
  | Mean => quotient_of (integer (summed m (item rows))) (count m)
  end.

Lemma squared_size_exact k m n rows U :
  (forall t, (t < m)%nat -> entry rows t = row_square n U t) ->
  rooted (squared_size k m rows) = left_size k m n U.
Proof.
  intros H. destruct k; cbn [squared_size left_size]; rewrite ?rooted_quotient; unfold rooted;
    rewrite ?real_count, real_integer.
  - rewrite whole_maximum. apply (f_equal sqrt), Rle_antisym; apply largest_mono; intros t Ht;
      rewrite <- (H t Ht); apply Rle_refl.
  - rewrite whole_summed. f_equal. now apply (f_equal sqrt), sum_ext.
Qed.

(** * The formulas of docs/format.md, each as its square *)

Section Ball.
  Variables (s : setting) (e : enclosure) (h : shape) (right inverse : grid).
  Variables (radius least greatest : bigQ) (M : ball_measured).
  Notation P := (problem_of s). Notation N := (noise_of s). Notation r := (inner_size s h).
  Notation m := (height s). Notation n := (width s).

  Definition mu : bigQ := product_of (square (radius * count (k_of s))) (squared_norm N (count r)).
  Definition tau : bigQ :=
    product_of (product_of (square radius) (count r * count n)) (nu_squared M).
  Definition eta : bigQ := square (ratio (slack e) (scale e)).
  Definition zeta : bigQ := product_of (product_of eta (count n)) (nu_squared M).
  Definition gap : bigQ := difference_below (fst (singular M)) tau.
  Definition u (k : metric) : bigQ :=
    product_of (square (ratio 1 (scale e * divisor inverse))) (squared_size k m (images M)).

  Definition from_below : bigQ := difference_below (squared_norm N least) mu.
  Definition from_over : bigQ := sum_above (squared_norm N greatest) mu.
  Definition highest_cost (k : metric) : bigQ :=
    product_of from_over (quotient_of (sum_above (u k) zeta) gap).
  Definition lowest_cost (k : metric) : bigQ :=
    product_of from_below
      (quotient_of (difference_below (u k) zeta) (sum_above (snd (singular M)) tau)).

  Definition both_sides : bounds :=
    [(Solved, 0%bigQ); (SensitivityAtLeast, from_below); (SensitivityAtMost, from_over);
     (Cost Max, highest_cost Max); (Cost Mean, highest_cost Mean);
     (CostAtLeast Max, lowest_cost Max); (CostAtLeast Mean, lowest_cost Mean)].

  Variable B : matrix.
  Hypotheses (posed : well_posed P) (wide : 0 <= real radius) (regular : 0 < real gap)
    (positive : 0 < whole (scale e) /\ 0 < whole (divisor inverse))
    (measured : ball_measures s e right inverse h M)
    (inside : in_ball P r (grid_matrix h right) (real radius) B).

  Lemma left_factors :
    (exists A, is_left P r A B /\
       forall k, left_size k m r A <= rooted (sum_above (u k) zeta) / rooted gap) /\
    forall A k, is_left P r A B ->
      rooted (difference_below (u k) zeta) / rooted (sum_above (snd (singular M)) tau)
      <= left_size k m r A.
  Proof.
    destruct measured as (HQ & HS & V & HV), positive as [Hscale HdS].
    set (U := product n V (laid h (cell (entries inverse)))) in HV.
    set (c := / (whole (scale e) * whole (divisor inverse))).
    assert (Hc : 0 < c) by (apply Rinv_0_lt_compat; nra).
    assert (Hu : forall k, rooted (u k) = c * left_size k m n U).
    { intros k. unfold u. rewrite rooted_product, (squared_size_exact k m n _ U) by apply HV.
      rewrite rooted_square; rewrite real_ratio, whole_mul, whole_1; unfold Rdiv; fold c; lra. }
    assert (Htau : real radius * sqrt (INR r * INR n) * rooted (nu_squared M) = rooted tau).
    { unfold tau. rewrite !rooted_product, rooted_square by exact wide. unfold rooted.
      now rewrite real_mul, !real_count. }
    assert (Hzeta : rooted eta * sqrt (INR n) * rooted (nu_squared M) = rooted zeta).
    { unfold zeta. rewrite !rooted_product. unfold rooted. now rewrite real_count. }
    pose proof (sqrt_lt_R0 _ regular : 0 < rooted gap) as Hgap.
    assert (Hlow : rooted gap <= rooted (fst (singular M)) - rooted tau).
    { destruct (proj1 (Rmax_Rle _ _ _) (difference_below_le (fst (singular M)) tau)) as [H | H];
        fold gap in H; lra. }
    pose proof (ball_left_holds P r _ _ (scaled (/ whole (scale e)) V) B _ _ _ _ _
                  wide (rooted_nonneg eta) HS HQ) as H.
    cbn [steps queries problem_of] in H. rewrite Htau, Hzeta in H.
    destruct H as [(A & HA & Hshort) Hlong]; [lra | | exact inside |].
    { intros t j Ht Hj. unfold rooted, eta, scaled.
      rewrite real_square, <- Rsqr_pow2, sqrt_Rsqr_abs, real_ratio.
      refine (Rle_trans _ _ _ _ (Rle_abs _)). apply le_div_iff; [exact Hscale |].
      refine (Rle_trans _ _ _ (Req_le _ _ _) (proj2 (HV t Ht) j Hj)).
      rewrite <- (Rabs_pos_eq (whole (scale e))) at 2 by lra. rewrite <- Rabs_mult.
      f_equal. field. lra. }
    assert (Hrows : forall t,
      norm n (product n (scaled (/ whole (scale e)) V) (grid_matrix h inverse) t)
      = c * norm n (U t)).
    { intros t. rewrite <- norm_scaled by lra. apply norm_ext. intros. unfold grid_matrix, c.
      now rewrite product_scaled, Rinv_mult. }
    setoid_rewrite Hrows in Hshort. setoid_rewrite Hrows in Hlong.
    pose proof (rooted_nonneg zeta).
    split; [exists A; split; [exact HA |] | clear A HA Hshort; intros A];
      intros k; pose proof (left_size_nonneg k m r A).
    - apply (left_size_le k) in Hshort; [| lra ..]. rewrite <- Hu in Hshort.
      pose proof (sum_above_ge (u k) zeta). apply le_div_iff; nra.
    - intros HA. specialize (Hlong A HA). pose proof (sum_above_ge (snd (singular M)) tau).
      pose proof (rooted_nonneg tau). pose proof (rooted_nonneg (snd (singular M))).
      apply (left_size_le k) in Hlong; [| lra ..]. rewrite <- Hu in Hlong.
      destruct (rooted_nonneg (sum_above (snd (singular M)) tau)) as [Hhigh | <-];
        [| unfold Rdiv; rewrite Rinv_0; lra].
      apply div_le_iff, (Rle_trans _ _ _ (difference_below_le _ _)), Rmax_lub; nra.
  Qed.

  Lemma both_sides_true : 0 <= real least -> 0 <= real greatest ->
    sensitivity_at_least P r (grid_matrix h right) (root N (real least)) ->
    sensitivity_at_most P r (grid_matrix h right) (root N (real greatest)) ->
    exists A s', all_true P both_sides (Build_solution (r, B) r A B s').
  Proof.
    intros Hsign Hsign'. rewrite <- !squared_norm_root by assumption. intros Hleast Hgreatest.
    assert (Hmu : drift P r (real radius) = rooted mu).
    { pose proof (pos_INR r). pose proof (pos_INR (k_of s)). unfold mu.
      rewrite rooted_product, rooted_square by (rewrite real_mul, real_count; nra). unfold rooted.
      now rewrite squared_norm_root, real_mul, !real_count by now rewrite real_count. }
    apply (ball_sensitivity_holds P r _ _ B _ posed wide inside) in Hleast, Hgreatest.
    rewrite Hmu in Hleast, Hgreatest. destruct Hleast as (distance & Hmoves & Hleast).
    apply (Rle_trans _ _ _ (difference_below_le _ _)) in Hleast.
    apply (sensitivity_weaken _ _ _ _ _ (sum_above_ge _ _)) in Hgreatest.
    destruct left_factors as [(A & HA & Hshort) Hlong].
    assert (Hupper : forall k, cost_of k P r A (rooted from_over) <= rooted (highest_cost k)).
    { intros k. unfold highest_cost. rewrite cost_by_size, rooted_product, rooted_quotient.
      apply Rmult_le_compat_l; [apply rooted_nonneg | apply Hshort]. }
    assert (Hlower : forall k, cost_at_least P (cost_of k) r B (rooted (lowest_cost k))).
    { intros k A' s' [Hs HA']. unfold lowest_cost. rewrite cost_by_size, rooted_product.
      apply Rmult_le_compat; try apply rooted_nonneg;
        [exact (Rle_trans _ _ _ Hleast (Hs _ Hmoves)) | rewrite rooted_quotient; now apply Hlong]. }
    exists A, (rooted from_over).
    repeat apply Forall_cons;
      [now split | now exists distance | exact Hgreatest | | | | | constructor];
      [apply (Hupper Max) | apply (Hupper Mean) | apply (Hlower Max) | apply (Hlower Mean)].
  Qed.
End Ball.

Definition ball_bounds (s : setting) (e : enclosure) (b : ball) : option bounds :=
  let h := shaped (its_centre b) in let right := of_table (right_table (its_centre b)) in
  let inverse := inverse_grid b in let radius := computed (its_radius b) in
  match sensitivities s h right (change_grid (its_centre b)) with
  | Some (least, greatest) =>
      let M := measure_ball s e right inverse h in
      if (0 <? divisor inverse)%bigZ && at_most 0 radius && below 0 (gap s h radius M)
      then Some (both_sides s e h inverse radius least greatest M) else None
  | None => None
  end.

Theorem ball_bounds_sound s e b : let P := problem_of s in well_posed P -> encloses e P ->
  reliable P
    (Around (inner_size s (shaped (its_centre b))) (matrix_in (its_centre b))
       (value (its_radius b)))
    (ball_bounds s e b).
Proof.
  intros P Hposed Henclosed known. unfold ball_bounds. rewrite matrix_in_grid, <- real_computed.
  generalize (of_table (right_table (its_centre b))). intros right. cbv zeta.
  destruct (sensitivities _ _ _ _) as [[least greatest] |] eqn:H; [| discriminate].
  apply (sensitivities_sound _ _ _ _ _ _ Hposed) in H as (HdR & Hsuits & ? & ? & ? & ?).
  destruct (_ && _) eqn:Htests; [intros <-%Some_inj | discriminate].
  rewrite !andb_true_iff, whole_ltb, at_most_true, below_true, whole_0, real_0 in Htests.
  destruct Htests as [[HdS Hradius] Hgap]. split; [exact Hradius |]. intros B HB.
  apply (both_sides_true s e _ right); trivial; [split; [apply Henclosed | exact HdS] |].
  apply measure_ball_sound; [exact Henclosed | rewrite whole_mul; nra | exact Hsuits].
Qed.
