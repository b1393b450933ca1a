"""The old names of modules. Pickles and scripts that use them keep working."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

#: Each old module, with those that have its contents now.
MOVED = {
    "_requirements": ["core.requirements"],
    "_sage": ["glue.sage"],
    "algebra.modular.operators": ["algebra.macdonald.outputs"],
    "algebra.modular.sampling": ["core.primes"],
    "algebra.solutions": ["algebra.evaluation.modular"],
    "algebra.towers": ["glue.scalars.towers"],
    "arguments": ["core.arguments"],
    "arrays": ["core.arrays"],
    "cache": ["core.cache"],
    "checks.batches": ["runs.batches"],
    "checks.progress": ["core.progress"],
    "checks.rows": ["checks.verdicts", "runs.rows"],
    "checks.store": ["runs.store"],
    "checks.surveys": ["runs.checking", "runs.surveys"],
    "checks.workers": ["runs.workers"],
    "combinat.asm": ["combinat.dominoes.asm"],
    "combinat.determinants": ["combinat.paths.determinants"],
    "combinat.labellings": ["combinat.paths.labellings"],
    "combinat.listing": ["combinat.paths.listing"],
    "combinat.shuffling": ["combinat.dominoes.shuffling"],
    "combinat.sweep": ["combinat.paths.sweep"],
    "drawable": ["glue.drawable"],
    "graphics.shuffling": ["combinat.stages", "graphics.animation"],
    "limits": ["core.limits"],
    "reading": ["core.reading"],
    "rings": ["glue.rings"],
    "settings": ["core.settings"],
    "shapes": ["core.shapes"],
    "threads": ["core.threads"],
}


class _OldModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, old = name.partition(".")
        return ModuleSpec(name, self) if package == "sage_nabla" and old in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        for new in MOVED[module.__name__.partition(".")[2]]:
            contents = vars(import_module(f"sage_nabla.{new}"))
            vars(module).update(item for item in contents.items() if not item[0].startswith("__"))


def keep_old_names() -> None:
    sys.meta_path.append(_OldModules())
