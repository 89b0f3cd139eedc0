"""The examples in the README and the docs run, and their links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.processes import COMMAND
from tests.waiting import PATIENCE

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
OPTIMUM = 30  # the exit code of `solve` after a proof


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def run_python(page, folder):
    """A page's blocks are one script. It prints each `# -> promise` and each `output` block."""
    source = "\n".join(blocks(page, "python"))
    script = folder / "examples.py"
    script.write_text(source, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-X", "utf8", script], cwd=folder, capture_output=True, timeout=PATIENCE
    )
    assert done.returncode == 0, done.stderr.decode()
    printed = done.stdout.decode().splitlines()
    for promised in re.findall(r"(?m)^ *print\(.*\)  # -> (.*)$", source):
        assert promised in printed
    for promised in blocks(page, "output"):
        assert promised in "\n".join([*printed, ""])


def run_command(command, folder):
    """What it prints, or nothing if `>` sends that to a file."""
    program, *words = shlex.split(command, comments=True)
    assert program == "maxsat-explorer"
    redirected = ">" in words
    done = subprocess.run(
        [*COMMAND, *(words[:-2] if redirected else words)],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE,
    )
    assert done.returncode == (OPTIMUM if words[0] == "solve" else 0), f"{command}\n{done.stderr}"
    if redirected:
        (folder / words[-1]).write_text(done.stdout, encoding="utf-8")
        return ""
    return done.stdout


@pytest.mark.parametrize(
    "page",
    [
        page
        for page in PAGES
        if page != README and (blocks(page, "python") or blocks(page, "console"))
    ],
    ids=lambda page: page.name,
)
def test_examples_print_what_is_shown(page, tmp_path):
    run_python(page, tmp_path)  # first, since commands read the files that it writes
    for command, shown in re.findall(
        r"\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console"))
    ):
        printed = run_command(command, tmp_path)
        pattern = re.escape(shown).replace(re.escape("...\n"), ".*").replace(re.escape("..."), ".*")
        assert re.fullmatch(pattern, printed, re.DOTALL), f"{command}\n{printed}"


def test_the_readme_gives_what_it_promises(tmp_path):
    run_python(README, tmp_path)
    # One small sample stands in for the folder, to keep `evaluate` quick.
    (tmp_path / "sample_instances").mkdir()
    shutil.copy(ROOT / "sample_instances" / "timetable.wcnf", tmp_path / "sample_instances")
    commands = re.findall(r"(?m)^maxsat-explorer .*", "".join(blocks(README, "sh")))
    front, _, _, repair, _, verdict, optimum, scores = (
        run_command(command, tmp_path) for command in commands
    )

    assert "is complete, with 3 points" in front
    report = (tmp_path / "plans.html").read_text("utf-8")
    assert set(re.findall(r"\bPlan (\d+)", report)) == {"1", "2", "3"}
    assert re.search(r"(?m)^B +\S+ +\S+ +✓→· ", repair)  # Saturday is the third day
    assert "score: 50/50 = 1.0000\nverdict: correct" in verdict
    assert "o 9\ns OPTIMUM FOUND" in optimum
    assert re.search(r"timetable.wcnf .* 5/5 .* correct", scores)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [
                re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
            ]
