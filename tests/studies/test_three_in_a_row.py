import numpy as np
import pytest

from core.studies.three_in_a_row import ThreeInARow


def test_three_in_a_row_follow_the_papers_formulas():
    near, far = ((1 - 0.12**0.5) / (1 + 0.5 / np.log(200) * x / 20) ** 2 for x in (200, 400))
    output = ThreeInARow.of(200, 200, 0).output_pct
    assert output["squares"][2] == pytest.approx(100 * (1 - np.hypot(near, far)) ** 3, abs=0.01)
    assert output["linear"][2] == pytest.approx(
        100 * ((1 - near) ** 3 + (1 - far) ** 3 - 1), abs=0.01
    )
    assert "both ways agree" in ThreeInARow.of(200, 200, 100).sentence
