"""Regions and tilings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .layers import (
    BLACK,
    BLUE,
    GREY,
    SKY,
    VERMILION,
    WHITE,
    YELLOW,
    Boxes,
    Dots,
    Label,
    Lines,
)
from .scene import Scene
from .subjects import Domino, Point

#: The four differ in lightness as well as in hue.
DOMINO_COLOURS = {"V": BLUE, "Vc": SKY, "H": VERMILION, "Hc": YELLOW}
#: The step of a path across each kind of domino, from its corner.
_STEPS = {"V": ((0, 0.5), (1, 1.5)), "Vc": ((0, 1.5), (1, 0.5)), "H": ((0, 0.5), (2, 0.5))}
#: With more dominoes than this, their edges would drown the colours.
_MOST_WITH_EDGES = 3000


def region(is_black: Mapping[Point, bool]) -> Scene:
    return Scene([
        Boxes([(*cell, 1, 1) for cell in is_black if is_black[cell] == black], fill)
        for black, fill in ((True, GREY), (False, WHITE))
    ])  # fmt: skip


def tiling(
    dominoes: Sequence[Domino], holes: Sequence[Point], paths: bool, entries: Mapping[Point, int]
) -> Scene:
    edge = BLACK if len(dominoes) <= _MOST_WITH_EDGES else None
    scene = Scene([Boxes([(x - 1, y - 1, 2, 2) for x, y in holes], WHITE, edge)])
    for kind, fill in DOMINO_COLOURS.items():
        width, height = (1, 2) if kind[0] == "V" else (2, 1)
        scene.add(Boxes([(x, y, width, height) for x, y, k in dominoes if k == kind], fill, edge))
    if paths:
        steps = [[(x + a, y + b) for a, b in _STEPS[k]] for x, y, k in dominoes if k in _STEPS]
        scene.add(Lines(steps, WHITE, 0.24), Lines(steps, BLACK, 0.12))
    for value, fill, ink in ((0, WHITE, GREY), (1, WHITE, BLACK), (-1, BLACK, WHITE)):
        points = [point for point, entry in entries.items() if entry == value]
        scene.add(Dots(points, fill, 0.36 if value else 0.26, BLACK if value else None))
        scene.add(*(Label(point, str(value).replace("-", "−"), 0.42, ink) for point in points))
    return scene
