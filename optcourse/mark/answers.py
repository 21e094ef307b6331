"""Find the student's answer to each exercise, wherever in the notebook they wrote it."""

import ast
import re
from collections.abc import Collection, Iterator, Mapping, Sequence, Set

from optcourse.mark.course import Lesson
from optcourse.mark.plan import Step
from optcourse.names import Names, names_in, parse


def find(
    code: Mapping[int, str], own: Set[int], lesson: Lesson, texts: Mapping[int, str]
) -> tuple[dict[int, str], list[Step]]:
    """The cells that may run, and what to check. An exercise passes if one of its steps does.

    The last check of an exercise counts, and so does a later version of the function below it. A stub does not undo
    an answer above it. `code` has the code cells by number, `own` the numbers of the student's, and `texts` the code
    in their text cells, which counts only for an exercise that has no other answer.
    """
    sources, steps = dict(code), []
    calls = list(checks(code, lesson))
    for key, function in lesson.functions.items():
        versions = [number for number in sorted(own) if defines(code[number], function)]
        if not versions:
            versions = [number for number, text in texts.items() if parse(text) and defines(text, function)][-1:]
            sources |= {number: texts[number] for number in versions}
        if versions:
            sources = {number: _without_stub(source, function) for number, source in sources.items()}
        made = [call for call in calls if call.key == key]
        in_earnest = [call for call in made if call.source != function or (versions and versions[0] <= call.cell)]
        steps += in_earnest[-1:] if in_earnest or versions else made[-1:]
        if versions and not (in_earnest and versions[-1] <= in_earnest[-1].cell):
            steps.append(Step(versions[-1], function, key, f"This is the answer in cell {versions[-1]}."))
    return dict(sorted(sources.items())), steps


def earlier(
    code: Mapping[int, str], own: Set[int], lesson: Lesson, counted: Sequence[Step]
) -> tuple[dict[int, str], list[Step]]:
    """The cells and checks for the versions that the student's later code may have displaced or broken.

    They earn nothing. If one passes where the `counted` checks fail, a person should look.
    """
    sources, steps = dict(code), list(checks(code, lesson))
    for key, function in lesson.functions.items():
        for number in (number for number in sorted(own) if defines(code[number], function)):
            sources[number], names = _with_a_name_for_each(sources[number], function)
            steps += [Step(number, name, key) for name in names]

    def is_same(step: Step, other: Step) -> bool:
        is_undisturbed = step.cell <= other.cell and not any(step.cell < number <= other.cell for number in own)
        return (step.key, step.source) == (other.key, other.source) and is_undisturbed

    return sources, [step for step in steps if not any(is_same(step, other) for other in counted)]


def _with_a_name_for_each(source: str, function: str) -> tuple[str, list[str]]:
    """The cell, changed to keep each version of the function that it replaces, and the names of all its versions."""
    statements: list[str] = []
    names: list[str] = []
    for node in (parse(source) or ast.Module([], [])).body:
        if function in Names([node]).sets:
            if names:
                statements.append(f"{names[-1]} = {function}")
            names.append(f"_{function}_{len(names)}")
        statements.append(ast.unparse(node))
    return "\n".join(statements) if len(names) > 1 else source, [*names[:-1], function]


def checks(sources: Mapping[int, str], lesson: Lesson) -> Iterator[Step]:
    """Each `check(key, function)` of this lesson. A key that two lessons have goes by the `check` imported last."""
    topic = lesson.topic
    for number, source in sources.items():
        topic = [topic, *re.findall(r"course_lib\.exercises\.(\w+)", source)][-1]
        tree = parse(source) if "check" in source else None
        calls = [node for node in ast.walk(tree or ast.Pass()) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda call: call.lineno):
            given = dict(zip(("key", "answer"), call.args, strict=False))
            given |= {str(word.arg): word.value for word in call.keywords}
            match call.func, given:
                case (
                    ast.Name(id="check") | ast.Attribute(attr="check"),
                    {"key": ast.Constant(value=str(key)), "answer": answer},
                ) if key in lesson.titles and (topic == lesson.topic or key not in lesson.shared):
                    yield Step(number, ast.unparse(answer), key)


def held(code: Mapping[int, str], written: Collection[str], course: Collection[Lesson]) -> list[Lesson]:
    """The lessons that a notebook holds exercises of. `written` is the student's own code.

    A function's name is a sign only where there is no other, since a helper may have it by chance.
    """
    text = "\n".join(code.values())

    def is_plain(lesson: Lesson) -> bool:
        return (
            f"course_lib.exercises.{lesson.topic}" in text
            or any(call.key not in lesson.shared for call in checks(code, lesson))
            or any(line in source for line in lesson.signatures for source in written)
        )

    def is_named(lesson: Lesson) -> bool:
        functions = [function for key, function in lesson.functions.items() if key not in lesson.shared]
        return any(defines(source, function) for function in functions for source in written)

    return list(filter(is_plain, course)) or list(filter(is_named, course))


def defines(source: str, function: str) -> bool:
    """Whether a cell holds a version of this function that is more than its stub."""
    if function not in source:
        return False
    source = _without_stub(source, function)
    names = names_in(source)
    if parse(source) is None:
        return function in names.sets
    return function in names.code or bool(re.search(rf"^{function} *= *(lambda\b|[^\W\d]\w* *$)", source, re.MULTILINE))


def _without_stub(source: str, function: str) -> str:
    if f"def {function}(" not in source or not (tree := parse(source)):
        return source
    kept = [node for node in tree.body if not _is_stub(node, function)]
    return source if kept == tree.body else "\n".join(map(ast.unparse, kept))


def _is_stub(node: ast.stmt, function: str) -> bool:
    if not isinstance(node, ast.FunctionDef) or node.name != function:
        return False
    exits = [ast.unparse(part) for part in ast.walk(node) if isinstance(part, ast.Return | ast.Yield | ast.YieldFrom)]
    return len(exits) == 1 and re.fullmatch(r"return [(\[]?(\.\.\.(, )?)+[)\]]?", exits[0]) is not None
