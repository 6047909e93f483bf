"""Asking for a table's file."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from fieldtool.fields import Table, Words, from_form
from fieldtool.language import N_
from screens.form import FormPage


class TableFile(Table):
    path: Annotated[str, Words(N_("Path of the CSV or XLSX file"), 1000)]


def ask_table(heading: str, prompt: str, act: Callable[[Path], object]) -> FormPage:
    def submit(typed: dict[str, object]) -> None:
        act(Path(from_form(TableFile, typed).path.strip("\"'")).expanduser())

    return FormPage(heading, TableFile, submit, prompt=prompt)
