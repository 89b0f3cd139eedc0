"""What a person has found, pinned and marked: the one model behind both front ends.

Start with `Exploration`. The other names are what its methods take and give, and the
functions that put clauses and pins into words.
"""

from explorer.exploration.cells import Cell
from explorer.exploration.comparison import Comparison
from explorer.exploration.export import EXPORT_FORMATS, EXPORT_SCOPES
from explorer.exploration.inspection import find_clauses, find_variables
from explorer.exploration.listing import Listing
from explorer.exploration.matrix import Coverage, Matrix
from explorer.exploration.model import Exploration
from explorer.exploration.pins import Pin
from explorer.exploration.query import Mode, Row
from explorer.exploration.why import Why
from explorer.exploration.why_value import WhyValue
from explorer.text.differences import Change
from explorer.values.wishes import Share

__all__ = [
    "EXPORT_FORMATS",
    "EXPORT_SCOPES",
    "Cell",
    "Change",
    "Comparison",
    "Coverage",
    "Exploration",
    "Listing",
    "Matrix",
    "Mode",
    "Pin",
    "Row",
    "Share",
    "Why",
    "WhyValue",
    "find_clauses",
    "find_variables",
]
