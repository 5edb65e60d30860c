import io
import random
import sys

import pytest
from hypothesis import HealthCheck, settings

import acosim

from support import ENVIRONMENT, ROOT, sample

sys.path.append(str(ROOT))  # for benchmarks/; it comes last, so that an installed acosim is tested

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=150, derandomize=True, **_COMMON)
settings.register_profile("fuzz", max_examples=20_000, **_COMMON)  # --hypothesis-profile=fuzz
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def repeatable_seeds(request, monkeypatch):
    """Runs without a seed still get different ones, but the same in every run of the test."""
    source = random.Random(request.node.name)
    monkeypatch.setattr("acosim._base.checks.urandom", source.randbytes)


@pytest.fixture
def file(tmp_path):
    """Writes text or bytes under a name, and returns the path."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(params=["C", "plain"])
def binding(request, monkeypatch):
    """With Lua's C functions, and as on a platform that cannot have them."""
    if request.param == "plain":
        monkeypatch.setenv("_ACOSIM_PLAIN_LUA", "1")
        monkeypatch.setitem(ENVIRONMENT, "_ACOSIM_PLAIN_LUA", "1")
    return request.param


@pytest.fixture(params=["5.1", "5.4"])
def lua(request, file):
    """Runs Lua source, on the three-vertex graph by default, and returns what it printed."""

    def run(source, /, graph=sample("triangle.wf"), **options):  # noqa: B008
        output = io.StringIO()
        options = {"seed": 1, "lua": request.param} | options
        acosim.run_script(file("test.lua", source), graph, output=output, **options)
        return output.getvalue()

    return run
