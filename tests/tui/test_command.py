"""The installed command in a real pseudo-terminal."""

import signal
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from psutil import Process, pid_exists

from explorer.formats.wcnf import wcnf_text
from tests.notebook.cases import pigeons
from tests.waiting import PATIENCE, children, is_gone, linux_only, wait_for

pytest.importorskip("termios", reason="pseudo-terminals are POSIX")

from benchmarks.pseudo_terminal import Terminal


def assert_restored(terminal):
    assert terminal.modes() == terminal.modes_before
    for switch_on, switch_off in [("?1049h", "?1049l"), ("?25l", "?25h"), ("?1000h", "?1000l")]:
        output = terminal.output
        assert output.rindex(switch_off.encode()) > output.rindex(switch_on.encode())
    assert b"Traceback" not in terminal.output


@pytest.mark.parametrize("utf8_mode", ["", "0"])
def test_a_session_in_plain_ascii_without_colour_or_home(utf8_mode):
    plain = {"LC_ALL": "C", "PYTHONUTF8": utf8_mode, "NO_COLOR": "1", "HOME": "/nonexistent"}
    with Terminal("timetable", environment=plain) as terminal:
        terminal.expect("Statistics")
        terminal.press("i")
        terminal.expect("Given up by solution 1")
        terminal.press("w")
        terminal.expect("The cheapest solution that grants it")
        terminal.press("q")
        assert terminal.finish() == 0
        assert_restored(terminal)
        assert terminal.output.isascii()
        assert b"\\u25" not in terminal.output
    assert not list(Path().iterdir())


@contextmanager
def hard_search_that_must_leave_no_process():
    Path("dur à résoudre.wcnf").write_text(wcnf_text(pigeons(14)))
    with Terminal("dur à résoudre.wcnf") as terminal:
        terminal.expect("Falsified by solution 1")
        terminal.press("g")
        terminal.expect("until stopped")
        (worker,) = Process(terminal.process.pid).children()
        wait_for(lambda: terminal.idle(0.02) or worker.children())
        descendants = children(worker.pid)  # a second job, or a compiler
        yield terminal
    assert not pid_exists(worker.pid)
    # These end by themselves when their pipes close, and are zombies until the system reaps them.
    wait_for(lambda: all(map(is_gone, descendants)))


@pytest.mark.parametrize("ending", ["q", "\x03", signal.SIGTERM])
def test_leaving_a_hard_search_leaves_no_process_and_the_terminal_as_it_was(ending):
    with hard_search_that_must_leave_no_process() as terminal:
        if ending == signal.SIGTERM:
            terminal.process.terminate()
        else:
            terminal.press(ending)
        assert terminal.finish() == 0
        assert_restored(terminal)


@linux_only
@pytest.mark.parametrize("signalled", [False, True])
def test_it_ends_when_its_terminal_closes(signalled):
    with hard_search_that_must_leave_no_process() as terminal:
        terminal.hang_up()
        if signalled:
            terminal.process.send_signal(signal.SIGHUP)
        assert terminal.process.wait(PATIENCE) == 0


@linux_only
def test_it_ends_when_a_terminal_closes_that_had_stopped_reading():
    with hard_search_that_must_leave_no_process() as terminal:
        for _ in range(40):  # more drawings than the terminal and Textual's queue hold
            terminal.press("t")
            time.sleep(0.05)
        terminal.hang_up()
        assert terminal.process.wait(PATIENCE) == 0


@linux_only
def test_it_ends_when_its_terminal_closes_on_the_list_of_samples():
    with Terminal() as terminal:
        terminal.expect("timetable")
        terminal.hang_up()
        assert terminal.process.wait(PATIENCE) == 0


def test_keys_typed_in_one_burst_export_under_the_right_name():
    with Terminal("timetable") as terminal:
        terminal.expect("Statistics")
        terminal.press("e")
        terminal.expect("HTML report")
        terminal.press("\x1b[B\x1b[C\x1b[C\x1b[C\x1b[C\r")  # down, right four times, enter
        terminal.expect("Wrote")
    assert Path("timetable-solutions.csv").read_text().startswith("rank,cost")


def test_a_bad_file_is_one_message_and_no_screen():
    Path("bad.exploration.json").write_text('{"format": ')
    with Terminal("bad.exploration.json") as terminal:
        assert terminal.finish() == 1
        assert b"bad.exploration.json, line 1: the saved exploration is damaged" in terminal.output
        assert b"?1049h" not in terminal.output
