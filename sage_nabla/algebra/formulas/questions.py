"""The questions that a formula answers, from their arguments to their Sage results."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import partial
from random import Random
from typing import Any

import numpy as np

from ...core import progress
from ...core.arguments import read_choice
from ...core.limits import require_size
from ...core.primes import PRIME_BITS, Sampler
from ...core.shapes import Shape, partitions
from ...engine.circuit import Circuit
from ...glue import bases
from ...glue.rings import FIELD, SCHUR
from ...glue.sage import QQ, Partition
from ...glue.scalars.towers import lowest_terms
from ...glue.values import Substitution
from ..evaluation import modular
from ..macdonald import outputs, tree
from ..macdonald.tree import Node
from . import leaves

_DUAL = {"s": "s", "m": "h", "h": "m", "e": "f", "f": "e", "p": "p"}
#: Random, like the seed of a string's hash, so that no formula can be made to have a pole there.
_HASHED_AT = Sampler().point()
#: In higher degrees a hash sees only the Hilbert series, which needs no dense change of basis.
_FULLY_HASHED = 24


def _suits_the_engine(substitution: Substitution, node: Node, letter: str) -> bool:
    return not substitution.is_foreign and modular.can_put_in(substitution.values, node, letter)


def image(
    node: Node, letter: str, substitution: Substitution, algorithm: str = "modular"
) -> Mapping[Shape, Any]:
    """The coefficients of a tree at the values, which the engine puts in if it can."""
    if algorithm == "sage" or not _suits_the_engine(substitution, node, letter):
        return substitution.afterwards(modular.images([node], letter, algorithm)[0])
    return modular.images([node], letter, algorithm, substitution.values)[0]


def function(node: Node, basis: Any, q: Any, t: Any, algorithm: str | None) -> Any:
    algorithm = read_choice(algorithm, "algorithm", "modular", "sage")
    basis, substitution = bases.read_basis(basis), Substitution(q, t)
    scalars = substitution.scalars(*bases.objects_among(basis))
    target = bases.Target(basis, SCHUR, scalars)
    terms = image(node, target.letter, substitution, algorithm)
    return target.element({la: scalars.lift(c) for la, c in terms.items()})


@progress.shown("pairing")
def constant(node: Node, q: Any = None, t: Any = None) -> Any:
    """The value of a tree of degree 0."""
    substitution = Substitution(q, t)
    value = next(modular.fractions(outputs.constant_term(node), substitution.values))
    return substitution.afterwards({(): value})[()] if substitution.is_foreign else value


def as_scalar(node: Node) -> Any:
    """The value of a tree that is a constant function, and otherwise ``None``."""
    if node.top and not modular.is_zero(tree.Part(node, range(1, node.top + 1))):
        return None
    return constant(node)


@progress.shown("pairing")
def coefficient(node: Node, mu: Shape, basis: Any, q: Any, t: Any) -> Any:
    advice = "F.compute(basis).coefficient(mu)"
    letter, n = bases.engine_letter(bases.read_basis(basis) or "s", advice), sum(mu)
    if letter != "Ht":
        dual = tree.basis_element(_DUAL[letter], *mu)
        if letter == "p":
            dual *= leaves.constant(1 / Partition(mu).centralizer_size())
        return constant(tree.Pairing(node, dual), q, t)
    substitution = Substitution(q, t)
    if n not in node.bounds:
        return FIELD.zero()
    require_size("polynomial", n)
    values = substitution.values if _suits_the_engine(substitution, node, "Ht") else None
    question = outputs.Ht_numerators([node], n, partitions(n).index(mu))
    (value,) = modular.fractions(question, values, iter([modular.Ht_factor(mu, values)]))
    return lowest_terms(value if values else substitution.afterwards({mu: value})[mu])


def hilbert_series(node: Node) -> Node:
    return tree.Pairing(node, tree.Leaf("p", {(1,) * n: {(0, 0): 1} for n in node.bounds}))


def is_zero(node: Node, q: Any, t: Any) -> bool:
    substitution = Substitution(q, t)
    if substitution.is_foreign:
        return modular.is_zero(node) or not function(node, "s", q, t, None)
    return modular.is_zero(node, substitution.values)


def _probe(n: int) -> Node:
    """A function of degree n with random coefficients, the same throughout a process."""
    draw = partial(Random(f"{_HASHED_AT} {n}").randrange, 1, 2**PRIME_BITS)
    shapes = partitions(n) if n <= _FULLY_HASHED else [(1,) * n]
    return tree.Leaf("p", {rho: {(0, 0): draw()} for rho in shapes})


def fingerprint(node: Node) -> Hashable:
    """Equal trees have equal fingerprints, and that of a rational number is the number."""
    modular.require_inverses([node])
    prime, other, q, t = _HASHED_AT
    found = {}
    for n in reversed(list(node.bounds)):  # the largest is the one that may be refused
        question = outputs.coordinates(tree.Pairing(node, _probe(n)))
        values = question.compiled(Circuit()).evaluate(prime, *np.array([[q, other], [t, q]]))
        if values.any():
            found[n] = tuple(values.sum(axis=1).tolist())
    if found.keys() <= {0} and len(set(found.get(0, [0]))) == 1:
        value = as_scalar(node)
        if value is not None and value in QQ:
            return QQ(value)
    return tuple(found.items())
