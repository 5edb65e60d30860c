"""summary.tex compiles whatever the names are, and keeps them readable and apart."""

import shutil
import subprocess

import pytest

import acosim

DOCUMENT = r"\documentclass{article}\begin{document}\listoftables\input{summary}\end{document}"
NAMES = ["λ-small", "Москва", "[v2] roads", "*star", "東京", "Łódź", "Þingvellir", "a\nb", "", " "]
NAMES += ["$5 & 10% #1 {x}_^~\\", "\udcff", "\u0301", "ﬁ½™", "very long " * 500, "東" * 600]


def table(instances, algorithms=("as", "acs"), notes=()):
    row = {"mean_gap": 1, "gap_margin": 0.5, "beaten_by": 0, "gap_to": "best found", "runs": 3}
    summary = [row | {"instance": name} for name in instances for _ in algorithms]
    ranks = dict.fromkeys(algorithms, 1.5)
    return acosim.Comparison(summary, [], [], ranks, None, "", list(notes), "", 1).latex()


def first_cells(instances):
    lines = table(instances).splitlines()
    return [line.partition(r" $\dagger$ & ")[0] for line in lines if r"$\dagger$ & " in line]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_any_names_compile(file, tmp_path):
    codes = [*range(0x600), *range(0x1E00, 0x2300), *range(0x3000, 0x3100), *range(0xFF00, 0xFF70)]
    every = ["".join(map(chr, codes[start : start + 20])) for start in range(0, len(codes), 20)]
    tables = [table(NAMES, notes=[f"On {name} it rained." for name in NAMES]), table("a", NAMES)]
    tables += [table(every[start : start + 10]) for start in range(0, len(every), 10)]
    file("summary.tex", "\\clearpage\n".join(tables))
    command = ["pdflatex", "-halt-on-error", "-no-mktex=tfm", file("main.tex", DOCUMENT)]
    done = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
    assert done.returncode == 0, done.stdout[-1000:]
    log = (tmp_path / "main.log").read_text(errors="replace")
    assert "Missing character" not in log
    assert "tcrm" not in log  # a font that a small installation would have to draw first


def test_names_stay_readable():
    expected = {
        "λ-small": r"$\lambda$-small",
        "Москва": "Moskva",
        "[v2] roads": "{[}v2] roads",
        "Łódź": r"\L{}\'{o}d\'{z}",
        "Ko\u0308ln": r"K\"{o}ln",
        "서울": "seoul",
        "東": r"\texttt{<U+6771>}",
        "a--b": "a-{}-b",
    }
    assert first_cells(expected) == list(expected.values())


@pytest.mark.parametrize(
    "names",
    [
        ("Москва", "Moskva"),
        ("A", "\u0391", "\u0410"),
        ("é", "e\u0301"),
        ("ą", "a"),
        ("a b", "a  b", "a b "),
        ("a\n", "a\\n"),
        ("東京", "大阪"),
    ],
)
def test_names_that_would_look_alike_are_told_apart(names):
    cells = first_cells(names)
    assert all(cell.isascii() for cell in cells)
    assert len({" ".join(cell.split()) for cell in cells}) == len(names)
