"""Which cells are run for an answer. A cell that starts with ">" stands for one that the student wrote."""

import pytest

from optcourse.mark import answers, plan
from optcourse.mark.course import Lesson
from optcourse.names import names_in

LESSON = Lesson("01_tiny", "Tiny", "tiny", {"key": "Title"}, {"key": "1.1"}, {"key": "f"})
STUB = "def f():\n    '''To do.'''\n    return ..."
CHECK = 'check("key", f)'


def order(*cells):
    sources = {number: cell.removeprefix(">") for number, cell in enumerate(cells, start=1)}
    own = {number for number, cell in enumerate(cells, start=1) if cell.startswith(">")}
    sources, checks = answers.find(sources, own, LESSON, {})
    return [step.source if step.key else step.cell for step in plan.steps(sources, own, checks)]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["n = slow()", ">def f(n): return [k for k in range(n)]", CHECK], [2, "f"]),
        (["v = 1", "v = 2", "def g(): return v", "w = slow(v)", ">def f(): return g()", CHECK], [2, 3, 5, "f"]),
        (["v = 1", ">def f(): return v", "v = 2", CHECK, "v = 3"], [1, 2, 3, "f"]),
        (["v = []", "v.append(1)", "print(v)", ">def f(): return v", CHECK], [1, 2, 4, "f"]),
        (["import plots", "plots.draw()", ">def f(): return plots", CHECK], [1, 3, "f"]),
        (["v = 1", ">t = []", ">def g(): t.append(v)", ">g()", ">def f(): return t", CHECK], [1, 2, 3, 4, 5, "f"]),
        (["v = slow()", ">def f(x): return 1", ">print(f(v))", CHECK], [2, 3, "f"]),
        (["v = 1", ">%%time\ndef f(): return v", CHECK], [1, 2, "f"]),
        (["v = slow()", ">print(v)", ">def f(): return 1", CHECK, ">print(2)"], [2, 3, "f"]),
        (["from x import check", ">def f(): return 1", CHECK], [1, 2, "f"]),
        ([">def f(): return g()", CHECK, "x = slow()", "def g(): return 1", ">f = 0"], [1, 4, "f"]),
        ([">def f(): return max(1, 2)", CHECK, ">max = 0"], [1, "f"]),
        ([">def f(): return 1", ">def f(): return 2"], [1, 2, "f"]),
        ([">def f(): return 1", CHECK, ">def g(): return 2", '>print(check(answer=g, key="key"))'], [1, 3, 4, "g"]),
        ([">def f(:", CHECK, "f = slow()"], [1, "f"]),
        ([STUB, CHECK], [1, "f"]),
        ([">def f(): return 1", STUB, CHECK], [1, "f"]),
        ([">f = lambda: 1", STUB, CHECK], [1, "f"]),
        ([">def g(): return 1", '>check("key", g)', STUB, CHECK], [1, 2, "g"]),
        ([STUB, CHECK, ">def f(): return 1", ">def f(): return 2", ">f = 0"], [3, 4, "f"]),
        ([">def f(): return 1", CHECK, ">def f(): return 2"], [1, "f", 3, "f"]),
        ([">print(1)", '>check("other", f)'], []),
    ],
)
def test_order(cells, expected):
    assert order(*cells) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["def f(): return 1", CHECK], []),
        (["def f(): return 1", "def f(): return 2", CHECK], [(1, "f")]),
        (["def f(): return g()", "g = None", CHECK], [(1, "f")]),
        (["def f(): return 1\ndef f(): return 2", CHECK], [(1, "_f_0")]),
        (["def f(): return 1", CHECK, "def g(): return 2", 'check("key", g)'], [(2, "f"), (1, "f")]),
    ],
)
def test_which_earlier_versions_get_a_second_look(cells, expected):
    code = dict(enumerate(cells, start=1))
    own = {number for number in code if code[number] != CHECK}
    sources, counted = answers.find(code, own, LESSON, {})
    assert [step[:2] for step in answers.earlier(sources, own, LESSON, counted)[1]] == expected


@pytest.mark.parametrize(
    ("source", "sets", "reads", "later"),
    [
        ("x = x + 1; y += 1", "xy", "xy", ""),
        ("for i in v: t = i", "it", "v", ""),
        ("[i * c for i in v if i > d]", "", "cdv", ""),
        ("@d\ndef f(a, b=c):\n  def g(): return a + e + h\n  h = 1", "f", "cd", "e"),
        ("def f():\n  global c\n  c = 1", "f", "", "c"),
        ("class A(B):\n  x = y\n  def m(s): return z", "A", "By", "z"),
        ("import a.b, c as d\ntry: pass\nexcept E as e: e", "ade", "E", ""),
    ],
)
def test_names(source, sets, reads, later):
    names = names_in(source)
    assert (names.sets, names.reads, names.later) == (set(sets), set(reads), set(later))
