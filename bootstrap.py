"""Set maxsat-explorer up in a virtual environment, and run it. Needs nothing but Python.

    python bootstrap.py run [ARGUMENTS]      the explorer; on the timetable sample by default
    python bootstrap.py test [ARGUMENTS]     the tests
    python bootstrap.py lint                 ruff, mypy and import-linter
    python bootstrap.py notebooks            the lessons, in JupyterLab

The environment is .venv beside this file, or the folder that MAXSAT_EXPLORER_VENV names.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Path(os.environ.get("MAXSAT_EXPLORER_VENV") or ROOT / ".venv").absolute()
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
EXTRAS = {"run": "", "test": "[test]", "lint": "[test,lint]", "notebooks": "[notebook]"}
# The actions whose extras include all that this one needs.
COVERED_BY = {"run": list(EXTRAS), "test": ["lint"], "lint": [], "notebooks": ["test", "lint"]}


def call(program: str, *arguments: str) -> None:
    """Exits if the program fails. What it prints stays out of standard output."""
    code = subprocess.call([str(PROGRAMS / program), *arguments], cwd=ROOT, stdout=sys.stderr)
    if code:
        sys.exit(code)


def set_up(action: str) -> None:
    """Installs again only when the project's requirements or its place have changed."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamps = [ENVIRONMENT / f"installed-for-{each}" for each in (action, *COVERED_BY[action])]
    if any(stamp.exists() and stamp.read_text() == state for stamp in stamps):
        return
    print(f"Installing into {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    has_pip = any(PROGRAMS.glob("pip*"))
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
        sys.exit("Python could not make a virtual environment. On Debian, install python3-venv.")
    quietly = ["--quiet", "--disable-pip-version-check"]
    call("python", "-m", "pip", "install", *quietly, "--editable", f".{EXTRAS[action]}")
    # Beside the rest, and not waited for: it ends by itself in a few seconds.
    silence = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.Popen([str(PROGRAMS / "python"), "-m", "explorer", "prepare"], **silence)
    call("python", "-m", "compileall", "-q", "explorer")
    stamps[0].write_text(state)


def become(program: str, *arguments: str) -> None:
    """So that signals and the exit code are the program's own."""
    command = [str(PROGRAMS / program), *arguments]
    # As if activated: in `evaluate --solver 'python -m pysat...'`, that Python has PySAT.
    os.environ["PATH"] = os.pathsep.join([str(PROGRAMS), *os.get_exec_path()])
    if os.name == "nt":
        signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches the program too
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def main() -> None:
    action, *arguments = sys.argv[1:] or [""]
    if action not in EXTRAS:
        print(__doc__)
        sys.exit(0 if action in ("-h", "--help") else 2)
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"maxsat-explorer needs Python 3.11 or later, not {sys.version.split()[0]}.")
    set_up(action)
    if action == "run":
        become("maxsat-explorer", *(arguments or ["timetable"]))
    os.chdir(ROOT)
    if action == "test":
        in_parallel = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]
        become("python", "-m", "pytest", *in_parallel, *arguments)
    if action == "notebooks":
        become("jupyter-lab", "notebooks", *arguments)
    call("ruff", "check", ".")
    call("ruff", "format", "--check", ".")
    call("mypy")
    call("lint-imports")


if __name__ == "__main__":
    main()
