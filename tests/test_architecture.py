"""Imports go one way, as docs/contributing.md lays out."""

import ast
import graphlib
import re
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
    "tables": {"fortran", "_cards"},
    "reports": {"tables", "models"},
    "runtime": {"legacy", "nag", "fortran"},
    "_translator": {"runtime", "fortran"},
    "archive": {"tables", "legacy", "nag", "fortran", "_cards", "runtime", "_translator"},
    "testing": {"archive"},
    "cli": {"archive", "reports", "tables", "models"},
    "__main__": {"cli"},
}
# The modules that lie under every layer.
SHARED = {
    "errors",
    "_files",
    "_extras",
    "_habits",
    "_help",
    "_json",
    "_parallel",
    "_streams",
    "_times",
    "_wording",
}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imported_by(module):
    """The dotted names that a module takes from the package, in functions and for types too."""
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        for name in names:
            if name.split(".")[0] == "pyboxjen" and name != "pyboxjen.__version__":
                yield name


IMPORTS = {module: set(imported_by(module)) for module in MODULES}


def module_of(name):
    return name if name in MODULES else name.rpartition(".")[0]


def test_imports_go_one_way():
    assert len(MODULES) > 100
    for module in set(MODULES) - {"pyboxjen"}:
        layer = module.split(".")[1]
        allowed = SHARED | {layer} | (set() if layer in SHARED else MAY_IMPORT[layer])
        assert {name.split(".")[1] for name in IMPORTS[module]} <= allowed, module


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: set(map(module_of, names)) - {module} for module, names in IMPORTS.items()}
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(MODULES)


@pytest.mark.parametrize("package", ["pyboxjen.models.", "pyboxjen.archive."])
def test_no_folders_of_a_package_import_each_other_in_a_circle(package):
    def part(name):
        return name.removeprefix(package).split(".")[0]

    graph = {}
    for module in (module for module in MODULES if module.startswith(package)):
        used = {part(name) for name in IMPORTS[module] if name.startswith(package)}
        graph.setdefault(part(module), set()).update(used - {part(module)})
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) > 3


def test_what_is_private_is_imported_only_within_its_own_package():
    reaches = []
    for module, names in IMPORTS.items():
        for name in names:
            parts = name.split(".")
            for place, part in enumerate(parts):
                holder = ".".join(parts[:place])
                if part.startswith("_") and not f"{module}.".startswith(f"{holder}."):
                    reaches.append(f"{module} imports {name}")
    assert reaches == []


def test_reports_read_no_private_attribute():
    """Of anything but themselves. A NamedTuple's public methods begin with an underscore too."""
    reads = [
        f"{path.relative_to(ROOT)}:{node.lineno} {node.attr}"
        for path in (PACKAGE / "reports").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute)
        and node.attr.startswith("_")
        and not node.attr.endswith("__")
        and node.attr not in ("_asdict", "_replace", "_fields")
        and ast.unparse(node.value) not in ("self", "super()")
    ]
    assert reads == []


def test_no_folder_of_the_engine_has_more_than_15_files():
    folders = [path.parent for path in (PACKAGE / "models" / "_engine").rglob("*.py")]
    assert max(map(folders.count, folders)) <= 15


def test_every_banded_solve_has_the_guard_against_empty_columns():
    users = [module for module, path in MODULES.items() if b"dtbtrs" in path.read_bytes()]
    assert users == ["pyboxjen.models._basics.operators"]


# What belongs to the whole process, and so to its other threads; and who may touch it all the same.
PROCESS_WIDE = {
    r"catch_warnings|simplefilter|filterwarnings|resetwarnings|showwarning": {"cli._process"},
    r"gc|seterr|set_printoptions|setrecursionlimit|setlocale|chdir": set(),
    r"rcParams|rc_context|rcdefaults|pyplot|switch_backend": set(),
    r"signal\.signal|pthread_sigmask": {"cli._process", "_parallel.serving", "_parallel.launching"},
    r"multiprocessing|ProcessPoolExecutor|ThreadPoolExecutor": {
        "_parallel.processes",
        "_parallel.launching",
    },
}


def names_in(path):
    """The names that a file's code uses: each alone, and each attribute with its object's too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Attribute):
            yield from (node.attr, f"{getattr(node.value, 'id', '')}.{node.attr}")
        elif isinstance(node, ast.alias):
            yield from node.name.split(".")
        elif isinstance(node, ast.ImportFrom):
            yield from node.module.split(".")


def test_the_settings_of_the_process_are_left_alone():
    names = {module: set(names_in(path)) for module, path in MODULES.items()}
    for pattern, allowed in PROCESS_WIDE.items():
        matches = re.compile(pattern).fullmatch
        users = {module for module, used in names.items() if any(map(matches, used))}
        assert users == {f"pyboxjen.{module}" for module in allowed}, pattern


def unencoded_calls(path):
    """The lines that open text, or read a process's, in whatever encoding the system prefers."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call):
            keywords = {keyword.arg for keyword in node.keywords}
            name = getattr(node.func, "attr", "")
            is_process = "text" in keywords and name in ("run", "check_output", "Popen")
            is_file = (name, len(node.args)) in (("read_text", 0), ("write_text", 1))
            if (is_process or is_file) and "encoding" not in keywords:
                yield f"{path.relative_to(ROOT)}:{node.lineno}"


def test_text_is_opened_with_an_explicit_encoding():
    """ruff checks `open`, but sees a path's methods only where it can infer the type."""
    folders = "pyboxjen", "tests", "tools", "fixtures", "docs"
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    assert [line for path in paths for line in unencoded_calls(path)] == []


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
    assert (
        subprocess.check_output([sys.executable, "-c", code], text=True, encoding="utf-8")
        == "set()\n"
    )


def test_every_fortran_routine_has_its_twin():
    for folder in ("boxjen", "booker", "imsl"):
        fortran = {path.stem for path in (ROOT / "fortran_ref" / folder).glob("*.f")}
        python = {path.stem for path in (PACKAGE / "legacy" / folder).glob("[!_]*.py")}
        assert fortran == python - {"internal"}
