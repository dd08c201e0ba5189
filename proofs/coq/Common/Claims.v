(** From a checker to a theorem.

    The checker of a kind is a function [derive] from a witness to the facts that it proves, or
    to [None] if a condition fails, with a theorem [sound (derive w)]. [check] holds claims
    against those facts, and the tactic [by_checker] reads the claims off the goal. *)
From Coq Require Import Arith Reals QArith Qreals List Bool Lra Lia.
From Certify Require Import Statements Sums Numbers.
Import ListNotations.
Open Scope R_scope.

(** * Facts *)

Inductive metric := Max | Mean.
Definition error_of (m : metric) : measure := match m with Max => max_se | Mean => mean_se end.

(** One side of a quantity of docs/format.md. [Factors] says that LR = T, and has no number. *)
Inductive quantity :=
  | Factors | Length | LengthAtMost | LengthAtLeast
  | RightNorm | LeftMaxNorm | LeftFrobeniusNorm
  | Se (m : metric) | BaseConstant (m : metric) | Constant (m : metric)
  | OptimalSe (m : metric) | OptimalConstant (m : metric)
  | SeAsCost (m : metric) | OptimalSeAsCost (m : metric)
  | EntropyConstant | BinomialConstant | ZeroOneFactor (m : metric) | ZeroOneConstant (m : metric)
  | ZeroOneSeAtMost | ZeroOneSeAtLeast
  | T2AtMost (m : metric) | T2AtLeast (m : metric) | TriangleGap (m : metric)
  | PsiMinimum | DeterminantRatio.

Definition meaning (n r : nat) (A B : matrix) (q : quantity) (x : R) : Prop :=
  match q with
  | Factors => factors T n r A B
  | Length => INR n = x
  | LengthAtMost => INR n <= x
  | LengthAtLeast => x <= INR n
  | RightNorm => right_norm n r B <= x
  | LeftMaxNorm => left_max_norm n r A <= x
  | LeftFrobeniusNorm => left_frobenius_norm n r A <= x
  | Se m => error_of m n r A B <= x
  | BaseConstant m => error_of m n r A B / log2 (INR n) ^ 3 <= x
  | Constant m => achievable_constant (error_of m) x
  | OptimalSe m => unavoidable (error_of m) n x
  | OptimalConstant m => unavoidable_constant (error_of m) x
  | SeAsCost m => cost (error_of m) n r A B <= x
  | OptimalSeAsCost m => unavoidable (cost (error_of m)) n x
  | EntropyConstant => entropy_bound x
  | BinomialConstant => binomial_bound x
  | ZeroOneFactor Max => zero_one_max_cost_bound x
  | ZeroOneFactor Mean => zero_one_mean_cost_bound x
  | ZeroOneConstant m => zero_one_constant (error_of m) x
  | ZeroOneSeAtMost => zero_one_achievable max_se n x
  | ZeroOneSeAtLeast => zero_one_unavoidable max_se n x
  | T2AtMost m => achievable (squared_cost (error_of m)) 2 x
  | T2AtLeast m => unavoidable (squared_cost (error_of m)) 2 x
  | TriangleGap m => triangle_gap (error_of m) x
  | PsiMinimum => psi_bound x
  | DeterminantRatio => determinant_ratio_bound x
  end.

Definition facts := list (quantity * bigQ).
Definition hold (n r : nat) (A B : matrix) (fs : facts) : Prop :=
  Forall (fun f => meaning n r A B (fst f) (real (snd f))) fs.

(** All the facts hold of one length and one pair of factors. *)
Definition sound (derived : option facts) : Prop :=
  forall fs, derived = Some fs -> exists n r A B, hold n r A B fs.

Lemma sound_of n r A B fs : hold n r A B fs -> sound (Some fs).
Proof. intros H fs' [= <-]. now exists n, r, A, B. Qed.

Definition length_facts (n : Z) : facts :=
  let x := integer (BigZ.of_Z n) in [(Length, x); (LengthAtMost, x); (LengthAtLeast, x)].

Lemma length_facts_hold n r A B fs :
  hold n r A B fs -> hold n r A B (length_facts (Z.of_nat n) ++ fs).
Proof.
  intros H. repeat apply Forall_cons; [.. | exact H]; cbn [meaning fst snd];
    rewrite real_integer, whole_of_Z, <- INR_IZR_INZ; lra.
Qed.

(** What a mechanism proves. *)
Definition mechanism_facts (n : Z) (max mean : bigQ) : facts :=
  length_facts n ++ [(Factors, 0%bigQ); (Se Max, max); (Se Mean, mean)].

Lemma mechanism_facts_hold n r A B max mean : factors T n r A B ->
  max_se n r A B <= real max -> mean_se n r A B <= real mean ->
  hold n r A B (mechanism_facts (Z.of_nat n) max mean).
Proof. intros. apply length_facts_hold. now repeat apply Forall_cons. Qed.

(** * From a fact to a weaker one *)

Definition implies (q : quantity) (known wanted : bigQ) : bool :=
  match q with
  | Factors => true
  | Length => at_most known wanted && at_most wanted known
  | LengthAtLeast | OptimalSe _ | OptimalSeAsCost _ | OptimalConstant _ | ZeroOneFactor _
  | ZeroOneConstant _ | ZeroOneSeAtLeast | T2AtLeast _ | TriangleGap _ | PsiMinimum =>
      at_most wanted known
  | _ => at_most known wanted
  end.

Lemma implies_sound n r A B q x y :
  implies q x y = true -> meaning n r A B q (real x) -> meaning n r A B q (real y).
Proof.
  assert (Hcbrt : forall z, 0 <= cbrt z) by (intros; apply Rlt_le, exp_pos).
  assert (Hscale : forall a b c, a <= b -> 0 <= c -> a * c <= b * c) by (intros; nra).
  destruct q; cbn [implies meaning]; rewrite ?andb_true_iff, ?at_most_true;
    generalize (real x) (real y); clear x y; intros x y Hxy H; try lra; try assumption;
    try (intros c Hc; apply H; lra);
    try (intros r' A' B' HAB; specialize (H r' A' B' HAB); lra);
    try (destruct H as (r' & A' & B' & HAB & H); exists r', A', B'; split; [exact HAB | lra]).
  - intros z Hz. apply (Rle_trans _ _ _ (H z Hz)). auto.
  - intros a b Ha Hb. apply (Rle_trans _ _ _ (H a b Ha Hb)). auto.
  - destruct m; intros k Hk r' A' B' HAB;
      refine (Rle_trans _ _ _ _ (H k Hk r' A' B' HAB)); auto using sqrt_pos.
  - destruct H as (M1 & r1 & A1 & B1 & M2 & r2 & A2 & B2 & H1 & H2 & Hsum & H).
    exists M1, r1, A1, B1, M2, r2, A2, B2. repeat (split; [assumption |]).
    intros r' A' B' HAB. specialize (H r' A' B' HAB). lra.
  - intros a b c d. apply (Rle_trans _ _ _ (H a b c d)). repeat apply Hscale; [assumption | ..];
      repeat (eapply Rle_trans; [| apply Rmax_l]); auto using sqrt_pos, Rabs_pos.
Qed.

(** * Twins: a claim on a cost is held against the facts on its error, so no root is taken *)

(** Twice the square. It keeps the sign, or an error could put its cost below a negative number. *)
Definition error_at_cost (x : bigQ) : bigQ := (2 * x * larger x (- x))%bigQ.

Lemma error_at_cost_sound e x : 0 <= e ->
  (e <= real (error_at_cost x) -> sqrt (e / 2) <= real x) /\
  (real (error_at_cost x) <= e -> real x <= sqrt (e / 2)).
Proof.
  intros He. unfold error_at_cost. autorewrite with real.
  generalize (sqrt_pos (e / 2)) (sqrt_sqrt (e / 2) ltac:(lra)).
  generalize (sqrt (e / 2)) (real x). intros c y Hc Hsquare. pose proof (pow2_ge_0 (c + y)).
  apply Rmax_case_strong; intros Hsign; split; intros Hle; apply Rnot_lt_le; intros Hlt; nra.
Qed.

Definition in_errors (q : quantity) (x : bigQ) : quantity * bigQ :=
  match q with
  | SeAsCost m => (Se m, error_at_cost x)
  | OptimalSeAsCost m => (OptimalSe m, error_at_cost x)
  | _ => (q, x)
  end.

Lemma in_errors_sound n r A B q x :
  meaning n r A B (fst (in_errors q x)) (real (snd (in_errors q x))) -> meaning n r A B q (real x).
Proof.
  assert (Hsign : forall m r A B, 0 <= error_of m n r A B)
    by (intros []; [apply max_se_nonneg | apply mean_se_nonneg]).
  destruct q; try exact (fun H => H); cbn [in_errors meaning fst snd]; intros H.
  - now apply error_at_cost_sound.
  - intros r' A' B' HAB. apply error_at_cost_sound; auto.
Qed.

(** * Claims *)

(** The three ways in which Coq reads a real number. *)
Inductive number := Whole (z : Z) | Decimal (q : Q) | Fraction (z : Z) (d : positive).

Definition value (x : number) : R :=
  match x with Whole z => IZR z | Decimal q => Q2R q | Fraction z d => IZR z / IZR (Zpos d) end.
Definition computed (x : number) : bigQ :=
  BigQ.of_Q match x with Whole z => z # 1 | Decimal q => q | Fraction z d => z # d end.

Lemma real_computed x : real (computed x) = value x.
Proof. unfold computed. rewrite real_of_Q. destruct x; unfold value, Q2R; simpl; lra. Qed.

Inductive claims := Claim (q : quantity) (x : number) | Both (first second : claims).

Fixpoint say (n r : nat) (A B : matrix) (cs : claims) : Prop :=
  match cs with
  | Claim q x => meaning n r A B q (value x)
  | Both first second => say n r A B first /\ say n r A B second
  end.

Definition same_quantity (p q : quantity) : {p = q} + {p <> q}.
Proof. repeat decide equality. Defined.

Fixpoint established (fs : facts) (cs : claims) : bool :=
  match cs with
  | Claim q x =>
      let (q, x) := in_errors q (computed x) in
      existsb (fun f => if same_quantity (fst f) q then implies q (snd f) x else false) fs
  | Both first second => established fs first && established fs second
  end.

Definition check (derived : option facts) (cs : claims) : bool :=
  match derived with Some fs => established fs cs | None => false end.

Theorem check_sound derived cs :
  sound derived -> check derived cs = true -> exists n r A B, say n r A B cs.
Proof.
  destruct derived as [fs |]; [| discriminate]. intros Hsound H.
  destruct (Hsound fs eq_refl) as (n & r & A & B & Hfacts). exists n, r, A, B.
  induction cs as [q x | first IH second IH']; cbn [check established say] in *.
  - rewrite <- real_computed. apply in_errors_sound. destruct (in_errors q _) as [p y].
    apply existsb_exists in H as (f & Hin & H).
    destruct (same_quantity (fst f) p) as [<- |]; [| discriminate].
    apply (implies_sound _ _ _ _ _ _ _ H).
    exact (proj1 (Forall_forall _ _) Hfacts f Hin).
  - apply andb_prop in H. tauto.
Qed.

(** * Reading the claims off a goal. A mistake here can only make a proof fail. *)

Ltac number_of x :=
  lazymatch x with
  | IZR ?z / IZR (Zpos ?d) => constr:(Fraction z d)
  | IZR ?z => constr:(Whole z)
  | Q2R ?q => constr:(Decimal q)
  end.

Ltac claims_of P :=
  let claim q x := let x := number_of x in constr:(Claim q x) in
  let metric_claim q error x :=
    lazymatch error with max_se => claim (q Max) x | mean_se => claim (q Mean) x end in
  lazymatch P with
  | ?P /\ ?Q => let p := claims_of P in let q := claims_of Q in constr:(Both p q)
  | factors T _ _ _ _ => claim Factors 0
  | INR _ = ?x => claim Length x
  | INR _ <= ?x => claim LengthAtMost x
  | ?x <= INR _ => claim LengthAtLeast x
  | right_norm _ _ _ <= ?x => claim RightNorm x
  | left_max_norm _ _ _ <= ?x => claim LeftMaxNorm x
  | left_frobenius_norm _ _ _ <= ?x => claim LeftFrobeniusNorm x
  | cost ?error _ _ _ _ <= ?x => metric_claim SeAsCost error x
  | ?error _ _ _ _ / _ <= ?x => metric_claim BaseConstant error x
  | ?error _ _ _ _ <= ?x => metric_claim Se error x
  | achievable_constant ?error ?x => metric_claim Constant error x
  | achievable (squared_cost ?error) _ ?x => metric_claim T2AtMost error x
  | unavoidable (squared_cost ?error) _ ?x => metric_claim T2AtLeast error x
  | unavoidable (cost ?error) _ ?x => metric_claim OptimalSeAsCost error x
  | unavoidable ?error _ ?x => metric_claim OptimalSe error x
  | unavoidable_constant ?error ?x => metric_claim OptimalConstant error x
  | entropy_bound ?x => claim EntropyConstant x
  | binomial_bound ?x => claim BinomialConstant x
  | zero_one_max_cost_bound ?x => claim (ZeroOneFactor Max) x
  | zero_one_mean_cost_bound ?x => claim (ZeroOneFactor Mean) x
  | zero_one_constant ?error ?x => metric_claim ZeroOneConstant error x
  | zero_one_achievable max_se _ ?x => claim ZeroOneSeAtMost x
  | zero_one_unavoidable max_se _ ?x => claim ZeroOneSeAtLeast x
  | triangle_gap ?error ?x => metric_claim TriangleGap error x
  | psi_bound ?x => claim PsiMinimum x
  | determinant_ratio_bound ?x => claim DeterminantRatio x
  end.

(** [soundness] has the type [sound (derive witness)]. The checker runs once, at [Qed]: if it
    answers false, Coq reports that it was given a proof of [true = true]. *)
Ltac by_checker soundness :=
  let derived := lazymatch type of soundness with sound ?derived => derived end in
  let body := lazymatch goal with
    | |- exists (n r : nat) (A B : matrix), @?P n r A B => eval cbv beta in (P O O T T)
    | |- exists n : nat, @?P n => eval cbv beta in (P O)
    | |- ?P => P
    end in
  let cs := claims_of body in
  let accepted := constr:(check derived cs = true) in
  let H := fresh in let n := fresh in let r := fresh in let A := fresh in let B := fresh in
  assert (H : accepted) by vm_cast_no_check (eq_refl true);
  apply (check_sound derived cs soundness) in H; destruct H as (n & r & A & B & H);
  cbv [say meaning value error_of] in H;
  lazymatch goal with
  | |- exists (_ _ : nat) (_ _ : matrix), _ => exists n, r, A, B
  | |- exists _ : nat, _ => exists n
  | |- _ => idtac
  end; exact H.
