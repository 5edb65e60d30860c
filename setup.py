"""The extension modules. All metadata is in pyproject.toml."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import cpu_count
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

FLAGS = [
    "-std=c99",
    "-g0",
    "-pthread",
    "-fvisibility=hidden",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-ffp-contract=off",  # a fused multiply-add would round differently from one machine to another
]
# Packing a cost's two numbers into one vector goes through memory, and stalls.
FASTEST = [*FLAGS, "-O3", "-flto", "-fno-tree-slp-vectorize"]
INCLUDED = ["csrc", "acosim/_lua/c"]


def files(pattern: str) -> list[str]:
    """Of the core, its binding and the Lua functions that call it."""
    folders = "csrc", "acosim/_binding", "acosim/_lua/c"
    return sorted(str(path) for folder in folders for path in Path(folder).rglob(pattern))


class Build(build_ext):  # type: ignore[misc]
    """Compiles the core apart from its binding, which is far larger and need not be as fast."""

    def build_extensions(self) -> None:
        self.parallel = len(self.extensions)
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        if extension.name == "acosim._core":
            compiled = partial(
                self.compiler.compile,
                output_dir=self.build_temp,
                include_dirs=INCLUDED,
                extra_postargs=FASTEST,
            )
            with ThreadPoolExecutor(cpu_count()) as pool:
                objects = pool.map(compiled, ([source] for source in files("*.c")))
            extension.extra_objects = [path for (path,) in objects]
        super().build_extension(extension)


reader = partial(Extension, extra_compile_args=["-O2", "-g0"])
extensions = [
    Extension(
        "acosim._core",
        ["acosim/_core.pyx"],
        depends=files("*.[ch]") + files("*.pxi"),
        include_dirs=INCLUDED,
        extra_compile_args=[*FLAGS, "-O1"],
        extra_link_args=FASTEST,
        libraries=["m", "dl"],
    ),
    reader("acosim._formats.scan", ["acosim/_formats/scan.pyx"]),
    reader("acosim._formats.tables.grid", ["acosim/_formats/tables/grid.pyx"]),
]
setup(
    ext_modules=cythonize(extensions, build_dir="build", language_level=3),
    cmdclass={"build_ext": Build},
)
