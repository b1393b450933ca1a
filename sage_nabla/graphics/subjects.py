"""The plain data that pictures are made from."""

from collections.abc import Sequence

Point = tuple[int, int]
#: Its corner, and its kind: V, Vc, H or Hc.
Domino = tuple[int, int, str]
#: The lattice points of each path of a family, the outermost first.
Routes = Sequence[Sequence[Point]]
#: A north or diagonal step: its row, its path, its height and its letter.
Step = tuple[int, int, int, str]
