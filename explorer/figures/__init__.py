"""Plotly figures of a list of solutions. Each function returns a plain `Figure`.

cost_ladder(explorer.top_k(instance, 20)).show()
"""

from explorer.figures.bounds import bounds_over_time
from explorer.figures.coverage import coverage_curves
from explorer.figures.distances import distance_map
from explorer.figures.front import front_figure
from explorer.figures.heat import heat_map
from explorer.figures.ladder import cost_ladder

__all__ = [
    "bounds_over_time",
    "cost_ladder",
    "coverage_curves",
    "distance_map",
    "front_figure",
    "heat_map",
]
