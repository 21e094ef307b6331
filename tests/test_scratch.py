"""A student's scratch cell, with its own `x`, `n` or `problem`, must not change what a later cell of a lesson shows."""

import ast
import builtins
import symtable

import pytest

from optcourse import lessons

# Beside these, a student may use any single letter.
COMMON = {
    *("problem", "prob", "model", "objective", "constraints", "rules", "outcome", "result", "solution", "status"),
    *("cost", "costs", "price", "prices", "profit", "value", "values", "weight", "weights", "budget", "capacity"),
    *("demand", "supply", "target", "total", "best", "plan", "table", "items", "limit", "bound"),
}


def inherited(source):
    """The names that a cell reads before it sets them, and those that its functions read from outside."""
    own, found = set(dir(builtins)), set()
    for statement in ast.parse(source).body:
        table = symtable.symtable(ast.unparse(statement), "cell", "exec")
        assigned = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_local()}
        if isinstance(statement, ast.FunctionDef):  # it may be called long after
            found |= read_from_outside(table.get_children()[-1])
        if isinstance(statement, ast.For | ast.While | ast.With | ast.If | ast.Try):
            own |= assigned
        if isinstance(statement, ast.AugAssign):
            found |= assigned - own
        found |= read_from_outside(table) - own
        own |= assigned
    return found


def read_from_outside(table):
    own = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_global() and symbol.is_referenced()}
    return own.union(*map(read_from_outside, table.get_children()))


@pytest.mark.parametrize(
    ("source", "names"),
    [
        ("x = 1\nprint(x + y)", {"y"}),
        ("x = x + 1", {"x"}),
        ("n += 1", {"n"}),
        ("n = 3\ndef f(k):\n    return k + n", {"n"}),
        ("for k in range(3):\n    print([k * j for j in z])", {"z"}),
    ],
)
def test_an_inherited_name_is_found(source, names):
    assert inherited(source) == names


@pytest.mark.parametrize("path", lessons.paths()[:3], ids=lambda path: path.stem)
def test_no_cell_inherits_a_name_that_a_student_would_use(path):
    found, settings = {}, set()
    for cell in lessons.read(path).cells:
        if cell.cell_type == "code":
            if names := {name for name in inherited(cell.source) - settings if len(name) == 1 or name in COMMON}:
                found[cell.id] = sorted(names)
            # Settings are the student's to change, and the next cell reads them.
            is_settings = "settings" in lessons.tags(cell)
            settings = set(symtable.symtable(cell.source, "cell", "exec").get_identifiers()) if is_settings else set()
    assert not found, "\n".join(f"{cell}: {', '.join(names)}" for cell, names in found.items())
