(** Orthonormal families, and counting linear conditions on a vector. *)
From Coq Require Import Arith Reals List Lra Lia Psatz.
From Certify Require Import Statements Sums Solving Dimensions ThresholdRules.
Import ListNotations.
Open Scope R_scope.

Lemma dot_scale d c x y : dot d x (fun t => c * y t) = c * dot d x y.
Proof. unfold dot. rewrite <- sum_scale_l. apply sum_ext. intros. ring. Qed.

Lemma dot_identity d k x : (k < d)%nat -> dot d (identity k) x = x k.
Proof.
  intros Hk. unfold dot, identity. rewrite (sum_single d k), Nat.eqb_refl; [ring | easy |].
  intros l _ Hl. destruct (Nat.eqb_spec k l); [congruence | ring].
Qed.

Lemma null_entries d x k : dot d x x <= 0 -> (k < d)%nat -> x k = 0.
Proof.
  rewrite dot_self. intros H Hk.
  pose proof (term_le_sum d k _ Hk (fun t _ => pow2_ge_0 (x t))) as Hterm. cbv beta in Hterm. nra.
Qed.

Lemma dot_null d x y : dot d x x <= 0 -> dot d x y = 0.
Proof. intros H. apply sum_zero. intros k Hk. rewrite (null_entries d x k H Hk). ring. Qed.

Section Space.
  (** Vectors have d entries. A family is the first m rows of a matrix. *)
  Variable d : nat.

  Definition orthonormal (m : nat) (v : matrix) : Prop := dual m d v v.
  Definition perpendicular (m : nat) (v : matrix) (u : nat -> R) : Prop :=
    forall j, (j < m)%nat -> dot d (v j) u = 0.

  (** * One more vector *)

  Definition direction (u : nat -> R) : nat -> R := fun t => / sqrt (dot d u u) * u t.

  Lemma direction_unit u : 0 < dot d u u -> dot d (direction u) (direction u) = 1.
  Proof.
    intros H. unfold direction. set (c := / sqrt _).
    rewrite dot_scale, dot_comm, dot_scale. unfold c.
    rewrite <- Rmult_assoc, <- Rinv_mult, sqrt_sqrt, Rinv_l; lra.
  Qed.

  Lemma direction_perpendicular m v u : perpendicular m v u -> perpendicular m v (direction u).
  Proof. intros H j Hj. unfold direction. rewrite dot_scale, H by assumption. ring. Qed.

  Lemma room_left m v : (m < d)%nat -> exists u, perpendicular m v u /\ dot d u u = 1.
  Proof.
    intros Hm. destruct (few_conditions d m v Hm) as (u & (k & Hk & Hnonzero) & Hu).
    exists (direction u). split; [now apply direction_perpendicular | apply direction_unit].
    apply Rnot_le_lt. intros Hnull. exact (Hnonzero (null_entries d u k Hnull Hk)).
  Qed.

  Lemma extended_orthonormal m v u : orthonormal m v -> perpendicular m v u -> dot d u u = 1 ->
    orthonormal (S m) (extended m v u).
  Proof.
    intros Hv Hu Hunit p q Hp Hq. unfold extended.
    destruct (Nat.eqb_spec p m), (Nat.eqb_spec q m); [.. | apply Hv; lia];
      destruct (Nat.eqb_spec p q); try lia; [easy | rewrite dot_comm |]; apply Hu; lia.
  Qed.

  Lemma perpendicular_earlier m v u j x : (j <= m)%nat ->
    perpendicular j (extended m v u) x -> perpendicular j v x.
  Proof. intros Hj H i Hi. rewrite <- (extended_before m v u) by lia. auto. Qed.

  (** * A whole basis *)

  Lemma parseval v x : orthonormal d v -> sum d (fun j => dot d (v j) x ^ 2) = dot d x x.
  Proof.
    intros Hv. set (combined := applied d (fun t j => v j t)).
    assert (Hdot : forall c y, dot d (combined c) y = sum d (fun j => c j * dot d (v j) y)).
    { intros. rewrite <- dot_sum. apply sum_ext. intros. f_equal. apply (dot_comm d). }
    assert (Hcoordinate : forall c j, (j < d)%nat -> dot d (combined c) (v j) = c j).
    { intros c j Hj. rewrite Hdot, <- (dot_identity d j c Hj). apply sum_ext. intros i Hi.
      rewrite dot_comm, Hv by assumption. apply Rmult_comm. }
    destruct (injective_onto d (fun t j => v j t)) with (y := x) as [c Hc].
    { intros c Hzero j Hj. rewrite <- Hcoordinate by assumption. apply sum_zero. intros t Ht.
      unfold combined. rewrite Hzero by assumption. ring. }
    assert (Hx : forall y, dot d x y = dot d (combined c) y)
      by (intros; apply sum_ext; intros; now rewrite <- Hc).
    rewrite Hx, Hdot. apply sum_ext. intros j Hj.
    rewrite <- (Hcoordinate c j Hj), <- Hx, (dot_comm d x). ring.
  Qed.

  Lemma basis_complete v u : orthonormal d v -> perpendicular d v u -> dot d u u = 0.
  Proof.
    intros Hv Hu. rewrite <- (parseval v u Hv). apply sum_zero. intros j ->%Hu. ring.
  Qed.

  (** * Linear conditions *)

  Definition satisfies (conditions : list (nat -> R)) (u : nat -> R) : Prop :=
    Forall (fun f => dot d f u = 0) conditions.

  (** At most [count] linear conditions make P true. *)
  Definition forced (count : R) (P : (nat -> R) -> Prop) : Prop :=
    exists conditions, INR (length conditions) <= count /\ forall u, satisfies conditions u -> P u.

  Lemma forced_weaken c c' (P Q : (nat -> R) -> Prop) :
    forced c P -> c <= c' -> (forall u, P u -> Q u) -> forced c' Q.
  Proof. intros (conditions & Hcount & H) Hc HQ. exists conditions. split; [lra | auto]. Qed.

  Lemma forced_always (P : (nat -> R) -> Prop) : (forall u, P u) -> forced 0 P.
  Proof. exists []. split; [apply Rle_refl | auto]. Qed.

  Lemma forced_one f : forced 1 (fun u => dot d f u = 0).
  Proof. exists [f]. split; [apply Rle_refl | now intros u H%Forall_inv]. Qed.

  Lemma forced_both c c' P Q : forced c P -> forced c' Q -> forced (c + c') (fun u => P u /\ Q u).
  Proof.
    intros (first & Hc & HP) (second & Hc' & HQ). exists (first ++ second). split.
    - enough (INR (length (first ++ second)) = INR (length first) + INR (length second)) by lra.
      rewrite <- plus_INR. f_equal. clear. induction first; simpl; auto.
    - intros u [Hfirst Hsecond]%Forall_app. auto.
  Qed.

  Lemma forced_all n c (P : nat -> (nat -> R) -> Prop) :
    (forall i, (i < n)%nat -> forced (c i) (P i)) ->
    forced (sum n c) (fun u => forall i, (i < n)%nat -> P i u).
  Proof.
    induction n as [| n IH]; intros H; [apply forced_always; lia |].
    eapply forced_weaken; [apply forced_both; [apply IH | apply (H n)]; auto | apply Rle_refl |].
    intros u [Hearlier Hlast] i Hi. destruct (Nat.eq_dec i n) as [-> |]; [easy |].
    apply Hearlier. lia.
  Qed.

  (** Fewer than d conditions leave a vector that is not zero. *)
  Theorem forced_null c : forced c (fun u => dot d u u <= 0) -> INR d <= c.
  Proof.
    intros (conditions & Hcount & H).
    destruct (le_lt_dec d (length conditions)) as [Hd%le_INR | Hd]; [lra |].
    destruct (room_left _ (fun j => nth j conditions (fun _ => 0)) Hd) as (u & Hu & Hunit).
    enough (dot d u u <= 0) by lra. apply H, Forall_nth. intros j default Hj.
    rewrite (nth_indep _ _ (fun _ => 0) Hj). auto.
  Qed.
End Space.

(** A condition on the image of u under a matrix is a condition on u. *)
Lemma forced_through d r (M : matrix) c P :
  forced r c P -> forced d c (fun u => P (fun i => dot d (M i) u)).
Proof.
  intros (conditions & Hcount & H).
  exists (map (fun f t => sum r (fun i => f i * M i t)) conditions). split.
  - replace (length (map _ _)) with (length conditions); [easy |].
    clear. induction conditions; simpl; auto.
  - intros u Hu%Forall_map. apply H. revert Hu. apply Forall_impl. intros f. now rewrite dot_sum.
Qed.
