(** The checker of a right factor, which factors and a ball both have: its sensitivity from both
    sides. *)
From Coq Require Import Arith Reals List Bool FunctionalExtensionality Lra Lia Psatz.
From Certify Require Import Statements Sums Numbers Literals Vectors.
From Certify Require Import WorkloadRules Patterns Sensitivity ListLoops WordProducts Programme.
From Certify Require Import Settings Envelope ToeplitzGram Changes.
Import ListNotations.
Open Scope R_scope.

(** A column, like the change, is the first row of its grid. The statement names [right_table]. *)
Inductive shape := InFull (r : nat) | Columns (programme : bool).
Record right_factor := { shaped : shape; right_table : table; change_grid : grid }.

Definition inner_size (s : setting) (h : shape) : nat :=
  match h with InFull r => r | Columns _ => width s end.
Definition laid (h : shape) (a : matrix) : matrix :=
  match h with InFull _ => a | Columns _ => toeplitz (a O) end.
Definition matrix_in (f : right_factor) : matrix := laid (shaped f) (tabled (right_table f)).
Definition grid_matrix (h : shape) (g : grid) : matrix :=
  scaled (/ whole (divisor g)) (laid h (cell (entries g))).

Lemma matrix_in_grid f : matrix_in f = grid_matrix (shaped f) (of_table (right_table f)).
Proof.
  unfold matrix_in, grid_matrix. rewrite tabled_grid. destruct (shaped f); [reflexivity |].
  extensionality t. extensionality j. unfold laid, toeplitz, scaled. destruct (j <=? t)%nat; ring.
Qed.

(** Columns need a square Toeplitz workload. *)
Definition suits (s : setting) (h : shape) : bool :=
  match h with
  | InFull _ => true
  | Columns _ => is_toeplitz (named s) && (height s =? width s)%nat
  end.

Lemma raised_over N x d : raised N (/ d * x) = raised N x / raised N d.
Proof. destruct N; cbn [raised]; unfold Rdiv; rewrite ?Rabs_mult, ?Rabs_inv, <- ?pow_inv; ring. Qed.

Section Numerators.
  Variable s : setting.
  Notation P := (problem_of s). Notation N := (noise_of s). Notation n := (width s).
  Notation k := (k_of s). Notation b := (b_of s).
  Hypothesis posed : well_posed P.

  Definition in_epochs : bool := match rule_of s with Epochs _ => true | _ => false end.

  Lemma in_epochs_true p : in_epochs = true -> pattern P p ->
    n = (k * b)%nat /\ any_two n p (fun i j => i mod b = j mod b)%nat.
  Proof.
    generalize (proj2 (proj2 posed)). unfold in_epochs, pattern, separation, k_of, b_of.
    cbn [participation steps problem_of]. now destruct (rule_of s).
  Qed.

  (** * In full *)

  Definition interactions (r : nat) (by_column : list (list bigZ)) : nat -> nat -> bigZ :=
    match N with
    | Laplace => fun i j => if (i =? j)%nat then powers Laplace r (row by_column i) else 0%bigZ
    | Gaussian => let gram := products r by_column in
                  fun i => let with_i := gram (row by_column i) in fun j => BigZ.abs (with_i j)
    end.

  Lemma interactions_exact r a i j : (i < n)%nat -> (j < n)%nat ->
    whole (interactions r (columns n a) i j) = interaction N r (cell a) i j.
  Proof.
    intros Hi Hj. unfold interactions, interaction. destruct N.
    - destruct (i =? j)%nat; [| reflexivity]. rewrite whole_powers. apply sum_ext. intros.
      now rewrite <- (cell_columns n a i).
    - rewrite whole_abs, whole_products. f_equal. apply sum_ext. intros.
      now rewrite <- (cell_columns n a i), <- (cell_columns n a j).
  Qed.

  Definition over_patterns (X : nat -> nat -> bigZ) : bigZ :=
    if in_epochs
    then by_classes k b (fun i =>
           let Xi := X i in let class := (i mod b)%nat in
           summed k (fun l => Xi (l * b + class)%nat))
    else by_ranks n k b X.

  Lemma over_patterns_bound r a :
    sensitivity_at_most P r (cell a)
      (root N (whole (over_patterns (interactions r (columns n a))))).
  Proof.
    apply (sensitivity_above P). intros p Hp. assert (Hb : (1 <= b)%nat) by apply posed.
    unfold over_patterns. destruct in_epochs eqn:Hepochs.
    - destruct (in_epochs_true p Hepochs Hp) as [Hn Hclass]. change (steps P) with n.
      rewrite Hn at 1. rewrite Hn in Hclass.
      apply by_classes_bound; [exact Hb | apply interaction_nonneg | | exact Hclass].
      intros class Hlt. apply sum_le. intros l Hl. rewrite whole_summed.
      rewrite <- (Nat.mod_unique _ b l class) by lia. apply sum_le. intros l' Hl'.
      rewrite interactions_exact by nia. apply Rle_refl.
    - refine (Rle_trans _ _ _ _ (by_ranks_bound n k b _ p Hb (pattern_spaced P p posed Hp))).
      do 2 (apply sum_on_le; intros). right. symmetry. now apply interactions_exact.
  Qed.

  (** * Toeplitz *)

  Definition by_programme (c : list bigZ) : bigZ :=
    let last_row := tabulate n (fun j => item c (n - S j)) in
    if in_epochs then by_lags n k b last_row else by_rows n k b last_row.

  Lemma by_programme_bound c : N = Gaussian ->
    sensitivity_at_most P n (toeplitz (entry c)) (root N (whole (by_programme c))).
  Proof.
    intros HN. apply (sensitivity_above P). intros p Hp. change (added_noise P) with N. rewrite HN.
    unfold by_programme. destruct in_epochs eqn:Hepochs.
    - destruct (in_epochs_true p Hepochs Hp).
      apply by_lags_bound; [apply tabulate_length | apply entry_tabulate | apply posed | easy ..].
    - apply by_rows_bound; [apply tabulate_length | apply entry_tabulate | apply posed |].
      exact (pattern_spaced P p posed Hp).
  Qed.

  (** * Either shape *)

  (** Elsewhere the programme cannot beat the envelope. *)
  Definition programme_may_win : bool := match N with Gaussian => (1 <? k)%nat | _ => false end.

  Definition ceiling (h : shape) (a : list (list bigZ)) : bigZ :=
    match h with
    | InFull r => over_patterns (interactions r (columns n a))
    | Columns asked =>
        let first := by_envelope s (row a 0) in
        let second := if asked && programme_may_win then by_programme (row a 0) else first in
        if (second <? first)%bigZ then second else first
    end.

  Lemma ceiling_bound h a :
    sensitivity_at_most P (inner_size s h) (laid h (cell a)) (root N (whole (ceiling h a))).
  Proof.
    destruct h as [r | asked]; [apply over_patterns_bound |]. cbn [ceiling].
    destruct (_ <? _)%bigZ; [destruct (_ && _) eqn:H |]; try now apply by_envelope_bound.
    apply by_programme_bound. unfold programme_may_win in H. now destruct asked, N.
  Qed.

  Definition moved (h : shape) (a : list (list bigZ)) (x : list bigZ) : list bigZ :=
    match h with
    | InFull r => tabulate r (fun i => dot (row a i) (firstn n x))
    | Columns _ => convolved n (row a 0) x
    end.

  Lemma entry_moved h a x i : (i < inner_size s h)%nat ->
    entry (moved h a x) i = sum n (fun j => laid h (cell a) i j * entry x j).
  Proof.
    destruct h; [intros Hi | apply entry_convolved]. cbn [moved].
    rewrite entry_tabulate, (whole_dot n) by auto using firstn_le_length.
    apply sum_ext. intros. now rewrite entry_firstn.
  Qed.
End Numerators.

(** The sensitivity is from [root N least] to [root N greatest]. *)
Definition sensitivities (s : setting) (h : shape) (right change : grid) : option (bigQ * bigQ) :=
  let N := noise_of s in let dR := divisor right in
  let dx := divisor change in let x := row (entries change) 0 in
  if (0 <? dR)%bigZ && is_change s dx x && suits s h then
    Some (ratio (powers N (inner_size s h) (moved s h (entries right) x)) (power N (dR * dx)),
          ratio (BigZ.max 0 (ceiling s h (entries right))) (power N dR))
  else None.

Theorem sensitivities_sound s h right change least greatest :
  let P := problem_of s in let N := noise_of s in
  well_posed P -> sensitivities s h right change = Some (least, greatest) ->
  0 < whole (divisor right) /\ suits s h = true /\ 0 <= real least /\ 0 <= real greatest /\
  sensitivity_at_least P (inner_size s h) (grid_matrix h right) (root N (real least)) /\
  sensitivity_at_most P (inner_size s h) (grid_matrix h right) (root N (real greatest)).
Proof.
  intros P N Hposed. unfold sensitivities. cbv zeta. fold N.
  destruct (_ && _) eqn:Htests; [intros H%Some_inj | discriminate].
  rewrite !andb_true_iff, whole_ltb, whole_0 in Htests.
  destruct Htests as [[HdR (p & Hp & Hx)%is_change_true] Hsuits].
  apply pair_equal_spec in H as [<- <-].
  rewrite !real_ratio, whole_max, whole_0, !whole_power, whole_powers, whole_mul.
  unfold Rdiv at 1 3. rewrite <- sum_scale_r.
  erewrite sum_ext by (intros; symmetry; apply raised_over).
  replace (Rmax _ _ / _) with
    (raised N (/ whole (divisor right)) * Rmax 0 (whole (ceiling s h (entries right))))
    by (destruct N; cbn [raised]; rewrite ?Rabs_inv, ?pow_inv; apply Rmult_comm).
  repeat split; trivial.
  - apply sum_nonneg. intros. apply raised_nonneg.
  - apply Rmult_le_pos; [apply raised_nonneg | apply Rmax_l].
  - eexists. split; [apply (change_moves P _ _ p _ Hp Hx) |]. apply root_le, sum_le. intros i Hi.
    rewrite entry_moved, <- sum_scale_l, Rinv_mult by assumption. right. apply f_equal, sum_ext.
    intros. unfold grid_matrix, scaled, Rdiv. ring.
  - apply (sensitivity_scaled P); [now apply Rlt_le, Rinv_0_lt_compat |].
    now apply (sensitivity_weaken _ _ _ _ _ (root_le _ _ _ (Rmax_r _ _))), ceiling_bound.
Qed.

(** The square of [root N x]. *)
Definition squared_norm (N : noise_kind) (x : bigQ) : bigQ :=
  match N with Laplace => square x | Gaussian => x end.

Lemma squared_norm_root N x : 0 <= real x -> sqrt (real (squared_norm N x)) = root N (real x).
Proof. destruct N; [cbn [squared_norm]; rewrite real_square; apply sqrt_pow2 | reflexivity]. Qed.
