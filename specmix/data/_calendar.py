"""The regular schedule behind a series of dates, so that absent dates can be counted."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray


class Schedule:
    """The steps on which a sorted series of distinct dates should have an observation.

    The step is the commonest gap, in months, in days or in elapsed time. A daily series that is
    never observed on some weekdays, as on business days, is not expected on them.

    Attributes
    ----------
    times : ndarray of datetime64
        The local clock times, cut to the day or the month where the series is no finer.
    slots : ndarray of int
        The step on which each observation falls, from 0.
    """

    def __init__(self, dates: pd.DatetimeIndex) -> None:
        self._zone = dates.tz
        self._weekmask = np.ones(7, dtype=bool)
        clock = dates.tz_localize(None).to_numpy().astype("M8[us]")
        days = clock.astype("M8[D]")
        gap = _commonest(np.diff(days).astype(int))
        if gap >= 28 and np.all(np.diff(clock.astype("M8[M]")).astype(int)):
            self._unit = "M"
        else:
            self._unit = "D" if gap >= 1 and np.all(np.diff(days).astype(int)) else "us"
        if gap == 1 and len(dates) >= 30:
            self._weekmask = np.isin(np.arange(7), dates.day_of_week)
        self.times = clock.astype(f"M8[{self._unit}]").astype("M8[us]")
        self.ticks = dates.as_unit("us").asi8 if self._unit == "us" else self.to_ticks(self.times)
        self._step = _commonest(np.diff(self.ticks))
        self.slots = (self.ticks - self.ticks[0] + self._step // 2) // self._step

    def to_ticks(self, times: NDArray) -> NDArray:
        """Local clock times as whole months, observed weekdays or elapsed microseconds."""
        if self._unit == "M":
            return times.astype("M8[M]").astype(np.int64)
        if self._unit == "D":
            origin = self.times[0].astype("M8[D]") - 400  # before the first year starts
            return np.busday_count(origin, times.astype("M8[D]"), weekmask=self._weekmask)
        summer = np.ones(len(times), dtype=bool)  # a repeated hour counts from its first pass
        local = pd.DatetimeIndex(times).tz_localize(self._zone, summer, "shift_forward")
        return local.as_unit("us").asi8

    def steps_before(self, ticks: NDArray) -> NDArray:
        """The number of steps from the first observation up to, but not at, each tick."""
        return -((self.ticks[0] - ticks) // self._step)


def year_later(times: NDArray) -> NDArray:
    """The same clock time a year on. A year from 29 February ends as March begins."""
    month = times.astype("M8[M]")
    return np.minimum((month + 12) + (times - month), month + 13)


def _commonest(gaps: NDArray) -> int:
    values, counts = np.unique(gaps, return_counts=True)
    return int(values[counts.argmax()])
