"""A lesson's reveal.js deck, cut by the cells' slide types as JupyterLab's live view cuts it.

The deck adds what a notebook has no need of: a title for each class, a prediction's question over the figure that
answers it, and a slide that goes over each exercise done in class.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from bs4 import BeautifulSoup

from optcourse.publish import templating
from optcourse.publish.lesson import CLASS_HEADING, Cell, Lesson

_HEADING = re.compile(r"<h[2-4]>.*?</h[2-4]>")
_STARTS = ("slide", "subslide")
_CASE_NOTE = "<p>The next key shows the solution. If the case is to be finished at home, Alt+→ passes over it.</p>"


@dataclass
class Slide:
    """All in HTML. The first of the `steps` is there from the start, and each other waits for a key."""

    heading: str = ""
    steps: list[str] = field(default_factory=lambda: [""])
    notes: list[str] = field(default_factory=list)
    section: str = ""
    opens_class: int | None = None

    @property
    def shown_heading(self) -> str:
        """Its own, or else its section's. A figure needs the room, and has its title."""
        return self.heading or ("" if "<img" in "".join(self.steps) else self.section)


def write(lesson: Lesson, site: Path) -> None:
    """Write the lesson's deck."""
    templating.write("deck.html", site / "slides" / f"{lesson.name}.html", lesson=lesson, slides=cut(lesson.cells))


def cut(cells: list[Cell]) -> list[Slide]:
    """The slides. The first cell is on the title slide, whatever its type."""
    slides, section, question = [Slide(steps=[cells[0].html])], "", ""
    in_class: Slide | None = None  # the slide of the exercise whose solution is still to come
    for cell in cells[1:]:
        if cell.slide_type in _STARTS:
            slides.append(_start(cell, section, question))
        elif cell.slide_type == "fragment":
            slides[-1].steps.append(_for_slide(cell))
        elif cell.slide_type == "notes":
            slides[-1].notes.append(_for_slide(cell))
        elif cell.slide_type != "skip":
            slides[-1].steps[-1] += _for_slide(cell)

        if "prediction" in cell.tags:
            question = _question(cell)
        if "solution" in cell.tags and in_class:
            slides.append(_going_over(in_class, cell))
            in_class = None
        if cell.tags & {"task", "question"}:
            in_class = slides[-1] if "task" in cell.tags and cell.slide_type in _STARTS else None
        else:
            section = [section, *_HEADING.findall(cell.body)][-1]
    return slides


def _start(cell: Cell, section: str, question: str) -> Slide:
    html = _for_slide(cell)
    if opening := CLASS_HEADING.match(html):
        title = opening["question"]
        heading = f"<h1>{title[0].upper()}{title[1:]}</h1>"
        return Slide(heading, [html[opening.end() :]], opens_class=int(opening["number"]))
    if "reveal" in cell.tags and "<img" in html:
        return Slide(steps=[question + html])
    heading = found[0] if (found := _HEADING.match(html)) else ""
    return Slide(heading, [html.removeprefix(heading)], section=section)


def _for_slide(cell: Cell) -> str:
    if "explorer" in cell.tags:
        return "".join(cell.outputs)
    if "reveal" in cell.tags:  # the key that brings it on is the asking
        return cell.html.replace("<details>", '<details class="oc-answer" open>', 1)
    if "prediction" in cell.tags:  # of folds with one name, only one is open at a time
        return cell.html.replace("<details>", '<details name="choice">')
    return cell.html


def _question(prediction: Cell) -> str:
    """What a prediction asks, without its choices."""
    soup = BeautifulSoup(prediction.html.replace("Predict.", "We asked:", 1), "html.parser")
    return f'<div class="oc-question">{"".join(map(str, soup.select(".oc-prediction > :not(details)")))}</div>'


def _going_over(task: Slide, solution: Cell) -> Slide:
    """The solution's first block of code and first paragraph. The rest of it is for the speaker."""
    soup = BeautifulSoup(solution.html, "html.parser")
    parts = soup.select("details > :not(summary)")
    firsts = [soup.select_one(f"details > {kind}") for kind in (".oc-code", "p")]
    shown = "".join(str(part) for part in parts if part in firsts)
    heading = re.sub(r"Exercise (\S+) \(.*?\)", r"Going over \1", task.heading, count=1)
    steps, notes = [f'<div class="oc-solution">{shown}</div>'], [str(part) for part in parts if part not in firsts]
    if "(case)" in task.heading:
        return Slide(heading, ["", *steps], [_CASE_NOTE, *notes])
    return Slide(heading, steps, notes)
