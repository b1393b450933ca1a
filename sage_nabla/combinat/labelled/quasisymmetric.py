"""From Gessel's fundamental basis to the monomial and the Schur basis.

A composition of n is kept as the bit mask of its partial sums: bit k − 1 stands for k.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations, pairwise
from typing import Any

from ...core.shapes import Shape
from ...glue.scalars.common import summed
from ...symmetric.sources import NotSymmetricError

_LONGEST_IN_A_MESSAGE = 120


def composition(mask: int, n: int) -> tuple[int, ...]:
    cuts = [k for k in range(n + 1) if k in (0, n) or mask >> k - 1 & 1]
    return tuple(b - a for a, b in pairwise(cuts))


def in_monomials(fundamental: Mapping[int, Any], n: int, zero: Any) -> dict[tuple[int, ...], Any]:
    """F_α is the sum of the M_β over the refinements β of α."""
    sums = [fundamental.get(mask, zero) for mask in range(1 << max(n - 1, 0))]
    for bit in (1 << k for k in range(n - 1)):
        for mask in (mask for mask in range(len(sums)) if mask & bit):
            sums[mask] += sums[mask ^ bit]
    return {composition(mask, n): c for mask, c in enumerate(sums)}


def require_symmetric(monomial: Mapping[tuple[int, ...], Any]) -> None:
    def brief(c: Any) -> str:
        return (
            str(c)
            if len(str(c)) < _LONGEST_IN_A_MESSAGE
            else f"{str(c)[:_LONGEST_IN_A_MESSAGE]} ..."
        )

    for alpha, c in monomial.items():
        if (other := monomial[mu := tuple(sorted(alpha, reverse=True))]) != c:
            error = NotSymmetricError(
                f"the sum is not symmetric: M{list(mu)} has the coefficient {brief(other)}, "
                f"but M{list(alpha)} has {brief(c)}"
            )
            error.witness = (list(mu), other), (list(alpha), c)
            raise error


def in_schur(fundamental: Mapping[int, Any], n: int) -> dict[Shape, Any]:
    """For a symmetric sum, put s_α for F_α and straighten (Egge, Loehr and Warrington; Gessel)."""
    terms = []
    for mask, c in fundamental.items():
        shifted = [part - i for i, part in enumerate(composition(mask, n))]
        if len(set(shifted)) == len(shifted):
            sign = (-1) ** sum(a < b for a, b in combinations(shifted, 2))
            terms.append((tuple(x + i for i, x in enumerate(sorted(shifted)[::-1])), sign * c))
    return summed(terms)
