"""Run sage_nabla, symfn and Sage on the same inputs, each case cold in a new process."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from sage_nabla.core.reading import read_shape
from sage_nabla.core.settings import available_cores

HERE = Path(__file__).parent
DOCS = HERE.parent / "docs"


class Figures(NamedTuple):
    seconds: float
    megabytes: float
    digest: str


class Case(NamedTuple):
    """With a peer, the target is a speed-up. Without, it is a time in units of U. 0 is none."""

    title: str
    job: str
    shape: str
    target: float
    peer: str = ""
    k: int = 0
    gigabytes: int = 0


CASES = [
    *(Case("`nabla`", "nabla", la, 50, "symfn") for la in ("5,4,4", "7,3,2,1", "1^13")),
    Case("`nabla`", "nabla", "5,5", 300, "sage"),
    *(Case('`nabla`, `basis="Ht"`', "Ht", la, 20, "sage") for la in ("5,5", "1^10")),
    Case("`nabla`, repeated", "repeat", "3,2", 1, "sage"),
    *(Case("$∇^2$", "square", la, 30, "symfn") for la in ("5,4,3", "1^12")),
    *(Case(r"$\Delta_{e_6}$", "delta", la, 30, "symfn", k=6) for la in ("5,4,3", "1^12")),
    Case(r"$\Theta_{e_4}$", "theta", "3,3,2", 30, "symfn", k=4),
    Case(r"$\Theta_{e_2}$", "theta", "1^10", 30, "symfn", k=2),
    Case(r"$\Theta_{e_1}$", "theta", "1^12", 30, "symfn", k=1),
    *(
        Case("`nabla`", "nabla", la, 1, gigabytes=4)
        for la in ("1^20", "10,1^10", "20", "6,5,4,3,2")
    ),
    *(Case("`nabla_polynomial`", "polynomial", la, 0.05) for la in ("1^24", "6,6,5,5,4,4")),
    Case("`nabla_polynomial`", "polynomial", "5^5", 0.25),
    *(
        Case("`nabla_polynomial`", "polynomial", la, 0.5, gigabytes=1)
        for la in ("1^30", "12,2,1^16", "30")
    ),
    Case("`nabla_polynomial`", "polynomial", "6^6", 0.5),
    Case("`nabla_polynomial`", "polynomial", "1^36", 10, gigabytes=4),
    Case("$q,t$-Catalan", "catalan", "1^30", 0.25),
    *(Case("$P_λ$ from the paths", "sweep", la, 6, gigabytes=2.5) for la in ("1^20", "10,1^10")),
    Case("`verify --up-to 16`", "verify --up-to 16", "", 0.3),
    Case(
        "`verify --at-points`, all of size 24",
        *("verify --at-points --up-to 24 --min-size 24", "", 2),
        gigabytes=6,
    ),
    Case("`conjecture`, all of size 22", "conjecture --up-to 22 --min-size 22", "", 5, gigabytes=8),
]
QUESTIONS = {
    r"$\Theta_{e_3} ∇e_{n−3} = \Delta'_{e_{n−4}} e_n$": ("identity", [("1^30", 1, 2)]),
    "`check_positivity` of $∇e_n$": ("positivity", [("1^20", 0.05, 0), ("1^24", 0.5, 2)]),
    "`hilbert_series` of $∇e_n$": ("hilbert", [("1^24", 0.5, 0)]),
    "`nabla_polynomial`, `t=1/q`": ("line", [("1^30", 0.1, 0)]),
}
for title, (job, sizes) in QUESTIONS.items():
    CASES += [Case(title, job, la, target, gigabytes=most) for la, target, most in sizes]
    CASES += [Case(title, job, "1^9", 0, "sage"), Case(title, job, "1^12", 0, "symfn")]
CASES += [
    Case("`Formula(Ht[λ]).compute()`", "expand", "5,4,3,1", 50, "symfn"),
    Case("`Formula(Ht[λ]).compute()`", "expand", "4,3,2", 0, "sage"),
    Case("$∇C_{(3,2,4,1)}$", "C", "10", 100, "definition"),
    Case(r"$\Xi e_{(4,3,2,1)}$", "xi", "10", 100, "definition"),
    Case("$E_{10,4}$", "E", "10", 100, "definition"),
    Case("$∇C_{(5,3,4,2,4)}$", "C", "18", 0.2),
    Case(r"$\Xi e_{(5,4,4,3,2)}$", "xi", "18", 0.2),
    Case("$E_{18,5}$", "E", "18", 0.2),
    Case("`elliptic_hall(e[1], 13, 16)`", "hall", "16", 0.2),
    Case("$⟨e_{23,30} 1, e_{30}⟩$", "rational", "30", 0.5),
    Case("`modified_kostka_matrix`", "kostka", "14", 3, "symfn"),
]
POINTS = "verify --labelled --at-points --up-to {0} --min-size {0}"
LABELLED = [
    Case("LLT polynomial of the band, in `m`", "band", "11", 150, "symfn"),
    Case("LLT polynomial of (3,2), (2,2,1), (3,1), in `m`", "tuple", "14", 10, "symfn"),
    Case("LLT polynomial of the band, in `s`", "band-schur", "20", 0.05),
    Case("chromatic function of the band", "chromatic", "30", 0.25),
    Case("the Loehr–Warrington sum", "nested", "1^12", 0.25),
    Case("Theorem 2.1 at points, all of size 14", POINTS.format(14), "", 0.5),
    Case("Theorem 2.1 at points, all of size 16", POINTS.format(16), "", 5),
    Case("decorated rises, every $k$, in `m`", "rises", "9", 5, "symfn"),
    Case("decorated valleys, every $k$, in `m`", "valleys", "8", 5, "symfn"),
    Case("`==` for the shuffle theorem", "shuffle=", "16", 1),
    Case("`==` for 4 rises", "rises=", "14", 1),
    Case("`==` for valleys, every $k$", "valleys=", "12", 1),
    Case("`==` for all paths of 10 × 10, with 2 rises", "square=", "10", 1),
    Case("`==` for all paths of 12 × 9", "rectangle=", "9", 1),
    Case("a weight of the user's on parking functions", "weight", "7", 5, "sage"),
]
PLETHYSM = [
    Case("Macdonald's $P_λ$, in `m`", "P", "6,4,2,1", 20, "symfn"),
    Case("Hall–Littlewood $P_λ$, in `s`", "HLP", "5,4,3,2,1", 1, "symfn"),
    Case("Hall–Littlewood $Q'_λ$, in `s`", "Qp", "5,4,3,2,1", 0.01),
    Case("`==` for Macdonald–Koornwinder duality, with (7,4,4,2,1)", "duality", "6,5,4,3", 0.1),
    Case("`==` for $e_n$ as a sum over all $μ$", "cauchy", "14", 0.1),
    Case("$h_4[∇e_4]$, in `s`", "plethysm", "4", 20, "sage"),
]
#: Each table of the manual, by the name in its marks.
TABLES = {"operators": CASES, "labelled": LABELLED, "plethysm": PLETHYSM}
PEERS = {"sage": "Sage", "symfn": "symfn", "definition": '`algorithm="sage"`'}
LARGEST_IN_PLOT = {"ours": 22, "symfn": 13, "sage": 10}


def measure_command(line: str, environment: dict[str, str]) -> Figures:
    start = time.perf_counter()
    command = [sys.executable, "-m", "sage_nabla", *line.split()]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{line} failed:\n{output}")
    return Figures(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


@cache
def measure(system: str, job: str, shape: str, k: int, threads: int) -> Figures:
    print(f"{system}: {job} {shape}", file=sys.stderr, flush=True)
    environment = os.environ | {"SAGE_NABLA_THREADS": str(threads)}
    if not shape:
        return measure_command(job, environment)
    parts = json.dumps(read_shape(shape))
    command = [sys.executable, str(HERE / "case.py"), system, job, parts, str(k)]
    return Figures(**json.loads(subprocess.check_output(command, env=environment)))


def figures(system: str, job: str, shape: str, k: int = 0) -> Figures:
    """With every core on offer. Another system's answer must equal ours."""
    measured = measure(system, job, shape, k, available_cores())
    if system != "ours" and measured.digest != figures("ours", job, shape, k).digest:
        sys.exit(f"{system} and sage_nabla disagree on {job} {shape}")
    return measured


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def measured(case: Case) -> tuple[Figures, Figures, Figures | None]:
    """Ours on one thread and on all, and the peer's."""
    alone = measure("ours", case.job, case.shape, case.k, 1)
    ours = figures("ours", case.job, case.shape, case.k)
    others = [alone] + ([figures("ours", "polynomial", case.shape)] if case.job == "sweep" else [])
    if any(other.digest != ours.digest for other in others):
        sys.exit(f"sage_nabla disagrees with itself on {case.job} {case.shape}")
    return alone, ours, figures(case.peer, case.job, case.shape, case.k) if case.peer else None


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 999.5 else f"{ratio:.3g}×"


def table(cases: list[Case]) -> str:
    """For the manual."""
    threads = available_cores()
    lines = [
        f"| task | λ or size | 1 thread | {threads} threads | memory | against | speed-up |",
        "|---|---|--:|--:|--:|---|--:|",
    ]
    for case in cases:
        alone, ours, peer = measured(case)
        cells = [case.title, f"`{case.shape}`" if case.shape else ""]
        cells += duration(alone.seconds), duration(ours.seconds), f"{ours.megabytes:.0f} MB"
        cells.append(f"{PEERS[case.peer]}, {duration(peer.seconds)}" if peer else "")
        cells.append(times(peer.seconds / ours.seconds) if peer else "")
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def verdicts(cases: list[Case]) -> str:
    """For the developers: each case against its target, in a unit that follows the machine."""
    unit = figures("symfn", "nabla", "1^13").seconds
    lines = [f"U, symfn's time for ∇ of 1^13, was {duration(unit)}."]
    for case in (case for case in cases if case.target):
        _, ours, peer = measured(case)
        if peer:
            ratio = peer.seconds / ours.seconds
            met, result = ratio >= case.target, f"{times(ratio)} against {case.target}×"
        else:
            met = ours.seconds <= case.target * unit
            result = f"{ours.seconds / unit:.2g} U against {case.target} U"
        if case.gigabytes:
            met &= ours.megabytes <= 1000 * case.gigabytes
            result += f", {ours.megabytes / 1000:.2g} GB against {case.gigabytes} GB"
        lines.append(f"{'met   ' if met else 'MISSED'} {case.title} {case.shape}: {result}")
    if set(cases) >= set(CASES[:3]):
        ratios = [peer.seconds / ours.seconds for _, ours, peer in map(measured, CASES[:3]) if peer]
        lines.append(f"Size 13, in geometric mean: {times(geometric_mean(ratios))} against 400×")
    return "\n".join(lines)


def plot(path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    styles = {"sage": ("Sage", "#D55E00", "s"), "symfn": ("symfn", "#009E73", "^")}
    for system, (label, colour, marker) in (
        styles | {"ours": ("sage_nabla", "#0072B2", "o")}
    ).items():
        sizes = range(4, LARGEST_IN_PLOT[system] + 1)
        seconds = [figures(system, "nabla", f"1^{n}").seconds for n in sizes]
        axes.plot(sizes, seconds, color=colour, marker=marker, label=label)
    axes.legend(loc="lower right")
    axes.set(xlabel="size n", ylabel="seconds", yscale="log", xticks=range(4, 23, 2))
    axes.set_title(r"Time for $\nabla s_{(1^n)}$ in a new process")
    axes.grid(alpha=0.3)
    figure.savefig(path, dpi=120)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", metavar="JOB", help="such as nabla, delta or sweep")
    parser.add_argument("--table", choices=TABLES, help="one table of the manual, not all")
    parser.add_argument(
        "--update-docs", action="store_true", help="rewrite the tables and the plot"
    )
    arguments = parser.parse_args()
    if arguments.only and arguments.update_docs:
        parser.error("--update-docs needs whole tables")
    for name in [arguments.table] if arguments.table else TABLES:
        cases = [
            c for c in TABLES[name] if not arguments.only or c.job.split()[0] in arguments.only
        ]
        if cases:
            print(table(cases), verdicts(cases), sep="\n\n", flush=True)
        if arguments.update_docs:
            page = DOCS / "performance.md"
            before, _, rest = page.read_text("utf-8").partition(mark := f"<!-- {name} -->\n")
            page.write_text(
                before + mark + table(cases) + rest[rest.index("\n<!-- end") :], "utf-8"
            )
            if name == "operators":
                plot(DOCS / "images" / "time-against-size.png")


if __name__ == "__main__":
    main()
