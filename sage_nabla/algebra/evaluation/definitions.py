"""``algorithm="sage"``: each step of a tree by its definition, in Sage's own bases."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any

from ...core.shapes import Shape, partitions
from ...glue import bases
from ...glue.rings import FIELD, SCHUR, SYM, QQ_qt, fractions
from ...glue.sage import Partition
from ...glue.scalars.field import from_ratio
from ...symmetric import solving
from ..macdonald import tree
from ..macdonald.tree import Node

q, t = FIELD.gens()
M = (1 - q) * (1 - t)


def cell_weights(mu: Any) -> list[Any]:
    """q^a' t^l' for each cell, the corner first. Their sum is B_μ."""
    return [q**column * t**row for row, column in Partition(mu).cells()]


def no_inverse(mu: Shape) -> ZeroDivisionError:
    return ZeroDivisionError(
        f"the operator has no negative power in degree {sum(mu)}: its eigenvalue on Ht{list(mu)} "
        "is 0"
    )


def plethysm(f: Any, prime: bool) -> Callable[[Any], Any]:
    """From μ to f[B_μ] or f[B_μ − 1]."""
    power_sums = SYM.power()(f)

    def eigenvalue(mu: Any) -> Any:
        weights = [weight.numerator() for weight in cell_weights(mu)]
        power_sum = cache(lambda k: sum(weight**k for weight in weights) - int(prime))
        return FIELD.sum(c * QQ_qt.prod(map(power_sum, rho)) for rho, c in power_sums)

    return eigenvalue


def _eigenvalue(kind: tree.Eigenvalue, f: Any) -> Callable[[Any], Any]:
    match kind:
        case tree.Delta(prime=prime):
            return plethysm(f, prime)
        case tree.Table(values):
            return lambda mu: from_ratio(values[tuple(mu)])
        case tree.Pi():
            return lambda mu: FIELD.prod(1 - weight for weight in cell_weights(mu)[1:])
    return lambda mu: FIELD.prod(cell_weights(mu))


def _diagonal(eigenvalue: Callable[[Any], Any], power: int, g: Any) -> Any:
    """Expand g in the H̃_μ and scale each by its eigenvalue."""
    Ht, terms = bases.named("Ht"), {}
    for mu, c in Ht(g):
        if not (value := eigenvalue(mu)) and power < 0:
            raise no_inverse(mu)
        terms[mu] = value**power * c
    return Ht._from_dict(terms)


def _alphabet(f: Any, a: Any) -> Any:
    p = SYM.power()
    return p._from_dict({rho: c * FIELD.prod(a(q**k, t**k) for k in rho) for rho, c in p(f)})


def _in_one_basis(functions: list[Any]) -> list[Any]:
    return functions if len({f.parent() for f in functions}) == 1 else list(map(SCHUR, functions))


def _product(f: Any, g: Any) -> Any:
    for scalar, other in ((f, g), (g, f)):
        if not scalar or scalar.degree() == 0:
            return scalar[Partition([])] * other
    basis = SYM.power() if SYM.power() in (f.parent(), g.parent()) else SCHUR
    return basis(f) * basis(g)


@cache
def _pieri(nu: Any) -> list[tuple[Any, Any, Any]]:
    """Each μ and d in e_1 H̃_ν = Σ d H̃_μ, with the weight of the new cell."""
    Ht = bases.named("Ht")
    product = Ht(SCHUR[1] * SCHUR(Ht(nu)))
    return [(mu, d, sum(cell_weights(mu)) - sum(cell_weights(nu))) for mu, d in product]


def _chain(m: int, n: int, g: Any) -> Any:
    """e_{m,n} g, as a sum over the chains of n cells. A state has the weight of its last cell."""
    Ht = bases.named("Ht")
    states = {(nu, None): c for nu, c in Ht(g)}
    for exponent in tree.hall_exponents(m, n):
        following: defaultdict[Any, Any] = defaultdict(FIELD.zero)
        for (nu, last), c in states.items():
            for mu, d, cell in _pieri(nu):
                step = 1 if last is None else 1 / (1 - q * t * last / cell)
                following[mu, cell] += c * d * cell**exponent * step
        states = following
    return Ht.sum(c * Ht(mu) for (mu, _), c in states.items())


def _hall(f: Any, a: int, b: int, g: Any) -> Any:
    total = bases.named("Ht").zero()
    for rho, c in SYM.elementary()(f):
        image = g
        for k in rho:
            image = _chain(k * a, k * b, image)
        total += c * total.parent()(image)
    return total


def _step(node: Node, inputs: list[Any]) -> Any:
    f, g = (*inputs, SCHUR.zero(), SCHUR.zero())[:2]
    match node:
        case tree.Leaf(basis=letter, terms=terms):
            coefficients = {Partition(la): FIELD(QQ_qt(dict(p))) for la, p in terms.items()}
            return bases.named(letter)._from_dict(coefficients)
        case tree.Sourced(source=source):
            found = (c for arrays in solving.coefficients(source, "s") for c in fractions(arrays))
            return SCHUR._from_dict(
                dict(zip(map(Partition, partitions(source.n)), found, strict=True))
            )
        case tree.Constant(value=value):
            return from_ratio(value) * SCHUR.one()
        case tree.Sum():
            first, *rest = _in_one_basis(inputs) or [SCHUR.zero()]
            return sum(rest, first)
        case tree.Product():
            return _product(f, g)
        case tree.Part(degrees=degrees):
            return f.parent()._from_dict({la: c for la, c in f if sum(la) in degrees})
        case tree.Omega():
            return SCHUR(f).omega()
        case tree.Alphabet(a=a):
            return _alphabet(f, from_ratio(a))
        case tree.Skew():
            return SCHUR(f).skew_by(SCHUR(g))
        case tree.Pairing(star=star):
            dual = _alphabet(SCHUR(g).omega(), M) if star else g
            return SCHUR(f).scalar(SCHUR(dual)) * SCHUR.one()
        case tree.Hall(a=a, b=b):
            return _hall(f, a, b, g)
        case tree.Diagonal(eigenvalue=kind, power=power):
            return _diagonal(_eigenvalue(kind, g), power, f)
        case tree.Cancelling():
            return f
    raise NotImplementedError(type(node))


def _operands(node: Node) -> tuple[Node, ...]:
    return node.inputs[:1] if isinstance(node, tree.Cancelling) else node.inputs


def evaluate(root: Node) -> Any:
    """A Sage symmetric function over Frac(QQ[q,t]), in whichever basis the last step leaves it."""
    uses = Counter([root])
    for node in reversed(steps := tree.nodes(root)):
        uses.update(_operands(node) if uses[node] else ())
    values: dict[Node, Any] = {}
    for node in filter(uses.get, steps):
        values[node] = _step(node, [values[f] for f in _operands(node)])
        uses.subtract(_operands(node))
        for f in {f for f in _operands(node) if not uses[f]}:
            del values[f]
    return values[root]
