"""Block maxima against their plain definition."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from specmix.data import block_maxima

pytestmark = pytest.mark.filterwarnings("ignore:Dropped")


def series(index):
    values = np.random.default_rng(0).normal(size=(len(index), 2))
    return pd.DataFrame(values, index=index, columns=["a", "b"])


def agrees(result, blocks, min_coverage):
    """Compare with blocks given as {label: (rows, the number of rows there should be)}."""
    kept = {
        label: rows.max().tolist()
        for label, (rows, size) in blocks.items()
        if rows.count().min() / size >= min_coverage
    }
    assert result.index.tolist() == list(kept)
    assert result.to_numpy().tolist() == list(kept.values())
    assert result.attrs["incomplete"] == [label for label in blocks if label not in kept]


@pytest.mark.parametrize("min_coverage", [1, 0.5])
@pytest.mark.parametrize("sliding", [False, True])
@pytest.mark.parametrize("length", [1, 4, 7, 20])
def test_by_length(length, sliding, min_coverage):
    x = series(range(100, 153))
    x.iloc[[3, 30, 31, 32], 0] = x.iloc[[29, 52], 1] = np.nan
    starts = range(len(x) - length + 1) if sliding else range(0, len(x), length)
    if (length, sliding, min_coverage) == (20, False, 1):
        x.iloc[3, 0] = 0  # leave one complete block
    result = block_maxima(x, length, sliding=sliding, min_coverage=min_coverage)
    agrees(result, {100 + i: (x.iloc[i : i + length], length) for i in starts}, min_coverage)
    assert result.attrs["sliding"] is sliding and list(result) == ["a", "b"]


@pytest.mark.parametrize("min_coverage", [1, 0.7])
@pytest.mark.parametrize(
    "step, zone",
    [(step, None) for step in ("D", "B", "W", "MS", "ME", "QS", "6h")]
    + [("D", "America/New_York"), ("h", "Australia/Sydney")],
)
def test_by_calendar_year(step, zone, min_coverage):
    due = pd.date_range("1999", "2007", freq=step, tz=zone, inclusive="left")
    x = series(due).loc["1999-03-10":"2006-02-20"]
    x = x[x.index.year != 2003].drop(due[due.year == 2001][2])
    x.loc[due[due.year == 2005][1], "b"] = np.nan
    blocks = {y: (x[x.index.year == y], (due.year == y).sum()) for y in range(1999, 2007)}
    blocks = {y: block for y, block in blocks.items() if y <= x.index.year.max()}
    result = block_maxima(x.sample(frac=1, random_state=0), "year", min_coverage=min_coverage)
    agrees(result, blocks, min_coverage)
    assert {2000, 2002, 2004} <= set(result.index) and 2003 not in result.index


@pytest.mark.parametrize("min_coverage", [1, 0.9])
@pytest.mark.parametrize("step", ["D", "B", "MS"])
def test_sliding_years(step, min_coverage):
    due = pd.date_range("1999-12-01", "2003", freq=step)
    x = series(due).loc[:"2001-06-01"].drop(pd.Timestamp("2001-05-01"))
    blocks = {}
    for start in x.index:
        leap = (start.month, start.day) == (2, 29)
        end = pd.Timestamp("2001-03-01") if leap else start.replace(year=start.year + 1)
        wanted = due[(due >= start) & (due < end)]
        if wanted[-1] <= x.index[-1]:
            blocks[start] = x.reindex(wanted), len(wanted)
    result = block_maxima(x, "year", sliding=True, min_coverage=min_coverage)
    agrees(result, blocks, min_coverage)
    assert result.attrs["sliding"] is True


def test_incomplete_blocks_are_reported():
    x = series(pd.date_range("1999-06-01", "2001-12-30"))
    with pytest.warns(UserWarning, match=r"Dropped 2 of 3 blocks as incomplete \(1999, 2001\)"):
        block_maxima(x, "year")


@pytest.mark.filterwarnings("error")
def test_complete_blocks_get_no_warning():
    assert block_maxima([1, 5, 2, 4, 3, 0], 2)[0].tolist() == [5, 4, 3]
    assert len(block_maxima(series(pd.date_range("1999", "2001-12-31")), "year")) == 3


def test_blocks_of_rows_across_absent_dates_are_reported():
    x = series(pd.date_range("2000", periods=42).delete([10, 11]))
    with pytest.warns(UserWarning, match="skips 2 of its dates"):
        block_maxima(x, 10)


def test_extra_readings_do_not_make_up_for_absent_days():
    days = pd.date_range("2000", "2001-12-31")
    x = series(days.delete(50).append(pd.DatetimeIndex(["2000-07-01 06:00"])))
    assert block_maxima(x, "year").attrs["incomplete"] == [2000]


def test_other_kinds_of_dates():
    x = series(pd.date_range("2000", "2001-12-31"))
    for index in x.index.to_period(), x.index.date:
        assert_frame_equal(block_maxima(x.set_axis(index), "year"), block_maxima(x, "year"))


def test_a_gap_in_a_file_makes_its_year_incomplete(read):
    x = series(pd.date_range("2000", "2002-12-31", name="date"))
    x.loc["2001-05-05", "a"] = np.nan
    result = block_maxima(read(x.to_csv())[0], "year")
    assert result.attrs["incomplete"] == [2001]
    np.testing.assert_array_equal(result, x.groupby(x.index.year).max().drop(2001))


def test_the_input_is_not_changed():
    x = series(pd.date_range("2000", periods=20)[::-1])
    before = x.copy()
    block_maxima(x, 5, sliding=True)
    assert_frame_equal(x, before)
    assert not x.attrs


X = series(pd.date_range("2000", periods=20))


@pytest.mark.parametrize(
    "x, block, options, message",
    [
        *[(X, block, {}, "block must be") for block in (0, 2.5, True, "month", None)],
        *[(X, 2, {"min_coverage": share}, "min_coverage must") for share in (0, 1.1, np.nan)],
        (X, 2, {"sliding": "no"}, "sliding must"),
        (X, 21, {}, "only 20 rows"),
        (X, "year", {}, "no block is complete"),
        (X, "year", {"sliding": True}, "shorter than a year"),
        (X.to_numpy(), "year", {}, "indexed by dates"),
        (X.reset_index(names="date"), 2, {}, "column 'date' of series is not numeric"),
        (pd.concat([X, X]), 2, {}, "2000-01-01 00:00:00 twice"),
        (X.set_axis([pd.NaT, *X.index[1:]]), 2, {}, "no date"),
        ([1, np.inf], 2, {}, "infinite"),
        ([], 2, {}, "empty"),
        (np.zeros((2, 2, 2)), 2, {}, "shape"),
    ],
)
def test_bad_input(x, block, options, message):
    with pytest.raises(ValueError, match=message):
        block_maxima(x, block, **options)
