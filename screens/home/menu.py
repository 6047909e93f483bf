"""The menu behind F9. It is imported only when opened, since its pages would delay the first paint."""

from typing import Any

from fieldtool.about import about_lines
from fieldtool.language import _
from screens import sending
from screens.desk import Desk
from screens.devices.menu import show_instruments
from screens.history.chart import show_meters
from screens.history.drift import drift_form
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page, TextPage
from screens.verifier import details_form


def home_menu(home: Page[Any], desk: Desk) -> MenuPage:
    app, show = home.app, home.app.push_screen
    entries: list[Entry] = [
        (_("Instruments"), lambda: show_instruments(app, desk)),
        (_("Meters' history"), lambda: show_meters(app, desk)),
        (_("Warning of a moved factor"), lambda: show(drift_form(desk.store))),
        (_("Your details"), lambda: show(details_form(desk))),
        *sending.menu_entries(home, desk),
        (_("Colours for sunlight, or back"), lambda: home.call_later(home.run_action, "app.switch_theme")),
        (_("About"), lambda: show(TextPage(_("About"), "\n".join(about_lines(desk.store.folder))))),
    ]
    return MenuPage(_("Menu"), entries)
