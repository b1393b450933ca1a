"""The combinatorics of one degree n, as index arrays. Nothing here depends on q, t or the input.

Three changes of basis have one form: expand a combination of products g_ρ = g_ρ1 g_ρ2 ⋯, given
the rule for multiplying a basis element by g_k. ``horner`` turns such a rule into a linear map.

=======================  ======  ======  ===============================
rule                     from    to      in Macdonald's book
=======================  ======  ======  ===============================
``pieri``                e_ρ     P_μ     VI (6.24)
``waring``               p_ρ     e_μ     I §2
``murnaghan_nakayama``   p_ρ     s_μ     I §3, Example 11
=======================  ======  ======  ===============================

A vector lists the partitions of n in the order of ``partitions(n)``.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate
from math import factorial, prod
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.cache import cached
from ...core.shapes import Shape, conjugate, partitions
from .circuit import LinearMap, Sums

#: For each (|ν|, k), a flat list of triples: the places of ν and μ and the number of the weight
#: with which μ occurs in g_k ν.
Rule = defaultdict[tuple[int, int], list[int]]


def places(n: int) -> dict[Shape, int]:
    """The place of each partition of size at most n among those of its size."""
    return {shape: i for size in range(n + 1) for i, shape in enumerate(partitions(size))}


def factor_sizes(n: int, size: int) -> list[int]:
    """The k for which ``horner`` multiplies something of this degree by g_k."""
    return [*range(1, (n - size) // 2 + 1), n - size]


def horner(n: int, rule: Rule) -> LinearMap:
    """Horner's scheme for Σ a_ρ g_ρ, with the largest part outermost.

    Node (σ, ν) holds the coefficient of ν in the sum of a_ρ g_ρ / g_σ over the ρ that begin
    with σ. Multiplying by the last factor of g_σ passes it on to the σ that is one part shorter.
    """
    place = places(n)
    prefixes = [partitions(n - size) for size in range(n + 1)]
    first = [0, *accumulate(len(partitions(m)) * len(prefixes[m]) for m in range(n + 1))]
    shortened = defaultdict(list)
    for size in range(n):
        for i, prefix in enumerate(prefixes[size]):
            shortened[size, prefix[-1]].append((i, place[prefix[:-1]]))
    edges = []
    for (size, k), steps in shortened.items():
        longer, shorter = np.array(steps, np.int32).T
        nu, mu, weight = np.array(rule[size, k], np.int32).reshape(-1, 3).T[:, :, None]
        block = np.empty((3, len(nu), len(steps)), np.int32)
        block[0] = first[size] + nu * len(prefixes[size]) + longer
        block[1] = first[size + k] + mu * len(prefixes[size + k]) + shorter
        block[2] = weight
        edges.append(block.reshape(3, -1))
    return LinearMap.from_edges(len(prefixes[0]), len(prefixes[0]), *np.hstack(edges))


def hook_number(arm: int | Array, leg: int | Array) -> int | Array:
    """The place of (arm, leg) in ``hooks``."""
    return (arm + leg) * (arm + leg + 1) // 2 + leg


def hooks(n: int) -> tuple[Array, Array]:
    """The arms and the legs of all hooks of at most n cells, shortest first."""
    length, leg = np.tril_indices(n)
    return length - leg, leg


class Pieri(NamedTuple):
    """The map from e_ρ to P_μ and the products that make its weights ψ'.

    Weight 0 is 1. Next come the ratios b(a, l + 1) / b(a, l), for the hooks of fewer than n cells,
    and then one weight for each row of ``products``.
    """

    map: LinearMap
    products: Sums

    @property
    def nbytes(self) -> int:
        return self.map.nbytes + self.products.nbytes


class _Products(dict[tuple[int, int], int]):
    """The number of the product of two numbered weights. Equal products are made once."""

    def __init__(self, atoms: int) -> None:
        self.depth = [0] * atoms

    def __missing__(self, pair: tuple[int, int]) -> int:
        self[pair] = len(self.depth)
        self.depth.append(1 + max(self.depth[pair[0]], self.depth[pair[1]]))
        return self[pair]

    def scheduled(self) -> tuple[Sums, Array]:
        """The products, ordered so that neighbours do not wait for each other, and new numbers."""
        order = np.argsort(self.depth, kind="stable")
        number = np.argsort(order)
        atoms = len(order) - len(self)
        pairs = number[np.array(list(self), int).reshape(-1, 2)[order[atoms:] - atoms]]
        return Sums.of(np.ones(len(self), int), *pairs.T), number


@cached
def pieri(n: int) -> Pieri:
    """e_k P_ν = Σ ψ'_{μ/ν} P_μ, over the vertical strips μ/ν of k cells.

    The strip grows from the top down. A new cell lengthens by one the leg of each cell above it,
    and ψ' gains b(a, l + 1) / b(a, l) for each of those whose row the strip has skipped.
    """
    place = places(n)
    products = _Products(1 + n * (n - 1) // 2)
    ratio = [[1 + int(hook_number(arm, leg)) for leg in range(n)] for arm in range(n)]
    rule: Rule = defaultdict(list)
    for size in range(n):
        wanted = {k: rule[size, k] for k in factor_sizes(n, size)}
        for source, nu in enumerate(partitions(size)):
            rows = nu + (0,) * (n - size)
            # Each entry: the rows of μ so far, the skipped ones among them, the strip's size, ψ'.
            strips: list[tuple[Shape, Shape, int, int]] = [((), (), 0, 0)]
            while strips:
                top, skipped, k, psi = strips.pop()
                row = len(top)
                length = rows[row]
                if length:
                    # The strip cannot resume until the rows get shorter.
                    equal = nu[row:].count(length)
                    passed = tuple(range(row, row + equal))
                    strips.append((top + (length,) * equal, skipped + passed, k, psi))
                gain = 0
                for above in skipped:
                    factor = ratio[rows[above] - length - 1][row - above - 1]
                    gain = products[gain, factor] if gain else factor
                psi = products[psi, gain] if psi and gain else psi or gain
                top += (length + 1,)
                if k + 1 in wanted:
                    wanted[k + 1] += source, place[top + nu[row + 1 :]], psi
                if size + k + 1 < n:
                    strips.append((top, skipped, k + 1, psi))
    linear = horner(n, rule)
    sums, number = products.scheduled()
    linear.sums.pairs[:, 1] = number[linear.sums.pairs[:, 1]]
    return Pieri(linear, sums)


def waring_weights(n: int) -> list[int]:
    """The coefficient of e_σ in p_|σ|, for the σ of size 1, then 2, and so on to n."""
    return [
        (-1) ** (k - len(sigma)) * k * factorial(len(sigma) - 1)
        // prod(map(factorial, Counter(sigma).values()))
        for k in range(1, n + 1)
        for sigma in partitions(k)
    ]  # fmt: skip


def omega_signs(n: int) -> list[int]:
    """The ε_ρ with ω p_ρ = ε_ρ p_ρ."""
    return [(-1) ** (n - len(rho)) for rho in partitions(n)]


@cached
def waring(n: int) -> LinearMap:
    """p_k e_ν = Σ w_σ e_{ν ∪ σ} over the partitions σ of k, with w from ``waring_weights``.

    With the weights 1 / z_σ, the same map takes h_ρ to p_μ.
    """
    place = places(n)
    first = [0, 0, *accumulate(len(partitions(k)) for k in range(1, n))]
    rule: Rule = defaultdict(list)
    for size in range(n):
        for k in factor_sizes(n, size):
            for source, nu in enumerate(partitions(size)):
                if nu and nu[0] > k:  # the factors inside p_k have no larger part
                    continue
                for weight, sigma in enumerate(partitions(k), first[k]):
                    rule[size, k] += source, place[tuple(sorted(nu + sigma, reverse=True))], weight
    return horner(n, rule)


def _beads(shape: Shape, n: int) -> int:
    """The abacus of a partition, with n beads, as a bit mask."""
    spare = n - len(shape)
    return sum(1 << (part + n - 1 - i) for i, part in enumerate(shape)) + (1 << spare) - 1


def _ribbons(beads: int, k: int, lower_ends: int) -> Iterator[tuple[int, int]]:
    """Move a bead between each lower end and the place k higher; give the parity of the jump."""
    while lower_ends:
        low = lower_ends & -lower_ends
        lower_ends ^= low
        high = low << k
        yield beads ^ low ^ high, (beads & (high - 2 * low)).bit_count() & 1


@cached
def murnaghan_nakayama(n: int) -> LinearMap:
    """p_k s_ν = Σ ±s_μ over the ribbons μ/ν of k cells. The weights are 1 and −1."""
    abaci = [[_beads(shape, n) for shape in partitions(size)] for size in range(n + 1)]
    place = {beads: i for level in abaci for i, beads in enumerate(level)}
    rule: Rule = defaultdict(list)
    for size in range(n):
        for k in factor_sizes(n, size):
            triples = rule[size, k]
            for source, beads in enumerate(abaci[size]):
                for moved, odd in _ribbons(beads, k, beads & ~(beads >> k)):
                    triples += source, place[moved], odd
    return horner(n, rule)


def characters(n: int, schur: Mapping[Shape, int]) -> list[int]:
    """⟨f, p_ρ⟩ for each ρ, where f has these Schur coefficients: remove ribbons one by one."""

    def remove(left: Mapping[int, int], size: int, largest: int) -> Iterator[int]:
        if not size:
            yield sum(left.values())
        for k in range(min(size, largest), 0, -1):
            smaller: defaultdict[int, int] = defaultdict(int)
            for beads, c in left.items():
                for moved, odd in _ribbons(beads, k, ~beads & (beads >> k)):
                    smaller[moved] += -c if odd else c
            yield from remove(smaller, size - k, k)

    return list(remove({_beads(shape, n): c for shape, c in schur.items()}, n, n))


def centralizer_sizes(n: int) -> list[int]:
    """z_ρ for each ρ."""
    return [
        prod(part**count * factorial(count) for part, count in Counter(rho).items())
        for rho in partitions(n)
    ]


@cached
def hook_pairings(n: int) -> LinearMap:
    """From coefficients c_μ to those of z^0, ..., z^n in Σ c_μ Π_cells (z + q^a' t^l').

    This is Horner's scheme again, removing the last cell of the last row. Weight 0 is 1, and
    weight ``hook_number(a', l')`` is q^a' t^l'.
    """
    place = places(n)
    edges, first = [], 0
    for size in range(n, 0, -1):
        shapes, terms = partitions(size), n - size + 1
        smaller = [place[mu[:-1] + ((mu[-1] - 1,) if mu[-1] > 1 else ())] for mu in shapes]
        cell = np.repeat([hook_number(mu[-1] - 1, len(mu) - 1) for mu in shapes], terms)
        source = first + np.arange(len(shapes) * terms)
        first += len(source)
        target = (first + np.array(smaller)[:, None] * (terms + 1) + np.arange(terms)).ravel()
        edges += [(source, target, cell), (source, target + 1, 0 * cell)]
    return LinearMap.from_edges(len(partitions(n)), n + 1, *np.hstack(edges))


@cached
def cells(n: int) -> Array:
    """Four matrices with a row for each μ: the arm, leg, column and row of each of its cells."""
    table = [
        (part - j - 1, columns[j] - i - 1, j, i)
        for mu in partitions(n)
        for columns in [conjugate(mu)]
        for i, part in enumerate(mu)
        for j in range(part)
    ]
    return np.array(table, np.int32).T.reshape(4, -1, n)


@cached
def transposed(table: Callable[[int], LinearMap | Pieri], n: int) -> LinearMap:
    """The transpose of one of the maps above."""
    made = table(n)
    return (made.map if isinstance(made, Pieri) else made).transposed()
