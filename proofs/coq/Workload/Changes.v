(** The test that one person can make a given change. *)
From Coq Require Import Arith ZArith Reals List Bool Lra Lia.
From Certify Require Import Statements Sums Numbers Literals Vectors Settings.
Open Scope R_scope.

Definition all_pairs (n : nat) (p : nat -> bool) (test : Z -> Z -> bool) : bool :=
  let touched := map Z.of_nat (filter p (seq 0 n)) in
  forallb (fun i => forallb (fun j => if (i <? j)%Z then test i j else true) touched) touched.

Lemma all_pairs_true n p test (Q : nat -> nat -> Prop) : all_pairs n p test = true ->
  (forall i j, test (Z.of_nat i) (Z.of_nat j) = true -> Q i j) -> any_two n p Q.
Proof.
  intros H HQ i j Hij Hi Hj. apply HQ. unfold all_pairs in H. set (touched := map _ _) in H.
  assert (Hin : forall u, (u < n)%nat -> p u = true -> In (Z.of_nat u) touched)
    by (intros u Hu Hp; apply in_map, filter_In; rewrite in_seq; split; [lia | exact Hp]).
  rewrite forallb_forall in H. specialize (H _ (Hin i ltac:(lia) Hi)).
  rewrite forallb_forall in H. specialize (H _ (Hin j ltac:(lia) Hj)).
  destruct (Z.ltb_spec (Z.of_nat i) (Z.of_nat j)); [exact H | lia].
Qed.

Definition is_pattern (s : setting) (p : nat -> bool) : bool :=
  let n := width s in let b := Z.of_nat (b_of s) in
  match rule_of s with
  | Once => (how_many n p <=? 1)%nat
  | Separated k _ => (how_many n p <=? k)%nat && all_pairs n p (fun i j => i + b <=? j)%Z
  | Epochs _ => all_pairs n p (fun i j => i mod b =? j mod b)%Z
  end.

Lemma is_pattern_true s p : is_pattern s p = true -> pattern (problem_of s) p.
Proof.
  unfold is_pattern, pattern, b_of. cbn [participation steps problem_of].
  destruct (rule_of s) as [| k b | k]; rewrite ?andb_true_iff, ?Nat.leb_le; [easy | |].
  - intros [Hk H]. split; [exact Hk |]. apply (all_pairs_true _ _ _ _ H).
    intros i j Hapart%Z.leb_le. lia.
  - intros H. apply (all_pairs_true _ _ _ _ H). intros i j. rewrite Z.eqb_eq, <- !Nat2Z.inj_mod.
    apply Nat2Z.inj.
Qed.

(** The change is x over d. *)
Definition is_change (s : setting) (d : bigZ) (x : list bigZ) : bool :=
  (0 <? d)%bigZ && every (width s) (fun j => BigZ.abs (item x j) <=? d)%bigZ &&
  is_pattern s (fun j => negb (item x j =? 0)%bigZ).

Lemma is_change_true s d x : is_change s d x = true -> exists p, pattern (problem_of s) p /\
  forall j, (j < width s)%nat -> Rabs (entry x j / whole d) <= if p j then 1 else 0.
Proof.
  unfold is_change. rewrite !andb_true_iff, whole_ltb, whole_0.
  intros [[Hd Hsmall] Hpattern%is_pattern_true]. eexists. split; [exact Hpattern |]. intros j Hj.
  pose proof (every_true _ _ Hsmall j Hj) as H. apply whole_leb in H. rewrite whole_abs in H.
  unfold Rdiv, entry. rewrite Rabs_mult, Rabs_inv, (Rabs_pos_eq (whole d)) by lra.
  apply div_le_iff; [exact Hd |]. destruct (item x j =? 0)%bigZ eqn:Hzero; cbn [negb]; [| lra].
  apply whole_eqb in Hzero. rewrite Hzero, whole_0, Rabs_R0. lra.
Qed.
