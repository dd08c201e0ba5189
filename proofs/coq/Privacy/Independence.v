(** Two independent draws as one, by numbering the pairs of their outcomes. *)
From Coq Require Import Arith Reals Lra Lia.
From Certify Require Import Statements Sums Series.
Open Scope R_scope.

(** The pairs of numbers below N come first, for every N. *)
Definition pair_number (i j : nat) : nat := if (i <? j)%nat then j * j + i else i * i + i + j.
Definition pair_at (k : nat) : nat * nat :=
  let side := Nat.sqrt k in let rest := (k - side * side)%nat in
  if (rest <? side)%nat then (rest, side) else (side, (rest - side)%nat).

Lemma pair_at_number i j : pair_at (pair_number i j) = (i, j).
Proof.
  unfold pair_at, pair_number. rewrite (Nat.sqrt_unique _ (Nat.max i j)).
  - destruct (Nat.ltb_spec i j); [rewrite Nat.max_r by lia | rewrite Nat.max_l by lia];
      destruct (_ <? _)%nat eqn:Hless;
      rewrite ?Nat.ltb_lt, ?Nat.ltb_ge in Hless; f_equal; lia.
  - destruct (Nat.ltb_spec i j); [rewrite Nat.max_r by lia | rewrite Nat.max_l by lia]; lia.
Qed.

Lemma pair_number_at k : pair_number (fst (pair_at k)) (snd (pair_at k)) = k.
Proof.
  unfold pair_at, pair_number. pose proof (Nat.sqrt_spec k (Nat.le_0_l k)) as Hside.
  set (side := Nat.sqrt k) in *.
  destruct (Nat.ltb_spec (k - side * side) side); cbn [fst snd];
    destruct (_ <? _)%nat eqn:Hless; rewrite ?Nat.ltb_lt, ?Nat.ltb_ge in Hless; lia.
Qed.

Definition on_pair {X : Type} (f : nat -> nat -> X) (k : nat) : X :=
  f (fst (pair_at k)) (snd (pair_at k)).

Lemma on_pair_number {X : Type} (f : nat -> nat -> X) i j : on_pair f (pair_number i j) = f i j.
Proof. unfold on_pair. now rewrite pair_at_number. Qed.

Lemma sum_pairs N f : sum (N * N) (on_pair f) = sum N (fun i => sum N (f i)).
Proof.
  induction N as [| N IH]; [reflexivity |].
  replace (S N * S N)%nat with (N * N + N + S N)%nat by lia.
  rewrite !sum_split, IH, (sum_last N (fun i => sum (S N) (f i))). f_equal.
  - rewrite <- sum_plus. apply sum_ext. intros i Hi. rewrite sum_last, <- (on_pair_number f i N).
    unfold pair_number. now destruct (Nat.ltb_spec i N); [| lia].
  - apply sum_ext. intros j Hj. rewrite <- (on_pair_number f N j).
    unfold pair_number. now destruct (Nat.ltb_spec N j); [lia |].
Qed.

Lemma sum_pairs_le N f :
  (forall i j, 0 <= f i j) -> sum N (on_pair f) <= sum N (fun i => sum N (f i)).
Proof. intros Hf. rewrite <- sum_pairs. apply sum_prefix_le; [nia | intros; apply Hf]. Qed.

Definition independent (p q : nat -> R) : nat -> R := on_pair (fun i j => p i * q j).

Lemma independent_distribution p q :
  distribution p -> distribution q -> distribution (independent p q).
Proof.
  intros Hp Hq. assert (Hpos : forall i j, 0 <= p i * q j).
  { intros. apply Rmult_le_pos; [apply Hp | apply Hq]. }
  split; [intros; apply Hpos |]. apply series_is_supremum; [intros; apply Hpos | |].
  - intros N. apply (Rle_trans _ _ _ (sum_pairs_le N _ Hpos)). rewrite <- sum_product.
    pose proof (partial_mass_le p N Hp). pose proof (partial_mass_le q N Hq).
    assert (0 <= sum N p) by (apply sum_nonneg; intros; apply Hp). nra.
  - intros gap Hgap. destruct Hp as [_ Hp], Hq as [_ Hq]. apply series_limit in Hp, Hq.
    destruct (CV_mult _ _ _ _ Hp Hq gap Hgap) as [N HN]. exists (S N * S N)%nat.
    unfold independent. rewrite sum_pairs, <- sum_product.
    destruct (Rabs_def2 _ _ (HN N (le_n N))). lra.
Qed.
