(** Loops over lists of big integers that the checkers of the kind [workload] share. *)
From Coq Require Import Arith Reals List Lra Lia.
From Certify Require Import Statements Sums Numbers Vectors WorkloadRules.
Import ListNotations.
Open Scope R_scope.

Lemma entry_tl v i : entry (tl v) i = entry v (S i).
Proof. now destruct v, i. Qed.

Lemma entry_past v i : (length v <= i)%nat -> entry v i = 0.
Proof. intros H. unfold entry, item. now rewrite nth_overflow. Qed.

(** * Sums and maxima of a function *)

Definition summed (n : nat) (f : nat -> bigZ) : bigZ := total_of (tabulate n f).
Definition maximum (n : nat) (f : nat -> bigZ) : bigZ := largest_of (tabulate n f).

Lemma whole_summed n f : whole (summed n f) = sum n (fun i => whole (f i)).
Proof. unfold summed. rewrite whole_total_of, tabulate_length. apply sum_ext, entry_tabulate. Qed.

Lemma le_maximum n f i : (i < n)%nat -> whole (f i) <= whole (maximum n f).
Proof. intros Hi. rewrite <- (entry_tabulate n) by assumption. apply entry_le_largest_of. Qed.

Lemma maximum_nonneg n f : 0 <= whole (maximum n f).
Proof.
  rewrite <- (entry_past (tabulate n f) n);
    [apply entry_le_largest_of | now rewrite tabulate_length].
Qed.

Lemma whole_maximum n f : whole (maximum n f) = largest n (fun i => whole (f i)).
Proof.
  apply Rle_antisym; [| apply largest_le; [apply maximum_nonneg | apply le_maximum]].
  unfold maximum, tabulate. generalize (fun i => proj1 (in_seq n 0 i)).
  induction (seq 0 n) as [| i l IH]; intros Hin; [apply largest_nonneg |].
  cbn [map largest_of fold_right]. rewrite whole_max. apply Rmax_lub; [| auto with datatypes].
  apply (le_largest n i (fun i => whole (f i))), Hin. now left.
Qed.

Definition squared (x : bigZ) : bigZ := (x * x)%bigZ.
Lemma whole_squared x : whole (squared x) = whole x ^ 2.
Proof. unfold squared. rewrite whole_mul. ring. Qed.

Definition power (N : noise_kind) : bigZ -> bigZ :=
  match N with Laplace => BigZ.abs | Gaussian => squared end.
Lemma whole_power N x : whole (power N x) = raised N (whole x).
Proof. destruct N; [apply whole_abs | apply whole_squared]. Qed.

(** The sum of [power N] over the first n entries. *)
Definition powers (N : noise_kind) (n : nat) (v : list bigZ) : bigZ :=
  summed n (fun i => power N (item v i)).
Lemma whole_powers N n v : whole (powers N n v) = sum n (fun i => raised N (entry v i)).
Proof. unfold powers. rewrite whole_summed. apply sum_ext. intros. apply whole_power. Qed.

(** * Other shapes *)

Definition columns (n : nat) (a : list (list bigZ)) : list (list bigZ) := tabulate n (column a).
Lemma cell_columns n a j i : (j < n)%nat -> cell (columns n a) j i = cell a i j.
Proof. intros Hj. unfold cell at 1, columns. rewrite row_tabulate by easy. apply entry_column. Qed.

Definition delayed (b : nat) (v : list bigZ) : list bigZ := repeat 0%bigZ b ++ v.
Lemma entry_delayed b v t : entry (delayed b v) t = if (b <=? t)%nat then entry v (t - b) else 0.
Proof.
  revert t. induction b as [| b IH]; intros t; [now rewrite Nat.sub_0_r |].
  destruct t; [reflexivity | apply IH].
Qed.

Fixpoint added (n : nat) (v w : list bigZ) : list bigZ :=
  match n with O => [] | S n => (item v 0 + item w 0)%bigZ :: added n (tl v) (tl w) end.

Lemma added_length n : forall v w, length (added n v w) = n.
Proof. induction n; simpl; auto. Qed.

Lemma entry_added n v w t : (t < n)%nat -> entry (added n v w) t = entry v t + entry w t.
Proof.
  revert v w t. induction n as [| n IH]; intros v w [| t] Ht; try lia; [apply whole_add |].
  rewrite <- (entry_tl v), <- (entry_tl w). apply IH. lia.
Qed.

(** x, f x, f (f x), ...: n of them. *)
Fixpoint iterates {A} (n : nat) (f : A -> A) (x : A) : list A :=
  match n with O => [] | 1%nat => [x] | S n => x :: iterates n f (f x) end.

Lemma nth_iterates {A} n (f : A -> A) x d default :
  (d < n)%nat -> nth d (iterates n f x) default = Nat.iter d f x.
Proof.
  revert x d. induction n as [| [| n] IH]; intros x [| d] Hd; try (lia || reflexivity).
  etransitivity; [apply (IH (f x) d); lia |]. clear. induction d; simpl in *; congruence.
Qed.

(** Unlike [injection], this unfolds nothing. *)
Lemma Some_inj {A} (x y : A) : Some x = Some y -> x = y.
Proof. congruence. Qed.
