"""Loading large files, and refusing oversized ones."""

import gzip
import re
import resource
import subprocess
import sys
from functools import partial
from pathlib import Path

import acosim
from benchmarks import graphs
from benchmarks.harness import Bench, in_fresh_process, seconds, show

OVERSIZED = {
    "vertices.wf": b"4000000000\n",
    "promise.wf": b"49000000\n1 1 1\n",
    "promise.gr": b"p sp 49000000 1\na 1 2 3\n",
    "matrix.tsp": b"DIMENSION: 900000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n1 2\n",
    "bomb.wf.gz": gzip.compress(b" " * 2**24) * 256,
}


def _write_dimacs(graph: acosim.Graph, path: Path) -> None:
    """Numbered from 1 and without names, as such files come."""
    tails, heads, weights = graph.arcs
    with path.open("w") as file:
        file.write(f"p sp {graph.num_vertices} {graph.num_arcs}\n")
        arcs = zip((tails + 1).tolist(), (heads + 1).tolist(), weights.tolist(), strict=True)
        file.writelines(f"a {tail} {head} {weight}\n" for tail, head, weight in arcs)


def run(bench: Bench) -> None:
    """time and peak memory to import acosim and read a grid; time to refuse under a 1 GiB cap"""
    for arcs in (1_000_000, 10_000_000):
        source = bench.scratch / "grid.gr"
        _write_dimacs(graphs.grid(arcs // 4 + 2000), source)
        for suffix in (".wf", ".gr", ".csv"):
            path = source.with_suffix(suffix)
            if path != source:
                acosim.convert(source, path)
            if suffix == ".wf":  # without the comments that keep the numbering from 1
                path.write_text(re.sub("#@.*\n", "", path.read_text()))
            (elapsed,), peak = in_fresh_process(
                "import time; began = time.perf_counter(); import acosim\n"
                f"acosim.read({str(path)!r}); print(time.perf_counter() - began)"
            )
            target = "2 s" if arcs == 1_000_000 else ""
            show(f"{arcs:,} arcs, {suffix}: {peak:.0f} MiB", f"{elapsed:.2f} s", target)

    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (2**30, 2**30))
    for name, content in OVERSIZED.items():
        (bench.scratch / name).write_bytes(content)
        command = [sys.executable, "-m", "acosim", "solve", name]
        refuse = partial(
            subprocess.run, command, cwd=bench.scratch, preexec_fn=cap, capture_output=True
        )
        if (outcome := refuse()).returncode != 2:
            raise SystemExit(f"{name} was not refused: {outcome}")
        show(f"refusing {name}", f"{seconds(refuse):.2f} s", "1 s")
