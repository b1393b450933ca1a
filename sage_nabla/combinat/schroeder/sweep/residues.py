"""P_λ at a few points modulo primes, for many shapes in one sweep."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....core import progress
from ....core.arrays import Array
from ....core.primes import ModularPoint
from ....core.shapes import Shape, adj
from ....core.threads import run_in_threads
from . import _kernel
from .states import layers


def expected_work(n: int) -> int:
    """About the edges for all shapes of one size, which ``residues`` reports as its progress."""
    return int(120_783 * 2.08 ** (n - 14))


def _weights(point: ModularPoint, areas: int, dinvs: int) -> Array:
    """z^diags q^area t^dinv, indexed by [area, dinv, diags]."""
    q, t, z = (
        np.array([pow(x, k, point.prime) for k in range(count)], object)
        for x, count in ((point.q, areas), (point.t, dinvs), (point.z, 2))
    )
    return (np.multiply.outer(np.outer(q, t), z) % point.prime).astype(np.uint64)


def _pulled_back(edges: Array, points: Sequence[ModularPoint], later: Array) -> Array:
    """From the total weight of each state's completions to the same for the layer before."""
    areas, dinvs = int(edges["area"].max()) + 1, int(edges["dinv"].max()) + 1
    earlier = np.zeros((len(points), edges["source"][-1] + 1), np.uint64)

    def run(part: slice, stop: bytearray) -> None:
        for point, known, sums in zip(points[part], later[part], earlier[part], strict=True):
            weights = _weights(point, areas, dinvs)
            _kernel.pull_back(edges, point.prime, weights, dinvs, known, sums, stop)

    run_in_threads(run, len(points), cost=20 * len(points) * len(edges))
    return earlier


def residues(shapes: Sequence[Shape], points: Sequence[ModularPoint]) -> list[list[int]]:
    """For each point, the value of P_λ for each of some shapes of one size."""
    graph = []
    for edges in layers(shapes):
        graph.append(edges)
        progress.advance(0.9 * len(edges))
    totals = np.ones((len(points), 1), np.uint64)
    while graph:
        progress.advance(0.1 * len(graph[-1]))
        totals = _pulled_back(graph.pop(), points, totals)
    return [
        [
            pow(t, adj(shape), prime) * total % prime
            for shape, total in zip(shapes, row, strict=True)
        ]
        for (prime, _, _, t), row in zip(points, totals.tolist(), strict=True)
    ]
