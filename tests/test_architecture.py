"""Imports go one way, as docs/contributing.md lays out."""

import ast
import subprocess
import sys

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "pyboxjen"
MAY_IMPORT = {
    "fortran": set(),
    "_cards": {"fortran"},
    "models": set(),
    "legacy": {"fortran"},
    "nag": {"fortran", "models"},
    "tables": {"fortran"},
    "reports": {"tables", "models"},
    "archive": {"tables", "legacy", "nag", "fortran"},
    "testing": {"archive"},
    "cli": {"archive", "reports", "tables", "models"},
    "__main__": {"cli"},
}
# The modules that lie under every layer.
SHARED = {
    "errors",
    "_files",
    "_extras",
    "_json",
    "_timeline",
    "_times",
    "_cards",
    "_wording",
    "__version__",
}


def layers_imported_by(path):
    for node in ast.walk(ast.parse(path.read_text())):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        for package, *rest in (name.split(".") for name in names):
            if package == "pyboxjen":
                yield rest[0] if rest else package


def test_imports_go_one_way():
    paths = set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}
    assert len(paths) > 100
    for path in paths:
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        allowed = SHARED | {layer} | MAY_IMPORT.get(layer, set())
        assert set(layers_imported_by(path)) <= allowed, path


@pytest.mark.parametrize(
    ("work", "unwanted"),
    [
        ("bj.run_deck('gnp_estimate')", ["scipy", "pyboxjen.models"]),
        (
            "bj.ARIMA(order=(1, 1, 1)).fit(bj.datasets.load('gnp')).summary()",
            ["pandas", "matplotlib", "openpyxl", "scipy.stats", "scipy.signal", "pyboxjen.legacy"],
        ),
    ],
)
def test_heavy_modules_load_only_when_needed(work, unwanted):
    code = f"import sys, pyboxjen as bj; {work}; print(set({unwanted}) & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_every_fortran_routine_has_its_twin():
    for folder in ("boxjen", "booker", "imsl"):
        fortran = {path.stem for path in (ROOT / "fortran_ref" / folder).glob("*.f")}
        assert fortran == {path.stem for path in (PACKAGE / "legacy" / folder).glob("[!_]*.py")}
