"""The tuning numbers of the searches for a bound. None can make a bound wrong: they only steer.

LP values are in multiples of a scale near the typical cost (see `core.improve.proof.scaling`).
"""

from attrs import frozen

from core.primal_dual.recorder import LEAST_TOLL_VERTICES

CHECK_SECONDS_PER_TOLL_WORK = 5e-7
"""About what the checker takes for each edge that it looks at in its searches for cycles."""


@frozen
class TollSettings:
    """The tuning numbers of the toll search. A pair is a first and a last value, or a range."""

    # From round to round.
    iterations: tuple[float, float] = (30, 400)
    """The length of a round."""
    iterations_growth: float = 1.08
    balance: float = 2.0
    """The steps of the LP's unknowns are multiplied by this, and those of its multipliers divided.
    Far lower values stall on graphs with hubs."""
    floor: tuple[float, float] = (0.1, 0.002)
    """The least toll of an edge, as a share of its weight."""
    floor_decay: float = 0.75
    most_idle_rounds: int = 12
    """A cycle or a cut leaves the LP after being unused for this many rounds."""

    # Local cuts.
    separation_per_lp_second: tuple[float, float] = (0.1, 2.0)
    """A round separates for this many times as long as its LP and its sweep took."""
    separation_per_share: float = 10.0
    """Within that range, for this many times the share of the bound that cuts give."""
    least_separation_seconds: float = 0.01
    least_dual_value: float = 1e-5
    """A cut with less is left out of the proof."""

    # The work of checking.
    least_work_per_edge: int = 50
    """This much is allowed however short the run is."""
    work_target: float = 0.85
    """The floor stops falling at this share of the work that is allowed."""

    # Reports.
    report_period: float = 10.0
    """After reporting a bound, the search works this many times as long as that took."""
    last_rounds: float = 2.5
    """But it reports each round once the deadline is this many rounds away."""
    first_rounding_seconds: float = 0.3
    """When the LP's solution is first rounded, and sent to guide the annealing."""
    rounding_growth: float = 3.0
    """That is repeated whenever the time has grown by this factor."""


@frozen
class SearchSettings:
    """The tuning numbers of the scheduler, the race, and branch and cut."""

    tolls: TollSettings = TollSettings()

    # Sharing the time among the parts.
    most_enumerated_nodes: int = 12
    """A part of up to this many nodes is solved by enumeration, without an LP. It must not
    exceed 16, the most that the trace format allows in a local cut."""
    turn_seconds: float = 0.05
    """A part works this long before the next one may have a turn."""
    least_gap_share: float = 1e-3
    """A part's gap counts as at least this share of the highest cost, so that each gets turns."""

    # Sharing the time of a part between the toll search and branch and cut.
    toll_check_share: float = 0.5
    """Checking the toll inequalities may take this share of the time of the run. 0 allows none."""
    least_toll_nodes: int = LEAST_TOLL_VERTICES
    """A smaller part gets no toll search. The trace's format version allows none below that."""
    even_start_nodes: int = 300
    """On a smaller part, the toll search waits for branch and cut, unless its loops are loaded."""
    head_start_seconds: float = 1.0
    """It waits this long."""
    close_gap_share: float = 0.1
    """And for as long as the gap is less than this share of the cost."""
    most_plain_seconds: float = 3.0
    """For up to this long, it keeps an equal share of the time while its loops are not compiled."""
    slow_start_nodes: int = 14_000
    """At this many nodes, branch and cut counts as having had a second already. That grows with the
    square of the size."""
    catch_up_gains: int = 3
    """The method that is behind can catch up if this many times its gain would do."""
    laggard_seconds: float = 0.25
    """If it cannot, it gets this times the square root of the part's seconds."""
    most_handover_nodes: int = 1000
    """On a larger part, the simplex method would be slow with the cuts of the toll search."""
    handover_gain_share: float = 0.03
    """The toll search hands them over once its gain is less than this share of the gap."""

    # Comparing floats.
    tolerance: float = 1e-6
    """LP values this close are equal, and an x this close to 0 or 1 is integral."""
    cutoff_margin_in_units: float = 1e-3
    """An LP value must pass the cutoff by this share of `Part.unit` before it is believed."""
    most_cutoff_margin: float = 1e-4
    """But by no more than this."""

    # Cutting rounds at the root.
    root_lp_share: float = 0.7
    """One LP may take this share of the time that is left, so that its bound is still reported."""
    least_root_lp_seconds: float = 1.0
    """Within that, it may take as long as the root has so far, and at least this."""
    lp_failure_seconds: float = 0.2
    """An LP that stops unsolved sooner than this has failed, and is not resumed."""
    rounds_between_roundings: int = 4
    """How often the LP's solution is rounded, and sent to guide the annealing."""
    average_weight: float = 0.3
    """The weight of the newest solution in the running average of solutions."""
    rounds_before_averaging: int = 4
    """After this many rounds, every other one separates that average."""
    separation_per_lp_second: float = 2.0
    """A round separates for this many times as long as its LP took."""
    least_separation_seconds: float = 0.025
    """But for at least this long."""
    separation_seconds_per_node: float = 4e-5
    """And for at least this long for each node."""
    separation_share: float = 1 / 3
    """And for at most this share of the time that is left."""
    least_root_cut_limit: int = 50
    """A round seeks as many new cuts as the part has nodes, or this many if that is more."""

    # Deciding that the root has stalled.
    stall_gain_share: float = 0.15
    """It has stalled if the last third of its rounds closed less than this share of the gap."""
    stall_gap_range: tuple[float, float] = (2.0, 3.0)
    """There the gap counts as within this range: branching gains about 1/2, whatever the gap."""
    least_root_rounds: int = 10
    """It never stalls within this many rounds."""
    least_plateau_rounds: int = 24
    """Nor within this many, if the value is flat and the gap is wide: such plateaus often end."""
    wide_gap: float = 1.0
    """A gap counts as wide from here."""

    # Solving a subproblem.
    most_subproblem_rounds: int = 8
    """Its LP is solved at most this many times before branching."""
    subproblem_lp_seconds: tuple[float, float] = (0.01, 60.0)
    """One LP may take all the time that is left, within this range."""
    most_recalled_cuts: int = 30
    """How many violated cuts of the pool return to the LP in one round."""
    most_new_cuts: int = 10
    """How many new cuts are sought in one round, if the pool has none."""
    subproblem_separation_seconds: float = 0.004
    """How long they are sought."""
    most_separation_per_lp_second: float = 1.5
    """None is sought while separation has taken this many times as long as the LPs, unless the
    solution is integral."""
    subproblems_between_roundings: int = 16
    """One subproblem in this many has its LP solution rounded, as has any with an integral one."""

    # Choosing where to branch, and what to solve next.
    spared_neighbour_bonus: float = 2.0
    """A neighbour that is fixed as spared counts this much more in a node's branching score."""
    least_branching_cost: float = 1e-3
    """Added to each cost in that score, so that nodes of cost 0 are ranked too."""
    dive_gap_share: float = 1 / 8
    """A child goes next if its estimate is within this share of the gap above the least one."""
    dive_units: float = 0.5
    """And within this many times `Part.unit`."""
    least_dive_unit: float = 0.02
    """There, the unit counts as at least this."""
