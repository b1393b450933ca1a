"""The coefficients of a polynomial in q and t as a heat map."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from math import ceil, floor, log10
from typing import Any

from ..core.introspection import constructible
from ..glue.drawable import Drawable
from ..glue.rings import exponents_of
from ..glue.sage import QQ, ZZ, Integer, LatexExpr, Rational, latex, matrix
from .layers import BLACK, WHITE, Label, Layer, Lines
from .scene import Scene
from .shading import colour_bar, shaded

#: In a larger table the cells are too small for their numbers.
_MOST_WITH_NUMBERS = 24
_COLOUR_MAPS = {1: "Blues", -1: "Oranges"}


def _log(c: Any) -> float:
    """Of the magnitude, which may be beyond a float."""
    return log10(abs(int(c.numerator()))) - log10(int(c.denominator()))


def _read_terms(polynomial: Any) -> dict[tuple[int, int], Any]:
    def refusal(cause: str) -> TypeError:
        return TypeError(f"expected a polynomial in q and t with rational coefficients: {cause}")

    if isinstance(polynomial, int | Integer | Rational):
        return {(0, 0): QQ(polynomial)} if polynomial else {}
    if not hasattr(polynomial, "dict") and callable(getattr(polynomial, "numerator", 0)):
        parts = polynomial.numerator(), polynomial.denominator()
        if all(hasattr(part, "dict") for part in parts):
            if len(parts[1].dict()) > 1:
                raise refusal("this has a denominator that is no monomial")
            top, bottom = map(_read_terms, parts)
            (((low_q, low_t), unit),) = bottom.items()
            return {(a - low_q, b - low_t): c / unit for (a, b), c in top.items()}
    if not hasattr(polynomial, "dict"):
        raise refusal(f"got {type(polynomial).__name__}")
    names = polynomial.parent().variable_names()
    if polynomial.base_ring() not in (ZZ, QQ):
        raise refusal(f"its coefficients lie in {polynomial.base_ring()}")
    terms: Counter[tuple[int, int]] = Counter()
    for exponent, c in polynomial.dict().items():
        powers = dict(zip(names, exponents_of(exponent), strict=True))
        terms[powers.pop("q", 0), powers.pop("t", 0)] += c
        if others := [name for name, power in powers.items() if power and name != "z"]:
            raise refusal(f"it has the variable {others[0]}")
    return {exponent: c for exponent, c in terms.items() if c}


@constructible
class CoefficientTable(Drawable):
    """The table of a (Laurent) polynomial in `q` and `t`, with `q` across and `t` upwards.

    A variable `z` is set to 1.

    The picture is a heat map on a logarithmic scale: blue for positive, orange for negative.
    ``matrix(table)[i, j]`` is the coefficient of `q^i t^j`. If there are negative exponents, its
    rows and columns start from the least.

    EXAMPLES::

        sage: CoefficientTable(nabla_pairing([1, 1, 1], 0))
        t^3 | 1
        t^2 | . 1
        t^1 | . 1 1
        t^0 | . . . 1
            +--------
         q^   0 1 2 3
        sage: matrix(CoefficientTable(nabla_pairing([1, 1], 1)))
        [1 1]
        [1 0]
    """

    _AXES = "exponent of q", "exponent of t"

    def __init__(self, polynomial: Any) -> None:
        self._terms = _read_terms(polynomial)
        self._qs, self._ts = (
            range(min(axis), max(axis) + 1) for axis in zip(*(self._terms or [(0, 0)]), strict=True)
        )

    def __repr__(self) -> str:
        return "\n".join(self._text_art())

    def _matrix_(self, ring: Any = None) -> Any:
        qs, ts = (range(min(axis[0], 0), axis[-1] + 1) for axis in (self._qs, self._ts))
        entries = [[self._terms.get((a, b), 0) for b in ts] for a in qs]
        return matrix(entries) if ring is None else matrix(ring, entries)

    def latex_table(self) -> Any:
        r"""The numbers as an ``array`` for math mode. ``latex(table)`` is the picture.

        EXAMPLES::

            sage: print(CoefficientTable(nabla_pairing([1, 1], 1)).latex_table())
            \begin{array}{r|rr}
            t^{1} & 1 &  \\
            t^{0} & 1 & 1 \\
            \hline
             & q^{0} & q^{1}
            \end{array}
        """
        lines = [rf"\begin{{array}}{{r|{'r' * len(self._qs)}}}"]
        for b in reversed(self._ts):
            row = (str(latex(c)) if (c := self._terms.get((a, b))) else "" for a in self._qs)
            lines.append(" & ".join([f"t^{{{b}}}", *row]) + r" \\")
        lines += [r"\hline", " & ".join(["", *(f"q^{{{a}}}" for a in self._qs)]), r"\end{array}"]
        return LatexExpr("\n".join(lines))

    def _text_art(self) -> list[str]:
        width = 1 + max(len(str(x)) for x in (*self._terms.values(), *self._qs))
        margin = max(len(f"t^{b}") for b in self._ts)
        lines = []
        for b in reversed(self._ts):
            row = "".join(str(self._terms.get((a, b), ".")).rjust(width) for a in self._qs)
            lines.append(f"{f't^{b}':<{margin}} |{row.rstrip(' .')}")
        lines.append(" " * margin + " +" + "-" * width * len(self._qs))
        return [*lines, "q^".rjust(margin) + "  " + "".join(f"{a:>{width}}" for a in self._qs)]

    @cached_property
    def _logs(self) -> tuple[float, float]:
        return min(map(_log, self._terms.values())), max(map(_log, self._terms.values()))

    def _depth(self, c: Any) -> float:
        """From 0 for the smallest magnitude to 1 for the largest."""
        smallest, largest = self._logs
        return (_log(c) - smallest) / (largest - smallest) if largest > smallest else 0.5

    def _colour_bar(self, sign: int, corner: tuple[float, float], size: float) -> list[Layer]:
        smallest, largest = self._logs
        first, last = ceil(smallest - 1e-9), floor(largest + 1e-9)
        minus, stride = "−" if sign < 0 else "", 1 + (last - first) // 8
        ticks = {
            minus + {0: "1", 1: "10"}.get(k, f"10^{k}".replace("-", "−")): self._depth(QQ(10) ** k)
            for k in range(first, last + 1, stride)
        }
        if len(ticks) < 2:
            ends = (end(map(abs, self._terms.values())) for end in (min, max))
            ticks = {minus + str(c): self._depth(c) for c in ends}
        return colour_bar(corner, 16 * size, size, _COLOUR_MAPS[sign], ticks)

    def _scene(self) -> Scene:
        qs, ts, scene = self._qs, self._ts, Scene()
        side = max(len(qs), len(ts))
        small = side <= _MOST_WITH_NUMBERS
        size, stride = max(0.38, side / 45), 1 if small else 5 * (1 + side // 60)
        for place, sign in enumerate(
            sorted({c.sign() for c in self._terms.values()}, reverse=True)
        ):
            depths = [(at, self._depth(c)) for at, c in self._terms.items() if c.sign() == sign]
            scene.add(*shaded(depths, _COLOUR_MAPS[sign], WHITE if small else None))
            if not small:
                corner = qs[-1] + (2 + 6 * place) * size, ts[0] - 0.5
                scene.add(*self._colour_bar(sign, corner, size))
            if place and not small:  # in grey, nothing else tells the two signs apart
                scene.add(Lines([[(a - 0.2, b), (a + 0.2, b)] for (a, b), _ in depths], BLACK, 0.1))
        below, beside = ts[0] - 0.5 - size, qs[0] - 0.5 - 1.3 * size
        scene.add(*(Label((a, below), str(a), size) for a in qs if a % stride == 0))
        scene.add(*(Label((beside, b), str(b), size) for b in ts if b % stride == 0))
        scene.add(Label(((qs[0] + qs[-1]) / 2, below - 1.7 * size), self._AXES[0], size))
        scene.add(Label((beside + 2 * size, ts[-1] + 0.5 + size), self._AXES[1], size))
        for at, c in self._terms.items() if small else ():
            text, ink = str(c).replace("-", "−"), WHITE if self._depth(c) > 0.6 else BLACK
            scene.add(Label(at, text, min(0.42, 1.3 / len(text)), ink))
        return scene


class SchurCoefficientTable(CoefficientTable):
    """For a polynomial in which q^a t^b stands for the Schur polynomial s_(a,b)(q, t)."""

    _AXES = "first part a", "second part b"
