"""The options that say what sort of terminal the app is on."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from fieldtool.cli.common import has_terminal
from fieldtool.errors import FieldtoolError
from fieldtool.language import _
from screens.consoles.choice import ENCODINGS, KINDS, THEMES, Console, run_app

if TYPE_CHECKING:
    from fieldtool.guide.sample import Sample
    from storage import Store

F = TypeVar("F", bound=Callable[..., Any])


def console_options(command: F) -> F:
    """They may stand before a subcommand or after it."""
    for flag, name, choices, text in (
        ("--theme", "theme", THEMES, _("Colours; sunlight is black on white.")),
        ("--encoding", "encoding", ENCODINGS, _("The line console's encoding; by default the locale's.")),
        ("--console", "kind", KINDS, _("lean suits a slow line; line is plain questions and answers.")),
    ):
        choice = click.Choice(choices, case_sensitive=False)
        command = click.option(flag, name, type=choice, help=text, expose_value=False, callback=_keep)(
            command
        )
    return command


def _keep(context: click.Context, option: click.Parameter, value: str | None) -> None:
    if value:
        context.meta.setdefault(__name__, {})[option.name] = value


def _asked_for() -> Console:
    return Console(**click.get_current_context().meta.get(__name__, {}))


def is_attended() -> bool:
    """The line console, when asked for by name, also takes its answers from a pipe."""
    return has_terminal() or _asked_for().kind == "line"


def require_terminal() -> None:
    if not is_attended():
        raise FieldtoolError(_("The app needs a terminal; over SSH use ssh -t. See fieldtool --help"))


def open_app(store: "Store", sample: "Sample | None" = None) -> None:
    run_app(store, _asked_for(), sample)
