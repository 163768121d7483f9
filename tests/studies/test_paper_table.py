"""What How it works says about the stored results, against the paper's Table 1."""

from core.studies.paper_table import paper_table, where_behind, widest_gaps


def test_the_papers_gap_for_another_wind_is_told_apart():
    one_direction, many, *_ = widest_gaps(paper_table()).split(" at most.")
    assert "up to 2.8 %" in one_direction
    assert "not quite the paper's" in many and "up to 11.9 %" in many


def test_it_says_where_the_paper_is_ahead():
    said = where_behind(paper_table())
    assert said == "On WR1-400-40, the paper's best layout makes 0.16 % more than ours."
