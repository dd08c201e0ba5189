(** The checker of bands, for the kind [lower-bound]. tau, Y and r are multiples of 1/[grain]. *)
From Coq Require Import Arith Reals ZArith List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Vectors Enclosures Claims.
From Certify Require Import LowerBoundRules Mixing FloorFinite FloorFacts.
From Certify Require FloorConstant.
Import ListNotations.
Open Scope R_scope.

Record band := Band { edge : Z; weight : bigZ; scale : bigZ }.
Inductive witness := Constants | AtLength (n : Z) (bands : list band) (cuts : list bigQ).

(** * Arithmetic *)

Definition ceiling (x : bigQ) : bigZ := (- integer_part (- x))%bigZ.
Lemma ceiling_above x : real x <= whole (ceiling x).
Proof. pose proof (integer_part_near (- x)). unfold ceiling. autorewrite with real in *. lra. Qed.

Lemma above_integer_part x y : (integer_part x <? y)%bigZ = true <-> real x < whole y.
Proof.
  rewrite whole_ltb. pose proof (integer_part_near x). split; [| lra].
  intros Hlt%lt_IZR%Zlt_le_succ%IZR_le. rewrite succ_IZR in Hlt. unfold whole in *. lra.
Qed.

Definition total {A} (f : A -> bigZ) (l : list A) : bigZ := total_of (map f l).

Lemma whole_total {A} (f : A -> bigZ) g J :
  whole (total f (tabulate J g)) = sum J (fun l => whole (f (g l))).
Proof.
  unfold total, tabulate. rewrite map_map. fold (tabulate J (fun l => f (g l))).
  rewrite whole_total_of, tabulate_length. apply sum_ext, entry_tabulate.
Qed.

(** The sums f 0 + ... + f (l-1) for l <= J, computed once. *)
Definition running (J : nat) (f : nat -> bigZ) : nat -> bigZ :=
  item (0%bigZ :: prefixes J 0 (tabulate J f)).

Lemma whole_running J f l : (l <= J)%nat -> whole (running J f l) = sum l (fun j => whole (f j)).
Proof.
  destruct l as [| l]; intros Hl; [reflexivity |].
  etransitivity; [exact (entry_prefixes J 0 (tabulate J f) l Hl) |].
  rewrite whole_0, Rplus_0_l. apply sum_ext. intros. apply entry_tabulate. lia.
Qed.

(** * The bands *)

Definition squares (k : bigQ) : bigQ := (k * (k + 1) * (2 * k + 1))%bigQ.
Definition gain_bound (n k k' : bigQ) : bigQ :=
  let x := square (pi_bound * (k + 1) / n) in
  (exact 8 * square pi_bound / cube n * square (1 - x / exact 6 + square x / exact 120)
   * (squares k' - squares k) / exact 6)%bigQ.

Lemma real_gain_bound n k k' : real (gain_bound n k k') = band_gain (real n) (real k) (real k').
Proof.
  unfold gain_bound, squares, pi_bound, band_gain, sine_ratio, squares_up_to, pi_above.
  autorewrite with real. rewrite <- pow_mult. simpl Nat.mul.
  generalize (355 / 113). intros p. set (g := (1 - _ + _) ^ 2). unfold Rdiv. ring.
Qed.

(** What beta needs of a band: nu, Y, nu Y and r. *)
Record loaded := { nu : bigZ; load : bigZ; moment : bigZ; inverse : bigZ }.

Definition with_load (weight load : bigZ) : loaded :=
  {| nu := weight; load := load; moment := (weight * load)%bigZ;
     inverse := (weight * grain * grain / load)%bigZ |}.

Section Bands.
  Variables (n : Z) (bands : list band).
  Let J := length bands.

  Definition band_at (l : nat) : band := nth l bands (Band 0 0 0).
  Definition start (l : nat) : Z := match l with O => 0%Z | S l => edge (band_at l) end.

  Definition band_fits (l : nat) : bool :=
    let b := band_at l in
    (start l <? edge b)%Z && (2 * edge b <? n)%Z && (0 <? weight b)%bigZ && (0 <? scale b)%bigZ.

  Definition tails : nat -> bigZ :=
    let shares := running J (fun l =>
      ceiling (ratio (weight (band_at l) * grain) (scale (band_at l)))) in
    let all := shares J in fun l => (all - shares l)%bigZ.

  Definition loaded_at : nat -> loaded :=
    let tau := tails in
    let terms := running J (fun j =>
      ceiling (integer (tau j) * gain_bound (exact n) (exact (start j)) (exact (start (S j))))) in
    fun l => with_load (weight (band_at l)) (scale (band_at l) * terms (S l)).

  Definition gained : bigZ :=
    total (fun b => weight b * BigZ.of_Z (edge b))%bigZ (tabulate J band_at).
End Bands.

(** * The cuts *)

Definition piece_slope (ls : list loaded) (lo hi : bigQ) : bigQ :=
  let c := (lo * hi)%bigQ in
  let lightest := integer_part (integer grain / c) in
  let by_load heavy light :=
    total (fun x => if (lightest <? load x)%bigZ then heavy x else light x) ls in
  let none (_ : loaded) := 0%bigZ in
  let r := (ratio (by_load inverse none) grain / c)%bigQ in
  let a := (2 * (integer (by_load nu none) - r))%bigQ in
  let b := (ratio (by_load none moment) grain + r / c)%bigQ in
  larger ((a + b * square lo) / lo) ((a + b * square hi) / hi).

(** The pieces from the cut lo on, and the right tail. *)
Fixpoint slope_from (ls : list loaded) (lo : bigQ) (cuts : list bigQ) : bigQ :=
  match cuts with
  | [] => (2 * integer (total nu ls) / lo)%bigQ
  | hi :: rest => larger (piece_slope ls lo hi) (slope_from ls hi rest)
  end.

Definition slope (ls : list loaded) (first : bigQ) (cuts : list bigQ) : bigQ :=
  larger (first * ratio (total moment ls) grain) (slope_from ls first cuts).

Fixpoint increasing (lo : bigQ) (cuts : list bigQ) : bool :=
  match cuts with [] => true | hi :: rest => below lo hi && increasing hi rest end.

Section Cuts.
  Variables (J : nat) (weights loads : nat -> bigZ).
  Let ls := tabulate J (fun l => with_load (weights l) (loads l)).
  Let v l := whole (weights l).
  Let Y l := whole (loads l) / whole grain.
  Let rho l := whole (inverse (with_load (weights l) (loads l))) / whole grain.

  Lemma real_piece_slope lo hi : 0 < real lo -> 0 < real hi -> real (piece_slope ls lo hi) =
    let ratio y := tangent J v Y rho (real lo * real hi) y / y in
    Rmax (ratio (real lo)) (ratio (real hi)).
  Proof.
    intros Hlo Hhi. pose proof grain_pos. unfold piece_slope, ls, tangent. cbv zeta.
    set (lightest := integer_part _). autorewrite with real. rewrite !whole_total.
    assert (Hheavy : forall l,
      (lightest <? loads l)%bigZ = true <-> 1 < Y l * (real lo * real hi)).
    { intros l. unfold lightest, Y. rewrite above_integer_part. autorewrite with real.
      split; intros Hlt; apply Rnot_le_lt; apply Rlt_not_le in Hlt; contradict Hlt;
        revert Hlt; replace (_ / whole grain * _)
          with (whole (loads l) * (real lo * real hi) / whole grain) by lra;
        rewrite le_div_iff, div_le_iff by nra; lra. }
    f_equal; f_equal; unfold Rdiv;
      repeat rewrite <- ?sum_scale_r, <- ?sum_scale_l, <- ?sum_minus, <- ?sum_plus;
      apply sum_ext; intros l _; specialize (Hheavy l); unfold rho, v;
      cbn [with_load nu load moment inverse];
      destruct (lightest <? loads l)%bigZ, (Rlt_dec _ _); try (exfalso; now intuition auto);
      unfold Y; rewrite ?whole_0, ?whole_mul; field; lra.
  Qed.

  Lemma slope_covers first cuts : increasing 0 (first :: cuts) = true ->
    covers J v Y rho (length cuts) (fun i => real (nth i (first :: cuts) 0%bigQ))
      (real (slope ls first cuts)).
  Proof.
    intros [Hfirst%below_true Hcuts]%andb_prop. rewrite real_0 in Hfirst. split; [exact Hfirst |].
    unfold slope. rewrite real_larger. split.
    { refine (Rle_trans _ _ _ (Req_le _ _ _) (Rmax_l _ _)). autorewrite with real. f_equal.
      unfold ls, Rdiv. rewrite whole_total, <- sum_scale_r. apply sum_ext. intros l _.
      cbn [with_load moment]. unfold v, Y. rewrite whole_mul. lra. }
    generalize (Rmax_r (real (first * ratio (total moment ls) grain))
                       (real (slope_from ls first cuts))).
    generalize (Rmax (real (first * ratio (total moment ls) grain))
                     (real (slope_from ls first cuts))) as beta. intros beta.
    revert first Hfirst Hcuts. induction cuts as [| hi cuts IH]; intros lo Hlo Hcuts Hbeta.
    - split; [| simpl; lia]. cbn [slope_from] in Hbeta. autorewrite with real in Hbeta.
      unfold ls in Hbeta. now rewrite whole_total in Hbeta.
    - apply andb_prop in Hcuts as [Hhi%below_true Hcuts]. cbn [slope_from] in Hbeta.
      rewrite real_larger, real_piece_slope in Hbeta by lra.
      assert (Hmax : forall x y, Rmax x y <= beta -> x <= beta /\ y <= beta)
        by (intros x y; generalize (Rmax_l x y) (Rmax_r x y); lra).
      apply Hmax in Hbeta as [Hends%Hmax Hbeta].
      destruct (IH hi ltac:(lra) Hcuts Hbeta) as [Htail Hpieces]. split; [exact Htail |].
      intros [| i] Hi; [exact (conj Hhi Hends) | apply Hpieces; simpl in Hi; lia].
  Qed.
End Cuts.

(** * The floor at one length *)

Definition least_error (n : Z) (bands : list band) (cuts : list bigQ) : option bigQ :=
  let J := length bands in
  if negb ((0 <? n)%Z && every J (band_fits n bands) && increasing 0 cuts) then None else
  if (J =? 0)%nat then Some 2%bigQ else
  match cuts with
  | [] => None
  | first :: cuts =>
      let ls := tabulate J (loaded_at n bands) in
      let beta := slope ls first cuts in
      (* These two tests never fail. They cost less than proofs would. *)
      if below 0 beta && forallb (fun x => 0 <? load x)%bigZ ls
      then Some (2 + exact 8 * cube (exact 4 * integer (gained bands))
                     / (exact 27 * square beta * cube (exact n)))%bigQ
      else None
  end.

Lemma least_error_sound n bands cuts x : least_error n bands cuts = Some x ->
  (0 < n)%Z /\ unavoidable mean_se (Z.to_nat n) (real x).
Proof.
  unfold least_error. cbv zeta. set (J := length bands).
  destruct (_ && _ && _) eqn:H; [cbn [negb] | discriminate].
  apply andb_prop in H as [[Hn%Z.ltb_lt Hfits]%andb_prop Hcuts]. intros Hx. split; [exact Hn |].
  destruct (J =? 0)%nat.
  { replace x with 2%bigQ by congruence. rewrite real_2. apply floor_two. lia. }
  destruct cuts as [| first cuts]; [discriminate |].
  destruct (below _ _ && _) eqn:H; [| discriminate].
  apply andb_prop in H as [Hbeta%below_true Hloads]. rewrite real_0 in Hbeta.
  apply (f_equal (fun o => match o with Some y => real y | None => 0 end)) in Hx. rewrite <- Hx.
  rewrite forallb_forall in Hloads.
  assert (Hband : forall l, (l < J)%nat -> let b := band_at bands l in
    (((start bands l < start bands (S l))%Z /\ (2 * start bands (S l) < n)%Z)
     /\ 0 < whole (weight b)) /\ 0 < whole (scale b)).
  { intros l Hl. apply (every_true _ _ Hfits) in Hl. unfold band_fits in Hl.
    now rewrite !andb_true_iff, !Z.ltb_lt, !whole_ltb in Hl. }
  assert (Hstart : forall l, (l <= J)%nat -> (0 <= 2 * start bands l < n)%Z).
  { induction l as [| l IH]; intros Hl; [cbn [start]; lia |].
    destruct (Hband l Hl) as [[? _] _]. lia. }
  assert (Hreal : forall z, (0 <= z)%Z -> INR (Z.to_nat z) = IZR z)
    by (intros; now rewrite INR_IZR_INZ, Z2Nat.id).
  assert (Hedge : forall l, (l <= J)%nat -> INR (Z.to_nat (start bands l)) = IZR (start bands l))
    by (intros l Hl%Hstart; apply Hreal; lia).
  autorewrite with real. rewrite <- (Hreal n) by lia. unfold gained. rewrite whole_total.
  rewrite (sum_ext _ _
    (fun l => whole (weight (band_at bands l)) * INR (Z.to_nat (start bands (S l)))))
    by (intros; now rewrite whole_mul, whole_of_Z, Hedge).
  pose proof grain_pos as Hgrain.
  refine (proj1 (lower_bound_finite_holds _ J (fun l => Z.to_nat (start bands l)) _
    (fun l => whole (scale (band_at bands l))) (fun l => whole (tails bands l) / whole grain)
    _ _ _ _ _ eq_refl _ _ Hbeta _
    (slope_covers J _ (fun l => load (loaded_at n bands l)) first cuts Hcuts))).
  - specialize (Hstart J). lia.
  - unfold tails. rewrite whole_sub. fold J. lra.
  - intros l Hl. destruct (Hband l Hl) as [[Hk Hnu] Hb]. pose proof (Hstart l).
    assert (Hload : 0 < whole (load (loaded_at n bands l)))
      by (apply (whole_ltb 0), Hloads, in_map, in_seq; lia).
    pose proof (whole_div (weight (band_at bands l) * grain * grain) _ Hload) as Hinverse.
    rewrite !whole_mul in Hinverse. repeat split; [lia | assumption | assumption | ..].
    + unfold tails. rewrite !whole_sub, !whole_running, sum_last by (fold J; lia).
      pose proof (ceiling_above (ratio (weight (band_at bands l) * grain)
                                       (scale (band_at bands l)))) as Hup.
      rewrite real_ratio, whole_mul in Hup.
      apply (Rmult_le_reg_r _ _ _ Hgrain). refine (Rle_trans _ _ _ (Req_le _ _ _)
        (Rle_trans _ _ _ (Rplus_le_compat_r _ _ _ Hup) (Req_le _ _ _))).
      * rewrite Rmult_plus_distr_r. f_equal. lra.
      * field. lra.
    + unfold loaded_at. cbn [with_load load]. rewrite whole_mul, whole_running by exact Hl.
      apply le_div_iff; [assumption |]. rewrite Rmult_assoc, <- sum_scale_r.
      apply Rmult_le_compat_l, sum_le; [lra |]. intros j Hj.
      refine (Rle_trans _ _ _ (Req_le _ _ _) (ceiling_above _)).
      rewrite real_mul, real_gain_bound, real_integer, !real_exact, !Hedge, Hreal by lia.
      field. lra.
    + apply le_div_iff; [assumption |]. rewrite Rmult_0_l. apply whole_nonneg.
      enough (0 < whole (weight (band_at bands l)) * whole grain * whole grain
                  / whole (load (loaded_at n bands l))) by (cbn [with_load inverse]; lra).
      auto using Rdiv_lt_0_compat, Rmult_lt_0_compat.
    + destruct Hinverse as [Hdown%le_div_iff _]; [| assumption]. cbn [with_load inverse].
      apply (Rmult_le_reg_r (whole grain * whole grain)); [nra |].
      refine (Rle_trans _ _ _ (Req_le _ _ _) (Rle_trans _ _ _ Hdown (Req_le _ _ _))); field. lra.
Qed.

(** * The facts *)

Definition derive (w : witness) : option facts :=
  match w with
  | Constants => Some (constant_facts 3 4)
  | AtLength n bands cuts => option_map (floor_facts 3 4 n) (least_error n bands cuts)
  end.

Theorem derive_sound w : sound (derive w).
Proof.
  pose proof FloorConstant.lower_bound_constant_holds as Hconstant.
  destruct w as [| n bands cuts]; cbn [derive]; [now apply constant_facts_sound |].
  destruct (least_error n bands cuts) as [x |] eqn:H; [| discriminate].
  apply least_error_sound in H as [Hn H]. now apply floor_facts_sound.
Qed.
