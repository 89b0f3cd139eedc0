import ast
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import bootstrap


def test_a_program_runs_with_the_environment_first_on_its_path(monkeypatch):
    seen = []
    monkeypatch.setenv("PATH", "elsewhere")
    monkeypatch.setattr(os, "execv", lambda *_: seen.extend(os.get_exec_path()))
    monkeypatch.setattr(bootstrap, "os", SimpleNamespace(**vars(os) | {"name": "posix"}))
    bootstrap.become("maxsat-explorer")
    assert seen == [str(bootstrap.PROGRAMS), "elsewhere"]


def test_every_imported_library_is_declared_with_a_floor():
    root = Path(__file__).parents[1]
    floors = subprocess.check_output([sys.executable, root / "scripts" / "floors.py"], text=True)
    modules = {"python-sat": "pysat", "markdown-it-py": "markdown_it"}
    declared = {modules.get(name := line.partition("==")[0], name) for line in floors.split()}
    imported = set()
    for path in (root / "explorer").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or each.name for each in node.names]
                imported |= {name.partition(".")[0].lower() for name in names}
    # Two are extras, pandas is for those who have it, and `backports.zstd` is imported by name.
    own = {*sys.stdlib_module_names, "explorer", "distributed", "cpmpy", "pandas"}
    own.add("pysolvers")  # PySAT's extension
    assert imported - own == declared - {"backports.zstd"}
