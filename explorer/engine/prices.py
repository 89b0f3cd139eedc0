"""What each step of a search counts as. The unit is *work*: about a second on one core.

Counting steps and not seconds makes a search repeat exactly. The prices were fitted to profiles,
and need only be right within a factor of two or three, since they merely share out the time.
"""

# Python
SLICE = 1e-5  # going through the portfolio once
ROUND = 2e-4  # a dozen calls to NumPy on short arrays
ELEMENT_SCANNED = 1e-8  # by one pass of NumPy
ELEMENT_SORTED = 2e-7  # into an index, a set or a dictionary
LISTING = 2e-5  # a solution of a small instance, from the ledger to its event
CLIQUE_NODE = 1e-6
GROUP = 5e-5  # of wishes that exclude one another

# Talking to a SAT solver
SAT_CALL = 1e-5
PROBE = 3e-6  # unit propagation from one literal
LITERAL_SWEPT = 3e-8  # CaDiCaL 1.9.5 goes through the whole formula for each probe
LITERAL_PASSED = 3e-8  # as an assumption, a phase or a part of a model
LITERAL_ADDED = 1.5e-7  # in a clause
LITERAL_SIMPLIFIED = 2.5e-6
TOTALIZER_CLAUSE = 1e-6
ENCODING_VARIABLE = 1.5e-5  # with its clauses, built in Python

# Inside a SAT solver
PROPAGATION = 1e-7
MINISAT_CONFLICT = 0.7e-5
CONFLICT = 3e-5  # in the solvers that analyse and keep more

# Inside HiGHS
SIMPLEX_CALL = 2e-4  # with the work on its answer
SIMPLEX_ENTRY = 6e-8  # of the matrix, in each call
SIMPLEX_ITERATION = 2e-5
SIMPLEX_ROW = 8e-9  # in each iteration
SIMPLEX_IN_A_TREE = 2.5  # times all of that, as sums and groups of rivals fill its factors
INTEGER_PROGRAM = 3e-3
INTEGER_ENTRY = 4e-6  # of its matrix
INTEGER_ITERATION = 8e-5  # of the simplex method, with all that goes on around it

# A kernel counts *ticks*, each about one visit to a clause or a literal
BRANCHING_TICK = 2e-9
ANNEALING_TICK = 1e-9
ROW_TICK = 1e-9
PYTHON_TICK = 1e-7  # where a kernel has to run as Python
DIAGRAM_TICK = 1e-9  # in building one
SWEEP_TICK = 1.5e-9
DIAGRAM_NODE = 1.5e-9


def flip_tick(literal_count: int) -> float:
    """On a large formula, most visits miss the processor's cache."""
    return min(6.5e-9, 1.8e-9 + 1.2e-14 * literal_count)


def evaluation(literal_count: int) -> float:
    """Finding which clauses an assignment satisfies."""
    return ROUND / 3 + ELEMENT_SCANNED * literal_count
