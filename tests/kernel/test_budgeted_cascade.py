from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from certify.kernel.reader import Matrix
from tests.corpus import judge
from tests.kernel.comparing import assert_kernel_matches, assert_sharp, cascades, tables
from tests.support import document


@st.composite
def budgeted_cascades(draw):
    def table(period, width, entries):
        height = draw(st.sampled_from([h for h in range(period, 0, -1) if period % h == 0]))
        return draw(tables(height, width, entries))

    m, phases, small = draw(st.integers(2, 3)), draw(st.integers(1, 3)), st.integers(-3, 3)
    reach, window, unit = draw(st.integers(0, 2)), draw(st.integers(0, 2)), draw(st.integers(1, 3))
    units = table(m * m, unit, st.integers(0, 2 * reach))
    return {
        "radix": m,
        "phases": phases,
        "weights": Matrix([[row.count(k) for k in range(2 * reach + 1)] for row in units], unit),
        "offsets": Matrix(table(phases * m, 2 * window + 1, small), draw(st.integers(1, 5))),
        "budget": Matrix(table(m, 1, small), draw(st.integers(2, 9))),
        "potential": Matrix(table(phases * m, 1, small), draw(st.integers(1, 9))),
    }


@given(budgeted_cascades())
def test_the_constants_follow_the_definition_of_w(witness):
    assert_kernel_matches("budgeted-cascade", witness)


@settings(max_examples=20)
@given(cascades())
def test_with_no_budget_and_no_potential_it_is_the_plain_cascade(plain):
    zeros = dict.fromkeys(("budget", "potential"), Matrix([[0]], 1))
    verdict = judge(document("budgeted-cascade", plain | zeros, "max_constant <= 1000000"))
    assert verdict.verified
    assert verdict.bounds == judge(document("cascade", plain, "n = 0")).bounds


def test_rounded_prices_are_sound_and_within_the_margin():
    draw = Random(0).randrange
    witness = {
        "radix": 2,
        "phases": 1,
        "weights": Matrix([[1, 3, 0], [0, 3, 1], [2, 2, 0], [0, 1, 3]], 4),
        "offsets": Matrix([[1], [2]], 3),
        "budget": Matrix([[draw(2**400)], [draw(2**400)]], 2**401 + 1),
        "potential": Matrix([[0], [1]], 7),
    }
    assert assert_kernel_matches("budgeted-cascade", witness).verified
    assert_sharp("budgeted-cascade", witness)
