r"""A scene as TikZ. It needs only ``\usepackage{tikz}``."""

from __future__ import annotations

from collections.abc import Sequence

from .layers import EDGE, XY, Bounds, Dots, Label, Layer, Lines

_CM_PER_UNIT = 0.6
_WIDEST_CM = 15
_POINTS_PER_CM = 28.45


def _number(x: float) -> str:
    return f"{round(x, 3) + 0:g}"


def _point(point: XY) -> str:
    return f"({_number(point[0])},{_number(point[1])})"


def _colours(layer: Layer) -> list[str | None]:
    return [layer.colour] if isinstance(layer, Lines | Label) else [layer.fill, layer.edge]


def _commands(layer: Layer, unit: float) -> list[str]:
    """``unit`` is in points."""
    if isinstance(layer, Label):
        size = _number(layer.size * unit)
        style = rf"text=c{layer.colour}, font=\fontsize{{{size}}}{{{size}}}\selectfont"
        text = layer.text.replace("−", "$-$")
        return [rf"\node[{style}] at {_point(layer.at)} {{{text}}};"]
    if isinstance(layer, Lines):
        style = f"c{layer.colour}, line width={_number(layer.width * unit)}pt"
        if layer.dashed:
            style += ", dashed"
        return [rf"\draw[{style}] {' -- '.join(map(_point, line))};" for line in layer.lines]
    style = f"fill=c{layer.fill}" + (f", draw=c{layer.edge}" if layer.edge else "")
    if isinstance(layer, Dots):
        shapes = [f"{_point(centre)} circle ({_number(layer.radius)})" for centre in layer.centres]
    else:
        shapes = [f"{_point((x, y))} rectangle +{_point((w, h))}" for x, y, w, h in layer.boxes]
    return [rf"\path[{style}] {shape};" for shape in shapes]


def to_tikz(layers: Sequence[Layer], bounds: Bounds) -> str:
    left, right, bottom, top = bounds
    cm = min(_CM_PER_UNIT, _WIDEST_CM / max(right - left, top - bottom))
    unit = cm * _POINTS_PER_CM
    colours = sorted({colour for layer in layers for colour in _colours(layer) if colour})
    return "\n".join([
        rf"\begin{{tikzpicture}}[x={_number(cm)}cm, y={_number(cm)}cm, inner sep=0pt, "
        f"line width={_number(EDGE * unit)}pt, line cap=round, line join=round]",
        *(rf"\definecolor{{c{colour}}}{{HTML}}{{{colour}}}" for colour in colours),
        *(command for layer in layers for command in _commands(layer, unit)),
        r"\end{tikzpicture}",
    ])  # fmt: skip
