"""Generated graphs."""

import io

import numpy as np
from scipy import sparse

import acosim


def from_scenario(name: str, **parameters: int) -> acosim.Graph:
    """The graph that one of the thesis's scenarios builds."""
    script = acosim.bundled(f"scripts/{name}.lua")
    result = acosim.run_script(script, parameters=parameters, iterations=0, output=io.StringIO())
    assert result.simulation
    assert isinstance(result.simulation.problem, acosim.Graph)
    return result.simulation.problem


def grid(vertices: int) -> acosim.Graph:
    """Two-way streets of random lengths, with the destination in the middle."""
    side = round(vertices**0.5)
    ids = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([ids[:, :-1].ravel(), ids[:-1].ravel()])
    heads = np.concatenate([ids[:, 1:].ravel(), ids[1:].ravel()])
    lengths = np.random.default_rng(1).uniform(1, 10, len(tails)).round(2)
    matrix = sparse.coo_array((lengths, (tails, heads)), shape=(ids.size, ids.size))
    return acosim.Graph.from_scipy(matrix + matrix.T, int(ids[side // 2, side // 2]))


def complete(vertices: int) -> acosim.Graph:
    return acosim.Graph.from_scipy(np.random.default_rng(1).uniform(1, 100, (vertices, vertices)))
