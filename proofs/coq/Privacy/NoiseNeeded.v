(** Privacy has a price: the first total of a private counter has a positive error. *)
From Coq Require Import Arith ZArith Reals List Lra Lia Psatz.
From Certify Require Import Statements Sums Series PrivacyRules.
Open Scope R_scope.

Lemma square_expectation_nonneg p f e :
  distribution p -> expectation p (fun k => f k ^ 2) e -> 0 <= e.
Proof.
  intros [Hp _] He. refine (partial_sum_le _ _ e O He). intros k. specialize (Hp k). nra.
Qed.

(** Take a stream of zeros and one that starts with 1, and test whether the first total is below
    1/2. On either stream the test errs only if the noise is 1/2 or more in size, which by
    Chebyshev's inequality has a probability of at most 4 e. *)
Lemma first_error_floor eps n p noise e :
  (1 <= n)%nat -> distribution p -> differentially_private eps n p noise ->
  expectation p (fun k => noise k O ^ 2) e -> 1 <= 4 * (1 + exp eps) * e.
Proof.
  intros Hn [Hp Hmass] Hprivate He. destruct n as [| n]; [lia |].
  set (below x := if Rlt_dec x (1 / 2) then 1 else 0).
  assert (Hbelow : forall x, 0 <= below x <= 1) by (intros; unfold below; destruct Rlt_dec; lra).
  destruct (Hprivate (fun _ => 0%Z) (fun j => match j with O => 1%Z | S _ => 0%Z end)
                     (fun output => below (hd 0 output))) as (P & Q & HP & HQ & Hratio).
  { exists O. split; [lia | now intros [| j]]. }
  { intros. apply Hbelow. }
  cbn [released seq map hd sum] in HP, HQ.
  assert (Hsquares : forall N, sum N (fun k => 4 * (p k * noise k O ^ 2)) <= 4 * e).
  { intros N. rewrite sum_scale_l. apply Rmult_le_compat_l; [lra |].
    apply partial_sum_le; [| exact He]. intros k. specialize (Hp k). nra. }
  assert (Hrare : Q <= 4 * e).
  { apply (series_le _ _ _ HQ). intros N. refine (Rle_trans _ _ _ _ (Hsquares N)).
    apply sum_le. intros k _. specialize (Hp k).
    enough (below (0 + 1 + noise k O) <= 4 * noise k O ^ 2) by nra.
    unfold below. destruct Rlt_dec; nra. }
  assert (Hlikely : 1 <= P + 4 * e).
  { apply (series_le _ _ _ Hmass). intros N. eapply Rle_trans; cycle 1.
    - apply Rplus_le_compat; [refine (partial_sum_le _ _ P N HP) | apply (Hsquares N)].
      intros k. apply Rmult_le_pos; [apply Hp | apply Hbelow].
    - rewrite <- sum_plus. apply sum_le. intros k _. specialize (Hp k).
      enough (1 <= below (0 + 0 + noise k O) + 4 * noise k O ^ 2) by nra.
      unfold below. destruct Rlt_dec; nra. }
  pose proof (exp_pos eps). nra.
Qed.

Theorem noiseless_not_private_holds : noiseless_not_private_statement.
Proof.
  intros eps n p Hn Hp Hprivate. enough (1 <= 4 * (1 + exp eps) * 0) by lra.
  apply (first_error_floor eps n p _ 0 Hn Hp Hprivate), series_limit.
  intros gap Hgap. exists O. intros N _. rewrite sum_zero by (intros; ring). apply Rabs_def1; lra.
Qed.

Lemma average_error_positive eps n bound :
  (1 <= n)%nat -> private_counter average n eps bound -> 0 < bound.
Proof.
  intros Hn (p & noise & se & Hp & Hprivate & Hse & Hbound).
  pose proof (first_error_floor eps n p noise _ Hn Hp Hprivate (Hse O)).
  assert (se O <= sum n se).
  { apply term_le_sum; [exact Hn |]. intros t _.
    exact (square_expectation_nonneg _ _ _ Hp (Hse t)). }
  refine (Rlt_le_trans _ _ _ _ Hbound). apply Rdiv_lt_0_compat; [| now apply lt_0_INR].
  pose proof (exp_pos eps). nra.
Qed.

Theorem private_error_positive_holds : private_error_positive_statement.
Proof.
  intros eps n bound Hn H. apply (average_error_positive eps n bound Hn).
  destruct H as [(p & noise & se & Hp & Hprivate & Hse & Hbound) | H]; [| exact H].
  exists p, noise, se. do 3 (split; [assumption |]).
  exact (Rle_trans _ _ _ (mean_le_largest n se) Hbound).
Qed.
