"""Polynomials as Sage prints them, written from arrays: Sage takes a hundred times as long."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import lcm
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array, Coefficients


class Notation(NamedTuple):
    """Templates for ``%``."""

    times: str
    power: str
    fraction: str
    brackets: str
    #: A letter, and its parts joined by ``comma``.
    indexed: str
    comma: str

    def element(self, letter: str, parts: Sequence[object]) -> str:
        return self.indexed % (letter, self.comma.join(map(str, parts)))


TEXT = Notation("*", "%s^%s", "%s/%s", "(%s)", "%s[%s]", ", ")
LATEX = Notation(" ", "%s^{%s}", r"\frac{%s}{%s}", r"\left(%s\right)", "%s_{%s}", ",")


def _joined(*columns: Array) -> str:
    """Arrays of byte strings, row after row."""
    table = np.hstack([own.view(np.uint8).reshape(len(own), -1) for own in columns])
    return table.tobytes().replace(b"\0", b"").decode()


def _column(exponents: Array, template: str, special: Mapping[int, str]) -> Array:
    """Each exponent in a template. Each distinct one is written once."""
    low, high = int(exponents.min()), int(exponents.max())
    if high - low < len(exponents):
        distinct, which = np.arange(low, high + 1), exponents - low
    else:
        distinct, which = np.unique(exponents, return_inverse=True)
    return np.array([special.get(e, template % e) for e in distinct.tolist()], bytes)[which]


class Terms(NamedTuple):
    """A Laurent polynomial over QQ: a row of exponents for each of the values, over a divisor."""

    exponents: Array
    values: Array
    divisor: int = 1

    @classmethod
    def of(cls, polynomial: Any) -> Terms:
        """From a Sage polynomial in several variables."""
        terms = polynomial.dict()
        divisor = lcm(*{c.denominator() for c in terms.values()})
        values = terms.values() if divisor == 1 else (c * divisor for c in terms.values())
        exponents = np.array(list(map(tuple, terms)), int).reshape(-1, polynomial.parent().ngens())
        return cls(exponents, np.array(list(map(int, values)), object), divisor)

    @classmethod
    def in_z(cls, c: Coefficients) -> Terms:
        """A polynomial in z, q and t."""
        return cls(*c.terms())

    def negated(self) -> Terms:
        return self._replace(values=-self.values)

    def _in_order(self, order: Array) -> Terms:
        return Terms(self.exponents[order], self.values[order], self.divisor)

    def by_degree(self) -> Terms:
        return self._in_order(np.argsort(self.exponents.sum(axis=1), kind="stable"))

    def in_sage_order(self) -> Terms:
        """By degree and then reverse lexicographically, from the top."""
        return self._in_order(np.lexsort((*self.exponents.T[1:], -self.exponents.sum(axis=1))))

    def written(self, names: Sequence[str], notation: Notation, spaced: bool = True) -> str:
        """In the order in which the terms stand."""
        if not len(self.values):
            return "0"
        times, negative, numbers = notation.times, self.values < 0, np.abs(self.values)
        signs = np.array([" + ", " - "] if spaced else ["+", "-"], bytes)[negative.view(np.uint8)]
        forms = np.ones(len(numbers), np.uint8)
        pairs = np.stack([numbers, forms], axis=1)
        if self.divisor != 1:
            common = np.gcd(numbers.astype(object), self.divisor)
            pairs = np.stack([numbers // common, self.divisor // common], axis=1)
            forms[pairs[:, 1] != 1] = 2
        # A term takes no number, one or two. Where it takes none, ``#`` marks a sign too many.
        forms[(pairs == 1).all(axis=1) & self.exponents.any(axis=1)] = 0
        templates = np.array(["#", "%d", notation.fraction % ("%d", "%d")], bytes)[forms]
        powers = (
            _column(own, times + notation.power % (name, "%d"), {0: "", 1: times + name})
            for name, own in zip(names, self.exponents.T, strict=True)
        )
        template = _joined(signs, templates, *powers).replace("#" + times, "")
        text = template % tuple(pairs[forms[:, None] > [0, 1]].tolist())
        return "-" * bool(negative[0]) + text[3 if spaced else 1 :]

    def as_json(self) -> str:
        """A sorted list, in which each term has its exponents and then its value."""
        if not len(self.values):
            return "[]"
        exponents, values, _ = self._in_order(np.lexsort(self.exponents.T[::-1]))
        start, end = (np.full(len(values), text) for text in (b"[", b"%d], "))
        template = _joined(start, *(_column(own, "%d, ", {}) for own in exponents.T), end)
        return f"[{template[:-2] % tuple(values.tolist())}]"
