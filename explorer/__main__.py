"""`python -m explorer` is `maxsat-explorer`."""

from explorer.cli import _program

if __name__ == "__main__":
    _program()
