"""`maxsat-explorer lessons`."""

from pathlib import Path

import click

from explorer.cli.console import Console
from explorer.formats.files import write_atomically
from explorer.formats.samples import lessons
from explorer.text.plain import printable


@click.command()
@click.argument("folder", type=Path, default="lessons")
@click.pass_obj
def command(console: Console, folder: Path) -> None:
    """Copy the notebooks of the course to FOLDER, by default `lessons`. No file is replaced.

    Their data are the samples, which open by name.
    """
    folder.mkdir(parents=True, exist_ok=True)
    for lesson in lessons():
        try:
            write_atomically(folder / lesson.name, lesson.read_bytes())
            console.write(f"{printable(str(folder / lesson.name))}\n")
        except FileExistsError:
            console.say(f"{folder / lesson.name} exists, and is left as it is")
    console.say("Open them with `jupyter lab`, which the extra `notebook` installs.")
