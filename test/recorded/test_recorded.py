"""No result changes by accident. `./dev record` renews results.txt after one that is meant."""

import pytest
from record import CASES, recorded, records
from support import BIN


@pytest.mark.parametrize("case", CASES)
def test_the_result_is_the_recorded_one(case, tmp_path):
    found, expected = records(BIN / "pcl_lodd", case, tmp_path), recorded(case)
    # Labels and scores have the same bits everywhere. Fits depend on the system's sines and roots.
    close = expected[0]["spacing"] / 1000
    tolerances = {"spacing": close, "lengths": close, "normal": 1e-4}
    for ours, theirs in zip(found, expected, strict=True):
        assert ours == {key: pytest.approx(value, abs=tolerances[key]) if key in tolerances
                        else value for key, value in theirs.items()}
