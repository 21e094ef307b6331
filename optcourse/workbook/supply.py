"""Keep a merged notebook running from the top: each cell must find the names that it found where it came from."""

import ast
import builtins
import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from optcourse import lessons
from optcourse.names import Names, names_in, parse
from optcourse.workbook.match import Copy

_COMMENT = "# Added by `lab --update`, because the next cell needs it."
_MAY_FAIL = "raises-exception"  # old code may fail on new data, and this tag lets Run All go on


@dataclass(eq=False)
class _Statement:
    cell: NotebookNode
    text: str
    names: Names
    own: bool  # it stands in an answer, or in a cell that the student added


def supplied(body: Sequence[NotebookNode], end: Sequence[NotebookNode], copy: Copy) -> list[NotebookNode]:
    """The cells, with a student's helper moved above its first use, and any definition that is lacking put back.

    A definition is lacking where the lesson has dropped or moved it, or where the student and today's lesson
    happen to use one name for two things. The cells at the `end` cannot disturb the lesson, so they get their old data.
    """
    own = [found.cell for found in copy.cells if found.is_work and (not found.original or found.original.key)]
    old = _statements((found.cell for found in copy.cells), own)
    lesson = _statements((cell for original, cell in copy.today.items() if not original.key), [])
    run = _Run([*body, *end], old, lesson)
    for cell in body:
        run.add(cell)
    run.past_lesson = True
    for cell in end:
        run.add(cell)
    return run.cells


def _statements(cells: Iterable[NotebookNode], own: Sequence[NotebookNode]) -> list[_Statement]:
    statements = []
    for cell in cells:
        if cell.cell_type == "code":
            is_own = any(cell is one for one in own)
            statements += [_Statement(cell, text, names, is_own) for text, names in _split(cell.source)]
    return statements


@functools.lru_cache(maxsize=1024)  # most cells are in the copy, in the lesson and in the result
def _split(source: str) -> list[tuple[str, Names]]:
    tree = parse(source)
    return [(text, names_in(text)) for text in map(ast.unparse, tree.body if tree else [])]


class _Run:
    """Lays the cells out in order, and follows which statement set each name last."""

    def __init__(self, cells: Sequence[NotebookNode], old: list[_Statement], lesson: list[_Statement]) -> None:
        self.cells: list[NotebookNode] = []
        self.past_lesson = False
        self._homes = old, lesson
        self._waiting = {id(cell) for cell in cells}
        self._latest: dict[str, _Statement] = {}
        self._ran: set[str] = set()
        self._set_somewhere = {name for statement in _statements(cells, []) for name in statement.names.sets}

    def add(self, cell: NotebookNode) -> None:
        if id(cell) not in self._waiting:
            return
        self._waiting.remove(id(cell))
        for home in self._homes:
            if statements := [statement for statement in home if statement.cell is cell]:
                names, position = names_in(cell.source), home.index(statements[0])
                if statements[0].own and any(self._is_other_data(name, home, position) for name in names.reads):
                    cell.metadata["tags"] = sorted({*lessons.tags(cell), _MAY_FAIL})
                if lacking := self._lacking(names, home, position):
                    self.cells.append(new_code_cell("\n".join([_COMMENT, *lacking]), metadata={"tags": [_MAY_FAIL]}))
                self._note(statements)
        self.cells.append(cell)

    def _lacking(self, names: Names, home: list[_Statement], position: int) -> list[str]:
        """The statements to run first, for code with these names that stood at this position of its home."""
        wanted = names.reads | (names.later - names.sets)
        lacking = self._starred(wanted, home[:position])
        for name in sorted(wanted):
            source, seen = self._source(name, home, position), self._latest.get(name)
            if source is None or source is seen or (seen and "settings" in lessons.tags(source.cell)):
                continue
            if self.past_lesson and name not in source.names.code:
                group = [statement for statement in home if statement.cell is source.cell]  # which may solve a model
            elif seen is None or (seen.text != source.text and (seen.own or source.own)):
                group = [source]
            else:
                continue
            if source.own and id(source.cell) in self._waiting:
                self.add(source.cell)
                continue
            self._set_somewhere.add(name)
            text = "\n".join(statement.text for statement in group)
            lacking += [*self._lacking(names_in(text), home, home.index(group[0])), text]
            self._note(group)
        return lacking

    def _starred(self, wanted: set[str], above: list[_Statement]) -> list[str]:
        """The imports of `*` that have not run, if a name can have come from nowhere else."""
        if wanted <= {*self._set_somewhere, *dir(builtins)}:
            return []
        stars = [one for one in above if "*" in one.names.sets and one.text not in self._ran]
        self._note(stars)
        return [one.text for one in stars]

    def _source(self, name: str, home: list[_Statement], position: int) -> _Statement | None:
        below = [] if name in self._set_somewhere else home[position:]
        return next((one for one in [*reversed(home[:position]), *below] if name in one.names.sets), None)

    def _is_other_data(self, name: str, home: list[_Statement], position: int) -> bool:
        source, seen = self._source(name, home, position), self._latest.get(name)
        return source is not None and name not in source.names.code and (seen is None or seen.text != source.text)

    def _note(self, statements: Sequence[_Statement]) -> None:
        self._ran.update(statement.text for statement in statements)
        self._latest |= {name: statement for statement in statements for name in statement.names.sets}
