"""P_λ without listing the families: sweep upwards through them, one height at a time.

Turn the picture so that N, E and D become up, down and flat. What lies at or above one height
depends only on a word with a letter for each lattice point of that height:

    (   a path arrives from below        )   a path leaves downwards
    ^   both: a peak                     .   neither

On the ground the letters are ``[`` for a start and ``o`` for a path of length 0. A ``|`` follows
each letter after which no path is open, and dots outside all paths are dropped.

Reading the word from left to right and choosing the steps writes the word of the next height. The
state is one queue: the unread letters, then the written ones. The border between them need not be
kept, because no weight depends on it.

- dinv: an up or flat step pairs with the up steps to its left at its own height and with those to
  its right one height lower. Together these are the ``(`` and ``^`` in the queue.
- area: each written letter adds the number of paths that are open after it.

A move takes exactly one up or flat step, so the states fall into |λ| + 1 layers.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array, Coefficients
from ...core.limits import TooLargeError
from ...core.shapes import Shape, adj, border_strip_lengths
from ...core.threads import run_in_threads
from ._shift_add import shift_add

_BOXES_AT_ONCE = 128
#: The letter of a point, by whether a path arrives from below and whether one leaves downwards.
_LETTER = {(False, False): ".", (True, False): "(", (False, True): ")", (True, True): "^"}


class Move(NamedTuple):
    """One step, and the points that are passed before some path must take the next."""

    unread: str  #: what is left of the first block, with its ``|``
    written: str
    diags: int
    area: int


def ground_word(shape: Shape) -> str:
    lengths = border_strip_lengths(shape)
    letters = ["."] * (lengths[0] + 1)
    for j, length in enumerate(lengths):
        letters[j + length] = ")"
        letters[j] = "[" if length else "o"
    return "".join(letters) + "|"


def moves(block: str) -> Iterator[Move]:
    """The moves of a path that stands just before these letters and must go up or flat."""
    others = block.count(")") - block.count("(") - block.count("[") - 1
    for flat in (False, True):
        went_up = not flat
        above = others + 1 if went_up else others
        # Each entry: letters read, text written, area gained, and the paths above the next gap.
        pending = [(0, "", 0, above)]
        while pending:
            read, written, area, above = pending.pop()
            letter, first = block[read], read == 0
            from_left, from_below = flat and first, letter in "([^o"
            if from_left and from_below:
                continue
            for from_above in (
                (False, True) if above and not (from_left or from_below) else (False,)
            ):
                entered = from_left or from_below or from_above
                if letter == ")" and not entered:
                    continue
                still_above = above - from_above
                new = _LETTER[went_up and first, from_above]
                if still_above:
                    text = written + new
                else:
                    text = written if new == "." else written + new + "|"
                if entered and letter in ".([":
                    yield Move(block[read + 1 :] + "|", text, flat, area + still_above)
                elif read + 1 == len(block):
                    yield Move("", text, flat, area + still_above)
                else:
                    pending.append((read + 1, text, area + still_above, still_above))


def layers(shape: Shape) -> Iterator[Array]:
    """For each layer, its edges (state, state of the next layer, diags, area, dinv)."""
    moves_of = cache(lambda block: list(moves(block)))
    states = {ground_word(shape)[1:]: 0}
    for _ in range(sum(shape)):
        following: dict[str, int] = {}
        edges = array("i")
        for source, state in enumerate(states):
            block, _, queue = state.partition("|")
            dinv = state.count("(") + state.count("^")
            for unread, written, diags, area in moves_of(block):
                # When a block is finished, skip to the next path that has a step to take.
                after = unread + queue + written if unread else (queue + written).lstrip("^|")[1:]
                edges.extend(
                    (source, following.setdefault(after, len(following)), diags, area, dinv)
                )
        states = following
        yield np.frombuffer(edges, np.int32).reshape(-1, 5)


class _Polynomials(NamedTuple):
    """A polynomial in z, q and t for each state, as dense boxes in one array."""

    boxes: Array  #: rows (offset, three lowest exponents, three sizes)
    coefficients: Array

    def _pieces(self) -> Iterator[tuple[slice, Array]]:
        """Runs of whole boxes, with the offsets in each. NumPy cannot be stopped within one."""
        offsets = self.boxes[:, 0]
        ends = [*offsets[_BOXES_AT_ONCE::_BOXES_AT_ONCE], len(self.coefficients)]
        for first, end in zip(range(0, len(offsets), _BOXES_AT_ONCE), ends, strict=True):
            own = offsets[first : first + _BOXES_AT_ONCE]
            yield slice(own[0], end), own - own[0]

    def _wide_enough(self, sources: Array, first: Array) -> Array:
        """The coefficients, in the narrowest type in which their sums cannot overflow."""
        known = self.coefficients
        largest = np.concatenate(
            [np.maximum.reduceat(known[run], at) for run, at in self._pieces()]
        )
        bound = np.add.reduceat(largest[sources].astype(float), first).max()
        if bound > 2.0**62:
            raise TooLargeError("the sweep counts in 64 bits, and this shape has too many families")
        if bound <= np.iinfo(known.dtype).max:
            return known
        wider = np.empty(len(known), np.min_scalar_type(int(bound)))
        for run, _ in self._pieces():
            wider[run] = known[run]
        return wider

    def advanced(self, edges: Array) -> _Polynomials:
        edges = edges[np.argsort(edges[:, 1], kind="stable")]
        first = np.flatnonzero(np.diff(edges[:, 1], prepend=-1))
        sources = self.boxes[edges[:, 0]]
        shifted = sources[:, 1:4] + edges[:, 2:]
        low = np.minimum.reduceat(shifted, first)
        size = np.maximum.reduceat(shifted + sources[:, 4:], first) - low
        volume = size.prod(axis=1)
        boxes = np.column_stack([volume.cumsum() - volume, low, size])
        known = self._wide_enough(edges[:, 0], first)
        coefficients = np.zeros(volume.sum(), known.dtype)
        first = np.append(first, len(edges))

        def run(targets: slice, stop: bytearray) -> None:
            mine = edges[first[targets.start] : first[min(targets.stop, len(boxes))]]
            shift_add(mine, known, self.boxes, coefficients, boxes, stop)

        run_in_threads(run, len(boxes), cost=8 * len(coefficients))
        return _Polynomials(boxes, coefficients)


def sweep(shape: Shape) -> Coefficients:
    """The coefficients of P_λ = Σ z^diags q^area t^dinv."""
    start = np.array([[0, 0, 0, adj(shape), 1, 1, 1]], np.int64)
    polynomials = _Polynomials(start, np.ones(1, np.uint16))
    for edges in layers(shape) if shape else ():
        polynomials = polynomials.advanced(edges)
    # Some family has no diagonal step, so the one box that is left begins at z^0.
    ((_, _, low_q, low_t, *size),) = polynomials.boxes.tolist()
    return Coefficients(polynomials.coefficients.reshape(size).astype(np.int64), low_q, low_t)
