"""Put a student's work into today's lesson. docs/class.md has the rules."""

import itertools
import re
import uuid
from collections import Counter, defaultdict
from collections.abc import Sequence

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from optcourse import lessons, origin
from optcourse.workbook import settings
from optcourse.workbook.match import Copy, Found
from optcourse.workbook.supply import supplied

_TOP, _END = "the top", "the end"
_HEADING = (
    "## Your work from an earlier version\n\n"
    "The lesson has no place left for these cells, so they are kept here. The exercises can still be checked."
)
_SETTINGS = (
    "the cell with your settings, which the lesson has changed since. {} "
    "The code here does not run, so make any other change of yours again, in the cells above and below"
)
_NOT_CARRIED = "No setting of yours could be carried over, so the lesson's own data runs."
_NOTES = {
    "answer": "Answers kept: {}.",
    "added": "Cells of your own kept: {}.",
    "edited": "Cells kept as you edited them: {}.",
    "quoted": "Cells that both you and the lesson changed: {}. Search the notebook for “Your version”.",
    "unsure": "Cells that may be edited or only out of date, since an editor has dropped the notebook's record: {}. "
    "The lesson's version runs. Search the notebook for “Your version”.",
    "left": "Cells with no place left: {}. They are at the end, under “Your work from an earlier version”.",
}


def merge(copy: Copy, *, solutions: bool) -> tuple[NotebookNode, list[str]]:
    """The updated notebook, and what to tell the student about their work."""
    target = {original.place: original for original in copy.target(solutions=solutions)}
    at = {place: copy.today[original] for place, original in target.items()}
    after: dict[str, list[NotebookNode]] = defaultdict(list)
    answered, counts, anchor = _answered(copy.cells), Counter[str](), _TOP
    replaced, said = _carry_settings(copy, at, after)
    for k, found in enumerate(copy.cells):
        cell, original = found.cell, found.original
        if original is None:
            if cell.source == _HEADING:
                anchor = _END
            elif cell.source.strip():
                after[anchor].append(cell)
                counts["added"] += 1
        elif original.place in target:
            anchor = original.place
            if not found.is_work or found.fingerprint == target[anchor].fingerprint or found in replaced:
                continue
            if copy.may_be_outdated(found):
                after[anchor].append(_quoted(cell, "the cell above, which may be edited or only out of date"))
                counts["unsure"] += 1
            elif original.role in ("exercise", "check") or original.fingerprint == target[anchor].fingerprint:
                cell.update(id=at[anchor].id, metadata=at[anchor].metadata)
                at[anchor] = cell
                counts["answer" if original.role == "exercise" else "edited"] += 1
            else:
                after[anchor].append(_quoted(cell, "the cell above, which the lesson has changed since"))
                counts["quoted"] += 1
        elif original.key in answered:
            anchor = _END
            after[_END].append(cell)
            counts["answer"] += original.role == "exercise"
        else:
            if cell.cell_type == "markdown" and cell.source.startswith("#"):  # its whole section has gone
                anchor = _END
            if found.is_work:
                after[_END].append(_quoted(cell, "a cell that the lesson has dropped"))
            elif "question" in lessons.tags(cell) and _is_replied_to(copy.cells[k + 1 :]):
                after[_END].append(cell)

    body = after[_TOP] + [cell for place in target for cell in (at[place], *after[place])]
    end = [new_markdown_cell(_HEADING), *after[_END]] if after[_END] else []
    counts["left"] = len(after[_END])
    metadata = NotebookNode({**copy.lesson.metadata, **copy.notebook.metadata, **_ours(copy.lesson.metadata)})
    notebook = NotebookNode(copy.lesson, cells=supplied(body, end, copy), metadata=metadata)
    _tidy(notebook.cells, copy)
    lessons.drop_widgets(notebook)
    origin.record(notebook, list(target.values()))
    return notebook, [note.format(counts[kind]) for kind, note in _NOTES.items() if counts[kind]] + said


def _carry_settings(
    copy: Copy, at: dict[str, NotebookNode], after: dict[str, list[NotebookNode]]
) -> tuple[list[Found], list[str]]:
    """Where the lesson has changed a cell that holds the student's settings, put them into today's `settings` cell.

    Return the cells of the copy that this deals with, and what to tell the student.
    """
    code = [place for place, cell in at.items() if cell.cell_type == "code"]
    edited = {found.original.place: found for found in copy.cells if found.original and found.is_work}
    replaced, said = [], []
    for place, user in itertools.pairwise(code):
        if "settings" not in lessons.tags(at[place]):
            continue
        theirs = [edited[one] for one in (place, user) if one in edited]  # a release had both in the second
        outdated = [found for found in theirs if found.original not in copy.today or copy.may_be_outdated(found)]
        if not outdated:
            continue
        names: list[str] = []
        rewritten = [place]
        if place in edited and edited[place] not in outdated:  # the lesson has changed only the second cell
            _, names = settings.carried(at[place], at[user], copy.cells[: copy.cells.index(edited[place]) + 1])
            at[place] = NotebookNode(at[place], source=edited[place].cell.source)
            replaced.append(edited[place])
        for old in outdated:
            position = copy.cells.index(old) + 1
            source, values = settings.carried(at[place], at[user], copy.cells[:position])
            at[place] = NotebookNode(at[place], source=source)
            names += values
        if user in edited and edited[user] in outdated:
            source, options = settings.with_options(at[user], edited[user].cell)
            if options:  # `supply` knows the lesson's cells by identity, so a copy must be among the rewritten
                at[user] = NotebookNode(at[user], source=source)
                names += options
                rewritten.append(user)
        new = [Found(at[one], outdated[-1].original) for one in rewritten]
        copy.cells[position:position] = new  # so that `supply` finds what the values need
        outcome = f"Your settings are carried over: {', '.join(dict.fromkeys(names))}." if names else _NOT_CARRIED
        old_code = new_code_cell("\n\n".join(old.cell.source for old in outdated))
        after[place].append(_quoted(old_code, _SETTINGS.format(outcome)))
        replaced += [*outdated, *new]
        said.append(f"{outcome} Search the notebook for “Your version”.")
    return replaced, said


def _answered(cells: Sequence[Found]) -> set[str]:
    """The keys of the exercises in which the student changed or added a cell."""
    keys, key = set(), ""
    for found in cells:
        key = found.original.key if found.original else key
        if key and found.is_work and found.cell.source.strip():
            keys.add(key)
    return keys


def _is_replied_to(below: Sequence[Found]) -> bool:
    """Whether the student added a cell under a question, or under its hint or solution."""
    beside = itertools.takewhile(lambda found: not found.original or found.original.role in ("hint", "solution"), below)
    return any(not found.original and found.cell.source.strip() for found in beside)


def _quoted(cell: NotebookNode, what: str) -> NotebookNode:
    """The student's version of a lesson cell. Code becomes text, since it could undo a correction if it ran."""
    text = cell.source
    if cell.cell_type != "markdown":
        fence = max(["``", *re.findall(r"`+", text)], key=len) + "`"
        text = f"{fence}python\n{text}\n{fence}"
    quoted: NotebookNode = new_markdown_cell(f"**Your version** of {what}:\n\n{text}")
    if "attachments" in cell:
        quoted.attachments = cell.attachments
    return quoted


def _ours(metadata: NotebookNode) -> dict[str, NotebookNode]:
    return {name: value for name, value in metadata.items() if name in ("optcourse", "rise")}


def _tidy(cells: Sequence[NotebookNode], copy: Copy) -> None:
    """Give each cell an id of its own, and leave outputs under the student's work alone."""
    for found in copy.cells:
        if not found.is_work:
            lessons.drop_outputs(found.cell)
    taken = set()
    for cell in cells:
        if not re.fullmatch(r"[\w-]{1,64}", str(cell.get("id") or ""), re.ASCII) or cell.id in taken:
            cell.id = uuid.uuid4().hex[:8]
        taken.add(cell.id)
