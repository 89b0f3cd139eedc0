"""A table as lines of text with straight columns, and as HTML."""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from explorer.text.display import Markup, escape, paragraph, remainder
from explorer.text.moves import EMPTY_MARK, moved_text, shown_cells
from explorer.text.plain import counted, printable, shortened
from explorer.values.clauses import Bools
from explorer.values.family import Family
from explorer.values.instance import Instance
from explorer.values.table import NO_COLOUR, Table

NOTHING_CHOSEN = "Nothing is chosen."
HUES = (212, 32, 140, 290, 55, 0, 180, 330, 90, 250)
_MOST_ROWS, _MOST_COLUMNS = 1000, 400
_MOST_CELLS = 80_000

# The tints are see-through, so light and dark themes both work.
TABLE_CSS = """
.mx .mx-plan { overflow: auto; max-width: 100%; }
.mx .mx-plan table { border-collapse: collapse; table-layout: auto; margin: .3em 0 .6em;
  font-size: inherit; color: inherit; }
.mx .mx-plan table tbody tr { background: none; }
.mx .mx-plan table :is(th, td) { padding: .15em .45em; border: 1px solid #8883; max-width: none;
  text-align: center; white-space: nowrap; }
.mx .mx-plan table tbody th { text-align: left; }
.mx .mx-differs { box-shadow: inset 0 0 0 2px currentColor; font-weight: 700; }
.mx .mx-moved { outline: 2px dashed currentColor; outline-offset: -2px; font-weight: 700; }
.mx .mx-key { display: inline-block; width: 1.6em; height: 1.2em; vertical-align: text-bottom;
  border: 1px solid #8886; }
""" + "".join(
    f".mx .mx-plan .mx-v{number} {{ background-color: hsl({hue} 75% 52% / .26); }}\n"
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
    return _cell_lines(table) + list(filter(None, [moved_text(table)]))


def _cell_lines(table: Table) -> list[str]:
    layout, texts = table.layout, shown_cells(table)
    if layout.is_list:
        rows = marked_rows(table)
        width = max((len(texts[row][0]) for row in rows), default=0)
        chosen = [f"{texts[row][0]:>{width}} {printable(layout.rows[row])}" for row in rows]
        return chosen or [NOTHING_CHOSEN]
    grid = [["", *map(printable, layout.columns)]]
    for heading, cells in zip(layout.rows, texts, strict=True):
        grid.append([printable(heading), *(printable(cell) or EMPTY_MARK for cell in cells)])
    widths = [max(map(width_of, column)) for column in zip(*grid, strict=True)]
    return [
        "  ".join(
            text + " " * (width - width_of(text)) for text, width in zip(line, widths, strict=True)
        ).rstrip()
        for line in grid
    ]


def table_html(
    table: Table,
    marks: Mapping[str, Bools] | None = None,
    rows: Sequence[int] | None = None,
    columns: range | None = None,
) -> str:
    """It needs `TABLE_CSS`. `marks` gives CSS classes to cells, each by row and column.

    `rows` and `columns` are the positions of those to show, if not the usual ones.
    Cells that have moved are always marked, which `moved_key` explains.
    """
    layout = table.layout
    rows = marked_rows(table) if rows is None else rows
    columns = range(len(layout.columns)) if columns is None else columns
    if not rows:
        return paragraph(NOTHING_CHOSEN)
    cut, columns = len(columns[_MOST_COLUMNS:]), columns[:_MOST_COLUMNS]
    shown = rows[: min(_MOST_ROWS, _MOST_CELLS // len(columns))]
    colours, escaped = table.colours.tolist(), lru_cache(maxsize=None)(escape)
    texts, marks = shown_cells(table), {**(marks or {}), "mx-moved": table.moved}

    def cell(row: int, column: int) -> str:
        colour = colours[row][column]
        classes = [f"mx-v{colour % len(HUES)}"] * (colour != NO_COLOUR)
        classes += [name for name, mask in marks.items() if mask[row, column]]
        opening = f'<td class="{" ".join(classes)}">' if classes else "<td>"
        return f"{opening}{escaped(texts[row][column])}</td>"

    head = "".join(
        f"<th>{escape(heading)}</th>" for heading in ("", *(layout.columns[at] for at in columns))
    )
    body = "".join(
        f"<tr><th>{escape(layout.rows[row])}</th>"
        f"{''.join(cell(row, column) for column in columns)}</tr>"
        for row in shown
    )
    return (
        f'<div class="mx-plan"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
        f"</div>{remainder(len(rows), len(shown))}"
        + (paragraph(f"… and {counted(cut, 'more column')}", quiet=True) if cut else "")
    )


def key_html(mark: str, text: str) -> Markup:
    """A cell with this mark, and what that means."""
    return Markup(f'<span class="mx-key {mark}"></span> {escape(text)}')


def moved_key(table: Table, noun: str = "solution") -> str:
    """A paragraph, or nothing without an earlier solution."""
    text = moved_text(table, noun)
    return text and paragraph(key_html("mx-moved", text) if table.moved.any() else text)


def marked_rows(table: Table, marked: Bools | bool = False) -> list[int]:
    """The usual rows, and those with a marked or moved cell, which a list would leave out."""
    return sorted({*table.shown_rows, *np.flatnonzero((marked | table.moved).any(axis=1)).tolist()})


def family_name(instance: Instance, family: Family) -> str:
    """An example says more than a pattern such as `{} {} {}`."""
    size = " by ".join(f"{len(axis):,}" for axis in family.axes[: family.index_count])
    example = shortened(instance.variable_name(family.first), 36)
    return printable(f'"{example}" and its like ({size})')
