"""A table as lines of text with straight columns, and as HTML."""

import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from explorer.text.display import escape, paragraph, remainder
from explorer.text.plain import counted, printable
from explorer.values.clauses import Bools
from explorer.values.table import NO_COLOUR, Table

EMPTY_MARK = "·"  # leads the eye along a row
NOTHING_CHOSEN = "Nothing is chosen."
HUES = (212, 32, 140, 290, 55, 0, 180, 330, 90, 250)
_MOST_ROWS, _MOST_COLUMNS = 400, 200  # in a notebook

# The tints are see-through, so light and dark themes both work.
TABLE_CSS = """
.mx .mx-plan { overflow: auto; max-width: 100%; }
.mx .mx-plan table { border-collapse: collapse; table-layout: auto; margin: .3em 0 .6em;
  font-size: inherit; color: inherit; }
.mx .mx-plan table tbody tr { background: none; }
.mx .mx-plan table :is(th, td) { padding: .15em .45em; border: 1px solid #8883; max-width: none;
  text-align: center; white-space: nowrap; }
.mx .mx-plan table tbody th { text-align: left; }
""" + "".join(
    f".mx .mx-plan .mx-v{number} {{ background: hsl({hue} 75% 52% / .26); }}\n"
    for number, hue in enumerate(HUES)
)


@lru_cache(maxsize=4096)
def width_of(text: str) -> int:
    """In the cells of a terminal, where some characters take two and some none."""
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(each) in "WF")
        for each in unicodedata.normalize("NFC", text)
        if unicodedata.category(each) not in ("Mn", "Me", "Cf")
    )


def table_lines(table: Table) -> list[str]:
    layout = table.layout
    if layout.is_list:
        chosen = [
            f"{table.cells[row][0]} {printable(layout.rows[row])}" for row in table.shown_rows
        ]
        return chosen or [NOTHING_CHOSEN]
    grid = [["", *map(printable, layout.columns)]]
    for heading, cells in zip(layout.rows, table.cells, strict=True):
        grid.append([printable(heading), *(printable(cell) or EMPTY_MARK for cell in cells)])
    widths = [max(map(width_of, column)) for column in zip(*grid, strict=True)]
    return [
        "  ".join(
            text + " " * (width - width_of(text)) for text, width in zip(line, widths, strict=True)
        ).rstrip()
        for line in grid
    ]


def table_html(table: Table, marks: Mapping[str, Bools] | None = None, whole: bool = False) -> str:
    """It needs `TABLE_CSS`. `marks` gives CSS classes to cells, each by row and column."""
    layout, rows = table.layout, table.shown_rows
    if not rows:
        return paragraph(NOTHING_CHOSEN)
    shown = rows if whole else rows[:_MOST_ROWS]
    columns = layout.columns if whole else layout.columns[:_MOST_COLUMNS]
    colours, escaped = table.colours.tolist(), lru_cache(maxsize=None)(escape)

    def cell(row: int, column: int) -> str:
        colour = colours[row][column]
        classes = [f"mx-v{colour % len(HUES)}"] * (colour != NO_COLOUR)
        classes += [name for name, mask in (marks or {}).items() if mask[row, column]]
        opening = f'<td class="{" ".join(classes)}">' if classes else "<td>"
        return f"{opening}{escaped(table.cells[row][column])}</td>"

    head = "".join(f"<th>{escape(heading)}</th>" for heading in ("", *columns))
    body = "".join(
        f"<tr><th>{escape(layout.rows[row])}</th>"
        f"{''.join(cell(row, column) for column in range(len(columns)))}</tr>"
        for row in shown
    )
    cut = len(layout.columns) - len(columns)
    return (
        f'<div class="mx-plan"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
        f"</div>{remainder(len(rows), len(shown))}"
        + (paragraph(f"… and {counted(cut, 'more column')}", quiet=True) if cut else "")
    )
