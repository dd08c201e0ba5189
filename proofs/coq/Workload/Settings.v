(** A problem as data that a checker can compute with, and the enclosure of its workload. *)
From Coq Require Import Arith ZArith Reals List Bool FunctionalExtensionality Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Literals Vectors Enclosures Claims.
From Certify Require Import WorkloadRules Padding ListLoops.
Import ListNotations.
Open Scope R_scope.

(** * Tables *)

Definition numeral_base : bigZ := BigZ.of_Z (2 ^ 60).
Fixpoint of_numeral (x : numeral) : bigZ :=
  match x with
  | Nought => 0
  | Up w x => numeral_base * of_numeral x + BigZ.Pos (BigN.N0 w)
  | Down w x => numeral_base * of_numeral x - BigZ.Pos (BigN.N0 w)
  end%bigZ.

Lemma of_numeral_exact x : BigZ.to_Z (of_numeral x) = numeral_value x.
Proof.
  induction x as [| w x IH | w x IH]; [reflexivity | ..]; cbn [of_numeral numeral_value];
    unfold numeral_base;
      now rewrite ?BigZ.spec_add, ?BigZ.spec_sub, BigZ.spec_mul, BigZ.spec_of_Z, IH.
Qed.

Definition of_table (a : table) : grid :=
  {| divisor := of_numeral (table_denominator a); entries := map (map of_numeral) (table_rows a) |}.

Lemma tabled_grid a :
  tabled a = scaled (/ whole (divisor (of_table a))) (cell (entries (of_table a))).
Proof.
  extensionality t. extensionality j. unfold tabled, scaled, cell, entry, item, row.
  cbn [of_table divisor entries].
  rewrite (map_nth (map of_numeral) _ []), (map_nth of_numeral _ Nought).
  unfold whole. rewrite !of_numeral_exact. apply Rmult_comm.
Qed.

(** * Problems *)

Inductive described :=
  | Prefix | Window (w : Z) | Decay (a : number) | Momentum (b : number) | Means
  | Given (a : table) | GivenColumn (a : table).

Definition matrix_of (w : described) : matrix :=
  match w with
  | Prefix => prefix | Window w => window w | Decay a => decay (value a)
  | Momentum b => momentum (value b) | Means => means | Given a => tabled a
  | GivenColumn a => toeplitz (tabled a O)
  end.

Record setting := { named : described; height : nat; width : nat;
                    noise_of : noise_kind; rule_of : participation_rule }.

Definition problem_of (s : setting) : problem :=
  {| workload := matrix_of (named s); queries := height s; steps := width s;
     added_noise := noise_of s; participation := rule_of s |}.

(** The same k and b as [most] and [separation], without a real number on the way. *)
Definition k_of (s : setting) : nat :=
  match rule_of s with Once => 1 | Separated k _ | Epochs k => k end.
Definition b_of (s : setting) : nat :=
  match rule_of s with Once => width s | Separated _ b => b | Epochs k => width s / k end.

Definition posed (s : setting) : bool :=
  ((1 <=? k_of s) && (1 <=? b_of s) &&
   match rule_of s with Epochs k => width s =? k * b_of s | _ => true end)%nat.

Lemma posed_true s : posed s = true -> well_posed (problem_of s).
Proof.
  unfold posed. rewrite !andb_true_iff, !Nat.leb_le. intros [[Hk Hb] H]. repeat split; trivial.
  change (separation _) with (b_of s). cbn. destruct (rule_of s); trivial. now apply Nat.eqb_eq.
Qed.

Definition is_toeplitz (w : described) : bool :=
  match w with Means | Given _ => false | _ => true end.

Lemma is_toeplitz_true w : is_toeplitz w = true ->
  forall t j, matrix_of w t j = toeplitz (fun d => matrix_of w d O) t j.
Proof.
  destruct w; try discriminate; intros _ t j; cbn [matrix_of];
    unfold prefix, T, window, decay, momentum, toeplitz; cbn [Nat.leb]; now rewrite ?Nat.sub_0_r.
Qed.

(** * The enclosure: [near] / [scale] is within [slack] / [scale] of the workload *)

Record enclosure := { scale : bigZ; slack : bigZ; near : nat -> nat -> bigZ }.

Definition encloses (e : enclosure) (P : problem) : Prop :=
  0 < whole (scale e) /\ forall t j, (t < queries P)%nat -> (j < steps P)%nat ->
    Rabs (whole (scale e) * workload P t j - whole (near e t j)) <= whole (slack e).

Definition fine : bigZ := BigZ.shiftl 1 128.
Lemma fine_pos : 0 < whole fine.
Proof. now apply whole_ltb with (x := 0%bigZ). Qed.

Definition counted (n : nat) : bigZ := BigZ.of_Z (Z.of_nat n).
Lemma whole_counted n : whole (counted n) = INR n.
Proof. unfold counted. now rewrite whole_of_Z, INR_IZR_INZ. Qed.

Definition lower (c : nat -> bigZ) (t j : nat) : bigZ :=
  if (j <=? t)%nat then c (t - j)%nat else 0%bigZ.

Lemma lower_near u c near eta t j : 0 <= eta ->
  (forall d, (d <= t)%nat -> Rabs (u * c d - whole (near d)) <= eta) ->
  Rabs (u * toeplitz c t j - whole (lower near t j)) <= eta.
Proof.
  intros Heta H. unfold toeplitz, lower. destruct (j <=? t)%nat; [apply H; lia |].
  rewrite whole_0. apply Rabs_le. lra.
Qed.

(** The first column of [decay] or [momentum]: z, then [constant] + a z rounded down, and so on. *)
Definition by_recurrence (n : nat) (a : number) (constant : bigZ) : option enclosure :=
  let (p, q) := fraction (computed a) in
  if ((0 <=? p) && (p <=? q))%bigZ then
    let z := iterates n (fun z => constant + p * z / q)%bigZ fine in
    Some {| scale := fine; slack := counted n; near := lower (item z) |}
  else None.

Lemma by_recurrence_near n a constant c e : by_recurrence n a constant = Some e -> c O = 1 ->
  (forall d, whole fine * c (S d) = whole constant + value a * (whole fine * c d)) ->
  0 < whole (scale e) /\ forall t j, (t < n)%nat ->
    Rabs (whole (scale e) * toeplitz c t j - whole (near e t j)) <= whole (slack e).
Proof.
  unfold by_recurrence. destruct (fraction _) as [p q] eqn:H. apply fraction_exact in H as [Hq Ha].
  rewrite real_computed in Ha.
  destruct (_ && _) eqn:Hrange; [intros [= <-] Hfirst Hnext | discriminate].
  rewrite andb_true_iff, !whole_leb, whole_0 in Hrange. cbn [scale slack near].
  split; [exact fine_pos |]. intros t j Ht. rewrite whole_counted.
  apply lower_near; [apply pos_INR |]. intros d Hd. unfold item. rewrite nth_iterates by lia.
  apply Rle_trans with (INR d * 1); [| rewrite Rmult_1_r; apply le_INR; lia].
  set (step z := (constant + p * z / q)%bigZ).
  apply (workload_enclosure_holds (fun d => whole fine * c d)
           (fun d => whole (Nat.iter d step fine)) (value a) (whole constant));
    [| now rewrite Hfirst, Rmult_1_r | exact Hnext |].
  - rewrite Ha, le_div_iff, div_le_iff; lra.
  - intros u. change (Nat.iter (S u) step fine) with (step (Nat.iter u step fine)).
    generalize (Nat.iter u step fine). intros z. pose proof (whole_div (p * z) q Hq) as H.
    unfold step. rewrite whole_mul in H. rewrite whole_add, Ha. apply Rabs_le. lra.
Qed.

Definition exactly (scale : bigZ) (near : nat -> nat -> bigZ) : option enclosure :=
  if (0 <? scale)%bigZ then Some {| scale := scale; slack := 0; near := near |} else None.

Lemma exactly_encloses u f e P : exactly u f = Some e ->
  (forall t j, (t < queries P)%nat -> (j < steps P)%nat ->
     workload P t j = / whole u * whole (f t j)) -> encloses e P.
Proof.
  unfold exactly. destruct (0 <? u)%bigZ eqn:Hu; [intros [= <-] H | discriminate].
  apply whole_ltb in Hu. rewrite whole_0 in Hu. split; [exact Hu |]. intros t j Ht Hj.
  cbn [scale slack near]. rewrite H, whole_0, <- Rmult_assoc, Rinv_r by (easy || lra).
  apply Rabs_le. lra.
Qed.

Definition enclose (s : setting) : option enclosure :=
  let m := height s in
  match named s with
  | Prefix => exactly 1 (lower (fun _ => 1%bigZ))
  | Window w =>
      exactly 1 (lower (item (tabulate m (fun d => if (Z.of_nat d <? w)%Z then 1 else 0)%bigZ)))
  | Decay a => by_recurrence m a 0
  | Momentum b => by_recurrence m b fine
  | Means => Some {| scale := fine; slack := counted m;
                     near t := let x := (fine / counted (S t))%bigZ in lower (fun _ => x) t |}
  | Given a => let g := of_table a in exactly (divisor g) (fun t => item (row (entries g) t))
  | GivenColumn a => let g := of_table a in exactly (divisor g) (lower (item (row (entries g) 0)))
  end.

Lemma enclose_sound s e : enclose s = Some e -> encloses e (problem_of s).
Proof.
  unfold enclose, problem_of. destruct (named s) as [| w | a | b | | a | a];
    cbn [matrix_of]; intros H.
  - apply (exactly_encloses _ _ _ _ H). intros t j _ _. cbn [workload]. unfold prefix, T, lower.
    destruct (j <=? t)%nat; rewrite ?whole_0, whole_1; field.
  - apply (exactly_encloses _ _ _ _ H). cbn [workload queries]. intros t j Ht _.
    unfold window, toeplitz, lower, item. rewrite nth_tabulate by lia.
    destruct (j <=? t)%nat, (Z.of_nat (t - j) <? w)%Z; rewrite ?whole_0, whole_1; field.
  - apply by_recurrence_near with (c := pow (value a)) in H as [Hscale H]; [| reflexivity |].
    + split; [exact Hscale |]. intros t j Ht _. now apply H.
    + intros d. rewrite whole_0. cbn [pow]. ring.
  - apply by_recurrence_near with (c := fun d => sum (S d) (pow (value b))) in H as [Hscale H].
    + split; [exact Hscale |]. intros t j Ht _. now apply H.
    + simpl. ring.
    + intros d. rewrite sum_first. cbn [pow]. rewrite sum_scale_l.
      change (fun i => value b ^ i) with (pow (value b)). ring.
  - injection H as <-. split; [exact fine_pos |]. cbn [scale slack near workload queries].
    intros t j Ht%(le_INR (S t)) _. rewrite whole_counted. unfold means, T, lower.
    assert (1 <= INR (S t)) by (apply (le_INR 1); lia).
    pose proof (whole_div fine (counted (S t))) as Hnear. rewrite whole_counted in Hnear.
    apply Rabs_le. destruct (j <=? t)%nat; rewrite ?whole_0; lra.
  - apply (exactly_encloses _ _ _ _ H). intros t j _ _. cbn [workload]. now rewrite tabled_grid.
  - apply (exactly_encloses _ _ _ _ H). intros t j _ _. cbn [workload]. rewrite tabled_grid.
    unfold toeplitz, lower. destruct (j <=? t)%nat; [reflexivity | rewrite whole_0; ring].
Qed.
