"""What ``compare`` says of two formulas."""

import pickle

import pytest
from formula_strategies import BASES, FORMULAS
from hypothesis import given

from sage_nabla import Formula, LabelledPaths, nabla
from sage_nabla.glue.rings import FIELD

q, t = FIELD.gens()
s, e, Ht = BASES["s"], BASES["e"], BASES["Ht"]


@given(FORMULAS, FORMULAS)
def test_the_witness_is_a_true_difference(F, G):
    f, g = F.compute(algorithm="sage"), G.compute(algorithm="sage")
    result = F.compare(G)
    assert bool(result) == (f == g) and F.compare(f)
    if not result:
        mu, left, right = result.witness
        assert f.coefficient(mu) == left != right == g.coefficient(mu)
    if result.slip:
        factor, omega, exchanged = result.slip
        g = g.map_coefficients(lambda c: c(t, q)) if exchanged else g
        assert f == factor * (g.omega() if omega else g)


@pytest.mark.parametrize("factor", [1, -1, q**2 / t])
@pytest.mark.parametrize("omega", [False, True])
@pytest.mark.parametrize("exchanged", [False, True])
def test_each_slip_is_found(factor, omega, exchanged):
    right = Formula(Ht[3, 1]) + q * s[3, 1]
    left = right.subs(q=t, t=q) if exchanged else right
    result = (factor * (left.omega() if omega else left)).compare(right)
    if (factor, omega, exchanged) == (1, False, False):
        assert result and repr(result) == "Equal"
    else:
        assert not result and result.slip == (factor, omega, exchanged)
    assert pickle.loads(pickle.dumps(result)) == result


def test_no_slip_is_invented():
    F = nabla(Formula(e[4]))
    assert F.compare((1 + q) * F).slip is None and F.compare(F + s[2, 2]).slip is None
    assert F.compare(F + s[2, 2]).witness.partition == [2, 2]


def test_values_and_paths():
    F = Formula(LabelledPaths(4, 4))
    assert F.compare(t * nabla(e[4]), t=1)
    assert "with omega" in repr(F.compare(nabla(e[4]).omega()))
