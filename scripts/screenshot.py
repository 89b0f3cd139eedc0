"""Regenerate the pictures of the terminal explorer in docs/images."""

import asyncio
import os
import re
from pathlib import Path

from explorer.exploration import Mode
from explorer.exploration.opening import Opening
from explorer.tui.app import ExplorerApp
from explorer.values.within import Within

IMAGES = Path(__file__).parents[1] / "docs" / "images"
PICTURES = {
    "terminal.svg": (Opening(mode=Mode("spread", 3), within=Within.parse("30%")), (146, 17)),
    "terminal-front.svg": (Opening(mode=Mode("front")), (130, 26)),
}


async def picture(opening: Opening, size: tuple[int, int]) -> str:
    with opening.open("ward") as exploration:
        exploration.keep_going()  # to the proof, however busy the machine is
        exploration.wait(backbone=True)
        app = ExplorerApp(exploration)
        async with app.run_test(size=size) as pilot:
            app.theme = "explorer-dark"
            await pilot.press("down")
            await pilot.pause(0.3)
            return app.export_screenshot(title="maxsat-explorer ward")


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    IMAGES.mkdir(parents=True, exist_ok=True)
    for name, scene in PICTURES.items():
        # A picture in a README cannot fetch web fonts, so it names those that systems have.
        svg = re.sub(r"@font-face \{.*?\}", "", asyncio.run(picture(*scene)), flags=re.DOTALL)
        svg = svg.replace("Fira Code", "Menlo, DejaVu Sans Mono, Consolas")
        (IMAGES / name).write_text(re.sub(r"[ \t]+\n", "\n", svg), encoding="utf-8")
