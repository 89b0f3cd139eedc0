"""The numbers that the terminal starts with."""

DEFAULT_DISTANCE = 2
DEFAULT_K = 5
WIDE, TALL = 120, 36  # from here on, panes stand side by side, and two views show at once
