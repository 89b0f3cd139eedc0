"""Every key of the main screen, once: for the bindings, the footer, the help and the palette."""

from typing import NamedTuple

from textual.binding import Binding, BindingType


class Key(NamedTuple):
    keys: str
    shown: str
    action: str
    help: str


GROUPS = {
    "Step": [
        Key("right,n", "→", "step(1)", "Next solution, as does n"),
        Key("left,b", "←", "step(-1)", "Previous solution, as does b"),
        Key("m", "m", "more(1)", "Find one more"),
        Key("M", "M", "more(10)", "Find ten more"),
        Key("g", "g", "keep_going", "Keep going until stopped"),
        Key("s", "s", "stop", "Stop searching"),
    ],
    "Look": [
        Key("i", "i", "view('clauses')", "Inspect the wishes"),
        Key("v", "v", "view('variables')", "Inspect the variables"),
        Key("c", "c", "view('compare')", "Compare two solutions"),
        Key("a", "a", "mark", "Mark as A, to compare from"),
        Key("x", "x", "view('matrix')", "Matrix of all solutions"),
        Key("f", "f", "unfold", "Larger table, matrix; helpers"),
        Key("slash", "/", "search", "Search in the view"),
    ],
    "Table": [
        Key("T", "T", "view('table')", "The solution as a table"),
        Key("z", "z", "swap_axes", "Swap rows and columns"),
        Key("F", "F", "lay_out", "Another family, or other axes"),
        Key("B", "B", "share", "Mark what good solutions share"),
        Key("right_square_bracket", "]", "next_mark(1)", "Next cell that differs"),
        Key("left_square_bracket", "[", "next_mark(-1)", "Previous such cell"),
    ],
    "Ask and steer": [
        Key("w", "w", "why", "Why? On a cell, wish, variable"),
        Key("p", "p", "pin", "Pin or forbid it"),
        Key("equals_sign", "=", "reweigh", "Change a weight, or a group's"),
        Key("r", "r", "repair", "Set a repair's rules aside"),
        Key("u,ctrl+z", "u", "undo", "Undo a change of pins"),
        Key("U,ctrl+r", "U", "redo", "Redo it"),
        Key("P", "P", "unpin_all", "Remove all pins"),
    ],
    "Modes": [
        Key("1", "1", "mode('top-k')", "Top-k: cheapest first"),
        Key("2", "2", "mode('distance')", "Top-k at a distance"),
        Key("3", "3", "mode('stepwise')", "Diverse, step by step"),
        Key("4", "4", "mode('diverse')", "Best diverse set of k"),
        Key("5", "5", "mode('spread')", "Spread: k that differ most"),
        Key("6", "6", "mode('front')", "Front; again for its groups"),
        Key("plus", "+", "resize(1)", "Raise the distance or k"),
        Key("minus", "-", "resize(-1)", "Lower the distance or k"),
        Key("l", "l", "limit", "Limit the cost (within)"),
        Key("d", "d", "tell_apart", "Differ in wishes or variables"),
    ],
    "Trade off": [
        Key("C", "C", "groups", "Caps and priorities of groups"),
        Key("K", "K", "cap_here", "Keep these costs as caps"),
        Key("N", "N", "near", "Stay near this solution"),
    ],
    "Take away": [
        Key("space,asterisk", "space", "star", "Star a solution"),
        Key("e", "e", "export", "Export solutions or a report"),
        Key("y", "y", "copy", "Copy the solution's v-line"),
        Key("S,ctrl+s", "S", "save", "Save the exploration"),
        Key("o", "o", "app.open", "Open a sample or a file"),
    ],
    "General": [
        Key("t", "t", "app.light_or_dark", "Light or dark theme"),
        Key("question_mark,f1", "?", "app.help", "Help"),
        Key("q", "q", "app.quit", "Quit"),
    ],
}
ALL = [key for group in GROUPS.values() for key in group]


# The footer's keys from left to right. Where room is short, the highest numbers give way.
FOOTER = [
    ("m", "More", 1),
    ("g", "Keep going", 5),
    ("s", "Stop", 0),
    ("6", "Groups", 1),
    ("K", "Cap here", 1),
    ("c", "Compare", 6),
    ("w", "Why", 1),
    ("p", "Pin", 1),
    ("C", "Caps", 2),
    ("N", "Near", 2),
    ("u", "Undo", 3),
    ("/", "Search", 7),
    ("l", "Within", 10),
    ("space", "Star", 9),
    ("e", "Export", 4),
    ("S", "Save", 8),
    ("o", "Open", 11),
    ("^p", "Palette", 12),
    ("?", "Help", 0),
    ("q", "Quit", 0),
]
ACTIONS = {key.shown: key.action for key in ALL} | {"^p": "app.command_palette"}


def bindings() -> list[BindingType]:
    return [Binding(key.keys, key.action, key.help) for key in ALL]
