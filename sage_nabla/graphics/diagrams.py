"""Young diagrams cut into border strips."""

from __future__ import annotations

from collections.abc import Sequence

from .scene import BLACK, GREEN, ORANGE, SKY, YELLOW, Boxes, Dots, Label, Lines, Scene

_STRIP_COLOURS = (SKY, YELLOW, GREEN, ORANGE)


def border_strips(strips: Sequence[Sequence[tuple[int, int]]], lengths: Sequence[int]) -> Scene:
    scene = Scene()
    for k, cells in enumerate(strips):
        spine = [(j + 0.5, -i - 0.5) for i, j in sorted(cells, key=lambda cell: cell[0] - cell[1])]
        boxes = [(j, -i - 1, 1, 1) for i, j in cells]
        scene.add(Boxes(boxes, _STRIP_COLOURS[k % len(_STRIP_COLOURS)]))
        scene.add(Lines([spine], BLACK, 0.1), Dots(spine[:1], BLACK, 0.14))
    scene.add(*(Label((x + 0.5, 0.45), str(n), 0.55) for x, n in enumerate(reversed(lengths))))
    return scene
