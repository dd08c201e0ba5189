"""Each quantity in the words of proofs/coq/Statements.v."""

# {x} is the claim's number. n is the length, and L and R are factors of inner dimension r.
COQ_AT_MOST = {
    "n": "INR n <= {x}",
    "right_norm": "right_norm n r R <= {x}",
    "left_max_norm": "left_max_norm n r L <= {x}",
    "left_frobenius_norm": "left_frobenius_norm n r L <= {x}",
    "entropy_constant": "entropy_bound {x}",
    "binomial_constant": "binomial_bound {x}",
    "zero_one_max_se": "zero_one_achievable max_se n {x}",
    "determinant_ratio": "determinant_ratio_bound {x}",
}
COQ_AT_LEAST = {
    "n": "{x} <= INR n",
    "zero_one_max_se": "zero_one_unavoidable max_se n {x}",
    "psi_minimum": "psi_bound {x}",
}
for m in ("max", "mean"):
    COQ_AT_MOST |= {
        f"{m}_se": f"{m}_se n r L R <= {{x}}",
        f"base_{m}_constant": f"{m}_se n r L R / log2 (INR n) ^ 3 <= {{x}}",
        f"{m}_constant": f"achievable_constant {m}_se {{x}}",
        f"t2_{m}_cost_squared": f"achievable (squared_cost {m}_se) 2 {{x}}",
    }
    COQ_AT_LEAST |= {
        f"optimal_{m}_se": f"unavoidable {m}_se n {{x}}",
        f"optimal_{m}_constant": f"unavoidable_constant {m}_se {{x}}",
        f"zero_one_{m}_factor": f"zero_one_{m}_cost_bound {{x}}",
        f"zero_one_{m}_constant": f"zero_one_constant {m}_se {{x}}",
        f"t2_{m}_cost_squared": f"unavoidable (squared_cost {m}_se) 2 {{x}}",
        f"triangle_gap_{m}": f"triangle_gap {m}_se {{x}}",
    }


def coq_form(quantity: str, relation: str) -> str | None:
    """The proposition for `quantity <= x` or `>= x`, or None if no witness bounds that side."""
    return (COQ_AT_MOST if relation == "<=" else COQ_AT_LEAST).get(quantity)
