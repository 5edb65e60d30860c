"""Every public name explains itself and its arguments, and the examples in the docstrings run."""

import ast
import functools
import inspect
import re
import textwrap

import pytest

import acosim

MAIN = ["Rule", "Simulation", "compare", "generate", "read", "run_script", "solve", "sweep"]
MADE_BY_USERS = ["Simulation"]  # Instances of the other classes come from acosim's functions.
METHODS = (property, functools.cached_property, classmethod, staticmethod)


def own_bases(cls):
    return [base for base in cls.__mro__ if base.__module__.startswith("acosim")]


def public_names():
    for name in sorted(set(acosim.__all__) - {"__version__"}):
        yield name, (value := getattr(acosim, name))
        for base in own_bases(value) if inspect.isclass(value) else ():
            for key, member in vars(base).items():
                if key[0] != "_" and (inspect.isfunction(member) or isinstance(member, METHODS)):
                    yield f"{name}.{key}", getattr(value, key)


PUBLIC = dict(public_names())


def docstring(name):
    """Not inspect.getdoc, which would take that of a base class."""
    return inspect.cleandoc(PUBLIC[name].__doc__ or "")


def described(name, heading):
    section = re.search(rf"^{heading}:\n((?:    .*\n?)+)", docstring(name), re.MULTILINE)
    return re.findall(r"^    \**(\w+): \S", section[1], re.MULTILINE) if section else []


def fields(cls):
    """Those that the class declares, and those that its __init__ sets."""
    found = {name for base in own_bases(cls) for name in inspect.get_annotations(base)}
    init = cls.__init__
    if inspect.isfunction(init) and init.__code__.co_filename.endswith(".py"):
        nodes = ast.walk(ast.parse(textwrap.dedent(inspect.getsource(init))))
        stored = (n for n in nodes if isinstance(n, ast.Attribute) and type(n.ctx) is ast.Store)
        found |= {node.attr for node in stored}
    return {name for name in found if name[0] != "_"}


def examples(name):
    return re.findall(r"^Example:\n    ```python\n(.*?)^    ```", docstring(name), re.DOTALL | re.M)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_describes_each_argument_and_field(name):
    value = PUBLIC[name]
    assert docstring(name).partition("\n")[0].endswith(".")
    if inspect.isclass(value):
        assert set(described(name, "Attributes")) == fields(value)
    if inspect.isroutine(value) or name in MADE_BY_USERS:
        arguments = [each for each in inspect.signature(value).parameters if each != "self"]
        assert described(name, "Args") == arguments


@pytest.mark.parametrize("name", sorted({*MAIN, *(n for n in PUBLIC if "```" in docstring(n))}))
def test_the_example_runs(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (example,) = examples(name)
    exec(textwrap.dedent(example), {"__name__": "__main__"})
    assert capsys.readouterr().out
