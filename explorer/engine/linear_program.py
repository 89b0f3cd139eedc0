"""Clauses as the rows of a linear program for HiGHS: the true literals sum to at least 1."""

import atexit
import threading
from functools import partial
from typing import Any

import highspy
import numpy as np

from explorer.engine.events import Working
from explorer.engine.plain_form import tidied
from explorer.engine.portfolio import Steps
from explorer.values.clauses import Clauses, Integers

_WAIT = 0.05  # seconds


def new_program(variable_count: int, literals: Integers, weights: Integers) -> tuple[Any, float]:
    """A program that minimises the weight of the false literals, and the constant it leaves out."""
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", 1)
    program.HandleUserInterrupt = True
    program.addVars(variable_count, np.zeros(variable_count), np.ones(variable_count))
    costs = np.zeros(variable_count)
    np.add.at(costs, np.abs(literals) - 1, -np.sign(literals) * weights)
    program.changeColsCost(variable_count, np.arange(variable_count, dtype=np.int32), costs)
    return program, float(weights[literals > 0].sum())


def add_rows(program: Any, clauses: Clauses, at_least: int = 1) -> None:
    """No variable may occur twice in a clause."""
    negatives = np.bincount(clauses.owners[clauses.literals < 0], minlength=len(clauses))
    program.addRows(
        len(clauses),
        (at_least - negatives).astype(np.float64),
        np.full(len(clauses), highspy.kHighsInf),
        len(clauses.literals),
        clauses.offsets[:-1].astype(np.int32),
        np.abs(clauses.literals) - 1,
        np.sign(clauses.literals).astype(np.float64),
    )


def solve(program: Any, activity: str) -> Steps[None]:
    """HiGHS runs in a thread, while the slices only wait and no other strategy gets a turn.

    It could not pause otherwise. And it keeps one scheduler for each thread that calls it, with the
    `threads` of the first call, so in the caller's thread ours and theirs would refuse each other.
    """
    done = threading.Event()  # after Ctrl-C, `Thread.join` returns while the thread still runs

    def work() -> None:
        try:
            program.run()
        finally:
            done.set()

    thread = threading.Thread(target=work, daemon=True)
    end = partial(_end, program, thread, done)
    atexit.register(end)  # a caller may exit without closing the search
    try:
        thread.start()
        while not done.wait(_WAIT):
            yield Working(activity)
    finally:
        if thread.ident is not None:
            end()
        atexit.unregister(end)


def _end(program: Any, thread: threading.Thread, done: threading.Event) -> None:
    """Python aborts if it exits while HiGHS runs, so a further Ctrl-C has to wait for this."""
    interrupted = False
    while not done.is_set():
        try:
            program.cancelSolve()
            done.wait()
        except KeyboardInterrupt:
            interrupted = True
    thread.join()
    if interrupted:
        raise KeyboardInterrupt


def tidy_rows(*parts: Clauses) -> Clauses:
    return tidied(Clauses.join(*parts))[0]
