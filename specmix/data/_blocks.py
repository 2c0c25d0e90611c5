"""Componentwise maxima of a raw series over disjoint or sliding blocks."""

import warnings
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from pandas.api.indexers import BaseIndexer

from ._calendar import Schedule, year_later


class _Blocks(NamedTuple):
    """Block i holds the rows ``start[i]:stop[i]`` and should hold ``expected[i]`` observations."""

    labels: pd.Index
    start: NDArray
    stop: NDArray
    expected: NDArray


def block_maxima(
    series: ArrayLike | pd.DataFrame,
    block: int | Literal["year"],
    *,
    sliding: bool = False,
    min_coverage: float = 1.0,
) -> pd.DataFrame:
    """Return the maximum of each column over each block of a series.

    Time and memory are linear in the length of a sorted series, whatever that of the blocks.

    Parameters
    ----------
    series : array or DataFrame, shape (n, d)
        One row a time, with NaN for a missing value. Rows indexed by dates are put in order.
    block : int or "year"
        A number of rows, or calendar years in the dates' own time zone. Years need a
        ``DatetimeIndex`` or a ``PeriodIndex``, whose commonest step tells which dates are absent.
    sliding : bool
        Start a block at every row that has a block's length ahead of it. Such maxima are
        dependent, so a fit to them offers no intervals or tests.
    min_coverage : float in (0, 1]
        The share of its observations that a block needs in every column. Others are dropped,
        with a ``UserWarning``.

    Returns
    -------
    DataFrame
        One row a block, labelled by its year if years are disjoint and otherwise by its first
        row. ``attrs["incomplete"]`` lists the labels of the dropped blocks, and
        ``attrs["sliding"]`` records `sliding`.
    """
    yearly = isinstance(block, str) and block == "year"
    if not yearly and (isinstance(block, bool) or not isinstance(block, Integral) or block < 1):
        raise ValueError(f"block must be a positive integer or 'year', not {block!r}")
    if not isinstance(min_coverage, Real) or not 0 < min_coverage <= 1:
        raise ValueError(f"min_coverage must lie in (0, 1], not {min_coverage!r}")
    if not isinstance(sliding, bool | np.bool_):
        raise ValueError(f"sliding must be True or False, not {sliding!r}")
    frame, schedule = _prepare(series)
    values = frame.to_numpy()
    observed = ~np.isnan(values)
    if not isinstance(block, str):
        blocks = _by_length(frame.index, int(block), sliding, schedule)
    elif schedule is None:
        raise ValueError("block='year' needs a series of two or more rows, indexed by dates")
    else:
        blocks = _by_year(frame.index, sliding, schedule)
        observed = _once_a_step(observed, schedule.slots)

    running = np.vstack([np.zeros_like(observed[0]), observed]).cumsum(axis=0)
    counts = (running[blocks.stop] - running[blocks.start]).min(axis=1)
    coverage = counts / np.maximum(blocks.expected, 1)
    keep = coverage >= min_coverage
    if not keep.any():
        raise ValueError(
            f"no block is complete: the best has {np.floor(1000 * coverage.max()) / 1000:g} of its "
            f"observations, and min_coverage is {min_coverage:g}"
        )
    maxima = _maxima(values, blocks, sliding)[keep]
    result = pd.DataFrame(maxima, index=blocks.labels[keep], columns=frame.columns)
    incomplete = blocks.labels[~keep].tolist()
    result.attrs.update(sliding=bool(sliding), incomplete=incomplete)
    if incomplete:
        shown = ", ".join(str(label).removesuffix(" 00:00:00") for label in incomplete[:5])
        shown += ", …" * (len(incomplete) > 5)
        warnings.warn(
            f"Dropped {len(incomplete)} of {keep.size} blocks as incomplete ({shown}); "
            "a lower min_coverage keeps blocks with small gaps.",
            UserWarning,
            stacklevel=2,
        )
    return result


def _prepare(series: Any) -> tuple[pd.DataFrame, Schedule | None]:
    """The series as floats in time order, and its schedule if it is dated."""
    try:
        frame = pd.DataFrame(series)
    except (TypeError, ValueError):
        raise ValueError("series must be an array or a DataFrame of shape (n, d)") from None
    if frame.empty:
        raise ValueError("series is empty")
    frame = frame.infer_objects()
    for name, dtype in frame.dtypes.items():
        if dtype.kind not in "iuf":
            raise ValueError(
                f"column {name!r} of series is not numeric; drop it, or make dates the index"
            )
    frame = frame.astype(float)
    if np.isinf(frame.to_numpy()).any():
        raise ValueError("series holds an infinite value; write NaN for a missing one")
    if frame.index.inferred_type in ("date", "datetime"):
        frame.index = pd.DatetimeIndex(frame.index)
    if not isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex) or len(frame) < 2:
        return frame, None
    if frame.index.hasnans:
        raise ValueError("series has a row with no date")
    if frame.index.has_duplicates:
        raise ValueError(f"series has the date {frame.index[frame.index.duplicated()][0]} twice")
    frame = frame.sort_index()
    dates = frame.index.to_timestamp() if isinstance(frame.index, pd.PeriodIndex) else frame.index
    return frame, Schedule(dates)


def _by_length(index: pd.Index, length: int, sliding: bool, schedule: Schedule | None) -> _Blocks:
    n = len(index)
    if length > n:
        raise ValueError(f"block is {length}, but series has only {n} rows")
    if schedule and (absent := schedule.slots[-1] + 1 - n) > 0:
        warnings.warn(
            f"The series skips {absent} of its dates; blocks of {length} rows run across the gaps.",
            UserWarning,
            stacklevel=3,
        )
    start = np.arange(n - length + 1) if sliding else np.arange(0, n, length)
    return _Blocks(index[start], start, np.minimum(start + length, n), np.full(start.size, length))


def _by_year(index: pd.Index, sliding: bool, schedule: Schedule) -> _Blocks:
    if sliding:
        # When the clocks go back, local times repeat; the ends of the blocks must not retreat.
        ends = np.maximum.accumulate(schedule.to_ticks(year_later(schedule.times)))
        ends = ends[schedule.steps_before(ends) <= schedule.slots[-1] + 1]
        if not ends.size:
            raise ValueError("series is shorter than a year, so it has no sliding year")
        labels, starts = index[: ends.size], schedule.ticks[: ends.size]
    else:
        first, last = schedule.times[[0, -1]].astype("M8[Y]")
        years = np.arange(first, last + 2)
        edges = schedule.to_ticks(years.astype("M8[us]"))
        labels = pd.Index(years[:-1].astype(np.int64) + 1970, name="year")
        starts, ends = edges[:-1], edges[1:]
    start, stop = np.searchsorted(schedule.ticks, [starts, ends])
    return _Blocks(labels, start, stop, schedule.steps_before(ends) - schedule.steps_before(starts))


def _once_a_step(observed: NDArray, slots: NDArray) -> NDArray:
    """Count a step once, so that extra readings on one day do not make up for an absent day."""
    first = np.flatnonzero(np.diff(slots, prepend=-1))
    counted = np.zeros_like(observed)
    counted[first] = np.logical_or.reduceat(observed, first)
    return counted


class _Ahead(BaseIndexer):
    """Windows for pandas' linear-time rolling maximum that run from row i to ``stop[i]``."""

    def get_window_bounds(
        self,
        num_values: int = 0,
        min_periods: int | None = None,
        center: bool | None = None,
        closed: str | None = None,
        step: int | None = None,
    ) -> tuple[NDArray, NDArray]:
        stop = np.full(num_values, num_values, dtype=np.int64)
        stop[: len(self.stop)] = self.stop
        return np.arange(num_values, dtype=np.int64), stop


def _maxima(values: NDArray, blocks: _Blocks, sliding: bool) -> NDArray:
    """The maxima, ignoring NaN. That of an empty block is arbitrary."""
    if not sliding:
        return np.fmax.reduceat(values, blocks.start)
    windows = pd.DataFrame(values).rolling(_Ahead(stop=blocks.stop), min_periods=1)
    return windows.max().to_numpy()[: blocks.stop.size]
