"""``algorithm='sage'``: the definitions, in Sage's modified Macdonald basis."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..glue.rings import FIELD, SCHUR, SYM
from ..glue.sage import Partition

#: From a partition μ to the eigenvalue on H̃_μ, in Frac(QQ[q,t]).
Eigenvalue = Callable[[Any], Any]

q, t = FIELD.gens()


def cell_weights(mu: Any) -> list[Any]:
    """q^a' t^l' for each cell, the corner first. Their sum is B_μ."""
    return [q**column * t**row for row, column in mu.cells()]


def nabla_eigenvalue(power: int) -> Eigenvalue:
    return lambda mu: FIELD.prod(cell_weights(mu)) ** power


def pi_eigenvalue(mu: Any) -> Any:
    return FIELD.prod(1 - weight for weight in cell_weights(mu)[1:])


def delta_eigenvalue(f: Any, prime: bool) -> Eigenvalue:
    """f[B_μ] or f[B_μ − 1]."""

    def eigenvalue(mu: Any) -> Any:
        def power_sum(k: int) -> Any:
            return sum(weight**k for weight in cell_weights(mu)) - int(prime)

        return FIELD.sum(c * FIELD.prod(map(power_sum, rho)) for rho, c in SYM.power()(f))

    return eigenvalue


def diagonal(eigenvalue: Eigenvalue, g: Any) -> Any:
    """Expand g in the H̃_μ and scale each by its eigenvalue."""
    Ht = SYM.macdonald().Ht()
    return Ht.sum_of_terms((mu, eigenvalue(mu) * c) for mu, c in Ht(g) if eigenvalue(mu))


def theta(f: Any, g: Any) -> Any:
    """Π f[X/M] Π⁻¹ g."""
    p = SYM.power()
    f_over_M = p.sum_of_terms(
        (rho, c / FIELD.prod((1 - q**k) * (1 - t**k) for k in rho)) for rho, c in p(f)
    )
    inner = diagonal(lambda mu: 1 / pi_eigenvalue(mu), g)
    return diagonal(pi_eigenvalue, SCHUR(f_over_M) * SCHUR(inner))


def hook_pairings(shape: tuple[int, ...], power: int) -> list[Any]:
    """⟨∇^power s_λ, h_d e_{n−d}⟩ for d = 0, ..., n."""
    n, h, e = sum(shape), SYM.homogeneous(), SYM.elementary()
    image = SCHUR(diagonal(nabla_eigenvalue(power), SCHUR(Partition(shape))))
    return [FIELD(image.scalar(SCHUR(h[d]) * SCHUR(e[n - d]))) for d in range(n + 1)]
