"""Symmetric functions of one degree inside a circuit, and the changes of basis between them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...core.shapes import Shape, partition_count, partitions
from . import lattice, tables
from .circuit import Registers
from .weights import Expansion, Weights, polynomials


def dense_cost(n: int) -> int:
    """About the products that ``up`` or ``down`` takes."""
    return partition_count(n) * n * n


class Degree:
    """The symmetric functions of degree n ≥ 1. A vector has one register for each partition."""

    def __init__(self, weights: Weights, n: int) -> None:
        self.circuit, self.n, self._weights = weights.circuit, n, weights
        self._hooks = slice(n * (n + 1) // 2)

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return partitions(self.n)

    # Weights of the linear maps

    @cached_property
    def _psi(self) -> Registers:
        atoms = np.append(self.circuit.one, self._weights.ratios[: self.n * (self.n - 1) // 2])
        return self.circuit.extend(atoms, tables.pieri(self.n).products)

    @cached_property
    def _waring(self) -> Registers:
        return self.circuit.constants(tables.waring_weights(self.n))

    @cached_property
    def _signs(self) -> Registers:
        return self.circuit.constants([1, -1])

    def _with_one(self, by_cell: Registers) -> Registers:
        """The weights of ``lattice.hook_pairings``."""
        return self.circuit.multiply(
            np.append(self.circuit.one, by_cell[self._hooks]), self.circuit.one
        )

    # Diagonal factors

    def over_parts(self, factors: Registers) -> Registers:
        """Π_i factors[ρ_i − 1] for each ρ."""
        products = lattice.part_products(self._weights.top, self.n)
        atoms = np.append(self.circuit.one, factors[: self.n])
        return self.circuit.last_of(atoms, products, partition_count(self.n))

    @cached_property
    def _over_z(self) -> Registers:
        return self.circuit.constants(Fraction(1, z) for z in tables.centralizer_sizes(self.n))

    @cached_property
    def _twist(self) -> Registers:
        """p_ρ[1 − τ]."""
        return self.over_parts(self._weights.upper[self._weights.arms == 0])

    @cached_property
    def _over_p_norms(self) -> Registers:
        """1 / (z_ρ p_ρ[1 − q])."""
        over_lower = self._weights.over_lower[self._weights.legs == 0]
        return self.circuit.multiply(self.over_parts(over_lower), self._over_z)

    def over_hooks(self, by_hook: Registers) -> Registers:
        """The product over the cells of each μ of a factor that depends on the arm and the leg."""
        products = lattice.hook_products(self._weights.top, self.n)
        atoms = np.append(self.circuit.one, by_hook[self._hooks])
        return self.circuit.last_of(atoms, products, partition_count(self.n))

    def over_cells(self, by_cell: Registers) -> Registers:
        """The product over the cells of each μ of a factor that depends on the column and row."""
        linear = lattice.cell_sums(self._weights.top, self.n, range(1))
        return self.circuit.apply(linear, np.array([self.circuit.one]), self._with_one(by_cell))

    @cached_property
    def _P_norms(self) -> Registers:
        return self.over_hooks(self._weights.over_b)

    @cached_property
    def to_Ht(self) -> Registers:
        """1 / (t^n(μ) Π upper), which scales a spectrum to the coefficients of the H̃_μ."""
        weights = self._weights  # the legs of μ add up to n(μ)
        return self.over_hooks(
            self.circuit.multiply(weights.over_upper, weights.tau_powers[weights.legs])
        )

    # Eigenvalues

    def nabla_eigenvalues(self, power: int) -> Registers:
        """T_μ^power, where T_μ = q^n(μ') t^n(μ)."""
        # The arms of μ add up to n(μ'), and the legs to n(μ).
        return self.over_hooks(self.circuit.power(self._weights.cells, power))

    def pi_eigenvalues(self) -> Registers:
        """Π (1 − q^a' t^l') over the cells but the corner."""
        factors = self.circuit.one_minus(self._weights.cells)
        factors[0] = self.circuit.one
        return self.over_cells(factors)

    def elementary_of_cells(self, signs: Sequence[int]) -> Registers:
        """Σ_k signs[k] e_k[B_μ], for k = 0, ..., n and signs among 0, 1 and −1, not all 0."""
        circuit = self.circuit
        selector = np.array([circuit.zero, circuit.one, circuit.minus_one])[list(signs)][::-1]
        low, high = np.flatnonzero(signs[::-1])[[0, -1]].tolist()
        linear = lattice.cell_sums(self._weights.top, self.n, range(low, high + 1))
        return circuit.apply(linear, selector[low : high + 1], self._with_one(self._weights.cells))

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

    def hook_pairings(self, Ht_coefficients: Registers, ds: range) -> Registers:
        """⟨f, h_d e_{n−d}⟩ for some d, from ⟨H̃_μ, h_d e_{n−d}⟩ = e_{n−d}[B_μ]."""
        linear = lattice.hook_pairings(self._weights.top, self.n, ds)
        return self.circuit.apply(linear, Ht_coefficients, self._with_one(self._weights.cells))
