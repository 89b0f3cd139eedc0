"""The rows and amounts of an instance that is inside a saved exploration."""

from collections.abc import Iterator
from typing import Any, get_args

from explorer.formats.saved_fields import Field
from explorer.formats.sum_words import (
    amount_check,
    checked_rows,
    row_words,
    rows_fit,
    step_words,
    unchecked_amount,
)
from explorer.values.amounts import Amount, AmountKind
from explorer.values.instance import Instance
from explorer.values.rows import Rows

_CHANGED = "no longer fits the clauses: the file has changed since the exploration was saved"


def sums_json(instance: Instance) -> dict[str, Any]:
    amounts = [
        {
            "first": amount.first,
            "clauses": len(amount.steps),
            "kind": amount.kind,
            "steps": " ".join(step_words(instance, amount)),
            "check": amount_check(instance, amount),
        }
        for amount in instance.meaning.amounts
    ]
    return {"rows": _rows_json(instance), "amounts": amounts}


def _rows_json(instance: Instance) -> dict[str, Any] | None:
    if not (rows := instance.rows) or not rows_fit(instance, rows):
        return None
    return {
        "first": rows.encoding.start + 1,
        "clauses": len(rows.encoding),
        "sums": list(map(" ".join, row_words(rows))),
        "check": rows.digest,
    }


def with_saved_sums(instance: Instance, content: Field) -> Instance:
    rows = _rows(instance, content["rows"]) if content["rows"].present else None
    return instance.changed(rows=rows, amounts=tuple(_amounts(instance, content["amounts"])))


def _rows(instance: Instance, field: Field) -> Rows:
    sums = [each.text().split() for each in field["sums"].entries()]
    encoding = _span(field, 0, len(instance.hard))
    if not (rows := checked_rows(instance, sums, encoding, field["check"].text())):
        raise field.error(_CHANGED)
    return rows


def _amounts(instance: Instance, field: Field) -> Iterator[Amount]:
    span = range(0)
    for entry in field.entries_if_any():
        span = _span(entry, span.stop, len(instance.soft))
        kind = entry["kind"].choice(get_args(AmountKind))
        amount = unchecked_amount(instance, kind, span, entry["steps"].text().split())
        if not amount or amount_check(instance, amount) != entry["check"].text():
            raise entry.error(_CHANGED)
        yield amount


def _span(field: Field, earliest: int, count: int) -> range:
    start = field["first"].integer(earliest + 1, count) - 1
    return range(start, start + field["clauses"].integer(1, count - start))
