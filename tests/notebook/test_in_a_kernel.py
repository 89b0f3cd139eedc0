"""The lessons, and the life of a view's workers, in a real kernel."""

import json
from pathlib import Path

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

from tests.waiting import PATIENCE, children, is_gone, wait_for

ROOT = Path(__file__).parents[2]
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
BUSY = f"""
from runpy import run_path
from explorer.nb import explore
cases = run_path({str(Path(__file__).with_name("cases.py"))!r})
view = explore(cases["pigeons"](), algorithm="core-guided")
"""


@pytest.fixture(autouse=True)
def _own_folders(tmp_path_factory, monkeypatch):
    for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path_factory.mktemp("jupyter")))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_in_an_empty_folder_and_leaves_it_empty(path, tmp_path):
    lesson = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in lesson.cells)
    assert {"## Exercises", "## Answers"} <= {cell.source.split("\n")[0] for cell in lesson.cells}
    NotebookClient(lesson, timeout=PATIENCE, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in lesson.cells for output in cell.get("outputs", ())]
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    assert not list(tmp_path.iterdir())


def test_the_course_is_found():
    assert len(LESSONS) == 6


def test_no_worker_outlives_its_cell_or_its_kernel(tmp_path):
    manager, client = start_new_kernel(cwd=tmp_path, startup_timeout=PATIENCE)

    def run(code, **metadata):
        message = client.session.msg("execute_request", {"code": code, "silent": False})
        client.shell_channel.send(message | {"metadata": metadata})
        while (reply := client.get_shell_msg(PATIENCE))["msg_type"] != "execute_reply":
            pass
        assert reply["content"]["status"] == "ok", reply["content"]
        return children(manager.provisioner.pid)

    try:
        first = run(BUSY, cellId="a")
        assert first
        run("assert view.exploration.busy", cellId="b")  # the kernel is free meanwhile
        assert not any(map(is_gone, first))
        assert run(BUSY + "# edited", cellId="a")
        wait_for(lambda: all(map(is_gone, first)))
        wait_for(lambda: not run("pass", cellId="b", deletedCells=["a"]))

        without_id = run(BUSY)
        run(BUSY)
        wait_for(lambda: all(map(is_gone, without_id)))
        last = run("pass")
        assert last
        manager.restart_kernel(now=True)
        wait_for(lambda: all(map(is_gone, last)))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_notebook_that_a_program_runs_saves_solutions_and_no_escape_codes(tmp_path):
    sources = [
        "from explorer.nb import explore\nexplore('timetable', 3)",
        "import sys\n!{sys.executable} -m explorer timetable",
    ]
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
    NotebookClient(notebook, timeout=PATIENCE, resources={"metadata": {"path": tmp_path}}).execute()
    (_, record), printed = (cell.outputs for cell in notebook.cells)
    assert "Optimum 9, proven and unique." in record.data["text/html"]
    assert record.data["text/html"].count(">proven<") == 3
    widgets = json.dumps(notebook.metadata.widgets)
    assert "3 solutions listed" in widgets
    assert "Searching" not in widgets
    text = "".join(output.text for output in printed)
    assert "explore(FILE) from explorer.nb, or add --batch K" in text
    assert "\x1b" not in text
