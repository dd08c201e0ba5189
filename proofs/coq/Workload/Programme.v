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

(** For each c < k, the largest sum over at most c of the n values. *)
Definition best_sums (n k b : nat) (values : list bigZ) : nat -> bigZ :=
  let layers := iterates k (next_layer b values) [] in fun c => best_below n (row layers c).

Lemma best_sums_bound n k b f c p : (1 <= b)%nat -> (c < k)%nat -> spaced n c b p ->
  sum_on n p (fun j => whole (f j)) <= whole (best_sums n k b (tabulate n f) c).
Proof.
  intros Hb Hc Hp. unfold best_sums, row. rewrite nth_iterates by assumption.
  replace (Nat.iter _ _ _) with (layer b (fun _ => tabulate n f) c)
    by (clear; induction c; simpl; congruence).
  eapply Rle_trans; [| apply (layer_bounds n c b _ p Hb (fun _ => tabulate_length n f) Hp)].
  apply sum_on_le. intros j Hj _. rewrite entry_tabulate by assumption. apply Rle_refl.
Qed.

(** * A minimum separation *)

Section Ranks.
  Variables (n k b : nat).

  (** The v_i of docs/format.md, from row i of X: its own entry, and those at least b away. *)
  Definition shares (i : nat) (own : bigZ) (earlier later : list bigZ) : list bigZ :=
    let before := best_sums (S i - b) k b earlier in
    let after := best_sums (n - (i + b)) k b later in
    tabulate k (fun c => own + before c + after (k - 1 - c)%nat)%bigZ.
  Definition best_shares (v : list (list bigZ)) : bigZ := best_below n (layer b (column v) k).

  (** [X i] is applied once for each row, so it may prepare that row. *)
  Definition by_ranks (X : nat -> nat -> bigZ) : bigZ :=
    best_shares (tabulate n (fun i => let Xi := X i in
      shares i (Xi i) (tabulate (S i - b) Xi)
        (tabulate (n - (i + b)) (fun j => Xi (i + b + j)%nat)))).

  Lemma by_ranks_bound X p : (1 <= b)%nat -> spaced n k b p ->
    pair_sum n p (fun i j => whole (X i j)) <= whole (by_ranks X).
  Proof.
    intros Hb Hp. unfold by_ranks, best_shares, shares. eapply Rle_trans.
    { refine (workload_rows_holds n k b _ (fun i c => _) (fun i c => _) p Hb Hp _ _);
        intros i c q _; [apply (best_sums_bound _ k b (X i) c q Hb) |
                         apply (best_sums_bound _ k b (fun j => X i (i + b + j)%nat) c q Hb)]. }
    eapply Rle_trans; [| apply layer_bounds; [exact Hb | | exact Hp]].
    - apply sum_on_le. intros i Hi Hpi. pose proof (how_many_strict _ _ _ Hi Hpi).
      destruct Hp as [Hk _].
      rewrite entry_column. unfold cell. rewrite row_tabulate, entry_tabulate, !whole_add by lia.
      apply Rle_refl.
    - intros c. now rewrite column_length, tabulate_length.
  Qed.
End Ranks.

(** * Epochs *)

Lemma within_class k b p : (1 <= b)%nat -> any_two (k * b) p (fun i j => i mod b = j mod b)%nat ->
  exists class, (class < b)%nat /\ forall f, (forall j, 0 <= f j) ->
    sum_on (k * b) p f <= sum k (fun l => f (l * b + class)%nat).
Proof.
  intros Hb Hp.
  assert (exists class, (class < b /\ forall j, j < k * b -> p j = true -> j mod b = class)%nat)
    as (class & Hclass & Hin).
  { induction (k * b)%nat as [| u IH]; [exists O; split; lia |]. destruct (p u) eqn:Hu.
    - exists (u mod b)%nat. split; [apply Nat.mod_upper_bound; lia |]. intros j Hj Hpj.
      destruct (Nat.eq_dec j u) as [-> |]; [reflexivity | apply Hp; auto; lia].
    - destruct IH as (class & Hclass & Hin); [intros i j Hij; apply Hp; lia |].
      exists class. split; [easy |]. intros j Hj Hpj.
      destruct (Nat.eq_dec j u); [congruence | apply Hin; auto; lia]. }
  exists class. split; [exact Hclass |]. intros f Hf. unfold sum_on. rewrite sum_blocks.
  apply sum_le. intros l Hl. rewrite (sum_single b class); [| exact Hclass |].
  - destruct (p _); [apply Rle_refl | apply Hf].
  - intros i Hi Hne. destruct (p _) eqn:Hpi; [| reflexivity]. apply Hin in Hpi; [| nia].
    rewrite <- (Nat.mod_unique _ b l i) in Hpi; lia.
Qed.

(** The largest sum of v over the b full patterns. *)
Definition by_classes (k b : nat) (v : nat -> bigZ) : bigZ :=
  maximum b (fun class => summed k (fun l => v (l * b + class)%nat)).

Lemma by_classes_bound k b (X : matrix) v p : (1 <= b)%nat -> (forall i j, 0 <= X i j) ->
  (forall class, (class < b)%nat -> let step l := (l * b + class)%nat in
     sum k (fun l => sum k (fun l' => X (step l) (step l')))
     <= sum k (fun l => whole (v (step l)))) ->
  any_two (k * b) p (fun i j => i mod b = j mod b)%nat ->
  pair_sum (k * b) p X <= whole (by_classes k b v).
Proof.
  intros Hb HX Hv (class & Hclass & Hwithin)%(within_class _ _ _ Hb).
  refine (Rle_trans _ _ _ _ (le_maximum b _ class Hclass)). rewrite whole_summed.
  refine (Rle_trans _ _ _ _ (Hv class Hclass)).
  eapply Rle_trans; [apply sum_on_le; intros; apply Hwithin, HX |].
  apply (Hwithin (fun i => sum k (fun l => X i (l * b + class)%nat))). intros. now apply sum_nonneg.
Qed.
