"""Fuzz both checkers with the same bytes. Needs atheris.

    python -m tests.fuzz.fuzz_certificates CORPUS_FOLDER -max_total_time=180

They must give one verdict, neither may fail inside, and verified claims must be true.
"""

import gzip
import json
import sys
from contextlib import suppress
from pathlib import Path
from random import Random

import atheris

with atheris.instrument_imports(include=["certify.kernel", "certify.standalone.check"]):
    from certify.kernel.limits import Limits
    from certify.kernel.verdict import check
    from certify.standalone import check as standalone

from tests.corpus import DELETE, EXIT_STATUS, VALID, edited, places, valid
from tests.kernel.definitions import is_true, proved_by

LIMITS = Limits(unpacked_bytes=2**16, length=2**8, table=2**8, work=2**28)
VALUES = [0, 1, -1, 2, 19, 2**53 - 1, str(2**53), str(-(2**64)), "1/2", "-1/3", [], {}, {"1": 1}]
LONGEST_BY_BRUTE_FORCE = 100
LONGEST_BY_ALL_PATTERNS = 9


def compare(data):
    ours, theirs = check(data, LIMITS), standalone.judge(data)
    problems = " ".join([*ours.problems, theirs.problem])
    assert "could not finish" not in problems, problems
    assert all(problem.isprintable() for problem in ours.problems)
    if "--limit work=" in problems:  # each checker estimates its own work
        return
    assert EXIT_STATUS[ours.status] == theirs.status, problems
    longest = LONGEST_BY_ALL_PATTERNS if ours.kind == "workload" else LONGEST_BY_BRUTE_FORCE
    short = "n" not in ours.bounds or ours.bounds["n"].upper <= longest
    if ours.verified and short:
        document = json.loads(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
        if len(document["witness"].get("alphas", [])) < 5:
            bounds = proved_by(document)
            assert all(is_true(claim, bounds) for claim in document["claims"])


def mutate(data, max_size, seed):
    """Half of the time change a JSON value, so as to get past the syntax."""
    random = Random(seed)
    if seed % 2:
        with suppress(ValueError, IndexError, RecursionError):
            document = json.loads(data)
            inside = list(places(document))
            path, old = random.choice(inside)
            similar = [value for _, value in inside if type(value) is type(old)]
            new = random.choice(random.choice([[DELETE, *VALUES], similar]))
            if isinstance(old, int | list) and random.randrange(2):
                new = old + (old[-1:] if isinstance(old, list) else random.randint(-3, 3))
            text = json.dumps(edited(document, path, new), separators=(",", ":"))
            return text.encode()[:max_size]
    return atheris.Mutate(data, max_size)


def main():
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name in VALID:
        (folder / name).write_text(json.dumps(valid(name), separators=(",", ":")))
    tree = VALID["smooth-tree"].read_bytes()
    (folder / "gzip").write_bytes(gzip.compress(tree, 0))
    (folder / "utf-16").write_bytes(tree.decode().encode("utf-16"))
    standalone.LIMITS.update(vars(LIMITS))
    atheris.Setup(sys.argv, compare, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
