"""Changes to one of the verifier's own profiles. Each is checked, and on disk before it is shown."""

from collections.abc import Mapping
from typing import Annotated, Any

from fieldtool.devices.profiles.files import load_profile, own_path, save_profile
from fieldtool.devices.profiles.point import Point
from fieldtool.devices.profiles.profile import Heading, Profile
from fieldtool.errors import InputError
from fieldtool.fields import Words, fields_of, from_file, from_form
from fieldtool.language import N_, _

MODBUS_ONLY, TEXT_ONLY = ("address", "order", "input", "length", "run_step"), ("query", "command")


class NamedPoint(Point):
    name: Annotated[str, Words(N_("Point's name"), 80, hint=N_("F3 lists the names that proving looks for."))]


class ProfileEditor:
    def __init__(self, name: str) -> None:
        self._path, self.profile = own_path(name), load_profile(name)

    def point_fields(self) -> list[str]:
        unused = MODBUS_ONLY if self.profile.dialect == "text" else TEXT_ONLY
        return ["name", *(name for name in fields_of(Point) if name not in unused)]

    def put_point(self, old_name: str | None, typed: Mapping[str, Any]) -> None:
        """A point may take the name of a blank, which it then replaces."""
        point = from_form(NamedPoint, typed).plain()
        name = point.pop("name")
        if name != old_name and name in self.profile.mapped():
            raise InputError(_("{name} is given twice", name=name), "name")
        points = {
            (name if each == old_name else each): content
            for each, content in self.profile.plain()["points"].items()
        }
        self._save(self.profile.plain() | {"points": points | {name: point}})

    def remove_point(self, name: str) -> None:
        content = self.profile.plain()
        del content["points"][name]
        self._save(content)

    def put_heading(self, typed: Mapping[str, Any]) -> None:
        rest = {key: value for key, value in self.profile.plain().items() if key not in Heading.model_fields}
        self._save(from_form(Heading, typed).plain() | rest)

    def _save(self, content: dict[str, Any]) -> None:
        profile = from_file(Profile, content)
        save_profile(self._path, profile)
        self.profile = profile
