"""Try an installed maxsat-explorer: run this with its Python, outside the checkout. POSIX only."""

import json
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


def output_of(*arguments: str) -> str:
    return subprocess.check_output([COMMAND, *arguments], text=True)


def costs_of(output: str) -> list[dict[str, int]]:
    return [solution["costs"] for solution in json.loads(output)["solutions"]]


def try_lessons() -> None:
    output_of("lessons", "course")
    assert len(list(Path("course").glob("*.ipynb"))) == 6


def try_batch() -> None:
    lines = output_of("timetable", "--batch", "3").splitlines()
    assert [line.split()[-1] for line in lines if line.startswith("c rank")] == ["9", "10", "10"]


def try_front() -> None:
    points = costs_of(output_of("pareto", "ward", "--groups", "cover,requests", "--format", "json"))
    assert [(costs["cover"], costs["requests"]) for costs in points] == [(0, 14), (10, 7)]


def try_cap_and_near() -> None:
    """Without the cap the optimum is another plan, so only `--near` can lead back to this one."""
    best = ("ward", "--batch", "1", "--format", "json")
    capped, plan = {"overtime": 18, "cover": 0, "requests": 14}, Path("plan.json")
    plan.write_text(output_of(*best, "--cap", "cover=0"), encoding="utf-8")
    assert costs_of(plan.read_text(encoding="utf-8")) == [capped]
    again = output_of(*best, "--near", str(plan), "--first", "changes")
    assert costs_of(again) == [capped | {"changes": 0}]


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


def try_widget_on_a_front() -> None:
    """Its picture needs plotly's script, and its report one of the package's own."""
    with explore("ward", front=["cover", "requests"]) as view:
        view.wait(120)
        assert [solution.costs["cover"] for solution in view.solutions] == [0, 10]
        assert "<html" in view.exploration.export_text("all", "html")


if __name__ == "__main__":
    commands = (try_lessons, try_batch, try_front, try_cap_and_near, try_terminal)
    for trial in (try_files, *commands, try_widget, try_widget_on_a_front):
        trial()
    print(f"The installation in {Path(explorer.__file__).parent} works.")
