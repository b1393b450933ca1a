"""The questions that a formula answers, from their arguments to their Sage results."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from contextlib import suppress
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
from ...engine.terms import Term
from ...glue import bases
from ...glue.residues import failed_final_test
from ...glue.rings import FIELD, SCHUR
from ...glue.sage import QQ, Partition
from ...glue.scalars.towers import DOES_NOT_FIT, lowest_terms
from ...glue.values import Substitution
from ...symmetric.names import CLASSICAL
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


def read_values(node: Node, q: Any, t: Any, others: Mapping[str, Any]) -> Substitution:
    return Substitution(q, t, others, node.variables)


def tested_images(node: Node, letter: str, algorithm: str) -> dict[Term, modular.Image]:
    """The other variables are interpolated from bounds on their exponents, which this tests."""
    images = modular.images_by_monomial(node, letter, algorithm)
    if algorithm != "sage":
        answer = tree.Sum(leaves.times(x, leaves.leaf(letter, own)) for x, own in images.items())
        if not modular.is_zero(node + leaves.constant(-1) * answer):
            raise failed_final_test()
    return images


def function(node: Node, basis: Any, values: Substitution, algorithm: str | None = None) -> Any:
    algorithm = read_choice(algorithm, "algorithm", "modular", "sage")
    basis = bases.read_basis(basis) or "s"
    scalars = values.scalars(*bases.objects_among(basis))
    target = bases.Target(basis, SCHUR, scalars)
    if node.variables:
        return target.element(
            values.combined(tested_images(node, target.letter, algorithm), scalars)
        )
    terms = image(node, target.letter, values, algorithm)
    return target.element({la: scalars.lift(c) for la, c in terms.items()})


def _scalar(images: Mapping[Term, modular.Image], key: Shape, values: Substitution) -> Any:
    """In Frac(QQ[q,t]) if it lies there."""
    scalars, own = values.scalars(), {x: {key: c[key]} for x, c in images.items() if key in c}
    value = values.combined(own, scalars).get(key, scalars.ring.zero())
    with suppress(*DOES_NOT_FIT):
        value = scalars.lower(value, FIELD)
    return lowest_terms(value)


@progress.shown("pairing")
def constant(node: Node, values: Substitution) -> Any:
    """The value of a tree of degree 0."""
    if node.variables:
        return _scalar(tested_images(node, "s", "modular"), (), values)
    value = next(modular.fractions(outputs.constant_term(node), values.values))
    return values.afterwards({(): value})[()] if values.is_foreign else value


def as_scalar(node: Node) -> Any:
    """The value of a tree that is a constant function, and otherwise ``None``."""
    if node.top and not modular.is_zero(tree.Part(node, range(1, node.top + 1))):
        return None
    return constant(tree.Part(node, range(1)), read_values(node, None, None, {}))


def degree(node: Node) -> int:
    nonzero = (
        n
        for n in reversed(list(node.bounds))
        if not modular.is_zero(tree.Part(node, range(n, n + 1)))
    )
    return next(nonzero, 0)


@progress.shown("pairing")
def coefficient(node: Node, mu: Shape, basis: Any, values: Substitution) -> Any:
    letter = bases.letter_of(basis := bases.read_basis(basis) or "s")
    if letter is None:
        raise ValueError(
            "expected a classical basis, or a Macdonald or Hall-Littlewood basis with q and t as "
            f"its parameters; for {basis}, use F.compute(basis).coefficient(mu)"
        )
    if letter in CLASSICAL:
        dual = tree.basis_element(_DUAL[letter], *mu)
        if letter == "p":
            dual *= leaves.constant(1 / Partition(mu).centralizer_size())
        return constant(tree.Pairing(node, dual), values)
    if sum(mu) not in node.bounds:
        return FIELD.zero()
    require_size("polynomial", sum(mu))
    if node.variables:
        return _scalar(modular.images_by_monomial(node, letter, mu=mu), mu, values)
    direct = values.values if _suits_the_engine(values, node, letter) else None
    question = modular.question_in([node], sum(mu), letter, mu)
    (value,) = modular.fractions(question, direct, iter([modular.factor(mu, letter, direct)]))
    return lowest_terms(value if direct else values.afterwards({mu: value})[mu])


def hilbert_series(node: Node) -> Node:
    return tree.Pairing(node, tree.Leaf("p", {(1,) * n: {(0, 0): 1} for n in node.bounds}))


def is_zero(node: Node, values: Substitution) -> bool:
    if values.is_foreign or node.variables and (values.values or values.others):
        return modular.is_zero(node) or not function(node, "s", values)
    return modular.is_zero(node, values.values)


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
        circuit = outputs.coordinates(tree.Pairing(node, _probe(n))).compiled(Circuit())
        at = [Random(f"{_HASHED_AT} {name}").randrange(1, prime) for name in circuit.names]
        values = circuit.evaluate(prime, np.array([q, other]), np.array([t, q]), at=at)
        if values.any():
            found[n] = tuple(values.sum(axis=1).tolist())
    if found.keys() <= {0} and len(set(found.get(0, [0]))) == 1:
        value = as_scalar(node)
        if value is not None and value in QQ:
            return QQ(value)
    return tuple(found.items())
