"""The compiled loops of the sweep. They trust their arguments, and return soon after ``stop[0]``
is set. ``kernel/sweep.h`` gives the layout of an edge and of a box."""

from ....core.arrays import Array

#: The longest ground word that ``next_layer`` may start from.
MAX_LETTERS: int
#: A checksum of the C that this was compiled from.
SOURCE: int

#: Boxes, and the coefficients in them.
_Plane = tuple[Array, Array]

def next_layer(states: bytes, stop: bytearray, /) -> tuple[bytes, bytes]:
    """The states that follow, and the edges to them by source. Each state ends in a newline."""

def cover(edges: Array, same: _Plane, lower: _Plane, boxes: Array, /) -> tuple[int, int]:
    """Fill in the boxes that ``shift_add`` needs. Returns their volume and a bound on the sums."""

def shift_add(
    edges: Array, same: _Plane, lower: _Plane, sums: _Plane, width: int, stop: bytearray, /
) -> None:
    """Set each target's box to the sum of its sources' boxes times q^area t^dinv.

    The edges are sorted by target. Those with a diagonal step read ``lower``, the others ``same``.
    All coefficients have ``width`` bytes.
    """

def pull_back(
    edges: Array,
    prime: int,
    weights: Array,
    dinvs: int,
    later: Array,
    earlier: Array,
    stop: bytearray,
    /,
) -> None:
    """Add ``weights[area, dinv, diags] * later[target]`` to ``earlier[source]``, modulo a prime."""
