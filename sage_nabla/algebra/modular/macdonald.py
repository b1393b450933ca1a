"""Symmetric functions of one degree inside a circuit, and the changes of basis between them."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

import numpy as np

from ...core.shapes import partition_count
from . import lattice, tables
from .circuit import LinearMap, Registers
from .weights import Weights


def dense_cost(n: int) -> int:
    """About the products that ``up`` or ``down`` takes."""
    return partition_count(n) * n * n


class Degree:
    """The symmetric functions of degree n ≥ 1. A vector has one register for each partition."""

    def __init__(self, weights: Weights, n: int) -> None:
        self.circuit, self.n, self._weights = weights.circuit, n, weights
        self._hooks = slice(n * (n + 1) // 2)

    # A circuit may apply these many times, and must hold one copy however small the cache is.

    @cached_property
    def _from_P(self) -> LinearMap:
        return tables.transposed(tables.pieri, self.n)

    @cached_property
    def _from_e(self) -> LinearMap:
        return tables.transposed(tables.waring, self.n)

    @cached_property
    def _characters(self) -> LinearMap:
        return tables.murnaghan_nakayama(self.n)

    # Weights of the linear maps

    @cached_property
    def _psi(self) -> Registers:
        atoms = np.append(self.circuit.one, self._weights.ratios[: self.n * (self.n - 1) // 2])
        return self.circuit.extend(atoms, tables.pieri(self.n).products)

    @cached_property
    def _waring(self) -> Registers:
        return self.circuit.constants(tables.waring_weights(self.n))

    @cached_property
    def _complete(self) -> Registers:
        """The weights with which ``tables.waring`` takes the h_ρ to the p_μ."""
        sizes = (z for k in range(1, self.n + 1) for z in tables.centralizer_sizes(k))
        return self.circuit.constants(Fraction(1, z) for z in sizes)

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
    def _z(self) -> Registers:
        return self.circuit.constants(tables.centralizer_sizes(self.n))

    @cached_property
    def _over_z(self) -> Registers:
        return self.circuit.constants(Fraction(1, z) for z in tables.centralizer_sizes(self.n))

    def over_z(self, pairings: Registers) -> Registers:
        """From the ⟨f, p_ρ⟩ to the coefficients of the p_ρ."""
        return self.circuit.multiply(pairings, self._over_z)

    def omega(self, power_sums: Registers) -> Registers:
        return self.circuit.multiply(power_sums, self._signs[tables.parities(self.n)])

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
    def P_norms(self) -> Registers:
        return self.over_hooks(self._weights.over_b)

    def to_Ht_times_nabla(self, power: int) -> Registers:
        """``to_Ht`` times the eigenvalues of a power of ∇, at the cost of one of them."""
        circuit, weights = self.circuit, self._weights  # the legs of μ add up to n(μ)
        by_hook = circuit.multiply(weights.over_upper, weights.tau_powers[0])
        return self.over_hooks(circuit.multiply(by_hook, circuit.power(weights.cells, power)))

    @cached_property
    def to_Ht(self) -> Registers:
        """1 / (t^n(μ) Π upper), which scales a spectrum to the coefficients of the H̃_μ."""
        return self.to_Ht_times_nabla(0)

    @cached_property
    def from_Ht(self) -> Registers:
        circuit, weights = self.circuit, self._weights
        return self.over_hooks(
            circuit.multiply(weights.upper, circuit.powers(circuit.t, weights.legs))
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

    def elementary_of_cells(self, ks: range) -> Registers:
        """e_k[B_μ] for the first k, minus that for the next, and so on, for consecutive k ≤ n."""
        ds = range(self.n - max(ks), self.n - min(ks) + 1)
        signs = self._signs[[(self.n - d - ks[0]) % 2 for d in ds]]
        linear = lattice.cell_sums(self._weights.top, self.n, ds)
        return self.circuit.apply(linear, signs, self._with_one(self._weights.cells))

    # Changes of basis

    def power_sums(self, basis: str, coefficients: Registers) -> Registers:
        """From the coefficients in a classical basis to those of the p_ρ."""
        circuit, n = self.circuit, self.n
        if basis == "p":
            return coefficients
        if basis == "s":
            linear = tables.transposed(tables.murnaghan_nakayama, n)
            return self.over_z(circuit.apply(linear, coefficients, self._signs))
        if basis in ("h", "e"):
            result = circuit.apply(tables.waring(n), coefficients, self._complete)
        else:  # ⟨f_λ, p_ρ⟩ is the coefficient of e_λ in p_ρ
            result = self.over_z(circuit.apply(self._from_e, coefficients, self._waring))
        return self.omega(result) if basis in ("e", "m") else result

    def schur(self, power_sums: Registers) -> Registers:
        return self.circuit.apply(self._characters, power_sums, self._signs)

    def coefficients(self, basis: str, power_sums: Registers) -> Registers:
        """The coefficients in a classical basis. That of p_ρ comes times z_ρ, to be integral."""
        circuit, n = self.circuit, self.n
        if basis == "s":
            return self.schur(power_sums)
        if basis in ("h", "f"):  # ω takes these to the next two
            power_sums = self.omega(power_sums)
        if basis in ("e", "h"):
            return circuit.apply(tables.waring(n), power_sums, self._waring)
        pairings = circuit.multiply(power_sums, self._z)
        if basis == "p":
            return pairings
        # The coefficient of m_μ is the pairing with h_μ.
        return circuit.apply(self._from_e, pairings, self._complete)

    def up(self, power_sums: Registers) -> Registers:
        """The spectrum of Σ c_ρ p_ρ."""
        twisted = self.circuit.multiply(power_sums, self._twist)
        elementary = self.circuit.apply(tables.waring(self.n), twisted, self._waring)
        return self.circuit.apply(tables.pieri(self.n).map, elementary, self._psi)

    def _on_power_sums(self, on_P: Registers) -> Registers:
        """The values on the p_ρ of the linear form with the given values on the P_μ."""
        on_e = self.circuit.apply(self._from_P, on_P, self._psi)
        return self.circuit.apply(self._from_e, on_e, self._waring)

    def down(self, spectrum: Registers) -> Registers:
        """The inverse of ``up``. Both the P_μ and the p_ρ are orthogonal, so it is a transpose."""
        pairings = self._on_power_sums(self.circuit.multiply(spectrum, self.P_norms))
        return self.circuit.multiply(pairings, self._over_p_norms)

    def on_schur_functions(self, form: Registers) -> Registers:
        """Σ_μ form_μ v_μ for the spectrum v of each s_λ, in one pass."""
        scaled = self.circuit.multiply(self._twist, self._over_z)
        return self.schur(self.circuit.multiply(self._on_power_sums(form), scaled))

    def hook_pairings(self, Ht_coefficients: Registers, ds: range) -> Registers:
        """⟨f, h_d e_{n−d}⟩ for some d, from ⟨H̃_μ, h_d e_{n−d}⟩ = e_{n−d}[B_μ]."""
        linear = lattice.hook_pairings(self._weights.top, self.n, ds)
        return self.circuit.apply(linear, Ht_coefficients, self._with_one(self._weights.cells))
