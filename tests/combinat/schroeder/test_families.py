"""Border strips and λ-families of Schröder paths."""

import pickle
import tracemalloc
from collections import Counter
from itertools import islice, product
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.combinat.partition import Partition
from sage.combinat.q_analogues import qt_catalan_number
from sage.misc.randstate import seed
from sage.rings.integer_ring import ZZ
from support import RUNNING_PATHS, RUNNING_SHAPE, schroeder, shapes, shapes_up_to

from sage_nabla import BorderStrips, LambdaFamilies, LambdaFamily
from sage_nabla.combinat import adj, border_strip_lengths, rank, sgn

z, q, t = ZZ["z,q,t"].gens()


@given(shapes(14))
def test_lengths_are_those_of_the_peeled_strips(la):
    strips = BorderStrips(la).strips()
    assert sorted(cell for strip in strips for cell in strip) == Partition(la).cells()
    columns = [[j for _, j in strip] for strip in strips]
    ending = {la[0] - 1 - max(strip): len(strip) for strip in columns}
    assert {j: n for j, n in enumerate(border_strip_lengths(la)) if n} == ending
    assert adj(la) == sum(max(strip) - min(strip) for strip in columns)
    assert (rank(la), sgn(la)) == (Partition(la).frobenius_rank(), (-1) ** adj(la))


def test_the_running_example():
    family = LambdaFamily(RUNNING_SHAPE, RUNNING_PATHS)
    assert (family.diags(), family.area(), family.dinv()) == (5, 38, 35)
    assert Counter(a.height - b.height for a, b in family.dinv_pairs()) == {0: 20, 1: 10}
    copy = pickle.loads(pickle.dumps(family))
    assert copy == family and hash(copy) == hash(family) and eval(repr(family)) == family
    assert family in LambdaFamilies(RUNNING_SHAPE, 5)
    assert family not in LambdaFamilies(RUNNING_SHAPE, 4) and family not in LambdaFamilies([2])


def test_small_polynomials():
    for algorithm in ("sweep", "enumerate"):
        found = [
            LambdaFamilies(la).generating_polynomial(algorithm) for la in ([2], [1, 1], [2, 1])
        ]
        assert found == [
            q * t * (z + 1),
            (z + 1) * (z + q + t),
            q * t * (z + 1) * (z * (q + t) + q**2 + q * t + t**2),
        ]


@pytest.mark.parametrize("la", shapes_up_to(3), ids=str)
def test_listing_finds_what_brute_force_finds(la):
    words = [
        ["".join(word) for size in range(n, 2 * n + 1) for word in product("NED", repeat=size)]
        for n in border_strip_lengths(la)
    ]
    families = LambdaFamilies(la)
    assert sorted(f.paths() for f in families) == sorted(
        w for w in product(*words) if w in families
    )


@pytest.mark.parametrize(
    "la, power", [(la, m) for m, n in ((1, 7), (2, 4), (3, 3)) for la in shapes_up_to(n)], ids=str
)
def test_listing_counting_and_sweeping_agree(la, power):
    everything = LambdaFamilies(la, power=power)
    listed = everything.list()
    assert len(set(listed)) == len(listed) == everything.cardinality()
    assert everything.generating_polynomial() == sum(family.weight() for family in listed)
    for d in range(sum(la) + 1):
        part = LambdaFamilies(la, d, power)
        expected = [family for family in listed if family.diags() == d]
        assert part.list() == expected and part.cardinality() == len(expected)
        assert part.generating_polynomial() == sum(family.weight() for family in expected)


@given(shapes(16), st.integers(1, 3), st.integers(0, 99))
def test_area_arrays_and_pairs_of_random_families(la, power, number):
    families = LambdaFamilies(la, power=power)
    with seed(number):
        family = families.random_element()
    assert family.paths() in families
    assert families.from_area_array(family.area_array()) == family
    assert family.dinv() == adj(la) + len(family.dinv_pairs())


def test_closed_formulas():
    assert LambdaFamilies([1] * 400).cardinality() == schroeder(400)
    assert LambdaFamilies([20] * 20, 77).cardinality() == comb(210, 77)
    assert LambdaFamilies([1] * 9, 0, power=3).cardinality() == comb(36, 9) // 28
    assert LambdaFamilies([1] * 10, 0).generating_polynomial() == qt_catalan_number(10)


@pytest.mark.parametrize("la, d", [([20] * 20, 210), ([400], None), ([30, 20, 10, 1, 1], 50)])
def test_iteration_is_lazy_and_takes_constant_memory(la, d):
    families = iter(LambdaFamilies(la, d))
    assert next(families) in LambdaFamilies(la, d)
    tracemalloc.start()
    sum(1 for _ in islice(families, 5000))
    assert tracemalloc.get_traced_memory()[0] < 300_000
    tracemalloc.stop()


@pytest.mark.parametrize(
    "la, paths, error, cause",
    [
        ([2], ["NNEE"], ValueError, "has 2 paths"),
        ([2], ["NENE", ""], ValueError, r"paths 0 and 1 touch at \(1, 1\)"),
        ([2, 2], ["NNENEE", "NE"], ValueError, r"paths 0 and 1 touch at \(1, 2\)"),
        ([1], ["EN"], ValueError, r"path 0 goes below the diagonal at \(1, 0\)"),
        ([1], ["NED"], ValueError, r"ends at \(2, 2\)"),
        ([1], ["NX"], ValueError, "has the step 'X'"),
        ([1], "NE", TypeError, "list of words"),
        ([1], [7], TypeError, "path 0 must be a word"),
    ],
)
def test_bad_families(la, paths, error, cause):
    with pytest.raises(error, match=cause):
        LambdaFamily(la, paths)


def test_bad_area_arrays():
    with pytest.raises(ValueError, match=r"path 0 in row 1 must lie in 0\.\.1, not 2"):
        LambdaFamilies([1, 1]).from_area_array([[(0, False), (2, False)]])
    with pytest.raises(TypeError, match="must be a pair"):
        LambdaFamilies([1, 1]).from_area_array([[0, 1]])
