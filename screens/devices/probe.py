"""Searches for the link's settings, and offers what it finds."""

import threading
from collections.abc import Mapping

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.devices.commissioning.probe import Probe, Probed, described
from fieldtool.devices.profiles.profile import MODBUS_DIALECTS, Profile
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import shortened
from fieldtool.language import N_, _
from screens.desk import Desk
from screens.devices.traffic import TRAFFIC_KEY, TrafficPage
from screens.parts.page import Page, Plain, key
from screens.parts.table import RowTable

HELP = N_("The usual speeds, dialects and byte orders are tried on this port and unit. Nothing is written.")


class ProbePage(Page[LinkSettings | None]):
    BINDINGS = [
        TRAFFIC_KEY,
        key("enter", "choose", N_("Choose"), N_("Take these settings, and go on to confirm the points.")),
        key("escape", "dismiss", N_("Back")),
    ]

    def __init__(self, desk: Desk, given: LinkSettings, profiles: Mapping[str, Profile]) -> None:
        super().__init__(_("Probing {place}", place=given.place()), _(HELP))
        self._desk, self._given, self._profiles = desk, given, profiles
        self._probed: Probed | None = None
        self._cancel, self._trying = threading.Event(), ""
        self._table = RowTable(_("Profile"), _("Dialect"), _("Byte order"))
        self._progress, self._values = Plain(_(HELP), classes="prompt"), Plain()

    def body(self) -> ComposeResult:
        yield self._progress
        yield self._table
        yield self._values

    def on_mount(self) -> None:
        self._desk.watch(None)
        probe = Probe(self._desk.instruments.traffic, self._note, self._cancel)
        self.in_background(lambda: probe.run(self._given, self._profiles), self._found, "")
        self.set_interval(0.3, lambda: self.say(self._trying) if self.busy else None)

    def on_unmount(self) -> None:
        self._cancel.set()

    def _note(self, text: str) -> None:
        self._trying = text

    def _found(self, probed: Probed) -> None:
        self._probed = probed
        self._progress.show(_("It answers on {line}.", line=described(probed.line)), "good")
        self._table.show(
            [
                Text(str(each.profile)),
                Text(_(MODBUS_DIALECTS.get(each.dialect or "", ""))),
                Text(each.order or ""),
            ]
            for each in (finding.settings for finding in probed.findings)
        )
        if probed.findings:
            self.say(_("The most believable comes first. Choose the one that agrees with the display."))
        else:
            self.say(_("No believable value was read. {cause}", cause=probed.trouble), "warning")
        self.on_data_table_row_highlighted()

    def on_data_table_row_highlighted(self) -> None:
        if self._probed and self._probed.findings:
            finding = self._probed.findings[self._table.cursor_row]
            self._values.show(
                "\n".join(
                    f"{shortened(finding.labels[name], 36):>36}  {text}"[:78]
                    for name, text in finding.values.items()
                )
            )

    def offers(self, action: str) -> bool:
        return action != "choose" or self._probed is not None

    def action_choose(self) -> None:
        assert self._probed
        findings = self._probed.findings
        self.dismiss(findings[self._table.cursor_row].settings if findings else self._probed.line)

    def action_traffic(self) -> None:
        self.app.push_screen(TrafficPage(self._desk))
