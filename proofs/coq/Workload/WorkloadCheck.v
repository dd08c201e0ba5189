(** The checker of the kind [workload]. The problem is no part of the witness: the tactic reads it
    off the statement, and the witness is checked against that. *)
From Coq Require Import Reals List.
From Certify Require Import Statements Numbers WorkloadRules ListLoops Settings.
From Certify Require Import WorkloadBounds WorkloadClaims.
From Certify Require Export RightFactor FactorsCheck BallCheck DualCheck ThresholdCheck.
Import ListNotations.
Open Scope R_scope.

Inductive mechanism := NoMechanism | Padded (f : factor_pair) | Ball (b : ball).
Inductive floor := Dual (d : dual) | Thresholds (t : thresholds).
Record witness := { its_mechanism : mechanism; its_floors : list floor }.

Definition subject_of (s : setting) (w : mechanism) : subject :=
  let rows f := inner_size s (shaped f) in
  match w with
  | NoMechanism => Factor O T
  | Padded f => Factor (rows (its_right f)) (matrix_in (its_right f))
  | Ball b => Around (rows (its_centre b)) (matrix_in (its_centre b)) (Claims.value (its_radius b))
  end.

Section Problem.
  Variables (s : setting) (e : enclosure).
  Notation P := (problem_of s).

  (** The squares of the floors under the max cost and under the mean cost. *)
  Definition squared_floors (f : floor) : option (bigQ * bigQ) :=
    match f with
    | Dual d => dual_floors s e d
    | Thresholds t => option_map (fun x => (x, x)) (threshold_floor s e t)
    end.

  Fixpoint all_bounds (w : mechanism) (floors : list floor) : option bounds :=
    match floors with
    | [] => match w with
            | NoMechanism => Some [] | Padded f => factor_bounds s e f | Ball b => ball_bounds s e b
            end
    | f :: floors =>
        match squared_floors f, all_bounds w floors with
        | Some (x, y), Some known =>
            Some ((OptimalCost Claims.Max, x) :: (OptimalCost Claims.Mean, y) :: known)
        | _, _ => None
        end
    end.

  Hypotheses (posed : well_posed P) (enclosed : encloses e P).

  Lemma squared_floors_sound f x y : squared_floors f = Some (x, y) ->
    unavoidable_cost P max_cost (sqrt (real x)) /\ unavoidable_cost P mean_cost (sqrt (real y)).
  Proof.
    destruct f as [d | t]; [now apply dual_floors_sound |]. cbn [squared_floors].
    destruct (threshold_floor s e t) eqn:H; [intros [= <- <-] | discriminate].
    now apply (threshold_floor_sound s e t).
  Qed.

  Lemma all_bounds_sound w floors : reliable P (subject_of s w) (all_bounds w floors).
  Proof.
    induction floors as [| f floors IH]; cbn [all_bounds].
    - destruct w; [| now apply factor_bounds_sound | now apply ball_bounds_sound].
      intros known [= <-]. exists O, T, T, 0. constructor.
    - destruct (squared_floors f) as [[x y] |] eqn:Hf; [| discriminate].
      destruct (all_bounds w floors) as [known |]; [intros ? [= <-] | discriminate].
      apply squared_floors_sound in Hf as [Hmax Hmean].
      generalize (IH known eq_refl). apply holds_weaken. intros z H. now repeat apply Forall_cons.
  Qed.
End Problem.

Definition derive (w : witness) (s : setting) : option bounds :=
  match (if posed s then enclose s else None) with
  | Some e => all_bounds s e (its_mechanism w) (its_floors w)
  | None => None
  end.

Theorem derive_sound : forall w s,
  reliable (problem_of s) (subject_of s (its_mechanism w)) (derive w s).
Proof.
  intros w s. unfold derive. destruct (posed s) eqn:Hposed; [| discriminate].
  destruct (enclose s) as [e |] eqn:He; [| discriminate].
  apply all_bounds_sound; [now apply posed_true | now apply enclose_sound].
Qed.

(** [soundness] is [derive_sound witness]. The checker runs once, at [Qed]. *)
Ltac by_checker_and finish soundness :=
  let w := lazymatch soundness with derive_sound ?w => w end in
  let s := lazymatch goal with |- let _ := ?P in _ => setting_of P end in
  (* Every field is projected out, or the large witness would stay in each later term. *)
  let X := eval lazy [w subject_of its_mechanism its_right its_centre its_radius
                      shaped right_table matrix_in] in (subject_of s (its_mechanism w)) in
  cbv zeta;
  let wanted := lazymatch goal with |- ?statement => demands_of statement end in
  let accepted := constr:(meets s (derive w s) wanted = true) in
  let H := fresh in
  assert (H : accepted) by vm_cast_no_check (eq_refl true);
  apply (meets_sound s X _ wanted (soundness s)) in H; conclude finish H.

Ltac by_checker := by_checker_and ltac:(fun H => exact H).
