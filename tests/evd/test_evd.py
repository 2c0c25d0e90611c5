"""Agreement with R's evd, whose outputs freeze.R wrote to this folder."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import specmix as sm

BIVARIATE = {
    "logistic": sm.Logistic(0.4),
    "weak_logistic": sm.Logistic(0.95),
    "asymmetric_logistic": sm.AsymmetricLogistic(0.3, (0.3, 0.9)),
    "husler_reiss": sm.HuslerReiss(1.7),
    "galambos": sm.Galambos(0.8),
    "dirichlet": sm.Dirichlet((0.6, 4)),
}
TRIVARIATE = {
    "logistic": sm.Logistic(0.4, dim=3),
    "asymmetric_logistic": sm.AsymmetricLogistic(0.3, (0.3, 0.9, 0.6)),
}


def frozen(name, **where):
    table = pd.read_csv(Path(__file__).with_name(name))
    for column, value in where.items():
        table = table[table[column] == value]
    assert len(table)
    return table


@pytest.mark.parametrize("name", BIVARIATE)
def test_bivariate_families(name):
    measure, evd = BIVARIATE[name], frozen("bivariate.csv", family=name)
    assert_allclose(measure.pickands(evd["t"]), evd["A"], rtol=1e-9)
    assert_allclose(measure.cdf(evd[["u", "v"]]), evd["C"], rtol=1e-9)
    assert_allclose(measure.pdf(evd[["u", "v"]]), evd["pdf"], rtol=1e-9)


@pytest.mark.parametrize("name", TRIVARIATE)
def test_trivariate_families(name):
    measure, evd = TRIVARIATE[name], frozen("trivariate.csv", family=name)
    assert_allclose(measure.pickands(evd.filter(like="w.")), evd["A"], rtol=1e-9)
    assert_allclose(measure.cdf(evd.filter(like="u.")), evd["C"], rtol=1e-9)


@pytest.mark.parametrize("digits", [6, 1], ids=["untied", "tied"])
@pytest.mark.parametrize(
    ("dim", "method"),
    [(2, "cfg"), *((d, m) for d in (2, 3) for m in ("pickands", "deheuvels", "hall-tajvidi"))],
)
def test_rank_estimators_after_clipping_as_evd_does(dim, method, digits):
    x = frozen("sample.csv").round(digits).iloc[:, :dim]
    evd = frozen(f"estimates{dim}.csv", digits=digits)
    w = np.c_[evd["t"], 1 - evd["t"]] if dim == 2 else evd.filter(like="w.").to_numpy()
    ours = sm.estimate_pickands(x, w, method)
    clipped = ours.clip(w.max(axis=1), 1)
    assert (clipped == ours).mean() >= 0.5, "the comparison would be of the bounds alone"
    assert_allclose(clipped, evd[method.replace("-", "_")], rtol=1e-9)
