(** Every rule, and the file that proves it. Each statement is in its topic's *Rules.v. *)
From Certify Require Import BallRules BudgetedRules CascadeRules CompletionRules DualRules LiftRules
  LowerBoundRules NonNormRules PrivacyRules ThresholdFloorRules ThresholdRules TowerRules
  WorkloadRules ZeroOneRules.
From Certify Require BallLeft BallSensitivity Bollobas BollobasUniform BudgetedBounds CascadeBounds
  CascadeFinite CascadeVisits CaseIdentities ClosedForm Completion Cuts DualFloor Entropy
  FloorConstant FloorFinite Lift NoiseNeeded Padding Patterns PrivateCounter Sensitivity ShortStreams
  ThresholdFloor ThresholdInequality ToeplitzGram ToeplitzSensitivity TowerFactors Twins TwoByTwo
  TwoByTwoGram Waves ZeroOne ZeroOneTree.

(** * T_2 and the triangle inequality *)

Theorem case_identities : case_identities_statement.
Proof. exact CaseIdentities.case_identities_holds. Qed.
Theorem gram_bound : gram_bound_statement.
Proof. exact TwoByTwoGram.gram_bound_holds. Qed.
Theorem determinant_bound : determinant_bound_statement.
Proof. exact TwoByTwo.determinant_bound_holds. Qed.
Theorem triangle_gaps : triangle_gaps_statement.
Proof. exact TwoByTwo.triangle_gaps_holds. Qed.

(** * Cascades *)

Theorem cascade_max : cascade_max_statement.
Proof. exact CascadeBounds.cascade_max_holds. Qed.
Theorem cascade_mean : cascade_mean_statement.
Proof. exact CascadeBounds.cascade_mean_holds. Qed.
Theorem cascade_finite : cascade_finite_statement.
Proof. exact CascadeFinite.cascade_finite_holds. Qed.
Theorem cascade_visits : cascade_visits_statement.
Proof. exact CascadeVisits.cascade_visits_holds. Qed.

(** * Budgeted cascades *)

Theorem budgeted_cascade_max : budgeted_cascade_max_statement.
Proof. exact BudgetedBounds.budgeted_cascade_max_holds. Qed.
Theorem budgeted_cascade_mean : budgeted_cascade_mean_statement.
Proof. exact BudgetedBounds.budgeted_cascade_mean_holds. Qed.

(** * Completion *)

Theorem completion : completion_statement.
Proof. exact Completion.completion_holds. Qed.
Theorem completion_gram : completion_gram_statement.
Proof. exact Completion.completion_gram_holds. Qed.
Theorem completion_expansion : completion_expansion_statement.
Proof. exact Completion.completion_expansion_holds. Qed.

(** * The lift *)

Theorem lift_product : lift_product_statement.
Proof. exact Lift.lift_product_holds. Qed.
Theorem lift_finite : lift_finite_statement.
Proof. exact Lift.lift_finite_holds. Qed.
Theorem lift_max : lift_max_statement.
Proof. exact Lift.lift_max_holds. Qed.
Theorem lift_mean : lift_mean_statement.
Proof. exact Lift.lift_mean_holds. Qed.

(** * 0/1 factorizations *)

Theorem weighted_skew_bollobas : weighted_skew_bollobas_statement.
Proof. exact Bollobas.weighted_skew_bollobas_holds. Qed.
Theorem uniform_skew_bollobas : uniform_skew_bollobas_statement.
Proof. exact BollobasUniform.uniform_skew_bollobas_holds. Qed.
Theorem entropy_cover : entropy_cover_statement.
Proof. exact Entropy.entropy_cover_holds. Qed.
Theorem binomial_tail : binomial_tail_statement.
Proof. exact Entropy.binomial_tail_holds. Qed.
Theorem zero_one_max_factor : zero_one_max_factor_statement.
Proof. exact ZeroOne.zero_one_max_factor_holds. Qed.
Theorem zero_one_mean_factor : zero_one_mean_factor_statement.
Proof. exact ZeroOne.zero_one_mean_factor_holds. Qed.
Theorem zero_one_constants : zero_one_constants_statement.
Proof. exact ZeroOne.zero_one_constants_holds. Qed.
Theorem zero_one_optimum : zero_one_optimum_statement.
Proof. exact ZeroOneTree.zero_one_optimum_holds. Qed.
Theorem smooth_tree : smooth_tree_statement.
Proof. exact ZeroOneTree.smooth_tree_holds. Qed.

(** * Towers *)

Theorem tower : tower_statement.
Proof. exact TowerFactors.tower_holds. Qed.

(** * The floor under every real factorization *)

Theorem lower_bound_band : lower_bound_band_statement.
Proof. exact Waves.lower_bound_band_holds. Qed.
Theorem lower_bound_finite : lower_bound_finite_statement.
Proof. exact FloorFinite.lower_bound_finite_holds. Qed.
Theorem lower_bound_constant : lower_bound_constant_statement.
Proof. exact FloorConstant.lower_bound_constant_holds. Qed.

(** * Private counters *)

Theorem private_max : private_max_statement.
Proof. exact PrivateCounter.private_max_holds. Qed.
Theorem private_mean : private_mean_statement.
Proof. exact PrivateCounter.private_mean_holds. Qed.
Theorem private_max_constant : private_max_constant_statement.
Proof. exact PrivateCounter.private_max_constant_holds. Qed.
Theorem private_mean_constant : private_mean_constant_statement.
Proof. exact PrivateCounter.private_mean_constant_holds. Qed.
Theorem noiseless_not_private : noiseless_not_private_statement.
Proof. exact NoiseNeeded.noiseless_not_private_holds. Qed.
Theorem private_error_positive : private_error_positive_statement.
Proof. exact NoiseNeeded.private_error_positive_holds. Qed.

(** * Any workload, noise and participation *)

Theorem workload_sensitivity : workload_sensitivity_statement.
Proof. exact Sensitivity.workload_sensitivity_holds. Qed.
Theorem workload_rows : workload_rows_statement.
Proof. exact Patterns.workload_rows_holds. Qed.
Theorem workload_programme : workload_programme_statement.
Proof. exact Patterns.workload_programme_holds. Qed.
Theorem toeplitz_sensitivity : toeplitz_sensitivity_statement.
Proof. exact ToeplitzSensitivity.toeplitz_sensitivity_holds. Qed.
Theorem workload_enclosure : workload_enclosure_statement.
Proof. exact Padding.workload_enclosure_holds. Qed.
Theorem workload_padding : workload_padding_statement.
Proof. exact Padding.workload_padding_holds. Qed.
Theorem workload_floor : workload_floor_statement.
Proof. exact DualFloor.workload_floor_holds. Qed.

(** * The threshold inequality *)

Theorem threshold_inequality : threshold_inequality_statement.
Proof. exact ThresholdInequality.threshold_inequality_holds. Qed.
Theorem threshold_inequality_rank_one : threshold_inequality_rank_one_statement.
Proof. exact ThresholdInequality.threshold_inequality_rank_one_holds. Qed.
Theorem threshold_floor : threshold_floor_statement.
Proof. exact ThresholdFloor.threshold_floor_holds. Qed.
Theorem threshold_cuts : threshold_cuts_statement.
Proof. exact Cuts.threshold_cuts_holds. Qed.
Theorem threshold_closed_form : threshold_closed_form_statement.
Proof. exact ClosedForm.threshold_closed_form_holds. Qed.
Theorem threshold_constant : threshold_constant_statement.
Proof. exact FloorConstant.threshold_constant_holds. Qed.
Theorem short_streams : short_streams_statement.
Proof. exact ShortStreams.short_streams_holds. Qed.

(** * A ball, a Toeplitz factor's programme, and errors from costs *)

Theorem ball_sensitivity : ball_sensitivity_statement.
Proof. exact BallSensitivity.ball_sensitivity_holds. Qed.
Theorem ball_shapes : ball_shapes_statement.
Proof. exact BallLeft.ball_shapes_holds. Qed.
Theorem ball_left : ball_left_statement.
Proof. exact BallLeft.ball_left_holds. Qed.
Theorem toeplitz_gram : toeplitz_gram_statement.
Proof. exact ToeplitzGram.toeplitz_gram_holds. Qed.
Theorem counting_twins : counting_twins_statement.
Proof. exact Twins.counting_twins_holds. Qed.
