"""What the registry needs that no record holds: the body's settings, and each result's details."""

import re
from datetime import date, timedelta
from typing import Annotated, Self

import sqlalchemy as sa
from pydantic import model_validator

from fieldtool.fields import Choice, Count, Day, FieldProblem, Flag, Table, Words
from fieldtool.fields.validation import not_allowed
from fieldtool.language import N_, _
from fieldtool.procedures.particulars import LOOK_ALIKES
from sync.headquarters import audit
from sync.headquarters.tables import settings

# Russia's fixed public holidays, as (month, day). The yearly transfers of days off are settings.
HOLIDAYS = {*((1, day) for day in range(1, 9)), (2, 23), (3, 8), (5, 1), (5, 9), (6, 12), (11, 4)}
DAYS_HINT = N_("Dates such as 31.12.2027, with spaces between them.")


class Settings(Table):
    sign_cipher: Annotated[
        str | None, Words(N_("Cipher of the verification mark"), hint=N_("One to three Cyrillic capitals."))
    ] = None
    mark_on_instrument: Annotated[bool, Flag(N_("Mark on the instrument"))] = True
    mark_in_passport: Annotated[bool, Flag(N_("Mark in the passport"))] = False
    order: Annotated[str, Words(N_("Order in force"))] = "приказ Минпромторга России № 2510"
    working_days: Annotated[int, Count(N_("Working days to submit a result"), 1, 365)] = 40
    days_off: Annotated[str, Words(N_("Further days off"), 4000, hint=DAYS_HINT)] = ""
    days_at_work: Annotated[str, Words(N_("Working Saturdays and Sundays"), 4000, hint=DAYS_HINT)] = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.sign_cipher and (problem := latin_slip(self.sign_cipher)):
            raise FieldProblem(problem, "sign_cipher")
        if self.sign_cipher and not re.fullmatch("[А-Я]{1,3}", self.sign_cipher):
            raise FieldProblem(
                not_allowed(self.sign_cipher, _("one to three Cyrillic capitals")), "sign_cipher"
            )
        for name in ("days_off", "days_at_work"):
            self._days(name)
        return self

    def deadline(self, verified_on: date) -> date:
        """The last working day on which the result may reach the registry."""
        off, at_work = self._days("days_off"), self._days("days_at_work")
        day, left = verified_on, self.working_days
        while left and day < date.max:
            day += timedelta(days=1)
            is_free = day.weekday() >= 5 or (day.month, day.day) in HOLIDAYS or day in off
            left -= day in at_work or not is_free
        return day

    def _days(self, name: str) -> set[date]:
        days, spec = set(), Day(name)
        for word in re.findall(r"[^\s,;]+", getattr(self, name)):
            try:
                days.add(spec.read(word))
            except (ValueError, OverflowError):
                raise FieldProblem(not_allowed(word, spec.allowed()), name) from None
        return days


class Details(Table):
    """An administrator's additions to one result. A blank leaves what the record or the settings say."""

    sticker: Annotated[str | None, Words(N_("Sticker number"), hint=N_("Eleven digits."))] = None
    occasion: Annotated[
        str, Choice(N_("Kind of verification"), {"periodic": N_("periodic"), "initial": N_("initial")})
    ] = "periodic"
    approval_number: Annotated[str | None, Words(N_("Type-approval number"), 32)] = None
    owner: Annotated[str | None, Words(N_("Owner"), 512)] = None
    standards: Annotated[
        str | None,
        Words(
            N_("Standards' numbers in the registry"),
            1000,
            hint=N_("With spaces between them. They replace the record's standards."),
        ),
    ] = None
    mark_on_instrument: Annotated[bool | None, Flag(N_("Mark on the instrument"))] = None
    mark_in_passport: Annotated[bool | None, Flag(N_("Mark in the passport"))] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.sticker and not re.fullmatch("[0-9]{11}", self.sticker):
            raise FieldProblem(not_allowed(self.sticker, _("eleven digits")), "sticker")
        return self


def latin_slip(text: str) -> str | None:
    """Names Latin letters in a text that should have only Cyrillic ones."""
    if not re.search("[A-Za-z]", text):
        return None
    meant = text.upper().translate(LOOK_ALIKES)
    hint = "" if re.search("[A-Z]", meant) else _("; did you mean {nearest}?", nearest=meant)
    return _("“{text}” has Latin letters where Cyrillic ones belong", text=text) + hint


def load(db: sa.Connection) -> Settings:
    return Settings.model_validate(db.scalar(sa.select(settings.c.content).filter_by(name="arshin")) or {})


def save(db: sa.Connection, actor: str, chosen: Settings) -> None:
    before = load(db).plain()
    db.execute(settings.delete().filter_by(name="arshin"))
    db.execute(settings.insert().values(name="arshin", content=chosen.plain()))
    changes = {name: value for name, value in chosen.model_dump().items() if before.get(name) != value}
    audit.log(db, actor, "settings", detail=in_words(changes))


def in_words(values: dict[str, object]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())
