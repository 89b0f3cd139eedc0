"""The innermost loops: plain Python, in the part of it that `compiler/` turns into machine code."""

# The modules that have a function `search` for Python to call, and what users read about them.
KERNELS = {
    "clause_weighting": "local search",
    "tree_search": "branch and bound",
    "cycle_search": "search by cycles",
    "clique_search": "search for cliques",
    "group_search": "search by groups",
    "row_search": "tree on the rows",
    "cover_annealing": "annealing",
    "spread_annealing": "annealing of a spread",
    "diagram_building": "building diagrams",
    "cheapest_paths": "bounds from blocks",
    "block_sweeps": "local search on blocks",
    "completing": "completing solutions",
    "ls_dtkms": "LS-DTKMS",
}
