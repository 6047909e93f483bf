"""A table whose cursor is a whole row."""

from collections.abc import Iterable, Sequence

from rich.text import Text
from textual.widgets import DataTable


class RowTable(DataTable[Text]):
    """Cells are Text, since DataTable would read a str as markup."""

    def __init__(self, *headings: str, id: str | None = None) -> None:
        super().__init__(cursor_type="row", id=id)
        self._headings = headings
        self._shown: list[Sequence[Text]] | None = None

    def show(self, rows: Iterable[Sequence[Text]], cursor: int | None = None) -> None:
        """The cursor stays where it is unless told otherwise."""
        row = self.cursor_row if cursor is None else cursor
        rows = list(rows)
        if rows != self._shown:
            self._shown = rows
            self.clear(columns=True)
            # Left to itself, DataTable measures when idle, and may keep showing what it drew before that.
            for place, heading in enumerate(map(Text, self._headings)):
                self.add_column(
                    heading, width=max(each.cell_len for each in [heading, *(row[place] for row in rows)])
                )
            self.add_rows(rows)
        self.move_cursor(row=max(0, min(row, len(rows) - 1)))
