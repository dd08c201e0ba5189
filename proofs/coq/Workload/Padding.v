(** Padding: any two matrices extend to an exact factorization of the workload. *)
From Coq Require Import Arith Reals Lra Lia Psatz.
From Certify Require Import Statements Sums WorkloadRules Patterns Sensitivity.
Open Scope R_scope.

Lemma workload_enclosure_holds : workload_enclosure_statement.
Proof.
  intros exact near a constant eps Ha Hfirst Hexact Hnear. induction d as [| d IH].
  - rewrite Hfirst, Rminus_diag_eq, Rabs_R0 by reflexivity. simpl. lra.
  - replace (_ - _) with (a * (exact d - near d) + (constant + a * near d - near (S d)))
      by (rewrite Hexact; ring).
    apply (Rle_trans _ _ _ (Rabs_triang _ _)). rewrite Rabs_mult, (Rabs_pos_eq a), S_INR by lra.
    pose proof (Hnear d). pose proof (Rabs_pos (exact d - near d)). nra.
Qed.

Definition pad (g : R) : matrix := fun i j => if (i =? j)%nat then g else 0.

Lemma sum_pad n g f i : (i < n)%nat -> sum n (fun j => pad g i j * f j) = g * f i.
Proof.
  intros Hi. unfold pad. rewrite (sum_single n i), Nat.eqb_refl; trivial.
  intros j _ Hj. destruct (Nat.eqb_spec i j); [congruence | ring].
Qed.

Lemma sum_padded n r g B x (F : (nat -> R) -> R) d :
  (forall u v, (forall c, (c < d)%nat -> u c = v c) -> F u = F v) ->
  sum (r + n) (fun i => F (product n (above r B (pad g)) x i)) =
  sum r (fun i => F (product n B x i)) + sum n (fun i => F (fun c => g * x i c)).
Proof.
  intros HF. rewrite sum_split. f_equal; apply sum_ext; intros i Hi; apply HF; intros c _;
    unfold product, above.
  - destruct (Nat.ltb_spec i r); [reflexivity | lia].
  - destruct (Nat.ltb_spec (r + i) r); [lia |]. replace (r + i - r)%nat with i by lia.
    now apply (sum_pad n g (fun j => x j c)).
Qed.

Lemma touched_sum_le n k p f : (how_many n p <= k)%nat ->
  (forall j, (j < n)%nat -> f j <= if p j then 1 else 0) -> sum n f <= INR k.
Proof.
  intros Hk H. apply (Rle_trans _ _ _ (sum_le _ _ _ H)).
  rewrite <- (Rmult_1_r (INR k)), <- sum_const.
  apply (sum_on_by_rank n k p (fun _ => 1)); [exact Hk | intros; lra ..].
Qed.

Lemma padded_sensitivity P r B V g : well_posed P -> 0 <= V -> 0 <= g ->
  sensitivity_at_most P r B (root (added_noise P) V) ->
  sensitivity_at_most P (r + steps P) (above r B (pad g))
    (sqrt (padded (added_noise P) V (INR (most P)) g)).
Proof.
  intros Hposed HV Hg Hs distance (p & d & x & Hp & Hshort & H).
  destruct (pattern_spaced _ _ Hposed Hp) as [Hk _]. pose proof (pos_INR (most P)).
  pose proof (fun distance Hnoise =>
    Hs distance (ex_intro _ p (ex_intro _ d (ex_intro _ x (conj Hp (conj Hshort Hnoise)))))) as Hx.
  destruct (added_noise P); cbv zeta in *; cbn [padded root] in *.
  - destruct H as [-> ->]. specialize (Hx _ (conj eq_refl eq_refl)). rewrite sqrt_pow2 by nra.
    eapply Rle_trans; [right; apply (sum_padded _ r g B x (fun v => Rabs (v O)) 1) |].
    { intros u v Huv. now rewrite Huv by lia. }
    apply Rplus_le_compat; [exact Hx |]. erewrite sum_ext by (intros; apply Rabs_mult).
    rewrite sum_scale_l, Rabs_pos_eq, Rmult_comm by assumption. apply Rmult_le_compat_r; [lra |].
    apply (touched_sum_le _ _ p _ Hk). intros j Hj. apply unit_square, (Hshort j Hj).
  - subst distance. specialize (Hx _ eq_refl). apply sqrt_le_1_alt.
    apply sqrt_le_0 in Hx; [| apply sum_nonneg; intros; apply row_square_nonneg | exact HV].
    eapply Rle_trans; [right; apply (sum_padded _ r g B x (fun v => sum d (fun c => v c ^ 2)) d) |].
    { intros u v Huv. apply sum_ext. intros. now rewrite Huv. }
    apply Rplus_le_compat; [exact Hx |].
    erewrite sum_ext by (intros i _; apply (row_square_scaled d g x i)).
    rewrite sum_scale_l, Rmult_comm. apply Rmult_le_compat_r; [apply pow2_ge_0 |].
    now apply (touched_sum_le _ _ p).
Qed.

(** W = [A | E/g] [B ; g I]. Where g = 0 also E = 0, so Coq's value of 1/0 plays no part. *)
Lemma workload_padding_holds : workload_padding_statement.
Proof.
  intros P r A B V g e Hposed HV Hg N n Hs He.
  set (E t j := workload P t j - product r A B t j).
  exists (beside r A (scaled (/ g) E)), (above r B (pad g)). repeat split.
  - now apply padded_sensitivity.
  - intros t j Ht Hj. etransitivity; [apply product_stacked |]. unfold product at 2.
    rewrite (sum_ext n _ (fun i => pad g j i * scaled (/ g) E t i)), sum_pad;
      [| assumption | intros; unfold pad; rewrite Nat.eqb_sym; ring].
    unfold scaled. destruct (Req_dec g 0) as [Hzero | Hne]; [| unfold E; now field].
    destruct (He t Ht) as [Hnone Hsum]. rewrite (Hnone Hzero) in Hsum.
    pose proof (term_le_sum n j (fun j => E t j ^ 2) Hj (fun _ _ => pow2_ge_0 _)) as Hterm.
    assert (E t j = 0) by (pose proof (Rle_trans _ _ _ Hterm Hsum); cbn beta in *; nra).
    rewrite Hzero. unfold E in *. lra.
  - intros t Ht. rewrite row_square_beside, row_square_scaled. apply Rplus_le_compat_l.
    unfold Rdiv. rewrite <- pow_inv, Rmult_comm.
    apply Rmult_le_compat_r; [apply pow2_ge_0 | now apply He].
Qed.
