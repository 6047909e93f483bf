"""Asks for an instrument's password."""

from collections.abc import Callable
from typing import Annotated, Any

from fieldtool.fields import Secret, Table, from_form
from fieldtool.language import N_, _
from screens.parts.form import FormPage
from screens.parts.page import Page, key

LOGIN_KEY = key("f6", "log_in", N_("Log in"), N_("Give the instrument its password."))


class Login(Table):
    password: Annotated[str, Secret(N_("Instrument's password"), hint=N_("It is forgotten when you quit."))]


def ask_password(page: Page[Any], log_in: Callable[[str], object]) -> None:
    """`log_in` runs in the background, once the form has closed."""
    given: list[str] = []

    def closed(saved: bool | None) -> None:
        if saved:
            page.in_background(lambda: log_in(given[-1]), lambda done: page.say(_("Logged in."), "good"), "")

    form = FormPage(_("Log in"), Login, lambda typed: given.append(from_form(Login, typed).password))
    page.app.push_screen(form, closed)
