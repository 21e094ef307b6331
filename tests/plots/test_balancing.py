"""The figures of lesson 2: what they say, and how a reader's awkward table is drawn."""

import numpy as np
import pandas as pd
import pytest

from course_lib import balancing
from course_lib.plots import balancing as plots
from course_lib.plots.balancing import own_data, searches

RNG = np.random.default_rng(0)
TABLES = {
    "markup": pd.DataFrame([[1, 2], [3, 5]], index=["$x$", "<b>"], columns=[r"$\nonsense{$", "a & b"]),
    "long labels": pd.DataFrame([[1, 2], [3, 5]], index=["long " * 40, "two\nlines"], columns=["W" * 200, "b"]),
    "repeated labels": pd.DataFrame([[1, 2], [3, 5]], index=["a", "a"], columns=["b", "b"]),
    "one row": pd.DataFrame([[1, 2, 3]]),
    "one column": pd.DataFrame([1, 2, 3]),
    "hundreds of rows": pd.DataFrame(RNG.uniform(1, 9, (400, 4))),
    "many columns": pd.DataFrame(RNG.uniform(1, 9, (5, 60))),
    "negative values": pd.DataFrame([[-5, 2], [-1, 7], [-9, -3]]),
    "already balanced": pd.DataFrame([[4, 6], [6, 4]]),
}


def draw(table, target=10):
    return plots.balanced(table, balancing.balance(table, target, method="rearrange"), target)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", TABLES)
def test_every_label_fits_and_none_overlap(name, monkeypatch):
    render, boxes = own_data.picture, []

    def measure(figure, *details):
        result = render(figure, *details)
        figure.draw_without_rendering()  # lays the figure out at the resolution of the measurements
        boxes.extend([text.get_window_extent() for text in ax.get_yticklabels()] for ax in figure.axes)
        return result

    monkeypatch.setattr(own_data, "picture", measure)
    assert draw(TABLES[name]).png.startswith(b"\x89PNG")
    assert len(boxes) == 2
    for column in boxes:
        assert all(box.x0 >= 0 and box.count_overlaps(column) == 1 for box in column)


def test_the_alt_text_gives_the_misses():
    # The sums are 3 and 8 as given, and 6 and 5 with the second column reversed.
    assert "2.5 as given, and 0.5 after permuting" in draw(TABLES["markup"], 5.5).alt


def test_rounding_error_is_no_miss():
    assert "0 as given, and 0 after" in draw(pd.DataFrame([[0.1, 0.2], [0.2, 0.1]]), 0.3).alt


@pytest.mark.parametrize(
    ("top", "name", "words"), [(4, "ranges_kept", "Every value"), (4.0001, "ranges_left", "2 values")]
)
def test_even_a_slight_overshoot_of_a_range_is_counted(top, name, words):
    figure = plots.ranges(np.array([[1, 1], [top, top]]), np.array([1, 1]), np.array([4, 4]))
    assert figure.name == name
    assert words in figure.alt


def test_a_blend_costs_the_mean_square_or_the_squared_mean():
    assert "costs 5 on the chord, and 4 below it" in plots.blending([1, 3], [0.5, 0.5]).alt


def test_tied_optima_have_one_alt_text():
    """The explorer's stored output must not depend on which optimum is found."""
    first, second = np.array([[1, 2, 3], [2, 3, 1], [3, 1, 2]]), np.array([[1, 3, 2], [2, 1, 3], [3, 2, 1]])
    assert plots.orders(first, 7).alt == plots.orders(second, 7).alt


@pytest.mark.parametrize(("second", "words"), [([[1, 2], [2, 1]], "tie"), ([[1, 1], [2, 2]], "misses the best")])
def test_the_units_are_blamed_only_if_an_answer_is_worse(second, words, monkeypatch):
    monkeypatch.setattr(searches, "picture", lambda figure, *details: figure.get_suptitle())
    assert words in plots.units({"first": np.array([[2, 1], [1, 2]]), "second": np.array(second)}, 3)


def test_the_units_are_drawn_even_if_only_one_solve_gave_an_answer():
    assert "Centimetres. The best has Σ r² = 2.00" in plots.units({"Centimetres": np.array([[1, 1], [2, 2]])}, 3).alt
