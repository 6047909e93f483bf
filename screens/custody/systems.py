"""The metering systems whose archives are kept."""

from typing import Any

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.custody.collecting import import_table, reading
from fieldtool.custody.systems import set_up_system
from fieldtool.devices.archives.reader import ArchiveReader
from fieldtool.errors import InputError, shortened
from fieldtool.importing.text import Source
from fieldtool.language import N_, _
from fieldtool.procedures.archive.period import Period
from fieldtool.procedures.net_mass.tables import sample_blocks
from fieldtool.procedures.papers.document import Paragraph
from screens.desk import Desk
from screens.parts.blocks import BlocksPage
from screens.parts.form import FormPage
from screens.parts.page import Page, key
from screens.parts.table import RowTable
from screens.parts.table_source import ask_table
from storage.archives import Archives
from storage.systems import MeteringSystem


class LayoutPage(BlocksPage):
    BINDINGS = [
        key("f2", "dismiss(True)", N_("They agree"), N_("Confirm the layout, so that it can be collected."))
    ]


class SystemsPage(Page[None]):
    BINDINGS = [
        key("f2", "add", N_("Add")),
        key("f3", "import", N_("Import"), N_("Take this system's periods from a CSV or XLSX table.")),
        key("f5", "check", N_("Check layout"), N_("Read the newest record, to compare it and confirm it.")),
        key("enter", "edit", N_("Change")),
        key("escape", "dismiss", N_("Back")),
    ]

    def __init__(self, desk: Desk) -> None:
        super().__init__(
            _("Metering systems"),
            _("Archives are collected once their layout is confirmed. With no link, they come from tables."),
        )
        self._desk, self._archives = desk, Archives(desk.store.database)
        self._systems: list[MeteringSystem] = []
        self._table = RowTable(_("System"), _("Delivery point"), _("Link"))

    def body(self) -> ComposeResult:
        yield self._table

    def refresh_page(self) -> None:
        self._systems = list(self._archives.systems().values())
        rows = (
            (each.name, each.station or "", _("tables only") if each.link == "keyboard" else each.place())
            for each in self._systems
        )
        self._table.show([Text(shortened(cell, 26)) for cell in row] for row in rows)
        super().refresh_page()

    def _chosen(self) -> MeteringSystem:
        return self._systems[self._table.cursor_row]

    def offers(self, action: str) -> bool:
        return not self.busy and (bool(self._systems) or action in ("add", "dismiss"))

    def action_add(self) -> None:
        self._ask(None)

    def action_edit(self) -> None:
        self._ask(self._chosen())

    def _ask(self, before: MeteringSystem | None) -> None:
        def keep(typed: dict[str, Any]) -> None:
            if set_up_system(self._archives, typed, before).link != "keyboard":
                self.say(_("F5 reads its newest record, for you to confirm the layout."))

        self.app.push_screen(
            FormPage(_("Metering system"), MeteringSystem, keep, values=before.plain() if before else None)
        )

    def action_import(self) -> None:
        name = self._chosen().name

        def take(source: Source) -> None:
            intake = import_table(self._archives, name, source)
            self.say("\n".join(intake.lines()), "bad" if intake.problems else "good")

        prompt = _("It needs each period's start and end, and a row for the whole system.")
        self.app.push_screen(ask_table(_("Import"), prompt, take))

    def action_check(self) -> None:
        system = self._chosen()
        if system.link == "keyboard":
            raise InputError(_("This system has no link, so it has no layout to check"))

        def read() -> tuple[ArchiveReader, Period]:
            with reading(self._desk.instruments, system) as reader:
                return reader, reader.sample()

        self.in_background(read, lambda found: self._compare(*found), _("Reading the archives…"))

    def _compare(self, reader: ArchiveReader, sample: Period) -> None:
        def answered(agrees: bool | None) -> None:
            if agrees:
                reader.confirm(sample)
                self.say(_("Confirmed. Its archives can now be collected."), "good")

        question = Paragraph(_("Does the flow computer's own report show the same?"))
        self.app.push_screen(LayoutPage(_("Check layout"), [question, *sample_blocks(sample)]), answered)
