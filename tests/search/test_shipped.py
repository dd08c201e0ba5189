"""The shipped results against the published figures."""

from fractions import Fraction

import pytest

from certify.checking.certificate import Certificate
from certify.kernel.lower_bound import closed_form
from certify.kernel.problem import Problem
from tests.support import CERTIFICATES, ROOT

# Table 2 of Arkhipov and Kalinin, arXiv 2607.08963: the base constant, then the lifted one.
TABLE_2 = {
    4: {"max": ("0.8293", "0.2083"), "mean": ("0.6259", "0.1572")},
    8: {"max": ("0.3831", "0.1515"), "mean": ("0.3288", "0.1300")},
    16: {"max": ("0.2455", "0.1224"), "mean": ("0.2093", "0.1044")},
    32: {"max": ("0.1938", "0.1109"), "mean": ("0.1609", "0.0921")},
    64: {"max": ("0.1527", "0.0957"), "mean": ("0.1370", "0.0859")},
    128: {"max": ("0.1322", "0.0884"), "mean": ("0.1207", "0.0807")},
    256: {"max": ("0.1191", "0.0836"), "mean": ("0.1099", "0.0771")},
    512: {"max": ("0.1094", "0.0797"), "mean": ("0.1009", "0.0735")},
    1024: {"max": ("0.1032", "0.0775"), "mean": ("0.0944", "0.0709")},
}
HEADLINES = {
    "base-max-1024": ({"max_constant": "0.0710"}, 10**6),
    "base-mean-1024": ({"mean_constant": "0.0682", "mean_se": "91"}, 10**6),
    "cascade-max": ({"max_constant": "0.0550"}, 50_000),
    "cascade-mean": ({"mean_constant": "0.0525"}, 50_000),
    "budgeted-cascade-max": ({"max_constant": "0.0533"}, 50_000),
    "budgeted-cascade-mean": ({"mean_constant": "0.0518"}, 50_000),
}


def documented_row(heading, page="search.md"):
    lines = (ROOT / "docs" / page).read_text(encoding="utf-8").splitlines()
    (row,) = (line for line in lines if line.startswith(f"| {heading} |"))
    return [cell.replace("(", "").replace(")", "").split() for cell in row.split("|")[2:-1]]


def beside_the_floor(heading, size):
    (cell,) = documented_row(heading, "floor.md")[list(TABLE_2).index(size)]
    return Fraction(cell)


@pytest.mark.parametrize("size", TABLE_2)
def test_bases_beat_table_2_by_the_documented_figures(size):
    cells = iter(documented_row(size))
    for metric, figures in TABLE_2[size].items():
        bounds = Certificate.load(CERTIFICATES / f"base-{metric}-{size:04}.json").verdict.bounds
        assert bounds["n"].lower == bounds["n"].upper == size
        best = beside_the_floor(f"best {metric}", size)
        assert 0 <= best - bounds[f"{metric}_se"].upper < Fraction("0.1")
        assert 0 <= closed_form(size) - beside_the_floor("closed form", size) < Fraction("0.1")
        names = f"base_{metric}_constant", f"{metric}_constant"
        for name, published in zip(names, figures, strict=True):
            ours, theirs = next(cells)
            assert theirs == published
            assert Fraction(ours) - Fraction("0.0001") < bounds[name].upper <= Fraction(ours)
            assert Fraction(ours) < Fraction(published)


@pytest.mark.parametrize("name", HEADLINES)
def test_headline_certificates_are_small_and_meet_their_figures(name):
    figures, most_bytes = HEADLINES[name]
    certificate = Certificate.load(CERTIFICATES / f"{name}.json")
    assert len(certificate.data) < most_bytes
    for quantity, figure in figures.items():
        assert certificate.verdict.bounds[quantity].upper <= Fraction(figure)


@pytest.mark.parametrize(("metric", "squared_cost"), [("max", "4.457869"), ("mean", "4.409397")])
def test_the_gaussian_optima_are_pinned_from_both_sides(metric, squared_cost):
    verdict = Certificate.load(CERTIFICATES / f"gaussian-{metric}-0064.json").verdict
    assert verdict.problem == Problem(noise="gaussian") and verdict.bounds["n"].upper == 64
    floor = verdict.bounds[f"optimal_{metric}_cost"].lower
    cost = verdict.bounds[f"{metric}_cost"].upper
    assert round(floor**2, 6) == round(cost**2, 6) == Fraction(squared_cost)
