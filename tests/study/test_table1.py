import pytest
from numpy.testing import assert_allclose

import specmix as sm
from specmix.study import paper_study, table1_agreement, table1_limits


def test_only_the_box_reproduces_the_published_table():
    agreement = table1_agreement(paper_study())
    assert agreement["box"] < 55
    assert agreement[["simplex", "none"]].min() > 10 * 55


def test_layout():
    table = sm.replicate_table1(replications=5)
    assert list(table) == ["theta1", "theta2", "n", "constraint", "ratio", "se", "published"]
    assert table["constraint"].value_counts().to_dict() == {"box": 27, "simplex": 27, "none": 27}
    assert set(table.query("theta2 == 0.9 and n == 100")["published"]) == {0.636}


@pytest.mark.parametrize(
    ("method", "limits", "rounding"),
    [
        ("projection", (0.899630, 0.893926, 0.897647), 1e-6),
        ("efficient", (0.8766, 0.7250, 0.7848), 1e-4),
        ("likelihood", (0.83, 0.60, 0.70), 1e-2),
    ],
)
def test_reference_limits(method, limits, rounding):
    assert_allclose(table1_limits(method), limits, atol=rounding)
