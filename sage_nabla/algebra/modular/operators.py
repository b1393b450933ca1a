"""∇, Δ, Π and Θ as circuits. Each function reads as the operator's definition.

The inputs, or *columns*, are Schur expansions. The outputs are the coefficients of each image in
turn, in the classical ``basis``; see ``Degree.coefficients``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, chain
from math import comb

import numpy as np

from ...core.arrays import Coefficients
from ...core.limits import TooLargeError, require_size
from ...core.shapes import Shape, partition_count, partitions, sgn
from .chains import Chains, schur_cost
from .circuit import Circuit, Registers
from .macdonald import Degree, dense_cost
from .solve import MAX_SPAN, Problem, solve
from .weights import Expansion, Weights, polynomials

#: Neighbouring Schur coefficients have much the same exponents, so they can share a window.
_GROUP_SIZE = 32


def _top_exponent(f: Expansion) -> int:
    return max(max(exponent) for p in f.values() for exponent in p)


def _is_symmetric(f: Expansion) -> bool:
    return all(p.get((b, a)) == c for p in f.values() for (a, b), c in p.items())


def _nabla_bounds(n: int, power: int) -> tuple[int, int]:
    return min(0, power * comb(n, 2)), max(0, power * comb(n, 2))


def _admit(task: str, n: int, low: int, high: int) -> range:
    """The range of exponents, unless the work would be more than that of the size limit."""
    require_size(task, n)
    if high - low > MAX_SPAN:
        raise TooLargeError(
            f"the exponents of the result span {high - low}, and the modular engine is limited to "
            f'{MAX_SPAN}; algorithm="sage" has no such limit'
        )
    equivalent = n
    while partition_count(equivalent) * comb(equivalent, 2) ** 2 < (
        partition_count(n) * (high - low) ** 2
    ):
        equivalent += 1
    require_size(task, equivalent, f"degree {n} with exponents up to {high - low}, as costly as ")
    return range(low, high + 1)


def _spectra(weights: Weights, degree: Degree, columns: Sequence[Expansion]) -> Iterator[Registers]:
    """By chains or by vertical strips, whichever is cheaper for the column."""
    circuit, chains = weights.circuit, None
    for f in columns:
        if sum(map(schur_cost, f)) > dense_cost(degree.n):
            yield degree.up(degree.power_sums(f))
            continue
        chains = chains or Chains(weights)
        parts = [
            chains.times_schur(la, c[None])
            for la, c in zip(f, polynomials(circuit, f.values()), strict=True)
        ]
        yield parts[0] if len(parts) == 1 else circuit.dot(np.transpose(parts), circuit.one)


def _diagonal(
    n: int,
    columns: Sequence[Expansion],
    basis: str,
    eigenvalues: Callable[[Degree], Registers],
    exponents: tuple[int, int],
    symmetric: bool = True,
) -> Iterator[Coefficients]:
    """The coefficients of the image of each column under H̃_μ ↦ eigenvalue · H̃_μ."""
    bounds = _admit("nabla", n, exponents[0], exponents[1] + max(map(_top_exponent, columns)))
    circuit = Circuit()
    weights = Weights(circuit, n)
    degree = Degree(weights, n)
    scale = eigenvalues(degree)
    circuit.outputs = np.concatenate([
        degree.coefficients(basis, degree.down(circuit.multiply(spectrum, scale)))
        for spectrum in _spectra(weights, degree, columns)
    ])  # fmt: skip
    symmetric = symmetric and all(map(_is_symmetric, columns))
    return solve(Problem(circuit, bounds, symmetric, _GROUP_SIZE))


def nabla(n: int, columns: Sequence[Expansion], basis: str, power: int) -> Iterator[Coefficients]:
    """∇^power of Schur expansions of degree n."""
    return _diagonal(
        n, columns, basis, lambda d: d.nabla_eigenvalues(power), _nabla_bounds(n, power)
    )


def pi(n: int, columns: Sequence[Expansion], basis: str) -> Iterator[Coefficients]:
    """Π of Schur expansions of degree n."""
    return _diagonal(n, columns, basis, Degree.pi_eigenvalues, (0, comb(n, 2)))


def delta(
    n: int, columns: Sequence[Expansion], basis: str, f: Expansion, prime: bool
) -> Iterator[Coefficients]:
    """Δ_f or Δ'_f of Schur expansions of degree n. Here f is in the e basis, with parts ≤ n."""

    def eigenvalues(degree: Degree) -> Registers:
        circuit = degree.circuit
        # e_k[B − 1] = e_k[B] − e_{k−1}[B] + ⋯
        e = {
            k: degree.elementary_of_cells(
                [(-1) ** (k + j) * (j <= k if prime else j == k) for j in range(n + 1)]
            )
            for k in set(chain(*f))
        }
        products: dict[Shape, Registers] = {(): np.full(len(degree.shapes), circuit.one)}
        for rho in sorted({key[:length] for key in f for length in range(1, len(key) + 1)}):
            products[rho] = circuit.multiply(products[rho[:-1]], e[rho[-1]])
        terms = np.array([products[rho] for rho in f])
        return circuit.dot(terms.T, polynomials(circuit, f.values()))

    reach = max(sum(comb(n, 2) - comb(n - k, 2) for k in rho) for rho in f)
    return _diagonal(
        n, columns, basis, eigenvalues, (0, reach + _top_exponent(f)), _is_symmetric(f)
    )


def theta(
    n: int, columns: Sequence[Expansion], basis: str, k: int, f: Expansion
) -> Iterator[Coefficients]:
    """Θ_f = Π f[X/M] Π⁻¹ of Schur expansions of degree n, for a Schur expansion f of degree k."""
    reach = comb(n + k, 2) + _top_exponent(f) + max(map(_top_exponent, columns))
    bounds = _admit("nabla", n + k, 0, reach)
    circuit = Circuit()
    weights = Weights(circuit, n + k)
    source, factor, target = (Degree(weights, size) for size in (n, k, n + k))
    one_minus_q, one_minus_t = (
        circuit.one_minus(circuit.powers(x, k)[1:]) for x in (circuit.q, circuit.t)
    )
    over_M = factor.over_parts(circuit.inverse(circuit.multiply(one_minus_q, one_minus_t)))
    multiplier = circuit.multiply(factor.power_sums(f), over_M)
    over_pi, times_pi = circuit.inverse(source.pi_eigenvalues()), target.pi_eigenvalues()

    place = {rho: i for i, rho in enumerate(target.shapes)}
    union = [
        place[tuple(sorted(a + b, reverse=True))] for a in source.shapes for b in factor.shapes
    ]
    left, right = np.divmod(np.argsort(union), len(factor.shapes))
    lengths = np.bincount(union, minlength=len(place))

    def image(spectrum: Registers) -> Registers:
        inner = source.down(circuit.multiply(spectrum, over_pi))
        product = circuit.sums(lengths, inner[left], multiplier[right])
        outer = target.down(circuit.multiply(target.up(product), times_pi))
        return target.coefficients(basis, outer)

    circuit.outputs = np.concatenate([image(v) for v in _spectra(weights, source, columns)])
    return solve(Problem(circuit, bounds, all(map(_is_symmetric, [f, *columns])), _GROUP_SIZE))


def Ht_numerators(n: int, columns: Sequence[Expansion]) -> Iterator[Coefficients]:
    """t^n(μ) Π (upper · lower) times the coefficient of H̃_μ, for Schur expansions of degree n."""
    require_size("Ht", n)
    reach, top = comb(n + 1, 2), max(map(_top_exponent, columns))
    _admit("nabla", n, 0, reach + top)
    circuit = Circuit()
    weights = Weights(circuit, n)
    degree = Degree(weights, n)
    clear = degree.over_hooks(weights.lower)
    circuit.outputs = np.concatenate(
        [circuit.multiply(v, clear) for v in _spectra(weights, degree, columns)]
    )
    return solve(Problem(circuit, range(-reach, reach + top + 1), False, 8))


def nabla_polynomials(
    shapes: Sequence[Shape], power: int = 1, ds: range | None = None
) -> Iterator[Coefficients]:
    """sgn(λ) Σ_d z^d ⟨∇^power s_λ, h_d e_{n−d}⟩ for partitions λ of one size n.

    With ``ds``, only those d are computed, and they are numbered from 0.
    """
    n = sum(shapes[0])
    if n == 0:
        return (Coefficients.from_terms({(0, 0, 0): 1}) for _ in shapes)
    bounds = _admit("polynomial", n, *_nabla_bounds(n, power))
    circuit = Circuit()
    weights = Weights(circuit, n)
    degree = Degree(weights, n)
    scale = circuit.multiply(degree.to_Ht, degree.nabla_eigenvalues(power))
    ds = ds or range(n + 1)
    costs = (min(schur_cost(la), dense_cost(n)) for la in shapes)
    if all(
        total <= len(ds) * dense_cost(n) for total in accumulate(costs)
    ):  # a pass for each shape
        spectra = _spectra(weights, degree, [{la: {(0, 0): 1}} for la in shapes])
        pairings = np.array([degree.hook_pairings(circuit.multiply(v, scale), ds) for v in spectra])
    else:  # one pass for each power of z serves every shape
        forms = (degree.elementary_of_cells(unit) for unit in np.eye(n + 1, dtype=int)[::-1][ds])
        table = np.array([degree.on_schur_functions(circuit.multiply(e, scale)) for e in forms])
        place = {la: i for i, la in enumerate(partitions(n))}
        pairings = table.T[[place[la] for la in shapes]]
    signs = [[circuit.one if sgn(la) > 0 else circuit.minus_one] for la in shapes]
    circuit.outputs = circuit.multiply(pairings, signs).ravel()
    return solve(Problem(circuit, bounds, True, len(ds)))
