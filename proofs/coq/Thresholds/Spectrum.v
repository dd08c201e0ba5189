(** In place of the spectral theorem: numbers that act as a quadratic form's eigenvalues, up to
    any epsilon. They are its values on a basis that is chosen greedily. *)
From Coq Require Import Arith ZArith Reals Classical_Prop Lra Lia Psatz.
From Certify Require Import Statements Sums Solving Dimensions Orthonormal.
Open Scope R_scope.

(** 1 if x < y, and 0 if not. *)
Definition less (x y : R) : R := if Rlt_dec x y then 1 else 0.

Lemma less_nonneg x y : 0 <= less x y.
Proof. unfold less. destruct Rlt_dec; lra. Qed.

Lemma many_steps eps x : 0 < eps -> exists n, x < INR n * eps.
Proof.
  intros Heps. destruct (archimed (Rabs (x / eps))) as [H _]. pose proof (Rabs_pos (x / eps)).
  exists (Z.to_nat (up (Rabs (x / eps)))). rewrite INR_IZR_INZ, Z2Nat.id by (apply le_IZR; lra).
  apply Rnot_le_lt. rewrite <- le_div_iff by assumption. pose proof (Rle_abs (x / eps)). lra.
Qed.

Lemma near_minimum {X} (allowed : X -> Prop) (f : X -> R) low eps start :
  0 < eps -> allowed start -> (forall x, allowed x -> low <= f x) ->
  exists x, allowed x /\ forall y, allowed y -> f x - eps <= f y.
Proof.
  intros Heps Hstart Hlow. destruct (many_steps eps (f start - low) Heps) as [n Hn].
  revert start Hstart Hn. induction n as [| n IH]; intros x Hx Hn.
  { apply Hlow in Hx. simpl in Hn. lra. }
  rewrite S_INR in Hn.
  destruct (classic (exists y, allowed y /\ f y < f x - eps)) as [(y & Hy & Hbetter) | Hnone].
  - apply (IH y Hy). lra.
  - exists x. split; [exact Hx |]. intros y Hy. apply Rnot_lt_le. eauto.
Qed.

(** q is at least s - eps, under one condition for each of the numbers mu that is below s. *)
Definition spectrum (d : nat) (q : (nat -> R) -> R) (eps : R) (mu : nat -> R) : Prop :=
  forall s, forced d (sum d (fun j => less (mu j) s)) (fun u => (s - eps) * dot d u u <= q u).

Section Form.
  (** The form is a sum of p squares, with coefficients c of any sign. *)
  Variables (d p : nat) (c : nat -> R) (f : matrix) (eps : R).
  Hypothesis Heps : 0 < eps.

  Definition squares (u : nat -> R) : R := sum p (fun i => c i * dot d (f i) u ^ 2).

  Lemma squares_trace v : orthonormal d d v ->
    sum d (fun j => squares (v j)) = sum p (fun i => c i * dot d (f i) (f i)).
  Proof.
    intros Hv. unfold squares. rewrite sum_swap. apply sum_ext. intros i _.
    rewrite sum_scale_l, <- (parseval d v (f i) Hv). f_equal. apply sum_ext. intros.
    now rewrite dot_comm.
  Qed.

  Lemma squares_bounded u : dot d u u = 1 ->
    sum p (fun i => - Rabs (c i) * dot d (f i) (f i)) <= squares u.
  Proof.
    intros Hu. apply sum_le. intros i _. pose proof (dot_le d (dot d u (f i)) u (f i)) as H.
    rewrite Hu, (dot_comm d u) in H. pose proof (pow2_ge_0 (dot d (f i) u)).
    unfold Rabs. destruct Rcase_abs; nra.
  Qed.

  Lemma squares_by_direction s u : (0 < dot d u u -> s <= squares (direction d u)) ->
    s * dot d u u <= squares u.
  Proof.
    intros H. destruct (dot_self_nonneg d u) as [Hu | Hu].
    - apply le_div_iff; [exact Hu |]. apply (Rle_trans _ _ _ (H Hu)). right.
      unfold squares, direction, Rdiv. rewrite <- sum_scale_r. apply sum_ext. intros.
      rewrite dot_scale, Rpow_mult_distr, pow_inv, pow2_sqrt; lra.
    - rewrite <- Hu. unfold squares. rewrite sum_zero; [lra |]. intros.
      rewrite dot_comm, dot_null; lra.
  Qed.

  (** Each vector is within eps of the least value on what the earlier ones leave. *)
  Definition greedy (m : nat) (v : matrix) : Prop :=
    orthonormal d m v /\
    forall j u, (j < m)%nat -> perpendicular d j v u ->
      (squares (v j) - eps) * dot d u u <= squares u.

  Lemma greedy_exists m : (m <= d)%nat -> exists v, greedy m v.
  Proof.
    induction m as [| m IH]; intros Hm; [exists f; split; intros j u Hj; lia |].
    destruct IH as (v & Hv & Hleast); [lia |]. destruct (room_left d m v Hm) as [start Hstart].
    destruct (near_minimum (fun u => perpendicular d m v u /\ dot d u u = 1) squares _ eps start
                Heps Hstart (fun u H => squares_bounded u (proj2 H))) as (x & [Hx Hunit] & Hnear).
    exists (extended m v x). split; [now apply extended_orthonormal |].
    intros j u Hj Hu%perpendicular_earlier; [| lia]. destruct (Nat.eq_dec j m) as [-> | Hne].
    - rewrite extended_last. apply squares_by_direction. intros Hlength. apply Hnear.
      split; [now apply direction_perpendicular | now apply direction_unit].
    - rewrite extended_before by lia. apply Hleast; [lia | exact Hu].
  Qed.

  (** Let u be perpendicular to every vector whose value is below s. The first vector of the
      others bounds u; and if there is none, u is zero. *)
  Lemma greedy_spectrum v : greedy d v -> spectrum d squares eps (fun j => squares (v j)).
  Proof.
    intros [Hv Hleast] s. eapply forced_weaken; [| apply Rle_refl |].
    - apply forced_all with (P := fun j u => squares (v j) < s -> dot d (v j) u = 0). intros j _.
      unfold less. destruct Rlt_dec; [| now apply forced_always].
      apply (forced_weaken _ _ _ _ _ (forced_one d (v j))); [lra | auto].
    - intros u Hu. assert (Hcases : forall m, (m <= d)%nat ->
        (s - eps) * dot d u u <= squares u \/ perpendicular d m v u).
      { induction m as [| m IH]; intros Hm; [right; intros j Hj; lia |].
        destruct IH as [| Hearlier]; [lia | now left |].
        destruct (Rlt_le_dec (squares (v m)) s); [right | left].
        - intros j Hj. destruct (Nat.eq_dec j m) as [-> |]; [auto | apply Hearlier; lia].
        - refine (Rle_trans _ _ _ _ (Hleast m u Hm Hearlier)).
          apply Rmult_le_compat_r; [apply dot_self_nonneg | lra]. }
      destruct (Hcases d (le_n d)) as [| Hnull%basis_complete]; trivial.
      apply squares_by_direction. lra.
  Qed.

  Theorem near_eigenvectors : exists v : matrix,
    spectrum d squares eps (fun j => squares (v j)) /\
    sum d (fun j => squares (v j)) = sum p (fun i => c i * dot d (f i) (f i)).
  Proof.
    destruct (greedy_exists d (le_n d)) as [v Hv]. exists v.
    split; [apply greedy_spectrum, Hv | apply squares_trace, Hv].
  Qed.
End Form.
