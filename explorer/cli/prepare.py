"""`maxsat-explorer prepare`: compile the kernels now."""

import time

import click

from explorer.cli.console import Console
from explorer.cli.running import FAILED
from explorer.engine.compiler import cache, loading
from explorer.engine.kernels import KERNELS


@click.command()
@click.pass_obj
def command(console: Console) -> int:
    """Compile the search kernels now, so that no search has to start without them.

    They are kept beside the package or among your caches, or in the folder that the environment
    variable MAXSAT_EXPLORER_CACHE names.
    """
    try:
        are_kept = prepare_kernels(console)
    except loading.KernelError as error:
        console.say(f"Error: {error}")
        return FAILED
    if are_kept:
        console.say("All kernels are ready.")
        return 0
    places = " or ".join(map(str, cache.folders()))
    console.say(f"Error: cannot write to {places}; MAXSAT_EXPLORER_CACHE may name another folder")
    return FAILED


def prepare_kernels(console: Console) -> bool:
    """Whether they are all in the cache now. Raises `KernelError` if one cannot be used."""
    missing = [name for name in KERNELS if cache.read(name) is None]
    with console.stop.interruptible():
        for number, name in enumerate(missing, 1):
            step, started = f"{number} of {len(missing)}: {KERNELS[name]}", time.monotonic()
            console.progress(f"Compiling {step}")
            loading.code_of(name)
            if cache.read(name) is None:
                return False
            console.say(f"Compiled {step} ({time.monotonic() - started:.1f} s)")
        for name in KERNELS:
            loading.compiled(loading.source_of(name))
    return True
