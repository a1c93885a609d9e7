"""Exact pair correlations, Rauzy windows and covariograms of substitution tilings.

>>> import rauzy_helpers as rh
>>> rh.PairCorrelations("a -> bba, b -> ab")("√2", "a", "b")
(2 - √2)/2

`plots`, `explorer` and `gallery` load the drawing libraries on first use.
"""

from importlib import import_module as _import
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._base import RauzyError
from ._catalogue import catalogue
from ._census import binary_rules, census
from ._correlations import PairCorrelations
from ._covariogram import covariogram
from ._diffraction import Diffraction
from ._enclosure import covariogram_at
from ._inflation import Inflation
from ._limits import limits
from ._number import Number
from ._overlaps import Overlaps, boundary_dimension
from ._scheme import CutAndProject
from ._splitting import gap_exponent
from ._substitution import Substitution
from ._windows import Windows

if _TYPE_CHECKING:
    from . import plots
    from ._display.explorer import explorer
    from ._display.gallery import gallery

__version__ = "0.1.0"

__all__ = [
    "CutAndProject",
    "Diffraction",
    "Inflation",
    "Number",
    "Overlaps",
    "PairCorrelations",
    "RauzyError",
    "Substitution",
    "Windows",
    "binary_rules",
    "boundary_dimension",
    "catalogue",
    "census",
    "covariogram",
    "covariogram_at",
    "explorer",
    "gallery",
    "gap_exponent",
    "limits",
    "plots",
]


def __getattr__(name: str) -> object:
    if name == "plots":
        return _import(".plots", __name__)
    if name in ("explorer", "gallery"):
        return getattr(_import(f"._display.{name}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
