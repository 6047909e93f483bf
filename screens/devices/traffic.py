"""The frames on the links, and the journal of writes."""

from datetime import datetime

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll

from fieldtool.devices.ledger import OUTCOMES
from fieldtool.devices.links.coding import Value
from fieldtool.errors import shortened
from fieldtool.language import N_, _, written
from screens.desk import Desk
from screens.parts.page import Page, Plain, key
from screens.parts.table import RowTable
from storage.instruments import StoredLedger

TRAFFIC_KEY = key("f10", "traffic", N_("Traffic"), N_("See the frames on the link, and save them."))
MOST_SHOWN = 200


class TrafficPage(Page[None]):
    """It stands still until asked: moving text cannot be read, and would fill a slow line."""

    BINDINGS = [
        key("f2", "save", N_("Save"), N_("Write the latest frames to a file, for support.")),
        key("f5", "update", N_("Update")),
        key("escape", "dismiss", N_("Back")),
    ]

    def __init__(self, desk: Desk) -> None:
        legend = _("> sent   < received   x dropped   ! fault")
        super().__init__(_("Traffic"), legend)
        self._desk, self._frames = desk, Plain()
        self.corner.show(legend)

    def body(self) -> ComposeResult:
        yield VerticalScroll(self._frames)

    def on_mount(self) -> None:
        self.action_update()

    def action_update(self) -> None:
        self._frames.show("\n".join(self._desk.instruments.traffic.lines(MOST_SHOWN)) or _("No frames yet."))
        self.query_one(VerticalScroll).scroll_end(animate=False)

    def action_save(self) -> None:
        path = self._desk.store.folder / "traffic" / f"{datetime.now().astimezone():%Y-%m-%d-%H%M%S}.txt"
        self._desk.instruments.traffic.save(path)
        self.say(_("The frames are saved in {path}", path=path), "good")


class WritesPage(Page[None]):
    BINDINGS = [key("escape", "dismiss", N_("Back"))]

    def __init__(self, desk: Desk) -> None:
        super().__init__(
            _("Journal of writes"), _("Values are as the instrument stores them, before any scale.")
        )
        self._writes = StoredLedger(desk.store.database, desk.author).writes(MOST_SHOWN)
        self._table = RowTable(
            _("Sent at"), _("Instrument's point"), _("Was"), _("Written"), _("Read back"), ""
        )

    def body(self) -> ComposeResult:
        yield self._table

    def on_mount(self) -> None:
        self._table.show(
            [
                Text(f"{datetime.fromisoformat(each['at']):%d.%m %H:%M}"),
                Text(shortened(each["point"], 20)),
                *(Text(shown(each[name])) for name in ("old", "new", "read_back")),
                Text(_(OUTCOMES[each["outcome"]])),
            ]
            for each in self._writes
        )
        self.say(_("Nothing has been written to any instrument."))
        self.on_data_table_row_highlighted()

    def on_data_table_row_highlighted(self) -> None:
        if self._writes:
            self.say(
                "{point} · {instrument} · {author} · {at}".format_map(self._writes[self._table.cursor_row])
            )


def shown(value: Value | None) -> str:
    if value is None:
        return "—"
    return shortened(value if isinstance(value, str) else written(value), 12)
