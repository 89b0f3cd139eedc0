"""`maxsat-explorer samples`."""

import click

from explorer.cli.console import Console
from explorer.formats.samples import samples


@click.command()
@click.pass_obj
def command(console: Console) -> None:
    """List the instances that come with the package. Each name works as FILE."""
    found = samples()
    width = max((len(sample.name) for sample in found), default=0)
    console.write(f"{sample.name:{width}}  {sample.description}\n" for sample in found)
