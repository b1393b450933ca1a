"""What all the finite sets promise: Sage's TestSuite, and uniform, repeatable random elements."""

from collections import Counter

import pytest
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as Suite
from scipy.stats import chisquare

import sage_nabla as sn

SETS = [
    *(sn.LambdaFamilies(la) for la in ([], [2, 2], [3, 2, 1], [6] * 6)),
    *(sn.LambdaFamilies([3, 1], 2), sn.LambdaFamilies([2], 2), sn.LambdaFamilies([2, 1], power=2)),
    *(sn.DominoTilings(la) for la in ([], [3, 1], [3, 3, 3])),
    *(sn.DominoTilings([2, 1], 1), sn.AztecDiamondTilings(0), sn.AztecDiamondTilings(3)),
    *(sn.DeficientTilings(n, "odd", extended) for n in (0, 2) for extended in (False, True)),
    *(sn.DeficientTilings(3, "even"), sn.DeficientTilings(2, "even").first().fillings()),
    *(sn.ExtendedASMs(2, "even"), sn.ExtendedASMs(2, "odd"), sn.NestedDyckFamilies([3, 3])),
    *(sn.LabelledNestedDyckPaths([2, 1]), sn.LabelledNestedDyckPaths([2, 2], [2, 0, 1, 1])),
    sn.NestedDyckFamily([1, 1, 1], ["NENNEE"]).labellings(),
]


@pytest.mark.parametrize("parent", SETS, ids=lambda parent: str(parent)[:60])
def test_suite(parent):
    Suite(parent).run(raise_on_failure=True)
    assert 7 not in parent and "NE" not in parent and None not in parent


@pytest.mark.parametrize(
    "parent",
    [
        sn.AztecDiamondTilings(3),
        sn.LambdaFamilies([3, 2]),
        sn.LambdaFamilies([3, 1, 1]),
        sn.LambdaFamilies([3, 2, 1], diags=2),
        sn.LambdaFamilies([2, 1], power=2),
        sn.DominoTilings([2, 2]),
        sn.DominoTilings([2, 2, 1], diags=1),
        sn.DeficientTilings(3, "even").first().fillings(),
    ],
    ids=lambda parent: str(parent)[:60],
)
def test_random_elements_are_uniform(parent):
    set_random_seed(2025)
    elements = parent.list()
    counts = Counter(parent.random_element() for _ in range(40 * len(elements)))
    assert set(counts) == set(elements)
    assert chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize(
    "parent",
    [
        sn.AztecDiamondTilings(60),
        sn.DominoTilings(range(20, 0, -1)),
        sn.LambdaFamilies([6, 5, 4, 3, 2], diags=9),
    ],
    ids=lambda parent: str(parent)[:40],
)
def test_large_random_elements_are_valid_and_repeatable(parent):
    def drawn(number):
        set_random_seed(number)
        return parent.random_element()

    element = drawn(1)
    assert element == drawn(1) != drawn(2)
    assert parent(element.paths() if hasattr(element, "paths") else element.dominoes()) == element


def test_an_empty_set_has_no_random_element():
    with pytest.raises(ValueError, match="no family of shape"):
        sn.LambdaFamilies([2], diags=2).random_element()
