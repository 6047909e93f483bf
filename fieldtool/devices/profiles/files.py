"""Where profiles are kept: shipped with the program, in the data folder, or at any path."""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from fieldtool.devices.profiles.profile import Profile
from fieldtool.errors import InputError, shortened
from fieldtool.fields import from_file
from fieldtool.fields.validation import suggestion
from fieldtool.folders import data_folder, typed_path, write_whole
from fieldtool.importing.documents import load_document
from fieldtool.language import _

SHIPPED = Path(__file__).parent / "shipped"
OWN_NAME = re.compile(r"\w[\w-]{0,39}")


def profile_paths() -> dict[str, Path]:
    """The verifier's own, then the shipped ones."""
    folders = (data_folder() / "profiles", SHIPPED)
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.toml"))}


def load_profile(name: str) -> Profile:
    """By its name, or by its path."""
    known = profile_paths()
    try:
        if name not in known and OWN_NAME.fullmatch(name) and not Path(name).exists():
            raise InputError(_("there is none of this name") + suggestion(name, known))
        return from_file(Profile, load_document(known.get(name) or typed_path(name)))
    except InputError as error:
        text = _("Profile {name}: {cause}", name=shortened(name, 80), cause=error)
        raise InputError(text, "profile") from None


def usable_profiles() -> dict[str, Profile]:
    """A damaged file is left out: it must not keep the others from being tried."""
    profiles = {}
    for name in profile_paths():
        with suppress(InputError):
            profiles[name] = load_profile(name)
    return profiles


def is_shipped(name: str) -> bool:
    return (SHIPPED / f"{name.lower()}.toml").exists()


def own_path(name: str) -> Path:
    if not OWN_NAME.fullmatch(name):
        raise InputError(_("Name the profile with up to 40 letters, digits, “-” and “_”"), "profile")
    if is_shipped(name):
        raise InputError(_("“{name}” is a shipped profile; give yours another name", name=name), "profile")
    return data_folder() / "profiles" / f"{name}.toml"


def new_path(name: str) -> Path:
    if (path := own_path(name)).exists():
        raise InputError(_("The profile “{name}” exists already; give another name", name=name), "profile")
    return path


def save_profile(path: Path, profile: Profile) -> None:
    write_whole(path, as_toml(profile).encode())


def as_toml(profile: Profile) -> str:
    content = profile.model_dump(mode="json", exclude_defaults=True)
    for name, point in profile.points.items():
        content["points"][name]["known"] = point.known
    tables = {key: content.pop(key) for key in list(content) if isinstance(content[key], dict)}
    lines = _pairs(content)
    for key, table in tables.items():
        lines += ["", f"[{key}]", *_pairs(table)]
    return "\n".join(lines) + "\n"


def _pairs(table: dict[str, Any]) -> list[str]:
    return [
        f"{key if re.fullmatch('[a-z0-9_]+', key) else _literal(key)} = {_literal(value)}"
        for key, value in table.items()
    ]


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_literal, value)) + "]"
    return json.dumps(value, ensure_ascii=False)  # JSON's strings, numbers and booleans are TOML's too.
