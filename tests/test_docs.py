"""The manual's examples run, and print what they show. See docs/contributing.md."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import FIXTURES, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.M)
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "MPLBACKEND": "Agg",
}


def squeezed(text):
    return " ".join(text.split())


def run_console(block):
    _, *pieces = COMMAND.split(block)
    for command, shown in zip(pieces[0::2], pieces[1::2], strict=True):
        done = subprocess.run(
            ["bash", "-c", command], env=ENVIRONMENT, capture_output=True, text=True
        )
        output = squeezed(done.stdout + done.stderr)
        shows_failure = "DIFFERENT" in shown or "error:" in shown
        assert (done.returncode != 0) == shows_failure, f"{command}\n{done.stdout}{done.stderr}"
        for part in re.split(r"\n|\.\.\.", shown):
            assert squeezed(part) in output, f"{command}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    namespace = {"__name__": "example"}
    for language, block in BLOCK.findall(page.read_text()):
        if language == "python":
            exec(compile(block, page.name, "exec"), namespace)
        else:
            run_console(block)


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in [*PAGES, *ROOT.glob("f*/**/README.md")]:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", prose):
            assert (page.parent / target).exists(), f"{page}: {target}"
    assert [page for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()] == []


@pytest.mark.parametrize("name", ["chien", "booker", "tiao_box", "g13dbf", "g13bhf"])
def test_each_documents_script_prints_figures(name, tmp_path):
    script = FIXTURES / "published" / f"{name}.py"
    output = subprocess.check_output([sys.executable, script], cwd=tmp_path, text=True)
    assert len(re.findall(r"\d\.\d", output)) >= 10
