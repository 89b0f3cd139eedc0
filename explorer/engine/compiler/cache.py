"""Compiled kernels on disk, under a key that covers every source that went into them."""

import contextlib
import hashlib
import os
import platform
import sys
import tempfile
from functools import cache
from pathlib import Path

_ENGINE = Path(__file__).parents[1]
_VARIABLES = ("MAXSAT_EXPLORER_CACHE", "NUMBA_CACHE_DIR")  # release 0.1.0 documented the second
_DIGEST_SIZE = hashlib.sha256().digest_size


@cache
def key() -> str:
    digest = hashlib.sha256(f"{sys.platform} {platform.machine()} {sys.maxsize}".encode())
    for path in sorted([*_ENGINE.glob("kernels/*.py"), *_ENGINE.glob("compiler/*.py")]):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:20]


def folders() -> list[Path]:
    """The one that the user names, or else beside the sources and then among the user's caches."""
    if named := next(filter(None, map(os.environ.get, _VARIABLES)), None):
        return [Path(named, "maxsat-explorer")]
    beside = _ENGINE / "kernels" / "__pycache__"
    caches = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    caches = caches or os.path.expanduser("~/.cache")
    return [beside, Path(caches, "maxsat-explorer")] if os.path.isabs(caches) else [beside]


def read(name: str) -> bytes | None:
    """None if it is missing or damaged."""
    for folder in folders():
        with contextlib.suppress(OSError):
            content = (folder / _file_name(name)).read_bytes()
            digest, code = content[:_DIGEST_SIZE], content[_DIGEST_SIZE:]
            if digest == hashlib.sha256(code).digest():
                return code
    return None


def write(name: str, code: bytes) -> Path | None:
    """The folder that took it, if any did. Nobody ever sees half a file."""
    for folder in folders():
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                draft = Path(scratch, name)
                draft.write_bytes(hashlib.sha256(code).digest() + code)
                draft.replace(folder / _file_name(name))
            return folder
    return None


def _file_name(name: str) -> str:
    return f"{name}-{key()}.kernel"
