"""Macdonald's and Hall and Littlewood's bases, held to Sage's conversions and to symfn."""

import pytest
import symfn
from formula_strategies import BASES, FORMULAS
from hypothesis import given
from hypothesis import strategies as st
from sage.combinat.partition import Partitions
from support import shapes

from sage_nabla import Formula, check_positivity, nabla
from sage_nabla.glue.rings import FIELD, SYM

q, t = FIELD.gens()
s, e = BASES["s"], BASES["e"]
macdonald, hall_littlewood = SYM.macdonald(), SYM.hall_littlewood()
RELATIVES = {name: getattr(macdonald, name)() for name in "PQJH"} | {
    f"HL{name}": getattr(hall_littlewood, name)() for name in ("P", "Q", "Qp")
}
NAMES = st.sampled_from(list(RELATIVES))


@pytest.mark.parametrize("name", RELATIVES)
def test_each_basis_element_in_and_out(name):
    basis = RELATIVES[name]
    for la in (la for n in range(5) for la in Partitions(n)):
        assert Formula(basis(la)).compute() == s(basis(la))
        assert Formula(s(basis(la))).compute(name) == basis(la)


@given(FORMULAS, NAMES, shapes(4))
def test_random_formulas_in_each_basis(F, name, mu):
    expected = RELATIVES[name](F.compute(algorithm="sage"))
    result = F.compute(name)
    assert result.parent() is RELATIVES[name] and result == expected
    assert F.coefficient(mu, name) == expected.coefficient(mu)


@given(shapes(4), NAMES, NAMES)
def test_ordinary_operators(la, source, target):
    f = (1 + q) * RELATIVES[source](list(la))
    expected = s(f).nabla()
    assert nabla(f).parent() is f.parent() and s(nabla(f)) == expected
    assert nabla(f, basis=target) == RELATIVES[target](expected)


def test_sizes_beyond_sages_conversions():
    la = [4, 3, 2, 1]
    expected = s.sum(
        sum(c * t**k for k, c in row) * s(list(mu)) for mu, row in symfn.hall_littlewood_p(la)
    )
    assert Formula(RELATIVES["HLP"](la)).compute() == expected
    assert Formula(RELATIVES["P"](la)).compute(q=0) == expected
    assert Formula(RELATIVES["P"](la)).compute(q=t) == s(la)


def test_positivity():
    assert check_positivity(Formula(RELATIVES["H"][3, 2, 1]))
    assert check_positivity(Formula(s[3, 2, 1]), "HLP")
    assert check_positivity(Formula(s[1, 1]), "Qp").witness == ([2], -t)
