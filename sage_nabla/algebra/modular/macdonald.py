"""Symmetric functions of one degree inside a circuit, and the changes of basis between them.

Put τ = 1/t and let P_μ be Macdonald's P with parameters (q, τ). For a cell with arm a and leg l,

    upper = 1 − q^a τ^(l+1),    lower = 1 − q^(a+1) τ^l,    b = upper / lower.

Then H̃_μ[X (1 − τ)] = t^n(μ) Π upper · P_μ and ⟨P_μ, P_μ⟩ = 1 / Π b. The *spectrum* of f is the
vector v with f[X (1 − τ)] = Σ v_μ P_μ. An operator that is diagonal on the H̃_μ scales it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...core.arrays import Array
from ...core.shapes import Shape, partitions
from . import tables
from .circuit import Circuit, Registers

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


class Degree:
    """The symmetric functions of degree n ≥ 1. A vector has one register for each partition."""

    def __init__(self, circuit: Circuit, n: int) -> None:
        self.circuit, self.n, self.shapes = circuit, n, partitions(n)
        self._arms, self._legs = tables.hooks(n)
        arm, leg, self._column, self._row = tables.cells(n)
        self._hook = tables.hook_number(arm, leg)

        q_powers = circuit.powers(circuit.q, n)
        self._tau_powers = circuit.powers(circuit.inverse(circuit.t), n)
        a, l = self._arms, self._legs
        q_exponents, tau_exponents = np.array([a, a + 1]), np.array([l + 1, l])
        binomials = circuit.one_minus(
            circuit.multiply(q_powers[q_exponents], self._tau_powers[tau_exponents])
        )
        self._upper, self._lower = binomials
        self._over_upper, self._over_lower = circuit.inverse(binomials)
        self._over_b = circuit.multiply(self._lower, self._over_upper)

    # Weights of the linear maps

    @cached_property
    def _psi(self) -> Registers:
        a, l = tables.hooks(self.n - 1)
        b = self.circuit.multiply(self._upper, self._over_lower)
        ratios = self.circuit.multiply(b[tables.hook_number(a, l + 1)], self._over_b[: len(a)])
        atoms = np.append(self.circuit.one, ratios)
        return self.circuit.extend(atoms, tables.pieri(self.n).products)

    @cached_property
    def _waring(self) -> Registers:
        return self.circuit.constants(tables.waring_weights(self.n))

    @cached_property
    def _signs(self) -> Registers:
        return self.circuit.constants([1, -1])

    @cached_property
    def _cell_weights(self) -> Registers:
        """q^a' t^l' for the cell in column a' and row l', by hook number."""
        return monomials(self.circuit, self._arms, self._legs)

    # Diagonal factors

    def over_parts(self, factors: Registers) -> Registers:
        """Π_i factors[ρ_i − 1] for each ρ."""
        product: dict[Shape, int] = {(): self.circuit.one}
        needed = {rho[:length] for rho in self.shapes for length in range(1, len(rho) + 1)}
        for length in range(1, self.n + 1):
            level = [rho for rho in needed if len(rho) == length]
            shorter = [product[rho[:-1]] for rho in level]
            made = self.circuit.multiply(shorter, factors[[rho[-1] - 1 for rho in level]])
            product.update(zip(level, made, strict=True))
        return np.array([product[rho] for rho in self.shapes])

    @cached_property
    def _over_z(self) -> Registers:
        return self.circuit.constants(Fraction(1, z) for z in tables.centralizer_sizes(self.n))

    @cached_property
    def _twist(self) -> Registers:
        """p_ρ[1 − τ]."""
        return self.over_parts(self._upper[self._arms == 0])

    @cached_property
    def _over_p_norms(self) -> Registers:
        """1 / (z_ρ p_ρ[1 − q])."""
        return self.circuit.multiply(
            self.over_parts(self._over_lower[self._legs == 0]), self._over_z
        )

    @cached_property
    def _P_norms(self) -> Registers:
        return self.circuit.product(self._over_b[self._hook])

    @cached_property
    def to_Ht(self) -> Registers:
        """1 / (t^n(μ) Π upper), which scales a spectrum to the coefficients of the H̃_μ."""
        n_mu = self._row.sum(axis=1)
        tau_powers = self.circuit.powers(self._tau_powers[1], n_mu.max())
        over_c = self.circuit.product(self._over_upper[self._hook])
        return self.circuit.multiply(tau_powers[n_mu], over_c)

    def lower_products(self) -> Registers:
        """Π lower, which clears the denominators of a spectrum."""
        return self.circuit.product(self._lower[self._hook])

    # Eigenvalues

    def nabla_eigenvalues(self, power: int) -> Registers:
        """T_μ^power, where T_μ = q^n(μ') t^n(μ)."""
        T = monomials(self.circuit, self._column.sum(axis=1), self._row.sum(axis=1))
        return self.circuit.power(T, power)

    def pi_eigenvalues(self) -> Registers:
        """Π (1 − q^a' t^l') over the cells but the corner."""
        factors = self.circuit.one_minus(self._cell_weights)
        factors[0] = self.circuit.one
        return self.circuit.product(factors[tables.hook_number(self._column, self._row)])

    def elementary_of_cells(self, signs: Sequence[int]) -> Registers:
        """Σ_k signs[k] e_k[B_μ], for k = 0, ..., n and signs among 0, 1 and −1."""
        circuit = self.circuit
        selector = np.array([circuit.zero, circuit.one, circuit.minus_one])[list(signs)][::-1]
        linear = tables.transposed(tables.hook_pairings, self.n)
        return circuit.apply(linear, selector, self._cell_weights)

    # Changes of basis

    def power_sums(self, schur: Expansion) -> Registers:
        """The coefficients of the p_ρ in a nonzero combination of Schur functions."""
        if all(p.keys() == {(0, 0)} for p in schur.values()):
            values = tables.characters(self.n, {shape: p[0, 0] for shape, p in schur.items()})
            sizes = tables.centralizer_sizes(self.n)
            return self.circuit.constants(map(Fraction, values, sizes))
        vector = polynomials(self.circuit, (schur.get(shape, {}) for shape in self.shapes))
        linear = tables.transposed(tables.murnaghan_nakayama, self.n)
        return self.circuit.multiply(self.circuit.apply(linear, vector, self._signs), self._over_z)

    def schur(self, power_sums: Registers) -> Registers:
        return self.circuit.apply(tables.murnaghan_nakayama(self.n), power_sums, self._signs)

    def coefficients(self, basis: str, power_sums: Registers) -> Registers:
        """The coefficients in a classical basis. That of p_ρ comes times z_ρ, to be integral."""
        circuit, n = self.circuit, self.n
        if basis == "s":
            return self.schur(power_sums)
        if basis in ("h", "f"):  # ω takes these to the next two
            power_sums = circuit.multiply(power_sums, circuit.constants(tables.omega_signs(n)))
        if basis in ("e", "h"):
            return circuit.apply(tables.waring(n), power_sums, self._waring)
        pairings = circuit.multiply(power_sums, circuit.constants(tables.centralizer_sizes(n)))
        if basis == "p":
            return pairings
        # The coefficient of m_μ is the pairing with h_μ.
        weights = (Fraction(1, z) for k in range(1, n + 1) for z in tables.centralizer_sizes(k))
        return circuit.apply(
            tables.transposed(tables.waring, n), pairings, circuit.constants(weights)
        )

    def up(self, power_sums: Registers) -> Registers:
        """The spectrum of Σ c_ρ p_ρ."""
        twisted = self.circuit.multiply(power_sums, self._twist)
        elementary = self.circuit.apply(tables.waring(self.n), twisted, self._waring)
        return self.circuit.apply(tables.pieri(self.n).map, elementary, self._psi)

    def _on_power_sums(self, on_P: Registers) -> Registers:
        """The values on the p_ρ of the linear form with the given values on the P_μ."""
        on_e = self.circuit.apply(tables.transposed(tables.pieri, self.n), on_P, self._psi)
        return self.circuit.apply(tables.transposed(tables.waring, self.n), on_e, self._waring)

    def down(self, spectrum: Registers) -> Registers:
        """The inverse of ``up``. Both the P_μ and the p_ρ are orthogonal, so it is a transpose."""
        pairings = self._on_power_sums(self.circuit.multiply(spectrum, self._P_norms))
        return self.circuit.multiply(pairings, self._over_p_norms)

    def on_schur_functions(self, form: Registers) -> Registers:
        """Σ_μ form_μ v_μ for the spectrum v of each s_λ, in one pass."""
        scaled = self.circuit.multiply(self._twist, self._over_z)
        return self.schur(self.circuit.multiply(self._on_power_sums(form), scaled))

    def hook_pairings(self, Ht_coefficients: Registers) -> Registers:
        """⟨f, h_d e_{n−d}⟩ for d = 0, ..., n, from ⟨H̃_μ, h_d e_{n−d}⟩ = e_{n−d}[B_μ]."""
        return self.circuit.apply(tables.hook_pairings(self.n), Ht_coefficients, self._cell_weights)
