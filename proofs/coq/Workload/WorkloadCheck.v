(** The checker of the kind [workload]. The problem is no part of the witness: the tactic reads it
    off the statement, and the witness is checked against that. *)
From Coq Require Import Reals List Lra.
From Certify Require Import Statements Numbers Enclosures Claims ListLoops Settings WorkloadClaims.
From Certify Require Export FactorsCheck DualCheck.
Import ListNotations.
Open Scope R_scope.

Record witness := { its_factors : option factor_pair; its_dual : option dual }.

Definition own_factor (w : witness) (s : setting) : nat * matrix :=
  match its_factors w with Some f => right_factor s f | None => (O, T) end.

Definition if_given {A} (part : option A) (check : A -> option bounds) : option bounds :=
  match part with Some x => check x | None => Some [] end.

Definition dual_bounds (s : setting) (e : enclosure) (d : dual) : option bounds :=
  option_map (fun '(x, y) => [(OptimalCost Max, sqrt_below x); (OptimalCost Mean, sqrt_below y)])
    (dual_floors s e d).

Definition derive (w : witness) (s : setting) : option bounds :=
  match (if posed s then enclose s else None) with
  | None => None
  | Some e =>
      match if_given (its_factors w) (factor_bounds s e),
            if_given (its_dual w) (dual_bounds s e) with
      | Some upper, Some lower =>
          let n := integer (counted (width s)) in
          Some ([(Steps, n); (StepsAtMost, n); (StepsAtLeast, n)] ++ upper ++ lower)
      | _, _ => None
      end
  end.

Theorem derive_sound : forall w s, reliable (problem_of s) (own_factor w s) (derive w s).
Proof.
  intros w s known. unfold derive. destruct (posed s) eqn:Hposed; [| discriminate].
  destruct (enclose s) as [e |] eqn:He; [| discriminate].
  apply posed_true in Hposed. apply enclose_sound in He.
  destruct (if_given (its_factors w) _) as [upper |] eqn:Hupper; [| discriminate].
  destruct (if_given (its_dual w) _) as [lower |] eqn:Hlower; [| discriminate].
  assert (exists r A B noise, all_true (problem_of s) (own_factor w s) r A B noise upper)
    as (r & A & B & noise & Hfactors).
  { unfold own_factor. destruct (its_factors w) as [f |]; [now apply (factor_bounds_sound s e f) |].
    injection Hupper as <-. exists O, T, T, 0. constructor. }
  intros <-%Some_inj. exists r, A, B, noise. repeat (apply Forall_app; split); [| exact Hfactors |].
  - repeat apply Forall_cons; [.. | constructor]; cbn [sense fst snd steps problem_of];
      rewrite real_integer, whole_counted; lra.
  - destruct (its_dual w) as [d |]; [| injection Hlower as <-; constructor].
    unfold if_given, dual_bounds in Hlower.
    destruct (dual_floors s e d) as [[x y] |] eqn:H; [apply Some_inj in Hlower as <- | discriminate].
    apply (dual_floors_sound _ _ _ _ _ Hposed He) in H.
    repeat apply Forall_cons; [.. | constructor]; intros r' A' B' s' Hsolves;
      apply (Rle_trans _ _ _ (proj2 (sqrt_below_le _))); now apply H with (B := B').
Qed.

(** [soundness] is [derive_sound witness]. The checker runs once, at [Qed]. *)
Ltac by_checker soundness :=
  let w := lazymatch soundness with derive_sound ?w => w end in
  let s := lazymatch goal with |- let _ := ?P in _ => setting_of P end in
  cbv zeta;
  let body := lazymatch goal with
    | |- exists (r : nat) (A B : matrix) (noise : sensitivity_bound), @?Q r A B noise =>
        eval cbv beta in (Q O T T 0)
    | |- ?Q => Q
    end in
  let wanted := demands_of body in
  let accepted := constr:(meets (derive w s) wanted = true) in
  let H := fresh in let r := fresh in let A := fresh in let B := fresh in let noise := fresh in
  assert (H : accepted) by vm_cast_no_check (eq_refl true);
  apply (meets_sound _ _ _ wanted (soundness s)) in H; destruct H as (r & A & B & noise & H);
  cbv [stated sense value cost_of] in H;
  lazymatch goal with |- exists _ : nat, _ => exists r, A, B, noise | |- _ => idtac end;
  exact H.
