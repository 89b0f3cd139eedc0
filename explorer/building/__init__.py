"""From literals, sums and wishes to an instance. Models and readers both build on it."""

from explorer.building.builder import Builder, Clause, TooLargeError
from explorer.engine.encodings.linear import Terms

__all__ = ["Builder", "Clause", "Terms", "TooLargeError"]
