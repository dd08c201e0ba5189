(** Sets of steps, sums over them, and the two rules that bound such sums. *)
From Coq Require Import Arith Reals Lra Lia.
From Certify Require Import Statements Sums WorkloadRules.
Open Scope R_scope.

(** * Counting *)

Lemma how_many_mono i j p : (i <= j)%nat -> (how_many i p <= how_many j p)%nat.
Proof. induction 1; simpl; lia. Qed.

Lemma how_many_strict i j p : (i < j)%nat -> p i = true -> (how_many i p < how_many j p)%nat.
Proof. intros H%(how_many_mono _ _ p) Hi. simpl in H. rewrite Hi in H. lia. Qed.

Lemma how_many_split i d p :
  how_many (i + d) p = (how_many i p + how_many d (fun j => p (i + j)))%nat.
Proof. induction d; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lia. Qed.

Lemma how_many_single n j : how_many n (Nat.eqb j) = if (j <? n)%nat then 1%nat else O.
Proof.
  induction n as [| n IH]; [reflexivity |]. cbn [how_many]. rewrite IH.
  destruct (Nat.ltb_spec j n), (Nat.ltb_spec j (S n)), (Nat.eqb_spec j n); lia.
Qed.

(** The steps from i on that come before a touched step j take b places each. *)
Lemma ranks_apart n b p i j : any_two n p (fun i j => i + b <= j)%nat ->
  (i <= j < n)%nat -> p j = true -> (i + (how_many j p - how_many i p) * b <= j)%nat.
Proof.
  intros Hapart.
  enough (H : forall u j, (i <= u <= j)%nat -> (j < n)%nat -> p j = true ->
                (i + (how_many u p - how_many i p) * b <= j)%nat) by (intros; apply H; auto; lia).
  clear j. induction u as [| u IH]; intros j Hu Hj Hp; [simpl; lia |].
  destruct (Nat.eq_dec i (S u)) as [-> | Hi]; [rewrite Nat.sub_diag; lia |].
  cbn [how_many]. destruct (p u) eqn:Hpu; [| rewrite Nat.add_0_r; apply IH; auto; lia].
  pose proof (IH u ltac:(lia) ltac:(lia) Hpu). pose proof (Hapart u j ltac:(lia) Hpu Hp).
  pose proof (how_many_mono i u p ltac:(lia)). cbn beta in *. nia.
Qed.

Lemma rank_early n b p j : any_two n p (fun i j => i + b <= j)%nat ->
  (j < n)%nat -> p j = true -> (how_many j p * b <= j)%nat.
Proof.
  intros H Hj Hp. pose proof (ranks_apart n b p 0 j H ltac:(lia) Hp) as Hrank.
  simpl in Hrank. now rewrite Nat.sub_0_r in Hrank.
Qed.

Lemma how_many_fit k b p :
  any_two (k * b) p (fun i j => i + b <= j)%nat -> (how_many (k * b) p <= k)%nat.
Proof.
  intros H. enough (forall u, u <= k * b -> how_many u p <= k)%nat by auto.
  induction u as [| u IH]; intros Hu; simpl; [lia |]. destruct (p u) eqn:Hp; [| lia].
  pose proof (rank_early _ _ _ u H Hu Hp). nia.
Qed.

(** * Patterns *)

Lemma pattern_spaced P p :
  well_posed P -> pattern P p -> spaced (steps P) (most P) (separation P) p.
Proof.
  unfold well_posed, pattern, spaced, most, separation.
  destruct (participation P) as [| k b | k]; intros (Hk & Hb & Hn) H; [| exact H |].
  - split; [exact H |]. intros i j [Hij Hj] Hi Hp.
    pose proof (how_many_strict _ _ _ Hij Hi). pose proof (how_many_strict _ _ _ Hj Hp). lia.
  - set (b := (steps P / k)%nat) in *.
    assert (Hapart : any_two (steps P) p (fun i j => i + b <= j)%nat).
    { intros i j Hij Hi Hj. specialize (H i j Hij Hi Hj). cbn beta in H.
      pose proof (Nat.div_mod i b ltac:(lia)). pose proof (Nat.div_mod j b ltac:(lia)).
      assert (i / b < j / b)%nat by nia. nia. }
    split; [| exact Hapart]. rewrite Hn in *. now apply how_many_fit.
Qed.

Lemma single_step_pattern P j : well_posed P -> pattern P (Nat.eqb j).
Proof.
  assert (Hone : (how_many (steps P) (Nat.eqb j) <= 1)%nat)
    by (rewrite how_many_single; destruct (_ <? _)%nat; lia).
  assert (Htwo : forall Q, any_two (steps P) (Nat.eqb j) Q)
    by (intros Q u v H Hu%Nat.eqb_eq Hv%Nat.eqb_eq; lia).
  unfold well_posed, pattern, most. intros [Hk _].
  destruct (participation P); auto. split; [lia | auto].
Qed.

(** * Sums over a set of steps *)

Lemma sum_on_le n p f g :
  (forall j, (j < n)%nat -> p j = true -> f j <= g j) -> sum_on n p f <= sum_on n p g.
Proof. intros H. apply sum_le. intros j Hj. destruct (p j) eqn:Hp; [auto | lra]. Qed.

Lemma sum_on_scale n p f c : sum_on n p (fun j => f j * c) = sum_on n p f * c.
Proof. unfold sum_on. rewrite <- sum_scale_r. apply sum_ext. intros j _. destruct (p j); ring. Qed.

Lemma sum_on_ranks n p f : sum_on n p (fun j => f (how_many j p)) = sum (how_many n p) f.
Proof.
  unfold sum_on. induction n as [| n IH]; [reflexivity |]. cbn [sum how_many]. rewrite IH.
  destruct (p n); [now rewrite Nat.add_1_r | rewrite Nat.add_0_r; ring].
Qed.

Lemma sum_on_by_rank n k p f g : (how_many n p <= k)%nat -> (forall l, 0 <= g l) ->
  (forall j, (j < n)%nat -> p j = true -> f j <= g (how_many j p)) -> sum_on n p f <= sum k g.
Proof.
  intros Hk Hg H. apply (Rle_trans _ _ _ (sum_on_le _ _ _ _ H)). rewrite sum_on_ranks.
  now apply sum_prefix_le.
Qed.

Lemma sum_until n u f :
  (u <= n)%nat -> (forall j, (u <= j < n)%nat -> f j = 0) -> sum n f = sum u f.
Proof.
  intros Hu H. replace n with (u + (n - u))%nat by lia.
  rewrite sum_split, (sum_zero (n - u)); [ring | intros; apply H; lia].
Qed.

Lemma sum_from n u f : (forall j, (j < u)%nat -> (j < n)%nat -> f j = 0) ->
  sum n f = sum (n - u) (fun j => f (u + j)%nat).
Proof.
  intros H. destruct (le_lt_dec u n).
  - replace n with (u + (n - u))%nat at 1 by lia.
    rewrite sum_split, (sum_zero u); [ring | intros; apply H; lia].
  - rewrite !sum_zero; [reflexivity | lia | intros; apply H; lia].
Qed.

(** No step within b before a touched one is touched. *)
Lemma sum_on_before n b p f i : (1 <= b)%nat -> any_two n p (fun i j => i + b <= j)%nat ->
  (i < n)%nat -> p i = true -> sum_on i p f = sum_on (S i - b) p f.
Proof.
  intros Hb H Hi Hp. apply sum_until; [lia |]. intros j Hj.
  destruct (p j) eqn:Hpj; [| reflexivity]. specialize (H j i ltac:(lia) Hpj Hp). simpl in H. lia.
Qed.

Lemma sum_on_around n b p f i : (1 <= b)%nat -> any_two n p (fun i j => i + b <= j)%nat ->
  (i < n)%nat -> p i = true ->
  sum_on n p f = f i + sum_on (S i - b) p f
    + sum_on (n - (i + b)) (fun j => p (i + b + j)%nat) (fun j => f (i + b + j)%nat).
Proof.
  intros Hb H Hi Hp. rewrite <- (sum_on_before n) by assumption. unfold sum_on.
  replace n with (S i + (n - S i))%nat at 1 by lia.
  rewrite sum_split, sum_last, Hp, (sum_from (n - S i) (b - 1)).
  - replace (n - S i - (b - 1))%nat with (n - (i + b))%nat by lia. f_equal; [ring |].
    apply sum_ext. intros j _. now replace (S i + (b - 1 + j))%nat with (i + b + j)%nat by lia.
  - intros j Hj Hn. destruct (p (S i + j)%nat) eqn:Hpj; [| reflexivity].
    specialize (H i (S i + j)%nat ltac:(lia) Hp Hpj). simpl in H. lia.
Qed.

(** * The rules *)

Lemma workload_rows_holds : workload_rows_statement.
Proof.
  intros n k b X before after p Hb [Hk Hapart] Hbefore Hafter. apply sum_on_le. intros i Hi Hp.
  rewrite (sum_on_around n b p _ i) by assumption. pose proof (how_many_strict _ _ _ Hi Hp).
  apply Rplus_le_compat; [apply Rplus_le_compat_l, Hbefore | apply Hafter]; try lia; split.
  - apply how_many_mono. lia.
  - intros u v Huv. apply Hapart. lia.
  - destruct (le_lt_dec (i + b) n); [| replace (n - (i + b))%nat with O by lia; simpl; lia].
    pose proof (how_many_split (i + b) (n - (i + b)) p) as Hsplit.
    replace (i + b + (n - (i + b)))%nat with n in Hsplit by lia.
    pose proof (how_many_strict i (i + b) p ltac:(lia) Hp). lia.
  - intros u v Huv Hu Hv. specialize (Hapart (i + b + u) (i + b + v))%nat.
    specialize (Hapart ltac:(lia) Hu Hv). simpl in Hapart. lia.
Qed.

Lemma workload_programme_holds : workload_programme_statement.
Proof.
  intros n k b v best Hb Hnone Hstart Hstep p [Hk Hapart].
  enough (H : forall c j, (c <= k)%nat -> (j <= n)%nat -> (how_many j p <= c)%nat ->
                sum_on j p (fun j => v j (how_many j p)) <= best c j) by auto.
  induction c as [| c IHc].
  { intros j _ _ Hj. apply Rle_trans with 0; [| apply Hnone]. right. apply sum_zero.
    intros i Hi. destruct (p i) eqn:Hp; [pose proof (how_many_strict _ _ _ Hi Hp); lia | easy]. }
  induction j as [| j IHj]; intros Hc Hj Hcount; [apply Hstart |].
  refine (Rle_trans _ _ _ _ (Hstep c j Hc Hj)). rewrite !Rmax_Rle.
  destruct (le_lt_dec (how_many (S j) p) c); [left; right; apply IHc; lia |].
  change (sum_on (S j) p ?f) with (sum_on j p f + if p j then f j else 0).
  cbn [how_many] in *. destruct (p j) eqn:Hp.
  - right. replace (how_many j p) with c by lia.
    rewrite (sum_on_before n b), Rplus_comm by assumption. apply Rplus_le_compat_l, IHc; try lia.
    pose proof (how_many_mono (S j - b) j p). lia.
  - left. left. rewrite Rplus_0_r. apply IHj; lia.
Qed.
