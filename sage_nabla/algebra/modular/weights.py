"""The functions of q and t that belong to a hook or a cell, inside a circuit.

Put τ = 1/t and let P_μ be Macdonald's P with parameters (q, τ). For a cell with arm a and leg l,

    upper = 1 − q^a τ^(l+1),    lower = 1 − q^(a+1) τ^l,    b = upper / lower.

Then H̃_μ[X (1 − τ)] = t^n(μ) Π upper · P_μ and ⟨P_μ, P_μ⟩ = 1 / Π b. The *spectrum* of f is the
vector v with f[X (1 − τ)] = Σ v_μ P_μ. An operator that is diagonal on the H̃_μ scales it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.shapes import Shape
from .circuit import Circuit, Registers
from .lattice import hook_number, hooks

#: A polynomial in q and t with integer coefficients, by exponent.
Polynomial = Mapping[tuple[int, int], int]
#: A symmetric function with such coefficients, in a basis that the context names.
Expansion = Mapping[Shape, Polynomial]


def monomials(circuit: Circuit, a: Array, b: Array) -> Registers:
    """q^a t^b, for two arrays of exponents."""
    q_powers, t_powers = circuit.powers(circuit.q, a.max()), circuit.powers(circuit.t, b.max())
    return circuit.multiply(q_powers[a], t_powers[b])


def polynomials(circuit: Circuit, listed: Iterable[Polynomial]) -> Registers:
    """The values of some polynomials, not all zero."""
    listed = list(listed)
    exponents = np.array([exponent for p in listed for exponent in p])
    distinct, which = np.unique(exponents, axis=0, return_inverse=True)
    table = monomials(circuit, *distinct.T)
    numbers = list({c for p in listed for c in p.values()})
    register = dict(zip(numbers, circuit.constants(numbers), strict=True))
    coefficients = [register[c] for p in listed for c in p.values()]
    return circuit.sums([len(p) for p in listed], coefficients, table[which.ravel()])


class Weights:
    """Tables by hook number, for partitions of size at most ``top``. Every degree shares them."""

    def __init__(self, circuit: Circuit, top: int) -> None:
        self.circuit, self.top = circuit, top
        self.arms, self.legs = a, l = hooks(top)
        q_powers = circuit.powers(circuit.q, top)
        self.tau_powers = circuit.powers(circuit.inverse(circuit.t), top)
        q_exponents, tau_exponents = np.array([a, a + 1]), np.array([l + 1, l])
        binomials = circuit.one_minus(
            circuit.multiply(q_powers[q_exponents], self.tau_powers[tau_exponents])
        )
        self.upper, self.lower = binomials
        self.over_upper, self.over_lower = circuit.inverse(binomials)
        self.over_b = circuit.multiply(self.lower, self.over_upper)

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
