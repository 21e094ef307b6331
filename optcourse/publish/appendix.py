"""Paper cannot fold. So whatever a notebook folds to keep it from the eye goes to a handout's appendix.

That is the hints, the solutions, and each prediction's feedback with the results and figures that answer it.
"""

import re
from dataclasses import dataclass, field

from bs4 import BeautifulSoup

from optcourse.publish.lesson import Cell


@dataclass
class Problem:
    """A prediction, exercise or question. `kept` holds the HTML of its "answer", "hint" and "solution"."""

    name: str
    section: str
    kept: dict[str, str] = field(default_factory=dict)

    @property
    def anchor(self) -> str:
        """Its id in the text. An id in the appendix has the part in front, as in `hint-exercise-1.2`."""
        return self.name.lower().replace(" ", "-")

    def keep(self, part: str, html: str) -> str:
        """Put `html` in that part of the appendix, and return the id of the problem's entry there."""
        self.kept[part] = self.kept.get(part, "") + html
        return f"{part}-{self.anchor}"


def separate(cells: list[Cell]) -> tuple[str, list[Problem]]:
    """The HTML of the main text, and the problems in order. A hint or a solution belongs to the latest problem."""
    text, section = [], ""
    predictions: list[Problem] = []
    exercises: list[Problem] = []
    for number, cell in enumerate(cells):
        html = cell.html
        section = [section, *re.findall(r"<h2>(.*?)</h2>", html)][-1]
        if "prediction" in cell.tags:
            predictions.append(Problem(f"Prediction {len(predictions) + 1}", section))
            html = _prediction(html, predictions[-1])
        elif "reveal" in cell.tags and predictions:
            html = _reveal(cell, predictions[-1], f"reveal-{number}")
        elif cell.tags & {"task", "question"}:
            numbered = re.search(r"<h\d>(Exercise [\d.]*\d)", html)
            questions = sum(each.name.startswith("Question") for each in exercises)
            exercises.append(Problem(numbered[1] if numbered else f"Question {questions + 1}", section))
            html = re.sub(r"(?<=>)Question(?=[:.])", exercises[-1].name, html, count=1)
            html = f'<div id="{exercises[-1].anchor}">{html}</div>'
        elif (parts := cell.tags & {"hint", "solution"}) and exercises:
            html = _refer(f"{min(parts).capitalize()}: page", exercises[-1].keep(min(parts), html))
        text.append(html)
    return "\n".join(text), predictions + exercises


def _prediction(html: str, problem: Problem) -> str:
    """The question with its bare choices. Their feedback is kept back."""
    soup = BeautifulSoup(html.replace("Predict.", f"{problem.name}.", 1), "html.parser")
    choices = f'<div class="oc-choices">{"".join(map(str, soup.select("details")))}</div>'
    reference = _refer(
        "Choose, and write down your reason. Then see the answer on page", problem.keep("answer", choices)
    )
    for feedback in soup.select("details > :not(summary)"):
        feedback.decompose()
    return f'<div class="oc-choices" id="{problem.anchor}">{soup}{reference}</div>'


def _reveal(cell: Cell, problem: Problem, anchor: str) -> str:
    """What stays in the text of a cell that answers a prediction: its code, which gives nothing away."""
    if cell.markdown is not None:
        problem.keep("answer", cell.body)
        return ""
    shown = "".join(cell.outputs)
    problem.keep("answer", f'<div id="{anchor}">{shown}</div>')
    what = "figure" if "<img" in shown else "result"
    return cell.body + _refer(f"The {what} that answers {problem.name} is on page", anchor)


def _refer(words: str, anchor: str) -> str:
    return f'<a class="oc-refer" href="#{anchor}">{words} <span class="oc-page"></span>.</a>'
