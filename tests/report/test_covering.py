"""With --coq, each number of a report follows from a statement of the bundle."""

import json
import re
from fractions import Fraction

import pytest

from certify import Certificate, emit_factorization, render_report, write_bundle
from certify.kinds import workload_coq
from certify.kinds.quantities import coq_form
from certify.report.bundle_proofs import covering_claims
from tests.coq.support import coq_accepts, needs_coq
from tests.report import workloads
from tests.report.support import copy_of

SHIPPED = ["base-max-0004", "tree-k-ary-17", "tree-smooth-best", "zero-one", "non-norm"]
WORDS = {"at most": "<=", "at least": ">=", "exactly": "="}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Certificates whose authors claim one loose bound, or only the length."""
    folder = workloads.saved(tmp_path_factory.mktemp("certificates"))
    workloads.training(claims=["sensitivity <= 40"]).save(folder / "training.json")
    emit_factorization([1, 0.1], toeplitz=True, length=4, both_sides=True).save(
        folder / "ball.json"
    )
    for name in SHIPPED:
        copy_of(name, folder / f"{name}.json")
    copy_of("base-max-0004", folder / "base-max-0004.json", claims=["max_constant <= 1/4"])
    copy_of("lower-bound", folder / "lower-bound.json", claims=["n >= 1"])
    return sorted(folder.iterdir())


def printed(path, digits):
    """Each quantity, sign and number that LaTeX can quote, or that Markdown states."""
    latex = render_report(path, format="latex", digits=digits, coq=True)
    for name, number, sign in re.findall(
        r"^\\certifynumber\{.*\}\{(.*)\}\{(.*)\}% (.+)", latex, re.M
    ):
        yield re.sub("_(lower|upper)$", "", name), sign, number
    markdown = render_report(path, format="markdown", digits=digits, coq=True)
    for sentence, name in re.findall(r"^- (.*) \(`(\w+)`\)$", markdown, re.M):
        bound = sentence.rpartition(" is ")[2]  # a problem has numbers too
        for words, number in re.findall(rf"({'|'.join(WORDS)}) (\d+(?:[./]\d+)?)", bound):
            yield name, WORDS[words], number


def stated(audit, quantity, side):
    """The numbers that the statement has in the form of this bound."""
    if quantity == "n":
        return list(map(Fraction, re.findall(r"INR (?:n|\(steps P\)) = (\d+)", audit)))
    has_problem = "let P :=" in audit
    form = workload_coq.FORMS[quantity, side] if has_problem else coq_form(quantity, side)
    pattern = re.sub(r"\\{(own|r)\\}", ".*?", re.escape(form))
    pattern = pattern.replace(r"\{x\}", r"\(?([\d./]+?)\)?")
    return list(map(Fraction, re.findall(rf"^ *{pattern}(?: /\\|\.$)", audit, re.M)))


@pytest.mark.filterwarnings("ignore:.*worse than noise")
@pytest.mark.parametrize("privacy", [False, True])
def test_a_bundle_of_few_digits_covers_a_report_of_any(files, tmp_path, privacy):
    for path in files[:1] if privacy else files:
        write_bundle(path, output=tmp_path / "anc", digits=2, coq=True, privacy=privacy)
        audit = (tmp_path / "anc/coq/Audit.v").read_text().replace(" /\\ ", " /\\\n")
        bounds = {bound for digits in (3, 18) for bound in printed(path, digits)}
        assert len(bounds) >= 4
        for quantity, sign, number in bounds:
            if sign != ">=":
                assert min(stated(audit, quantity, "<=")) <= Fraction(number), (path, quantity)
            if sign != "<=":
                assert max(stated(audit, quantity, ">=")) >= Fraction(number), (path, quantity)


@needs_coq
@pytest.mark.filterwarnings("ignore:.*worse than noise")
def test_coq_confirms_all_the_digits(files):
    documents = []
    for path in files:
        claims = [claim.text for claim in covering_claims(Certificate.load(path).verdict)]
        documents.append(json.loads(path.read_bytes()) | {"claims": claims})
    assert coq_accepts(documents) == [True] * len(files)
