"""Pickles name the module of each class. These are the modules that release 0.1.0 named."""

import sys
from importlib import import_module
from types import ModuleType

_MOVED = {
    "_base": {"RauzyError": "_support.base", "UnknownKey": "_support.base"},
    "_catalogue": {"Catalogue": "_tilings.catalogue"},
    "_census": {"Census": "_studies.census"},
    "_census_file": {"Record": "_studies.record"},
    "_covariogram": {"EmptyView": "_model_sets.zoom"},
    "_diffraction": {"Peaks": "_model_sets.peaks"},
    "_display.plot": {"Plot": "_display.figures.plot", "Grid": "_display.figures.plot"},
    "_enclosure": {"Enclosure": "_algebra.enclosure"},
    "_field": {"Field": "_algebra.field"},
    "_inflation": {"Inflation": "_tilings.inflation", "Displacements": "_tilings.inflation"},
    "_limits": {"Limits": "_support.limits", "NotEnoughMemory": "_support.limits"},
    "_number": {"from_coefficients": "_algebra.number"},
    "_overlaps": {"Overlap": "_renormalise.overlaps"},
    "_relations": {"Term": "_renormalise.relations"},
    "_shares": {"Shares": "_model_sets.shares"},
    "_substitution": {"Substitution": "_tilings.substitution"},
    "_typeset": {"Formula": "_notation.typeset", "Matrix": "_notation.typeset"},
    "_views": {"View": "_model_sets.views"},
}


class _OldModule(ModuleType):
    def __getattr__(self, name: str) -> object:
        moved = _MOVED[self.__name__.partition(".")[2]]
        if name not in moved:
            raise AttributeError(name)
        return getattr(import_module(f".{moved[name]}", __package__), name)


def register_old_modules() -> None:
    for old in _MOVED:
        sys.modules[f"{__package__}.{old}"] = _OldModule(f"{__package__}.{old}")
