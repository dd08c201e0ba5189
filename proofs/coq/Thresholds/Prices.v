(** The prices w, in integers. Between two weights kappa is a parabola, so one pass over the
    sorted weights serves all the cuts. *)
From Coq Require Import Arith ZArith Reals List Bool Orders Mergesort Permutation Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Vectors Enclosures ListLoops.
From Certify Require Import ThresholdRules ThresholdFloorRules Cuts.
Import ListNotations.
Open Scope R_scope.

(** * Kappa as a list of terms, each a weight and an entry of X *)

Definition term : Type := bigZ * bigZ.

Module ByWeight <: TotalLeBool.
  Definition t := term.
  Definition leb (p q : t) : bool := (fst p <=? fst q)%bigZ.
  Lemma leb_total p q : leb p q = true \/ leb q p = true.
  Proof. unfold leb. rewrite !whole_leb. lra. Qed.
End ByWeight.
Module SortByWeight := Sort ByWeight.

Definition ramps (tau : R) : list term -> R :=
  fold_right (fun p rest => excess (whole (fst p)) tau ^ 2 * whole (snd p) ^ 2 + rest) 0.

Lemma ramps_sorted tau terms : ramps tau (SortByWeight.sort terms) = ramps tau terms.
Proof. unfold ramps. induction (SortByWeight.Permuted_sort terms); cbn [fold_right]; lra. Qed.

Fixpoint terms_of (weights x : list bigZ) : list term :=
  match weights with [] => [] | omega :: rest => (omega, item x 0) :: terms_of rest (tl x) end.

Lemma ramps_terms_of tau weights x :
  ramps tau (terms_of weights x) = overshoot (length weights) (entry weights) (entry x) tau.
Proof.
  revert x. induction weights as [| omega rest IH]; intros x; [reflexivity |].
  unfold overshoot. cbn [length]. rewrite sum_first. apply (f_equal (Rplus _)).
  etransitivity; [apply IH |]. apply sum_ext. intros. now rewrite entry_tl.
Qed.

(** * Each weight, with the parabola of its term and of all later ones *)

Record parabola := { constant_part : bigZ; linear_part : bigZ; square_part : bigZ }.
Definition stair : Type := bigZ * parabola.

Definition top_of (s : list stair) : parabola :=
  match s with [] => Build_parabola 0 0 0 | (_, p) :: _ => p end.

Definition added (p : term) (s : list stair) : list stair :=
  let (omega, x) := p in let (c0, c1, c2) := top_of s in
  let square := squared x in let linear := (omega * square)%bigZ in
  (omega, Build_parabola (c0 + omega * linear) (c1 + linear) (c2 + square)) :: s.
Definition stairs : list term -> list stair := fold_right added [].

Definition height_at (s : list stair) (t : bigZ) : bigZ :=
  let (c0, c1, c2) := top_of s in (c0 + t * (t * c2 - 2 * c1))%bigZ.

Lemma ramps_le_height t terms : ramps (whole t) terms <= whole (height_at (stairs terms) t).
Proof.
  unfold ramps, height_at, stairs. induction terms as [| [omega x] rest IH]; cbn [fold_right].
  { cbn [top_of]. autorewrite with real. lra. }
  unfold added at 1. destruct (top_of (fold_right added [] rest)) as [c0 c1 c2].
  cbn [top_of fst snd].
  assert (H : excess (whole omega) (whole t) ^ 2 <= (whole omega - whole t) ^ 2).
  { pose proof (pow2_ge_0 (whole omega - whole t)). unfold excess. apply Rmax_case; lra. }
  apply (Rmult_le_compat_r _ _ _ (pow2_ge_0 (whole x))) in H.
  unfold squared. autorewrite with real in *. lra.
Qed.

Fixpoint past (t : bigZ) (s : list stair) : list stair :=
  match s with (omega, _) :: rest => if (omega <=? t)%bigZ then past t rest else s | [] => [] end.

Lemma past_stairs t p rest :
  past t (stairs (p :: rest))
  = if (fst p <=? t)%bigZ then past t (stairs rest) else stairs (p :: rest).
Proof. destruct p. cbn [stairs fold_right added]. now destruct top_of. Qed.

(** From [start] on, s holds all the terms of kappa. The order matters only for tightness. *)
Definition holds_terms (kappa : R -> R) (start : R) (s : list stair) : Prop :=
  exists terms, s = stairs terms /\ forall tau, start <= tau -> kappa tau = ramps tau terms.

Lemma past_holds_terms kappa start t s :
  start <= whole t -> holds_terms kappa start s -> holds_terms kappa (whole t) (past t s).
Proof.
  intros Hstart (terms & -> & Hall).
  assert (H : forall tau, whole t <= tau -> kappa tau = ramps tau terms)
    by (intros; apply Hall; lra).
  clear Hall. induction terms as [| [omega x] rest IH]; [now exists [] |].
  rewrite past_stairs. cbn [fst]. destruct (omega <=? t)%bigZ eqn:Hpassed; [| eexists; eauto].
  apply whole_leb in Hpassed. apply IH. intros tau Htau. rewrite (H tau Htau).
  unfold ramps. cbn [fold_right fst]. unfold excess at 1. rewrite Rmax_left; lra.
Qed.

Lemma height_bounds kappa t s : holds_terms kappa (whole t) s ->
  kappa (whole t) <= whole (height_at s t).
Proof. intros (terms & -> & H). rewrite H by lra. apply ramps_le_height. Qed.

(** * The pass over the cuts *)

(** (a + b)^2 / (2 b), rounded up. *)
Definition piece_factor (a b : bigZ) : bigZ := (- (- squared (a + b) / (2 * b)))%bigZ.

Lemma piece_factor_enough a b k h limit : 0 < whole b -> 0 <= k <= whole h ->
  whole (piece_factor a b * h) <= limit -> (whole a + whole b) ^ 2 * k <= 2 * whole b * limit.
Proof.
  intros Hb Hk. unfold piece_factor. rewrite whole_mul, whole_opp.
  destruct (whole_div (- squared (a + b)) (2 * b)) as [H _]; [autorewrite with real; lra |].
  rewrite whole_opp, whole_squared, whole_add, whole_mul, whole_2, le_div_iff in H by lra.
  set (f := whole (_ / _)) in *. intros Hlimit.
  apply (Rmult_le_compat_l (whole b)) in Hlimit; [| lra].
  apply Rle_trans with (- f * (2 * whole b) * whole h); [| lra].
  apply Rmult_le_compat; [apply pow2_ge_0 | lra ..].
Qed.

Fixpoint needed (a : bigZ) (later : list bigZ) (s : list stair) : bigZ :=
  match later with
  | [] => 0
  | b :: later =>
      let s' := past b s in
      let here := BigZ.max (piece_factor a b * height_at s a) (piece_factor b a * height_at s' b) in
      BigZ.max here (needed b later s')
  end%bigZ.

Fixpoint rising (a : bigZ) (later : list bigZ) : bool :=
  match later with [] => true | b :: later => (a <? b)%bigZ && rising b later end.

Lemma Rmax_below x y z : Rmax x y <= z -> x <= z /\ y <= z.
Proof. pose proof (Rmax_l x y). pose proof (Rmax_r x y). lra. Qed.

Lemma needed_sound kappa w later : (forall tau, 0 <= kappa tau) ->
  forall a s, 0 < whole a -> rising a later = true -> holds_terms kappa (whole a) s ->
  whole (needed a later s) <= w ^ 2 -> let t := entry (a :: later) in
  forall i, (i < length later)%nat -> t i < t (S i) /\ covers_piece kappa w (t i) (t (S i)).
Proof.
  intros Hkappa. induction later as [| b later IH]; intros a s Ha Hrising Hs Hw t i Hi; [easy |].
  apply andb_prop in Hrising as [Hab%whole_ltb Hrising]. cbn [needed] in Hw.
  rewrite !whole_max in Hw.
  apply Rmax_below in Hw as [[Hleft Hright]%Rmax_below Hlater].
  pose proof (past_holds_terms _ _ b s (Rlt_le _ _ Hab) Hs) as Hs'.
  destruct i as [| i]; [| apply (IH b (past b s)); trivial; [lra | simpl in Hi; lia]].
  change (t O) with (whole a). change (t 1%nat) with (whole b). split; [exact Hab | split].
  - refine (piece_factor_enough a b _ _ _ _ _ Hleft); [lra | auto using height_bounds].
  - rewrite Rplus_comm. refine (piece_factor_enough b a _ _ _ Ha _ Hright).
    auto using height_bounds.
Qed.

Definition root_up (x : bigZ) : bigZ :=
  let y := BigZ.sqrt x in (if x <=? y * y then y else y + 1)%bigZ.

Lemma root_up_enough x : 0 <= whole (root_up x) /\ whole x <= whole (root_up x) ^ 2.
Proof.
  rewrite <- whole_squared. unfold root_up, squared, whole.
  pose proof (Z.sqrt_nonneg (BigZ.to_Z x)).
  rewrite BigZ.spec_leb, !BigZ.spec_mul.
  destruct (Z.leb_spec (BigZ.to_Z x) (BigZ.to_Z (BigZ.sqrt x) * BigZ.to_Z (BigZ.sqrt x)))
    as [Hx | Hx];
    rewrite ?BigZ.spec_add, ?(BigZ.spec_1 : BigZ.to_Z 1 = _); rewrite BigZ.spec_sqrt in *;
    split; apply IZR_le; try lia.
  pose proof (Z.square_nonneg (Z.sqrt (BigZ.to_Z x))).
  destruct (Z.sqrt_spec (BigZ.to_Z x)) as [_ Hnext]; [lia | exact (Z.lt_le_incl _ _ Hnext)].
Qed.

Definition price (weights : list bigZ) (first : bigZ) (later x : list bigZ) : bigZ :=
  let s := stairs (SortByWeight.sort (terms_of weights x)) in
  root_up (BigZ.max (2 * first * height_at s 0) (needed first later (past first s))).

Definition valid_cuts (weights : list bigZ) (first : bigZ) (later : list bigZ) : bool :=
  rising 0 (first :: later) && (largest_of weights <=? item (first :: later) (length later))%bigZ.

Theorem price_sound weights first later x : valid_cuts weights first later = true ->
  let w := whole (price weights first later x) in
  0 <= w /\ is_price (length weights) (entry weights) (entry x) w.
Proof.
  intros [[Hfirst%whole_ltb Hrising]%andb_prop Hlast%whole_leb]%andb_prop.
  unfold price. set (s := stairs _). set (least := BigZ.max _ _).
  destruct (root_up_enough least) as [Hw Henough]. split; [exact Hw |].
  unfold least in Henough at 1. rewrite whole_max in Henough.
  apply Rmax_below in Henough as [Hstart Hpieces].
  assert (Hs : holds_terms (overshoot (length weights) (entry weights) (entry x)) (whole 0) s).
  { eexists. split; [reflexivity |]. intros. now rewrite ramps_sorted, ramps_terms_of. }
  apply (threshold_cuts_holds _ _ _ (entry (first :: later)) (length later)); [exact Hfirst | ..].
  - intros k _. exact (Rle_trans _ _ _ (entry_le_largest_of weights k) Hlast).
  - refine (Rle_trans _ _ _ _ Hstart). rewrite !whole_mul, whole_2, entry_first.
    apply Rmult_le_compat_l; [rewrite whole_0 in Hfirst; lra | exact (height_bounds _ 0 s Hs)].
  - refine (needed_sound _ _ _ (overshoot_nonneg _ _ _) _ _ Hfirst Hrising _ Hpieces).
    exact (past_holds_terms _ _ _ _ (Rlt_le _ _ Hfirst) Hs).
Qed.
