"""Every threshold of the engine, with its purpose. None of them changes what is a right answer.

A value is read when it is used, so a test may set any of them. The kind of each says what it is
measured in and how low it can go, and the swarm test draws its values by that.
"""

from typing import Annotated, NamedTuple

Work = Annotated[float, "about seconds, by `prices.py`; above 0"]
Seconds = Annotated[float, "on the clock; above 0"]
Conflicts = Annotated[int, "of a SAT solver; at least 1"]
Ticks = Annotated[int, "a kernel's steps, or those of the simplex method; at least 1"]
From = Annotated[int, "a size at which a technique begins; at least 0"]
UpTo = Annotated[int, "a size at which one ends; at least 0"]
Rate = Annotated[float, "work or conflicts for each literal; at least 0"]
Count = Annotated[int, "at least 1"]
Several = Annotated[int, "at least 2"]
Part = Annotated[float, "of a whole; between 0 and 1"]
Factor = Annotated[float, "above 0"]
Growth = Annotated[float, "above 1"]


class Share(NamedTuple):
    """A strategy's work is in proportion to one of these, by how it is getting on."""

    usual: float
    gaining: float
    stalled: float


class SHARE:
    urgent: Share = Share(8, 24, 0.1)  # the user waits for it, or nothing else suits as well
    leader: Share = Share(6, 60, 0.3)  # like the next, where it is likely to do all
    specialist: Share = Share(1.5, 8, 0.15)  # it does all or nothing, and soon shows which
    prover: Share = Share(1, 6, 0.2)  # it suits most instances
    improver: Share = Share(1, 3, 0.4)  # its next success may come at any time
    climber: Share = Share(1, 6, 0.3)  # likewise, and its successes come in runs
    steady: Share = Share(1, 1.5, 0.8)  # it shows little before it ends
    sideline: Share = Share(0.3, 5, 0.04)  # seldom of use, but then of much
    background: Share = Share(0.2, 0.6, 0.03)  # it only helps others along


class JOINS:  # after how much work a strategy joins, unless it does at once
    early: Work = 0.05
    soon: Work = 0.15
    later: Work = 0.3
    late: Work = 0.8
    last: Work = 1.8


class PATIENCE:  # how much work without a success makes a strategy stall
    short: Work = 0.15
    long: Work = 0.7


class PORTFOLIO:
    turn: Work = 0.02  # between two changes of strategy, at least
    longest_slice: Work = 0.05  # after which the next SAT call yields first
    wait: Seconds = 0.02  # at a time, for a kernel that is being compiled or for HiGHS
    fresh: Part = 0.2  # of its patience, for which a success counts once another has followed it
    small_up_to: UpTo = 400_000  # literals; beyond, building a solver is felt
    sums_up_to: UpTo = 1_000_000  # wishes times the cost, for a limit that may not be final


class SAT:
    slice: Work = 0.15  # in the first call for a question, roughly
    first_budget: Conflicts = 1000  # in a call, until their price is known
    least_budget: Conflicts = 100  # in any call
    stretch_per_literal: Rate = 2e-5  # later calls may take this long, as each starts afresh
    longest_stretch: Growth = 4.0  # but at most this many times the first
    overrun: Seconds = 0.2  # after which a solver that ignores its budget is stopped
    leash_tick: Seconds = 0.03  # between two looks at that
    quick_up_to: UpTo = 400_000  # literals, for starting on MiniSat
    quick_variables_up_to: UpTo = 16_000  # likewise; beyond, its cores make later calls harder
    hard_from: From = 12_000  # conflicts for one question, for moving to Glucose
    simplified_up_to: UpTo = 200_000  # literals; simplifying is one slice
    simplified_after: From = 500  # conflicts in all calls
    simplified_per_literal: Rate = 0.04  # and so many more for each literal
    worth_restarting: Factor = 0.65  # of the clauses are left; else what it learnt is worth more
    glance: Conflicts = 2000  # for a question that need not be answered
    lazy_from: From = 100_000  # soft literals, for defining selectors both ways only where needed
    preferred_up_to: UpTo = 50_000  # selectors that the solver is to try first
    fresh_from: From = 200  # rules, for shrinking a conflict on a solver of its own
    shared_patience: Conflicts = 500  # for a chunk of a backbone; it doubles with each pass


class BLOCKING:
    tree_from: From = 1000  # wishes, for short clauses through a tree
    fan_out: Several = 16  # of that tree
    new_tree_from: From = 3000  # literals in the clause, for giving it a tree of its own
    most_trees: Count = 12  # in a solver
    slice: Count = 1000  # solutions that are blocked between two yields


class CORES:
    patience: Conflicts = 500  # for a call that only polishes a core
    patience_for_part: Conflicts = 2000  # for one that leaves out light terms or new totalizers
    most_timeouts: Count = 3  # in polishing one core
    least_polishing: Factor = 0.1  # work for it, for each unit that finds cores and models
    most_polishing: Factor = 2.0  # likewise
    polishing_by_shrinkage: Factor = 12  # between those, by how much cores have shrunk of late
    first_polishing: Work = 0.3  # as if this much had been spent
    small: UpTo = 40  # terms in a core that is always polished and exhausted
    largest_polished: UpTo = 2000  # terms; a larger core takes many calls and hardly shrinks
    window: Count = 400  # terms after a narrow core, among which the next is sought
    window_credit: Count = 8  # windows without a core, before no more are tried
    many_totalizers: Count = 500  # from here on, phases that do not fit them cost too much
    steps_in_vain: Count = 20  # between two questions whether any solution is left
    bands_from: From = 4  # different weights among the terms, for going on by bands of cost
    burdened: Factor = 1.5  # times its variables, that a solver has with the limits of past bands
    headroom: Count = 64  # times the width of a band, that a limit is built for from then on
    trial: Work = 0.5  # before their pace is judged
    soon: Factor = 1.5  # they gain if the work to come is less than this times the work so far
    never: Factor = 3  # and stall if it is more than this
    with_help: Factor = 3  # on their share, when further jobs see to the rest
    alone_for_a_list: Work = 0.6  # others sit out so long once they have found the optimum
    alone_for_a_line: Work = 0.06  # and so much longer for each line
    alone_for_lines: Count = 50  # up to so many lines


class RIVALS:  # terms of which at most one can be true
    probing: Work = 0.4  # for finding them
    few_terms: UpTo = 50_000  # beyond, only the next
    probing_many: Work = 0.03  # for finding them among many terms
    per_success: Work = 3e-5  # more, for each probe that finds something
    regrown_below: Count = 20  # members; a larger group is peeled instead
    compared_up_to: UpTo = 120  # options for a next member, that are weighed against each other


class TIES:
    hard_call: From = 500  # conflicts, for seeking the next tie near a known one
    nearby_attempts: Count = 8  # for one such tie
    nearby_patience: Conflicts = 200  # for one attempt
    many_from: From = 31  # with more than these listed, the rest are listed by parts
    wanted_from: From = 64  # and so many more must be wanted
    wishes_up_to: UpTo = 1500  # beyond, the short clauses of a blocking tree do better
    batch: Count = 256  # solutions in a slice
    values_in_a_batch: UpTo = 500_000  # at most
    split_at: Several = 2048  # blocking clauses; each part leaves a variable in every model


class LIST:
    first_horizon: Count = 128  # solutions that are worked towards at first
    spare: Count = 10  # in hand beyond those wanted, so that more can be had at once
    checked_literals: UpTo = 200_000  # in a batch of solutions that are checked together
    largest_batch: Count = 256  # solutions
    screenful: UpTo = 30  # solutions in hand that are reported as they come
    pause: Factor = 8  # times the work of such a report, before the next
    first_solution: Work = 3.0  # on a large instance, for the SAT solver before the flips join in
    filling_first: Work = 1.5  # on a large instance, before further solvers are built
    few_misses: UpTo = 2  # visits in a row without a useful neighbour, for still gaining
    many_misses: From = 6  # and for stalling
    few_solutions: Count = 100  # that are found one by one, in the hope that they are all
    few_work: Work = 0.25  # for that
    few_up_to: UpTo = 20_000  # literals, for that


class ABOVE:
    wishes_up_to: UpTo = 250  # for a search from above
    gap_from: From = 4  # steps of cost between the cores' bound and the best solution
    plain_work: Work = 0.25  # on the plain sum
    core_work: Work = 0.15  # for the cores that rewrite it


class TREES:
    slice: Ticks = 6_000_000  # between two yields
    trial: Work = 0.7  # before a tree's progress is judged
    promising: Work = 2000  # in all, by an estimate that errs on the high side
    variables_up_to: UpTo = 500  # for `auto` to search a tree over any clauses
    most_variables: UpTo = 2000  # for which such a tree has the memory
    most_vertices: UpTo = 3000  # of a graph, whose memory grows with their square
    dense_from: From = 8  # soft literals for each variable, where cores are many and large
    reach: Factor = 0.15  # of the weight that groups allow, within which they are searched
    most_groups: UpTo = 400  # for that search


class CYCLES:
    state_up_to: UpTo = 8_000_000  # variables times clauses
    room: UpTo = 1 << 23  # words; without room for its cycles a node has a weaker bound
    longest: Several = 24  # edges in a cycle
    softness: Part = 0.4  # a whole cut, of the average weight: more is faster and less exact
    steps: Count = 4  # proximal steps in a round
    projections: Count = 2  # passes over the cycles in a step
    outlook: From = 3  # a node is split once this many rounds like the last would not close it
    rounds_at_root: From = 20  # at least, since all nodes gain from them


class PARTS:
    most: Several = 32  # about; small ones are bundled, and a bundle can be split in turn
    spare: UpTo = 2  # solutions that a part is asked for beyond an even share of the list
    nearly_all: Part = 0.8  # of the two largest parts' literals, or of the work
    small: UpTo = 3000  # variables, so that a tree may suit the part and not the whole
    resting_from: From = 100_000  # literals, for freeing the solvers of parts that are done
    turn: Work = 0.3  # for one part at a time, there
    wait_per_literal: Rate = 3e-6  # before they are sought: about ten times the work of that


class ELIMINATION:
    up_to: UpTo = 300_000  # literals
    wait_per_literal: Rate = 3e-5  # before an order is sought: about ten times the work of that
    widest: UpTo = 21  # neighbours of a variable when it is eliminated
    most_cells: UpTo = 1 << 23  # in all tables
    most_repeats: Count = 200  # assignments in a row that add nothing to the list


class RELAXATION:
    up_to: UpTo = 120_000  # literals, for `auto`
    many_weights: From = 30  # different ones, where a core is worth little and it joins sooner
    slice: Ticks = 1000  # between two yields
    most_work: Work = 0.8  # for `auto`
    cut_rounds: UpTo = 30  # of adding groups of rivals, before a hitting set is sought


class ROWS:
    up_to: UpTo = 10_000_000  # literals outside the encodings, for `auto` to work on rows
    pairs_up_to: UpTo = 500_000  # clauses of two literals, for gathering them into groups
    propagations: Count = 10  # rounds of unit clauses, before the rows are made
    largest_side: Count = 1 << 24  # beyond, a row is divided and rounded
    paired_up_to: UpTo = 300  # terms of a row, in which rivals are sought
    groups_in_a_slice: Count = 200  # of rivals
    rounded_up: Part = 0.3  # a column with more than this is first tried as true
    most_links: UpTo = 1_000_000  # literals in the open nodes; beyond, the search is depth first
    most_returns: UpTo = 100  # to a node near the last, before the best one has its turn
    dense_up_to: UpTo = 3000  # rows or columns, whichever are fewer; beyond, HiGHS solves them
    largest_rank: UpTo = 600  # of a dense inverse; from there on HiGHS takes over
    highs_slice: Ticks = 400  # between two yields, where HiGHS solves the tree's relaxation
    lifetime: Count = 1000  # pivots, before an inverse is made anew
    pivots: Ticks = 30  # between two looks at the work
    most_pivots: Count = 20  # for one node, for each row and column
    slice: Ticks = 10_000_000  # between two yields
    reliable: UpTo = 8  # tries of a column's two ways, before it is no longer tried out
    lookahead: Count = 6  # columns in a row that are no better to branch on
    trial_pivots: Ticks = 20  # for trying out one way
    probing: Work = 0.05  # for rivals that hide in the encodings of another tool
    trial: Work = 0.4  # before the tree's progress is judged
    soon: Work = 60  # in all, by the share that is done: with less it gains
    promising: Work = 2000  # likewise; with more it stalls, unless it has the best bound
    clauses_up_to: UpTo = 120_000  # literals, for `auto` to try the tree where there are no sums
    clauses_root: Work = 0.1  # in which its bound must pass that of the cores there


class CUTS:
    after: From = 300_000_000  # ticks in a tree without them; most are done by then
    rounds: UpTo = 10  # at the root
    tries: Count = 30  # of each kind in a round
    divisors: Count = 3  # that are tried on a single row
    in_a_round: Count = 20  # that are added
    longest: UpTo = 500  # terms in one
    largest_factor: Count = 10_000  # about; larger ones are rounded
    least_depth: Part = 0.002  # by which one is to miss the values
    least_gain: Part = 0.2  # of the gap that they must close, or the tree does without them


class NEIGHBOURHOODS:
    first_size: Several = 150  # decisions that are free
    growth: Growth = 1.2  # of one that was solved quickly
    work: Work = 0.08  # for one, while they bring better solutions
    most_work: Work = 0.3  # when they do not
    nodes: Count = 200  # of HiGHS's search in one
    seconds: Seconds = 0.4  # after which that is stopped, so that a time limit holds
    families: UpTo = 3  # kinds of sums that make neighbourhoods
    spreadings: Count = 5  # steps along the rows from a wish that is given up
    helper_depth: Count = 3  # steps from the free decisions to the helpers that are freed too


class BLOCKS:
    width: Count = 2000  # states in a layer of a diagram, for taking a kind of rows into it
    width_with_limits: Count = 300  # likewise, for a kind that can do without
    limits_up_to: UpTo = 16  # statements in one block, for that
    least_density: Part = 0.2  # entries of a kind for each column that it joins to a larger block
    leeway: Count = 3  # times that, for the blocks that it was not tried on
    open_rows: Count = 400  # that are begun and not ended, at one place of a diagram
    columns_up_to: UpTo = 20_000  # in a block
    most_nodes: UpTo = 12_000_000  # in all diagrams
    helper_depth: Count = 4  # of helpers on helpers, that are placed after their inputs
    short_up_to: UpTo = 24  # terms of a row that has a say in the order, and is no limit
    orderings: Count = 12  # rounds of drawing columns to the middle of their rows
    reordering_gain: Factor = 0.7  # of the rows' spans, below which that order is taken
    first_stride: Factor = 0.2  # of a heavy wish, by which prices move at first
    turning: Part = 0.15  # of their direction, that each step renews
    steps_compared: Count = 15  # with as many before; without a gain the stride is halved
    last_stride: Factor = 0.003  # of a light one, below which they have settled
    alone_per_literal: Rate = 1e-6  # while the others sit out: about six solvers' building
    first_steps: Count = 150  # before the first cycle; twice as many before each next
    sweeps: Factor = 12  # visits to each block at one leeway, in the shortest cycles
    slice: Ticks = 6_000_000  # between two yields
    widening: Growth = 1.12  # of the leeway, from each such stretch to the next
    drift: Factor = 0.3  # of the leeway, by which a price moves in a sweep
    noise: Factor = 0.3  # of the leeway, on the cost of each column
    calm: Count = 3  # stretches with one cost, which end a cycle
    most_leeway: Factor = 300  # times a heavy wish, which ends it too
    patience: Ticks = 3000  # for a path that keeps to a block's limits
    pause: Factor = 3  # times the work of completing a solution, before the next
    remembered: UpTo = 100_000  # solutions that need not be completed again
    passes: Count = 50  # over the clauses, before a SAT call completes a solution instead


class IMPROVERS:
    flips_up_to: UpTo = 20_000_000  # literals
    flips_slice: Ticks = 2_000_000  # between two yields
    flips_patience: Ticks = 10_000_000  # without a better solution, in the shortest attempts
    flips_stretch: Count = 12  # an attempt that keeps improving may last so many times as long
    exploration: Part = 0.25  # of the choices among ways, which ignore how well each has done
    sweep_patience: Conflicts = 1000  # for one call
    descent: Part = 0.97  # of its record, below which a sweep is gaining
    return_chance: Part = 0.25  # that a sweep sets out from the best solution
    repair_patience: Conflicts = 3000  # for a solution near a hint that is none
    repaired_hints: UpTo = 3  # that are mended by a flip
    repairs: Count = 10  # of each of those
    filling_patience: Conflicts = 150  # for a variation; it grows whenever it was too little
    filling_cores: Count = 30  # for one variation
    burst: Work = 0.03  # a short search for another aim, at least
    most_effort: Count = 32  # times that, where it has not moved


class DIVERSE:
    in_hand: Count = 16  # solutions near the best, which make a first cover
    seeding: Work = 1.0  # after which others join though the set is not full
    greedy: Work = 5.0  # for all steps of that algorithm
    resolving: Work = 0.1  # for one member; it grows whenever a member needed more
    polishing: Work = 0.05  # for one member; it doubles with every other attempt
    last_polish: Work = 2.0  # without a gain, once the coverage is proven
    copies_up_to: UpTo = 3_000_000  # literals in all, for `auto`
    exchange_patience: Conflicts = 300  # for a move by a SAT call; it grows
    exchange_cores: Count = 10  # in one such move
    cheapening: Part = 0.3  # of those moves, which only make a member cheaper
    return_chance: Part = 0.003  # of going back to the best set, at each of them
    longest_plan: Count = 50  # steps
    spare_steps: Count = 16  # solutions that are kept though they are no steps, as plans change


class ANNEALING:
    up_to: UpTo = 30_000_000  # literals times members
    slice: Ticks = 5_000_000  # at one temperature
    longest_move: Count = 400  # flips
    first_cooling: Count = 20  # slices, for a cover
    longest_cooling: Count = 2000  # likewise
    growth: Growth = 2.2  # of each next cooling, likewise
    hot: Part = 0.28  # of a clause's weight: covers take shape between this and the next
    cold: Part = 0.16  # below it they only freeze
    near: Part = 0.02  # a cooling centres on where the last came this near its best
    width: Part = 0.13  # and reaches so far above and below


class SPREAD:
    spare: UpTo = 5  # solutions near the best, beyond the size of the set
    listed_up_to: UpTo = 2000  # solutions, to choose from exactly
    bits_up_to: UpTo = 50_000_000  # in all of those
    nodes: Count = 500  # of that choice in a slice
    tie_breaking: Work = 1.0  # without a gain, once the least distance is proven
    sums_up_to: UpTo = 3_000_000  # wishes times the steps from the optimum to the limit
    most_steps: UpTo = 1000  # of those that count, as a longer sum is encoded in digits
    limit_work: Work = 0.3  # for the cores that make the limit on the cost small
    counters_up_to: UpTo = 40_000  # clauses for the distance to one member, to replace another
    counters_ahead: UpTo = 4  # distances that one is built for, beyond what is needed
    counters_in_a_solver: Count = 30  # before it is built anew
    replacing_patience: Conflicts = 1000  # it grows whenever it was too little
    first_cooling: Count = 12  # slices
    longest_cooling: Count = 400  # likewise
    growth: Growth = 1.3  # of each next cooling
    cooling: Growth = 5  # the factor by which the temperature falls in one


class FRONT:
    most_points: UpTo = 20_000  # in hand; the search ends at one more
    most_bytes: UpTo = 100_000_000  # in their solutions, likewise
    in_hand: Count = 8  # solutions near the least total, which make the first points
    pause: Factor = 8  # times the work of a report, before the next
    slice: Work = 0.02  # of blocking points, between two yields
    cores: Work = 0.3  # for each group, before its sum is encoded
    levels: Count = 8  # of a rising limit, that are taken one by one; then its steps grow
    most_boxes: UpTo = 100_000  # they multiply with the groups
    pairs: Count = 4  # of points, of which the one with most room gives the next weights
    edge: Part = 0.01  # of a group's range, by which two points differ at least in those
    noise: Factor = 0.3  # on the logarithms of the weights
    beside_an_end: Part = 0.1  # of its lightest wish, that the heaviest of another weighs
    at_the_ends: Part = 0.15  # of the weighted sums, in which one group outweighs all


class CAPS:
    tilting_after: Work = 0.05  # of a search under caps, before one without them helps it
    refuting_after: Work = 0.3  # of one without a solution, before the caps are doubted
    first_question: Work = 0.5  # whether fewer caps or pins can hold; it doubles when it fails
    calm: Work = 0.2  # without a lower cost of the first group, before a search under it starts
    most_hints: Count = 40  # that such a search leaves to the next
    finding_the_least: Work = 4.0  # that a group can cost, where caps conflict


class COUNTERS:  # saved explorations of models are tied to these, as they decide the clauses
    per_term: UpTo = 80  # clauses, up to which a stronger encoding of a sum is preferred
    spare: UpTo = 1000  # and so many more for a totalizer
    pairwise_up_to: UpTo = 12  # literals, for "no two of these" without a helper


class LS_DTKMS:  # noqa: N801
    first_sample: Count = 8  # m0 of best-from-multiple-selections
    largest_sample: Count = 64  # its m_max
    coverage_factor: Count = 10  # λ1
    own_factor: Count = 1  # λ2
    random_start: Part = 0.2  # the chance to start from random values, not the last assignment
    steps: Ticks = 5000  # for one assignment; doubled while none is feasible
    most_steps: Ticks = 1_000_000  # up to about this
    steps_per_variable: UpTo = 3  # more
    soft_rises: UpTo = 3  # of a soft clause's weight; a hard clause's has no limit
    failed_updates: Count = 3  # in a row end a round


class EXPLAINING:
    smaller_conflicts: Work = 0.5  # in the search for those
    tried_alone: UpTo = 8  # rules of the conflict, each as a whole repair
    backbone_pause: Work = 0.1  # between two reports of what is shared


class ENCODINGS:
    per_term: UpTo = 400  # clauses, up to which one that propagates better is preferred
    passing_per_term: UpTo = 80  # likewise, for a band of costs
    in_all: UpTo = 500_000  # likewise
