"""The manual's examples run, and print what they show. See docs/contributing.md."""

import ast
import io
import os
import re
import shutil
import subprocess
import sys
import tokenize
from pathlib import Path

import numpy as np
import pytest

from tests.support import FIXTURES, ROOT, shared_file

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.M)
# A number that is not part of a name, a table's number, an equation's or a percentage.
FIGURE = re.compile(r"(?<![\w.(])(?<!Table )(?<!section )\d+(?:\.\d+)?(?![\w%]|\.\d)")
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "MPLBACKEND": "Agg",
}


def squeezed(text):
    return " ".join(text.split())


def holds(text, figure):
    """Whether some number in `text` rounds to `figure`."""
    within = 0.5001 * 10.0 ** -len(figure.partition(".")[2])
    numbers = re.findall(r"\d+\.?\d*(?:e[-+]?\d+)?", re.sub(r"(?<=\d),(?=\d{3}\b)", "", text))
    return any(abs(float(number) - float(figure)) <= within for number in numbers)


def run_python(block, namespace, capsys):
    """Run each statement. A figure in its comment must be in what it prints, or in its value."""
    tokens = tokenize.generate_tokens(io.StringIO(block).readline)
    comments = {each.start[0]: each.string for each in tokens if each.type == tokenize.COMMENT}
    for statement in ast.parse(block).body:
        source, value = ast.unparse(statement), None
        capsys.readouterr()
        if isinstance(statement, ast.Expr):
            value = eval(source, namespace)
        else:
            exec(source, namespace)
        if isinstance(statement, ast.Assign):
            value = eval(ast.unparse(statement.targets[0]), namespace)
        comment = " ".join(
            comments.get(n, "") for n in range(statement.lineno, statement.end_lineno + 1)
        )
        if figures := FIGURE.findall(comment):
            with np.printoptions(precision=12, threshold=10_000):
                shown = f"{capsys.readouterr().out}{value!r}"
            assert [figure for figure in figures if not holds(shown, figure)] == [], source


def run_console(block):
    _, *pieces = COMMAND.split(block)
    for command, shown in zip(pieces[0::2], pieces[1::2], strict=True):
        done = subprocess.run(
            ["bash", "-c", command],
            env=ENVIRONMENT,
            capture_output=True,
            text=True,
            encoding="utf-8",
        )
        output = squeezed(done.stdout + done.stderr)
        shows_failure = bool(re.search("DIFFERENT|INCOMPLETE|] ERROR|error:", shown))
        assert (done.returncode != 0) == shows_failure, f"{command}\n{done.stdout}{done.stderr}"
        for part in re.split(r"\n|\.\.\.", shown):
            assert squeezed(part) in output, f"{command}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))],
    ids=lambda page: page.name,
)
def test_examples(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    namespace = {"__name__": "example"}
    for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            run_python(block, namespace, capsys)
        else:
            run_console(block)


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in [*PAGES, *ROOT.glob("f*/**/README.md")]:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", prose):
            assert (page.parent / target).exists(), f"{page}: {target}"
    assert [
        page
        for page in PAGES[1:]
        if f"(docs/{page.name})" not in PAGES[0].read_text(encoding="utf-8")
    ] == []


@pytest.mark.parametrize("script", sorted(FIXTURES.glob("published/*.py")), ids=lambda p: p.stem)
def test_each_documents_script_prints_figures(script, tmp_path):
    if script.stem == "studies":
        shared_file("outside/studies/insurance.csv")
    output = subprocess.check_output(
        [sys.executable, script], cwd=tmp_path, text=True, encoding="utf-8"
    )
    assert len(re.findall(r"\d\.\d", output)) >= 10
