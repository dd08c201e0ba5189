(** From the bounds on one problem to a theorem. This is Common/Claims.v for the kind [workload],
    whose claims speak of a problem and of the certificate's own right factor. *)
From Coq Require Import Arith Reals List Bool Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Claims.
From Certify Require Import WorkloadRules Twins Settings WorkloadBounds.
Import ListNotations.
Open Scope R_scope.

(** * A bound that follows from a known one *)

Definition same_side (p q : side) : {p = q} + {p <> q}.
Proof. repeat decide equality. Defined.

(** The bound is the root of [wanted]. A negative [wanted] stands for a negative bound. *)
Definition has (known : bounds) (q : side) (wanted : bigQ) : bool :=
  let suffices x :=
    if from_above q then at_most (larger 0 x) wanted else at_most wanted (larger 0 x) in
  existsb (fun f => if same_side (fst f) q then suffices (snd f) else false) known.

Lemma has_sound P known z q wanted : all_true P known z -> has known q wanted = true ->
  sense P z q (sqrt (real wanted)) /\ (from_above q = true -> 0 <= real wanted).
Proof.
  intros Hknown ([p x] & Hin%(proj1 (Forall_forall _ _) Hknown) & H)%existsb_exists.
  cbn [fst snd] in *. destruct (same_side p q) as [-> |]; [| discriminate].
  replace (sqrt (real x)) with (sqrt (Rmax 0 (real x))) in Hin
    by (apply Rmax_case_strong; intros; [now rewrite !sqrt_neg_0 by lra | reflexivity]).
  pose proof (Rmax_l 0 (real x)). split; [revert Hin; apply sense_weaken |];
    destruct (from_above q); rewrite at_most_true, real_larger, real_0 in H;
    auto using sqrt_le_1_alt; (easy || lra).
Qed.

Definition signed_square (x : bigQ) : bigQ := (x * larger x (- x))%bigQ.

Lemma has_root P known z q x : all_true P known z -> has known q (signed_square x) = true ->
  sense P z q (real x).
Proof.
  intros Hknown [H Hsign]%(has_sound P _ z _ _ Hknown). revert H Hsign. unfold signed_square.
  autorewrite with real. destruct (Rle_lt_dec 0 (real x)).
  - now rewrite Rmax_left, sqrt_square by lra.
  - rewrite Rmax_right, sqrt_neg_0 by nra. intros H Hsign. revert H. apply sense_weaken.
    destruct (from_above q); [specialize (Hsign eq_refl); nra | lra].
Qed.

(** * Twins: for counting, a claim on an error is held against the bounds on its cost *)

Inductive twin :=
  | Factored | Error (m : metric) | ErrorAsCost (m : metric)
  | ErrorAtLeast (m : metric) | OptimalError (m : metric).

Definition twin_sense (n : nat) (z : solution) (q : twin) (x : R) : Prop :=
  match q with
  | Factored => factors T n (rank z) (left_of z) (right_of z)
  | Error m => error_of m n (rank z) (left_of z) (right_of z) <= x
  | ErrorAsCost m => cost (error_of m) n (rank z) (left_of z) (right_of z) <= x
  | ErrorAtLeast m => error_at_least (error_of m) n (rank z) (right_of z) x
  | OptimalError m => unavoidable (error_of m) n x
  end.

Definition has_twin (known : bounds) (q : twin) (x : bigQ) : bool :=
  match q with
  | Factored => has known Solved 0
  | Error m => has known Solved 0 && has known (Cost m) (x / 2)
  | ErrorAsCost m => has known Solved 0 && has known (Cost m) (signed_square x)
  | ErrorAtLeast m => has known (CostAtLeast m) (x / 2)
  | OptimalError m => has known (OptimalCost m) (x / 2)
  end.

Section Counting.
  Variable n : nat.
  Hypothesis nonempty : (1 <= n)%nat.
  Notation P := (counting n).

  Lemma cost_rises m r A s s' : s <= s' -> cost_of m P r A s <= cost_of m P r A s'.
  Proof.
    intros H. destruct m; cbn [cost_of]; unfold max_cost, mean_cost, Rdiv; rewrite <- ?sqrt_inv;
      repeat (apply Rmult_le_compat_r; [apply sqrt_pos |]); exact H.
  Qed.

  Lemma error_by_cost m r A B : let c := cost_of m P r A (right_norm n r B) in
    0 <= c /\ error_of m n r A B = 2 * c ^ 2.
  Proof.
    split; [| destruct m; now apply counting_twins_holds].
    refine (Rle_trans _ _ _ _ (cost_rises m r A _ _ (right_norm_nonneg n r B))).
    destruct m; cbn [cost_of]; unfold max_cost, mean_cost; lra.
  Qed.

  Lemma error_above m r A B s c : solves P r A B s -> cost_of m P r A s <= c ->
    cost (error_of m) n r A B <= c /\ error_of m n r A B <= 2 * c ^ 2.
  Proof.
    intros [_ Hs%(cost_rises m r A)]%counting_twins_holds Hc; [| exact nonempty]. unfold cost.
    destruct (error_by_cost m r A B) as [Hsign ->]. split; [| nra].
    rewrite <- (sqrt_pow2 c) by lra. apply sqrt_le_1_alt. nra.
  Qed.

  Lemma error_below m r A B x : factors T n r A B ->
    (forall s, solves P r A B s -> sqrt (x / 2) <= cost_of m P r A s) -> x <= error_of m n r A B.
  Proof.
    intros HAB H. destruct (error_by_cost m r A B) as [Hsign ->].
    destruct (Rle_lt_dec x 0); [nra |]. pose proof (sqrt_pos (x / 2)).
    pose proof (sqrt_sqrt (x / 2) ltac:(lra)).
    enough (sqrt (x / 2) <= cost_of m P r A (right_norm n r B)) by nra.
    apply H, counting_twins_holds; auto with real.
  Qed.

  Lemma has_twin_sound known z q x :
    all_true P known z -> has_twin known q x = true -> twin_sense n z q (real x).
  Proof.
    intros Hknown. pose proof (fun q y => has_sound P known z q y Hknown) as Hhas.
    destruct q as [| m | m | m | m]; cbn [has_twin twin_sense]; rewrite ?andb_true_iff.
    - intros [H _]%Hhas. exact (proj2 H).
    - intros [[Hsolves _]%Hhas [H Hsign]%Hhas]. specialize (Hsign eq_refl).
      apply (error_above m _ _ _ _ _ Hsolves), proj2 in H.
      rewrite pow2_sqrt, real_div, real_2 in H; lra.
    - intros [[Hsolves _]%Hhas H%(has_root P _ z _ _ Hknown)].
      apply (error_above m _ _ _ _ _ Hsolves H).
    - intros [H _]%Hhas A HAB. rewrite real_div, real_2 in H. apply error_below; auto.
    - intros [H _]%Hhas r A B HAB. rewrite real_div, real_2 in H. apply error_below; [easy |].
      apply H.
  Qed.
End Counting.

Definition is_counting (s : setting) : bool :=
  match named s, noise_of s, rule_of s with
  | Prefix, Laplace, Once => ((height s =? width s) && (1 <=? width s))%nat
  | _, _, _ => false
  end.

Lemma is_counting_true s :
  is_counting s = true -> problem_of s = counting (width s) /\ (1 <= width s)%nat.
Proof.
  unfold is_counting, problem_of. destruct (named s), (noise_of s), (rule_of s); try discriminate.
  now intros [->%Nat.eqb_eq H%Nat.leb_le]%andb_prop.
Qed.

(** * Claims *)

Inductive demands :=
  | Steps (relation : comparison) (x : number) | Demand (q : side) (x : number)
  | Twin (q : twin) (x : number) | And (first second : demands).

Fixpoint stated (P : problem) (wanted : demands) (z : solution) : Prop :=
  match wanted with
  | Steps Eq x => INR (steps P) = value x
  | Steps Lt x => INR (steps P) <= value x
  | Steps Gt x => value x <= INR (steps P)
  | Demand q x => sense P z q (value x)
  | Twin q x => twin_sense (steps P) z q (value x)
  | And first second => stated P first z /\ stated P second z
  end.

Fixpoint met (s : setting) (known : bounds) (wanted : demands) : bool :=
  match wanted with
  | Steps relation x =>
      let n := integer (counted (width s)) in
      let at_most_x := at_most n (computed x) in let at_least_x := at_most (computed x) n in
      match relation with Eq => at_most_x && at_least_x | Lt => at_most_x | Gt => at_least_x end
  | Demand q x => has known q (signed_square (computed x))
  | Twin q x => is_counting s && has_twin known q (computed x)
  | And first second => met s known first && met s known second
  end.

Definition meets (s : setting) (derived : option bounds) (wanted : demands) : bool :=
  match derived with Some known => met s known wanted | None => false end.

Theorem meets_sound s X derived wanted : let P := problem_of s in
  reliable P X derived -> meets s derived wanted = true -> holds P X (stated P wanted).
Proof.
  intros P Hreliable H. destruct derived as [known |]; [| discriminate].
  generalize (Hreliable known eq_refl). apply holds_weaken. intros z Hknown.
  induction wanted as [relation x | q x | q x | first IH second IH']; cbn [meets met stated] in *.
  - destruct relation; rewrite ?andb_true_iff, !at_most_true, real_integer, whole_counted,
      real_computed in H; cbn [P steps problem_of]; lra.
  - rewrite <- real_computed. now apply (has_root _ known).
  - apply andb_prop in H as [[HP Hn]%is_counting_true H]. rewrite <- real_computed.
    apply (has_twin_sound _ Hn known); [now rewrite <- HP | exact H].
  - apply andb_prop in H. tauto.
Qed.

Lemma holds_both P X first second : holds P X (stated P (And first second)) ->
  holds P X (stated P first) /\ holds P X (stated P second).
Proof. intros H. split; revert H; apply holds_weaken; now intros z []. Qed.

(** * Reading the problem and the claims off a goal. A mistake here can only make a proof fail. *)

Ltac setting_of P :=
  lazymatch P with
  | {| workload := ?W; queries := ?m; steps := ?n; added_noise := ?N; participation := ?rule |} =>
      let w := lazymatch W with
        | prefix => constr:(Prefix)
        | window ?w => constr:(Window w)
        | decay ?a => let a := number_of a in constr:(Decay a)
        | momentum ?b => let b := number_of b in constr:(Momentum b)
        | means => constr:(Means)
        | toeplitz (tabled ?a O) => constr:(GivenColumn a)
        | tabled ?a => constr:(Given a)
        end in
      constr:(Build_setting w m n N rule)
  end.

(** A claim about counters asks for what PrivacyClaims.v derives it from. *)
Ltac demands_of statement :=
  let demand kind q x := let x := number_of x in constr:(kind q x) in
  let metric_of error :=
    lazymatch error with
    | max_se => constr:(Max) | max_cost => constr:(Max) | largest => constr:(Max)
    | mean_se => constr:(Mean) | mean_cost => constr:(Mean) | average => constr:(Mean)
    end in
  let by_metric kind q error x := let m := metric_of error in demand kind (q m) x in
  let with_factors q overall x :=
    let d := by_metric Twin q overall x in constr:(And (Twin Factored (Whole 0)) d) in
  lazymatch statement with
  | ?P /\ ?Q => let p := demands_of P in let q := demands_of Q in constr:(And p q)
  | exists (r : nat) (A B : matrix) (s : sensitivity_bound), @?Q r A B s =>
      let Q := eval cbv beta in (Q O T T 0) in demands_of Q
  | forall B : matrix, in_ball _ _ _ _ B ->
      exists (A : matrix) (s : sensitivity_bound), @?Q B A s =>
      let Q := eval cbv beta in (Q T T 0) in demands_of Q
  | solves _ _ _ _ _ => demand Demand Solved 0
  | factors T _ _ _ _ => demand Twin Factored 0
  | INR _ = ?x => demand Steps Eq x
  | INR _ <= ?x => demand Steps Lt x
  | ?x <= INR _ => demand Steps Gt x
  | sensitivity_at_most _ _ _ ?x => demand Demand SensitivityAtMost x
  | sensitivity_at_least _ _ _ ?x => demand Demand SensitivityAtLeast x
  | max_cost _ _ _ _ <= ?x => demand Demand (Cost Max) x
  | mean_cost _ _ _ _ <= ?x => demand Demand (Cost Mean) x
  | cost_at_least _ ?c _ _ ?x => by_metric Demand CostAtLeast c x
  | unavoidable_cost _ ?c ?x => by_metric Demand OptimalCost c x
  | ?error _ _ _ _ <= ?x => by_metric Twin Error error x
  | error_at_least ?error _ _ _ ?x => by_metric Twin ErrorAtLeast error x
  | unavoidable ?error _ ?x => by_metric Twin OptimalError error x
  | privately_achievable ?overall _ (2 * ?x ^ 2) => with_factors ErrorAsCost overall x
  | privately_achievable ?overall _ ?x => with_factors Error overall x
  end.

Ltac spell_out H :=
  cbv [holds stated sense twin_sense value cost_of error_of own rank left_of right_of noise] in H.

(** H is what [meets_sound] gives. [finish] proves a claim that is under no quantifier. *)
Ltac conclude finish H :=
  lazymatch goal with
  | |- _ /\ _ =>
      apply holds_both in H; split; [apply proj1 in H | apply proj2 in H]; conclude finish H
  | |- exists _ : nat, _ => spell_out H; exact H
  | |- forall _ : matrix, _ => apply proj2 in H; spell_out H; exact H
  | |- _ => apply holds_somewhere in H; destruct H as (? & ? & ? & ? & H); spell_out H; finish H
  end.
