from tests.corpus import DIGESTS_SEEN


def pytest_terminal_summary(terminalreporter):
    counts = ", ".join(f"{len(seen):,} {status}" for status, seen in DIGESTS_SEEN.items())
    if any(DIGESTS_SEEN.values()):  # parallel workers keep their own counts
        terminalreporter.write_line(f"Distinct files on which both checkers agreed: {counts}")
