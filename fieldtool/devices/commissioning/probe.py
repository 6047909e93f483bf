"""Finds how to speak to the instrument on a given port and unit, by reading only."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from fieldtool.devices.commissioning.confirming import Found, read_each, sight_of
from fieldtool.devices.commissioning.plausibility import credit
from fieldtool.devices.connection import Connection
from fieldtool.devices.errors import (
    Echo,
    LinkError,
    Misfit,
    PortError,
    Refused,
    SettingsRefused,
    Unusable,
    Vanished,
)
from fieldtool.devices.links.traffic import Traffic
from fieldtool.devices.profiles.point import ORDERS
from fieldtool.devices.profiles.profile import Profile
from fieldtool.devices.profiles.roles import label_of
from fieldtool.devices.settings import LINKS, LinkSettings
from fieldtool.errors import InputError
from fieldtool.language import _

BAUDS = (9600, 19200, 38400, 115200, 57600, 4800, 2400, 1200)
CHARACTERS = {"rtu": ("8N", "8E", "8O"), "ascii": ("7E", "8N"), "text": ("8N", "7E")}
# OMNI numbers read as standard addresses are off by one and may still look right, so that comes last.
DIALECTS = {
    "standard": ("standard", "modicon", "enron"),
    "enron": ("enron", "modicon", "standard"),
    "modicon": ("modicon", "enron", "standard"),
}
BRIEF_WAIT_S, MOST_POINTS = 0.3, 8


@dataclass(frozen=True)
class Finding:
    settings: LinkSettings
    values: dict[str, str]  # As they would be shown.
    labels: dict[str, str]
    credit: float  # How believable they are.


@dataclass
class Probed:
    line: LinkSettings  # On which something answered.
    findings: list[Finding] = field(default_factory=list)  # The most believable first.
    trouble: str = ""  # Why there are none.


class Probe:
    def __init__(self, traffic: Traffic, say: Callable[[str], None], cancel: threading.Event) -> None:
        self._traffic, self._say, self._cancel = traffic, say, cancel
        self._wait_s = BRIEF_WAIT_S  # A wrong guess costs two waits, so they are fitted to the instrument.

    def run(self, given: LinkSettings, profiles: Mapping[str, Profile]) -> Probed:
        """`profiles` are those to try, by name."""
        suited = {
            name: profile
            for name, profile in profiles.items()
            if given.is_modbus != (profile.dialect == "text") and _telling(profile)
        }
        if not suited:
            raise InputError(_("The profile maps nothing to read over this link; add an address"), "profile")
        probed = Probed(self._find_line(given, next(iter(suited.values()))))
        for name, profile in suited.items():
            for dialect in DIALECTS.get(profile.dialect, (None,)):
                self._try_dialect(probed, _changed(probed.line, profile=name, dialect=dialect), profile)
        probed.findings.sort(key=lambda finding: -finding.credit)
        best = probed.findings[0].credit if probed.findings else 0
        probed.findings = [finding for finding in probed.findings if finding.credit > best / 3]
        return probed

    def _find_line(self, given: LinkSettings, profile: Profile) -> LinkSettings:
        echo = given.echo
        for place, candidate in enumerate(_lines(given)):
            self._step(described(candidate))
            wait_s = min(given.timeout_s, BRIEF_WAIT_S) if place and given.is_serial else given.timeout_s
            candidate = _changed(candidate, echo=echo and candidate.link != "tcp")
            try:
                answers = self._answers(_changed(candidate, timeout_s=wait_s), profile)
            except Echo:
                echo = not candidate.echo
                candidate = _changed(candidate, echo=echo and candidate.link != "tcp")
                answers = self._answers(_changed(candidate, timeout_s=wait_s), profile, echo_is_known=True)
            if answers:
                return candidate
        text = _("Nothing answered at {place}: check the wiring, the unit and the power", place=given.place())
        raise LinkError(text + (_(". Only the adapter's echo was heard") if echo else ""))

    def _answers(self, settings: LinkSettings, profile: Profile, echo_is_known: bool = False) -> bool:
        """Any sound frame will do, even a refusal."""
        with closing(
            Connection(_changed(settings, dialect=None), profile, self._traffic, hasty=True)
        ) as connection:
            started = time.monotonic()
            try:
                with suppress(Refused):
                    connection.read(_telling(profile)[:1])
                self._wait_s = max(BRIEF_WAIT_S, 4 * (time.monotonic() - started))
            except Misfit:
                self._wait_s = settings.timeout_s
            except LinkError as error:
                is_hopeless = isinstance(error, PortError | Unusable) and not isinstance(
                    error, SettingsRefused | Vanished
                )
                if is_hopeless or (isinstance(error, Echo) and not echo_is_known):
                    raise
                return False
        return True

    def _try_dialect(self, probed: Probed, settings: LinkSettings, profile: Profile) -> None:
        """Keeps the most believable byte order, or all those that cannot be told apart."""
        self._step(f"{settings.profile} {settings.dialect or ''}")
        findings: list[Finding] = []
        for order in ORDERS if settings.is_modbus else (None,):
            tried = _changed(settings, order=order, timeout_s=min(settings.timeout_s, self._wait_s))
            with closing(Connection(tried, profile, self._traffic)) as connection:
                try:
                    found = read_each(connection.read, _telling(profile))
                except LinkError as error:
                    found = {"": error}
            if all(isinstance(value, LinkError) for value in found.values()):
                probed.trouble = probed.trouble or str(next(iter(found.values())))
                return
            findings.append(_finding(_changed(settings, order=order), connection, found))
        best = max(finding.credit for finding in findings)
        probed.findings += [finding for finding in findings if finding.credit == best > 0]

    def _step(self, what: str) -> None:
        if self._cancel.is_set():
            raise LinkError(_("The search was stopped"))
        self._say(_("Trying {what}…", what=what.strip()))


def described(settings: LinkSettings) -> str:
    words = [_(LINKS[settings.link])]
    if settings.is_serial:
        words.append(f"{settings.baud} {settings.data_bits}{settings.parity}{settings.stop_bits}")
    return " ".join(words) + (_(", with echo") if settings.echo else "")


def _finding(settings: LinkSettings, connection: Connection, found: Found) -> Finding:
    values = {name: sight_of(connection, name, found[name]).text for name in _telling(connection.profile)}
    labels = {name: label_of(name, connection.profile.points[name]) for name in values}
    return Finding(settings, values, labels, sum(credit(connection, name, found[name]) for name in found))


def _telling(profile: Profile) -> list[str]:
    """The few points that best show whether the settings are right: live numbers."""
    points = profile.points
    names = [name for name in profile.mapped() if points[name].access != "command"]
    names = [name for name in names if points[name].query or points[name].address is not None]
    return sorted(names, key=lambda name: ("." in name, profile.type_of(points[name]) == "bit"))[:MOST_POINTS]


def _lines(given: LinkSettings) -> Iterator[LinkSettings]:
    """The given settings first, then the usual ones."""
    yield given
    if not given.is_modbus:
        links = [given.link]
    else:
        links = ["rtu", "ascii"] if given.is_serial else ["tcp", "rtu-tcp"]
    for link in links:
        usual = product(CHARACTERS[link], BAUDS) if given.is_serial else [("8N", given.baud)]
        for (bits, parity), baud in ((tuple(character), baud) for character, baud in usual):
            if (other := _changed(given, link=link, baud=baud, data_bits=int(bits), parity=parity)) != given:
                yield other


def _changed(settings: LinkSettings, **changes: Any) -> LinkSettings:
    return settings.model_copy(update=changes)
