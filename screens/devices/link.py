"""The form of a link, with the port list, the probe and the way to its points."""

from functools import partial
from typing import Any

from fieldtool.devices.commissioning.confirming import Commissioning
from fieldtool.devices.links.ports import serial_ports
from fieldtool.devices.profiles.files import load_profile, usable_profiles
from fieldtool.devices.settings import LINKED, SERIAL, LinkSettings
from fieldtool.errors import InputError
from fieldtool.fields import from_form
from fieldtool.guide.draft import LINK_FORM, check_link
from fieldtool.language import N_, _
from fieldtool.procedures.steps.kinds import Form
from screens.desk import Desk
from screens.devices.points import PointsPage
from screens.devices.probe import ProbePage
from screens.devices.traffic import TRAFFIC_KEY, TrafficPage
from screens.parts.form import FormPage
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import key
from screens.steps.form import StepFormPage
from screens.steps.walk import Walk

ANY_PROFILE = "*"


class LinkForm(FormPage):
    BINDINGS = [
        key("f4", "ports", N_("Ports"), N_("Choose among this computer's serial ports.")),
        key("f5", "probe", N_("Probe"), N_("Find the speed, dialect and byte order, by reading only.")),
        key("f6", "profiles", N_("Profiles"), N_("Choose a profile.")),
        key("f7", "points", N_("Confirm points"), N_("Compare each value with the instrument's display.")),
        TRAFFIC_KEY,
    ]
    desk: Desk

    def _settings(self, **defaults: str) -> LinkSettings:
        values = defaults | self.values()
        if values.get("link") not in LINKED.values:
            raise InputError(_("Choose a link first"), "link")
        return from_form(
            LinkSettings, {name: values[name] for name in values if name in LinkSettings.model_fields}
        )

    def _change(self, **changes: Any) -> None:
        self.fill(self.values() | changes)
        self.set_focus(self.editors[next(iter(changes))])

    def action_ports(self) -> None:
        link = link if (link := self.values().get("link")) in SERIAL.values else "rtu"
        entries: list[Entry] = [
            (f"{port}  {description}", partial(self._change, port=port, link=link))
            for port, description in serial_ports().items()
        ]
        if not entries:
            raise InputError(_("No serial port was found: plug the adapter in, or type the port's name"))
        self.app.push_screen(MenuPage(_("Ports"), entries))

    def action_profiles(self) -> None:
        if self.values().get("link") not in LINKED.values:
            raise InputError(_("Choose a link first"), "link")
        entries: list[Entry] = [
            (f"{name:<20} {profile.name}", partial(self._change, profile=name))
            for name, profile in usable_profiles().items()
        ]
        self.app.push_screen(MenuPage(_("Profiles"), entries, _("Make your own under Menu, Instruments.")))

    def action_probe(self) -> None:
        given = self._settings(profile=ANY_PROFILE)
        name = str(given.profile)
        profiles = usable_profiles() if name == ANY_PROFILE else {name: load_profile(name)}
        self.say("")
        self.app.push_screen(ProbePage(self.desk, given, profiles), self._probed)

    def _probed(self, found: LinkSettings | None) -> None:
        if found:
            chosen = found.plain() | ({"profile": None} if found.profile == ANY_PROFILE else {})
            self.fill(self.values() | {"dialect": None, "order": None} | chosen)
            self.call_later(self.app.run_action, "save", self)

    def action_points(self) -> None:
        self.say("")
        self.app.push_screen(PointsPage(self.desk, self._settings()))

    def action_traffic(self) -> None:
        self.app.push_screen(TrafficPage(self.desk))


class ConnectionPage(LinkForm, StepFormPage):
    """The step of a verification. It leads through the points unless all can be trusted."""

    def __init__(self, walk: Walk, step: Form) -> None:
        super().__init__(walk, step)
        self.desk = walk.desk

    def saved(self) -> None:
        go_on = super().saved
        settings = self._settings() if self.values().get("link") in LINKED.values else None
        if settings and Commissioning(self.desk.instruments.open(settings)).needs_a_look():
            self.app.push_screen(PointsPage(self.desk, settings), lambda done: go_on() if done else None)
        else:
            go_on()


class InstrumentPage(LinkForm):
    """The same outside any verification. The link is kept, and offered at the next connection step."""

    BINDINGS = [key("f3", "pick", N_("Pick"), N_("Fill the form in from those entered before."))]

    def __init__(self, desk: Desk) -> None:
        super().__init__(_("Connect an instrument"), LinkSettings, self._keep, values={"link": "rtu"})
        self.desk = desk

    def _keep(self, typed: dict[str, Any]) -> None:
        values = self._settings().plain()
        check_link(values)
        self.desk.store.catalogue.keep(LINK_FORM, values)

    def saved(self) -> None:
        self.say("")
        self.app.push_screen(PointsPage(self.desk, self._settings()), self._confirmed)

    def _confirmed(self, done: bool | None) -> None:
        if done:
            self.dismiss(True)

    def offers(self, action: str) -> bool:
        return action != "pick" or bool(self.desk.store.catalogue.entries(LINK_FORM))

    def action_pick(self) -> None:
        kept = self.desk.store.catalogue.entries(LINK_FORM)
        self.app.push_screen(
            MenuPage(self.heading, [(name, partial(self.fill, kept[name])) for name in kept])
        )


def form_page(walk: Walk, step: Form) -> StepFormPage:
    return ConnectionPage(walk, step) if issubclass(step.model, LinkSettings) else StepFormPage(walk, step)
