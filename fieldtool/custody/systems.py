"""Setting a metering system up from its form."""

from collections.abc import Mapping
from typing import Any

from fieldtool.devices.instruments import profile_for
from fieldtool.errors import InputError
from fieldtool.fields import from_form
from fieldtool.language import _
from storage.archives import Archives
from storage.systems import MeteringSystem


def set_up_system(
    archives: Archives, typed: Mapping[str, Any], before: MeteringSystem | None
) -> MeteringSystem:
    """`before` is the system that is being changed, if it is not a new one."""
    system = from_form(MeteringSystem, typed)
    if before and system.name != before.name:
        raise InputError(_("Its periods are stored under this name; add another system instead"), "name")
    if not before and system.name in archives.systems():
        raise InputError(_("There is a system of this name already"), "name")
    if system.link != "keyboard":
        profile_for(system.link_settings())
    archives.keep_system(system)
    return system
