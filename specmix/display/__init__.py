"""Plots, sliders and self-checks for notebooks."""

from ._check import check
from ._diagnostic import plot_fit
from ._explore import explore
from ._figure import show
from ._paper import paper_figure
from ._plots import plot_pickands, plot_simplex, plot_spectral_measure
from ._sliders import SimplexSliders, Slider
from ._style import COLORS, STYLE

__all__ = [
    "COLORS",
    "STYLE",
    "SimplexSliders",
    "Slider",
    "check",
    "explore",
    "paper_figure",
    "plot_fit",
    "plot_pickands",
    "plot_simplex",
    "plot_spectral_measure",
    "show",
]
