"""The functions of q and t that belong to a hook or a cell, inside a circuit.

Put τ = 1/t and let P_μ be Macdonald's P with parameters (q, τ). For a cell with arm a and leg l,

    upper = 1 − q^a τ^(l+1),    lower = 1 − q^(a+1) τ^l,    b = upper / lower.

Then H̃_μ[X (1 − τ)] = t^n(μ) Π upper · P_μ and ⟨P_μ, P_μ⟩ = 1 / Π b. The *spectrum* of f is the
vector v with f[X (1 − τ)] = Σ v_μ P_μ. An operator that is diagonal on the H̃_μ scales it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.shapes import Shape
from .circuit import Circuit, Registers
from .lattice import hook_number, hooks

#: A polynomial in q and t with integer coefficients, by exponent.
Polynomial = Mapping[tuple[int, int], int]
#: A symmetric function with such coefficients, in a basis that the context names.
Expansion = Mapping[Shape, Polynomial]


class Ratio(NamedTuple):
    """A rational function of q and t."""

    top: Polynomial
    bottom: Polynomial

    def is_laurent(self) -> bool:
        """Whether it is a Laurent polynomial over ZZ."""
        return list(self.bottom.values()) in ([1], [-1])

    def exponents(self) -> tuple[int, int]:
        """Its least order at 0 and its greatest degree, in q or in t."""
        (top_q, top_t), (bottom_q, bottom_t) = (zip(*(p or [(0, 0)]), strict=True) for p in self)
        return (
            min(min(top_q) - min(bottom_q), min(top_t) - min(bottom_t)),
            max(max(top_q) - max(bottom_q), max(top_t) - max(bottom_t)),
        )

    def at_powers(self, k: int) -> Ratio:
        """With q^k and t^k for q and t."""
        return Ratio(*({(a * k, b * k): c for (a, b), c in p.items()} for p in self))


def monomials(circuit: Circuit, a: Array, b: Array) -> Registers:
    """q^a t^b, for two arrays of exponents."""
    return circuit.multiply(circuit.powers(circuit.q, a), circuit.powers(circuit.t, b))


def polynomials(circuit: Circuit, listed: Iterable[Polynomial]) -> Registers:
    listed = list(listed)
    numbers = list({c for p in listed for c in p.values()})
    register = dict(zip(numbers, circuit.constants(numbers), strict=True))
    if all(p.keys() == {(0, 0)} for p in listed):
        return np.array([register[p[0, 0]] for p in listed], np.int32)
    place = {exponent: k for k, exponent in enumerate({e for p in listed for e in p})}
    table = monomials(circuit, *np.array(list(place), np.int64).reshape(-1, 2).T)
    which = [place[exponent] for p in listed for exponent in p]
    coefficients = [register[c] for p in listed for c in p.values()]
    return circuit.sums([len(p) for p in listed], coefficients, table[which])


def ratios(circuit: Circuit, listed: Sequence[Ratio]) -> Registers:
    tops = polynomials(circuit, (x.top for x in listed))
    if all(x.bottom == {(0, 0): 1} for x in listed):
        return tops
    return circuit.multiply(tops, circuit.inverse(polynomials(circuit, (x.bottom for x in listed))))


class Weights:
    """Tables by hook number, for partitions of size at most ``top``. Every degree shares them."""

    def __init__(self, circuit: Circuit, top: int) -> None:
        self.circuit, self.top = circuit, top
        self.arms, self.legs = hooks(top)

    @cached_property
    def tau_powers(self) -> Registers:
        """τ^l for each hook, and then τ^(l+1)."""
        tau = self.circuit.inverse(self.circuit.t)
        return self.circuit.powers(tau, np.array([self.legs, self.legs + 1]))

    @cached_property
    def _binomials(self) -> Registers:
        """They always come with their inverses: where one is 0, a spectrum means nothing."""
        q_powers = self.circuit.powers(self.circuit.q, np.array([self.arms + 1, self.arms]))
        binomials = self.circuit.one_minus(self.circuit.multiply(q_powers, self.tau_powers))
        return np.vstack([binomials, self.circuit.inverse(binomials)])

    lower = property(lambda self: self._binomials[0])
    upper = property(lambda self: self._binomials[1])
    over_lower = property(lambda self: self._binomials[2])
    over_upper = property(lambda self: self._binomials[3])

    @cached_property
    def over_b(self) -> Registers:
        return self.circuit.multiply(self.lower, self.over_upper)

    @cached_property
    def ratios(self) -> Registers:
        """b(a, l + 1) / b(a, l), for the hooks of fewer than ``top`` cells. They make up ψ'."""
        a, l = hooks(self.top - 1)
        b = self.circuit.multiply(self.upper, self.over_lower)
        return self.circuit.multiply(b[hook_number(a, l + 1)], self.over_b[: len(a)])

    @cached_property
    def cells(self) -> Registers:
        """χ = q^a' t^l' for the cell in column a' and row l'."""
        return monomials(self.circuit, self.arms, self.legs)
