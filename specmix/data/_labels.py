"""Columns that label the rows instead of measuring something: dates, years and counters."""

import re
import unicodedata
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._cells import Column, is_date, is_number

# Headings in lower case and without accents, by the part that they play.
_WORDS = {
    "year": "year years yr yyyy wy wateryear jahr jahre annee an ano anno jaar ar aar rok vuosi "
    "ev год έτος ετος 年 年份 年度",
    "date": "date dates datetime timestamp datum fecha dato дата 日付 日期",
    "month": "month mon mo monat mois mes mese maand 月",
    "day": "day dy tag jour dia giorno dag doy 日",
    "hour": "hour hr stunde heure hora ora minute",
    "id": "id index idx indice row rowid rownames nr # station site",
    "time": "time t zeit temps tiempo data week season period obs n no num number",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_DAYS = ["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y", "%d.%m.%Y", "%Y/%m/%d", "%Y.%m.%d"]
_DAYS += ["%Y-%m-%d", "%d %b %Y", "%d-%b-%Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%d%b%Y"]
_DAYS += ["%m/%Y", "%b %Y", "%B %Y", "%b-%Y"]
_TIMES = ["", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p"]


class Label(NamedTuple):
    """A column of labels, what kind they are, and their values."""

    column: Column
    role: str
    values: pd.Index


def _words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+|#", bare.lower())


def is_label_name(heading: str) -> bool:
    """Whether the heading is a word such as "year", "date" or "id"."""
    return _ROLES.get("".join(_words(heading))) in ("year", "date", "id")


def text_label(column: Column) -> Label | None:
    """The labels in a column that is not numeric, if it holds dates or is headed as labels."""
    if 2 * sum(map(is_date, column.sample)) > len(column.sample):
        dates = _dates(column.cells)
        if dates is not None:
            return Label(column, "date", dates)
        clock = all(re.fullmatch(r"\d\d?:[\d:]+", cell) for cell in column.sample)
        return Label(column, "clock" if clock else "text date", pd.Index(column.cells))
    named = column.row_names or is_label_name(column.heading)
    if named and 2 * sum(map(is_number, column.sample)) <= len(column.sample):
        return Label(column, "id", pd.Index(column.cells))
    return None


def _dates(cells: list[str]) -> pd.Index | None:
    """The dates, if exactly one reading fits them all."""
    text = pd.Index([cell or None for cell in cells], dtype=object)
    first = next(filter(None, cells))
    if re.match(r"\d{4}-\d\d(?!\d)", first):
        zones = {m[0] for cell in cells if (m := re.search(r"(?:Z|[+-]\d\d:?\d\d)$", cell))}
        with suppress(ValueError):
            return pd.to_datetime(text, format="ISO8601", utc=len(zones) > 1)
    readings = []
    for day, time in product(_DAYS, _TIMES):
        with suppress(ValueError):
            pd.to_datetime(first, format=day + time)
            readings.append(pd.to_datetime(text, format=day + time))
    return readings[0] if readings and all(map(readings[0].equals, readings)) else None


def number_label(column: Column, values: NDArray, before: list[Label]) -> Label | None:
    """The labels in a numeric column, if its heading or its values show it to be no variable."""
    x = values[~np.isnan(values)]
    whole = bool(np.all(x == np.round(x)) and np.abs(x).max() < 2**53)
    role = _role(column, x, whole, before)
    if role is None:
        return None
    index = pd.Index(values)
    if whole:
        index = index.astype("int64" if x.size == values.size else "Int64")
        if (dates := _compact_dates(index)) is not None:
            return Label(column, "date", dates)
    return Label(column, "time" if role == "date" else role, index)


def _compact_dates(index: pd.Index) -> pd.Index | None:
    """Dates written as 19180321 or 191803."""
    for form, scale in ("%Y%m%d", 10_000), ("%Y%m", 100):
        if 1500 * scale < index.min() <= index.max() < 2200 * scale:
            with suppress(ValueError):
                return pd.to_datetime(index.astype("string"), format=form)
    return None


def _role(column: Column, x: NDArray, whole: bool, before: list[Label]) -> str | None:
    steps = np.diff(x) * (1 if x[-1] >= x[0] else -1)
    ordered = bool(x[0] != x[-1] and np.all(steps >= 0))
    strict = ordered and bool(np.all(steps > 0))
    years = x.min() >= 1500 and x.max() <= 2200
    words = _words(column.heading)
    role = _ROLES.get("".join(words))
    last = before[-1] if before and before[-1].column.position == column.position - 1 else None
    if not words and last and last.values.has_duplicates:  # year, month, day with no header
        role = {"year": "month", "month": "day"}.get(last.role)

    # By name. The values must agree: at Uccle, "day" and "hour" are depths of rain.
    if role in ("year", "date") or (whole and (role == "id" or column.row_names)):
        return role or ("year" if years else "id")
    if whole and x.min() >= 0:
        dated = any(label.role in ("month", "date") for label in before)
        if role == "month" and x.max() <= 12:
            return role
        if dated and x.max() <= {"day": 31, "hour": 59}.get(role or "", -1):
            return role
    if role and ordered:
        return "year" if years else "time"
    parts = {_ROLES.get(word) for word in words}
    if whole and "year" in parts and years:
        return "year"
    if whole and ("id" in words or (ordered and parts & {"year", "date"})):
        return "id"

    # By values: a few rows are too little to overrule a heading.
    if x.size < (3 if years or not words else 5):
        return None
    if years and ordered and (np.median(steps) <= 1 or (whole and np.median(steps) <= 10)):
        return "year"
    if whole and years and np.unique(x).size == x.size and np.ptp(x) < 1.5 * x.size:
        return "year"  # shuffled
    if strict and whole and np.mean(steps == 1) >= 0.6:
        return "id"
    if strict and x.size >= 8 and np.mean(np.isclose(steps, steps.min(), atol=0)) >= 0.8:
        return "time"
    if whole and ordered and _compact_dates(pd.Index(x.astype("int64"))) is not None:
        return "date"
    return None


def doubt(values: NDArray) -> str | None:
    """Why a column that stays a variable might be a label after all."""
    x = values[~np.isnan(values)]
    whole, steps = np.all(x == np.round(x)), np.diff(x)
    if x.size >= 3 and whole and x.min() >= 1800 and x.max() <= 2100:
        return "its values could be years"
    if x.size >= 8 and x[0] != x[-1] and (np.all(steps >= 0) or np.all(steps <= 0)):
        return "its values are in order"
    if x.size >= 8 and whole and np.all(np.diff(np.sort(x)) == 1):
        return "its values could be row numbers"
    return None


def build_index(labels: list[Label]) -> tuple[pd.Index, list[Column]]:
    """The most informative index that the labels give, and the columns that it comes from."""
    first = {label.role: label for label in reversed(labels)}
    with suppress(ValueError, TypeError):
        if {"date", "clock"} <= first.keys():
            date, clock = first["date"], first["clock"]
            times = pd.to_timedelta([t + ":00" * (t.count(":") == 1) for t in clock.values])
            return (date.values + times).rename("date"), [date.column, clock.column]
        if {"year", "month"} <= first.keys() and "date" not in first:
            used = [first[role] for role in ("year", "month", "day", "hour") if role in first]
            parts = pd.DataFrame({"day": 1} | {label.role: label.values for label in used})
            return pd.Index(pd.to_datetime(parts), name="date"), [label.column for label in used]
    best = next((first[role] for role in ("date", "year", "text date") if role in first), labels[0])
    return best.values.rename(best.column.heading or None), [best.column]
