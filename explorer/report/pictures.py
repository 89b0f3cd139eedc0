"""Figures, and what a user's `draw` returns, as parts of a page that needs no network."""

import base64
from collections.abc import Mapping
from typing import Any

import plotly.io
from markdown_it import MarkdownIt

from explorer.figures.common import TOOLBAR
from explorer.text.display import escape
from explorer.text.drawing import PLOTLY

_USUAL_HEIGHT = 450  # pixels, as in plotly


def chart_html(figure: Mapping[str, Any], name: str) -> str:
    return str(
        plotly.io.to_html(
            figure,
            full_html=False,
            include_plotlyjs=False,
            div_id=name,
            default_height=f"{figure['layout'].get('height', _USUAL_HEIGHT)}px",
            config=TOOLBAR,
            validate=False,
        )
    )


def picture_html(formats: Mapping[str, Any], name: str) -> str:
    """The richest of the formats that a page can show."""
    return f'<div class="mx-drawing">{_richest(formats, name)}</div>'


def _richest(formats: Mapping[str, Any], name: str) -> str:
    if PLOTLY in formats:
        return chart_html(formats[PLOTLY], name)
    if "text/html" in formats:
        return str(formats["text/html"])
    if "text/markdown" in formats:
        return str(MarkdownIt("js-default").render(formats["text/markdown"]))
    for kind in ("image/svg+xml", "image/png", "image/jpeg", "image/gif"):
        if content := formats.get(kind):
            if kind == "image/svg+xml":
                content = base64.b64encode(content.encode()).decode()
            return f'<img alt="A picture of the plan" src="data:{kind};base64,{escape(content)}">'
    lines = str(formats.get("text/plain", "")).expandtabs().splitlines()
    return "<pre>" + "\n".join(map(escape, lines)) + "</pre>"
