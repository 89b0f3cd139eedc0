"""Write the named samples: `python scripts/make_samples.py [FOLDER]`.

Each is a small model with a real trade-off, and an example of `explorer.modelling`.
"""

import argparse
from itertools import combinations, pairwise
from pathlib import Path

from explorer.modelling import Model, all_of, any_of, at_most, exactly


def named(model, name, formula):
    """So that a wish's clause shows a name, and not a numbered helper variable."""
    variable = model.variable(name)
    model.require(variable.implies(formula) & formula.implies(variable), f"Defines: {name}")
    return variable


def timetable() -> Model:
    model = Model("timetable", "Six courses in six time slots: whose wishes have to give way?")
    teachers = {
        "The maths tutor": ["Logic", "Algebra"],
        "The computing tutor": ["Python", "Networks"],
    }
    teachers["The science tutor"] = ["Statistics", "Ethics"]
    courses = [course for taught in teachers.values() for course in taught]
    days, hours = ["Mon", "Tue", "Wed"], ["9:00", "14:00"]
    at = model.variables("{} {} {}", courses, days, hours)
    for course in courses:
        slots = [at[course, day, hour] for day in days for hour in hours]
        model.require(exactly(1, slots), f"{course} is taught once")
    for day in days:
        for hour in hours:
            booked = [at[course, day, hour] for course in courses]
            model.require(at_most(1, booked), f"One course at a time on {day} at {hour}")

    def on(course, day):
        return any_of(at[course, day, hour] for hour in hours)

    def starts(course, hour):
        return any_of(at[course, day, hour] for day in days)

    def free(teacher, day):
        taught = any_of(on(course, day) for course in teachers[teacher])
        return ~named(model, f"{teacher} teaches on {day}", taught)

    def same_day(first, second):
        together = any_of(on(first, day) & on(second, day) for day in days)
        return named(model, f"{first} and {second} share a day", together)

    model.wish(on("Logic", "Mon"), 5, "Logic opens the week on Monday")
    model.wish(on("Python", "Mon"), 4, "Python is on Monday, before the lab")
    model.wish(on("Statistics", "Mon"), 3, "Statistics is on Monday")
    model.wish(starts("Logic", "9:00"), 3, "Logic is in the morning")
    model.wish(starts("Algebra", "9:00"), 4, "Algebra is in the morning")
    model.wish(starts("Statistics", "9:00"), 2, "Statistics is in the morning")
    model.wish(starts("Networks", "9:00"), 1, "Networks is in the morning")
    model.wish(starts("Python", "14:00"), 2, "Python is in the afternoon")
    model.wish(same_day("Logic", "Algebra"), 3, "The maths tutor teaches on one day only")
    model.wish(free("The maths tutor", "Wed"), 6, "The maths tutor has Wednesday free")
    model.wish(free("The computing tutor", "Tue"), 4, "The computing tutor has Tuesday free")
    model.wish(free("The science tutor", "Wed"), 5, "The science tutor has Wednesday free")
    model.wish(on("Ethics", "Tue"), 2, "Ethics is on Tuesday, with its guest")
    model.wish(~same_day("Algebra", "Statistics"), 2, "Algebra and Statistics on different days")
    return model


def packages() -> Model:
    model = Model("packages", "Package upgrades: the newest versions do not all fit together.")
    versions = {"runtime": [1, 2, 3], "tls": [1, 2], "web": [1, 2, 3], "database": [1, 2]}
    versions |= {"charts": [1, 2], "billing": [1], "backup": [1, 2]}
    has = {name: model.variables(name + " {}", numbers) for name, numbers in versions.items()}
    for name, choices in has.items():
        model.require(at_most(1, choices), f"At most one version of {name}")
    for name in ("runtime", "web", "database"):
        model.require(any_of(has[name]), f"{name} is installed")
    for name, version, needed, allowed in [
        ("web", 1, "runtime", [1, 2]),
        ("web", 2, "runtime", [2, 3]),
        ("web", 2, "tls", [1, 2]),
        ("web", 3, "runtime", [3]),
        ("web", 3, "tls", [2]),
        ("database", 2, "runtime", [2, 3]),
        ("database", 2, "tls", [2]),
        ("charts", 1, "runtime", [1, 2]),
        ("charts", 2, "web", [2, 3]),
        ("billing", 1, "runtime", [1, 2]),
        ("billing", 1, "tls", [1]),
        ("backup", 1, "database", [1]),
        ("backup", 2, "runtime", [3]),
    ]:
        label = f"{name} {version} needs {needed} {' or '.join(map(str, allowed))}"
        model.require(has[name][version].implies(any_of(has[needed][n] for n in allowed)), label)
    model.wish(has["tls"][2], 8, "Get the security fix in tls 2")
    model.wish(has["billing"][1], 12, "Keep the billing plug-in")
    model.wish(any_of(has["backup"]), 7, "Keep a backup tool")
    model.wish(any_of(has["charts"]), 4, "Keep the charts")
    model.wish(has["web"][3], 3, "Upgrade to web 3")
    model.wish(has["database"][2], 3, "Upgrade to database 2")
    model.wish(has["charts"][2], 1, "Upgrade to charts 2")
    model.wish(~has["runtime"][1], 5, "Leave the unsupported runtime 1")
    model.wish(~has["runtime"][3], 2, "Avoid the young runtime 3")
    model.wish(has["database"][1], 2, "Spare the database a migration")
    model.wish(has["web"][1], 1, "Leave web as it is")
    return model


def auction() -> Model:
    model = Model("auction", "A combinatorial auction: bids for bundles, and each item sells once.")
    bids = {
        "the desk and chair to bidder 1": (["desk", "chair"], 14),
        "the lamp to bidder 1": (["lamp"], 4),
        "the desk, lamp and shelf to bidder 2": (["desk", "lamp", "shelf"], 21),
        "the rug to bidder 2": (["rug"], 6),
        "the chair and rug to bidder 3": (["chair", "rug"], 12),
        "the shelf and clock to bidder 3": (["shelf", "clock"], 11),
        "the lamp and clock to bidder 4": (["lamp", "clock"], 9),
        "the desk to bidder 4": (["desk"], 8),
        "the rug, shelf and clock to bidder 5": (["rug", "shelf", "clock"], 18),
        "the chair to bidder 5": (["chair"], 5),
        "the clock to bidder 6": (["clock"], 2.5),
        "the shelf to bidder 6": (["shelf"], 5.5),
    }
    wins = model.variables("{}", bids)
    for item in ("desk", "chair", "lamp", "shelf", "rug", "clock"):
        rivals = [wins[bid] for bid, (bundle, _) in bids.items() if item in bundle]
        model.require(at_most(1, rivals), f"The {item} is sold at most once")
    for bid, (_, price) in bids.items():
        model.wish(wins[bid], price, f"Sell {bid}")
    return model


def max_cut() -> Model:
    model = Model("max-cut", "Max-cut: put eight herds in two fields, and keep rivals apart.")
    herds = ["goats", "geese", "pigs", "hens", "sheep", "ducks", "cows", "ponies"]
    north = model.variables("{} in the north field", herds)
    model.require(north["goats"], "The goats go north, as swapping the fields changes nothing")
    for first, second, rivalry in [
        ("goats", "geese", 5),
        ("goats", "pigs", 3),
        ("geese", "pigs", 4),
        ("geese", "hens", 2),
        ("pigs", "hens", 6),
        ("pigs", "sheep", 1),
        ("hens", "sheep", 3),
        ("hens", "ducks", 4),
        ("sheep", "ducks", 5),
        ("sheep", "cows", 2),
        ("ducks", "cows", 3),
        ("ducks", "ponies", 1),
        ("cows", "ponies", 4),
        ("goats", "ponies", 2),
        ("goats", "cows", 3),
    ]:
        apart = named(model, f"{first} apart from {second}", north[first] ^ north[second])
        model.wish(apart, rivalry, f"Keep {first} and {second} apart")
    return model


def communities() -> Model:
    model = Model("communities", "Overlapping communities: groups in which all know each other.")
    circles = [
        ["member A", "member B", "member C", "member D", "member E", "member F"],
        ["member A", "member B", "member C", "member D", "member G"],
        ["member F", "member G", "member H", "member I"],
        ["member I", "member J", "member K", "member L"],
        ["member L", "member M", "member N"],
        ["member E", "member N"],
    ]
    people = sorted({person for circle in circles for person in circle})
    joins = model.variables("{}", people)
    for first, second in combinations(people, 2):
        if not any(first in circle and second in circle for circle in circles):
            model.require(~(joins[first] & joins[second]), f"{first} and {second} are strangers")
    for person in people:
        model.wish(joins[person], 1, f"Include {person}")
    return model


def coalitions() -> Model:
    model = Model("coalitions", "Coalition structures: which of five firms should join forces?")
    firms = ["Farm", "Mill", "Bakery", "Cafe", "Courier"]
    together = {}
    for first, second in combinations(firms, 2):
        together[first, second] = together[second, first] = model.variable(f"{first} with {second}")
    for middle in firms:
        for first, second in combinations([firm for firm in firms if firm != middle], 2):
            linked = together[first, middle] & together[middle, second]
            model.require(linked.implies(together[first, second]), "Partners share their partners")

    def team(first, *others):
        return all_of(together[first, other] for other in others)

    model.wish(team("Farm", "Mill"), 6, "The farm supplies the mill")
    model.wish(team("Mill", "Bakery"), 5, "The mill supplies the bakery")
    model.wish(team("Bakery", "Cafe"), 7, "The bakery supplies the cafe")
    model.wish(team("Cafe", "Courier"), 3, "The cafe delivers by courier")
    model.wish(team("Farm", "Courier"), 4, "The farm delivers by courier")
    chain = named(model, "Farm with Mill and Bakery", team("Farm", "Mill", "Bakery"))
    model.wish(chain, 4, "One brand from field to loaf")
    rounds = team("Bakery", "Courier") & ~team("Bakery", "Mill")
    model.wish(
        named(model, "Bakery with Courier, not Mill", rounds), 2, "Bread rounds without the mill"
    )
    model.wish(~team("Farm", "Cafe"), 8, "The farm and the cafe stay rivals")
    model.wish(~team("Mill", "Courier"), 3, "The mill keeps its own vans")
    partners = [together["Bakery", firm] for firm in firms if firm != "Bakery"]
    model.wish(
        named(model, "Bakery in a small team", at_most(2, partners)),
        5,
        "The bakery has at most two partners",
    )
    return model


def roster() -> Model:
    model = Model("roster", "A fortnight's shifts for twelve nurses: who gets the days off?")
    nurses = [f"Nurse {letter}" for letter in "ABCDEFGHIJKL"]
    seniors, part_time = nurses[:4], nurses[9:]
    names = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    days = [f"{name} {number}" for number, name in enumerate(names * 2, 1)]
    hours, needed = {"early": 7.5, "late": 7.5, "night": 10}, {"early": 2, "late": 2, "night": 1}
    on = model.variables("{} {} {}", nurses, days, hours)

    def off(nurse, *some_days):
        return all_of(~on[nurse, day, shift] for day in some_days for shift in hours)

    for day in days:
        for shift, count in needed.items():
            staff = [on[nurse, day, shift] for nurse in nurses]
            model.require(exactly(count, staff), f"{count} on {day} {shift}")
        leads = any_of(on[nurse, day, "early"] for nurse in seniors)
        model.require(leads, f"A senior on {day} early")
    for nurse in nurses:
        for day in days:
            model.require(
                at_most(1, [on[nurse, day, shift] for shift in hours]), f"{nurse}: one shift a day"
            )
        for day, after in pairwise(days):
            for late in ("late", "night"):
                model.require(~on[nurse, day, late] | ~on[nurse, after, "early"], f"{nurse} rests")
            model.require(~on[nurse, day, "night"] | ~on[nurse, after, "late"], f"{nurse} rests")
        most = 25 if nurse in part_time else 40
        for week in (days[:7], days[7:]):
            shifts = [on[nurse, day, shift] for day in week for shift in hours]
            limit = at_most(most, shifts, weights=[*hours.values()] * 7)
            model.require(limit, f"{nurse}: at most {most} h a week")
    for place, nurse in enumerate(nurses):
        weekend = days[5:7] if place % 4 else days[12:]
        model.wish(
            off(nurse, *weekend),
            4 + place % 3,
            f"{nurse} has {weekend[0]} and {weekend[1]} off",
            group="weekends",
        )
        for day in (days[4 if place % 6 else 11], days[(3 * place) % 14]):
            model.wish(off(nurse, day), 2 + place % 2, f"{nurse} has {day} off", group="days off")
        nights = [on[nurse, day, "night"] for day in days]
        if place % 3:
            model.wish(~any_of(nights), 1 + place % 3, f"{nurse} works no night", group="nights")
        if nurse in seniors:
            model.wish(
                ~any_of(on[nurse, day, "early"] for day in (days[0], days[7])),
                1 + place % 2,
                f"{nurse} starts no Monday early",
                group="shifts",
            )
    return model


def ward() -> Model:
    model = Model("ward", "A week on a ward that is short of staff: cover, hours or requests?")
    contracts = {"Nurse A": 40, "Nurse B": 40, "Nurse C": 40, "Nurse D": 32, "Nurse E": 24}
    days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    hours = {"day": 8, "night": 10}
    on = model.variables("{} {} {}", contracts, days, hours)

    def shifts(nurse, *some_days):
        return sum(on[nurse, day, shift] for day in some_days for shift in hours)

    for nurse, contract in contracts.items():
        for day in days:
            model.require(shifts(nurse, day) <= 1, f"{nurse}: one shift a day")
        for day, after in pairwise(days):
            model.require(on[nurse, day, "night"] >> ~on[nurse, after, "day"], f"{nurse} rests")
        worked = sum(hours[shift] * on[nurse, day, shift] for day in days for shift in hours)
        model.require(worked <= contract + 8, f"{nurse}: at most {contract + 8} h")
        label = f"{nurse} keeps to {contract} h"
        model.wish(worked <= contract, 3, label, group="overtime", per_unit=True)

    for day, needed in zip(days, [3, 2, 3, 2, 2, 1, 1], strict=True):
        by_day, by_night = (sum(on[nurse, day, shift] for nurse in contracts) for shift in hours)
        model.require(by_night == 1, f"One nurse on {day} night")
        model.require(by_day >= 1, f"Someone on {day} by day")
        model.wish(by_day == needed, 10, f"{needed} on {day} by day", group="cover", per_unit=True)

    for nurse, free, weight in [
        ("Nurse A", ["Sat", "Sun"], 8),
        ("Nurse B", ["Sat", "Sun"], 6),
        ("Nurse C", ["Fri", "Sat"], 7),
        ("Nurse D", ["Sat", "Sun"], 5),
        ("Nurse B", ["Wed"], 9),
        ("Nurse D", ["Wed"], 12),
        ("Nurse E", ["Mon", "Tue"], 11),
    ]:
        label = f"{nurse} has {' and '.join(free)} off"
        model.wish(shifts(nurse, *free) == 0, weight, label, group="requests")
    for nurse, weight in (("Nurse A", 2), ("Nurse C", 4), ("Nurse E", 5)):
        nights = sum(on[nurse, day, "night"] for day in days)
        model.wish(nights <= 0, weight, f"{nurse} works no night", group="requests", per_unit=True)
    return model


def write_samples(folder: Path) -> None:
    for make in (timetable, packages, auction, max_cut, communities, coalitions, roster, ward):
        model = make()
        # Saved explorations are tied to a sample's clauses, so one that exists is never rewritten.
        if not (path := folder / f"{model.instance().title}.wcnf").exists():
            model.save(path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).parents[1] / "sample_instances"
    parser.add_argument("folder", nargs="?", type=Path, default=default)
    write_samples(parser.parse_args().folder)
