(** The checker of factors: the costs once padded. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Literals Vectors Claims.
From Certify Require Import WorkloadRules Padding ListLoops Settings Measures.
From Certify Require Import RightFactor WorkloadBounds.
Import ListNotations.
Open Scope R_scope.

(** The left factor has the shape of the right one. *)
Record factor_pair := { its_right : right_factor; left_grid : grid; padding : bigQ }.

Definition measure_pair s e d (h : shape) (a b : list (list bigZ)) : measured :=
  match h with
  | InFull r => in_full s e d r a b
  | Columns _ => by_columns s e d (row a 0) (row b 0)
  end.

Lemma measure_pair_sound s e d h a b :
  encloses e (problem_of s) -> 0 < whole d -> suits s h = true ->
  measures s e d (inner_size s h) (laid h (cell a)) (laid h (cell b)) (measure_pair s e d h a b).
Proof.
  intros Henclosed Hd. destruct h; [intros _; now apply in_full_measures |].
  intros [Htoeplitz Hsquare%Nat.eqb_eq]%andb_prop. now apply by_columns_measures.
Qed.

Definition sigma (N : noise_kind) (V k g : bigQ) : bigQ :=
  match N with Laplace => square (V + k * g) | Gaussian => V + k * square g end%bigQ.

Lemma real_sigma N V k g : real (sigma N V k g) = padded N (real V) (real k) (real g).
Proof. destruct N; cbn [sigma padded]; now autorewrite with real. Qed.

(** * The costs, from bounds u on the squared rows *)

Definition largest_row (m : nat) (u : nat -> bigQ) : bigQ :=
  fold_right (fun t => larger (u t)) 0%bigQ (seq 0 m).

Lemma largest_row_ge m u f :
  (forall t, (t < m)%nat -> f t <= real (u t)) -> largest m f <= real (largest_row m u).
Proof.
  intros H. assert (Hall : 0 <= real (largest_row m u) /\
                           forall t, In t (seq 0 m) -> real (u t) <= real (largest_row m u)).
  { unfold largest_row. induction (seq 0 m) as [| t l [Hsign IH]]; cbn [fold_right In].
    - rewrite real_0. split; [lra | easy].
    - rewrite real_larger, Rmax_Rle. split; [tauto |].
      intros i [-> | Hi]; apply Rmax_Rle; auto with real. }
  apply largest_le; [apply Hall |]. intros t Ht.
  apply (Rle_trans _ _ _ (H t Ht)), Hall, in_seq. lia.
Qed.

Lemma cost_le sens rows u : 0 <= real sens -> rows <= real u ->
  sqrt (real sens) * sqrt rows <= sqrt (real (sens * u)).
Proof.
  intros Hsens H. rewrite <- sqrt_mult_alt, real_mul by assumption. apply sqrt_le_1_alt. nra.
Qed.

Section Factors.
  Variables (s : setting) (e : enclosure) (dL dR : bigZ) (V g : bigQ) (M : measured).
  Notation P := (problem_of s). Notation N := (noise_of s). Notation m := (height s).

  Definition paddable : bool :=
    at_most 0 g && (below 0 g || every m (fun t => item (errors M) t =? 0)%bigZ).

  Definition cost_bounds : bounds :=
    let per_square := ratio 1 (squared dL) in
    let per_error := (ratio 1 (squared (scale e * (dL * dR))) / square g)%bigQ in
    let u own error := (per_square * integer own + per_error * integer error)%bigQ in
    let top := largest_row m (fun t => u (item (squares M) t) (item (errors M) t)) in
    let total := u (summed m (item (squares M))) (summed m (item (errors M))) in
    let spent := sigma N V (integer (counted (k_of s))) g in
    [(Solved, 0); (Cost Max, spent * top); (Cost Mean, spent * (total / integer (counted m)))]%bigQ.

  Variables (r : nat) (a b : matrix).
  Hypotheses (posed : well_posed P) (positive : 0 < whole (scale e) /\ 0 < whole dL /\ 0 < whole dR)
    (Hrows : measures s e (dL * dR) r a b M).
  Notation A := (scaled (/ whole dL) a). Notation B := (scaled (/ whole dR) b).

  Lemma cost_bounds_sound : paddable = true -> 0 <= real V ->
    sensitivity_at_most P r B (root N (real V)) -> holds P (Factor r B) (all_true P cost_bounds).
  Proof.
    unfold paddable. rewrite andb_true_iff, orb_true_iff, at_most_true, below_true, real_0.
    intros [Hg Hexact] HV Hsensitivity. destruct positive as (Hunit & HdL & HdR).
    set (D := whole (scale e) * (whole dL * whole dR)).
    destruct (workload_padding_holds P r A B _ (real g) (fun t => entry (errors M) t * / D ^ 2)
                posed HV Hg Hsensitivity) as (A' & B' & Hsolves & Hpadded).
    { intros t Ht. split.
      - intros Hzero. destruct Hexact as [| Hexact]; [lra |].
        pose proof (every_true _ _ Hexact t Ht) as H. apply whole_eqb in H.
        unfold entry. rewrite H, whole_0. ring.
      - eapply Rle_trans;
          [| apply Rmult_le_compat_r; [rewrite <- pow_inv; apply pow2_ge_0 | now apply Hrows]].
        rewrite <- sum_scale_r. apply sum_le. intros j _. fold (product r A B t j).
        rewrite product_scaled, whole_mul. right. unfold D. field. lra. }
    unfold cost_bounds. cbv zeta. set (spent := sigma _ _ _ _).
    assert (Hspent : real spent = padded N (real V) (INR (most P)) (real g))
      by (unfold spent; now rewrite real_sigma, real_integer, whole_counted).
    assert (Hsign : 0 <= real spent).
    { rewrite Hspent. pose proof (pos_INR (most P)).
      destruct N; [apply pow2_ge_0 | cbn [padded]; nra]. }
    change (added_noise P) with N in Hsolves. rewrite <- Hspent in Hsolves.
    set (per_square := ratio 1 (squared dL)). set (per_error := (_ / square g)%bigQ).
    assert (Hu : forall t, (t < m)%nat -> row_square (r + steps P) A' t <=
              real per_square * entry (squares M) t + real per_error * entry (errors M) t).
    { intros t Ht. apply (Rle_trans _ _ _ (Hpadded t Ht)). unfold per_square, per_error.
      rewrite real_div, !real_ratio, real_square, !whole_squared, !whole_mul, whole_1. fold D.
      rewrite row_square_scaled, (proj1 (Hrows t Ht)), pow_inv. right. unfold Rdiv. ring. }
    clearbody spent per_square per_error. exists (r + steps P)%nat, A', B', (sqrt (real spent)).
    repeat apply Forall_cons; [exact Hsolves | | | constructor];
      cbn [sense fst snd cost_of rank left_of noise].
    - apply (cost_le _ _ _ Hsign), largest_row_ge. intros t Ht.
      rewrite real_add, !real_mul, !real_integer. now apply Hu.
    - unfold mean_cost, left_frobenius_norm, Rdiv.
      rewrite Rmult_assoc, <- sqrt_inv, <- (sqrt_mult_alt (sum _ _))
        by (apply sum_nonneg; intros; apply row_square_nonneg).
      apply (cost_le _ _ _ Hsign).
      rewrite real_div, real_add, !real_mul, !real_integer, whole_counted, !whole_summed.
      apply Rmult_le_compat_r.
      + change (queries P) with m.
        destruct (pos_INR m) as [H | <-]; [auto with real | rewrite Rinv_0; lra].
      + rewrite <- !sum_scale_l, <- sum_plus. now apply sum_le.
  Qed.
End Factors.

Definition factor_bounds (s : setting) (e : enclosure) (f : factor_pair) : option bounds :=
  let h := shaped (its_right f) in let right := of_table (right_table (its_right f)) in
  let dL := divisor (left_grid f) in let dR := divisor right in
  match sensitivities s h right (change_grid (its_right f)) with
  | Some (least, greatest) =>
      let M := measure_pair s e (dL * dR) h (entries (left_grid f)) (entries right) in
      if (0 <? dL)%bigZ && paddable s (padding f) M then
        Some ((SensitivityAtLeast, squared_norm (noise_of s) least) ::
              (SensitivityAtMost, squared_norm (noise_of s) greatest) ::
              cost_bounds s e dL dR greatest (padding f) M)
      else None
  | None => None
  end.

Theorem factor_bounds_sound s e f : let P := problem_of s in well_posed P -> encloses e P ->
  reliable P (Factor (inner_size s (shaped (its_right f))) (matrix_in (its_right f)))
    (factor_bounds s e f).
Proof.
  intros P Hposed Henclosed known. unfold factor_bounds. rewrite matrix_in_grid.
  generalize (of_table (right_table (its_right f))). intros right. cbv zeta.
  destruct (sensitivities _ _ _ _) as [[least greatest] |] eqn:H; [| discriminate].
  apply (sensitivities_sound _ _ _ _ _ _ Hposed) in H
    as (HdR & Hsuits & ? & ? & Hleast & Hgreatest).
  destruct (_ && _) eqn:Htests; [intros <-%Some_inj | discriminate].
  apply andb_prop in Htests as [HdL%whole_ltb Hpaddable]. rewrite whole_0 in HdL.
  edestruct (cost_bounds_sound s e (divisor (left_grid f)) (divisor right) greatest)
    as (r & A & B & spent & Hcosts); try eassumption; [split; [apply Henclosed | easy] | |].
  { apply measure_pair_sound; [exact Henclosed | rewrite whole_mul; nra | exact Hsuits]. }
  exists r, A, B, spent. apply Forall_cons; [| apply Forall_cons; [| exact Hcosts]];
    cbn [sense fst snd own]; now rewrite squared_norm_root.
Qed.
