"""Partitions as tuples, and the numbers that the paper attaches to their border strips."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from .reading import Shape, read_shape

__all__ = ["Shape", "adj", "border_strip_lengths", "rank", "sgn"]


@lru_cache(maxsize=48)
def partitions(n: int) -> tuple[Shape, ...]:
    """The partitions of n in Sage's order, from (n) down to (1, ..., 1)."""
    if n == 0:
        return ((),)
    return tuple(
        (first, *rest)
        for first in range(n, 0, -1)
        for rest in partitions(n - first)
        if not rest or rest[0] <= first
    )


def partition_count(n: int) -> int:
    counts = [1] + [0] * n
    for part in range(1, n + 1):
        for size in range(part, n + 1):
            counts[size] += counts[size - part]
    return counts[n]


def conjugate(shape: Shape) -> Shape:
    columns: list[int] = []
    for height in range(len(shape), 0, -1):
        columns += [height] * (shape[height - 1] - len(columns))
    return tuple(columns)


def shape_text(shape: Shape) -> str:
    """The form that the command line reads and the store keeps, such as ``3,2,1``."""
    return ",".join(map(str, shape))


def rank(la: Any) -> int:
    """The side of the Durfee square of λ, which is the number of its border strips.

    Sage has its own ``rank``, so ``from sage_nabla import *`` leaves this one out.

    EXAMPLES::

        sage: sage_nabla.rank([4, 4, 3, 3, 3, 1])
        3
    """
    return sum(part > i for i, part in enumerate(read_shape(la)))


def border_strip_lengths(la: Any) -> tuple[int, ...]:
    """The lengths (n_0, ..., n_k) of the strips that come off λ as its rim is peeled repeatedly.

    n_j belongs to the strip that ends in the j-th column from the right, and is 0 if none does.

    EXAMPLES::

        sage: border_strip_lengths([4, 4, 3, 3, 3, 1])
        (9, 6, 0, 3)
    """
    shape = read_shape(la)
    columns = conjugate(shape)
    lengths = [0] * len(columns)
    for i in range(rank(shape)):
        lengths[shape[0] - shape[i] + i] = shape[i] + columns[i] - 2 * i - 1
    return tuple(lengths)


def adj(la: Any) -> int:
    """The dinv adjustment of λ: how often its border strips cross from one column to the next.

    EXAMPLES::

        sage: adj([4, 4, 3, 3, 3, 1])
        5
    """
    return sum(part - i - 1 for i, part in enumerate(read_shape(la)) if part > i)


def sgn(la: Any) -> int:
    """The sign (−1)^adj(λ).

    Sage has its own ``sgn``, so ``from sage_nabla import *`` leaves this one out.

    EXAMPLES::

        sage: sage_nabla.sgn([4, 4, 3, 3, 3, 1])
        -1
    """
    return -1 if adj(la) % 2 else 1
