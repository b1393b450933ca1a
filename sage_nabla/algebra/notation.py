"""How a formula was written: for printing it, typesetting it and making it again."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..glue.sage import latex

#: How tightly an expression binds. In a template, ``{0:2}`` brackets a part that binds less than 2.
SUM, PRODUCT, APPLIED, ATOM = range(4)


def _binding(text: str) -> int:
    """Of the text of a Sage object."""
    while (shorter := re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "x", text)) != text:
        text = shorter
    if re.search(r"[ +]|(?<!\^)-", text):
        return SUM
    return ATOM if text.isalnum() else PRODUCT


class _Part:
    def __init__(self, value: Any, typeset: bool) -> None:
        if isinstance(value, Notation):
            self._text, self._binding = value.written(typeset), value.binding
        else:
            self._text, self._binding = (
                str(latex(value) if typeset else value),
                _binding(str(value)),
            )
        self._brackets = r"\left({}\right)" if typeset else "({})"

    def __format__(self, needed: str) -> str:
        return self._brackets.format(self._text) if self._binding < int(needed or 0) else self._text


@dataclass(frozen=True, eq=False)
class Notation:
    """Two templates, as text and in LaTeX, for parts that are notations or Sage objects."""

    text: str
    typeset: str
    parts: tuple[Any, ...]
    binding: int = APPLIED

    def written(self, typeset: bool) -> str:
        template = self.typeset if typeset else self.text
        return template.format(*(_Part(part, typeset) for part in self.parts))


#: A public function and its arguments. Pickles keep this, so the tree is free to change.
Recipe = tuple[Callable[..., Any], tuple[Any, ...]]


def written(value: Any, typeset: bool) -> str:
    return format(_Part(value, typeset))
