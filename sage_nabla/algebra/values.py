"""Putting rational functions of q and t in the place of q and t, in arrays of coefficients."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array, Coefficients
from ..glue.rings import FIELD, QQ_qt, fractions
from ..glue.sage import ZZ, PolynomialRing
from .leaves import integer_parts, plain
from .scalars.common import pole
from .scalars.rational import cleared
from .scalars.towers import lowest_terms

_ZZ_x = PolynomialRing(ZZ, "x")


class Values(NamedTuple):
    """Two elements of Frac(QQ[q,t])."""

    q: Any
    t: Any

    def variables(self) -> set[Any]:
        return {x for value in self for part in integer_parts(value) for x in part.variables()}


class Group(NamedTuple):
    """Some Laurent polynomials over one denominator, which is a polynomial over ZZ."""

    numerators: Coefficients
    denominator: Any = QQ_qt.one()

    def times(self, factor: Any) -> Group:
        """Times a nonzero element of Frac(QQ[q,t]) whose numerator is a single term."""
        top, bottom = integer_parts(factor / self.denominator)
        c, monomial = self.numerators, bottom.gcd(bottom.lm()).lm()
        low_q, low_t = np.subtract(top.degrees(), monomial.degrees()) + [c.low_q, c.low_t]
        scale = int(top.lc() * bottom.lc().sign())
        array = c.array * scale if abs(scale) == 1 else c.array.astype(object) * scale
        return Group(
            Coefficients(array, int(low_q), int(low_t)), bottom // monomial * bottom.lc().sign()
        )

    def fractions(self) -> list[Any]:
        """Each polynomial as an element of Frac(QQ[q,t]), in lowest terms."""
        if self.denominator == 1:
            return fractions(self.numerators)
        return [lowest_terms(x / self.denominator) for x in fractions(self.numerators)]


def _is_term(value: Any) -> bool:
    return all(part.number_of_terms() <= 1 for part in integer_parts(value))


def _sums(array: Array, starts: Array) -> Array:
    """Exact sums of runs along the last axis."""
    if array.dtype == object or int(np.abs(array).max()) * array.shape[-1] < 2**63:
        return np.add.reduceat(array, starts, axis=-1)
    high, low = (np.add.reduceat(part, starts, axis=-1) for part in np.divmod(array, 2**32))
    return high.astype(object) * 2**32 + low


def _at_terms(array: Array, values: Values) -> tuple[Coefficients, Any]:
    """Polynomials at two terms such as 1, 1/q or 2t: their numerators and their denominator."""
    places, denominator = np.nonzero(array.any(axis=0)), ZZ.one()
    terms, exponents = array[:, places[0], places[1]], np.zeros((2, len(places[0])), int)
    for value, power in zip(values, places, strict=True):
        top, bottom = integer_parts(value)
        if top:
            exponents += np.outer(np.subtract(top.degrees(), bottom.degrees()), power)
        u, v, most = int(top.lc()), int(bottom.lc()), int(power.max())
        weights = [u**e * v ** (most - e) for e in range(most + 1)]
        terms = terms * np.array(weights, int if max(abs(u), abs(v)) == 1 else object)[power]
        denominator *= v**most
    low = exponents.min(axis=1)
    shape = exponents.max(axis=1) - low + 1
    target = np.ravel_multi_index(tuple(exponents - low[:, None]), shape)
    order = np.argsort(target)
    starts = np.flatnonzero(np.diff(target[order], prepend=-1))
    sums = _sums(terms[:, order], starts)
    result = np.zeros((len(array), shape.prod()), sums.dtype)
    result[:, target[order][starts]] = sums
    return Coefficients(result.reshape(-1, *shape), *low.tolist()), denominator


def _composed(array: Array, axis: int, inner: Any) -> Array:
    """Each polynomial along one axis, at a polynomial in one variable."""
    lines = np.moveaxis(array, axis, -1)
    result = np.zeros((*lines.shape[:-1], (lines.shape[-1] - 1) * inner.degree() + 1), object)
    for place in zip(*np.nonzero(lines.any(axis=-1)), strict=True):
        coefficients = list(map(int, _ZZ_x(lines[place].tolist())(inner)))
        result[place][: len(coefficients)] = coefficients
    return np.moveaxis(result, -1, axis)


def _at_any(array: Array, values: Values) -> tuple[Coefficients, Any]:
    terms: dict[Any, int] = {}
    for k, plane in enumerate(array):
        own = {(int(a), int(b)): ZZ(int(plane[a, b])) for a, b in np.argwhere(plane)}
        parts = [integer_parts(value) for value in values]
        top, denominator = cleared(own, parts, [size - 1 for size in plane.shape])
        terms |= {(k, *exponents): c for exponents, c in plain(QQ_qt(top)).items()}
    c = Coefficients.from_terms(terms)
    padding = np.zeros((len(array) - len(c.array), *c.array.shape[1:]), c.array.dtype)
    return Coefficients(np.concatenate([c.array, padding]), c.low_q, c.low_t), denominator


def substituted(group: Group, values: Values) -> Group:
    c = group.numerators
    if not c.array.any():
        return Group(c)
    c = c.trimmed(len(c.array))
    (q, t), low_q, low_t = QQ_qt.gens(), min(c.low_q, 0), min(c.low_t, 0)
    bottom = group.denominator * q**-low_q * t**-low_t
    if not (denominator := FIELD(bottom(*values))):
        raise pole(*values, bottom)
    array = np.pad(c.array, [(0, 0), (c.low_q - low_q, 0), (c.low_t - low_t, 0)])
    rest = list(values)
    in_own_variable = [
        not _is_term(value)
        and integer_parts(value)[1] == 1
        and value.numerator().variables() == (x,)
        for value, x in zip(values, (q, t), strict=True)
    ]
    if all(own or _is_term(value) for own, value in zip(in_own_variable, values, strict=True)):
        for axis in np.flatnonzero(in_own_variable).tolist():
            inner = _ZZ_x(values[axis].numerator().univariate_polynomial().list())
            array, rest[axis] = _composed(array, axis + 1, inner), FIELD.gen(axis)
        numerators, scale = _at_terms(array, Values(*rest))
    else:
        numerators, scale = _at_any(array, values)
    top, bottom = integer_parts(denominator * scale)
    return Group(numerators, top).times(FIELD(bottom))
