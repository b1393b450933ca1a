"""A table of long sums as text, LaTeX or HTML: wrapped to a width, and shortened to a height."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ...core.shapes import Shape
from ...core.writing import LATEX, TEXT, Notation, Terms
from .entries import Part, numbers

HTML = Notation("", "%s<sup>%s</sup>", "%s/%s&#8201;", "(%s)", "<i>%s</i><sub>%s</sub>", ",")
#: A longer partition is written with exponents.
_MOST_PARTS = 8
#: The room for a sum, however long the names of the rows are, in characters.
_NARROWEST = 24


class Style(NamedTuple):
    notation: Notation
    #: The width of a term, in the width of a digit.
    width: Callable[[str], float]
    #: For the number of terms or rows that are left out, and that word.
    omitted: str


def _typeset_width(word: str) -> float:
    scripts = "".join(re.findall(r"[_^]\{(.*?)\}", word))
    rest = re.sub(r"[_^]\{.*?\}|\\[a-z]+|[{} ]", "", word)
    return len(rest) + 1.5 * word.startswith(("+", "-")) + 0.8 * len(scripts) + 0.2 * bool(scripts)


IN_TEXT = Style(TEXT, lambda word: len(word) + 1, "... (%s more %s)")
IN_LATEX = Style(LATEX, _typeset_width, r"\cdots \text{ (%s more %s)}")
IN_HTML = Style(HTML, lambda word: len(re.sub("<.*?>", "", word)), "⋯ (%s more %s)")


def labels(letter: str, shapes: Sequence[Shape], notation: Notation) -> list[str]:
    def powers(shape: Shape) -> list[str]:
        runs = ((part, len(list(run))) for part, run in groupby(shape))
        return [notation.power % (part, k) if k > 1 else str(part) for part, k in runs]

    is_long = max(map(len, shapes), default=0) > _MOST_PARTS
    return [notation.element(letter, powers(shape) if is_long else shape) for shape in shapes]


def _number(c: int | Fraction, notation: Notation) -> str:
    return str(c) if c.denominator == 1 else notation.fraction % (c.numerator, c.denominator)


def schur_words(terms: Terms, notation: Notation, one: str = "") -> list[str]:
    """The terms of a sum of Schur polynomials. Each but the first starts with its sign.

    ``one`` is the name of the empty Schur function, if it is to have any.
    """
    words = []
    for (a, b), c in zip(terms.exponents.tolist(), numbers(terms), strict=True):
        term = notation.indexed % ("s", f"{a}{notation.comma}{b}" if b else a) if a else one
        if abs(c) != 1 or not term:
            term = _number(abs(c), notation) + (term and notation.times + term)
        words.append(("- " if c < 0 else "+ ") + term)
    if not words:
        return ["0"]
    return [words[0].removeprefix("+ ").replace("- ", "-"), *words[1:]]


def _polynomial_words(terms: Terms, names: Sequence[str], notation: Notation) -> list[str]:
    if notation is HTML:
        names = [f"<i>{name}</i>" for name in names]
    return re.split(" (?=[+-] )", terms.in_sage_order().written(names, notation))


def words_of(parts: list[Part], symmetric: bool, notation: Notation) -> list[str]:
    """A coefficient, cut wherever a line may break."""
    words: list[str] = []
    for part in parts:
        if symmetric:
            terms = part.schur_terms().by_degree()
            own = schur_words(terms, notation, "s[]" if notation is TEXT else "")
        else:
            terms = part.arrays.terms()
            if part.denominator != 1 and part.denominator.number_of_terms() == 1:
                terms = terms._replace(exponents=terms.exponents - part.denominator.degrees())
                part = part._replace(denominator=1)
            own = _polynomial_words(terms, "qt", notation)
        if not part.is_bare() or words:
            own[0] = "(" + own[0]
            own[-1] += ")"
        if part.monomial != 1:
            top, bottom = (
                Terms.of(x) for x in (part.monomial.numerator(), part.monomial.denominator())
            )
            laurent = top._replace(exponents=top.exponents - bottom.exponents)
            names = part.monomial.parent().variable_names()
            own[0] = _polynomial_words(laurent, names, notation)[0] + notation.times + own[0]
        if part.denominator != 1:
            first, *rest = _polynomial_words(Terms.of(part.denominator), "qt", notation)
            own += ["/ (" + first, *rest]
            own[-1] += ")"
        words += ["+ " + own[0], *own[1:]] if words else own
    return words


def _wrapped(words: list[str], room: float, style: Style) -> Iterator[list[str]]:
    line: list[str] = []
    left = room
    for word in words:
        if (width := style.width(word)) > left and line:
            yield line
            line, left = [], room
        line.append(word)
        left -= width
    yield line


def _cut(lines: list[list[str]], most: int, room: float, style: Style) -> list[list[str]]:
    if len(lines) <= most:
        return lines
    *kept, last = (list(line) for line in lines[:most])
    omitted = sum(map(len, lines[most:]))
    while last and sum(map(style.width, [*last, _more(omitted, style)])) > room:
        last.pop()
        omitted += 1
    return [*kept, [*last, _more(omitted, style).removeprefix("" if kept or last else "+ ")]]


def _more(count: int, style: Style) -> str:
    return "+ " + style.omitted % (count, "terms" if count > 1 else "term")


class Layout(NamedTuple):
    #: Each name with its lines. The rows that are left out have one without a name.
    rows: list[tuple[str, list[str]]]
    is_whole: bool


def laid_out(
    names: list[str],
    words: Callable[[int], list[str]],
    style: Style,
    width: float,
    height: int | None,
) -> Layout:
    """``words`` is asked only for the rows that are shown."""
    shown = list(range(len(names)))
    if height is not None and len(names) > height:
        end = max(1, (height - 1) // 4)
        shown = shown[:end] + shown[-end:]
    room = max(width - max((style.width(names[k]) for k in shown), default=0), _NARROWEST)
    wrapped = [list(_wrapped(words(k), room, style)) for k in shown]
    hidden, longest = len(names) - len(shown), max(map(len, wrapped), default=0)
    most = longest
    if height is not None:
        most = min(most, height)
        while most > 1 and sum(min(len(own), most) for own in wrapped) + bool(hidden) > height:
            most -= 1
    rows = [
        (names[k], list(map(" ".join, _cut(own, most, room, style))))
        for k, own in zip(shown, wrapped, strict=True)
    ]
    if hidden:
        rows.insert(len(rows) // 2, ("", [style.omitted % (hidden, "rows")]))
    return Layout(rows, not hidden and most == longest)


def as_text(layout: Layout) -> list[str]:
    margin = max((len(name) for name, _ in layout.rows), default=0)
    return [
        f"{'' if k else name:<{margin}} | {line}"
        for name, lines in layout.rows
        for k, line in enumerate(lines)
    ]


def as_latex(layout: Layout, heading: str) -> str:
    # Without the braces, a sign at the start of a line would be set as that of a number.
    body = (
        f"{'' if k else name} & {'{} ' * bool(k)}{line} \\\\"
        for name, lines in layout.rows
        for k, line in enumerate(lines)
    )
    return "\n".join(
        [r"\begin{array}{l|l}", f" & {heading} \\\\", r"\hline", *body, r"\end{array}"]
    )


def as_html(layout: Layout, caption: str) -> str:
    """The browser wraps the lines anew, before a sign."""

    def cell(tag: str, text: str, style: str = "") -> str:
        return f'<{tag} style="text-align: left; vertical-align: top;{style}">{text}</{tag}>'

    def row(name: str, lines: list[str]) -> str:
        text = re.sub(r"([+−/]) ", r"\1&nbsp;", " ".join(lines).replace("-", "−"))
        head = cell("th", name, " white-space: nowrap; font-weight: normal;")
        return f"<tr>{head}{cell('td', text)}</tr>"

    style = "table-layout: auto; margin-left: 0; font-family: serif; font-size: 110%;"
    body = "\n".join(row(*own) for own in layout.rows)
    return f'<p>{caption}</p>\n<table style="{style}">\n<tbody>\n{body}\n</tbody>\n</table>'
