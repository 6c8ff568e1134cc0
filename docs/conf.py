"""Sphinx's settings for `tools/site`: the Markdown pages as they are, and an API reference."""

import re
from pathlib import Path

from sphinx.application import Sphinx

project = html_title = "pyboxjen"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["README.md", "docs/**", "fortran_ref/README.md", "fixtures/**README.md"]
html_theme = "furo"
html_show_copyright = html_copy_source = False
myst_heading_anchors = 4
default_role = "code"
autodoc_typehints = "none"
autodoc_default_options = {"members": True, "inherited-members": "tuple,list,str,BaseException"}
napoleon_use_ivar = True
napoleon_use_rtype = False
# An attribute such as `mean` belongs to several classes, and is not meant as a link to any.
suppress_warnings = ["ref.python"]

_ROOT = Path(__file__).parent.parent


def _add_contents(app: Sphinx, name: str, source: list[str]) -> None:
    """The README's list of pages gives the order of the site's contents."""
    if name == root_doc:
        pages = re.findall(r"\]\((docs/.*?)\.md\)", source[0].partition("## Manual")[2])
        others = sorted(_ROOT.glob("f*/**/README.md"))
        entries = [*pages, *(path.relative_to(_ROOT).with_suffix("").as_posix() for path in others)]
        source[0] += "\n```{toctree}\n:hidden:\n\n" + "\n".join(entries) + "\n```\n"
    elif name == "docs/api":
        source[0] += "\n```{toctree}\n:hidden:\n:glob:\n\napi/*\n```\n"


def _keep_notation(app: Sphinx, *details: object) -> None:
    """Docstrings write |t| and z* as mathematics does, which reStructuredText takes for markup."""
    lines, in_example = details[-1], False
    assert isinstance(lines, list)
    for number, line in enumerate(lines):
        in_example = line.lstrip().startswith(">>>") or (in_example and bool(line.strip()))
        if not in_example and not line.startswith("*"):
            parts = re.split(r"(`[^`]*`)", line)
            parts[::2] = [re.sub(r"[|*]|_\b", r"\\\g<0>", part) for part in parts[::2]]
            lines[number] = "".join(parts)


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        folder = Path(app.outdir)
        (folder / "index.html").write_bytes((folder / "README.html").read_bytes())


def setup(app: Sphinx) -> None:
    app.connect("source-read", _add_contents)
    app.connect("autodoc-process-docstring", _keep_notation, priority=100)
    app.connect("build-finished", _add_index)
