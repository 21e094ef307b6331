import pytest

from course_lib import data


@pytest.mark.parametrize(("year", "people"), [(2000, 281_424_177), (2010, 309_183_463), (2020, 331_108_434)])
def test_the_census_adds_up_to_the_published_totals(year, people):
    table = data.census(year)
    assert (len(table), table["population"].sum(), table["seats"].sum()) == (50, people, 435)


def test_the_hundred_values_add_up_to_the_source_s_two_sums():
    assert data.hundred_values().sum() == pytest.approx(-689.647 - 676.178, abs=0.005)


def test_unknown_names_list_the_known_ones():
    with pytest.raises(ValueError, match="2000, 2010, 2020"):
        data.census(1980)
    with pytest.raises(ValueError, match=r"one of '.*\.csv'"):
        data.sample("../files/census.csv")
