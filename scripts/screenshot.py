"""Regenerate docs/images/terminal.svg, the README's picture of the terminal explorer."""

import asyncio
import os
import re
from pathlib import Path

from explorer.exploration import Mode
from explorer.exploration.opening import Opening
from explorer.tui.app import ExplorerApp
from explorer.values.within import Within

TARGET = Path(__file__).parents[1] / "docs" / "images" / "terminal.svg"


async def picture() -> str:
    opening = Opening(mode=Mode("spread", 3), within=Within.parse("30%"))
    with opening.open("ward") as exploration:
        exploration.wait(backbone=True)
        app = ExplorerApp(exploration)
        async with app.run_test(size=(146, 17)) as pilot:
            app.theme = "explorer-dark"
            await pilot.press("down")
            await pilot.pause(0.3)
            return app.export_screenshot(title="maxsat-explorer ward")


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    # A picture in a README cannot fetch web fonts, so it names those that systems have.
    svg = re.sub(r"@font-face \{.*?\}", "", asyncio.run(picture()), flags=re.DOTALL)
    svg = svg.replace("Fira Code", "Menlo, DejaVu Sans Mono, Consolas")
    TARGET.parent.mkdir(parents=True, exist_ok=True)
    TARGET.write_text(re.sub(r"[ \t]+\n", "\n", svg), encoding="utf-8")
