"""Try an installed maxsat-explorer: run this with its Python, outside the checkout. POSIX only."""

import json
import os
import pty
import select
import subprocess
import sysconfig
from importlib.util import find_spec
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


def try_conflict_and_report() -> None:
    model = explorer.Model("Two nurses")
    works = model.variables("{} on {}", ["A", "B"], ["Sat", "Sun"])
    model.require(works["A", "Sat"] + works["B", "Sat"] >= 2, "Two nurses on Sat")
    model.require(~works["A", "Sat"], "A is away on Sat")
    model.save("clash.wcnf", replace=True)
    explained = subprocess.run([COMMAND, "explain", "clash.wcnf"], capture_output=True, text=True)
    assert "Two nurses on Sat" in explained.stdout
    assert "A is away on Sat" in explained.stdout
    spread = ("--batch", "3", "--spread", "--within", "10", "--time-limit", "3")
    assert "<table" in output_of("ward", *spread, "--format", "html")


def try_track() -> None:
    Path("list.txt").write_text(output_of("timetable", "50"))
    output_of("verify", "timetable", "list.txt", "--top-k", "50")
    Path("track").mkdir(exist_ok=True)
    Path("track/free.wcnf").write_text("".join(f"1 {each} 0\n" for each in range(1, 41)))
    assert "1.000" in output_of("evaluate", "track", "--track", "top-k", "--top-k", "5")
    endless = [COMMAND, "track/free.wcnf", "--batch", "all"]
    with subprocess.Popen(endless, stdout=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("v ") for line in process.stdout)
        process.terminate()
        assert process.stdout.read().endswith("\n")
    assert process.returncode == 0


def try_terminal() -> None:
    open_in_terminal("timetable", b"Optimum 9")
    Path("pick.opb").write_text("min: +3 x1 +2 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")
    open_in_terminal("pick.opb", b"Optimum 2")


def try_cpmpy() -> None:
    if find_spec("cpmpy") is None:
        print("CPMpy is not installed, so its models were not tried.")
        return
    import cpmpy

    slots = cpmpy.intvar(1, 3, shape=3, name="slot")
    talks = cpmpy.Model(cpmpy.AllDifferent(slots), minimize=3 * slots[0] + slots[1])
    explorer.save(talks, "talks.wcnf", replace=True)
    open_in_terminal("talks.wcnf", b"Optimum 5")


def open_in_terminal(file: str, expected: bytes) -> None:
    near, far = pty.openpty()
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": "100", "LINES": "30"}
    with subprocess.Popen(
        [COMMAND, file], stdin=far, stdout=far, stderr=far, env=environment
    ) as process:
        try:
            screen = b""
            while expected not in screen:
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
    for name, trial in list(globals().items()):
        if name.startswith("try_"):
            trial()
    print(f"The installation in {Path(explorer.__file__).parent} works.")
