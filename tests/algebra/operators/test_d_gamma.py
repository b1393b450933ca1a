"""Neguț's D_γ, held to its recurrence and to the operators that it contains."""

import pytest
from formula_strategies import LEAVES
from hypothesis import given
from hypothesis import strategies as st

from sage_nabla import Formula, d_operator, elliptic_hall
from sage_nabla.glue.rings import FIELD, SYM

q, t = FIELD.gens()
PARTS = st.lists(st.integers(-1, 2), min_size=1, max_size=2)


@given(LEAVES, st.integers(-3, 3))
def test_one_part_differs_by_a_sign(F, k):
    assert d_operator([k], F) == (-1) ** abs(k) * d_operator(k, F)


@given(LEAVES, PARTS, PARTS)
def test_the_recurrence(F, alpha, beta):
    moved = [*alpha[:-1], alpha[-1] + 1, beta[0] - 1, *beta[1:]]
    product = d_operator(alpha, d_operator(beta, F))
    assert d_operator(alpha + beta, F) == product + q * t * d_operator(moved, F)


@pytest.mark.parametrize("gamma", [[1, 1], [2, 0, 1], [0, 2, -1], []], ids=str)
def test_the_definition_in_sage(gamma):
    f = SYM.s()[1] + 2
    assert d_operator(gamma, f) == d_operator(gamma, f, algorithm="sage")


@pytest.mark.parametrize(("m", "n"), [(3, 2), (2, 5), (4, 7)])
def test_slopes(m, n):
    gamma = [-(-i * n // m) + (-(i - 1) * n // m) for i in range(1, m + 1)]
    G = Formula([2, 1])
    assert d_operator(gamma, G) == elliptic_hall(SYM.e()[1], m, n, G)
