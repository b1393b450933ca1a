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

from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from math import factorial, prod
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.cache import cached
from ...core.shapes import partitions
from .circuit import LinearMap, Sums
from .lattice import Lattice, bits, hook_number, lattice, runs

#: The bits of a code but its two lowest, which leaves room for the number of a partition.
_KEY = 44


class Rule(NamedTuple):
    """μ occurs in g_k ν with a numbered weight. Partitions are given by their lattice numbers."""

    nu: Array
    mu: Array
    weight: Array


def _is_factor_size(n: int, size: Any, k: Any) -> Any:
    """Whether ``horner`` multiplies something of this degree by g_k."""
    return (2 * k <= n - size) | (k == n - size)


def horner(young: Lattice, rule: Rule) -> LinearMap:
    """Horner's scheme for Σ a_ρ g_ρ, with the largest part outermost.

    Node (σ, ν) holds the coefficient of ν in the sum of a_ρ g_ρ / g_σ over the ρ that begin
    with σ. Multiplying by the last factor of g_σ passes it on to the σ that is one part shorter.
    """
    n, size, place = young.n, young.size, young.place
    counts = np.diff(young.start)
    first = np.cumsum(counts * counts[::-1]) - counts * counts[::-1]
    first_node = (first[size] + place * counts[::-1][size]).astype(np.int32)
    # Sort the σ by the size that is left and by their last part, which is their lowest bit.
    last_bit = young.code[1:] & -young.code[1:]
    kinds = (n - size[1:]) * (n + 1) + _bit_lengths(last_bit) - 1
    order = np.argsort(kinds, kind="stable")
    longer = place[1:][order].astype(np.int32)
    shorter = place[young.number((young.code[1:] ^ last_bit) >> 1)][order].astype(np.int32)
    bounds = np.searchsorted(kinds[order], np.arange((n + 1) ** 2))

    kind = size[rule.nu] * n + size[rule.mu]
    repeats = bounds[kind + 1] - bounds[kind]
    sigma = runs(bounds[kind], repeats)
    source = np.repeat(first_node[rule.nu], repeats) + longer[sigma]
    target = np.repeat(first_node[rule.mu], repeats) + shorter[sigma]
    weight = np.repeat(rule.weight.astype(np.int32), repeats)
    return LinearMap.from_edges(young.count(n), young.count(n), source, target, weight)


def _bit_lengths(masks: Array) -> Array:
    return np.frexp(masks)[1].astype(np.int64)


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


def _gains(young: Lattice, rows: Array, skipped: Array) -> tuple[Array, Array, Array]:
    """The factor of ψ' for each new cell, as the number of a weight, and the pairs that make those.

    ``rows`` has the bits of a code that lie above the cell's own and the gap that it moves to.
    ``skipped`` has those that are not in the strip, each of which brings one ratio.
    """

    def keys(rows: Array, skipped: Array) -> Array:
        """κ, the rows up to the highest skipped one, and which of them are skipped."""
        return young.number((rows & ((1 << _bit_lengths(skipped)) - 1)) << 1) << _KEY | skipped

    def without_top_row(whole: Array) -> Array:
        skipped = whole & ((1 << _KEY) - 1)
        return keys(young.code[whole >> _KEY] >> 1, skipped ^ (1 << _bit_lengths(skipped) >> 1))

    # A smaller κ comes first, and key 0 is the empty product. Taking the top row off a strip
    # leaves a strip, so each key is one row away from another.
    needed, which = np.unique(np.append(keys(rows, skipped), 0), return_inverse=True)
    kappa, atoms = needed[1:] >> _KEY, 1 + young.n * (young.n - 1) // 2
    numbers = np.append(0, atoms + np.arange(len(kappa)))
    left = numbers[np.searchsorted(needed, without_top_row(needed[1:]))]
    right = 1 + hook_number(young.first[kappa] - 1, young.length[kappa] - 1)
    return numbers[which[:-1]], left, right


def _interned(known: Array, values: Array) -> tuple[Array, Array]:
    """Distinct known values followed by the new ones, and the place of each value among them."""
    distinct, which = np.unique(np.append(known, values), return_inverse=True)
    place = np.full(len(distinct), -1)
    place[which[: len(known)]] = np.arange(len(known))
    new = place < 0
    place[new] = np.arange(len(known), len(distinct))
    return np.append(known, distinct[new]), place[which[len(known) :]]


@cached
def pieri(n: int) -> Pieri:
    """e_k P_ν = Σ ψ'_{μ/ν} P_μ, over the vertical strips μ/ν of k cells.

    The strip grows from the top down. A new cell lengthens by one the leg of each cell above it,
    and ψ' gains b(a, l + 1) / b(a, l) for each of those whose row the strip has skipped.
    """
    young = lattice(n)
    nu = np.arange(young.start[n])
    code, moved, below = young.padded(nu, n - young.size[nu]), 0 * nu, 0 * nu - 1
    generations = []
    for k in range(1, n + 1):
        movable = np.where(young.size[nu] + k <= n, code & ~(code >> 1) & below, 0)
        parent, bit = np.nonzero(bits(movable, n + 1))
        nu, code, moved = nu[parent], code[parent], moved[parent]
        above = code >> (bit + 2), (code ^ moved) >> (bit + 2)
        code, moved, below = code + (1 << bit), moved | (2 << bit), (1 << bit) - 1
        generations.append((parent, nu, code, *above))

    gains, left, right = _gains(young, *(np.hstack([g[i] for g in generations]) for i in (3, 4)))
    first_product = 1 + n * (n - 1) // 2 + len(left)
    # Equal products are made once. A pair of weights is packed into one number.
    pairs, psi, rules = np.zeros(0, np.int64), np.zeros(young.start[n], np.int64), []
    for k, (parent, nu, code, _, _) in enumerate(generations, 1):
        before, (gain, gains) = psi[parent], np.split(gains, [len(nu)])
        psi, both = before + gain, (before > 0) & (gain > 0)
        pairs, places = _interned(pairs, before[both] << 32 | gain[both])
        psi[both] = first_product + places
        used = _is_factor_size(n, young.size[nu], k)
        rules.append([nu[used], young.number(code[used]), psi[used]])
    products = Sums.of_one_term(np.append(left, pairs >> 32), np.append(right, pairs & 0xFFFFFFFF))
    return Pieri(horner(young, Rule(*np.hstack(rules))), products)


@lru_cache(maxsize=48)
def waring_weights(n: int) -> list[int]:
    """The coefficient of e_σ in p_|σ|, for the σ of size 1, then 2, and so on to n."""
    return [
        (-1) ** (k - len(sigma)) * k * factorial(len(sigma) - 1)
        // prod(map(factorial, Counter(sigma).values()))
        for k in range(1, n + 1)
        for sigma in partitions(k)
    ]  # fmt: skip


def parities(n: int) -> list[int]:
    """For each ρ, whether ω p_ρ = −p_ρ, as 1 or 0."""
    return [(n - len(rho)) % 2 for rho in partitions(n)]


@cached
def waring(n: int) -> LinearMap:
    """p_k e_ν = Σ w_σ e_{ν ∪ σ} over the partitions σ of k, with w from ``waring_weights``.

    With the weights 1 / z_σ, the same map takes h_ρ to p_μ.
    """
    young = lattice(n)
    k = np.arange(1, n + 1)
    # The factors inside p_k have no larger part.
    nu, k = np.nonzero(_is_factor_size(n, young.size[:, None], k) & (young.first[:, None] <= k))
    counts = np.diff(young.start)[k + 1]
    nu, sigma = np.repeat(nu, counts), runs(np.array(young.start)[k + 1], counts)
    return horner(young, Rule(nu, young.union(nu, sigma), sigma - 1))


@cached
def murnaghan_nakayama(n: int) -> LinearMap:
    """p_k s_ν = Σ ±s_μ over the ribbons μ/ν of k cells. The weights are 1 and −1."""
    young = lattice(n)
    k = np.arange(1, n + 1)
    nu, k = np.nonzero(_is_factor_size(n, young.size[:, None], k))
    k, code = k + 1, young.padded(nu, k + 1)
    parent, bit = np.nonzero(bits(code & ~(code >> k), n + 1))
    k, code = k[parent], code[parent]
    jumped = bits((code >> (bit + 1)) & ((1 << (k - 1)) - 1), n).sum(axis=1)
    mu = young.number(code + (((1 << k) - 1) << bit))
    return horner(young, Rule(nu[parent], mu, jumped % 2))


@cached
def unions(top: int, i: int, j: int) -> Sums:
    """For each partition of i + j ≤ top, the pairs of sizes i and j whose parts make it up."""
    young = lattice(top)
    left, right = np.divmod(np.arange(young.count(i) * young.count(j)), young.count(j))
    union = young.place[young.union(young.start[i] + left, young.start[j] + right)]
    order = np.argsort(union)
    return Sums.of(np.bincount(union, minlength=young.count(i + j)), left[order], right[order])


@cached
def differences(top: int, n: int, k: int) -> Sums:
    """For each σ of size n − k, the pairs (σ ∪ ρ, ρ) over the ρ of size k."""
    young = lattice(top)
    sigma, rho = np.divmod(np.arange(young.count(n - k) * young.count(k)), young.count(k))
    union = young.place[young.union(young.start[n - k] + sigma, young.start[k] + rho)]
    return Sums.of(np.full(young.count(n - k), young.count(k)), union, rho)


@lru_cache(maxsize=48)
def centralizer_sizes(n: int) -> list[int]:
    """z_ρ for each ρ."""
    return [
        prod(part**count * factorial(count) for part, count in Counter(rho).items())
        for rho in partitions(n)
    ]


@cached
def transposed(table: Callable[[int], LinearMap | Pieri], n: int) -> LinearMap:
    """The transpose of one of the maps above."""
    made = table(n)
    return (made.map if isinstance(made, Pieri) else made).transposed()
