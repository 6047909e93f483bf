"""Forms of a single field."""

from collections.abc import Callable
from typing import Annotated

from fieldtool.fields import Number, Secret, Table, Words, from_form
from fieldtool.language import N_, _
from screens.desk import Desk
from screens.parts.form import FormPage


class Reason(Table):
    reason: Annotated[str, Words(N_("Reason"), hint=N_("It goes into the journal with your name."))]


class Passphrase(Table):
    passphrase: Annotated[str, Secret(N_("Passphrase"), hint=N_("The one you chose when your key was made."))]


class Search(Table):
    words: Annotated[
        str | None,
        Words(N_("Search for"), hint=N_("A type, serial number, date or protocol. Empty shows all.")),
    ] = None


class PulseCount(Table):
    pulses: Annotated[float, Number(N_("Pulses N"), "", 1, 1e9)]


def ask_reason(heading: str, prompt: str, act: Callable[[str], object]) -> FormPage:
    return FormPage(heading, Reason, lambda typed: act(from_form(Reason, typed).reason), prompt=prompt)


def ask_passphrase(desk: Desk, heading: str, prompt: str, act: Callable[[str], object]) -> FormPage:
    if desk.sample:
        prompt += " " + _("In the demo, the passphrase is “{passphrase}”.", passphrase=desk.sample.passphrase)
    return FormPage(
        heading, Passphrase, lambda typed: act(from_form(Passphrase, typed).passphrase), prompt=prompt
    )


def ask_search(words: str, act: Callable[[str], object]) -> FormPage:
    return FormPage(
        _("Search"), Search, lambda typed: act(from_form(Search, typed).words or ""), values={"words": words}
    )


def ask_pulses(heading: str, act: Callable[[float], object]) -> FormPage:
    return FormPage(heading, PulseCount, lambda typed: act(from_form(PulseCount, typed).pulses))
