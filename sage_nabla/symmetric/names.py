"""The names of the bases that the engine reads and writes."""

from __future__ import annotations

from typing import NamedTuple

#: Each letter is also the method of Sage's ``SymmetricFunctions`` that gives the basis.
CLASSICAL = ("s", "m", "e", "h", "p", "f")


class Relative(NamedTuple):
    """A basis as Macdonald's P_μ times c_μ^upper / c′_μ^lower, in the notation of his book."""

    #: Its method in Sage's family.
    method: str
    #: Whether it is Hall and Littlewood's, with 0 for q.
    hall_littlewood: bool = False
    upper: bool = True
    lower: bool = False
    #: Whether it is taken at X / (1 − t).
    transformed: bool = False


#: By Sage's prefix.
RELATIVES = {
    "McdP": Relative("P", upper=False),
    "McdQ": Relative("Q", lower=True),
    "McdJ": Relative("J"),
    "McdH": Relative("H", transformed=True),
    "HLP": Relative("P", hall_littlewood=True, upper=False),
    "HLQ": Relative("Q", hall_littlewood=True),
    "HLQp": Relative("Qp", hall_littlewood=True, transformed=True),
}
SHORT_NAMES = {"P": "McdP", "Q": "McdQ", "J": "McdJ", "H": "McdH", "Qp": "HLQp", "McdHt": "Ht"}
#: Every name that a user may give.
BASES = (*CLASSICAL, "Ht", *RELATIVES, *SHORT_NAMES)

_IN_LATEX = {
    "Ht": r"\tilde{H}",
    "McdHt": r"\tilde{H}",
    "HLP": r"{P^{\mathrm{HL}}}",
    "HLQ": r"{Q^{\mathrm{HL}}}",
    "HLQp": "{Q'}",
}


def prefix_of(name: str) -> str:
    """How Sage prints the basis of that name."""
    return "McdHt" if name == "Ht" else name


def in_latex(name: str) -> str:
    """The letter that the papers have for a basis with this name or prefix."""
    letter = _IN_LATEX.get(name, name.removeprefix("Mcd"))
    return letter if name in _IN_LATEX or len(letter) == 1 else rf"\mathrm{{{letter}}}"
