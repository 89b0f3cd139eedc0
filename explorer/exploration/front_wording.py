"""The state of a front in sentences. Only a proof lets them call it complete."""

from explorer.exploration.front_listing import FrontListing
from explorer.text.plain import counted

_MOST_NAMED = 4  # groups


def front_activity(listing: FrontListing) -> str:
    """For a search that is at rest and has not failed."""
    if listing.is_complete:
        return "done"
    if listing.is_full:
        return "no more points fit in memory"
    return "stopped before the end; keep going to search on"


def front_verdict(listing: FrontListing, under: str) -> str:
    count, (*others, last) = listing.listed_count, listing.groups
    if not count:
        return "No solution."
    names = f"{', '.join(others)} and {last}"
    if len(listing.groups) > _MOST_NAMED:
        names = counted(len(listing.groups), "group")
    subject, points = f"front of {names}{under}", counted(count, "point")
    if listing.is_complete:
        remark = " No group has to give way to another." * (count == 1)
        if listing.instance.first:
            remark = " A group that comes first is not traded."
        return f"The {subject} is complete: {points}, proven.{remark}"
    proven = sum(row.solution.proven for row in listing.passing)
    so_far = (
        f"Part of the {subject}: {points} so far, {f'{proven:,}' if proven else 'none'} proven."
    )
    if listing.is_full:
        return f"{so_far} It is full: no more points fit in memory. A cap narrows it."
    return f"{so_far} There may be {'others' if proven == count else 'others, and better ones'}."
