"""A test of whether the data could have come from the model."""

from dataclasses import dataclass, field

import numpy as np

from .._checks import Array
from .._progress import progress_bar
from ..estimation._procedure import Procedure
from ..estimation._projection import Projector
from ._bootstrap import bootstrap


@dataclass(frozen=True, eq=False)
class GoodnessOfFit:
    """The result of `Fit.goodness_of_fit`.

    Attributes
    ----------
    statistic : float
        n times the squared L²(M) distance from the initial estimate to the model.
    pvalue : float
        The share of samples, counting the data, that lie at least as far from the model.
    null_distribution : ndarray
        The statistics of the simulated samples.
    """

    statistic: float
    pvalue: float
    null_distribution: Array = field(repr=False)


def goodness_of_fit(
    procedure: Procedure, y: Array, weights: Array, replications: int, seed: int
) -> GoodnessOfFit:
    project = Projector(procedure.design)

    def distance(samples: Array) -> Array:
        curves = procedure.curves(samples)
        return y.shape[2] * procedure.design.distance(curves, project(curves, "simplex"))

    with progress_bar("Simulating for goodness of fit", replications) as bar:
        null = bootstrap(procedure, weights, distance, replications, seed, bar)
    observed = distance(y).item()
    as_far = np.count_nonzero(null >= observed * (1 - 1e-9) - 1e-18)  # equal but for rounding
    return GoodnessOfFit(observed, (1 + int(as_far)) / (1 + replications), null)
