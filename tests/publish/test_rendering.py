"""From cells to HTML and slides."""

import nbformat
import pytest
from bs4 import BeautifulSoup

from optcourse import lessons
from optcourse.publish import lesson, markdown, slides
from tests.publish import tiny


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Load the tiny lesson, with any further cells at its end."""
    monkeypatch.setattr(lessons, "folder", lambda: tmp_path / "notebooks")

    def loaded(*extra_cells, solutions=True, spoil=lambda notebook: None):
        [path] = tiny.write(tmp_path / "notebooks", *extra_cells).iterdir()
        spoil(notebook := lessons.read(path))
        nbformat.write(notebook, path)
        return lesson.load(tmp_path, solutions=solutions)[0]

    return loaded


def words(html):
    return BeautifulSoup(html, "html.parser").get_text()


def test_mathematics_is_kept_from_markdown_and_from_html():
    assert words(markdown.render(r"$a_i *b* <c \{d\}$ costs \$5", "01_a")) == "\\(a_i *b* <c \\{d\\}\\) costs $5\n"


def test_links_to_notebooks_and_headings_lead_to_pages():
    html = markdown.render("[a](02_b.ipynb#Going-further) [b](#Why?) [c](https://example.org/02_b.ipynb#X)", "01_a")
    assert [link["href"] for link in BeautifulSoup(html, "html.parser")("a")] == [
        "../lessons/02_b.html#going-further",
        "../lessons/01_a.html#why",
        "https://example.org/02_b.ipynb#X",
    ]


def test_feedback_is_marked_as_right_or_wrong():
    html = markdown.render("✓ **Yes.** It is.\n\n✗ **No,** twice.\n\n**Yes.** Mere prose.", "01_a")
    assert [line.get("class") for line in BeautifulSoup(html, "html.parser")("p")] == [["oc-yes"], ["oc-no"], None]


def test_a_comment_in_code_is_no_heading():
    pieces = markdown.split_at_headings("a\n## B\n```\n# c\n```")
    assert list(pieces) == [(False, "a"), (True, "## B"), (False, "```\n# c\n```")]


def test_tags_decide_what_is_published(load):
    html = "".join(cell.html for cell in load().cells)
    for hidden in ("Move the slider", "not tried yet", "Your progress", "draw_cover", "Figure: "):
        assert hidden not in words(html)
    for shown in ("never run", "<b>stored</b> output", "def double", tiny.SECRET):
        assert shown in words(html)
    assert html.count('alt="A blue rectangle"') == 1


def test_slide_types_cut_the_deck(load):
    title, hull, cover, stepper, prediction, exercise, _ = slides.cut(load().cells)
    assert [words(html).strip() for html in title.steps] == [r"Is \(a < b\)?"]
    assert hull.heading == "<h2>The convex hull</h2>"
    assert "yes" in hull.steps[1] and "never run" in hull.steps[1]  # what follows a fragment comes with it
    assert "for the speaker" in hull.notes[0]
    assert [len(slide.steps) for slide in (hull, cover, stepper, prediction)] == [2, 1, 2, 2]
    assert [slide.shown_heading for slide in (title, cover, prediction)] == ["", "", hull.heading]
    assert "Exercise 1.1" in exercise.heading and "def double" in words(exercise.steps[0])


def test_a_class_opens_with_its_question_as_a_title(load):
    opening = slides.cut(load(tiny.text("## Class 2: why is $x$ odd?\n\nWe shall see.", "slide")).cells)[-1]
    assert (opening.opens_class, words(opening.heading)) == (2, r"Why is \(x\) odd?")
    assert words(opening.steps[0]).strip() == "We shall see."


def test_the_figure_that_answers_a_prediction_repeats_the_question_alone(load):
    answer = slides.cut(load(tiny.code("draw()", "slide", "figure", "reveal", output=tiny.drawn("red"))).cells)[-1]
    assert words(answer.steps[0]) == r"We asked: Is \(2x\) odd or even?" and "A red rectangle" in answer.steps[0]


def test_only_an_exercise_done_in_class_is_gone_over_and_only_with_solutions(load):
    solution = tiny.fold("Solution", "```python\nfirst\n```\n\nWhy.\n\nAn aside.\n\n```python\nsecond\n```")
    in_class = tiny.text("### Exercise 1.2 (case): Ovens", "slide", "task"), solution
    at_home = tiny.text("### Exercise 1.3 (standard): Vans", "skip", "task"), tiny.fold("Solution", "At home.")
    *_, task, going_over = slides.cut(load(*in_class, *at_home).cells)
    assert [words(slide.heading) for slide in (task, going_over)] == [
        "Exercise 1.2 (case): Ovens",
        "Going over 1.2: Ovens",
    ]
    assert [words(step).split() for step in going_over.steps] == [[], ["first", "Why."]]  # a case's waits for a key
    assert [words(note).strip() for note in going_over.notes[1:]] == ["An aside.", "second"]
    assert slides.cut(load(*in_class, *at_home, solutions=False).cells)[-1] == task


def test_a_card_of_advice_is_refused_like_a_warning(load):
    card = nbformat.v4.new_output("display_data", {"text/plain": "Mind the sum"}, metadata={"advice": True})
    with pytest.raises(ValueError, match="a warning"):
        load(tiny.code("f()", output=card))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda notebook: notebook.cells.pop(0), "must start with its title"),
        (lambda notebook: notebook.cells.append(tiny.text("### Exercise 1.1 (case): Twin")), "Give one a free number"),
        (lambda notebook: notebook.cells.append(tiny.code("f()", output=tiny.printed("Oh", "stderr"))), "a warning"),
    ],
)
def test_a_faulty_lesson_is_named(load, spoil, message):
    with pytest.raises(ValueError, match=f"{tiny.NAME}.ipynb.*{message}"):
        load(spoil=spoil)
