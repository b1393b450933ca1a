"""The coefficients of a function one at a time, left in arrays wherever the engine has them so."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ...core.arrays import Coefficients
from ...core.shapes import Shape, partitions
from ...core.writing import Terms
from ...engine.terms import Term
from ...glue import bases
from ...glue.rings import fractions
from ...glue.sage import Partition
from ...glue.scalars import towers
from ...glue.scalars.field import by_monomial
from ...glue.values import Substitution
from ...symmetric.names import CLASSICAL
from ..evaluation import modular
from ..macdonald import outputs
from ..macdonald.tree import Node
from . import questions
from .formula import Formula, is_formula, read_scalar, tree_of
from .leaves import read_function


class InArrays(NamedTuple):
    """One Laurent polynomial in q and t, over a positive integer."""

    polynomial: Coefficients
    divisor: int = 1

    def terms(self) -> Terms:
        return Terms.in_q_and_t(*self)

    def scalar(self) -> Any:
        return towers.lowest_terms(fractions(self.polynomial)[0] / self.divisor)


def by_degree(la: Shape) -> tuple[int, list[int]]:
    """The key for the order of ``Partitions(n)`` within each degree."""
    return sum(la), [-part for part in la]


def _by_monomials(f: Any) -> dict[Term, dict[Shape, Any]]:
    """The coefficients of a Sage function, for each monomial in the variables besides q and t."""
    images: defaultdict[Term, dict[Shape, Any]] = defaultdict(dict)
    for la, c in f:
        for monomial, own in by_monomial(read_scalar(c, "a coefficient")).items():
            images[monomial][tuple(map(int, la))] = own
    return images


class Expansion:
    """Pairs of a partition and its coefficient, ``by_degree``, without those that are 0.

    A coefficient is ``InArrays`` or a Sage rational function. ``task`` names the size limit.
    """

    def __init__(self, f: Any, basis: Any, task: str, values: Mapping[str, Any]) -> None:
        self._basis = basis = bases.read_basis(basis) or "s"
        self._letter, self._task = bases.letter_of(self._basis), task
        self.basis_name: str = self._letter or basis.prefix()
        self._given = None
        if not is_formula(f):
            f = read_function(f, task)
            if f.parent() is self._basis or self._has_basis(f):
                self._given = _by_monomials(f)
        if self._given is None:
            self._node: Node = tree_of(Formula(f))
            names = set(self._node.variables)
        else:
            names = {name for monomial in self._given for name, _ in monomial.powers}
        others = {name: x for name, x in values.items() if name not in ("q", "t")}
        self._values = Substitution(values.get("q"), values.get("t"), others, names)
        self._scalars = self._values.scalars()
        if not towers.is_rational(self._scalars.ring) or self._values.is_foreign:
            what = "a table" if task == "table" else task
            raise ValueError(f"{what} needs values that are rational functions of q and t")
        self.variables = tuple(towers.variables(self._scalars.ring))

    def _has_basis(self, f: Any) -> bool:
        return bool(self._letter) and bases.letter_of(f.parent()) == self._letter

    def _in_sage(self) -> Mapping[Shape, Any]:
        values, letter, images = self._values, self._letter, self._given
        if images is not None:
            return values.combined(images, self._scalars)
        node = self._node
        if letter is None:  # the values go into the coefficients, and the basis keeps its own
            generic = questions.read_values(node, None, None, {})
            images = _by_monomials(questions.function(node, self._basis, generic))
        elif node.variables:
            images = questions.tested_images(node, letter, "modular")
        else:
            return questions.image(node, letter, values)
        return values.combined(images, self._scalars)

    def _from_the_engine(self, letter: str) -> Iterator[tuple[Shape, Any]]:
        node = self._node
        asked = [outputs.expansions([node], n, letter, self._task) for n in node.bounds]
        shapes = (la for n in node.bounds for la in partitions(n))
        for group in modular.groups_after_poles(asked, self._values.values):
            if group.denominator.is_constant():
                c, divisor = group.tested_arrays(), int(group.denominator.lc())
                planes = (Coefficients(own[None], c.low_q, c.low_t) for own in c.array)
                found = [own.array.any() and InArrays(own, divisor) for own in planes]
            else:
                found = group.fractions()
            for own, la in zip(found, shapes, strict=False):
                if own:
                    yield la, _over_z(own, la) if letter == "p" else own

    def __iter__(self) -> Iterator[tuple[Shape, Any]]:
        if self._given is None and self._letter in CLASSICAL and not self._node.variables:
            return self._from_the_engine(self._letter)
        found = self._in_sage()
        shapes = sorted(filter(found.get, found), key=by_degree)
        return ((la, towers.lowest_terms(found[la])) for la in shapes)


def _over_z(c: Any, rho: Shape) -> Any:
    z = Partition(rho).centralizer_size()
    if isinstance(c, InArrays):
        return c._replace(divisor=c.divisor * int(z))
    return towers.lowest_terms(c / z)
