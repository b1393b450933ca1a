"""Applying an operator: to formulas it adds a step, and ordinary functions it computes at once.

An ordinary function may lie over any ring. It is split into scalars times leaves over ZZ[q,t].
The operator's tree is solved for each leaf, and the solutions are specialised and summed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import wraps
from inspect import Parameter, Signature, signature
from itertools import product
from math import prod
from typing import Any, NamedTuple

from ..core.arguments import read_choice
from ..core.introspection import documented
from ..core.limits import algebraic_task, require_size
from ..glue.rings import SCHUR
from . import answers, bases
from .calls import SYMBOLS
from .formula import Formula, made, tree_of
from .functions import read_function
from .modular.tree import Leaf, Node
from .scalars import Scalars, scalars_for
from .scalars.common import summed, unit_columns

#: From the trees of the arguments to that of the result. It is linear in each.
Definition = Callable[..., Node]

#: Trees that are solved together share their weights, but all their samples are kept at once.
_TREES_AT_ONCE = 8
_NONE = Parameter.empty


class Options(NamedTuple):
    """The keywords that every operator takes."""

    q: Any
    t: Any
    basis: Any
    algorithm: str | None

    def checked(self) -> Options:
        algorithm = read_choice(self.algorithm, "algorithm", "modular", "sage")
        return Options(self.q, self.t, bases.read_basis(self.basis), algorithm)

    def task(self) -> str:
        return algebraic_task("nabla", self.algorithm, self.basis)

    def refuse_for_formulas(self) -> None:
        for name, value in self._asdict().items():
            if value is not None:
                raise TypeError(
                    f"an operator computes nothing on a formula, so it takes no {name}=; give that "
                    f"to the question, as in F.compute({name}=...)"
                )


def has_formula(arguments: Iterable[Any]) -> bool:
    return any(isinstance(argument, Formula) for argument in arguments)


def _outline(f: Any, scalars: Scalars) -> Node:
    """A leaf with the degrees of f, from which the size of the result is known before any work."""
    letter = "Ht" if bases.is_eigenbasis(f.parent(), scalars) else "s"
    return Leaf(letter, {(n,) if n else (): {(0, 0): 1} for n in map(int, map(sum, f.support()))})


def _split(f: Any, scalars: Scalars, by_shape: bool) -> list[tuple[Any, list[tuple[Any, Node]]]]:
    """Denominators, each with pairs (scalar, leaf). They add up to f."""
    letter, own = bases.for_engine(f, scalars)
    terms = {la: scalars.lift(c) for la, c in own.items()}
    parts = [(1, unit_columns(terms))] if by_shape else scalars.split(terms)
    return [(bottom, [(c, Leaf(letter, own)) for c, own in pairs]) for bottom, pairs in parts]


def solved(
    definition: Definition,
    functions: Sequence[Any],
    scalars: Scalars,
    solve: Callable[[list[Node]], Sequence[Any]],
    by_shape: bool = False,
) -> dict[Any, Any]:
    """The coefficients of the result, from a ``solve`` that gives those of some trees."""

    def images(parts: Sequence[list[tuple[Any, Node]]]) -> Iterator[tuple[Any, Any]]:
        choices = list(product(*parts))
        for first in range(0, len(choices), _TREES_AT_ONCE):
            some = choices[first : first + _TREES_AT_ONCE]
            trees = [definition(*(leaf for _, leaf in choice)) for choice in some]
            weights = (scalars.ring.prod(c for c, _ in choice) for choice in some)
            yield from zip(weights, solve(trees), strict=True)

    combined = (
        scalars.combine(images([own for _, own in chosen]), prod(bottom for bottom, _ in chosen))
        for chosen in product(*(_split(f, scalars, by_shape) for f in functions))
    )
    return summed(term for part in combined for term in part.items())


def read_arguments(arguments: Sequence[Any], options: Options) -> tuple[list[Any], Scalars]:
    """The last argument is the operand, whose basis and ring the result keeps."""
    tasks = ["polynomial"] * (len(arguments) - 1) + [options.task()]
    functions = list(map(read_function, arguments, tasks))
    parents = [*bases.objects_among(options.basis), *(f.parent() for f in functions)]
    return functions, scalars_for(parents or [SCHUR], options.q, options.t)


def at_once(definition: Definition, arguments: Sequence[Any], options: Options) -> Any:
    options = options.checked()
    functions, scalars = read_arguments(arguments, options)
    target = bases.Target(options.basis, functions[-1].parent() if functions else SCHUR, scalars)
    outlines = [_outline(f, scalars) for f in functions]
    outline = definition(*outlines)
    only_scales = outline.keeps_Ht and target.letter == "Ht"
    if not only_scales:
        require_size(options.task(), max(outline.bounds, default=0))
    for own in outlines[:-1] if only_scales else outlines:
        require_size("polynomial", own.top)

    def solve(trees: list[Node]) -> Sequence[Any]:
        return answers.images(trees, target.letter, str(options.algorithm))

    return target.element(solved(definition, functions, scalars, solve, only_scales))


def _with_options(own: Signature) -> Signature:
    missing = [name for name in Options._fields if name not in own.parameters]
    added = [Parameter(name, Parameter.KEYWORD_ONLY, default=None) for name in missing]
    return Signature([p.replace(annotation=p.empty) for p in own.parameters.values()] + added)


def operator(
    symbol: str, ordinary: Callable[..., Any] = at_once, **readers: Callable[[Any, str], Any]
) -> Callable[[Definition], Callable[..., Any]]:
    """Make a public operator from its definition on trees. It gains the keywords of ``Options``.

    An argument with a reader is checked by it, and every other is a symmetric function. Without a
    formula among those, ``ordinary`` gets the definition, the functions and the options.
    """

    def decorate(definition: Definition) -> Callable[..., Any]:
        public = _with_options(signature(definition))

        @wraps(definition)
        def function(*arguments: Any, **keywords: Any) -> Any:
            try:
                bound = public.bind(*arguments, **keywords)
            except TypeError as error:
                raise TypeError(f"{definition.__name__}(): {error}") from None
            bound.apply_defaults()
            given = bound.arguments
            options = Options(*map(given.pop, Options._fields))
            given |= {name: read(given[name], name) for name, read in readers.items()}
            names = [name for name in given if name not in readers]

            def on_trees(*trees: Node) -> Node:
                return definition(**given | dict(zip(names, trees, strict=True)))

            if not has_formula(given.values()):
                return ordinary(on_trees, [given[name] for name in names], options)
            options.refuse_for_formulas()
            given |= {name: Formula(given[name]) for name in names}
            node = on_trees(*(tree_of(given[name]) for name in names))
            defaults = {name: public.parameters[name].default for name in readers}
            placed = [x for name, x in given.items() if defaults.get(name, _NONE) is _NONE]
            named = {k: given[k] for k, x in defaults.items() if x not in (_NONE, given[k])}
            return made(node, function, *placed, **named)

        function.__signature__ = public  # type: ignore[attr-defined]
        SYMBOLS[function] = symbol
        return documented(function)

    return decorate
