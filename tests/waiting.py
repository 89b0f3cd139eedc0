"""Waiting, and looking at processes, for all tests."""

import sys
import time

import psutil
import pytest

PATIENCE = 180  # seconds; the machine may be busy

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses signals, limits or /proc")


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return result


def children(pid):
    return [each.pid for each in psutil.Process(pid).children(recursive=True)]


def is_gone(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
