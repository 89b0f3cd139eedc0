"""Taking solutions away: to a file, a download or the clipboard; and saving the exploration."""

import os
from collections.abc import Callable

import ipywidgets

from explorer.exploration import Exploration
from explorer.exploration.export import format_meant
from explorer.nb.panel import button, line
from explorer.nb.part import Action, Part, row
from explorer.text.display import paragraph

_SCOPES = {"All solutions": "all", "The selected one": "selected", "The starred ones": "starred"}
_FORMATS = {
    "HTML report": "html",
    "Tables as text": "table",
    "Tables as CSV": "table-csv",
    "List as CSV": "csv",
    "JSON": "json",
    "v-lines (literals)": "literals",
    "v-lines (bits)": "bits",
    "The instance with its pins, as WCNF": "wcnf",
}


class ExportTab(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        narrow = {"width": "200px"}
        self._scope = ipywidgets.Dropdown(options=_SCOPES, description="Export", layout=narrow)
        formats = {name: own for name, own in _FORMATS.items() if own in exploration.export_formats}
        self._format = ipywidgets.Dropdown(options=formats, description="as", layout=narrow)
        self._suggested = exploration.suggested_name(self._format.value)
        self._name = ipywidgets.Text(self._suggested, description="File name")
        self._saved_name = ipywidgets.Text(exploration.suggested_name(), description="Save to")
        self.watch(self._suggest, self._format)
        self.watch(self._follow_name, self._name)
        self._answer = self.panel(replace=self._replace, keep=self._keep, copied=self._copied)
        self._pending: Callable[[], None] | None = None
        explanation = self.panel()
        explanation.show(
            "<br>",
            paragraph("with its lists, pins and stars.", lead="Save the whole exploration,"),
            paragraph("Give that file to explore() or to the terminal explorer.", quiet=True),
        )
        self.widget = ipywidgets.VBox(
            [
                row(self._scope, self._format),
                self._name,
                row(
                    self.button("Write file", self._export, "In the kernel's folder", "primary"),
                    self.button("Download", self._download, "Through the browser"),
                    self.button("Copy", self._copy, "To the clipboard"),
                ),
                explanation,
                row(self._saved_name, self.button("Save exploration", self._save)),
                self._answer,
            ]
        )

    def refresh(self) -> None:
        """Nothing here depends on the search."""

    def _suggest(self) -> None:
        untouched = self._name.value in ("", self._suggested)
        self._suggested = self.exploration.suggested_name(self._format.value)
        if untouched:
            self._name.value = self._suggested

    def _follow_name(self) -> None:
        self._format.value = format_meant(self._name.value, self._format.value)

    def _text(self) -> str:
        self._answer.show()
        return self.exploration.export_text(self._scope.value, self._format.value)

    def _download(self) -> None:
        self._answer.deliver(self._text(), os.path.basename(self._name.value) or self._suggested)

    def _copy(self) -> None:
        self._answer.deliver(self._text())

    def _copied(self, done: bool) -> None:
        self._say("Copied." if done else "The browser refused the clipboard: use Download.")

    def _export(self) -> None:
        path, scope, format = self._name.value, self._scope.value, self._format.value
        self._write(path, lambda replace: self.exploration.export(path, scope, format, replace))

    def _save(self) -> None:
        path = self._saved_name.value
        self._write(path, lambda replace: self.exploration.save(path, replace))

    def _write(self, path: str, write: Callable[[bool], None], replace: bool = False) -> None:
        self._pending = None
        self._answer.show()
        try:
            write(replace)
        except FileExistsError:
            self._pending = lambda: self._write(path, write, replace=True)
            question = line(
                f"{path} exists already.",
                button("Replace it", "replace"),
                button("Keep it", "keep"),
            )
            self._answer.show(f'<div class="mx-problem"><p>{question}</p></div>')
        else:
            self._say(f"Wrote {os.path.abspath(os.path.expanduser(path))}")

    def _replace(self, _: int) -> None:
        if self._pending:
            self._pending()

    def _keep(self, _: int) -> None:
        self._pending = None
        self._say("Nothing was written.")

    def _say(self, text: str) -> None:
        self._answer.show(f'<div class="mx-verdict">{paragraph(text)}</div>')
