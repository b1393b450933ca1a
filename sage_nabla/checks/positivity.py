"""Whether every coefficient of a symmetric function lies in ℕ[q,t]."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from operator import sub
from typing import Any, NamedTuple

import numpy as np

from ..algebra.evaluation import modular
from ..algebra.formulas import questions
from ..algebra.formulas.formula import Formula, is_formula, read_scalar, tree_of
from ..algebra.formulas.leaves import read_function
from ..algebra.macdonald import outputs
from ..core import progress
from ..core.arguments import read_flag
from ..core.introspection import documented
from ..core.shapes import Shape, partitions
from ..engine.terms import Term
from ..glue import bases
from ..glue.rings import FIELD
from ..glue.sage import Partition, latex
from ..glue.scalars import towers
from ..glue.scalars.field import by_monomial
from ..glue.values import Group, Substitution
from ..symmetric.names import CLASSICAL

q, t = FIELD.gens()


class PositivityWitness(NamedTuple):
    """A partition, and a term of its coefficient that is not in `ℕ[q,t]`.

    If the coefficient is no Laurent polynomial, ``term`` is all of it.
    """

    partition: Any
    term: Any


@documented
@dataclass(frozen=True, repr=False)
class PositivityResult:
    """It is true if every coefficient is in `ℕ[q,t]`. Otherwise it has a ``witness``.

    EXAMPLES::

        sage: partition, term = check_positivity(nabla([2])).witness
        sage: partition, term
        ([1, 1], -q*t)
    """

    #: The name of the basis.
    basis: str
    #: The first failure, by degree and then in Sage's order of partitions, or ``None``.
    witness: PositivityWitness | None
    #: With ``up_to_sign``, the sign that was taken out. The witness is a term of the result.
    sign: int = 1
    variables: tuple[str, ...] = ("q", "t")

    def __bool__(self) -> bool:
        return self.witness is None

    def __repr__(self) -> str:
        after = "" if self.sign > 0 else " after a change of sign"
        if self.witness is None:
            ring = f"N[{','.join(self.variables)}]"
            return f"Positive{after}: every coefficient in the {self.basis} basis is in {ring}"
        partition, term = self.witness
        return (
            f"NOT positive{after}: the coefficient of {self.basis}{partition} has the term {term}"
        )

    def _latex_(self) -> str:
        if self.witness is None:
            ring = rf"{'-' * (self.sign < 0)}\mathbb{{N}}[{','.join(self.variables)}]"
            return r"\text{every coefficient is in } " + ring
        parts = ",".join(map(str, self.witness.partition))
        letter = r"\tilde{H}" if self.basis == "Ht" else self.basis
        term = latex(self.witness.term)
        return rf"\text{{the coefficient of }} {letter}_{{{parts}}} \text{{ has the term }} {term}"


def _bad_term(c: Any) -> Any:
    """The least term that has no natural coefficient and exponents, or ``None``."""
    if c.denominator().number_of_terms() > 1:
        return c
    ((lows, unit),) = c.denominator().dict().items()
    for own, value in sorted((tuple(e), x / unit) for e, x in c.numerator().dict().items()):
        exponents = list(map(sub, own, lows))
        if min(exponents) < 0 or value < 0 or not value.is_integer():
            return value * c.parent().prod(map(pow, c.parent().gens(), exponents))
    return None


def _order(la: Shape) -> tuple[int, list[int]]:
    return sum(la), [-part for part in la]


def _failures_among(coefficients: Mapping[Shape, Any]) -> Iterator[tuple[Shape, Any]]:
    for la in sorted(coefficients, key=_order):
        if (term := _bad_term(coefficients[la])) is not None:
            yield la, term


def _failures_in_group(shapes: list[Shape], group: Group) -> Iterator[tuple[Shape, Any]]:
    if group.denominator != 1:
        yield from _failures_among(dict(zip(shapes, group.fractions(), strict=True)))
        return
    c = group.tested_arrays()
    _, i, j = np.ogrid[tuple(map(slice, c.array.shape))]
    bad = (c.array < 0) | ((i + c.low_q < 0) | (j + c.low_t < 0)) & (c.array != 0)
    if bad.any():
        k, a, b, value = c.first_term(bad)
        yield shapes[k], value * q**a * t**b


def _at(f: Any, values: Substitution) -> dict[Shape, Any]:
    """The coefficients of a Sage function at the values."""
    images: defaultdict[Term, dict[Shape, Any]] = defaultdict(dict)
    for la, c in f:
        for monomial, own in by_monomial(read_scalar(c, "a coefficient")).items():
            images[monomial][la] = own
    return values.combined(images, values.scalars())


def _failures(f: Formula, basis: Any, values: Substitution) -> Iterator[tuple[Shape, Any]]:
    letter, node = bases.letter_of(basis), tree_of(f)
    if letter is None:  # the values go into the coefficients, and the basis keeps its own
        generic = questions.function(node, basis, questions.read_values(node, None, None, {}))
        yield from _failures_among(_at(generic, values))
    elif node.variables:
        images = questions.tested_images(node, letter, "modular")
        yield from _failures_among(values.combined(images, values.scalars()))
    elif letter == "p" or letter not in CLASSICAL:  # each coefficient has a denominator of its own
        yield from _failures_among(questions.image(node, letter, values))
    else:
        asked = [outputs.expansions([node], n, letter, "positivity") for n in node.bounds]
        shapes = (la for n in node.bounds for la in partitions(n))
        for group in modular.groups_after_poles(asked, values.values):
            yield from _failures_in_group(list(islice(shapes, len(group.numerators.array))), group)


@documented
def check_positivity(
    f: Any,
    basis: Any = "s",
    *,
    q: Any = None,
    t: Any = None,
    up_to_sign: bool = False,
    **values: Any,
) -> PositivityResult:
    """Whether every coefficient of `f` is in `ℕ[q,t]`.

    Sage's own ``is_schur_positive`` does not look at the terms, and over Frac(QQ[q,t]) it is wrong.

    INPUT:

    - ``f`` -- a ``Formula``, or anything that ``Formula`` takes. A formula is tested a few
      coefficients at a time, and no Sage polynomial is made.
    - ``basis`` -- as in ``nabla``
    - ``q``, ``t`` -- rational functions of `q` and `t` to put into the coefficients first. Any
      other variable may be given a value by its name; without one, it counts as `q` and `t` do.
    - ``up_to_sign`` -- whether `−f` may be positive instead. The result has the ``sign``.

    EXAMPLES::

        sage: F = nabla(Formula("1^6"))
        sage: check_positivity(F)
        Positive: every coefficient in the s basis is in N[q,t]
        sage: check_positivity(F, "e")
        NOT positive: the coefficient of e[6] has the term ...
        sage: bool(check_positivity(F, "e", t=1))
        True
        sage: check_positivity(nabla(Formula([2, 2])), up_to_sign=True)
        Positive after a change of sign: every coefficient in the s basis is in N[q,t]
    """
    basis, up_to_sign = bases.read_basis(basis) or "s", read_flag(up_to_sign, "up_to_sign")
    letter = bases.letter_of(basis)
    if not is_formula(f):
        f = read_function(f, "positivity")
    is_given = not is_formula(f) and (
        f.parent() is basis or letter and bases.letter_of(f.parent()) == letter
    )
    if is_given:
        names = {
            x
            for c in f.coefficients()
            for own in by_monomial(read_scalar(c, ""))
            for x, _ in own.powers
        }
    else:
        names = set(tree_of(f := Formula(f)).variables)
    at = Substitution(q, t, values, names)
    if not towers.is_rational(at.scalars().ring) or at.is_foreign:
        raise ValueError("positivity needs values that are rational functions of q and t")

    def result(sign: int) -> PositivityResult:
        own = f if sign > 0 else -f
        failures = _failures_among(_at(own, at)) if is_given else _failures(own, basis, at)
        witness = next((PositivityWitness(Partition(la), term) for la, term in failures), None)
        variables = tuple(towers.variables(at.scalars().ring))
        return PositivityResult(letter or basis.prefix(), witness, sign, variables)

    with progress.shown("testing"):
        if (plain := result(1)) or not up_to_sign:
            return plain
        negated = result(-1)
    # Take the sign of the first coefficient: that is the one that fails later.
    if negated.witness and plain.witness:
        return plain if _order(plain.witness[0]) >= _order(negated.witness[0]) else negated
    return negated
