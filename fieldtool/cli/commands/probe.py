"""fieldtool probe."""

import re
import threading
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldtool.cli.common import PATH, json_option, open_store, print_json
from fieldtool.errors import one_line
from fieldtool.language import _

if TYPE_CHECKING:
    from fieldtool.devices.commissioning.probe import Probed
    from fieldtool.devices.links.traffic import Traffic
    from fieldtool.devices.settings import LinkSettings

NOTHING_BELIEVABLE, NO_ANSWER = 1, 3
YES = ("y", "yes", "д", "да")


@click.command(
    help=_("Find an instrument's speed, dialect and byte order, by reading only."),
    epilog=_("PLACE is a serial port or HOST:PORT. With none, the serial ports are listed."),
)
@click.argument("place", required=False)
@click.option("--unit", metavar="N", help=_("The Modbus unit; 1 by default."))
@click.option("--profile", metavar="NAME", help=_("A profile's name or path; by default each one is tried."))
@click.option("--meter-run", metavar="N", help=_("The meter run; 1 by default."))
@click.option(
    "--rts", type=click.Choice(("high", "low")), help=_("Switch RS-485 by RTS, at this level to send.")
)
@click.option(
    "--confirm",
    "instrument",
    metavar="INSTRUMENT",
    help=_("Then confirm each value for the instrument of this type and serial number."),
)
@click.option("--traffic", "traffic_path", type=PATH, metavar="FILE", help=_("Save the frames in this file."))
@json_option
def probe(place: str | None, traffic_path: Path | None, as_json: bool, **given: Any) -> None:
    from fieldtool.devices.errors import LinkError
    from fieldtool.devices.links.traffic import Traffic

    if not place:
        _list_ports(as_json)
        return
    if as_json and given["instrument"]:
        raise click.UsageError(_("--confirm asks questions, so it cannot go with --json"))
    traffic = Traffic()
    try:
        probed = _search(place, given, traffic)
    except LinkError as error:
        click.echo(f"fieldtool: {one_line(error)}", err=True)
        raise SystemExit(NO_ANSWER) from None
    finally:
        if traffic_path:
            traffic.save(traffic_path)
    if as_json:
        print_json([{"link": each.settings.plain(), "values": each.values} for each in probed.findings])
    else:
        _report(probed)
    if not probed.findings:
        raise SystemExit(NOTHING_BELIEVABLE)
    if given["instrument"]:
        numbers = click.IntRange(1, len(probed.findings))
        number = click.prompt(_("Which agrees with the display?"), 1, type=numbers)
        _confirm(probed.findings[number - 1].settings)


def _list_ports(as_json: bool) -> None:
    from fieldtool.devices.links.ports import serial_ports

    ports = serial_ports()
    if as_json:
        print_json([{"port": port, "description": description} for port, description in ports.items()])
    else:
        none = _("No serial port was found: plug the adapter in, or type the port's name")
        click.echo("\n".join(f"{port}  {description}" for port, description in ports.items()) or none)


def _search(place: str, given: dict[str, Any], traffic: "Traffic") -> "Probed":
    from fieldtool.devices.commissioning.probe import Probe
    from fieldtool.devices.profiles.files import load_profile, usable_profiles
    from fieldtool.devices.settings import LinkSettings
    from fieldtool.fields import from_form

    name = given["profile"]
    if name and Path(name).is_file():
        name = str(Path(name).resolve())  # The link is kept, and used from other folders.
    profiles = {name: load_profile(name)} if name else usable_profiles()
    is_text = bool(name) and profiles[name].dialect == "text"
    if network := re.fullmatch(r"\[?([^/\\]+?)\]?:(\d+)|(\d+(?:\.\d+){3})", place):
        where = {
            "link": "text-tcp" if is_text else "tcp",
            "host": network[1] or place,
            "tcp_port": network[2],
        }
    else:
        where = {"link": "text" if is_text else "rtu", "port": place}
    settings = from_form(LinkSettings, given | where | {"profile": name or "*"})
    return Probe(traffic, lambda text: click.echo(text, err=True), threading.Event()).run(settings, profiles)


def _report(probed: "Probed") -> None:
    from fieldtool.devices.commissioning.probe import described

    click.echo(_("It answers on {line}.", line=described(probed.line)))
    for number, finding in enumerate(probed.findings, 1):
        settings = finding.settings
        click.echo(f"\n{number}. {settings.profile} {settings.dialect or ''} {settings.order or ''}")
        for name, text in finding.values.items():
            click.echo(f"{finding.labels[name]:>36}  {text}")
    if not probed.findings:
        click.echo(_("No believable value was read. {cause}", cause=probed.trouble))


def _confirm(settings: "LinkSettings") -> None:
    from fieldtool.devices.commissioning.confirming import Commissioning
    from fieldtool.errors import InputError
    from fieldtool.guide.draft import LINK_FORM
    from storage.instruments import instruments_of
    from sync.identity import require_identity

    with open_store() as store:
        instruments = instruments_of(store, require_identity(store).verifier.name)
        store.catalogue.keep(LINK_FORM, settings.plain())
        with closing(instruments.open(settings)) as instrument:
            work = Commissioning(instrument)
            for name in work.unconfirmed():
                sight = work.look([name]).get(name)
                click.echo(f"\n{work.label(name)} [{work.where(name)}]: {sight.text if sight else '—'}")
                try:
                    work.require_confirmable(name, sight)
                except InputError:
                    continue
                if (
                    click.prompt(
                        work.question(name, sight) + " " + _("[y/N]"), "", show_default=False
                    ).lower()
                    in YES
                ):
                    work.confirm(name, sight)
            total = len(work.names)
            click.echo(_("confirmed {count} of {total}", count=total - len(work.unconfirmed()), total=total))
