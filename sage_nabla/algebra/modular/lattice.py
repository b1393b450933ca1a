"""Young's lattice up to a size, as index arrays. Nothing here depends on q, t or the input.

Partitions are numbered by size, and then in the order of ``partitions``. Each also has a *code*:
the bit mask of the hook lengths in its first column, in which adding a cell moves one bit up.
"""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.cache import cached
from ...core.limits import TooLargeError
from .circuit import Fans, LinearMap, Sums

#: The kernels take partitions of at most 8 corners, and the first with 9 has 45 cells.
_LARGEST = 45


def hook_number(arm: Array, leg: Array) -> Array:
    """The place of (arm, leg) in ``hooks``. A cell is numbered likewise, by (column, row)."""
    return (arm + leg) * (arm + leg + 1) // 2 + leg


def hooks(n: int) -> tuple[Array, Array]:
    """The arms and the legs of all hooks of at most n cells, shortest first."""
    length, leg = np.tril_indices(n)
    return length - leg, leg


def bits(masks: Array, count: int) -> Array:
    """A row with the lowest bits of each mask."""
    as_bytes = masks.astype("<i8").view(np.uint8).reshape(-1, 8)
    return np.unpackbits(as_bytes, axis=1, count=count, bitorder="little").view(bool)


def runs(starts: Array, lengths: Array) -> Array:
    """The ranges with these starts and lengths, one after another."""
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


class Level(NamedTuple):
    """The edges ν → μ that end in one size. Places are those within a size."""

    source: Array
    #: The number of the partition κ that lies above and to the right of the new cell.
    corner: Array
    cell: Array
    #: For each μ, the places of its edges.
    into: Sums
    #: The same edges, with those of the level below from which each can follow.
    fans: list[Fans]


class Lattice:
    """The partitions of size at most n ≥ 1, and the edges that add one cell."""

    def __init__(self, n: int) -> None:
        if n > _LARGEST:
            raise TooLargeError(f"the modular engine is limited to size {_LARGEST}, not {n}")
        self.n = n
        self._list_partitions()
        #: The size of each partition, and its place within that size.
        self.size = np.repeat(np.arange(n + 1), np.diff(self.start))
        self.place = np.arange(self.start[-1]) - np.array(self.start)[self.size]
        self._by_code = np.argsort(self.code)
        self._sorted_codes = self.code[self._by_code]
        #: The partition without its first column.
        self.narrower = self.number(self.code >> 1)
        self.levels = self._list_edges()

    def _list_partitions(self) -> None:
        #: Where each size begins.
        self.start = [0, 1]
        firsts, tails = [np.zeros(1, int)], [np.zeros(1, int)]
        lengths, codes = np.zeros(1, int), np.zeros(1, np.int64)
        at_most = [[1] * (self.n + 1)]  # by size and bound, those whose parts are within the bound
        for size in range(1, self.n + 1):
            counts = [at_most[size - first][first] for first in range(1, size + 1)]
            at_most.append([0, *accumulate(counts + [0] * (self.n - size))])
            first = np.repeat(np.arange(size, 0, -1), counts[::-1])
            # What may follow a first part is the end of the list of the remaining size.
            tail = runs(np.subtract(self.start[1:], counts[::-1]), np.array(counts[::-1]))
            codes = np.append(codes, codes[tail] | 1 << (first + lengths[tail]))
            lengths = np.append(lengths, lengths[tail] + 1)
            firsts.append(first)
            tails.append(tail)
            self.start.append(len(codes))
        #: The first part, the partition without it, and the number of parts.
        self.first, self.tail, self.length = np.concatenate(firsts), np.concatenate(tails), lengths
        self.code = codes

    def number(self, codes: Array) -> Array:
        """The codes may have empty rows, which are an unbroken run of bits from the bottom."""
        trimmed = codes // (~codes & (codes + 1))
        return self._by_code[np.searchsorted(self._sorted_codes, trimmed)]

    def padded(self, numbers: Array, rows: Array | int) -> Array:
        """The codes of some partitions, with this many empty rows."""
        return ((self.code[numbers] + 1) << rows) - 1

    def union(self, left: Array, right: Array) -> Array:
        """The partitions that have the parts of both."""
        parts = []
        while (both := np.maximum(self.first[left], self.first[right])).any():
            from_left = self.first[left] == both
            left = np.where(from_left, self.tail[left], left)
            right = np.where(from_left, right, self.tail[right])
            parts.append(both)
        code, length = np.zeros((2, len(left)), np.int64)
        for part in reversed(parts):
            code |= (part > 0) << (part + length)
            length += part > 0
        return self.number(code)

    def count(self, size: int) -> int:
        return self.start[size + 1] - self.start[size]

    def _list_edges(self) -> dict[int, Level]:
        n, start, size, place = self.n, self.start, self.size, self.place
        padded = self.padded(np.arange(start[n]), 1)  # an empty row can take a cell too
        nu, bit = np.nonzero(bits(padded & ~(padded >> 1), n + 1))
        # A partition with r corners has r edges in and r + 1 out. Equal r go together.
        corners = np.bincount(nu) - 1
        order = np.argsort((size[nu] * n + corners[nu]).astype(np.int16), kind="stable")
        nu, bit = nu[order], bit[order]
        mu = self.number(padded[nu] + (1 << bit))
        corner = self.number(padded[nu] >> (bit + 1))
        row = self.length[corner]
        column = bit - self.length[nu] + row

        first_edge = np.searchsorted(size[nu], np.arange(-1, n + 1))
        edge_place = np.arange(len(nu)) - first_edge[size[mu]]
        by_target = np.argsort(mu, kind="stable")
        first_in = np.searchsorted(mu[by_target], np.arange(start[-1] + 1))
        first_out = np.flatnonzero(np.diff(nu, prepend=-1))
        fans: dict[int, list[Fans]] = {k: [] for k in range(1, n + 1)}
        position, steps = column * (2 * n + 1) + row, _step_numbers(n)
        for r in range(1, int(corners.max()) + 1):
            heads = first_out[corners[nu[first_out]] == r]
            ins = by_target[first_in[nu[heads], None] + np.arange(r)]
            outs = heads[:, None] + np.arange(r + 1)
            places = np.hstack([place[nu[heads], None], edge_place[ins], corner[outs]])
            factors = steps[position[outs][:, :, None] - position[ins][:, None, :]]
            cuts = np.searchsorted(heads, first_edge)
            for k in np.flatnonzero(np.diff(cuts)).tolist():
                own = slice(cuts[k], cuts[k + 1])
                first = int(edge_place[heads[own.start]])
                fans[k].append(Fans(first, places[own].astype(np.int32), factors[own]))

        source, cell = place[nu].astype(np.int32), hook_number(column, row)
        levels = {}
        for k in range(1, n + 1):
            own = slice(first_edge[k], first_edge[k + 1])
            lengths = np.diff(first_in[start[k] : start[k + 1] + 1])
            into = Sums.of(lengths, edge_place[by_target[own]], 0)
            levels[k] = Level(source[own], corner[own], cell[own], into, fans[k])
        return levels

    @property
    def nbytes(self) -> int:
        return 64 * self.start[-1] + sum(
            28 * len(level.source) + sum(f.places.nbytes + f.factors.nbytes for f in level.fans)
            for level in self.levels.values()
        )


def _step_numbers(n: int) -> Array:
    """The entry of ``Chains``' table of steps, by the move from one new cell to the next.

    The next cell lies to the right and no higher, or higher and no further right. The index is
    (2n + 1) · columns + rows moved, and may be negative.
    """
    arm, leg = hooks(n)
    numbers = np.zeros((2 * n + 1) ** 2, np.uint16)
    numbers[(arm + 1) * (2 * n + 1) - leg] = np.arange(len(arm))
    numbers[-arm * (2 * n + 1) + leg + 1] = len(arm) + np.arange(len(arm))
    return numbers


@cached
def lattice(n: int) -> Lattice:
    return Lattice(n)


def _with_descendants(young: Lattice, chosen: Array, smaller: Array) -> Array:
    """The numbers of some nonempty partitions, and of those that ``smaller`` leads to."""
    marked = np.zeros(young.start[-1], bool)
    while len(chosen):
        marked[chosen] = True
        chosen = smaller[chosen]
        chosen = chosen[~marked[chosen]]
    return np.flatnonzero(marked[1:]) + 1


@cached
def part_products(top: int, n: int) -> Sums:
    """Products that end with Π_i of an atom for each part ρ_i, for every ρ of size n ≤ top.

    The atoms are 1 and then one for each part from 1 to n.
    """
    young = lattice(top)
    needed = _with_descendants(young, np.arange(*young.start[n : n + 2]), young.tail)
    made_at = np.zeros(young.start[-1], int)
    made_at[needed] = n + 1 + np.arange(len(needed))
    return Sums.of_one_term(made_at[young.tail[needed]], young.first[needed])


@cached
def hook_products(top: int, n: int) -> Sums:
    """Products that end with Π_cells of an atom for each hook, for every μ of size n ≤ top.

    The atoms are 1 and then one for each hook of at most n cells. No hook changes when the first
    row or the first column is taken away, so both the whole product and that over the first row
    are one multiplication away from those of a smaller partition.
    """
    young = lattice(top)
    wholes = _with_descendants(young, np.arange(*young.start[n : n + 2]), young.tail)
    rows = _with_descendants(young, wholes, young.narrower)
    atoms = 1 + n * (n + 1) // 2
    row_at, whole_at = np.zeros((2, young.start[-1]), int)
    row_at[rows] = atoms + np.arange(len(rows))
    whole_at[wholes] = atoms + len(rows) + np.arange(len(wholes))
    left = [row_at[young.narrower[rows]], whole_at[young.tail[wholes]]]
    right = [1 + hook_number(young.first[rows] - 1, young.length[rows] - 1), row_at[wholes]]
    return Sums.of_one_term(np.hstack(left), np.hstack(right))


def _merging_edges(level: Level, places: Array) -> Array:
    """An edge into each of some partitions, chosen so that few smaller partitions are needed."""
    lengths = np.diff(level.into.starts)[places]
    firsts = np.cumsum(lengths) - lengths
    edges = chosen = level.into.pairs[runs(level.into.starts[places], lengths), 0]
    for _ in range(3):  # each goes to the source that was most in demand
        demand = np.bincount(level.source[chosen], minlength=level.source.max() + 1)
        ranks = demand[level.source[edges]] * len(level.source) + edges
        chosen = np.maximum.reduceat(ranks, firsts) % len(level.source)
    return chosen


@cached
def hook_pairings(top: int, n: int, powers: range) -> LinearMap:
    """From coefficients c_μ to those of the given powers of z in Σ c_μ Π_cells (z + weight).

    This is Horner's scheme, one cell at a time, on a tree in which branches merge early. Weight 0
    is 1, and weight 1 + k belongs to the cell with number k.
    """
    young = lattice(top)
    places, own = np.arange(young.count(n)), range(1)
    edges, first = [], 0
    for size in range(n, 0, -1):
        level = young.levels[size]
        chosen = _merging_edges(level, places)
        places, parent = np.unique(level.source[chosen], return_inverse=True)
        # The powers of z that can still lead to one that is wanted.
        kept = range(max(0, powers.start - size + 1), min(own.stop + 1, powers.stop))
        source = first + np.arange(len(chosen) * len(own)).reshape(len(chosen), -1)
        first += source.size
        for rise, weight in ((0, 1 + level.cell[chosen]), (1, np.zeros_like(chosen))):
            low, high = max(own.start + rise, kept.start), min(own.stop + rise, kept.stop)
            power = np.arange(low, high)
            target = first + parent[:, None] * len(kept) + power - kept.start
            block = source[:, power - rise - own.start], target, weight[:, None]
            edges.append(np.reshape(np.broadcast_arrays(*block), (3, -1)))
        own = kept
    return LinearMap.from_edges(young.count(n), len(powers), *np.hstack(edges))


@cached
def cell_sums(top: int, n: int, powers: range) -> LinearMap:
    """The transpose of ``hook_pairings``: from c_d to Σ_d c_d e_{n−d}(weights of μ) for each μ."""
    return hook_pairings(top, n, powers).transposed()
