"""Starting one of this package's modules as a child process."""

import os
import subprocess
import sys
from pathlib import Path


def spawn(module: str, *arguments: str) -> subprocess.Popen[bytes]:
    """Run the module's `main`, with pipes for its input and output."""
    # The child must import this very package, whatever the current folder holds.
    root = str(Path(__file__).parents[2])
    code = (
        "import gc, sys; root = sys.argv.pop(1); root in sys.path or sys.path.insert(0, root); "
        # Imports make many objects and no garbage.
        f"gc.disable(); from {module} import main; gc.freeze(); gc.enable(); main()"
    )
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code, root, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        # Ctrl-C is for the parent alone.
        process_group=None if sys.platform == "win32" else 0,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
