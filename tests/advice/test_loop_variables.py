"""Each way to make functions in a loop, once. tests/allocation tries each function that gives the warning."""

import linecache

import pytest

from course_lib.loop_variables import shared_by

SHARED = [
    "f = [lambda s: a / (s + 1) for a in w]",
    "f = {a: lambda s: a / (s + 1) for a in w}",
    "f = (lambda s: a / (s + 1) for a in w)",
    "f = [lambda s: a / (s + 1) for a in w if a for _ in 'x']",
    "f = [lambda s, b=b: a * b / (s + 1) for a, b in zip(w, w)]",
    "h = [lambda s: a * s for a in w]\nf = [lambda s, b=b: 1 - b(s) / 9 for b in h]",
    "f = [lambda s: a * s for a in w]",
    "f = []\nfor a in range(3):\n    f.append(lambda s: w[a] / (s + 1))",
    "f = []\nfor b in w:\n    a = 2 * b\n    def h(s):\n        return sum(a / (s + 1) for _ in 'x')\n    f.append(h)",
    "f, a = [], 0\nwhile a < 3:\n    f.append(lambda s: a / (s + 1))\n    a += 1",
    "def make():\n    f = []\n    for a in w:\n        f.append(lambda s: a / (s + 1))\n    return f\nf = make()",
    "f = []\nfor a in w:\n    for b in w:\n        f.append(lambda s, b=b: a * b / (s + 1))",
    "def make():\n    f = []\n    for b in w:\n        a = 2 * b\n        f.append(lambda s: a / (s + 1))\n"
    "    return f\nf = make()",
]
SOUND = [
    "f = []\nfor b in w:\n    a = 0.9\n    c = abs(a)\n    f.append(lambda s, b=b: b * c * a**s)",
    "f = []\nfor b in w:\n    def a(s):\n        return 1 / (s + 1)\n    f.append(lambda s, b=b: b * a(s))",
    "f = []\nfor b in w:\n    def a(s, b=b):\n        return a(s - 1, b) / 2 if s else b\n    f.append(a)",
    "for a in w:\n    f = []\n    for b in w:\n        f.append(lambda s, b=b: a * b / (s + 1))",
    "for a in w:\n    f = [lambda s, b=b: a * b / (s + 1) for b in w]",
    "f = [lambda s, a=a: a / (s + 1) for a in w]",
    "f = [lambda s: 1 / (s + 1) for a in w]",
    "a = 2\nf = [lambda s: a / (s + 1)] * 3",
    "a = 2\nf = [lambda s: a / (s + 1) for _ in w]",
    "def make(a):\n    return [lambda s: a / (s + 1) for _ in w]\nf = make(2)",
    "def make(a):\n    return lambda s: a / (s + 1)\nf = [make(a) for a in w]",
    "f = [(lambda a: lambda s: a / (s + 1))(a) for a in w]",
    "for a in w:\n    pass\nf = [lambda s, b=b: a * b / (s + 1) for b in w]",
    "f = []\nfor real in w:\n    f.append(lambda s, b=real: b.real / (s + 1))",
    "for a in w:\n    f = []\n    for b in w:\n        f.append(lambda s, b=b: a * b / (s + 1))\n    look(f)\n"
    "f = f[:1] * 3",
]


def names_found(code, monkeypatch):
    """What is found at the end of a script that has no source, and after a notebook's cell has finished."""
    found = []

    def look(functions):
        found.append(shared_by(functions.values() if isinstance(functions, dict) else functions))

    exec(f"{code}\nlook(f)", {"w": [1, 2, 3], "look": look})
    monkeypatch.setitem(linecache.cache, "<cell>", (len(code), None, code.splitlines(True), "<cell>"))
    exec(compile(code, "<cell>", "exec"), names := {"w": [1, 2, 3], "look": look})
    look(names["f"])
    return set(found)


@pytest.mark.parametrize("code", SHARED)
def test_functions_that_share_a_loop_s_variable_are_noticed(code, monkeypatch):
    assert names_found(code, monkeypatch) == {"a"}


@pytest.mark.parametrize("code", SOUND)
def test_functions_that_are_rightly_alike_are_not(code, monkeypatch):
    assert names_found(code, monkeypatch) == {None}
