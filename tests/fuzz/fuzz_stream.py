"""Fuzz the reader of the lines and tables that `certify count` takes. Needs atheris.

    python -m tests.fuzz.fuzz_stream CORPUS_FOLDER -max_total_time=40

However the bytes are cut into chunks, they must give the same items and the same refusal. A
refusal must name a line after the last item, in words that do not come from the input.
"""

import re
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["certify"]):
    from certify.counter.streams.lines import read_columns, read_items
    from certify.kernel.errors import InputError

TEXT = '3\r\n 1e3 \n3.0\r1_000\n−2\n2^5\n6/2\n"4";\n\n'
TABLE = 'sep=;\nnote;n\r\n"two\nlines";3\n;"1e3"\n;\n'
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-32")
SEEDS = [text.encode(encoding) for text in (TEXT, TABLE) for encoding in ENCODINGS]
MOST_CAUSES = 40
causes = set()


def read_table(chunks):
    return read_columns(chunks, ["n"])


def outcome(read, chunks):
    items, line = [], 0
    try:
        for number, (item,) in read(chunks):
            items.append(item)
            line = number
    except InputError as error:
        place, cause = str(error).split(": ", 1)
        assert int(re.fullmatch(r"line (\d+)(, column 'n')?", place)[1]) > line
        causes.add(re.sub(r"(has|line) \d+", r"\1", cause))
        assert len(causes) <= MOST_CAUSES, causes
        return items, cause
    return items, None


def run(data):
    size = len(data) % 5 + 1
    pieces = [data[i : i + size] for i in range(0, len(data), size)]
    assert outcome(read_table, [data]) == outcome(read_table, pieces)
    items, cause = outcome(read_items, [data])
    assert (items, cause) == outcome(read_items, pieces)
    if data.isascii() and b"\0" not in data:
        lines = re.split(r"\r\r\n|\r\n|\r|\n", data.decode())
        assert cause or not "".join(lines[len(items) :]).strip()
        for item, line in zip(items, lines, strict=False):
            assert re.search(r"[*^/uUsS]", line) or item == Fraction(
                re.sub('[",;]', "", line).strip()
            )


def main():
    warnings.simplefilter("ignore")
    corpus = Path(sys.argv[1])
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(SEEDS):
        (corpus / f"seed-{number}").write_bytes(seed)
    atheris.Setup(sys.argv, run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
