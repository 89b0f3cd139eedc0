"""Users' text on its way to the screen: never markup, never an escape code."""

from rich.cells import cell_len, set_cell_size
from textual.content import Content
from textual.style import Style

from explorer.text.plain import printable

_LONGEST = 4000


def plain(text: str, style: str = "") -> Content:
    shown = printable(text[:_LONGEST]) + ("…" if len(text) > _LONGEST else "")
    return Content.styled(shown, style) if style else Content(shown)


def with_both_ends(text: str, width: int) -> str:
    """The end stays, since it tells `objective 1` from `objective 2`."""
    text = printable(text)
    if cell_len(text) <= width:
        return text
    end = set_cell_size(text[::-1], width // 2)[::-1]
    return set_cell_size(text, width - cell_len(end) - 1) + "…" + end if width > 1 else end


def tab(key: str, title: str, action: str, active: bool) -> Content:
    """A choice to click. The active one is in reverse video, which needs no colour."""
    if active:
        content = Content.styled(f" {key} {title} ", "bold reverse $primary")
    else:
        content = Content.assemble((f" {key} ", "bold $accent"), (f"{title} ", "$foreground"))
    return content.stylize(Style.from_meta({"action": action}))
