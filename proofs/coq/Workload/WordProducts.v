(** Inner products of big integers, computed in machine words, which are many times quicker.

    A vector is cut into planes of small digits. Two planes have an inner product that fits in
    one word. A vector whose entries need too many planes is multiplied as it is. *)
From Coq Require Import Arith ZArith Reals List Bool Uint63 Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Vectors Enclosures ListLoops.
Import ListNotations.
Open Scope R_scope.

(** * Words with a sign *)

Definition signed (w : int) : bigZ :=
  if (w <? 0x4000000000000000)%uint63 then BigZ.Pos (BigN.N0 w)
  else BigZ.Neg (BigN.N0 (0 - w)%uint63).

Definition word (x : bigZ) : int :=
  match x with
  | BigZ.Pos (BigN.N0 w) => w
  | BigZ.Neg (BigN.N0 w) => (0 - w)%uint63
  | _ => Uint63.of_Z (BigZ.to_Z x)
  end.

Section Words.
  Local Open Scope Z_scope.

  Lemma word_size : wB = 2 ^ 63.
  Proof. reflexivity. Qed.

  Lemma signed_cases w : let z := BigZ.to_Z (signed w) in
    - 2 ^ 62 <= z < 2 ^ 62 /\ (z = Uint63.to_Z w \/ z = Uint63.to_Z w - wB).
  Proof.
    pose proof (to_Z_bounded w) as Hw. pose proof (Uint63.ltb_spec w 0x4000000000000000) as H.
    change (Uint63.to_Z 0x4000000000000000) with (2 ^ 62) in H. pose proof word_size.
    unfold signed. destruct (w <? _)%uint63; cbv zeta.
    - change (BigZ.to_Z _) with (Uint63.to_Z w). pose proof (proj1 H eq_refl). lia.
    - change (BigZ.to_Z _) with (- Uint63.to_Z (0 - w)). rewrite Uint63.sub_spec, to_Z_0.
      assert (~ Uint63.to_Z w < 2 ^ 62) by now intros Hsmall%H.
      rewrite <- (Z.mod_unique _ wB (-1) (wB - Uint63.to_Z w)); lia.
  Qed.

  Lemma signed_modulo w : BigZ.to_Z (signed w) mod wB = Uint63.to_Z w.
  Proof.
    pose proof (to_Z_bounded w). symmetry. destruct (signed_cases w) as [_ [-> | ->]];
      [apply Z.mod_unique with 0 | apply Z.mod_unique with (-1)]; lia.
  Qed.

  Lemma signed_exact w z : Uint63.to_Z w = z mod wB -> Z.abs z < 2 ^ 62 -> BigZ.to_Z (signed w) = z.
  Proof.
    intros H Hz. pose proof (signed_cases w) as Hcases. cbv zeta in Hcases.
    rewrite H, word_size in Hcases. pose proof (Z.div_mod z (2 ^ 63)). lia.
  Qed.

  Lemma word_modulo x : Uint63.to_Z (word x) = BigZ.to_Z x mod wB.
  Proof.
    destruct x as [[w | | | | | | |] | [w | | | | | | |]]; try apply Uint63.of_Z_spec.
    - symmetry. apply Z.mod_small, (to_Z_bounded w).
    - apply Uint63.sub_spec.
  Qed.
End Words.

Definition room : R := IZR (2 ^ 62).

Lemma signed_fits w x :
  Uint63.to_Z w = (BigZ.to_Z x mod wB)%Z -> Rabs (whole x) < room -> whole (signed w) = whole x.
Proof.
  unfold whole. rewrite <- abs_IZR. intros H Hx%lt_IZR. f_equal. now apply signed_exact.
Qed.

Lemma signed_step total a b :
  let exact := whole (signed total) + whole (signed a) * whole (signed b) in
  Rabs exact < room -> whole (signed (total + a * b)) = exact.
Proof.
  cbv zeta. rewrite <- whole_mul, <- whole_add. apply signed_fits.
  rewrite BigZ.spec_add, BigZ.spec_mul, Zplus_mod, Zmult_mod, !signed_modulo.
  now rewrite Uint63.add_spec, Uint63.mul_spec.
Qed.

(** * Planes *)

Definition lane (p : list int) (i : nat) : R := whole (signed (nth i p 0%uint63)).

Lemma lane_nil i : lane [] i = 0.
Proof. now destruct i. Qed.

Fixpoint word_dot (total : int) (p q : list int) : int :=
  match p, q with a :: p, b :: q => word_dot (total + a * b)%uint63 p q | _, _ => total end.

Definition small (cap : R) (n : nat) (p : list int) : Prop :=
  (length p <= n)%nat /\ forall i, Rabs (lane p i) <= cap.

Lemma word_dot_exact cap n : forall p q total, small cap n p -> small cap n q ->
  Rabs (whole (signed total)) + INR n * (cap * cap) < room ->
  whole (signed (word_dot total p q)) = whole (signed total) + sum n (fun i => lane p i * lane q i).
Proof.
  induction n as [| n IH]; intros [| a p] [| b q] total [Hp Ha] [Hq Hb] Hroom; cbn [word_dot];
    try (rewrite sum_zero; [| intros; rewrite lane_nil]; ring); [simpl in Hp; lia |].
  pose proof (Rmult_le_compat _ _ _ _ (Rabs_pos _) (Rabs_pos _) (Ha O) (Hb O)) as Hterm.
  rewrite <- Rabs_mult in Hterm. rewrite S_INR in Hroom.
  pose proof (Rabs_triang (whole (signed total)) (lane (a :: p) 0 * lane (b :: q) 0)).
  assert (0 <= INR n * (cap * cap)) by (apply Rmult_le_pos; [apply pos_INR | nra]).
  assert (Hstep : whole (signed (total + a * b))
                  = whole (signed total) + lane (a :: p) 0 * lane (b :: q) 0)
    by (apply signed_step; unfold lane in *; cbn [nth] in *; lra).
  rewrite IH, sum_first, Hstep; [apply Rplus_assoc | | | rewrite Hstep; lra];
    (split; [simpl in *; lia | intros i]); [exact (Ha (S i)) | exact (Hb (S i))].
Qed.

(** Without its last zeros, a triangular or a banded matrix costs less. *)
Definition trimmed : list int -> list int :=
  fold_right (fun w rest =>
    match rest with [] => if (w =? 0)%uint63 then [] else [w] | _ => w :: rest end) [].

Lemma trimmed_same p :
  (length (trimmed p) <= length p)%nat /\ forall i, lane (trimmed p) i = lane p i.
Proof.
  induction p as [| w p [Hlength IH]]; [easy |]. cbn [trimmed fold_right]. fold trimmed.
  destruct (trimmed p) as [| next rest];
    [destruct (w =? 0)%uint63 eqn:Hw; [apply Uint63.eqb_spec in Hw as -> |] |];
    (split; [simpl in *; lia | intros [| i]]); try reflexivity; try exact (IH i).
  rewrite lane_nil, <- (lane_nil i). exact (IH i).
Qed.

(** * Vectors as planes *)

Record packed := { plain : list bigZ; planes : option (list (list int)) }.

Section Packing.
  (** Digits go from - cap to cap, and [base] is 2 cap + 1. *)
  Variables (n : nat) (cap base : bigZ).

  Definition carry (x : bigZ) : bigZ := ((x + cap) / base)%bigZ.
  Definition low_digit (x : bigZ) : int := word (x - base * carry x).

  Fixpoint cut (fuel : nat) (v : list bigZ) : option (list (list int)) :=
    if forallb (BigZ.eqb 0) v then Some [] else
    match fuel with
    | O => None
    | S fuel => option_map (cons (trimmed (map low_digit v))) (cut fuel (map carry v))
    end.

  Definition most_planes : nat := 12.
  Definition pack (v : list bigZ) : packed :=
    let v := firstn n v in {| plain := v; planes := cut most_planes v |}.

  Definition dropped (s : nat) (x : packed) : packed :=
    {| plain := skipn s (plain x); planes := option_map (map (skipn s)) (planes x) |}.

  Definition by_planes (f : list int -> bigZ) : list (list int) -> bigZ :=
    fold_right (fun p higher => f p + base * higher)%bigZ 0%bigZ.

  Definition inner (x y : packed) : bigZ :=
    match planes x, planes y with
    | Some ps, Some qs => by_planes (fun p => by_planes (fun q => signed (word_dot 0 p q)) qs) ps
    | _, _ => dot (plain x) (plain y)
    end.

  Definition spelled (ps : list (list int)) (i : nat) : R :=
    fold_right (fun p higher => lane p i + whole base * higher) 0 ps.
  Definition spells (ps : list (list int)) (v : list bigZ) : Prop :=
    Forall (small (whole cap) n) ps /\ forall i, spelled ps i = entry v i.
  Definition faithful (x : packed) : Prop :=
    (length (plain x) <= n)%nat /\ forall ps, planes x = Some ps -> spells ps (plain x).

  Definition fits : Prop := 0 <= whole cap < room /\ whole base = 2 * whole cap + 1 /\
    INR n * (whole cap * whole cap) < room.
  Hypothesis cap_fits : fits.

  Lemma low_digit_exact x : let d := whole (signed (low_digit x)) in
    Rabs d <= whole cap /\ d + whole base * whole (carry x) = whole x.
  Proof.
    destruct cap_fits as (Hcap & Hbase & _).
    assert (Hsmall : Rabs (whole (x - base * carry x)) <= whole cap).
    { assert (Hz : BigZ.to_Z base = (2 * BigZ.to_Z cap + 1)%Z)
        by (apply eq_IZR; now rewrite plus_IZR, mult_IZR).
      pose proof (le_IZR _ _ (proj1 Hcap)). unfold whole, carry. rewrite <- abs_IZR. apply IZR_le.
      rewrite BigZ.spec_sub, BigZ.spec_mul, BigZ.spec_div, BigZ.spec_add.
      pose proof (Z.mod_pos_bound (BigZ.to_Z x + BigZ.to_Z cap) (BigZ.to_Z base)).
      pose proof (Z.div_mod (BigZ.to_Z x + BigZ.to_Z cap) (BigZ.to_Z base)). lia. }
    cbv zeta. unfold low_digit. rewrite (signed_fits _ _ (word_modulo _)) by lra.
    split; [exact Hsmall | rewrite whole_sub, whole_mul; ring].
  Qed.

  Lemma low_plane_exact v i : Rabs (lane (map low_digit v) i) <= whole cap /\
    lane (map low_digit v) i + whole base * entry (map carry v) i = entry v i.
  Proof.
    revert i. induction v as [| x v IH]; intros i.
    - cbn [map]. rewrite lane_nil, entry_nil, Rabs_R0. split; [apply cap_fits | ring].
    - destruct i; [apply low_digit_exact | apply IH].
  Qed.

  Lemma cut_spells fuel : forall v ps, (length v <= n)%nat -> cut fuel v = Some ps -> spells ps v.
  Proof.
    assert (Hzero : forall v, forallb (BigZ.eqb 0) v = true -> spells [] v).
    { intros v H. split; [constructor |].
      induction v as [| x v IH]; intros i; [now rewrite entry_nil |].
      apply andb_prop in H as [Hx%whole_eqb H]. destruct i as [| i]; [exact Hx | exact (IH H i)]. }
    induction fuel as [| fuel IH]; intros v ps Hv; cbn [cut];
      (destruct (forallb (BigZ.eqb 0) v) eqn:Hall; [intros [= <-]; auto |]); [discriminate |].
    destruct (cut fuel (map carry v)) as [higher |] eqn:H; [intros [= <-] | discriminate].
    apply IH in H as [Hsmall Hspelled]; [| now rewrite length_mapped].
    destruct (trimmed_same (map low_digit v)) as [Hlength Hlane]. rewrite length_mapped in Hlength.
    split; [constructor; [split; [lia |] | exact Hsmall] |]; intros i.
    - rewrite Hlane. apply low_plane_exact.
    - change (lane (trimmed (map low_digit v)) i + whole base * spelled higher i = entry v i).
      rewrite Hlane, Hspelled. apply low_plane_exact.
  Qed.

  Lemma pack_faithful v : faithful (pack v).
  Proof. split; [apply firstn_le_length |]. intros ps. apply cut_spells, firstn_le_length. Qed.

  Lemma nth_skipped {A} s (l : list A) i a : nth i (skipn s l) a = nth (s + i) l a.
  Proof. revert l. induction s; intros [| x l]; simpl; auto. now destruct i. Qed.
  Lemma skipped_shorter {A} s (l : list A) : (length (skipn s l) <= length l)%nat.
  Proof. revert l. induction s; intros [| x l]; simpl; auto. Qed.

  Lemma dropped_faithful s x : faithful x -> faithful (dropped s x).
  Proof.
    intros [Hlength H]. split; [exact (Nat.le_trans _ _ _ (skipped_shorter _ _) Hlength) |].
    cbn [dropped planes plain]. destruct (planes x) as [ps |]; [intros ? [= <-] | discriminate].
    destruct (H ps eq_refl) as [Hsmall Hspelled]. split.
    - apply Forall_map. revert Hsmall. apply Forall_impl. intros p [Hp Hlanes].
      split; [pose proof (skipped_shorter s p); lia |].
      intros i. unfold lane. rewrite nth_skipped. apply Hlanes.
    - intros i. transitivity (spelled ps (s + i));
        [| rewrite Hspelled; unfold entry, item; now rewrite nth_skipped].
      clear. unfold spelled, lane.
      induction ps as [| p ps IH]; cbn [map fold_right]; [reflexivity |].
      now rewrite IH, nth_skipped.
  Qed.

  Lemma by_planes_exact f g ps : Forall (small (whole cap) n) ps ->
    (forall p, small (whole cap) n p -> whole (f p) = sum n (fun i => lane p i * g i)) ->
    whole (by_planes f ps) = sum n (fun i => spelled ps i * g i).
  Proof.
    intros Hps H. unfold by_planes, spelled. induction Hps as [| p ps Hp _ IH]; cbn [fold_right].
    - rewrite sum_zero; [reflexivity | intros; ring].
    - rewrite whole_add, whole_mul, IH, H, <- sum_scale_l, <- sum_plus by assumption.
      apply sum_ext. intros. ring.
  Qed.

  Lemma inner_exact x y : faithful x -> faithful y ->
    whole (inner x y) = sum n (fun i => entry (plain x) i * entry (plain y) i).
  Proof.
    intros [Hlength Hx] [_ Hy]. unfold inner.
    destruct (planes x) as [ps |], (planes y) as [qs |]; try (apply whole_dot; auto).
    destruct (Hx ps eq_refl) as [Hps Hspelled], (Hy qs eq_refl) as [Hqs Hspelled'].
    rewrite (by_planes_exact _ (spelled qs) ps Hps); [apply sum_ext; congruence |]. intros p Hp.
    rewrite (by_planes_exact _ (lane p) qs Hqs); [apply sum_ext; intros; ring |]. intros q Hq.
    rewrite (word_dot_exact (whole cap) n); trivial; change (whole (signed 0)) with 0.
    - rewrite Rplus_0_l. apply sum_ext. intros. ring.
    - rewrite Rabs_R0, Rplus_0_l. apply cap_fits.
  Qed.
End Packing.

Definition cap_for (n : nat) : bigZ := BigZ.of_Z (Z.sqrt ((2 ^ 62 - 1) / Z.max 1 (Z.of_nat n))).

Lemma cap_for_fits n : fits n (cap_for n) (2 * cap_for n + 1).
Proof.
  unfold fits, cap_for, room. autorewrite with real. rewrite INR_IZR_INZ, <- !mult_IZR.
  set (size := Z.max 1 _). set (most := (_ / size)%Z).
  assert (Hmost : (0 <= most)%Z) by (apply Z.div_pos; lia).
  pose proof (Z.mul_div_le (2 ^ 62 - 1) size ltac:(lia)) as Hsize. fold most in Hsize.
  destruct (Z.sqrt_spec _ Hmost) as [Hsquare _]. pose proof (Z.sqrt_nonneg most).
  assert (1 <= size /\ 0 <= Z.of_nat n <= size)%Z by lia. clearbody most size.
  repeat split; [apply IZR_le | apply IZR_lt | apply IZR_lt]; nia.
Qed.

Lemma entry_firstn n v i : (i < n)%nat -> entry (firstn n v) i = entry v i.
Proof. revert v i. induction n; intros [| x v] [| i] H; try easy. apply (IHn v i). lia. Qed.

(** * Products of matrices *)

(** The inner product of x and row j of [others], over n entries. Each stage keeps its planes. *)
Definition products (n : nat) (others : list (list bigZ)) : list bigZ -> nat -> bigZ :=
  let cap := cap_for n in let base := (2 * cap + 1)%bigZ in
  let ys := map (pack n cap base) others in
  let none := pack n cap base [] in
  fun x => let x := pack n cap base x in fun j => inner base x (nth j ys none).

Lemma whole_products n others x j :
  whole (products n others x j) = sum n (fun i => entry x i * cell others j i).
Proof.
  pose proof (cap_for_fits n). unfold products. rewrite map_nth.
  rewrite (inner_exact n (cap_for n)) by auto using pack_faithful.
  apply sum_ext. intros. cbn [pack plain]. now rewrite !entry_firstn.
Qed.

(** The first n entries of [toeplitz v] times x. *)
Definition convolved (n : nat) (v x : list bigZ) : list bigZ :=
  let cap := cap_for n in let base := (2 * cap + 1)%bigZ in
  let reversed := pack n cap base (rev (tabulate n (item v))) in
  let x := pack n cap base x in
  tabulate n (fun t => inner base x (dropped (n - S t) reversed)).

Lemma entry_convolved n v x t : (t < n)%nat ->
  entry (convolved n v x) t = sum n (fun j => toeplitz (entry v) t j * entry x j).
Proof.
  intros Ht. pose proof (cap_for_fits n). unfold convolved. rewrite entry_tabulate by assumption.
  rewrite (inner_exact n (cap_for n)) by auto using pack_faithful, dropped_faithful.
  apply sum_ext. intros j Hj. cbn [dropped pack plain]. rewrite entry_firstn, Rmult_comm by easy.
  f_equal. unfold entry at 1, item at 1. rewrite nth_skipped.
  change (whole (nth ?i ?l _)) with (entry l i). unfold toeplitz. destruct (Nat.leb_spec j t).
  - rewrite entry_firstn by lia. unfold entry at 1, item at 1.
    rewrite rev_nth, tabulate_length, nth_tabulate by (rewrite ?tabulate_length; lia).
    now replace (n - S (n - S t + j))%nat with (t - j)%nat by lia.
  - apply entry_past. rewrite (firstn_le_length n). lia.
Qed.
