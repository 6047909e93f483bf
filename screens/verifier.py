"""The forms about the verifier: first use, their details, and enrolment."""

from typing import Annotated, Any, Self

from pydantic import model_validator

from fieldtool.errors import InputError
from fieldtool.fields import FieldProblem, Secret, Table, Words, from_form
from fieldtool.folders import typed_path
from fieldtool.language import N_, _
from fieldtool.procedures.particulars import Verifier
from screens.desk import Desk
from screens.parts.form import FormPage
from sync import client, identity


class NewPassphrase(Table):
    passphrase: Annotated[str, Secret(N_("Passphrase"), identity.SHORTEST_PASSPHRASE)]
    again: Annotated[str, Secret(N_("Passphrase again"), hint=N_("A lost passphrase cannot be recovered."))]

    @model_validator(mode="after")
    def _passphrases_agree(self) -> Self:
        if self.passphrase != self.again:
            raise FieldProblem(_("differs from the first"), "again")
        return self


class Newcomer(NewPassphrase, Verifier):
    pass


class Rotation(NewPassphrase):
    old: Annotated[
        str, Secret(N_("Present passphrase"), hint=N_("If it is lost, see fieldtool key rotate --lost."))
    ]


class Enrolment(Table):
    url: Annotated[str, Words(N_("Address of headquarters"), hint=N_("It begins with https://"))]
    code: Annotated[str, Words(N_("One-time code"), hint=N_("From the administrator at headquarters."))]
    passphrase: Annotated[str, Secret(N_("Passphrase"), hint=N_("The one you chose when your key was made."))]
    ca: Annotated[
        str | None,
        Words(
            N_("File of the company's CA"), 1000, hint=N_("Only if this laptop does not trust it already.")
        ),
    ] = None
    proxy: Annotated[str | None, Words(N_("Proxy"), hint=N_("Only if the network has one."))] = None


def first_use_form(desk: Desk) -> FormPage:
    def create(typed: dict[str, Any]) -> None:
        newcomer = from_form(Newcomer, typed)
        verifier = Verifier.model_validate(newcomer.model_dump(include=set(Verifier.model_fields)))
        identity.create_identity(desk.store, verifier, newcomer.passphrase)

    prompt = _(
        "Your name goes on each protocol. A signing key will be made for you and kept on this laptop, "
        "under a passphrase that you give whenever you sign."
    )
    return FormPage(_("Welcome to fieldtool"), Newcomer, create, prompt=prompt)


def details_form(desk: Desk) -> FormPage:
    return FormPage(
        _("Your details"),
        Verifier,
        lambda typed: identity.update_verifier(desk.store, from_form(Verifier, typed)),
        values=identity.require_identity(desk.store).verifier.plain(),
    )


def rotation_form(desk: Desk) -> FormPage:
    def rotate(typed: dict[str, Any]) -> None:
        given = from_form(Rotation, typed)
        try:
            identity.rotate_key(desk.store, given.old, given.passphrase)
        except InputError as error:
            raise InputError(str(error), "old") from None

    prompt = _("Give the present passphrase, then one for the new key. What you have signed stays valid.")
    return FormPage(
        _("Replace your key"), Rotation, rotate, only=["old", "passphrase", "again"], prompt=prompt
    )


class EnrolPage(FormPage):
    def __init__(self, desk: Desk) -> None:
        prompt = _(
            "Enrol once, while you have a connection. Headquarters accepts records only from enrolled keys."
        )
        super().__init__(_("Enrol at headquarters"), Enrolment, self._enrol, prompt=prompt)
        self._store = desk.store

    def _enrol(self, typed: dict[str, Any]) -> None:
        given = from_form(Enrolment, typed)
        ca = typed_path(given.ca) if given.ca else None
        self.in_background(
            lambda: client.enrol(
                self._store, given.url, given.code, given.passphrase, ca=ca, proxy=given.proxy
            ),
            lambda headquarters: self.dismiss(True),
            _("Calling headquarters…"),
        )

    def saved(self) -> None:
        """Not until headquarters has answered."""
