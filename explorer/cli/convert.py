"""`maxsat-explorer convert`: an instance as other solvers need it."""

import os
from collections.abc import Iterator

import click

from explorer.cli.console import Console
from explorer.cli.options import count_option
from explorer.cli.restricting import restricted_aloud, restriction_options
from explorer.formats.compression import compression_module
from explorer.formats.files import write_atomically
from explorer.formats.header import Header
from explorer.formats.loading import read_instance
from explorer.formats.positive_weights import with_positive_weights
from explorer.formats.scope import scope_notes
from explorer.formats.wcnf import wcnf_text
from explorer.text.plain import printable
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.restriction import Restriction

_COMPRESSIONS = {".gz": "gzip", ".xz": "xz", ".bz2": "bzip2", ".zst": "zstd"}
_EPILOG = """\b
Examples:
  maxsat-explorer convert old.wcnf new.wcnf.xz
  maxsat-explorer convert graph.clq clique.wcnf --to old
  maxsat-explorer convert prices.wcnf - --scale 100
  maxsat-explorer convert knapsack.opb knapsack.wcnf
"""


@click.command(epilog=_EPILOG)
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option(
    "--to",
    type=click.Choice(["new", "old"]),
    help="The format of 2022, or the one with a header. Default: new, but old if IN is new.",
)
@count_option("--scale", metavar="N", help="Multiply the weights by N and round them.")
@restriction_options("assume", "first")
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
@click.pass_obj
def command(
    console: Console,
    source: str,
    target: str,
    to: str | None,
    scale: int | None,
    restriction: Restriction,
    force: bool,
) -> None:
    """Write an instance of any format as WCNF whose weights are positive integers.

    The scale and offset that give the original costs are stated. IN and OUT may be - for standard
    input and output. OUT is compressed if it ends in .gz, .xz, .bz2 or .zst. --cap becomes hard
    clauses, and --near soft ones.
    """
    if target != "-" and os.path.isfile(target) and not force:
        raise UsageError(f"{target} exists; add --force to replace it")
    with console.stop.interruptible():
        instance, header = read_instance(source)
        console.warn(instance.warnings)
        old_format = to == "old" if to else header is None
        asked = restricted_aloud(console, instance, restriction)
        conversion = with_positive_weights(_without_caps(asked).changed(v_names=False), scale)
        notes = [*conversion.notes, *_notes_on_format(instance, header)]
        notes += [printable(f"built in: {note}") for note in scope_notes(asked)]
        text = "".join(f"c {note}\n" for note in notes)
        text += wcnf_text(conversion.instance, old_format)
        if target == "-":
            console.write(text)
        else:
            kind = _COMPRESSIONS.get(os.path.splitext(target)[1].lower())
            data = compression_module(kind).compress(text.encode()) if kind else text
            write_atomically(target, data, replace=not os.path.isfile(target) or force)
    console.warn(conversion.warnings)
    for note in [f"written in the {'old' if old_format else 'new'} format", *notes]:
        console.say(note)


def _without_caps(instance: Instance) -> Instance:
    if not instance.caps:
        return instance
    from explorer.engine.caps.encoding import CapEncoding

    return CapEncoding(instance).instance


def _notes_on_format(instance: Instance, header: Header | None) -> Iterator[str]:
    if header and header.kind in ("opb", "mcnf"):
        if (count := len(set(instance.meaning.groups.values()))) > 1:
            yield f"the cost is the sum of {count:,} objectives, which are kept as groups"
        if first := instance.meaning.first_helper:
            yield f"variables from {first} on are helpers, which the others determine"
