"""Work that the copies of a lesson have in common is done once.

Every cell of every release is run. What a later copy does too is made cheap: the same call of a plot function is not
made twice, the same cell's figures are built but not rendered, and the same solution is checked on one case.
"""

import dataclasses
import functools
import inspect
import itertools
import pickle
import sys

from course_lib.plots import allocation, balancing, partition
from course_lib.plots.picture import Picture, picture
from optcourse import lessons
from tests.released.pinned import NOTEBOOKS

_CALLS = {}  # what each call of a plot function gave, in any notebook


@functools.cache
def cells_of(path):
    return lessons.read(path).cells


def later_cells(path):
    """The cells of the later copies of this lesson. Today's are run by nbval, and checked in tests/exercises."""
    copies = [*NOTEBOOKS[NOTEBOOKS.index(path) + 1 :], *lessons.paths()]
    return [cell for copy in copies if copy.name == path.name for cell in cells_of(copy)]


class Drawing:
    """Stands in for `picture`. It renders the next figure if `render` is true, and then no more."""

    def __init__(self, monkeypatch):
        self.render = False
        for name, module in list(sys.modules.items()):
            # Its own module keeps the real one, or a module that is imported later would keep the stand-in.
            if name.startswith("course_lib.") and name != picture.__module__ and vars(module).get("picture") is picture:
                monkeypatch.setattr(module, "picture", self)
        for topic in (partition, balancing, allocation):
            for name, function in inspect.getmembers(topic, inspect.isfunction):
                monkeypatch.setattr(topic, name, once(function))

    def __call__(self, figure, name, alt):
        render, self.render = self.render, False
        return picture(figure, name, alt) if render else Picture(name, alt, b"")


def once(function):
    """`function`, called only with data that it has not had before."""

    @functools.wraps(function)
    def remembering(*arguments, **options):
        if (data := as_bytes([*arguments, *options.items()])) is None:
            return function(*arguments, **options)
        if (function, data) not in _CALLS:
            _CALLS[function, data] = function(*arguments, **options)
        return _CALLS[function, data]

    return remembering


def as_bytes(data):
    """None if the data holds a notebook's own function or class, which pickle would know only by its name."""
    try:
        packed = pickle.dumps(data)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return None if b"__main__" in packed else packed


def check_one_case(monkeypatch, checker, key):
    exercise = checker.exercises[key]
    brief = dataclasses.replace(exercise, cases=lambda rng: itertools.islice(exercise.cases(rng), 1))
    monkeypatch.setitem(checker.exercises, key, brief)
