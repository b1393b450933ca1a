"""From a question to exact answers: clear denominators, solve, and put in values for q and t."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import log2
from typing import Any

from ..core import progress
from ..core.cache import remember
from ..core.limits import require_size
from ..core.primes import PRIME_BITS, Sampler
from ..core.shapes import Shape, partitions
from ..glue.rings import BYTES_PER_TERM, FIELD, SCHUR, QQ_qt
from ..glue.sage import Partition
from . import definitions
from .denominators import common_denominator
from .leaves import integer_parts, plain
from .modular import questions, tree
from .modular.circuit import Circuit
from .modular.questions import Question
from .modular.solve import ARRAY_TERM_COST, MAX_SPAN, SAGE_TERM_COST, solve, zero_outputs
from .modular.tree import Node
from .modular.weights import polynomials
from .values import Group, Values, substituted

#: Coefficients in Frac(QQ[q,t]).
Image = dict[Shape, Any]


def require_inverses(trees: Sequence[Node]) -> None:
    for node in tree.nodes(*trees):
        match node:
            case tree.Diagonal(eigenvalue=tree.Delta(), power=power) if power < 0:
                if (mu := questions.zero_eigenvalue(node)) is not None:
                    raise definitions.no_inverse(mu)


def _schur_expansion(node: Node) -> Any:
    if isinstance(node, tree.Leaf):
        return definitions.evaluate(node)
    return SCHUR._from_dict({Partition(la): c for la, c in images([node], "s")[0].items()})


def _circuit_at(values: Values) -> tuple[Circuit, Any]:
    """A circuit whose q and t have these values, and the registers of their four parts."""
    circuit = Circuit()
    parts = polynomials(circuit, [plain(part) for x in values for part in integer_parts(x)])
    circuit.q, circuit.t = circuit.multiply(parts[::2], circuit.inverse(parts[1::2]))
    return circuit, parts


def _cleared(question: Question, circuit: Circuit, denominator: Any) -> Circuit:
    question.compiled(circuit)
    if denominator != 1:
        circuit.outputs = circuit.multiply(
            circuit.outputs, polynomials(circuit, [plain(denominator)])
        )
    return circuit


def _complexity(question: Question, values: Values | None) -> int:
    parts = [plain(part) for x in values or () for part in integer_parts(x)]
    return tree.complexity(*question.trees) * (1 + 2 * tree.size_of(parts))


def _on_their_own_line(question: Question, denominator: Any, values: Values) -> list[Group] | None:
    """The answer from points with these values alone, unless they are poles or no cheaper."""
    low, high = min(question.bounds[0], 0), max(question.bounds[-1], 0) + denominator.degree()
    parts = [integer_parts(value) for value in values]
    span = (high - low) * sum(max(top.degree(), bottom.degree()) for top, bottom in parts)
    norms = [max(sum(map(abs, part.coefficients())) for part in pair) for pair in parts]
    bits = int((high - low) * sum(log2(int(norm)) for norm in norms))
    points = (1 + bits // PRIME_BITS) * (span + 24)  # a prime takes three more passes of 8 points
    if len(values.variables()) > 1 or span > MAX_SPAN or points > (high - low + 16) ** 2 // 4:
        return None
    exponents = [-low, high] * 2
    factor = QQ_qt.prod(map(pow, (part for pair in parts for part in pair), exponents))
    if not (bottom := FIELD(factor * denominator(*values))):
        return None
    circuit, registers = _circuit_at(values)
    _cleared(question, circuit, denominator)
    scale = circuit.one
    for register, exponent in zip(registers, exponents, strict=True):
        scale = circuit.multiply(scale, circuit.power(register, exponent))
    circuit.outputs = circuit.multiply(circuit.outputs, scale)
    problem = question.problem(circuit, range(span + 1))
    problem = replace(problem, complexity=_complexity(question, values), extra_bits=bits)
    with suppress(ArithmeticError):  # a pole of the circuit need not be one of the answer
        return [Group(c).times(1 / bottom) for c in solve(problem)]
    return None


def groups(
    question: Question, values: Values | None = None, term_cost: int = ARRAY_TERM_COST
) -> Iterator[Group]:
    """The outputs, a group at a time."""
    denominator = QQ_qt.one()
    if not all(node.integral for node in question.trees):
        require_inverses(question.trees)
        denominator = common_denominator(question, _schur_expansion)
    if values and (direct := _on_their_own_line(question, denominator, values)) is not None:
        yield from direct
        return
    bounds = range(question.bounds.start, question.bounds.stop + int(max(denominator.degrees())))
    problem = question.problem(_cleared(question, Circuit(), denominator), bounds)
    for numerators in solve(replace(problem, term_cost=term_cost)):
        group = Group(numerators, denominator)
        yield substituted(group, values) if values else group


def outputs(question: Question, values: Values | None = None) -> Iterator[Any]:
    """The outputs as elements of Frac(QQ[q,t])."""
    return (x for group in groups(question, values, SAGE_TERM_COST) for x in group.fractions())


@progress.shown("testing")
def is_zero(node: Node, values: Values | None = None) -> bool:
    """Decided at random points, which have the values for q and t if those are no poles."""
    question = questions.coordinates(node)
    require_inverses([node])

    def vanishes(circuit: Circuit) -> bool:
        complexity = _complexity(question, values)
        return bool(zero_outputs(question.compiled(circuit), Sampler(), complexity).all())

    if values:
        with suppress(ArithmeticError):
            return vanishes(_circuit_at(values)[0])
    if vanishes(Circuit()):
        return True
    if not values:
        return False
    expansions = [questions.expansions([node], n, "s", "positivity") for n in node.bounds]
    return not any(g.numerators.array.any() for own in expansions for g in groups(own, values))


def Ht_coefficient(numerator: Any, mu: Shape, values: Values | None, power: int = 0) -> Any:
    """The coefficient of H̃_μ under a power of ∇, from an output of ``questions.Ht_numerators``."""
    (q, t), diagram = values or QQ_qt.gens(), Partition(mu)
    hooks = [(diagram.arm_length(*cell), diagram.leg_length(*cell)) for cell in diagram.cells()]
    # For one cell, upper · lower is this product over t^(2l + 1).
    binomials = q.parent().prod((t ** (l + 1) - q**a) * (t**l - q ** (a + 1)) for a, l in hooks)
    eigenvalue = FIELD(q ** diagram.conjugate().weighted_size() * t ** diagram.weighted_size())
    return numerator * (eigenvalue**power * t ** (diagram.weighted_size() + sum(mu)) / binomials)


def can_put_in(values: Values | None, node: Node, letter: str) -> bool:
    """Whether ``images`` takes these values. In the Ht basis, they must leave it a basis."""
    if letter != "Ht" or not values:
        return True
    if node.keeps_Ht or not all(values):
        return False
    q_powers, t_powers = ([x**k for k in range(node.top + 1)] for x in values)
    return sum(a == b for a in q_powers for b in t_powers) == 1


def _without_nablas(node: Node) -> tuple[Node, int]:
    """A tree, and the power of ∇ that it is under. In the Ht basis that is only a monomial."""
    power = 0
    while isinstance(node, tree.Diagonal) and isinstance(node.eigenvalue, tree.Nabla):
        power += node.power
        node = node.inputs[0]
    return node, power


def _by_engine(trees: Sequence[Node], letter: str, values: Values | None) -> list[Image]:
    powers: Sequence[int] = [0] * len(trees)
    if letter == "Ht":
        trees, powers = zip(*map(_without_nablas, trees), strict=True)
    degrees = sorted({n for node in trees for n in node.bounds})
    asked = [  # all of them now, so that a refusal comes before any work
        questions.Ht_numerators(trees, n)
        if letter == "Ht"
        else questions.expansions(trees, n, letter)
        for n in degrees
    ]
    found: list[Image] = [{} for _ in trees]
    for n, question in zip(degrees, asked, strict=True):
        answers, shapes = outputs(question, values), partitions(n)
        for image, power in zip(found, powers, strict=True):
            for mu, c in zip(shapes, islice(answers, len(shapes)), strict=True):
                if c and letter == "Ht":
                    image[mu] = Ht_coefficient(c, mu, values, power)
                elif c:
                    image[mu] = c / Partition(mu).centralizer_size() if letter == "p" else c
    return found


def by_definition(node: Node, letter: str) -> Image:
    if not (node.keeps_Ht and letter == "Ht"):
        require_size("sage", node.top)
    function = definitions.basis_named(letter)(definitions.evaluate(node))
    return {tuple(map(int, la)): FIELD(c) for la, c in function}


def images(
    trees: Sequence[Node], letter: str, algorithm: str = "modular", values: Values | None = None
) -> list[Image]:
    """The coefficients of some trees in a classical basis or in ``"Ht"``, solved together.

    Only the engine takes values; see ``can_put_in``.
    """

    @progress.shown("expanding")
    def compute() -> tuple[list[Image], int]:
        if algorithm == "sage" or letter == "Ht" and all(node.keeps_Ht for node in trees):
            found = [by_definition(node, letter) for node in trees]
        else:
            found = _by_engine(trees, letter, values)
        terms = sum(
            c.numerator().number_of_terms() + c.denominator().number_of_terms()
            for image in found
            for c in image.values()
        )
        return found, BYTES_PER_TERM * terms

    return remember((images, letter, algorithm, values, *(node.key for node in trees)), compute)
