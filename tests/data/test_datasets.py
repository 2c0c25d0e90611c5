"""The shipped data against R's evd 2.3-6.1.

The facts were printed, for each data set x, by
    print(rbind(colSums(x), colSums(x * seq_len(nrow(x))), colSums(x^2)), digits = 12)
with range(rownames(x)) and the source on its help page.
"""

from importlib.resources import files

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from specmix.data import load_dataset

YEARS = {"fox": (1918, 1950), "ocmulgee": (1910, 1949), "uccle": (1938, 1972)}
SUMS = {
    "fox": {"berlin": (130.64, 2184.77, 595.232), "wright": (439.9, 7452, 6637.45)},
    "ocmulgee": {"hawk": (1297.4, 27955, 55804.04), "macon": (1451.1, 31776.1, 70179.23)},
    "uccle": {
        "day": (1253.2, 22401.2, 51466.76),
        "hour": (577.6, 10762.4, 11228.38),
        "tmin": (334.6, 6293, 3510.82),
        "min": (75, 1421.6, 189.6),
    },
}
SOURCES = {
    "fox": "Gumbel, E. J. and Mustafi, C. K. (1967)",
    "ocmulgee": "Gumbel, E. J. and Goldstein, N. (1964)",
    "uccle": "Sneyers, R. (1977)",
}


@pytest.mark.parametrize("name", YEARS)
def test_values_match_r(name):
    x, (first, last) = load_dataset(name), YEARS[name]
    assert x.index.name == "year" and x.index.tolist() == list(range(first, last + 1))
    assert list(x) == list(SUMS[name])
    sums = [x.sum(), np.arange(1, len(x) + 1) @ x, (x**2).sum()]
    np.testing.assert_allclose(np.transpose(sums), list(SUMS[name].values()), rtol=1e-12)


@pytest.mark.parametrize("name", YEARS)
def test_files_carry_their_credit_and_suit_read_table(read, name):
    text = (files("specmix.data") / f"{name}.csv").read_text(encoding="utf-8")
    assert SOURCES[name] in text and "evd" in text
    assert_frame_equal(read(text)[0], load_dataset(name))


@pytest.mark.parametrize("name", ["nile", "../fox", None, ["fox"]])
def test_unknown_name(name):
    with pytest.raises(ValueError, match="'fox', 'ocmulgee', 'uccle'"):
        load_dataset(name)
