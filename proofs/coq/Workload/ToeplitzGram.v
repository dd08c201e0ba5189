(** The general programme for a Toeplitz factor, with no product of matrices. *)
From Coq Require Import Arith Reals List Bool Lra Lia.
From Certify Require Import Statements Sums Numbers Vectors.
From Certify Require Import WorkloadRules Patterns Sensitivity ToeplitzSensitivity.
From Certify Require Import ListLoops WordProducts Programme.
Import ListNotations.
Open Scope R_scope.

Lemma gram_past n c i j : (n <= i \/ n <= j)%nat -> gram n (toeplitz c) i j = 0.
Proof.
  intros [H | H]; apply sum_zero; intros t Ht;
    [rewrite (toeplitz_above c t i) | rewrite (toeplitz_above c t j)]; (ring || lia).
Qed.

Lemma toeplitz_gram_holds : toeplitz_gram_statement.
Proof.
  intros n c i j. cbv zeta.
  destruct (Nat.ltb_spec i n), (Nat.ltb_spec j n); cbn [andb]; [| apply gram_past; lia ..].
  destruct n as [| n]; [lia |]. unfold gram.
  rewrite sum_last, sum_first, (toeplitz_above c 0), Rmult_0_l, Rplus_0_l by lia.
  now rewrite !(toeplitz_below c n) by lia.
Qed.

(** A symmetric sum, by the distance from the diagonal. *)
Lemma sum_by_lags k (X : matrix) : (forall l l', 0 <= X l l') -> (forall l l', X l l' = X l' l) ->
  sum k (fun l => sum k (X l)) <= sum k (fun l => X l l + 2 * sum k (fun g => X l (l + S g)%nat)).
Proof.
  intros Hsign Hsymmetric.
  apply Rle_trans with (sum k (fun l => X l l + 2 * sum (k - S l) (fun g => X l (l + S g)%nat))).
  - right. induction k as [| k IH]; [reflexivity |]. rewrite !sum_last, Nat.sub_diag.
    cbn [sum]. rewrite sum_plus, IH, (sum_ext k (X k) _ (fun l _ => Hsymmetric k l)). symmetry.
    rewrite (sum_ext k _ (fun l =>
      X l l + 2 * sum (k - S l) (fun g => X l (l + S g)%nat) + 2 * X l k)), sum_plus, sum_scale_l.
    + ring.
    + intros l Hl. replace (S k - S l)%nat with (S (k - S l)) by lia. rewrite sum_last.
      replace (l + S (k - S l))%nat with k by lia. ring.
  - apply sum_le. intros l _. apply Rplus_le_compat_l, Rmult_le_compat_l; [lra |].
    apply sum_prefix_le; [lia | auto].
Qed.

(** The absolute values of the first n entries. *)
Fixpoint sizes (n : nat) (v : list bigZ) : list bigZ :=
  match n with O => [] | S n => BigZ.abs (item v 0) :: sizes n (tl v) end.

Lemma sizes_tabulated n : forall v, sizes n v = tabulate n (fun j => BigZ.abs (item v j)).
Proof.
  unfold tabulate. induction n as [| n IH]; intros v; [reflexivity |]. cbn [sizes seq map].
  rewrite IH, <- seq_shift, map_map. f_equal. apply map_ext. now intros [| j]; destruct v.
Qed.

Fixpoint later_sums (v : list bigZ) : list bigZ :=
  match v with [] => [] | x :: v => let rest := later_sums v in (item rest 0 + x)%bigZ :: rest end.

Lemma entry_later_sums v : forall i,
  entry (later_sums v) i = entry (later_sums v) (S i) + entry v i.
Proof.
  induction v as [| x v IH]; intros i; [cbn [later_sums]; rewrite !entry_nil; ring |].
  destruct i as [| i]; [apply whole_add | exact (IH i)].
Qed.

Lemma later_sums_length v : length (later_sums v) = length v.
Proof. induction v; simpl; auto. Qed.

Section Column.
  (** d is the last row of the matrix: its first column, reversed. *)
  Variables (n k b : nat) (d : list bigZ) (c : nat -> R).
  Notation X := (gram n (toeplitz c)).
  Hypotheses (full : length d = n)
    (reversed : forall j, (j < n)%nat -> entry d j = c (n - S j)%nat).

  Lemma gram_step i j : X i j = X (S i) (S j) + entry d i * entry d j.
  Proof.
    rewrite (toeplitz_gram_holds n c i j).
    destruct (Nat.ltb_spec i n), (Nat.ltb_spec j n); cbn [andb]; [now rewrite !reversed | ..];
      rewrite gram_past, ?(entry_past d i), ?(entry_past d j) by lia; ring.
  Qed.

  (** * A minimum separation: each row of X comes from the one below, which is then dropped *)

  Definition row_above (i : nat) (below : list bigZ) : list bigZ :=
    added n (tl below) (times d (repeat (item d i) n)).

  Fixpoint gram_row (rows i : nat) : list bigZ :=
    match rows with O => [] | S rows => row_above i (gram_row rows (S i)) end.

  Lemma entry_gram_row rows : forall i j, (i + rows = n)%nat -> entry (gram_row rows i) j = X i j.
  Proof.
    induction rows as [| rows IH]; intros i j Hi; [now rewrite gram_past, entry_nil by lia |].
    cbn [gram_row]. unfold row_above. destruct (le_lt_dec n j).
    - rewrite gram_past, entry_past by (rewrite ?added_length; lia). reflexivity.
    - rewrite entry_added, entry_tl, IH, entry_times, (gram_step i j), Rmult_comm by lia.
      do 2 f_equal. unfold entry at 1, item at 1.
      now rewrite (nth_indep _ _ (item d i)), nth_repeat by now rewrite repeat_length.
  Qed.

  Definition row_shares (i : nat) (v : list bigZ) : list bigZ :=
    shares n k b i (BigZ.abs (item v i)) (sizes (S i - b) v)
      (sizes (n - (i + b)) (skipn (i + b) v)).

  Fixpoint scan (rows i : nat) : list bigZ * list (list bigZ) :=
    match rows with
    | O => ([], [])
    | S rows => let (below, done) := scan rows (S i) in
                let v := row_above i below in (v, row_shares i v :: done)
    end.

  Lemma scan_rows rows : forall i, (i + rows = n)%nat ->
    scan rows i = (gram_row rows i, map (fun i => row_shares i (gram_row (n - i) i)) (seq i rows)).
  Proof.
    induction rows as [| rows IH]; intros i Hi; [reflexivity |]. cbn [scan seq map].
    rewrite IH by lia. now replace (n - i)%nat with (S rows) by lia.
  Qed.

  Definition by_rows : bigZ := best_shares n k b (snd (scan n 0)).

  Lemma by_rows_bound p : (1 <= b)%nat -> spaced n k b p ->
    pair_sum n p (interaction Gaussian n (toeplitz c)) <= whole by_rows.
  Proof.
    intros Hb Hp. set (Y i j := BigZ.abs (item (gram_row (n - i) i) j)).
    replace by_rows with (by_ranks n k b Y).
    - refine (Rle_trans _ _ _ _ (by_ranks_bound n k b Y p Hb Hp)).
      apply sum_on_le. intros i Hi _. apply sum_on_le. intros j _ _. unfold Y. rewrite whole_abs.
      right. symmetry. apply (f_equal Rabs), entry_gram_row. lia.
    - unfold by_rows, by_ranks. rewrite scan_rows by reflexivity. f_equal. apply map_ext. intros i.
      unfold row_shares. rewrite !sizes_tabulated. cbv zeta. f_equal. apply map_ext. intros j.
      unfold Y, item. now rewrite nth_skipped.
  Qed.

  (** * Epochs: only the diagonals at 0, b, 2b, ... count *)

  Definition diagonal (lag : nat) : list bigZ := later_sums (times d (skipn lag d)).

  Lemma entry_diagonal lag i : entry (diagonal lag) i = X i (i + lag)%nat.
  Proof.
    assert (H : (n <= i + n)%nat) by lia. revert H. generalize n at 2. intros rows. revert i.
    unfold diagonal. induction rows as [| rows IH]; intros i Hi.
    - pose proof (times_length d (skipn lag d)).
      now rewrite gram_past, entry_past by (rewrite ?later_sums_length; lia).
    - rewrite entry_later_sums, IH, entry_times, (gram_step i) by lia. do 2 f_equal.
      unfold entry, item. now rewrite nth_skipped, Nat.add_comm.
  Qed.

  Fixpoint lag_sums (lags : nat) : list bigZ :=
    match lags with
    | O => sizes n (diagonal 0)
    | S l => let v := sizes n (diagonal (lags * b)) in added n (lag_sums l) (added n v v)
    end.

  Lemma entry_lag_sums lags i : (i < n)%nat ->
    entry (lag_sums lags) i = Rabs (X i i) + 2 * sum lags (fun g => Rabs (X i (i + S g * b)%nat)).
  Proof.
    intros Hi. assert (H : forall lag, entry (sizes n (diagonal lag)) i = Rabs (X i (i + lag)%nat))
      by (intros; now rewrite sizes_tabulated, entry_tabulate, whole_abs, <- entry_diagonal).
    induction lags as [| l IH]; cbn [lag_sums sum];
      [rewrite H, Nat.add_0_r | rewrite !entry_added, IH, H by assumption]; ring.
  Qed.

  Definition by_lags : bigZ := by_classes k b (item (lag_sums k)).

  Lemma by_lags_bound p : (1 <= b)%nat -> n = (k * b)%nat ->
    any_two n p (fun i j => i mod b = j mod b)%nat ->
    pair_sum n p (interaction Gaussian n (toeplitz c)) <= whole by_lags.
  Proof.
    intros Hb Hn. rewrite Hn at 1 2.
    apply by_classes_bound; [exact Hb | apply interaction_nonneg |].
    intros class Hclass step. eapply Rle_trans; [apply sum_by_lags |].
    - intros. apply interaction_nonneg.
    - intros. apply (f_equal Rabs), sum_ext. intros. apply Rmult_comm.
    - apply sum_le. intros l Hl. fold (entry (lag_sums k) (step l)). unfold step.
      rewrite entry_lag_sums by nia. right. do 2 f_equal. apply sum_ext. intros g _.
      now replace (l * b + class + S g * b)%nat with ((l + S g) * b + class)%nat by lia.
  Qed.
End Column.
