"""What the home page's menu offers about instruments."""

from typing import Any

from textual.app import App

from fieldtool.language import _
from screens.desk import Desk
from screens.devices.link import InstrumentPage
from screens.devices.overrides import OverridesPage
from screens.devices.profiles import ProfilesPage
from screens.devices.traffic import TrafficPage, WritesPage
from screens.parts.menu import Entry, MenuPage


def show_instruments(app: App[Any], desk: Desk) -> None:
    show = app.push_screen
    entries: list[Entry] = [
        (_("Connect an instrument"), lambda: show(InstrumentPage(desk))),
        (_("Profiles"), lambda: show(ProfilesPage())),
        (_("Journal of writes"), lambda: show(WritesPage(desk))),
        (_("Overrides left in instruments"), lambda: show(OverridesPage(desk))),
        (_("Traffic"), lambda: show(TrafficPage(desk))),
    ]
    show(MenuPage(_("Instruments"), entries))
