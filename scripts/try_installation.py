"""Try an installed maxsat-explorer: run this with its Python, outside the checkout. POSIX only."""

import os
import pty
import select
import subprocess
import sysconfig
from pathlib import Path

import explorer
from explorer.nb import explore

COMMAND = str(Path(sysconfig.get_path("scripts"), "maxsat-explorer"))


def try_files() -> None:
    package = Path(explorer.__file__).parent
    assert package.is_relative_to(sysconfig.get_path("purelib")), f"{package} is not installed"
    assert (package / "py.typed").exists()


def try_lessons() -> None:
    subprocess.run([COMMAND, "lessons", "course"], check=True, capture_output=True)
    assert len(list(Path("course").glob("*.ipynb"))) == 6


def try_batch() -> None:
    lines = subprocess.check_output([COMMAND, "timetable", "--batch", "3"], text=True).splitlines()
    assert [line.split()[-1] for line in lines if line.startswith("c rank")] == ["9", "10", "10"]


def try_terminal() -> None:
    near, far = pty.openpty()
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": "100", "LINES": "30"}
    with subprocess.Popen(
        [COMMAND, "timetable"], stdin=far, stdout=far, stderr=far, env=environment
    ) as process:
        try:
            screen = b""
            while b"Optimum 9" not in screen:
                assert select.select([near], [], [], 120)[0], screen
                screen += os.read(near, 1 << 16)
            os.write(near, b"q")
            while process.poll() is None:
                if select.select([near], [], [], 0.1)[0]:
                    os.read(near, 1 << 16)
        finally:
            process.kill()
    assert process.returncode == 0


def try_widget() -> None:
    view = explore("timetable", 3)
    view.wait(120)
    assert [solution.cost for solution in view.solutions] == [9, 10, 10]
    assert "<html" in view.exploration.export_text("all", "html")
    view.close()


if __name__ == "__main__":
    for trial in (try_files, try_lessons, try_batch, try_terminal, try_widget):
        trial()
    print(f"The installation in {Path(explorer.__file__).parent} works.")
