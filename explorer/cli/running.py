"""Running one command: every way in which it can end becomes a message and an exit code."""

import os
import signal
import sys

import click

from explorer.cli.console import Console
from explorer.cli.stopping import Stop, Stopped
from explorer.values.errors import InputError, UsageError

FAILED = 1
BAD_USAGE = 2


def run_command(command: click.Command, name: str, words: list[str], stop: Stop) -> int:
    console = Console(stop)
    try:
        with command.make_context(
            name, words, obj=console, help_option_names=["-h", "--help"], max_content_width=100
        ) as context:
            return int(command.invoke(context) or 0)
    except click.exceptions.Exit as request:
        return request.exit_code
    except (click.UsageError, UsageError) as error:
        cause = error.format_message() if isinstance(error, click.UsageError) else str(error)
        console.say(f"Error: {' '.join(cause.split())}")
        console.say(f"Try '{name} --help'.")
        return BAD_USAGE
    except InputError as error:
        console.say(f"Error: {error}")
        return FAILED
    except MemoryError:
        console.say("Error: there is not enough memory")
        return FAILED
    except BrokenPipeError:
        _discard_output()
        return 0
    except OSError as error:
        _discard_output()
        place = f"{error.filename}: " if error.filename else ""
        console.say(f"Error: {place}{error.strerror or error}")
        return FAILED
    except (Stopped, KeyboardInterrupt):
        return 128 + (stop.signal_number or signal.SIGINT)
    finally:
        console.clear_progress()


def _discard_output() -> None:
    """Python would try once more at its exit, and complain."""
    if sys.stdout is not None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
