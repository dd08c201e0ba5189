import json
from fractions import Fraction

import pytest

from certify.kernel.errors import InputError
from certify.search.cascade import search_cascade
from certify.search.factorization import search_factorization
from certify.search.interruption import SearchInterrupted


def upper(certificate, name):
    return certificate.verdict.bounds[name].upper


def witness(certificate):
    return json.loads(certificate.data)["witness"]


@pytest.mark.parametrize(
    ("size", "metric", "least"), [(1, "max", 2), (2, "max", 4), (2, "mean", 3)]
)
def test_the_smallest_sizes_reach_the_known_optimum(size, metric, least):
    error = upper(search_factorization(size, metric), f"{metric}_se")
    assert least <= error <= least * 1.00001


@pytest.mark.parametrize(
    ("size", "metric", "published"), [(8, "mean", "0.1300"), (32, "max", "0.1109")]
)
def test_a_fresh_search_beats_the_paper(size, metric, published):
    certificate = search_factorization(size, metric, seed=7)
    assert upper(certificate, f"{metric}_constant") < Fraction(published)


def test_the_witness_is_thin_and_progress_ends_at_its_constant():
    reports = []
    certificate = search_factorization(24, "mean", progress=lambda *report: reports.append(report))
    shares, constants = map(list, zip(*reports, strict=True))
    assert len(witness(certificate)["right"]["rows"]) <= 4
    assert shares == sorted(shares) and 0 <= shares[0] < 0.01 and shares[-1] == 1
    assert constants == sorted(constants, reverse=True)
    assert constants[-1] == pytest.approx(float(upper(certificate, "mean_constant")), rel=1e-6)


def test_the_seed_decides_the_base():
    first, again, other = (search_factorization(17, "mean", seed=seed) for seed in (3, 3, 4))
    assert first.data == again.data
    assert witness(first) != witness(other)


def test_the_mean_cascade_is_found_again_with_few_bits():
    certificate = search_cascade("mean", seed=5)
    assert certificate.data == search_cascade("mean", seed=5).data
    assert upper(certificate, "mean_constant") <= Fraction("0.0525")
    assert 2**8 % witness(certificate)["weights"]["denominator"] == 0
    assert 2**16 % witness(certificate)["offsets"]["denominator"] == 0


def test_a_budgeted_cascade_of_a_given_radix_is_found_again():
    first, again = (search_cascade("mean", radix=4, budgeted=True, seed=3) for _ in range(2))
    assert first.data == again.data
    assert witness(first)["radix"] == 4


def test_a_cascade_of_a_given_radix_beats_the_averaged_tree():
    certificate = search_cascade("max", radix=2)
    assert witness(certificate)["radix"] == 2
    assert upper(certificate, "max_constant") < 0.5  # that tree has w = 1/4 at radix 2


@pytest.mark.parametrize("calls", [1, 300])
@pytest.mark.parametrize(
    "search",
    [
        lambda progress: search_factorization(100, "max", progress=progress),
        lambda progress: search_factorization(3, "max", progress=progress),
        lambda progress: search_cascade("max", radix=6, progress=progress),
        lambda progress: search_cascade("max", radix=5, budgeted=True, progress=progress),
    ],
)
@pytest.mark.filterwarnings("error")
def test_an_interrupted_search_keeps_its_best_result(search, calls):
    seen = []

    def progress(share, constant):
        seen.append(constant)
        if len(seen) == calls:
            raise KeyboardInterrupt

    with pytest.raises(SearchInterrupted) as caught:
        search(progress)
    assert len(seen) == calls
    assert upper(caught.value.certificate, "max_constant") <= min(seen) * 1.001


@pytest.mark.parametrize(
    ("search", "message"),
    [
        (lambda: search_factorization(0, "max"), "size must be a whole number, at least 1"),
        (lambda: search_factorization(4.0, "max"), "size must be a whole number"),
        (lambda: search_factorization(True, "max"), "size must be a whole number"),
        (lambda: search_factorization(10**6, "max"), "the largest size is"),
        (lambda: search_factorization(4, "median"), "'max' or 'mean'"),
        (lambda: search_factorization(4, "max", seed=-1), "seed must be"),
        (lambda: search_cascade("median"), "'max' or 'mean'"),
        (lambda: search_cascade("max", radix=1), "radix must be a whole number, at least 2"),
        (lambda: search_cascade("max", radix=129), "the largest radix is 128"),
        (lambda: search_cascade("max", radix=33, budgeted=True), "the largest radix is 32"),
        (lambda: search_cascade("max", radix=1, budgeted=True), "at least 2"),
    ],
)
def test_bad_arguments_are_named(search, message):
    with pytest.raises(InputError, match=message):
        search()
