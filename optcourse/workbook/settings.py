"""Carry a student's file, columns and budget over into the lesson's `settings` cell."""

import ast
from collections.abc import Iterator, Sequence

from nbformat import NotebookNode

from optcourse.names import names_in, parse
from optcourse.workbook.match import Found


def carried(settings: NotebookNode, user: NotebookNode, above: Sequence[Found]) -> tuple[str, list[str]]:
    """The text of the `settings` cell with the student's values, and the names of those that differ from the lesson's.

    `user` is the lesson's cell that uses the settings. `above` has the cells of the student's copy, down to the one
    that held their settings.
    """
    ours, theirs = dict(_assignments(settings)), _values(user, above)
    texts = {name: _as_text(theirs[name]) for name in ours if name in theirs}
    changed = [
        name for name, text in texts.items() if text != _as_text(ours[name]) and name not in names_in(text).reads
    ]
    source = settings.source
    for name in sorted(changed, key=lambda name: (ours[name].lineno, ours[name].col_offset), reverse=True):
        source = _replaced(source, ours[name], texts[name])
    return source, changed


def with_options(user: NotebookNode, theirs: NotebookNode) -> tuple[str, list[str]]:
    """The text of the `user` cell with the options that the student gave `read_table`, and the names of those.

    These are the ones that the lesson has no setting for, such as `sheet=2`.
    """
    ours, given = _reading(user), _reading(theirs)
    if not ours or not given:
        return user.source, []
    options, changed = {word.arg: word.value for word in ours.keywords}, []
    for word in given.keywords:
        pattern = options.get(word.arg)
        is_covered = pattern and (any(_paired(pattern, word.value)) or ast.dump(pattern) == ast.dump(word.value))
        if word.arg and not is_covered:
            options[word.arg] = word.value
            changed.append(word.arg)
    call = ast.Call(ours.func, ours.args, [ast.keyword(name, value) for name, value in options.items()])
    return _replaced(user.source, ours, _as_text(call)) if changed else user.source, changed


def _reading(cell: NotebookNode) -> ast.Call | None:
    calls = (node for node in ast.walk(parse(cell.source) or ast.Pass()) if isinstance(node, ast.Call))
    return next((call for call in calls if ast.unparse(call.func).endswith("read_table")), None)


def _values(user: NotebookNode, above: Sequence[Found]) -> dict[str, ast.expr]:
    """What the student's cell ran with: the values that they gave its names, and the arguments that it passed."""
    cell = above[-1].cell
    names = names_in(cell.source)
    latest = {name: (value, found) for found in above for name, value in _assignments(found.cell)}
    values = {
        name: value for name, (value, found) in latest.items() if found.is_work and name in names.sets | names.reads
    }
    return values | {name: values.get(ast.unparse(value), value) for name, value in _arguments(user, cell)}


def _assignments(cell: NotebookNode) -> Iterator[tuple[str, ast.expr]]:
    tree = parse(cell.source) if cell.cell_type == "code" else None
    for statement in tree.body if tree else []:
        match statement:
            case ast.Assign(targets=[target], value=value) | ast.AnnAssign(target=target, value=ast.expr() as value):
                yield from _paired(target, value)


def _arguments(user: NotebookNode, theirs: NotebookNode) -> Iterator[tuple[str, ast.expr]]:
    """Where the lesson passes `labels=column` and the student passed `labels="Part"`, `column` is "Part"."""
    given = _passed(theirs)
    for where, pattern in _passed(user).items():
        if where in given:
            yield from _paired(pattern, given[where])


def _passed(cell: NotebookNode) -> dict[tuple[str, str | int | None], ast.expr]:
    """Each argument in a cell, by its function and its keyword or position. Only a function's first call counts."""
    passed: dict[tuple[str, str | int | None], ast.expr] = {}
    for node in ast.walk(parse(cell.source) or ast.Pass()):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            for where, value in (*enumerate(node.args), *((word.arg, word.value) for word in node.keywords)):
                passed.setdefault((ast.unparse(node.func), where), value)
    return passed


def _paired(pattern: ast.expr, value: ast.expr) -> Iterator[tuple[str, ast.expr]]:
    """Each name in `pattern` with its part of `value`, as in `a, b = 1, 2`."""
    match pattern, value:
        case ast.Name(id=name), _:
            yield name, value
        case (ast.Tuple(elts=names) | ast.List(elts=names), ast.Tuple(elts=parts) | ast.List(elts=parts)):
            for one, part in zip(names, parts, strict=True) if len(names) == len(parts) else ():
                yield from _paired(one, part)


def _as_text(value: ast.expr) -> str:
    """A value as Python, with the double quotes that the lessons use."""
    text = ast.unparse(value)
    return text if '"' in text or "\\'" in text else text.replace("'", '"')


def _replaced(source: str, node: ast.expr, text: str) -> str:
    lines = source.encode().splitlines(keepends=True)  # a node's columns count bytes
    before = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
    after = b"".join(lines[(node.end_lineno or 1) - 1 :])[node.end_col_offset :]
    return before.decode() + text + after.decode()
