"""Find the bins of many numbers in [0, 1], in constant time each."""

import numpy as np

from ._checks import Array


class Locator:
    """``np.searchsorted(edges, x, side="right")`` through a guide table.

    The table cuts [0, 1] into equal slots. Most slots hold no edge and give the answer at once;
    the few numbers that land in the others are searched for.
    """

    def __init__(self, edges: Array) -> None:
        self._edges = edges
        self._slots = 2 ** min(len(edges).bit_length() + 6, 16)  # a power of two scales exactly
        counts = np.bincount((edges * self._slots).astype(np.intp), minlength=self._slots + 1)
        self._guide = np.where(counts > 0, -1, counts.cumsum())

    def __call__(self, x: Array) -> Array:
        bins = self._guide.take((x * self._slots).astype(np.intp), mode="clip")
        unsure = np.flatnonzero(bins < 0)
        bins[unsure] = self._edges.searchsorted(x[unsure], side="right")
        return bins
