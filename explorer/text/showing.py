"""What a value shows of itself in a notebook and in `print`."""

from explorer.text.display import CSS, fragment, html_of
from explorer.text.explanations import explanation_lines
from explorer.text.front_display import front_html
from explorer.text.outcomes import outcome_html
from explorer.text.tables import TABLE_CSS, moved_key, table_html, table_lines
from explorer.values.front import Front
from explorer.values.outcome import Outcome
from explorer.values.rules import Explanation
from explorer.values.table import Table


def html_shown(value: object) -> str:
    if isinstance(value, Table):
        return f"<style>{CSS}{TABLE_CSS}</style>{fragment(table_html(value), moved_key(value))}"
    if isinstance(value, Outcome):
        return outcome_html(value)
    return front_html(value) if isinstance(value, Front) else html_of(value)


def text_shown(value: Table | Explanation) -> str:
    return "\n".join(table_lines(value) if isinstance(value, Table) else explanation_lines(value))
