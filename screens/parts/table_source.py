"""Asking for a table: the path of its file, or its text pasted into the terminal."""

from collections.abc import Callable
from typing import Annotated, Any

from textual import events

from fieldtool.fields import Field, Table, Words, from_form
from fieldtool.folders import typed_path
from fieldtool.importing.text import Source
from fieldtool.language import N_, _
from screens.parts.editors import TextEditor
from screens.parts.form import FormPage


class TableFile(Table):
    path: Annotated[
        str,
        Words(
            N_("Path of the CSV or XLSX file"), 1000, hint=N_("Or paste the table here, with its headings.")
        ),
    ]


class PasteEditor(TextEditor):
    """Holds a paste of several lines whole, where an input would keep only the first."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._pasted: dict[str, str] = {}  # By what is shown for it, so that editing that drops it.

    def pasted(self) -> str | None:
        return self._pasted.get(self.value)

    def on_paste(self, event: events.Paste) -> None:
        if len(lines := event.text.strip().splitlines()) > 1:
            event.prevent_default()
            event.stop()
            self.value = _("pasted lines: {count}", count=len(lines))
            self._pasted = {self.value: event.text}


def ask_table(heading: str, prompt: str, act: Callable[[Source], object]) -> FormPage:
    def submit(typed: dict[str, Any]) -> None:
        path = from_form(TableFile, typed).path
        act(editor.pasted() or typed_path(path))

    page = FormPage(heading, TableFile, submit, prompt=prompt)
    editor = page.editors["path"] = PasteEditor(page.editors["path"].field)
    return page
