(** The largest sum of X over the patterns, bounded from above as docs/format.md says. *)
From Coq Require Import Arith Reals List Lra Lia.
From Certify Require Import Statements Sums Numbers Vectors WorkloadRules Patterns ListLoops.
Import ListNotations.
Open Scope R_scope.

(** * The dynamic programme, one rank at a time *)

(** A step is left out, is left to fewer ranks, or follows a pattern that ends b steps earlier. *)
Fixpoint advance (best : bigZ) (values fewer earlier : list bigZ) : list bigZ :=
  match values with
  | [] => []
  | v :: values =>
      let best := BigZ.max (BigZ.max best (item fewer 0)) (v + item earlier 0) in
      best :: advance best values (tl fewer) (tl earlier)
  end.

Lemma entry_advance values : forall best fewer earlier j, (j < length values)%nat ->
  let result := advance best values fewer earlier in
  entry result j =
  Rmax (Rmax (entry (best :: result) j) (entry fewer j)) (entry values j + entry earlier j).
Proof.
  induction values as [| v values IH]; intros best fewer earlier j Hj; simpl in Hj; [lia |].
  destruct j as [| j]; cbv zeta.
  - cbn [advance]. now rewrite !entry_first, !whole_max, whole_add.
  - rewrite <- (entry_tl fewer), <- (entry_tl earlier). apply IH. lia.
Qed.

Definition next_layer (b : nat) (values layer : list bigZ) : list bigZ :=
  advance 0 values layer (delayed b layer).
Fixpoint layer (b : nat) (values : nat -> list bigZ) (c : nat) : list bigZ :=
  match c with O => [] | S c => next_layer b (values c) (layer b values c) end.
Definition best_below (n : nat) (layer : list bigZ) : bigZ := item (0%bigZ :: layer) n.

Lemma layer_bounds n k b values p :
  (1 <= b)%nat -> (forall c, length (values c) = n) -> spaced n k b p ->
  sum_on n p (fun j => entry (values (how_many j p)) j) <= whole (best_below n (layer b values k)).
Proof.
  intros Hb Hlength. apply (workload_programme_holds n k b (fun j c => entry (values c) j)
    (fun c => entry (0%bigZ :: layer b values c)) Hb).
  - intros [| [| j]]; apply Rle_refl.
  - intros c. apply Rle_refl.
  - intros c j _ Hj. right. symmetry. etransitivity; [apply entry_advance; now rewrite Hlength |].
    do 2 f_equal. rewrite entry_delayed. destruct (Nat.leb_spec b j).
    + now replace (S j - b)%nat with (S (j - b)) by lia.
    + now replace (S j - b)%nat with O by lia.
Qed.

(** For each c < k, the largest sum of f over at most c of the first n steps. *)
Definition best_sums (n k b : nat) (f : nat -> bigZ) : nat -> bigZ :=
  let layers := iterates k (next_layer b (tabulate n f)) [] in fun c => best_below n (row layers c).

Lemma best_sums_bound n k b f c p : (1 <= b)%nat -> (c < k)%nat -> spaced n c b p ->
  sum_on n p (fun j => whole (f j)) <= whole (best_sums n k b f c).
Proof.
  intros Hb Hc Hp. unfold best_sums, row. rewrite nth_iterates by assumption.
  replace (Nat.iter _ _ _) with (layer b (fun _ => tabulate n f) c)
    by (clear; induction c; simpl; congruence).
  eapply Rle_trans; [| apply (layer_bounds n c b _ p Hb (fun _ => tabulate_length n f) Hp)].
  apply sum_on_le. intros j Hj _. rewrite entry_tabulate by assumption. apply Rle_refl.
Qed.

(** * Over the patterns *)

Section Bounds.
  (** [X i] is applied once for each row, so it may prepare that row. *)
  Variables (n k b : nat) (X : nat -> nat -> bigZ).
  Hypothesis separated : (1 <= b)%nat.

  Definition by_ranks : bigZ :=
    let v := tabulate n (fun i =>
      let Xi := X i in let own := Xi i in
      let before := best_sums (S i - b) k b Xi in
      let after := best_sums (n - (i + b)) k b (fun j => Xi (i + b + j)%nat) in
      tabulate k (fun c => own + before c + after (k - 1 - c)%nat)%bigZ) in
    best_below n (layer b (column v) k).

  Lemma by_ranks_bound p :
    spaced n k b p -> pair_sum n p (fun i j => whole (X i j)) <= whole by_ranks.
  Proof.
    intros Hp. unfold by_ranks. eapply Rle_trans.
    { apply (workload_rows_holds n k b _ (fun i c => whole (best_sums (S i - b) k b (X i) c))
        (fun i c => whole (best_sums (n - (i + b)) k b (fun j => X i (i + b + j)%nat) c))
        p separated Hp); intros; now apply best_sums_bound. }
    eapply Rle_trans; [| apply layer_bounds; [exact separated | | exact Hp]].
    - apply sum_on_le. intros i Hi Hpi. pose proof (how_many_strict _ _ _ Hi Hpi).
      destruct Hp as [Hk _].
      rewrite entry_column. unfold cell. rewrite row_tabulate, entry_tabulate, !whole_add by lia.
      apply Rle_refl.
    - intros c. now rewrite column_length, tabulate_length.
  Qed.

  Definition by_classes : bigZ :=
    maximum b (fun class =>
      let on_class f := summed n (fun j => if (j mod b =? class)%nat then f j else 0%bigZ) in
      on_class (fun i => on_class (X i))).

  Lemma by_classes_bound p : (forall i j, (i < n)%nat -> (j < n)%nat -> 0 <= whole (X i j)) ->
    any_two n p (fun i j => i mod b = j mod b)%nat ->
    pair_sum n p (fun i j => whole (X i j)) <= whole by_classes.
  Proof.
    intros HX Hp.
    assert (exists class, (class < b)%nat /\
      forall j, (j < n)%nat -> p j = true -> (j mod b)%nat = class)
      as (class & Hclass & Hin).
    { clear HX. induction n as [| u IH]; [exists O; split; lia |]. destruct (p u) eqn:Hu.
      - exists (u mod b)%nat. split; [apply Nat.mod_upper_bound; lia |]. intros j Hj Hpj.
        destruct (Nat.eq_dec j u) as [-> |]; [reflexivity | apply Hp; auto; lia].
      - destruct IH as (class & Hclass & Hin); [intros i j Hij; apply Hp; lia |].
        exists class. split; [easy |]. intros j Hj Hpj.
        destruct (Nat.eq_dec j u); [congruence | apply Hin; auto; lia]. }
    assert (Hwiden : forall f g, (forall j, (j < n)%nat -> 0 <= f j <= whole (g j)) ->
      0 <= sum_on n p f
      <= whole (summed n (fun j => if (j mod b =? class)%nat then g j else 0%bigZ))).
    { intros f g H. rewrite whole_summed. split; [apply sum_nonneg | apply sum_le]; intros j Hj;
        specialize (H j Hj); destruct (p j) eqn:Hpj; try lra.
      - now rewrite (Hin j Hj Hpj), Nat.eqb_refl.
      - destruct (_ =? _)%nat; rewrite ?whole_0; lra. }
    refine (Rle_trans _ _ _ _ (le_maximum b _ class Hclass)).
    apply Hwiden. intros i Hi. apply Hwiden. intros j Hj. split; [auto | apply Rle_refl].
  Qed.
End Bounds.
