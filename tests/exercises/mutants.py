"""Prove the checks by breaking each worked solution in every small way that a rule can list.

    python -m tests.exercises.mutants [TOPIC-KEY ...]

A mutant that passes its check is tried on many wider cases. There the exercise's judge referees it by enumeration or
by a property, and knows nothing of the worked solution. If it is wrong on one, the check lacks that case.
"""

import ast
import contextlib
import copy
import dataclasses
import functools
import itertools
import random
import sys
from collections import Counter

import numpy as np

from course_lib.exercises.checker import verdict_on
from tests.exercises.course import TASKS

SWAPS = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE, ast.Eq],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE, ast.Eq],
    ast.Eq: [ast.LtE, ast.GtE],
    ast.NotEq: [ast.Lt, ast.Gt],
    ast.In: [ast.NotIn],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add, ast.Div],
    ast.Div: [ast.FloorDiv, ast.Mult],
    ast.FloorDiv: [ast.Div],
    ast.Pow: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
OPPOSITES = [("min", "max"), ("argmin", "argmax"), ("all", "any"), ("floor", "ceil"), ("Minimize", "Maximize")]
RENAMES = dict(OPPOSITES) | {b: a for a, b in OPPOSITES} | {"sum": "max", "mean": "max", "abs": "square"}
BENDS = {
    "cast to integers": lambda values: values.astype(np.int64),
    "rounded": lambda values: values.round(2),
    "capped": lambda values: values.clip(max=100),
    "kept from 0 up": lambda values: values.clip(min=0),
}


def is_numeric(value):
    plain = isinstance(value, int | float | np.number | np.ndarray) and not isinstance(value, bool)
    listed = isinstance(value, list) and all(isinstance(entry, int | float) for entry in value)
    return (plain or listed) and np.asarray(value).dtype.kind in "if"


def bend(how, value):
    """A number, array or list of numbers, damaged as `BENDS` says."""
    if not is_numeric(value) or not np.size(value):
        return value
    with np.errstate(invalid="ignore"):  # an infinity is cast to nonsense, as it would be in a student's code
        bent = BENDS[how](np.asarray(value))
    return bent if isinstance(value, np.ndarray) else bent.tolist()


def variants(node):
    """The nodes that might stand for this one after a slip."""

    def changed(**fields):
        return type(node)(**dict(ast.iter_fields(node)) | fields)

    def without_each(field):
        entries = getattr(node, field)
        return (changed(**{field: entries[:k] + entries[k + 1 :]}) for k in range(len(entries)))

    match node:
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                yield from (changed(ops=[*ops[:k], new(), *ops[k + 1 :]]) for new in SWAPS.get(type(op), []))
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op):
            yield from (changed(op=new()) for new in SWAPS.get(type(op), []))
            if isinstance(node, ast.BinOp):
                yield from (node.left, node.right)
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
            if value > 10:
                yield ast.Constant(value // 3)
        case ast.Name(id=name, ctx=ast.Load()) if name in RENAMES:
            yield changed(id=RENAMES[name])
        case ast.Attribute(attr=name) if name in RENAMES:
            yield changed(attr=RENAMES[name])
        case ast.Attribute(attr="inf"):
            yield ast.Constant(1000)
        case ast.List(ctx=ast.Load()):
            yield from without_each("elts")
        case ast.comprehension():
            yield from without_each("ifs")
        case ast.Expr(value=ast.Call()) | ast.Break() | ast.Continue():
            yield ast.Pass()
        case ast.Call(func=function, args=args, keywords=keywords):
            name = ast.unparse(function)
            if name == "cp.Variable" and not keywords:
                kinds = ("integer", "nonneg")
                yield from (changed(keywords=[ast.keyword(kind, ast.Constant(True))]) for kind in kinds)
            if name == "range":
                yield changed(args=[*args[:-1], ast.BinOp(args[-1], ast.Sub(), ast.Constant(1))])
            if name in ("sorted", "abs", "np.abs", "cp.abs", "np.sort"):
                yield args[0]


def noted(node):
    """The node with one value passed through `note`: each parameter of a function, or what is assigned or returned."""
    if isinstance(node, ast.FunctionDef):
        for name in (argument.arg for argument in node.args.args):
            new = copy.copy(node)
            new.body = [*ast.parse(f"{name} = note({name})").body, *node.body]
            yield new
    elif isinstance(node, ast.Assign | ast.Return) and node.value:
        new = copy.copy(node)
        new.value = ast.parse(f"note(({ast.unparse(node.value)}))", mode="eval").body
        yield new


def replaced(tree, k, new):
    """The code of the tree, with `new` for its k-th node."""
    old = next(itertools.islice(ast.walk(tree), k, None))
    return ast.unparse(ast.fix_missing_locations(copy.deepcopy(tree, {id(old): new})))


def bends_that_bite(task, code, cases):
    """The bends that would alter the value that `code` passes to `note`, on any of the cases."""
    biting = set()

    def note(value):
        if is_numeric(value):
            biting.update(how for how in BENDS.keys() - biting if not np.array_equal(bend(how, value), value))
        return value

    def call_and_leave(*arguments):
        answer(*arguments)
        raise StopIteration

    answer = task.function(code, note=note)
    for case in cases:
        with contextlib.suppress(StopIteration):
            task.exercise.judge(call_and_leave, **case)
    return [how for how in BENDS if how in biting]


def mutants(task, cases):
    """The code of each mutant of the worked solution, in a seeded order. A bend must alter something on `cases`."""
    tree = ast.parse(task.solution)
    nodes = list(enumerate(ast.walk(tree)))
    changes = [(k, new, None) for k, node in nodes for new in variants(node)]
    changes += [(k, new, how) for k, node in nodes for new in noted(node) for how in BENDS]
    random.Random(0).shuffle(changes)
    biting = functools.cache(lambda code: bends_that_bite(task, code, cases))
    seen = {ast.unparse(tree)}
    for k, new, how in changes:
        code = replaced(tree, k, new)
        if how and how not in biting(code):
            continue
        code = code.replace("note(", f"bend({how!r}, ")
        if code not in seen:
            seen.add(code)
            yield code


def uses_solver(task):
    return "cp." in task.solution


def wide_cases(task, count):
    """Cases from the exercise's `WIDE`, or else those that its own cases give with other seeds."""
    if wide := task.listed("WIDE"):
        rng = np.random.default_rng(1)
        return [wide[0](rng) for _ in range(count)]
    own = set(map(repr, task.exercise.cases(np.random.default_rng(0))))
    cases = (case for seed in range(1, count) for case in task.exercise.cases(np.random.default_rng(seed)))
    return list(itertools.islice((case for case in cases if repr(case) not in own), count))


def sample(task):
    """The mutants that the tests try, and their wide cases."""
    size, count = (6, 8) if uses_solver(task) else (16, 60)
    cases = wide_cases(task, count)
    return list(itertools.islice(mutants(task, cases[:5]), size)), cases


def on_wide_cases(task, answer, cases):
    return verdict_on(dataclasses.replace(task.exercise, cases=lambda _: cases), answer, draw=False)


def fate(task, code, cases):
    """Either "caught", or "equivalent" on all of `cases`, or else the verdict that shows the mutant to be wrong."""
    answer = task.function(code, bend=bend)
    if not task.verdict(answer).passed:
        return "caught"
    verdict = on_wide_cases(task, answer, cases)
    return "equivalent" if verdict.passed else f"{code}\n{verdict}"


def main(names):
    totals = Counter()
    for name in names or TASKS:
        task, counts = TASKS[name], Counter()
        cases = wide_cases(task, 40 if uses_solver(task) else 300)
        for code in mutants(task, cases[:60]):
            outcome = fate(task, code, cases)
            if outcome not in ("caught", "equivalent"):
                print(f"A wrong mutant of {name} passes:\n{outcome}\n")
                outcome = "survived"
            counts.update(["mutants", outcome])
        print(name, dict(counts), flush=True)
        totals += counts
    print("In all", dict(totals))
    return bool(totals["survived"])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
