"""The templates, and the words and formats that they share."""

from datetime import date, datetime
from typing import Any

import jinja2

from fieldtool import __version__, language, procedures
from fieldtool.fields import Choice, Secret, fields_of
from fieldtool.language import _
from fieldtool.verdicts import VERDICT_NAMES
from sync import keys, messages
from sync.headquarters import accounts, audit, keyring, register
from sync.headquarters.database import today

templates = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)


def day(value: date | None) -> str:
    return f"{value:%d.%m.%Y}" if value else ""


def moment(value: datetime | None) -> str:
    return f"{value.astimezone():%d.%m.%Y %H:%M %Z}" if value else ""


def document_of(procedure_id: str) -> str:
    """A flagged record may name a procedure that this release lacks."""
    return procedures.find(procedure_id).document if procedure_id in procedures.IDS else procedure_id


def verdict_in_words(verdict: Any) -> str:
    return _(VERDICT_NAMES[verdict]) if verdict else ""


templates.filters.update(
    day=day,
    moment=moment,
    document=document_of,
    verdict=verdict_in_words,
    fingerprint=keys.fingerprint,
    flags=messages.flags_in_words,
)
templates.tests.update(
    choice=lambda spec: isinstance(spec, Choice), secret=lambda spec: isinstance(spec, Secret)
)
templates.globals.update(
    _=_,
    language=language.current,
    version=__version__,
    today=today,
    fields_of=fields_of,
    ACTIONS=audit.ACTIONS,
    DUE_SOON=register.DUE_SOON,
    KEY_STATES=keyring.STATE_NAMES,
    ROLES=accounts.ROLE_NAMES,
    STATUSES=register.STATUS_NAMES,
)
