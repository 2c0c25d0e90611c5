"""The published measurements that ship with the package."""

from importlib.resources import files

import pandas as pd

_NAMES = ("fox", "ocmulgee", "uccle")


def load_dataset(name: str) -> pd.DataFrame:
    """Return published annual maxima, indexed by year, as distributed with R's evd.

    Parameters
    ----------
    name : {"fox", "ocmulgee", "uccle"}
        ``"fox"``: floods of the Fox River at two stations, 1918 to 1950, in 1,000 ft³/s
        (Gumbel and Mustafi, 1967). ``"ocmulgee"``: floods of the Ocmulgee River at two stations,
        1910 to 1949, in 1,000 ft³/s (Gumbel and Goldstein, 1964). ``"uccle"``: rainfall over four
        durations at Uccle, 1938 to 1972, in millimetres (Sneyers, 1977).
    """
    if not isinstance(name, str) or name not in _NAMES:
        raise ValueError(f"name must be one of {', '.join(map(repr, _NAMES))}, not {name!r}")
    with (files("specmix.data") / f"{name}.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file, comment="#", index_col="year").astype(float)
