(** Arithmetic on numbers that are held as their squares. A result is exact when the root of the
    product of the squares is rational, so when either is 0. *)
From Coq Require Import Reals Lra Psatz.
From Certify Require Import Statements Sums Numbers Enclosures.
Open Scope R_scope.

Definition rooted (x : bigQ) : R := sqrt (real x).

Lemma rooted_nonneg x : 0 <= rooted x.
Proof. apply sqrt_pos. Qed.

Lemma rooted_square x : 0 <= real x -> rooted (square x) = real x.
Proof. unfold rooted. rewrite real_square. apply sqrt_pow2. Qed.

Lemma rooted_1 : rooted 1 = 1.
Proof. unfold rooted. now rewrite real_1, sqrt_1. Qed.

Lemma real_positive_part x : real (larger 0 x) = rooted x ^ 2.
Proof.
  unfold rooted. rewrite real_larger, real_0.
  apply Rmax_case_strong; intros H; [rewrite sqrt_neg_0 by lra; ring | now rewrite pow2_sqrt].
Qed.

Definition product_of (x y : bigQ) : bigQ := (larger 0 x * y)%bigQ.
Definition quotient_of (x y : bigQ) : bigQ := product_of x (BigQ.inv y).

Lemma rooted_product x y : rooted (product_of x y) = rooted x * rooted y.
Proof.
  unfold rooted at 1, product_of.
  now rewrite real_mul, real_positive_part, sqrt_mult_alt, sqrt_pow2
    by auto using pow2_ge_0, rooted_nonneg.
Qed.

Lemma rooted_quotient x y : rooted (quotient_of x y) = rooted x / rooted y.
Proof.
  unfold quotient_of. rewrite rooted_product. unfold rooted. now rewrite real_inv, sqrt_inv.
Qed.

Definition cross_term (x y : bigQ) : bigQ := (2 * sqrt_above (product_of x y))%bigQ.
Definition sum_above (x y : bigQ) : bigQ := (larger 0 x + larger 0 y + cross_term x y)%bigQ.
Definition difference_below (x y : bigQ) : bigQ :=
  (if at_most y x then larger 0 x + larger 0 y - cross_term x y else 0)%bigQ.

Lemma cross_term_ge x y : 2 * (rooted x * rooted y) <= real (cross_term x y).
Proof.
  unfold cross_term. rewrite <- rooted_product, real_mul, real_2.
  apply Rmult_le_compat_l; [lra | apply sqrt_above_ge].
Qed.

Lemma sum_above_ge x y : rooted x + rooted y <= rooted (sum_above x y).
Proof.
  rewrite <- (sqrt_pow2 (_ + _)) by (apply Rplus_le_le_0_compat; apply rooted_nonneg).
  apply sqrt_le_1_alt. unfold sum_above. rewrite !real_add, !real_positive_part.
  pose proof (cross_term_ge x y). lra.
Qed.

Lemma difference_below_le x y : rooted (difference_below x y) <= Rmax 0 (rooted x - rooted y).
Proof.
  unfold difference_below. apply Rmax_Rle. destruct (at_most y x) eqn:H; [right | left].
  - apply at_most_true, sqrt_le_1_alt in H. fold (rooted x) (rooted y) in H.
    rewrite <- (sqrt_pow2 (rooted x - _)) by lra. apply sqrt_le_1_alt.
    rewrite real_sub, real_add, !real_positive_part. pose proof (cross_term_ge x y). lra.
  - unfold rooted. rewrite real_0, sqrt_0. lra.
Qed.
