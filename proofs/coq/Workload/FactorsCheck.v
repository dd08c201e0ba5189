(** The checker of factors: their sensitivity from both sides, and the costs once padded. *)
From Coq Require Import Arith Reals List Bool FunctionalExtensionality Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Literals Vectors Enclosures Claims.
From Certify Require Import WorkloadRules Sensitivity Padding ListLoops Settings Measures.
From Certify Require Import ToeplitzMeasures Changes WorkloadClaims.
Import ListNotations.
Open Scope R_scope.

(** A column, like the change, is the first row of its grid. The statement names [right_table]. *)
Inductive shape := InFull (r : nat) | Columns.
Record factor_pair :=
  { shaped : shape; left_grid : grid; right_table : table; padding : bigQ; change_grid : grid }.

Definition inner_size (s : setting) (h : shape) : nat :=
  match h with InFull r => r | Columns => width s end.
Definition laid (h : shape) (a : matrix) : matrix :=
  match h with InFull _ => a | Columns => toeplitz (a O) end.
Definition right_factor (s : setting) (f : factor_pair) : nat * matrix :=
  (inner_size s (shaped f), laid (shaped f) (tabled (right_table f))).

Lemma laid_scaled h c a : laid h (scaled c a) = scaled c (laid h a).
Proof.
  destruct h; [reflexivity |]. extensionality t. extensionality j. unfold laid, toeplitz, scaled.
  destruct (j <=? t)%nat; ring.
Qed.

Definition measure_pair s e d x (h : shape) (a b : list (list bigZ)) : option measured :=
  match h with
  | InFull r => Some (in_full s e d x r a b)
  | Columns => if is_toeplitz (named s) && (height s =? width s)%nat
               then Some (by_columns s e d x (row a 0) (row b 0)) else None
  end.

Lemma measure_pair_sound s e d x h a b M :
  well_posed (problem_of s) -> encloses e (problem_of s) -> 0 < whole d ->
  measure_pair s e d x h a b = Some M ->
  measures s e d x (inner_size s h) (laid h (cell a)) (laid h (cell b)) M.
Proof.
  intros Hposed Henclosed Hd. destruct h; cbn [measure_pair].
  - intros [= <-]. now apply in_full_measures.
  - destruct (_ && _) eqn:H; [intros [= <-] | discriminate].
    apply andb_prop in H as [Htoeplitz Hsquare%Nat.eqb_eq]. now apply by_columns_measures.
Qed.

(** * Roots *)

Definition norm_above (N : noise_kind) (x : bigQ) : bigQ :=
  match N with Laplace => x | Gaussian => sqrt_above x end.
Definition norm_below (N : noise_kind) (x : bigQ) : bigQ :=
  match N with Laplace => x | Gaussian => sqrt_below x end.

Lemma norm_between N x : real (norm_below N x) <= root N (real x) <= real (norm_above N x).
Proof. destruct N; [simpl; lra |]. split; [apply sqrt_below_le | apply sqrt_above_ge]. Qed.

Lemma raised_over N x d : raised N (/ d * x) = raised N x / raised N d.
Proof. destruct N; cbn [raised]; unfold Rdiv; rewrite ?Rabs_mult, ?Rabs_inv, <- ?pow_inv; ring. Qed.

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

Lemma cost_le noise rows u : 0 <= real noise -> rows <= real u ->
  sqrt (real noise) * sqrt rows <= real (sqrt_above (noise * u)).
Proof.
  intros Hnoise H. rewrite <- sqrt_mult_alt by assumption.
  refine (Rle_trans _ _ _ _ (sqrt_above_ge _)). rewrite real_mul. apply sqrt_le_1_alt. nra.
Qed.

Section Factors.
  Variables (s : setting) (e : enclosure) (dL dR : bigZ) (g : bigQ) (M : measured).
  Notation P := (problem_of s). Notation N := (noise_of s). Notation m := (height s).

  Definition raised_sensitivity : bigQ := ratio (BigZ.max 0 (ceiling M)) (power N dR).

  Definition paddable : bool :=
    at_most 0 g && (below 0 g || every m (fun t => item (errors M) t =? 0)%bigZ).

  Definition cost_bounds : bounds :=
    let per_square := ratio 1 (squared dL) in
    let per_error := (ratio 1 (squared (scale e * (dL * dR))) / square g)%bigQ in
    let u own error := (per_square * integer own + per_error * integer error)%bigQ in
    let top := largest_row m (fun t => u (item (squares M) t) (item (errors M) t)) in
    let total := u (summed m (item (squares M))) (summed m (item (errors M))) in
    let noise := sigma N raised_sensitivity (integer (counted (k_of s))) g in
    [(Solved, 0); (Cost Max, sqrt_above (noise * top));
     (Cost Mean, sqrt_above (noise * (total / integer (counted m))))]%bigQ.

  Variables (x : list bigZ) (r : nat) (a b : matrix).
  Hypotheses (posed : well_posed P) (positive : 0 < whole (scale e) /\ 0 < whole dL /\ 0 < whole dR)
    (measured : measures s e (dL * dR) x r a b M).
  Notation A := (scaled (/ whole dL) a). Notation B := (scaled (/ whole dR) b).

  Lemma raised_sensitivity_sound :
    0 <= real raised_sensitivity /\ sensitivity_at_most P r B (root N (real raised_sensitivity)).
  Proof.
    assert (Hscale : 0 <= / whole dR) by now apply Rlt_le, Rinv_0_lt_compat.
    replace (real raised_sensitivity) with (raised N (/ whole dR) * Rmax 0 (whole (ceiling M))).
    - split; [apply Rmult_le_pos; [apply raised_nonneg | apply Rmax_l] |].
      apply (sensitivity_scaled P); [exact Hscale |].
      apply (sensitivity_weaken _ _ _ _ _ (root_le _ _ _ (Rmax_r _ _))), measured.
    - unfold raised_sensitivity. rewrite real_ratio, whole_max, whole_0, whole_power.
      destruct N; cbn [raised]; rewrite ?Rabs_inv, ?pow_inv; apply Rmult_comm.
  Qed.

  Lemma change_sound dx : is_change s dx x = true ->
    sensitivity_at_least P r B
      (real (norm_below N (ratio (powers N r (moved M)) (power N (dR * dx))))).
  Proof.
    intros (p & Hp & Hx)%is_change_true. eexists. split; [apply (change_moves P r B p _ Hp Hx) |].
    apply (Rle_trans _ _ _ (proj1 (norm_between _ _))), root_le.
    rewrite real_ratio, whole_powers, whole_power, whole_mul. unfold Rdiv at 1.
    rewrite <- sum_scale_r.
    apply sum_le. intros i Hi. rewrite (proj1 (proj2 measured) i Hi). right.
    etransitivity; [symmetry; apply raised_over |]. apply f_equal.
    rewrite <- sum_scale_l, Rinv_mult. apply sum_ext. intros. unfold scaled, Rdiv. ring.
  Qed.

  Lemma cost_bounds_sound own : paddable = true ->
    exists r' A' B' s', all_true P own r' A' B' s' cost_bounds.
  Proof.
    unfold paddable. rewrite andb_true_iff, orb_true_iff, at_most_true, below_true, real_0.
    intros [Hg Hexact]. destruct raised_sensitivity_sound as [HV Hsensitivity].
    destruct measured as (_ & _ & Hrows). destruct positive as (Hunit & HdL & HdR).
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
    unfold cost_bounds. cbv zeta. set (noise := sigma _ _ _ _).
    assert (Hnoise : real noise = padded N (real raised_sensitivity) (INR (most P)) (real g))
      by (unfold noise; now rewrite real_sigma, real_integer, whole_counted).
    assert (Hsign : 0 <= real noise).
    { rewrite Hnoise. pose proof (pos_INR (most P)).
      destruct N; [apply pow2_ge_0 | cbn [padded]; nra]. }
    change (added_noise P) with N in Hsolves. rewrite <- Hnoise in Hsolves.
    set (per_square := ratio 1 (squared dL)). set (per_error := (_ / square g)%bigQ).
    assert (Hu : forall t, (t < m)%nat -> row_square (r + steps P) A' t <=
              real per_square * entry (squares M) t + real per_error * entry (errors M) t).
    { intros t Ht. apply (Rle_trans _ _ _ (Hpadded t Ht)). unfold per_square, per_error.
      rewrite real_div, !real_ratio, real_square, !whole_squared, !whole_mul, whole_1. fold D.
      rewrite row_square_scaled, (proj1 (Hrows t Ht)), pow_inv. right. unfold Rdiv. ring. }
    clearbody noise per_square per_error. exists (r + steps P)%nat, A', B', (sqrt (real noise)).
    repeat apply Forall_cons; [exact Hsolves | | | constructor]; cbn [sense fst snd cost_of].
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
  let N := noise_of s in let right := of_table (right_table f) in
  let dL := divisor (left_grid f) in let dR := divisor right in
  let dx := divisor (change_grid f) in let x := row (entries (change_grid f)) 0 in
  if ((0 <? dL) && (0 <? dR))%bigZ && is_change s dx x then
    match measure_pair s e (dL * dR) x (shaped f) (entries (left_grid f)) (entries right) with
    | Some M =>
        if paddable s (padding f) M then
          let reached := ratio (powers N (inner_size s (shaped f)) (moved M)) (power N (dR * dx)) in
          Some ((SensitivityAtMost, norm_above N (raised_sensitivity s dR M)) ::
                (SensitivityAtLeast, norm_below N reached) :: cost_bounds s e dL dR (padding f) M)
        else None
    | None => None
    end
  else None.

Theorem factor_bounds_sound s e f : well_posed (problem_of s) -> encloses e (problem_of s) ->
  reliable (problem_of s) (right_factor s f) (factor_bounds s e f).
Proof.
  intros Hposed Henclosed known. unfold factor_bounds, right_factor.
  rewrite tabled_grid, laid_scaled.
  generalize (of_table (right_table f)). intros right. cbv zeta.
  destruct (_ && _) eqn:Htests; [| discriminate].
  rewrite !andb_true_iff, !whole_ltb, whole_0 in Htests. destruct Htests as [[HdL HdR] Hchange].
  destruct (measure_pair _ _ _ _ _ _ _) as [M |] eqn:HM; [| discriminate].
  apply measure_pair_sound in HM; [| assumption .. | rewrite whole_mul; nra].
  destruct (paddable _ _ _) eqn:Hpaddable; [| discriminate].
  pose proof (conj (proj1 Henclosed) (conj HdL HdR)) as Hpositive.
  edestruct cost_bounds_sound as (r & A & B & noise & Hcosts); try eassumption.
  intros H. exists r, A, B, noise. apply Some_inj in H as <-.
  apply Forall_cons; [| apply Forall_cons; [| exact Hcosts]]; cbn [sense fst snd].
  - apply (sensitivity_weaken _ _ _ _ _ (proj2 (norm_between _ _))).
    eapply raised_sensitivity_sound; eassumption.
  - eapply change_sound; eassumption.
Qed.
