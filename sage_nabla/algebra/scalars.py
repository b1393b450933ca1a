"""The scalars of one call: which ring to work in, and what q and t are in it.

The operators are solved over ZZ[q,t] with q and t as indeterminates. This module writes any input
as Σ scalar · column, with columns of that kind, and specialises the solutions afterwards.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import comb, lcm
from typing import Any

from .._sage import (
    QQ,
    ComplexDoubleField,
    ComplexField,
    HallLittlewood_generic,
    MacdonaldPolynomials_generic,
    PolynomialRing,
    RealDoubleField,
    RealField,
    RingElement,
    get_coercion_model,
    py_scalar_to_element,
)
from ..rings import FIELD
from ..shapes import Shape
from . import towers
from .modular.macdonald import Expansion

_FLOATING = (RealField, RealDoubleField, ComplexField, ComplexDoubleField)


def _read_value(value: Any, name: str) -> Any:
    element = py_scalar_to_element(value)
    if not isinstance(element, RingElement):
        raise TypeError(f"{name} must be a number or an element of a ring, not {value!r}")
    if isinstance(element.parent(), _FLOATING):
        raise TypeError(f"{name} must be exact, such as 1/2, not the floating-point {value!r}")
    return element


def _parameter_of_basis(parent: Any, name: str) -> Any:
    """A Macdonald or Hall–Littlewood basis brings its own parameters, as in Sage's ``nabla``."""
    if isinstance(parent, MacdonaldPolynomials_generic):
        return getattr(parent, name)
    if isinstance(parent, HallLittlewood_generic) and name == "t":
        q = towers.variables(parent.base_ring()).get("q")
        if q is not None and 1 in (q * parent.t, q - parent.t + 1):
            raise ValueError(
                f"t is ambiguous: the Hall-Littlewood parameter of the basis is {parent.t}; "
                "pass t= to say what the operator's t is"
            )
        return parent.t
    return None


class Scalars:
    """A ring for the coefficients of some symmetric functions, with the operator's q and t."""

    def __init__(self, parents: Sequence[Any], q: Any, t: Any) -> None:
        """The last parent is that of the operand."""
        given = {
            name: _parameter_of_basis(parents[-1], name)
            if value is None
            else _read_value(value, name)
            for name, value in (("q", q), ("t", t))
        }
        rings = [parent.base_ring() for parent in parents[::-1]]
        rings += [value.parent() for value in given.values() if value is not None]
        rational = [ring for ring in rings if towers.is_rational(ring)]
        others = [ring for ring in rings if not towers.is_rational(ring)]
        names = dict.fromkeys(name for ring in rational for name in towers.variables(ring))
        #: Holds every element of the rational rings.
        self._flat = PolynomialRing(QQ, list(dict.fromkeys("qt") | names)).fraction_field()
        self.rational = not others
        self.ring = self._flat
        if others:
            wanted = dict.fromkeys(name for name in given if given[name] is None) | names
            self.ring = towers.extended(get_coercion_model().common_parent(*others), wanted)
        named = towers.variables(self.ring)
        self.q, self.t = (
            named[name] if value is None else self.lift(value) for name, value in given.items()
        )
        #: Whether q and t are the indeterminates of those names.
        self.generic = (
            "q" in named and "t" in named and (self.q, self.t) == (named["q"], named["t"])
        )

    def lift(self, x: Any) -> Any:
        """An element of one of the given rings, in ``ring``."""
        if self.rational:
            return towers.flatten(x, self.ring)
        if self.ring.has_coerce_map_from(x.parent()) or not towers.is_rational(x.parent()):
            return self.ring(x)
        flat, named = towers.flatten(x, self._flat), towers.variables(self.ring)
        values = [named.get(name, 0) for name in self._flat.variable_names()]
        return self.ring(flat.numerator()(values)) / self.ring(flat.denominator()(values))

    def extension(self, ring: Any) -> Any:
        """A ring for any result, into which Sage coerces the given one."""
        if not self.rational or self.ring.has_coerce_map_from(ring):
            return self.ring
        return towers.extended(ring, self.ring.variable_names())

    def lower(self, x: Any, ring: Any) -> Any:
        """The inverse of ``lift``; see ``towers.unflatten``."""
        if self.rational:
            return towers.unflatten(x, ring)
        if x.parent() is ring:
            return x
        # Sage's conversions would also lift residues, round, and rename variables by position.
        if (ring.characteristic(), ring.is_exact()) == (
            self.ring.characteristic(),
            self.ring.is_exact(),
        ):
            is_series = hasattr(x, "power_series") and x.valuation() >= 0
            lowered = ring(x.power_series() if is_series else x)
            if self.lift(lowered) == x:
                return lowered
        raise TypeError(f"{ring} cannot hold {x}")

    def split(self, coefficients: Mapping[Shape, Any]) -> tuple[Any, list[tuple[Any, Expansion]]]:
        """A denominator, and pairs (scalar, column) that sum to the numerator."""
        if not self.rational:
            return self.ring.one(), [(c, {la: {(0, 0): 1}}) for la, c in coefficients.items()]
        denominator = self.ring.ring().one()
        for c in coefficients.values():
            if not c.denominator().is_one():
                denominator = denominator.lcm(c.denominator())
        numerators = {
            la: c.numerator() * (denominator // c.denominator()) for la, c in coefficients.items()
        }
        columns = self._by_monomial(numerators)
        # The work on a column grows with the square of its degree in q and t.
        reach = 1 + comb(max(map(sum, coefficients)), 2)
        cost = sum((reach + max(max(e) for p in f.values() for e in p)) ** 2 for _, f in columns)
        # Poles at q = 0 or t = 0 may cancel between shapes, but never between monomials.
        if cost > 2 * len(numerators) * reach**2 and self.q and self.t:
            columns = [(self.ring(c), {la: {(0, 0): 1}}) for la, c in numerators.items()]
        return self.ring(denominator), columns

    def _by_monomial(self, numerators: Mapping[Shape, Any]) -> list[tuple[Any, Expansion]]:
        """One column for each monomial in the variables that are not the operator's q and t."""
        generators = self.ring.gens()
        i, j = (generators.index(x) if x in generators else None for x in (self.q, self.t))
        j = None if i == j else j
        grouped: dict[tuple[int, ...], dict[Shape, dict[tuple[int, int], Any]]] = {}
        for la, numerator in numerators.items():
            for exponent, c in numerator.dict().items():
                rest = tuple(0 if k in (i, j) else e for k, e in enumerate(exponent))
                key = (0 if i is None else exponent[i], 0 if j is None else exponent[j])
                grouped.setdefault(rest, {}).setdefault(la, {})[key] = c
        columns: list[tuple[Any, Expansion]] = []
        for rest, column in grouped.items():
            low_q, low_t = (min(e[axis] for p in column.values() for e in p) for axis in (0, 1))
            scale = lcm(*{int(c.denominator()) for p in column.values() for c in p.values()})
            scalar = self.ring.prod(map(pow, (*generators, self.q, self.t), (*rest, low_q, low_t)))
            integral = {
                la: {(a - low_q, b - low_t): int(c * scale) for (a, b), c in p.items()}
                for la, p in column.items()
            }
            columns.append((scalar / scale, integral))
        return columns

    def specialise(self, value: Any) -> Any:
        """The value of an element of Frac(QQ[q,t]) at the operator's q and t."""
        if self.generic and self.rational:
            return self.lift(value)
        unit = value.denominator().lc()
        denominator = self._substitute(value.denominator() / unit)
        if not denominator.is_unit():
            raise ZeroDivisionError(
                f"the result has a pole at q={self.q}, t={self.t}: "
                f"a coefficient has the denominator {value.denominator().factor()}"
            )
        numerator = self._substitute(value.numerator() / unit)
        return numerator if denominator == 1 else numerator * self.ring(denominator**-1)

    def _substitute(self, polynomial: Any) -> Any:
        # With a common denominator, the sums are of polynomials and need no gcd.
        tables, denominator = [], self.ring.one()
        for x, degree in zip((self.q, self.t), polynomial.degrees(), strict=True):
            top, bottom = (x.numerator(), x.denominator()) if self.rational else (x, 1)
            tables.append([top**e * bottom ** (degree - e) for e in range(degree + 1)])
            denominator *= bottom**degree
        rows: defaultdict[int, Any] = defaultdict(int)
        for (a, b), c in polynomial.dict().items():
            rows[a] += (c.numerator() if c.denominator() == 1 else c) * tables[1][b]
        total = self.ring(sum(tables[0][a] * row for a, row in rows.items()))
        return total if denominator == 1 else total / denominator


def column_as_function(column: Expansion, basis: Any) -> Any:
    """A column as an element of a basis over Frac(QQ[q,t])."""
    return basis.sum(FIELD(FIELD.ring()(dict(p))) * basis(list(la)) for la, p in column.items())
