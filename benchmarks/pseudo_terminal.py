"""The installed command in a pseudo-terminal, for the benchmark and for a test. POSIX only."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import sysconfig
import termios
import time
from pathlib import Path

_ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=$ ]*[a-zA-Z]")


class Terminal:
    def __init__(self, *arguments, size=(80, 24), environment=None, folder=None):
        self._near, self._far = pty.openpty()
        fcntl.ioctl(self._far, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        self.modes_before = self.modes()
        self.output = b""
        self._unseen = 0
        inherited = {k: v for k, v in os.environ.items() if k not in ("COLUMNS", "LINES")}
        self.process = subprocess.Popen(
            [Path(sysconfig.get_path("scripts"), "maxsat-explorer"), *arguments],
            stdin=self._far,
            stdout=self._far,
            stderr=self._far,
            cwd=folder,
            env=inherited | {"TERM": "xterm-256color"} | (environment or {}),
            start_new_session=True,
        )

    def modes(self):
        return termios.tcgetattr(self._far)

    def press(self, keys):
        """From now on, `expect` sees only what is drawn after these keys."""
        self._unseen = len(self.output)
        os.write(self._near, keys.encode())

    def expect(self, pattern, timeout=120):
        deadline = time.monotonic() + timeout
        while True:
            text = _ESCAPES.sub(b"", self.output[self._unseen :][-200_000:]).decode(
                errors="replace"
            )
            if match := re.search(pattern, text):
                return match
            if time.monotonic() > deadline:
                raise TimeoutError(f"{pattern!r} did not appear in {text[-3000:]!r}")
            self._read(0.1)

    def idle(self, seconds):
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            self._read(left)

    def hang_up(self):
        """It is not the process's controlling terminal, so no SIGHUP is sent."""
        with open(os.devnull) as nothing:
            os.dup2(nothing.fileno(), self._near)

    def finish(self, timeout=120):
        """The exit code, once all output is read."""
        deadline = time.monotonic() + timeout
        while self.process.poll() is None and time.monotonic() < deadline:
            self._read(0.02)
        while self._read(0):
            pass
        return self.process.returncode

    def _read(self, timeout):
        ready = select.select([self._near], [], [], timeout)[0]
        if ready:
            self.output += os.read(self._near, 1 << 16)
        return bool(ready)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._near)
        os.close(self._far)
