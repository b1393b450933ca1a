"""The language of ``eval``. The text becomes a tree here, and is never run as Python.

statement = sum ["==" sum]
sum       = product {("+" | "-") product}
product   = signed {("*" | "/") signed}
signed    = ("+" | "-") signed | chain [("^" | "**") signed]
chain     = atom {arguments | "." method arguments}
atom      = integer | string | q | t | True | False | None | "(" sum ")"
          | list | basis list | function arguments
list      = "[" {part ","} "]", in which the part 2^3 stands for 2, 2, 2
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from typing import NamedTuple

from ..symmetric.names import BASES

#: Those that leave a formula unevaluated.
OPERATORS = (
    *("nabla", "delta_operator", "theta_operator", "pi_operator", "xi_operator"),
    *("b_operator", "c_operator", "d_operator", "elliptic_hall"),
)
FUNCTIONS = (
    *OPERATORS,
    *("e_nk", "star_scalar", "super_nabla", "modified_kostka_matrix", "plethystic_exp"),
    *("nabla_pairing", "nabla_polynomial", "border_strip_sign", "Formula"),
    *("llt_polynomial", "chromatic_function", "LLTFillings", "LabelledPaths"),
    *("LabelledNestedDyckPaths", "NestedDyckFamilies", "LambdaFamilies", "DominoTilings"),
)
METHODS_OF_SETS = ("cardinality", "generating_polynomial", "symmetric_function")
_METHODS = (
    *("omega", "skew_by", "scale_alphabet", "plethysm", "subs", "homogeneous_component"),
    *("truncate", "coefficient", "scalar", "hilbert_series", "degree", *METHODS_OF_SETS),
)
_CONSTANTS = ("q", "t", "True", "False", "None")
_TOKEN = re.compile(r"""[0-9]+|[A-Za-z_][A-Za-z_0-9]*|"[^"\\]*"|'[^'\\]*'|==|\*\*|\S""")
_DEEPEST, _CONTEXT = 50, 36


class Node(NamedTuple):
    """``at`` is the place of ``text`` in the statement."""

    kind: str
    text: str
    at: int
    parts: tuple[Node, ...] = ()


class ExpressionError(ValueError):
    """The message shows the place."""

    def __init__(self, statement: str, at: int, problem: object) -> None:
        start, end = max(0, at - _CONTEXT), at + _CONTEXT
        before = "..." * bool(start) + statement[start:at]
        line = before + statement[at:end] + "..." * (end < len(statement))
        line = "".join(c if c.isprintable() else " " for c in line)
        super().__init__(f"at position {at + 1}: {problem}\n  {line}\n  {' ' * len(before)}^")


class _Parser:
    def __init__(self, statement: str) -> None:
        self._statement, self._depth = statement, 0
        tokens = [(found[0], found.start()) for found in _TOKEN.finditer(statement)]
        self._tokens = [("", len(statement.rstrip())), *reversed(tokens)]

    def _next(self, ahead: int = 0) -> str:
        return self._tokens[max(-len(self._tokens), -1 - ahead)][0]

    def _take(self, kind: str) -> Node:
        return Node(kind, *self._tokens.pop())

    def _refusal(self, problem: str) -> ExpressionError:
        return ExpressionError(self._statement, self._tokens[-1][1], problem)

    def _expected(self, what: str) -> ExpressionError:
        found = repr(self._next()) if self._next() else "the end"
        return self._refusal(f"expected {what}, but found {found}")

    def _pass(self, text: str, what: str = "") -> None:
        if self._next() != text:
            raise self._expected(what or repr(text))
        self._tokens.pop()

    def _unknown(self, what: str, known: Iterable[str]) -> ExpressionError:
        if self._next() == "macdonald_operator":
            return self._refusal("macdonald_operator takes a Python function, so it needs Sage")
        hints = [f"; did you mean {name}?" for name in get_close_matches(self._next(), known, 1)]
        return self._refusal(f"unknown {what} {self._next()!r}{''.join(hints)}")

    def statement(self) -> Node:
        node = self._sum()
        if self._next() == "==":
            node = self._take("identity")._replace(parts=(node, self._sum()))
        self._pass(
            "", "+, -, *, /, ^ or the end" if node.kind == "identity" else "+, -, *, /, ^ or =="
        )
        return node

    def _run(self, operand: Callable[[], Node], *signs: str) -> Node:
        """Steps from left to right. They stay side by side, so a long sum is no deep tree."""
        steps = [operand()]
        while self._next() in signs:
            steps.append(self._take("arithmetic")._replace(parts=(operand(),)))
        return _in_turn(steps)

    def _sum(self) -> Node:
        return self._run(lambda: self._run(self._signed, "*", "/"), "+", "-")

    def _signed(self) -> Node:
        if self._depth == _DEEPEST:
            raise self._refusal(f"more than {_DEEPEST} levels are nested here")
        self._depth += 1
        if self._next() in ("+", "-"):
            node = self._take("sign")._replace(parts=(self._signed(),))
        else:
            node = self._chain()
            if self._next() in ("^", "**"):
                node = _in_turn([node, self._take("power")._replace(parts=(self._signed(),))])
        self._depth -= 1
        return node

    def _chain(self) -> Node:
        steps = [self._atom()]
        while self._next() in ("(", "."):
            if self._next() == "(":
                steps.append(Node("method", "plethysm", self._tokens[-1][1], self._arguments()))
                continue
            if steps[-1].kind == "integer":
                raise self._refusal("a number must be exact: write 3/2 for 1.5")
            self._tokens.pop()
            if self._next() not in _METHODS:
                raise self._unknown("method", _METHODS)
            steps.append(self._take("method")._replace(parts=self._arguments()))
        return _in_turn(steps)

    def _atom(self) -> Node:
        text = self._next()
        if text == "(":
            self._tokens.pop()
            node = self._sum()
            self._pass(")")
            return node
        if text == "[":
            return Node("list", text, self._tokens[-1][1], self._list())
        if text in BASES:
            basis = self._take("basis")
            if self._next() != "[":
                raise self._expected(f"a partition, as in {text}[2, 1]")
            return basis._replace(parts=self._list())
        if text in FUNCTIONS:
            return self._take("function")._replace(parts=self._arguments())
        if text in _CONSTANTS:
            return self._take("constant")
        if re.fullmatch("[0-9]+", text):
            return self._integer()
        if len(text) > 1 and text[0] in "'\"":
            return self._take("string")
        if text.isidentifier():
            raise self._unknown("name", (*FUNCTIONS, *BASES, *_CONSTANTS))
        raise self._expected("a number, a name or a bracket")

    def _listed(self, start: str, item: Callable[[], Node], end: str) -> Iterator[Node]:
        self._pass(start)
        while self._next() != end:
            yield item()
            if self._next() != end:
                self._pass(",", f"',' or {end!r}")
        self._pass(end)

    def _integer(self) -> Node:
        sign = self._take("sign") if self._next() == "-" else None
        if not re.fullmatch("[0-9]+", self._next()):
            raise self._expected("an integer")
        number = self._take("integer")
        return sign._replace(parts=(number,)) if sign else number

    def _list(self) -> tuple[Node, ...]:
        def part() -> Node:
            """No arithmetic, so that ^ can mean only one thing."""
            if self._next() == "[":
                return self._signed()
            first = self._integer()
            if self._next() != "^":
                return first
            return self._take("repeated")._replace(parts=(first, self._integer()))

        return tuple(self._listed("[", part, "]"))

    def _arguments(self) -> tuple[Node, ...]:
        names: set[str] = set()

        def argument() -> Node:
            if self._next(1) != "=" or not self._next().isidentifier():
                if names:
                    raise self._expected("name=value, after another such argument")
                return self._sum()
            if self._next() in names:
                raise self._refusal(f"{self._next()} is given twice")
            names.add((keyword := self._take("keyword")).text)
            self._pass("=")
            return keyword._replace(parts=(self._sum(),))

        return tuple(self._listed("(", argument, ")"))


def _in_turn(steps: list[Node]) -> Node:
    return steps[0] if len(steps) == 1 else Node("steps", "", steps[0].at, tuple(steps))


def parse_expression(statement: str) -> Node:
    return _Parser(statement).statement()
