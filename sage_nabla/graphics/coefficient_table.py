"""The coefficients of a polynomial in q and t as a heat map."""

from __future__ import annotations

from collections import Counter
from math import log
from typing import Any

from ..core.introspection import constructible
from ..glue.drawable import Drawable
from ..glue.rings import exponents_of
from ..glue.sage import QQ, ZZ
from .layers import BLACK, WHITE, Boxes, Label
from .scene import Scene

#: In a larger table the cells are too small for their numbers.
_MOST_WITH_NUMBERS = 24


def _read_terms(polynomial: Any) -> dict[tuple[int, int], Any]:
    def refusal(cause: str) -> TypeError:
        return TypeError(f"expected a polynomial in q and t with rational coefficients: {cause}")

    if not hasattr(polynomial, "dict") and hasattr(polynomial, "denominator"):
        if polynomial.denominator() != 1:
            raise refusal("this has a denominator")
        polynomial = polynomial.numerator()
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
    """The table of a polynomial in q and t, with q across and t upwards. A variable z is set to 1.

    The picture is a heat map on a logarithmic scale: blue for positive, orange for negative.

    EXAMPLES::

        sage: CoefficientTable(nabla_pairing([1, 1, 1], 0))
        t^3 | 1
        t^2 | . 1
        t^1 | . 1 1
        t^0 | . . . 1
            +--------
         q^   0 1 2 3
    """

    def __init__(self, polynomial: Any) -> None:
        self._terms = _read_terms(polynomial)
        self._qs, self._ts = (
            range(min(axis), max(axis) + 1) for axis in zip(*(self._terms or [(0, 0)]), strict=True)
        )

    def __repr__(self) -> str:
        return "\n".join(self._text_art())

    def _text_art(self) -> list[str]:
        width = 1 + max(len(str(x)) for x in (*self._terms.values(), *self._qs))
        margin = max(len(f"t^{b}") for b in self._ts)
        lines = []
        for b in reversed(self._ts):
            row = "".join(str(self._terms.get((a, b), ".")).rjust(width) for a in self._qs)
            lines.append(f"{f't^{b}':<{margin}} |{row.rstrip(' .')}")
        lines.append(" " * margin + " +" + "-" * width * len(self._qs))
        return [*lines, "q^".rjust(margin) + "  " + "".join(f"{a:>{width}}" for a in self._qs)]

    def _scene(self) -> Scene:
        from matplotlib import colormaps  # matplotlib is slow to load
        from matplotlib.colors import to_hex

        qs, ts = self._qs, self._ts
        side = max(len(qs), len(ts))
        largest = max(map(abs, self._terms.values()), default=1)
        shades: dict[str, list[tuple[float, float, float, float]]] = {}
        numbers = []
        for (a, b), c in self._terms.items():
            depth = 0.12 + 0.8 * round(log(1 + abs(c)) / log(1 + largest) * 32) / 32
            shade = to_hex(colormaps["Blues" if c > 0 else "Oranges"](depth))[1:].upper()
            shades.setdefault(shade, []).append((a - 0.5, b - 0.5, 1, 1))
            text = str(c).replace("-", "−")
            numbers.append(
                Label((a, b), text, min(0.42, 1.3 / len(text)), WHITE if depth > 0.6 else BLACK)
            )
        small = side <= _MOST_WITH_NUMBERS
        scene = Scene(
            [Boxes(boxes, shade, WHITE if small else None) for shade, boxes in shades.items()]
        )
        size, stride = max(0.38, side / 45), 1 if small else 5 * (1 + side // 60)
        below, beside = ts[0] - 0.5 - size, qs[0] - 0.5 - 1.3 * size
        scene.add(*(Label((a, below), str(a), size) for a in qs if a % stride == 0))
        scene.add(*(Label((beside, b), str(b), size) for b in ts if b % stride == 0))
        scene.add(Label(((qs[0] + qs[-1]) / 2, below - 1.7 * size), "exponent of q", size))
        scene.add(Label((beside + 2 * size, ts[-1] + 0.5 + size), "exponent of t", size))
        if small:
            scene.add(*numbers)
        else:
            scene.add(
                Label(((qs[0] + 3 * qs[-1]) / 4, ts[-1] + 0.5 + size), f"darkest: {largest}", size)
            )
        return scene
