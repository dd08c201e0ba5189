(** The checker of the closed form, for the kind [lower-bound]. *)
From Coq Require Import Arith Reals ZArith List Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Enclosures Claims.
From Certify Require Import LowerBoundRules FloorFacts.
From Certify Require HalfWaves ClosedForm FloorConstant ShortStreams.
Open Scope R_scope.

Inductive witness := Constants | AtLength (n : Z).

(** * H from below, in blocks that grow by a thirty-second *)

Definition reciprocals (a : Z) : R := sum (Z.to_nat a) (fun k => / frequency k).

(** 1/x lies above its tangent at any middle. *)
Lemma above_tangent a d middle : 0 < middle ->
  INR d * (2 * middle - (INR a + INR d / 2)) / middle ^ 2 <= sum d (fun k => / frequency (a + k)).
Proof.
  intros Hmiddle. induction d as [| d IH]; [simpl; lra |]. rewrite sum_last, S_INR.
  pose proof (HalfWaves.frequency_pos (a + d)) as Hx. set (x := frequency (a + d)) in *.
  assert (Hgap : 0 <= (/ x - / middle) ^ 2 * x) by (apply Rmult_le_pos; [apply pow2_ge_0 | lra]).
  replace ((/ x - / middle) ^ 2 * x) with (/ x - (2 * middle - x) / middle ^ 2) in Hgap
    by (field; lra).
  replace (INR a) with (x - INR d - 1 / 2) in * by (unfold x, frequency; rewrite plus_INR; lra).
  lra.
Qed.

Lemma one_block a b : (0 <= a < b)%Z ->
  reciprocals a + 2 * (IZR b - IZR a) / (IZR b + IZR a) <= reciprocals b.
Proof.
  intros Hab. unfold reciprocals.
  replace (Z.to_nat b) with (Z.to_nat a + Z.to_nat (b - a))%nat by lia.
  rewrite sum_split. apply Rplus_le_compat_l.
  assert (0 <= IZR a < IZR b) by (split; [apply IZR_le | apply IZR_lt]; lia).
  eapply Rle_trans; [| apply above_tangent with (middle := (IZR b + IZR a) / 2); lra].
  rewrite !INR_IZR_INZ, !Z2Nat.id, minus_IZR by lia. right. field. lra.
Qed.

(** [total] and the blocks from a on, in multiples of 1/[grain]. *)
Fixpoint blocks (fuel : nat) (n a total : bigZ) : bigZ :=
  match fuel with
  | O => total
  | S fuel =>
      let b := BigZ.min n (a + 1 + a / 32) in
      if a <? b then blocks fuel n b (total + 2 * (b - a) * grain / (b + a)) else total
  end%bigZ.

Lemma blocks_below fuel n : forall a total, (0 <= BigZ.to_Z a <= BigZ.to_Z n)%Z ->
  whole total <= reciprocals (BigZ.to_Z a) * whole grain ->
  whole (blocks fuel n a total) <= reciprocals (BigZ.to_Z n) * whole grain.
Proof.
  pose proof grain_pos as Hgrain.
  assert (Hstop : forall a total, (0 <= a <= BigZ.to_Z n)%Z ->
    total <= reciprocals a * whole grain -> total <= reciprocals (BigZ.to_Z n) * whole grain).
  { intros a total Ha H. apply (Rle_trans _ _ _ H), Rmult_le_compat_r, sum_prefix_le; [lra | lia |].
    intros. apply Rlt_le, Rinv_0_lt_compat, HalfWaves.frequency_pos. }
  induction fuel as [| fuel IH]; intros a total Ha H; cbn [blocks]; [now apply (Hstop _ _ Ha) |].
  set (b := BigZ.min _ _). destruct (a <? b)%bigZ eqn:Hab; [| now apply (Hstop _ _ Ha)].
  rewrite BigZ.spec_ltb, Z.ltb_lt in Hab.
  apply IH; [unfold b in *; rewrite BigZ.spec_min in *; lia |].
  assert (Hsum : 0 < whole (b + a)) by (apply IZR_lt; rewrite BigZ.spec_add; lia).
  destruct (whole_div (2 * (b - a) * grain) _ Hsum) as [Hdown _].
  pose proof (one_block (BigZ.to_Z a) (BigZ.to_Z b) ltac:(lia)) as Hblock.
  apply (Rmult_le_compat_r _ _ _ (Rlt_le _ _ Hgrain)) in Hblock. fold (whole a) (whole b) in Hblock.
  rewrite !whole_mul, whole_sub, whole_add, whole_2 in Hdown. rewrite whole_add. lra.
Qed.

(** An edge more than doubles in 32 blocks, so the fuel never runs out. *)
Definition harmonic_below (n : Z) : bigQ :=
  let fuel := Z.to_nat (32 * (Z.log2 n + 2)) in
  larger 0 (ratio (blocks fuel (BigZ.of_Z n) 0 0) grain - 1).

Lemma harmonic_below_le n : (0 < n)%Z -> 0 <= real (harmonic_below n) <= harmonic (Z.to_nat n).
Proof.
  intros Hn. unfold harmonic_below. generalize (Z.to_nat (32 * (Z.log2 n + 2))). intros fuel.
  cbv zeta. rewrite real_larger, real_sub, real_ratio, real_0, real_1. split; [apply Rmax_l |].
  apply Rmax_lub; [apply Rlt_le, ClosedForm.harmonic_pos; lia |].
  apply Rplus_le_compat_r, div_le_iff; [exact grain_pos |].
  rewrite <- (BigZ.spec_of_Z n) at 2. apply blocks_below; change (BigZ.to_Z 0) with 0%Z.
  - rewrite BigZ.spec_of_Z. lia.
  - rewrite whole_0. unfold reciprocals. simpl Z.to_nat. cbn [sum]. lra.
Qed.

(** * The floor *)

Definition long_floor (n : Z) : bigQ :=
  let N := (2 * exact n + 1)%bigQ in
  (2 * exact n / N + cube (harmonic_below n * N / exact n) / (exact 9 * square pi_bound))%bigQ.

Lemma long_floor_sound n : (0 < n)%Z -> unavoidable mean_se (Z.to_nat n) (real (long_floor n)).
Proof.
  intros Hn r A B HAB. pose proof (harmonic_below_le n Hn) as HH. pose proof (IZR_lt _ _ Hn).
  eapply Rle_trans; [| apply (ClosedForm.threshold_closed_form_holds (Z.to_nat n)), HAB; lia].
  unfold long_floor, closed_form, pi_bound. revert HH. generalize (harmonic_below n). intros h HH.
  cbv zeta. autorewrite with real. rewrite INR_IZR_INZ, Z2Nat.id by lia.
  apply Rplus_le_compat_l, over_pi_bound; [| lra].
  assert (0 <= real h * (2 * IZR n + 1) / IZR n) by (apply le_div_iff; nra).
  split; [now apply pow_le | apply pow_incr]. split; [assumption |].
  apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat | nra].
Qed.

Definition short_floor (n : Z) : bigQ := exact (Z.min (n + 1) 3).

Lemma short_floor_sound n : (0 < n)%Z -> unavoidable mean_se (Z.to_nat n) (real (short_floor n)).
Proof.
  intros Hn. destruct ShortStreams.short_streams_holds as (Hone & Htwo & Hlonger).
  unfold short_floor. rewrite real_exact. destruct (Z.eq_dec n 1) as [-> |]; [exact Hone |].
  rewrite Z.min_r by lia. apply (Hlonger 2%nat); [lia | exact Htwo].
Qed.

Definition derive (w : witness) : option facts :=
  match w with
  | Constants => Some (constant_facts 8 9)
  | AtLength n =>
      if (0 <? n)%Z then Some (floor_facts 8 9 n (larger (short_floor n) (long_floor n))) else None
  end.

Theorem derive_sound w : sound (derive w).
Proof.
  pose proof FloorConstant.threshold_constant_holds as Hconstant.
  destruct w as [| n]; cbn [derive]; [now apply constant_facts_sound |].
  destruct (Z.ltb_spec 0 n) as [Hn |]; [| discriminate]. apply floor_facts_sound; try easy.
  rewrite real_larger. apply Rmax_case; [now apply short_floor_sound | now apply long_floor_sound].
Qed.
