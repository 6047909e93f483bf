"""The program itself as a command. Each subcommand is imported only when it is used."""

import pkgutil
from importlib import import_module

import click

from fieldtool import __version__
from fieldtool.cli import commands
from fieldtool.cli.common import open_store
from fieldtool.cli.console import console_options, open_app, require_terminal
from fieldtool.language import LANGUAGES, _


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        members = vars(import_module(f"{commands.__name__}.{cmd_name}")).values()
        return next(each for each in members if isinstance(each, click.Command) and each.name == cmd_name)


@click.group(
    cls=LazyGroup,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    help=_("Verify oil custody-transfer metering offline. With no command, opens the full-screen app."),
    epilog=_("Data is kept in the platform's data folder, or in FIELDTOOL_HOME."),
)
@click.option(
    "--lang", type=click.Choice(LANGUAGES), expose_value=False, help=_("Language; by default the locale's.")
)
@click.version_option(__version__, message="fieldtool %(version)s", help=_("Show the version and exit."))
@console_options
@click.pass_context
def root(context: click.Context) -> None:
    if context.invoked_subcommand is None:
        require_terminal()
        with open_store() as store:
            open_app(store)
