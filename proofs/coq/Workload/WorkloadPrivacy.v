(** For counting, from the checker of the kind [workload] to a theorem about private counters. *)
From Certify Require PrivacyClaims WorkloadCheck.

Ltac by_checker := WorkloadCheck.by_checker_and PrivacyClaims.conclude.
