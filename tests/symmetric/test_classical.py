"""The classical changes of basis inside a circuit, against Sage's own."""

import numpy as np
import pytest
from sage.combinat.partition import Partitions
from sage.combinat.sf.sf import SymmetricFunctions
from sage.rings.rational_field import QQ

from sage_nabla.engine.circuit import Circuit
from sage_nabla.symmetric.classical import Classical

PRIME, SYM = 2**50 - 27, SymmetricFunctions(QQ)


@pytest.mark.parametrize("n", [1, 2, 7])
@pytest.mark.parametrize("source, target", list(zip("smehpf", "ehsfms", strict=True)))
def test_changes_of_basis(n, source, target):
    shapes, circuit = list(Partitions(n)), Circuit()
    numbers = [3**k - 20 for k in range(len(shapes))]
    degree = Classical(circuit, n + 1, n)
    circuit.outputs = degree.coefficients(
        target, degree.power_sums(source, circuit.constants(numbers))
    )
    f = getattr(SYM, target)()(
        getattr(SYM, source)().sum_of_terms(zip(shapes, map(QQ, numbers), strict=True))
    )
    found = circuit.evaluate(PRIME, np.ones(1), np.ones(1))[0].tolist()
    assert found == [f[la] % PRIME for la in shapes]
