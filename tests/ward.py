"""A ward written with sums, small enough to check by hand."""

from explorer.modelling import Model

NURSES, DAYS = ("A", "B", "C"), ("Monday", "Tuesday")
WAGES = {"A": 10, "B": 12, "C": 15}
MONDAY, TUESDAY, MONDAY_OFF, PAY = 1, 4, 7, 9  # the numbers of wishes


def ward_model():
    """Each nurse works one day at most, so only three of the six places can be filled."""
    model = Model("ward")
    works = model.variables("Nurse {} on {}", NURSES, DAYS)
    for nurse in NURSES:
        model.require(sum(works[nurse, day] for day in DAYS) <= 1, f"Nurse {nurse} works once")
    for day, weight in zip(DAYS, (150, 100), strict=True):
        staffed = sum(works[nurse, day] for nurse in NURSES)
        model.wish(staffed >= 3, weight, f"Late shift, {day}", group="cover", per_unit=True)
    model.wish(~works["A", "Monday"], 60, "Nurse A has Monday off", group="requests")
    model.wish(~works["B", "Tuesday"], 7, "Nurse B has Tuesday off", group="requests")
    model.minimize(sum(WAGES[nurse] * shift for (nurse, _), shift in works.items()), "Pay")
    return model


def ward():
    return ward_model().instance()
