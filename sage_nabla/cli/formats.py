"""Results as text, LaTeX, JSON or CSV. docs/command-line.md describes the JSON."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from ..core import progress
from ..core.shapes import Shape


def _terms(polynomial: Any) -> list[list[int]]:
    """Each term as its exponents followed by its coefficient."""
    return sorted([*map(int, exponents), int(c)] for exponents, c in polynomial.dict().items())


def _fraction(c: Any) -> dict[str, Any]:
    """With integer coefficients, and a denominator whose leading coefficient is positive."""
    unit = c.denominator().lc()
    unit /= (c.numerator() / unit).denominator()
    return {
        "numerator": _terms(c.numerator() / unit),
        "denominator": _terms(c.denominator() / unit),
    }


@progress.shown("writing the result")
def _render(value: Any, format: str, as_json: Callable[[], dict[str, Any]]) -> str:
    from ..glue.sage import latex

    if format == "json":
        return json.dumps(as_json())
    return str(latex(value) if format == "latex" else value)


def report(result: Any, format: str) -> str:
    """A survey or the checks of the paper."""
    if format == "text":
        return repr(result)
    return result._latex_() if format == "latex" else getattr(result, f"to_{format}")().rstrip("\n")


def polynomial(shape: Shape, power: int, value: Any, format: str) -> str:
    head = {"shape": shape, "power": power, "variables": ["z", "q", "t"]}
    return _render(value, format, lambda: head | {"terms": _terms(value)})


def symmetric_function(shape: Shape, power: int, basis: str, value: Any, format: str) -> str:
    def as_json() -> dict[str, Any]:
        terms = [
            {"shape": list(map(int, mu))} | _fraction(c) for mu, c in sorted(value, reverse=True)
        ]
        return {
            "shape": shape,
            "power": power,
            "basis": basis,
            "variables": ["q", "t"],
            "terms": terms,
        }

    return _render(value, format, as_json)


def theorem(result: Any, format: str) -> str:
    def as_json() -> dict[str, Any]:
        sides = ("combinatorial", "algebraic", "difference")
        return {
            "shape": list(map(int, result.partition)),
            "power": result.power,
            "holds": bool(result),
            "symmetric": result.symmetric,
            "variables": ["z", "q", "t"],
        } | {side: _terms(getattr(result, side)) for side in sides}

    return _render(result, format, as_json)


def conjecture(result: Any, format: str) -> str:
    def as_json() -> dict[str, Any]:
        quotient = _terms(result.quotient) if result.divisible else None
        return asdict(result.row) | {"variables": ["z", "q", "t"], "quotient": quotient}

    return _render(result, format, as_json)
