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
    "algebra.creation": ["algebra.operators.creation"],
    "algebra.eigenbasis": ["algebra.operators.eigenbasis"],
    "algebra.elliptic": ["algebra.operators.elliptic"],
    "algebra.formula": ["algebra.formulas.formula"],
    "algebra.modular": [],
    "algebra.modular.operators": ["algebra.macdonald.outputs"],
    "algebra.modular.sampling": ["core.primes"],
    "algebra.pairings": ["algebra.operators.pairings"],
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
    "combinat.asm": ["combinat.tilings.dominoes.asm"],
    "combinat.aztec": ["combinat.tilings.aztec"],
    "combinat.deficient": ["combinat.tilings.deficient"],
    "combinat.determinants": ["combinat.schroeder.determinants"],
    "combinat.dominoes": ["combinat.tilings.dominoes"],
    "combinat.dominoes.kinds": ["combinat.tilings.dominoes.kinds"],
    "combinat.extended_asm": ["combinat.tilings.extended_asm"],
    "combinat.families": ["combinat.schroeder.families"],
    "combinat.heights": ["combinat.tilings.heights"],
    "combinat.labellings": ["combinat.labelled.labellings"],
    "combinat.listing": ["combinat.schroeder.listing"],
    "combinat.nested": ["combinat.labelled.nested"],
    "combinat.paths": ["combinat.schroeder.words"],
    "combinat.paths.words": ["combinat.schroeder.words"],
    "combinat.regions": ["combinat.tilings.regions"],
    "combinat.shuffling": ["combinat.tilings.dominoes.shuffling"],
    "combinat.stages": ["combinat.tilings.stages"],
    "combinat.structures": ["combinat.finite_sets"],
    "combinat.sweep": ["combinat.schroeder.sweep.polynomial"],
    "drawable": ["glue.drawable"],
    "graphics.shuffling": ["combinat.tilings.stages", "graphics.animation"],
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
        is_old = package == "sage_nabla" and old in MOVED
        return ModuleSpec(name, self, is_package=True) if is_old else None

    def exec_module(self, module: ModuleType) -> None:
        for new in MOVED[module.__name__.partition(".")[2]]:
            contents = vars(import_module(f"sage_nabla.{new}"))
            vars(module).update(item for item in contents.items() if not item[0].startswith("__"))


def keep_old_names() -> None:
    sys.meta_path.insert(0, _OldModules())  # first: a clone may still have an old, empty folder
