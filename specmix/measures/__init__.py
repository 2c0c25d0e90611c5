"""Spectral measures, one family a file."""

from ._base import SpectralMeasure
from ._density import FromDensity
from ._dirichlet import Dirichlet
from ._discrete import Comonotone, Discrete, Independence
from ._galambos import Galambos
from ._husler_reiss import HuslerReiss
from ._logistic import AsymmetricLogistic, Logistic
from ._mixture import Mixture

__all__ = [
    "AsymmetricLogistic",
    "Comonotone",
    "Dirichlet",
    "Discrete",
    "FromDensity",
    "Galambos",
    "HuslerReiss",
    "Independence",
    "Logistic",
    "Mixture",
    "SpectralMeasure",
]
