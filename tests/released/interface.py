"""The library's public interface as plain data, so that today's can be compared with a release's.

`python -m tests.released.interface` prints it. Each release's `interface.json` is taken from that.
"""

import dataclasses
import importlib
import inspect
import json

TOPICS = ("partition", "balancing", "allocation")
MODULES = [
    *(f"course_lib.{name}" for name in (*TOPICS, "data", "solver")),
    *(f"course_lib.plots.{name}" for name in ("style", "picture", "stepper", "explorer")),
    *(f"course_lib.{kind}.{topic}" for kind in ("plots", "exercises") for topic in TOPICS),
]


def public_names(module):
    """Its `__all__`, or a package's functions, or else its constants and what it defines itself."""
    if hasattr(module, "__all__"):
        return list(module.__all__)
    if hasattr(module, "__path__"):
        return [name for name, _ in inspect.getmembers(module, inspect.isfunction)]
    own = {name: value for name, value in vars(module).items() if name[0] != "_" and len(name) > 1}
    return [name for name, value in own.items() if name.isupper() or getattr(value, "__module__", 0) == module.__name__]


def parameters(function):
    """Each parameter as a list of its name, its kind and, if it has one, its default."""
    return [
        [p.name, p.kind.name, *([] if p.default is p.empty else [repr(p.default)])]
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]


def describe(value):
    if inspect.isclass(value) and issubclass(value, BaseException):
        return {"bases": [base.__name__ for base in value.__mro__]}
    if inspect.isclass(value):
        fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        members = {name: describe(getattr(value, name, None)) for name in [*fields, *dir(value)] if name[0] != "_"}
        return {"members": members}
    return {"parameters": parameters(value)} if inspect.isroutine(value) else {}


def interface():
    modules = map(importlib.import_module, MODULES)
    return {f"{m.__name__}.{name}": describe(getattr(m, name)) for m in modules for name in public_names(m)}


if __name__ == "__main__":
    print("{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(what)}" for name, what in interface().items()) + "\n}")
