"""The rows of a long run: making those of one batch, and their flat form in a store."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any

from ..algebra.modular.questions import nabla_polynomials
from ..checks.verdicts import ConjectureRow, TheoremRow, compare, judge
from ..core.shapes import Shape, shape_text

Row = TheoremRow | ConjectureRow

_AS_JSON = {"tilings", "families", "factors", "witness", "schur_witness"}
_TRUE_OR_FALSE = {"holds", "schur_positive"}
_MAY_BE_NULL = {"witness", "schur_positive", "schur_witness"}


def theorem_rows(shapes: Sequence[Shape], power: int) -> Iterator[TheoremRow]:
    for shape, algebraic in zip(shapes, nabla_polynomials(shapes, power), strict=True):
        yield compare(shape, power, algebraic)


def conjecture_rows(shapes: Sequence[Shape], power: int) -> Iterator[ConjectureRow]:
    for shape, polynomial in zip(shapes, nabla_polynomials(shapes, power), strict=True):
        yield judge(shape, polynomial)[0]


def columns(row: Row) -> dict[str, Any]:
    """A row as the store and the CSV export hold it. Counts are text, as they outgrow 64 bits."""
    flat: dict[str, Any] = {"shape": "", "size": sum(row.shape)} | asdict(row)
    flat["shape"] = shape_text(row.shape)
    for name, value in flat.items():
        if value is not None and name in _AS_JSON:
            flat[name] = json.dumps(value, separators=(",", ":"))
        elif value is not None and name in _TRUE_OR_FALSE:
            flat[name] = int(value)
    return flat


def _value(name: str, stored: Any) -> Any:
    if stored is None and name in _MAY_BE_NULL:
        return None
    # SQLite lets any column hold any type.
    expected: Any = int if name in _TRUE_OR_FALSE | {"rank", "power"} else str
    if not isinstance(stored, expected):
        raise TypeError(f"its {name} is {stored!r}")
    if name == "shape":
        return tuple(json.loads(f"[{stored}]"))
    if name == "factors":
        return tuple(map(tuple, json.loads(stored)))
    if name in _TRUE_OR_FALSE:
        return bool(stored)
    return json.loads(stored) if name in _AS_JSON else stored


def from_columns(kind: type[Row], stored: Mapping[str, Any]) -> Row:
    """A column that an older format lacks counts as NULL."""
    return kind(**{own.name: _value(own.name, stored.get(own.name)) for own in fields(kind)})
