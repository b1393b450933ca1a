"""The right side of Theorem 1.1: ∇s_λ paired with h_d e_{n−d}."""

from __future__ import annotations

from typing import Any

from ..core.arguments import read_choice, read_integer
from ..core.arrays import Coefficients
from ..core.cache import remember
from ..core.introspection import documented
from ..core.limits import algebraic_task
from ..core.reading import read_shape
from ..core.shapes import Shape, sgn
from ..glue.rings import qt_polynomial, zqt_polynomial
from . import definitions
from .modular.operators import nabla_polynomials


def _by_definition(shape: Shape, power: int, ds: range) -> Coefficients:
    terms = {}
    for d, pairing in enumerate(definitions.hook_pairings(shape, power)[ds.start : ds.stop]):
        (((low_q, low_t), unit),) = pairing.denominator().dict().items()
        for (a, b), c in pairing.numerator().dict().items():
            terms[d, a - low_q, b - low_t] = read_integer(sgn(shape) * c / unit, "a coefficient")
    return Coefficients.from_terms(terms)


def _read(la: Any, algorithm: str | None) -> tuple[Shape, str]:
    algorithm = read_choice(algorithm, "algorithm", "modular", "sage")
    return read_shape(la, algebraic_task("polynomial", algorithm)), algorithm


def _coefficients(shape: Shape, algorithm: str, power: int, ds: range) -> Coefficients:
    """The coefficients of these powers of z, numbered from 0."""

    def compute() -> tuple[Coefficients, int]:
        if algorithm == "sage":
            result = _by_definition(shape, power, ds)
        else:
            result = next(nabla_polynomials([shape], power, ds))
        return result, result.array.nbytes * (8 if result.array.dtype == object else 1)

    return remember((nabla_polynomial, shape, algorithm, power, ds), compute)


@documented
def nabla_polynomial(la: Any, *, power: int = 1, algorithm: str | None = None) -> Any:
    """sgn(λ) Σ_d z^d ⟨∇^power s_λ, h_d e_{n−d}⟩ in ZZ[z,q,t], where n is the size of λ.

    By Theorem 1.1 this is P_λ when ``power`` is 1. A negative power gives a Laurent polynomial.
    The sign is ``border_strip_sign(la)``.

    INPUT:

    - ``la`` -- a partition
    - ``power`` -- an integer (default: 1)
    - ``algorithm`` -- ``'modular'`` (default), or ``'sage'`` for the slow definition

    EXAMPLES::

        sage: nabla_polynomial([2, 2]).factor()
        (z + 1) * (z + t) * (z + q) * t^2 * q^2
        sage: nabla_polynomial([2], power=2, algorithm="sage") == nabla_polynomial([2], power=2)
        True
    """
    shape, algorithm = _read(la, algorithm)
    power = read_integer(power, "power")
    return zqt_polynomial(_coefficients(shape, algorithm, power, range(sum(shape) + 1)))


@documented
def nabla_pairing(la: Any, d: int, *, power: int = 1, algorithm: str | None = None) -> Any:
    """⟨∇^power s_λ, h_d e_{n−d}⟩ in ZZ[q,t], with its sign, for d between 0 and n = size of λ.

    The other arguments are those of ``nabla_polynomial``.

    EXAMPLES::

        sage: nabla_pairing([1, 1, 1], 0)
        q^3 + q^2*t + q*t^2 + t^3 + q*t
        sage: nabla_pairing([2], 1)
        -q*t
    """
    shape, algorithm = _read(la, algorithm)
    d = read_integer(d, "d", 0, sum(shape))
    pairing = _coefficients(shape, algorithm, read_integer(power, "power"), range(d, d + 1))
    return sgn(shape) * qt_polynomial(pairing, 0)
