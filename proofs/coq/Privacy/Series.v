(** Series of non-negative terms, handled through their partial sums. *)
From Coq Require Import Arith Reals Lra Lia.
From Certify Require Import Statements Sums.
Open Scope R_scope.

Lemma series_limit f s : infinite_sum f s <-> Un_cv (fun N => sum (S N) f) s.
Proof.
  assert (Hsame : forall N, sum (S N) f = sum_f_R0 f N).
  { induction N as [| N IH]; [simpl; ring | now rewrite sum_last, IH]. }
  split; intros H gap Hgap; destruct (H gap Hgap) as [start Hstart]; exists start; intros N HN.
  - rewrite Hsame. now apply Hstart.
  - rewrite <- Hsame. now apply Hstart.
Qed.

Lemma series_le f s bound : infinite_sum f s -> (forall N, sum N f <= bound) -> s <= bound.
Proof.
  intros Hs Hbound. apply series_limit in Hs. apply Rnot_lt_le. intros Hlt.
  destruct (Hs (s - bound)) as [N HN]; [lra |].
  destruct (Rabs_def2 _ _ (HN N (le_n N))). specialize (Hbound (S N)). lra.
Qed.

Section NonNegative.
  Variable f : nat -> R.
  Hypothesis Hf : forall k, 0 <= f k.

  Lemma partial_sums_grow : Un_growing (fun N => sum (S N) f).
  Proof. intros N. apply sum_prefix_le; auto. Qed.

  Lemma partial_sum_le s N : infinite_sum f s -> sum N f <= s.
  Proof.
    intros Hs. apply series_limit in Hs. apply Rle_trans with (sum (S N) f).
    - apply sum_prefix_le; auto.
    - exact (growing_ineq _ _ partial_sums_grow Hs N).
  Qed.

  Lemma bounded_series bound :
    (forall N, sum N f <= bound) -> {s | infinite_sum f s /\ s <= bound}.
  Proof.
    intros Hbound. destruct (growing_cv _ partial_sums_grow) as [s Hs].
    - exists bound. intros x [N ->]. apply Hbound.
    - apply series_limit in Hs. exists s. split; [exact Hs | exact (series_le _ _ _ Hs Hbound)].
  Qed.

  Lemma series_is_supremum s :
    (forall N, sum N f <= s) -> (forall gap, 0 < gap -> exists N, s - gap < sum N f) ->
    infinite_sum f s.
  Proof.
    intros Hbound Hnear. destruct (bounded_series s Hbound) as (s' & Hs' & [Hlt | <-]); [| easy].
    destruct (Hnear (s - s')) as [N HN]; [lra |]. pose proof (partial_sum_le s' N Hs'). lra.
  Qed.

  (** Distinct terms, in any order, add up to no more than the series. *)
  Lemma rearranged_sum_le s (place : nat -> nat) N :
    infinite_sum f s -> (forall j k, place j = place k -> j = k) ->
    sum N (fun k => f (place k)) <= s.
  Proof.
    intros Hs Hdistinct.
    assert (Hrange : exists M, forall k, (k < N)%nat -> (place k < M)%nat).
    { induction N as [| N [M HM]]; [exists O; lia |]. exists (M + S (place N))%nat.
      intros k Hk. specialize (HM k). destruct (Nat.eq_dec k N) as [-> |]; lia. }
    destruct Hrange as [M HM]. set (hit k m := if Nat.eq_dec (place k) m then f m else 0).
    rewrite (sum_ext _ _ (fun k => sum M (hit k))).
    - rewrite sum_swap. refine (Rle_trans _ _ _ _ (partial_sum_le s M Hs)).
      apply sum_le. intros m _. clear HM. induction N as [| N IH]; [apply Hf |].
      rewrite sum_last. unfold hit at 2. destruct (Nat.eq_dec (place N) m) as [<- |]; [| lra].
      rewrite sum_zero; [lra |]. intros k Hk. unfold hit.
      destruct (Nat.eq_dec _ _) as [Heq |]; [apply Hdistinct in Heq; lia | reflexivity].
    - intros k Hk. rewrite (sum_single M (place k)); [| auto | intros m _ Hm];
        unfold hit; destruct (Nat.eq_dec _ _); congruence.
  Qed.
End NonNegative.

Lemma partial_mass_le p N : distribution p -> sum N p <= 1.
Proof. intros [Hp Hmass]. now apply partial_sum_le. Qed.

Lemma bounded_expectation p f :
  distribution p -> (forall k, 0 <= f k <= 1) -> exists e, expectation p f e.
Proof.
  intros Hp Hf. pose proof (proj1 Hp) as Hpos.
  destruct (bounded_series (fun k => p k * f k)) with (bound := 1) as (e & He & _).
  - intros k. apply Rmult_le_pos; [apply Hpos | apply Hf].
  - intros N. refine (Rle_trans _ _ _ _ (partial_mass_le p N Hp)).
    apply sum_le. intros k _. specialize (Hpos k). specialize (Hf k). nra.
  - now exists e.
Qed.
