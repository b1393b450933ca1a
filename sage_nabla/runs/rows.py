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


def theorem_rows(shapes: Sequence[Shape], power: int) -> Iterator[TheoremRow]:
    for shape, algebraic in zip(shapes, nabla_polynomials(shapes, power), strict=True):
        yield compare(shape, power, algebraic)


def conjecture_rows(shapes: Sequence[Shape], power: int) -> Iterator[ConjectureRow]:
    for shape, polynomial in zip(shapes, nabla_polynomials(shapes, power), strict=True):
        yield judge(shape, polynomial)[0]


def columns(row: Row) -> dict[str, Any]:
    """A row as the store and the CSV export hold it. Counts are text, as they outgrow 64 bits."""
    flat = {"shape": "", "size": sum(row.shape)} | asdict(row)
    flat.update(shape=shape_text(row.shape), holds=int(row.holds))
    for name in flat.keys() & {"tilings", "families", "factors", "witness"}:
        if flat[name] is not None:
            flat[name] = json.dumps(flat[name], separators=(",", ":"))
    return flat


def from_columns(kind: type[Row], stored: Mapping[str, Any]) -> Row:
    for name, value in stored.items():  # SQLite lets any column hold any type
        expected = int if name in ("size", "rank", "power", "holds") else str
        if not isinstance(value, expected) and (name, value) != ("witness", None):
            raise TypeError(f"its {name} is {value!r}")
    values = {field.name: stored[field.name] for field in fields(kind)}
    for name in values.keys() & {"tilings", "families", "factors", "witness"}:
        values[name] = json.loads(values[name] or "null")
    if "factors" in values:
        values["factors"] = tuple(map(tuple, values["factors"]))
    values.update(shape=tuple(json.loads(f"[{stored['shape']}]")), holds=bool(stored["holds"]))
    return kind(**values)
