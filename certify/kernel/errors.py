"""The two ways in which a check can stop."""


class InputError(ValueError):
    """The input is unreadable, malformed or past a limit. Exit status 2."""


class Rejected(Exception):
    """The input is well formed, but a witness fails or a claim is not established. Status 1."""
