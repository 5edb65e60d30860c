"""What the site has beyond the pages in this folder, which are written to be read on a git host.

The README becomes the home page, and the Python reference lists every public name. A link to a file
of the repository, such as ../scripts/exp1.lua, leads to a page that shows the file.
"""

import json
import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

import acosim
import acosim.plots

ROOT = Path(__file__).parents[1]
_FIRST = ("read", "solve", "Simulation", "compare", "sweep", "run_script")
_SHOWN = ("examples/*.*", "scripts/**/*.lua", "graphs/README.md", "graphs/double_bridge.wf")
_LANGUAGES = {".lua": "lua", ".py": "python"}
_OUTSIDE = re.compile(r"\]\(\.\./([^)#]+)")


def _home() -> str:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    from_docs = re.sub(r"\]\((?!https:|#)", "](../", readme)
    return from_docs.replace("](../docs/", "](")


def _reference() -> str:
    names = [name for name in dict.fromkeys([*_FIRST, *acosim.__all__]) if name[0] != "_"]
    names += [f"plots.{name}" for name in acosim.plots.__all__]
    with_constructor = "    options: {merge_init_into_class: true}\n"
    entries = (f"::: acosim.{name}\n{with_constructor * (name in _FIRST)}\n" for name in names)
    return "# Python reference\n\n" + "".join(entries)


def _shown(path: Path) -> str:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".md":
        return text
    if path.suffix == ".ipynb":
        cells = ((cell["cell_type"], "".join(cell["source"])) for cell in json.loads(text)["cells"])
        return "\n\n".join(f"```python\n{s}\n```" if kind == "code" else s for kind, s in cells)
    language = _LANGUAGES.get(path.suffix, "text")
    return f"# {path.relative_to(ROOT)}\n\n```{language}\n{text}```\n"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = {"index.md": _home(), "api.md": _reference()}
    for path in (path for pattern in _SHOWN for path in ROOT.glob(pattern)):
        pages[f"files/{path.relative_to(ROOT)}.md"] = _shown(path)
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    def to_page(link: re.Match[str]) -> str:
        target = "index.md" if link[1] == "README.md" else f"files/{link[1]}.md"
        return "](" + posixpath.relpath(target, posixpath.dirname(page.file.src_uri) or ".")

    return _OUTSIDE.sub(to_page, markdown)
