"""Theorem 1.1 for all shapes of one size, at random points modulo primes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .. import __version__
from ..algebra.macdonald.outputs import nabla_residues, points_for_testing
from ..combinat.schroeder.sweep.residues import residues
from ..core.introspection import documented
from ..core.primes import ModularPoint, Sampler
from ..core.shapes import Shape
from ..engine.solve import avoiding_poles
from .verdicts import Witness


@documented
@dataclass(frozen=True)
class PointRow:
    """Whether the two sides of Theorem 1.1 agree for one shape, at this many random points."""

    shape: Shape
    holds: bool
    points: int
    witness: Witness | None = field(hash=False)
    version: str


def point_rows(shapes: Sequence[Shape]) -> Iterator[PointRow]:
    """The sides share the points and nothing else."""

    def draw() -> tuple[list[ModularPoint], list[list[int]]]:
        points = points_for_testing(shapes, 1, Sampler())
        return points, nabla_residues(shapes, points)

    points, algebraic = avoiding_poles(draw)
    combinatorial = residues(shapes, points)
    for k, shape in enumerate(shapes):
        witnesses = (
            {"kind": "point", "prime": prime, "point": point, "values": [left[k], right[k]]}
            for (prime, *point), left, right in zip(points, combinatorial, algebraic, strict=True)
            if left[k] != right[k]
        )
        witness = next(witnesses, None)
        yield PointRow(shape, witness is None, len(points), witness, __version__)
