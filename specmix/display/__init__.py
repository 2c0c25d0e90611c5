"""Plots, sliders and self-checks for notebooks."""

from ._check import check
from ._explore import explore
from ._figure import show
from ._sliders import SimplexSliders, Slider
from ._style import COLORS, STYLE

__all__ = ["COLORS", "STYLE", "SimplexSliders", "Slider", "check", "explore", "show"]
