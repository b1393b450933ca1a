"""Cutting the shapes of a long run into batches that are computed together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import comb

from ..core import settings
from ..core.shapes import Shape, adj, border_strip_lengths, partitions

Batch = list[Shape]


def _points(shape: Shape, power: int) -> int:
    """About how many points the engine will need. It serves for planning, never for a value."""
    span = sum(comb(length, 2) for length in border_strip_lengths(shape)) - adj(shape)
    return min((power * span + 2) ** 2 // 2, (power * comb(sum(shape), 2) + 2) ** 2 // 4)


def cost(shape: Shape, power: int) -> int:
    """Roughly proportional to the time for the shape."""
    return (_points(shape, power) + 500) * len(partitions(sum(shape)))


def batches(shapes: Sequence[Shape], power: int, workers: int) -> Iterator[Batch]:
    """Batches of one size and similar windows, each within ``batch_mb``, smallest size first.

    A batch repeats the passes that its shapes share, so one worker gets as few as will fit.
    Several workers get about two batches each of every size, so that none waits for long.
    """
    budget = settings.current().batch_mb << 20
    for n, same_size in groupby(sorted(shapes, key=sum), key=sum):
        widest_first = sorted(same_size, key=lambda shape: -_points(shape, power))
        share = sum(cost(shape, power) for shape in widest_first) / (2 * workers - 1)
        # One more prime is needed about where the number of families passes 2^64.
        bytes_per_point = 8 * (n + 1) * (1 + n * power // 28)
        batch: Batch = []
        work = 0
        for shape in widest_first:
            memory = (len(batch) + 1) * _points((batch or [shape])[0], power) * bytes_per_point
            if batch and (memory > budget or work >= share):
                yield batch
                batch, work = [], 0
            batch.append(shape)
            work += cost(shape, power)
        yield batch
