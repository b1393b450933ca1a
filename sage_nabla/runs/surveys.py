"""The theorem or the conjecture for every shape up to a size, with a store to resume from."""

from __future__ import annotations

import csv
import io
import json
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import asdict, fields
from itertools import groupby
from os import PathLike
from typing import Any

from ..checks.verdicts import ConjectureRow, TheoremRow
from ..checks.wording import witness_text
from ..core import shapes as partitions
from ..core.arguments import read_choice, read_integer
from ..core.introspection import documented
from ..core.limits import require_size
from ..core.progress import progress_bar
from ..core.reading import read_shape
from ..core.shapes import Shape
from .batches import cost
from .rows import Row, columns, conjecture_rows, theorem_rows
from .store import FORMAT_VERSION, Store
from .workers import computed_rows

StorePath = str | PathLike[str]


@documented
class Survey:
    """The rows of a long run, by size and then in Sage's order. It is true if every row holds.

    A row has the fields of the store, which docs/conjecture.md lists. Index a survey by
    position, by a slice or by a partition.

    EXAMPLES::

        sage: survey = check_conjecture_up_to(4)
        sage: len(survey), [row.shape for row in survey if row.rank == 2]
        (11, [(2, 2)])
        sage: survey[-1].shape, survey[2, 2].tilings
        ((1, 1, 1, 1), 8)
    """

    def __init__(self, kind: type[Row], rows: Iterable[Row]) -> None:
        self._kind = kind
        self._rows = sorted(
            rows, key=lambda row: (_power(row), sum(row.shape), [-part for part in row.shape])
        )

    def __iter__(self) -> Iterator[Any]:
        return iter(self._rows)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice) or hasattr(key, "__index__") and not hasattr(key, "__len__"):
            return self._rows[key]
        shape = read_shape(key)
        found = [row for row in self._rows if row.shape == shape]
        if len(found) != 1:
            problem = "several powers for" if found else "no row for"
            raise KeyError(f"this survey has {problem} the shape {list(shape)}")
        return found[0]

    def __len__(self) -> int:
        return len(self._rows)

    def __bool__(self) -> bool:
        return not self.failures()

    def failures(self) -> list[Any]:
        """The rows that do not hold. Each has a ``witness``.

        EXAMPLES::

            sage: verify_theorem_up_to(5).failures()
            []
        """
        return [row for row in self._rows if not row.holds]

    def _table(self) -> list[list[str]]:
        """A heading, and a line for each size."""
        theorem = self._kind is TheoremRow
        table = [["size", "shapes", "hold", "families" if theorem else "with extra factors"]]
        for (_, size), group in groupby(self, key=lambda row: (_power(row), sum(row.shape))):
            rows = list(group)
            last = sum(row.families if theorem else bool(row.extra_factors()) for row in rows)
            table.append([str(n) for n in (size, len(rows), sum(row.holds for row in rows), last)])
        return table

    def _schur_lines(self) -> list[str]:
        if self._kind is TheoremRow or not self._rows:
            return []
        verdicts = Counter(row.schur_positive for row in self)
        words = {True: "yes", False: "NO", None: "not known"}
        counts = ", ".join(f"{word} for {verdicts[v]}" for v, word in words.items() if verdicts[v])
        return [
            *(f"{list(r.shape)}: {witness_text(r.schur_witness)}" for r in self if r.schur_witness),
            f"Schur positive in q and t: {counts}.",
        ]

    def __repr__(self) -> str:
        table = self._table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.rjust, line, widths)) for line in table]
        lines += [f"{list(row.shape)}: {witness_text(row.witness)}" for row in self.failures()]
        lines += self._schur_lines()
        name = "Theorem 1.1" if self._kind is TheoremRow else "Conjecture 5.1"
        if (powers := sorted({_power(row) for row in self})) not in ([], [1]):
            name += f" with power {', '.join(map(str, powers))}"
        verdict = "holds for all" if self else f"FAILS for {len(self.failures())} of"
        return "\n".join([*lines, f"{name} {verdict} {len(self)} shapes."])

    def _latex_(self) -> str:
        heading, *table = self._table()
        lines = [" & ".join(rf"\text{{{word}}}" for word in heading) + r" \\ \hline"]
        lines += [" & ".join(line) + r" \\" for line in table]
        return "\n".join([r"\begin{array}{rrrr}", *lines, r"\end{array}"])

    def to_json(self) -> str:
        """The rows as a JSON document.

        EXAMPLES::

            sage: import json
            sage: json.loads(check_conjecture_up_to(1).to_json())["rows"][0]["factors"]
            [[0, 0, 1]]
        """
        rows = [{"size": sum(row.shape)} | asdict(row) for row in self]
        return json.dumps({"format": FORMAT_VERSION, "holds": bool(self), "rows": rows})

    def to_csv(self) -> str:
        """The rows as CSV, with the columns of the store.

        EXAMPLES::

            sage: print(check_conjecture_up_to(1).to_csv())
            shape,size,rank,holds,tilings,factors,witness,digest,version,schur_positive,schur_witness
            1,1,1,1,2,"[[0,0,1]]",,...
        """
        text = io.StringIO()
        names = ["shape", "size", *(field.name for field in fields(self._kind)[1:])]
        writer = csv.DictWriter(text, names, lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(columns, self))
        return text.getvalue()


def _power(row: Row) -> int:
    return row.power if isinstance(row, TheoremRow) else 1


def _shapes(n: int, min_size: int, rank: Any, task: str) -> list[Shape]:
    n = read_integer(n, "the largest size", 0)
    require_size(task, n)
    sizes = range(read_integer(min_size, "the smallest size", 0, max(n, 1)), n + 1)
    shapes = [shape for size in sizes for shape in partitions.partitions(size)]
    if rank is None:
        return shapes
    ranks = {read_integer(r, "rank", 0) for r in (rank if isinstance(rank, Iterable) else [rank])}
    return [shape for shape in shapes if partitions.rank(shape) in ranks]


def _finished_rows(
    store: Store, kind: type[Row], power: int, shapes: list[Shape]
) -> dict[Shape, Row]:
    """Those that need no work. If any shape does, the store must be writable."""
    stored = {row.shape: row for row in store.rows(kind) if _power(row) == power}
    whole = {
        shape: row
        for shape, row in stored.items()
        if isinstance(row, TheoremRow) or row.schur_positive is not None
    }
    if whole.keys() >= set(shapes):
        return whole
    try:
        store.require_writable()
    except OSError:
        if stored.keys() >= set(shapes):  # the verdicts are all there, so only the extra is lost
            return stored
        raise
    return whole


def _survey(
    kind: type[Row],
    shapes: list[Shape],
    power: int,
    path: StorePath | None,
    jobs: int | None,
    client: Any,
    progress: bool | None,
) -> Survey:
    jobs = None if jobs is None else read_integer(jobs, "jobs", 1)
    if client is not None and not hasattr(client, "nthreads"):
        raise TypeError(f"client must be a distributed.Client, not {client!r}")
    with ExitStack() as stack:
        store = None if path is None else stack.enter_context(closing(Store(path, create=True)))
        stored = _finished_rows(store, kind, power, shapes) if store else {}
        rows = [stored[shape] for shape in shapes if shape in stored]
        costs = {shape: cost(shape, power) for shape in shapes if shape not in stored}
        bar = stack.enter_context(progress_bar(sum(costs.values()), progress))
        task = theorem_rows if kind is TheoremRow else conjecture_rows
        for row in stack.enter_context(
            closing(computed_rows(task, list(costs), power, jobs, client))
        ):
            if store:
                store.add(row)
            rows.append(row)
            bar.set_description(f"{len(rows)}/{len(shapes)} shapes", refresh=False)
            bar.update(costs[row.shape])
    return Survey(kind, rows)


@documented
def check_conjecture_up_to(
    n: int,
    *,
    min_size: int = 1,
    rank: Any = None,
    store: StorePath | None = None,
    jobs: int | None = None,
    client: Any = None,
    progress: bool | None = None,
) -> Survey:
    """Test Conjecture 5.1 on every partition of size at most n.

    INPUT:

    - ``min_size``, ``rank`` -- keep the shapes of at least this size, and of this rank or ranks
    - ``store`` -- a SQLite file for the rows. Shapes that it has in full are not computed again.
    - ``jobs`` -- the number of local processes, at most one for each core. With ``client``, the
      number of workers to expect.
    - ``client`` -- a Dask ``distributed.Client`` to run the work on
    - ``progress`` -- whether to show a bar (default: in a terminal and in Jupyter)

    EXAMPLES::

        sage: check_conjecture_up_to(9, min_size=8, rank=[2, 3])
        size  shapes  hold  with extra factors
           8      14    14                   ...
           9      21    21                   ...
        Schur positive in q and t: yes for 35.
        Conjecture 5.1 holds for all 35 shapes.
    """
    shapes = _shapes(n, min_size, rank, "dense")
    return _survey(ConjectureRow, shapes, 1, store, jobs, client, progress)


@documented
def verify_theorem_up_to(
    n: int,
    *,
    power: int = 1,
    min_size: int = 1,
    rank: Any = None,
    store: StorePath | None = None,
    jobs: int | None = None,
    client: Any = None,
    progress: bool | None = None,
) -> Survey:
    """Run ``verify_theorem`` on every partition of size at most n.

    The other arguments are those of ``check_conjecture_up_to``.

    EXAMPLES::

        sage: verify_theorem_up_to(3)
        size  shapes  hold  families
           1       1     1         2
           2       2     2         8
           3       3     3        38
        Theorem 1.1 holds for all 6 shapes.
    """
    power = read_integer(power, "power", 1)
    shapes = _shapes(n, min_size, rank, "sweep")
    if power > 1:
        from ..combinat.families import LambdaFamilies, read_algorithm  # this starts Sage

        for shape in reversed(shapes):
            read_algorithm(LambdaFamilies(shape, power=power), None)
    return _survey(TheoremRow, shapes, power, store, jobs, client, progress)


@documented
def read_store(path: StorePath, table: str = "conjecture") -> Survey:
    """All that a store holds on the ``'conjecture'`` or the ``'theorem'``, without computing.

    EXAMPLES::

        sage: path = tmp_filename(ext=".sqlite")
        sage: _ = check_conjecture_up_to(5, store=path)
        sage: len(read_store(path)), len(read_store(path, "theorem"))
        (18, 0)
    """
    is_theorem = read_choice(table, "table", "conjecture", "theorem") == "theorem"
    kind: type[Row] = TheoremRow if is_theorem else ConjectureRow
    with closing(Store(path, create=False)) as store:
        return Survey(kind, store.rows(kind))
