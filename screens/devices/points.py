"""Each point's live value, to be confirmed against the instrument's own display."""

from functools import partial

from rich.text import Text
from textual.app import ComposeResult
from textual.coordinate import Coordinate

from fieldtool.devices.commissioning.confirming import Commissioning, Sight
from fieldtool.devices.connection import LOGINS
from fieldtool.devices.poller import Poller
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import shortened
from fieldtool.language import N_, _
from screens.desk import Desk
from screens.devices.login import LOGIN_KEY, ask_password
from screens.devices.traffic import TRAFFIC_KEY, TrafficPage
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page, Plain, key
from screens.parts.table import RowTable

REFRESH_S, VALUE_WIDTH = 0.5, 27
HELP = N_(
    "Only a confirmed point can feed a protocol or be written to. Confirming holds for this instrument, "
    "until the point's address, type, order, scale or unit changes. What you leave unconfirmed can be typed; "
    "with no command confirmed, you launch runs from the instrument's panel."
)


class PointsPage(Page[bool]):
    """Closes with True to go on, or False to go back."""

    BINDINGS = [
        key("f2", "dismiss(True)", N_("Next")),
        LOGIN_KEY,
        key("f8", "withdraw", N_("Unconfirm"), N_("Stop trusting the point under the cursor.")),
        TRAFFIC_KEY,
        key("enter", "confirm", N_("It matches"), N_("Confirm the point under the cursor.")),
        key("escape", "dismiss(False)", N_("Back")),
    ]

    def __init__(self, desk: Desk, settings: LinkSettings) -> None:
        super().__init__(_("Points of {instrument}", instrument=settings.identity()), _(HELP))
        self._desk, self._instrument = desk, desk.instruments.open(settings)
        self._work = Commissioning(self._instrument)
        self._unconfirmed = self._work.unconfirmed()
        self._sights: dict[str, Sight] = {}
        self._turn = ""
        self._table = RowTable("", _("Instrument's point"), _("Address"), _("It reads").ljust(VALUE_WIDTH))
        self._question, self._trouble = Plain(id="advice"), Plain(id="trouble")

    def body(self) -> ComposeResult:
        yield self._table
        yield self._trouble
        yield self._question

    def on_mount(self) -> None:
        self._desk.watch(None)
        self._poller = Poller(self._work.look, self._instrument.close)
        names = self._work.names
        rows = [
            [
                Text(" "),
                Text(shortened(self._work.label(name), 34)),
                Text(shortened(self._work.where(name), 8)),
                Text(),
            ]
            for name in names
        ]
        self._table.show(rows, names.index(self._unconfirmed[0]) if self._unconfirmed else 0)
        self.say(self._work.caution(), "warning")
        self.set_interval(REFRESH_S, self._look)
        self._look()

    def on_unmount(self) -> None:
        self._desk.dismiss(self._poller)

    @property
    def _point(self) -> str:
        return self._work.names[self._table.cursor_row]

    def _look(self) -> None:
        """A value that could not be renewed is taken off the screen, so that it cannot be confirmed."""
        live = self._poller.live
        self._sights = self._steadied(live) if isinstance(live, dict) else {}
        self._table.set_class(live is None, "live")  # The line console reads it out once it has values.
        self._trouble.show(
            "" if isinstance(live, dict) else str(live or _("Connecting…")), "bad" if live else None
        )
        for row, name in enumerate(self._work.names):
            sight = self._sights.get(name)
            self._put(row, 0, " " if name in self._unconfirmed else "✓")
            self._put(row, 3, shortened(sight.text, VALUE_WIDTH) if sight else "—")
        total = len(self._work.names)
        count = _("confirmed {count} of {total}", count=total - len(self._unconfirmed), total=total)
        self.corner.show(f"{_('SIMULATED')}  {count}" if self._instrument.recognition.simulated else count)
        self.on_data_table_row_highlighted()

    def _steadied(self, fresh: dict[str, Sight]) -> dict[str, Sight]:
        """The line console prints each change, so there a value is renewed only when its turn comes."""
        if not (self.app.is_headless and fresh):
            return fresh
        due, self._turn = {self._point} - {self._turn}, self._point
        return fresh | {
            name: shown
            for name, shown in self._sights.items()
            if name not in due and name in fresh and shown.is_like(fresh[name])
        }

    def _put(self, row: int, column: int, text: str) -> None:
        if self._table.get_cell_at(Coordinate(row, column)).plain != text:
            self._table.update_cell_at(Coordinate(row, column), Text(text))

    def on_data_table_row_highlighted(self) -> None:
        if not self._work.names:
            self._question.show(
                _("The profile maps no point yet. Fill it in under Menu, Instruments."), "warning"
            )
        elif (
            (sight := self._sights.get(self._point))
            and not sight.is_sound
            and not self._work.acts(self._point)
        ):
            self._question.show(f"{self._point}: {sight.text}", "warning")
        elif self._point in self._unconfirmed:
            self._question.show(self._work.question(self._point, sight))
        else:
            self._question.show(_("{name} is confirmed.", name=self._point), "good")

    def offers(self, action: str) -> bool:
        if action == "log_in":
            return not self.busy and any(map(self._instrument.is_mapped, LOGINS))
        return not self.busy and (bool(self._work.names) or action not in ("confirm", "withdraw"))

    def action_confirm(self) -> None:
        name, sight = self._point, self._sights.get(self._point)
        self._work.require_confirmable(name, sight)
        if self._work.acts(name) and name in self._unconfirmed:
            # "No" comes first, so that a run of Enters cannot confirm a command.
            entries: list[Entry] = [
                (_("No, leave it unconfirmed"), self._table.action_cursor_down),
                (_("Yes, I have checked it in the list"), partial(self._confirm, name, sight)),
            ]
            self.app.push_screen(MenuPage(self.heading, entries, self._work.question(name, sight)))
        else:
            self._confirm(name, sight)

    def _confirm(self, name: str, sight: Sight | None) -> None:
        self._work.confirm(name, sight)
        self._table.action_cursor_down()
        self._changed()

    def action_withdraw(self) -> None:
        self._instrument.withdraw(self._point)
        self._changed()

    def _changed(self) -> None:
        self._unconfirmed = self._work.unconfirmed()
        self.say("")
        self._look()

    def action_log_in(self) -> None:
        ask_password(self, self._instrument.log_in)

    def action_traffic(self) -> None:
        self.app.push_screen(TrafficPage(self._desk))
