"""Fuzz the reader of the lines that `certify count` takes. Needs atheris.

    python -m tests.fuzz.fuzz_stream CORPUS_FOLDER -max_total_time=40

However the bytes are cut into chunks, they must give the same items and the same refusal. A
refusal must name the line after the last item, in words that do not come from the input.
"""

import re
import sys
from fractions import Fraction
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["certify"]):
    from certify.counter.lines import read_items
    from certify.kernel.errors import InputError

TEXT = '3\r\n 1e3 \n3.0\r1_000\n−2\n2^5\n6/2\n"4";\n\n'
SEEDS = [TEXT.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32")]
MOST_CAUSES = 8
causes = set()


def outcome(chunks):
    items = []
    try:
        items.extend(read_items(chunks))
    except InputError as error:
        place, cause = str(error).split(": ", 1)
        assert place == f"line {len(items) + 1}"
        causes.add(cause)
        assert len(causes) <= MOST_CAUSES, causes
        return items, cause
    return items, None


def run(data):
    size = len(data) % 5 + 1
    items, cause = outcome([data])
    assert (items, cause) == outcome(data[i : i + size] for i in range(0, len(data), size))
    if data.isascii() and b"\0" not in data:
        lines = [line.decode() for line in data.splitlines()]
        assert cause or not "".join(lines[len(items) :]).strip()
        for item, line in zip(items, lines, strict=False):
            assert re.search(r"[*^/]", line) or item == Fraction(re.sub('[",;]', "", line).strip())


def main():
    corpus = Path(sys.argv[1])
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(SEEDS):
        (corpus / f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv, run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
