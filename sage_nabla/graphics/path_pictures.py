"""Families of paths, with their labels and their dinv pairs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .layers import BLACK, BLUE, GREEN, GREY, PALE, PURPLE, VERMILION, XY, Dots, Label, Lines
from .scene import Scene
from .subjects import Routes, Step

_PATH_COLOURS = (BLUE, VERMILION, GREEN, PURPLE)


def _arc(a: XY, b: XY) -> list[XY]:
    """A bowed line, so that pairs along one diagonal do not hide each other."""
    dx, dy = b[0] - a[0], b[1] - a[1]
    return [
        (a[0] + s * dx + 0.35 * s * (1 - s) * dy, a[1] + s * dy - 0.35 * s * (1 - s) * dx)
        for s in (k / 10 for k in range(11))
    ]


def family(
    routes: Routes,
    power: int = 1,
    pairs: Sequence[tuple[Step, Step]] = (),
    labels: Mapping[Step, int] | None = None,
) -> Scene:
    top = routes[0][-1][1] if routes else 0
    grid: list[list[XY]] = [[(0, y), (power * y, y)] for y in range(1, top + 1)]
    grid += [[(x, x / power), (x, top)] for x in range(power * top)]
    scene = Scene([Lines(grid, PALE, 0.03), Lines([[(0, 0), (power * top, top)]], GREY, 0.03)])

    drawn = [j for j, route in enumerate(routes) if len(route) > 1]
    colour = {j: _PATH_COLOURS[k % len(_PATH_COLOURS)] for k, j in enumerate(drawn)}
    # Where weakly nested paths touch, each outer path stands a little further out.
    touching = len({p for route in routes for p in route}) < sum(map(len, routes))
    gap = 0.1 if touching else 0.0
    nudge = {j: gap * (len(drawn) - 1 - k) for k, j in enumerate(drawn)}
    ends: list[XY] = [route[0] for route in routes if len(route) == 1]
    for j in drawn:
        (start, *middles, end), d = routes[j], nudge[j]
        ends += (start[0] - d, start[1] - d), (end[0] + d, end[1] + d)
        line = [ends[-2], *((x - d, y + d) for x, y in middles), ends[-1]]
        scene.add(Lines([line], colour[j], 0.08))
    scene.add(Dots(ends, BLACK, 0.09))

    def middle(step: Step) -> XY:
        row, path, height, letter = step
        x = power * row - height + (0.5 if letter == "D" else 0)
        return x - nudge[path], row + 0.5

    level: list[list[XY]] = []
    sloping: list[list[XY]] = []
    for first, second in pairs:
        (_, _, height, _), (_, _, other_height, _) = first, second
        arcs = level if height == other_height else sloping
        arcs.append(_arc(middle(first), middle(second)))
    scene.add(Lines(level, BLACK, 0.02), Lines(sloping, BLACK, 0.02, dashed=True))
    scene.add(Dots(sorted({middle(step) for pair in pairs for step in pair}), BLACK, 0.05))

    # On a shared step the innermost label goes to the right, and the others line up to the left.
    sharing: dict[tuple[int, int], list[Step]] = {}
    for step in labels or {}:
        row, _, height, _ = step
        sharing.setdefault((row, height), []).append(step)
    for steps in sharing.values():
        for k, step in enumerate(steps):
            (x, y), (_, path, _, _) = middle(step), step
            x += 0.3 if k == len(steps) - 1 else -0.3 * (len(steps) - 1 - k)
            scene.add(Label((x, y), str((labels or {})[step]), 0.42, colour[path]))
    return scene
