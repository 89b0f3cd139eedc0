"""What a saved page shows in place of the widget, for a reader without a kernel."""

from explorer.exploration import Exploration
from explorer.text.display import CSS, chips, fragment, paragraph, solution_table
from explorer.text.front_display import points_html
from explorer.text.tables import TABLE_CSS, moved_key, table_html


def record_html(exploration: Exploration, remark: str) -> str:
    with exploration.lock:
        front, pins = exploration.front, [text for text, _ in exploration.pins_in_words]
        parts = [
            paragraph(f"{exploration.verdict} {remark}".strip()),
            chips(pins, len(pins), lead="Pins:") if pins else "",
            solution_table(exploration.solutions) if front is None else points_html(front),
        ]
        if (first := exploration.listing.row(0)) and exploration.layout:
            plan = exploration.table(first)
            parts += [paragraph("", f"{first.name.capitalize()}:"), table_html(plan)]
            parts.append(moved_key(plan))
    return f"<style>{CSS}{TABLE_CSS}</style>{fragment(*parts)}"
