(** From the facts about one problem to a theorem. This is Common/Claims.v for the kind
    [workload], whose claims speak of a problem and of the certificate's own right factor. *)
From Coq Require Import Arith Reals List Bool Lra Lia.
From Certify Require Import Statements Sums Numbers Claims Settings.
Import ListNotations.
Open Scope R_scope.

(** One side of a quantity of docs/format.md. [Solved] has no number. *)
Inductive side :=
  | Solved | Steps | StepsAtMost | StepsAtLeast | SensitivityAtMost | SensitivityAtLeast
  | Cost (m : metric) | OptimalCost (m : metric).

Definition cost_of (m : metric) := match m with Max => max_cost | Mean => mean_cost end.

Definition bounds := list (side * bigQ).
Inductive demands := Demand (q : side) (x : number) | And (first second : demands).

Definition same_side (p q : side) : {p = q} + {p <> q}.
Proof. repeat decide equality. Defined.

Definition suffices (q : side) (known wanted : bigQ) : bool :=
  match q with
  | Solved => true
  | Steps => at_most known wanted && at_most wanted known
  | StepsAtLeast | SensitivityAtLeast | OptimalCost _ => at_most wanted known
  | StepsAtMost | SensitivityAtMost | Cost _ => at_most known wanted
  end.

Fixpoint met (known : bounds) (wanted : demands) : bool :=
  match wanted with
  | Demand q x =>
      let gives f := if same_side (fst f) q then suffices q (snd f) (computed x) else false in
      existsb gives known
  | And first second => met known first && met known second
  end.

Definition meets (derived : option bounds) (wanted : demands) : bool :=
  match derived with Some known => met known wanted | None => false end.

Section Problem.
  (** [own] is the certificate's right factor, with its number of rows. *)
  Variables (P : problem) (own : nat * matrix).

  Section Solution.
    Variables (r : nat) (A B : matrix) (s : R).

    Definition sense (q : side) (x : R) : Prop :=
      match q with
      | Solved => solves P r A B s
      | Steps => INR (steps P) = x
      | StepsAtMost => INR (steps P) <= x
      | StepsAtLeast => x <= INR (steps P)
      | SensitivityAtMost => sensitivity_at_most P (fst own) (snd own) x
      | SensitivityAtLeast => sensitivity_at_least P (fst own) (snd own) x
      | Cost m => cost_of m P r A s <= x
      | OptimalCost m => unavoidable_cost P (cost_of m) x
      end.

    Definition all_true (known : bounds) : Prop :=
      Forall (fun f => sense (fst f) (real (snd f))) known.

    Fixpoint stated (wanted : demands) : Prop :=
      match wanted with
      | Demand q x => sense q (value x)
      | And first second => stated first /\ stated second
      end.

    Lemma suffices_sound q x y : suffices q x y = true -> sense q (real x) -> sense q (real y).
    Proof.
      destruct q; cbn [suffices sense]; rewrite ?andb_true_iff, ?at_most_true; intros Hxy H;
        try lra; [exact H | ..].
      - intros distance Hmoves. specialize (H distance Hmoves). lra.
      - destruct H as (distance & Hmoves & H). exists distance. split; [exact Hmoves | lra].
      - intros r' A' B' s' Hsolves. specialize (H r' A' B' s' Hsolves). lra.
    Qed.

    Lemma met_sound known wanted : all_true known -> met known wanted = true -> stated wanted.
    Proof.
      intros Hknown H. induction wanted as [q x | first IH second IH']; cbn [met stated] in *.
      - apply existsb_exists in H as (f & Hin & H).
        destruct (same_side (fst f) q) as [<- |]; [| discriminate].
        rewrite <- real_computed. apply (suffices_sound _ _ _ H).
        exact (proj1 (Forall_forall _ _) Hknown f Hin).
      - apply andb_prop in H. tauto.
    Qed.
  End Solution.

  (** All the bounds hold of one factorization. *)
  Definition reliable (derived : option bounds) : Prop :=
    forall known, derived = Some known -> exists r A B s, all_true r A B s known.

  Theorem meets_sound derived wanted :
    reliable derived -> meets derived wanted = true -> exists r A B s, stated r A B s wanted.
  Proof.
    destruct derived as [known |]; [| discriminate]. intros Hreliable H.
    destruct (Hreliable known eq_refl) as (r & A & B & s & Hknown).
    exists r, A, B, s. now apply (met_sound _ _ _ _ known).
  Qed.
End Problem.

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
        | tabled ?a => constr:(Given a)
        end in
      constr:(Build_setting w m n N rule)
  end.

Ltac demands_of statement :=
  let demand q x := let x := number_of x in constr:(Demand q x) in
  lazymatch statement with
  | ?P /\ ?Q => let p := demands_of P in let q := demands_of Q in constr:(And p q)
  | solves _ _ _ _ _ => demand Solved 0
  | INR _ = ?x => demand Steps x
  | INR _ <= ?x => demand StepsAtMost x
  | ?x <= INR _ => demand StepsAtLeast x
  | sensitivity_at_most _ _ _ ?x => demand SensitivityAtMost x
  | sensitivity_at_least _ _ _ ?x => demand SensitivityAtLeast x
  | max_cost _ _ _ _ <= ?x => demand (Cost Max) x
  | mean_cost _ _ _ _ <= ?x => demand (Cost Mean) x
  | unavoidable_cost _ max_cost ?x => demand (OptimalCost Max) x
  | unavoidable_cost _ mean_cost ?x => demand (OptimalCost Mean) x
  end.
