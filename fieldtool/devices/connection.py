"""An instrument's points as they are, with no question of trust. Commissioning looks through this."""

from collections.abc import Iterable
from functools import cache

from fieldtool.devices.links.coding import Value
from fieldtool.devices.links.line import Line
from fieldtool.devices.links.modbus import ModbusLink
from fieldtool.devices.links.text import TextLink
from fieldtool.devices.links.traffic import Traffic
from fieldtool.devices.profiles.profile import Profile
from fieldtool.devices.profiles.quantities import conversion_of
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.language import _

LOGINS = ("login.number", "login.text")


def require_suited(profile: Profile, settings: LinkSettings) -> None:
    if settings.is_modbus == (profile.dialect == "text"):
        text = _("A Modbus profile needs a Modbus link, and a text profile a text link")
        raise InputError(text, "link")


class Connection:
    def __init__(
        self, settings: LinkSettings, profile: Profile, traffic: Traffic, hasty: bool = False
    ) -> None:
        require_suited(profile, settings)
        self.settings, self.profile = settings, profile
        self.line = Line(settings, traffic, hasty)
        self.link = (
            ModbusLink(self.line, profile, settings) if settings.is_modbus else TextLink(self.line, profile)
        )
        self.meaning = cache(self._meaning)
        self.conversions = {name: conversion_of(name, point) for name, point in profile.points.items()}

    def is_readable(self, name: str) -> bool:
        return name not in LOGINS and (self.settings.is_modbus or bool(self.profile.points[name].query))

    def read(self, names: Iterable[str]) -> dict[str, Value]:
        return self.link.read(names)

    def _meaning(self, name: str) -> str:
        """All that decides what the point gives or does. A change in any of it voids a confirmation."""
        point = self.profile.points[name]
        parts: list[object] = [point.query, point.command, point.type]
        if isinstance(self.link, ModbusLink):
            where = self.link.locate(name)
            coding = where.coding
            parts = [where.function, where.address, where.quantity, coding.type, coding.order, coding.size]
        parts += [point.access, float(point.scale), point.unit, point.codes, point.rollover, point.absent]
        return "|".join("" if part is None else str(part) for part in [*parts, self.profile.simulated])

    def close(self) -> None:
        self.line.close()
