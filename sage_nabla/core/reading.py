"""Reading a partition. Every function and command comes through ``read_shape``."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping, Set
from itertools import islice, pairwise
from typing import Any

from .arguments import read_integer
from .limits import require_size, size_limit

Shape = tuple[int, ...]

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TO_PLAIN = str.maketrans(_SUPERSCRIPTS + "−–", "0123456789--")
_INVISIBLE = re.compile(r"[\ufeff\u200b-\u200d\u2060]")
_LATEX_NOISE = re.compile(r"\\(?:left|right|[,;:! ])|[$~]")
_NAME = re.compile(r"^(?:(?:\\?[A-Za-z]+|[λμν])\s*=\s*)?(?:Partition\s*(?=\())?")
_BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">", "⟨": "⟩", '"': '"', "'": "'"}
_EMPTY = {"", "∅", r"\emptyset", r"\varnothing"}
_TERM = re.compile(r"(0|[1-9][0-9]*)(?:\^(?:([0-9]+)|\{([0-9]+)\}|\(([0-9]+)\)))?")
_EXAMPLES = "write it like 3,2,1 or [3, 2, 1] or 2^3,1"


def _plain_text(text: str) -> str:
    """Strip the notation that surrounds the parts, and spell every power with a caret."""
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda power: f"^{power[0]} ", _INVISIBLE.sub("", text))
    text = unicodedata.normalize("NFKC", text.translate(_TO_PLAIN))
    text = re.sub(r"\\([(){}\[\]])", r"\1", _LATEX_NOISE.sub(" ", text))
    while True:
        text = _NAME.sub("", text.strip())
        if len(text) < 2 or _BRACKETS.get(text[0]) != text[-1]:
            break
        text = text[1:-1]
    text = re.sub(r"\{\s*(\S+?)\s*\}", r"{\1}", text)
    return "^".join(piece.strip() for piece in text.replace("**", "^").split("^"))


def _parts_of_text(original: str) -> list[int]:
    def problem(cause: str) -> ValueError:
        shown = original if len(original) < 60 else original[:57] + "..."
        return ValueError(f"cannot read {shown!r} as a partition: {cause}")

    text = _plain_text(original)
    if text in _EMPTY:
        return []
    runs = []
    for field in re.split("[,;+]", text.removesuffix(",")):
        if not field.strip():
            raise problem("a part is missing between two separators")
        for word in field.split():
            if re.match("-[0-9]", word):
                raise problem(f"the part {word} is negative")
            if re.fullmatch("[0-9]*[./][0-9]+", word):
                raise problem(f"the part {word} is not an integer")
            if not (term := _TERM.fullmatch(word)):
                raise problem(f"{word!r} is neither a part nor a power of one; {_EXAMPLES}")
            if len(word) > 100:
                raise problem("a number has more digits than any limit allows")
            runs.append((int(term[1]), int(term[2] or term[3] or term[4] or 1)))
    require_size("partition", sum(part * count for part, count in runs))
    return [part for part, count in runs for _ in range(count if part else min(count, 1))]


def _parts_of_iterable(value: Any) -> list[int]:
    iterable = isinstance(value, Iterable) or hasattr(value, "__len__")  # as Sage's vectors are
    ordered = iterable and not isinstance(value, Set | Mapping | bytes)
    if not ordered or getattr(value, "shape", None) == () or _is_algebraic(value):
        raise TypeError(
            f"a partition must be a Partition, a list or tuple of integers, or text; "
            f"got {type(value).__name__}; {_EXAMPLES}"
        )
    limit = size_limit("partition")
    parts = list(islice(value, limit + 1))
    if len(parts) > limit:
        require_size("partition", len(parts))
    return [read_integer(part, "each part of a partition") for part in parts]


def _is_algebraic(value: Any) -> bool:
    """Polynomials and symmetric functions can be iterated over, but not for their parts."""
    return hasattr(value, "monomials") and not hasattr(value, "dot_product")


def read_shape(value: Any, task: str = "partition") -> Shape:
    """The nonzero parts of a partition, whose size must be within the limit for the task."""
    parts = _parts_of_text(value) if isinstance(value, str) else _parts_of_iterable(value)
    if parts and min(parts) < 0:
        raise ValueError(f"the part {min(parts)} of a partition is negative")
    for before, after in pairwise(parts):
        if before < after:
            raise ValueError(
                f"the parts of a partition must not increase, but {before} is followed by {after}"
            )
    shape = tuple(part for part in parts if part)
    size = sum(shape)
    run_together = isinstance(value, str) and len(shape) == 1 and size > 9
    digits = list(str(size)) if run_together else []
    hint = ""
    if digits and "0" not in digits and digits == sorted(digits, reverse=True):
        hint = f"{size} is read as one part (did you mean {','.join(digits)}?): "
    require_size(task, size, hint)
    return shape
