"""Whether every coefficient of a symmetric function lies in ℕ[q,t]."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..algebra.evaluation import modular
from ..algebra.formulas import questions
from ..algebra.formulas.formula import Formula, is_formula, read_scalar, tree_of
from ..algebra.formulas.leaves import read_function
from ..algebra.macdonald import outputs
from ..core import progress
from ..core.introspection import documented
from ..core.shapes import Shape, partitions
from ..glue import bases
from ..glue.rings import FIELD
from ..glue.sage import Partition, latex
from ..glue.values import Group, Substitution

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

    #: The letter of the basis.
    basis: str
    #: The first failure, by degree and then in Sage's order of partitions, or ``None``.
    witness: PositivityWitness | None

    def __bool__(self) -> bool:
        return self.witness is None

    def __repr__(self) -> str:
        if self.witness is None:
            return f"Positive: every coefficient in the {self.basis} basis is in N[q,t]"
        partition, term = self.witness
        return f"NOT positive: the coefficient of {self.basis}{partition} has the term {term}"

    def _latex_(self) -> str:
        if self.witness is None:
            return r"\text{every coefficient is in } \mathbb{N}[q,t]"
        parts = ",".join(map(str, self.witness.partition))
        letter = r"\tilde{H}" if self.basis == "Ht" else self.basis
        term = latex(self.witness.term)
        return rf"\text{{the coefficient of }} {letter}_{{{parts}}} \text{{ has the term }} {term}"


def _bad_term(c: Any) -> Any:
    """The least term that is not in ℕ[q,t], or ``None``."""
    if c.denominator().number_of_terms() > 1:
        return c
    (((low_q, low_t), unit),) = c.denominator().dict().items()
    for (a, b), value in sorted((tuple(e), x / unit) for e, x in c.numerator().dict().items()):
        if a < low_q or b < low_t or value < 0 or not value.is_integer():
            return value * q ** (a - low_q) * t ** (b - low_t)
    return None


def _failures_among(coefficients: Mapping[Shape, Any]) -> Iterator[tuple[Shape, Any]]:
    for la in sorted(coefficients, key=lambda la: (sum(la), [-part for part in la])):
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


def _failures_in_function(f: Any, substitution: Substitution) -> Iterator[tuple[Shape, Any]]:
    coefficients = {la: read_scalar(c, "a coefficient") for la, c in f}
    return _failures_among(substitution.afterwards(coefficients))


def _failures(f: Any, basis: Any, substitution: Substitution) -> Iterator[tuple[Shape, Any]]:
    letter = bases.letter_of(basis)
    if not is_formula(f):
        f = read_function(f, "positivity")
        if f.parent() is basis or letter and bases.classical_letter(f.parent()) == letter:
            yield from _failures_in_function(f, substitution)
            return
    if letter is None:
        yield from _failures_in_function(Formula(f).compute(basis), substitution)
        return
    node = tree_of(Formula(f))
    if letter in ("p", "Ht"):  # each coefficient has a denominator of its own
        yield from _failures_among(questions.image(node, letter, substitution))
    else:
        asked = [outputs.expansions([node], n, letter, "positivity") for n in node.bounds]
        shapes = (la for n in node.bounds for la in partitions(n))
        for group in modular.groups_after_poles(asked, substitution.values):
            yield from _failures_in_group(list(islice(shapes, len(group.numerators.array))), group)


@documented
def check_positivity(f: Any, basis: Any = "s", *, q: Any = None, t: Any = None) -> PositivityResult:
    """Whether every coefficient of `f` is in `ℕ[q,t]`.

    Sage's own ``is_schur_positive`` does not look at the terms, and over Frac(QQ[q,t]) it is wrong.

    INPUT:

    - ``f`` -- a ``Formula``, or anything that ``Formula`` takes. A formula is tested a few
      coefficients at a time, and no Sage polynomial is made.
    - ``basis`` -- the letter of a classical basis, ``'Ht'``, or any basis of Sage's
    - ``q``, ``t`` -- rational functions of `q` and `t` to put into the coefficients first

    EXAMPLES::

        sage: F = nabla(Formula("1^6"))
        sage: check_positivity(F)
        Positive: every coefficient in the s basis is in N[q,t]
        sage: check_positivity(F, "e")
        NOT positive: the coefficient of e[6] has the term ...
        sage: bool(check_positivity(F, "e", t=1))
        True
    """
    basis, substitution = bases.read_basis(basis) or "s", Substitution(q, t)
    letter = bases.letter_of(basis) or basis.prefix()
    if substitution.is_foreign:
        raise ValueError(
            "positivity needs values of q and t that are rational functions of q and t"
        )
    with progress.shown("testing"):
        for la, term in _failures(f, basis, substitution):
            return PositivityResult(letter, PositivityWitness(Partition(la), term))
    return PositivityResult(letter, None)
