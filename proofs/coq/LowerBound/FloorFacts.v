(** The facts that both checkers of the kind [lower-bound] give. *)
From Coq Require Import Arith Reals ZArith List Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Enclosures Claims.
From Certify Require Import LowerBoundRules Mixing FloorFinite.
Import ListNotations.
Open Scope R_scope.

Definition exact (z : Z) : bigQ := integer (BigZ.of_Z z).
Lemma real_exact z : real (exact z) = IZR z.
Proof. unfold exact. now autorewrite with real. Qed.

#[export] Hint Rewrite real_exact : real.

Definition pi_bound : bigQ := (exact 355 / exact 113)%bigQ.

Lemma over_pi_bound x y d : 0 <= x <= y -> 0 < d -> x / (d * pi_above ^ 2) <= y / (d * PI ^ 2).
Proof.
  intros Hxy Hd. pose proof pi_le_pi_above. pose proof PI_RGT_0.
  assert (0 < PI ^ 2 <= pi_above ^ 2) by (split; nra).
  apply Rmult_le_compat; [lra | apply Rlt_le, Rinv_0_lt_compat; nra | lra |].
  apply Rinv_le_contravar; nra.
Qed.

(** Both optimal constants are at least p ln^3 2 / (q pi^2). *)
Section Facts.
  Variables p q : Z.
  Hypothesis positive : (0 < p /\ 0 < q)%Z.
  Hypothesis constants : let c := IZR p * ln 2 ^ 3 / (IZR q * PI ^ 2) in
    unavoidable_constant mean_se c /\ unavoidable_constant max_se c.

  Definition constant : bigQ := (exact p * cube ln2_below / (exact q * square pi_bound))%bigQ.
  Definition constant_facts : facts :=
    [(OptimalConstant Max, constant); (OptimalConstant Mean, constant)].

  Lemma constant_facts_hold n r A B : hold n r A B constant_facts.
  Proof.
    assert (Hle : real constant <= IZR p * ln 2 ^ 3 / (IZR q * PI ^ 2)).
    { destruct positive as [Hp%IZR_lt Hq%IZR_lt]. pose proof ln2_between.
      assert (0 <= real ln2_below ^ 3 <= ln 2 ^ 3) by (split; [apply pow_le | apply pow_incr]; lra).
      unfold constant, pi_bound. autorewrite with real. apply over_pi_bound; nra. }
    repeat apply Forall_cons; [.. | constructor]; intros c Hc;
      apply constants; exact (Rlt_le_trans _ _ _ Hc Hle).
  Qed.

  Lemma constant_facts_sound : sound (Some constant_facts).
  Proof. apply (sound_of 0 0 T T), constant_facts_hold. Qed.

  Definition floor_facts (n : Z) (x : bigQ) : facts :=
    length_facts n ++ (OptimalSe Max, x) :: (OptimalSe Mean, x) :: constant_facts.

  Lemma floor_facts_sound n x : (0 < n)%Z -> unavoidable mean_se (Z.to_nat n) (real x) ->
    sound (Some (floor_facts n x)).
  Proof.
    intros Hn H. apply (sound_of (Z.to_nat n) 0 T T).
    rewrite <- (Z2Nat.id n) at 2 by lia. apply length_facts_hold.
    apply Forall_cons, Forall_cons, constant_facts_hold; [apply unavoidable_max |]; exact H.
  Qed.
End Facts.
