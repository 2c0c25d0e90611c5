import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import specmix as sm

PAPER = sm.paper_model()


@pytest.mark.parametrize("rounded", [False, True])
def test_a_true_model_is_rarely_rejected(rounded):
    rng, count, rejected = np.random.default_rng(0), 300, 0
    for _ in range(count):
        u = PAPER.at([0.3, 0.3]).sample(50, rng)
        fit = PAPER.fit(np.ceil(15 * u) if rounded else u)
        rejected += fit.goodness_of_fit(rng, replications=59).pvalue <= 0.05
    assert rejected <= stats.binom.isf(1e-4, count, 0.05)


@pytest.mark.parametrize("method", ["projection", "efficient", "likelihood"])
def test_ocmulgee_rejects_the_papers_basis_but_not_a_wider_one(method):
    data = sm.load_dataset("ocmulgee")
    assert PAPER.fit(data, method=method).goodness_of_fit().pvalue < 0.05
    assert sm.general_model(smooth=True).fit(data, method=method).goodness_of_fit().pvalue > 0.05


def test_the_statistic_is_the_distance_to_the_projection():
    fit = PAPER.fit(sm.load_dataset("fox"))
    gap = fit.initial_pickands(PAPER.grid) - fit.pickands(PAPER.grid)
    assert fit.goodness_of_fit().statistic == pytest.approx(fit.n * np.mean(gap**2))


@pytest.mark.parametrize("margins", ["ranks", "uniform"])
def test_resamples_have_the_datas_ties(margins):
    patterns = []

    def spy(u, w):
        patterns.append(np.sort(stats.rankdata(u, axis=0), axis=0))
        return sm.estimate_pickands(u, w, margins="uniform")

    u = (np.floor(8 * PAPER.at([0.3, 0.3]).sample(40, 0)) + 0.5) / 8
    PAPER.fit(u, initial=spy, margins=margins).goodness_of_fit(replications=20)
    assert len(patterns) > 20
    assert_allclose(patterns, [np.sort(stats.rankdata(u, axis=0), axis=0)] * len(patterns))
