"""The list of reports: the archives' periods, with their passports and papers."""

import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.custody.collecting import collect
from fieldtool.custody.papers import PAPERS, papers_of, write_log, write_paper
from fieldtool.custody.reports import HEADINGS, Missing, Report, list_reports
from fieldtool.errors import shortened
from fieldtool.fields import fields_of, from_form
from fieldtool.guide import Guide
from fieldtool.language import N_, _
from fieldtool.reports.printer import can_print, send_to_printer
from screens.custody.systems import SystemsPage
from screens.desk import Desk
from screens.parts.blocks import BlocksPage
from screens.parts.form import FormPage
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page, Plain, key
from screens.parts.questions import ask_reason
from screens.parts.table import RowTable
from screens.steps.pages import open_verification
from storage.archives import Archives, Filter, Intake
from storage.passports import open_period, withdraw_period

MOST_LISTED = 200
WIDTHS = (14, 11, 11, 12, 12, 8, 8)  # Of the cells under HEADINGS, at most.


class ReportsPage(Page[None]):
    BINDINGS = [
        key("f2", "passport", N_("Passport"), N_("Enter or correct the period's quality passport.")),
        key("f3", "filter", N_("Filter"), N_("Choose the type, the line and the dates.")),
        key(
            "f4", "papers(False)", N_("To files"), N_("Write a report, passport, act or log as PDF and XLSX.")
        ),
        key("f5", "collect", N_("Collect"), N_("Read new periods from the flow computers.")),
        key("f6", "sign", N_("Sign"), N_("Sign the report as it is, without a passport.")),
        key("f7", "print", N_("Print")),
        key("f8", "withdraw", N_("Withdraw"), N_("Set a wrong period aside, so that it can be stored anew.")),
        key("f9", "systems", N_("Systems"), N_("Set up the metering systems, or import a table.")),
        key("enter", "view", N_("View")),
        key("escape", "leave", N_("Back")),
    ]

    def __init__(self, desk: Desk) -> None:
        super().__init__(
            _("Reports"), _("A dash is a missing value. Net mass appears once a passport is signed.")
        )
        self._desk, self._archives = desk, Archives(desk.store.database)
        self._wanted, self._entries = Filter(), list[Report | Missing]()
        self._filter_line, self._table = Plain(), RowTable(*(f"{_(heading)} " for heading in HEADINGS))
        self._table.cell_padding = 0  # Each cell brings one space instead of two, to fit 80 columns.
        self._cancel, self._can_print = threading.Event(), can_print()

    def body(self) -> ComposeResult:
        yield self._filter_line
        yield self._table

    def refresh_page(self) -> None:
        self._entries = list_reports(self._desk.store, self._wanted, MOST_LISTED)
        rows = (each.cells(self._wanted.line) for each in self._entries)
        self._table.show(
            [Text(shortened(cell, most) + " ") for cell, most in zip(row, WIDTHS, strict=True)]
            for row in rows
        )
        reports = [entry for entry in self._entries if isinstance(entry, Report)]
        self._filter_line.show(self._described(len(reports)))
        is_simulated = any(report.stored.period.source == "simulator" for report in reports)
        self.corner.show(Text(f" {_('SIMULATED')} ", "bold reverse") if is_simulated else "")
        super().refresh_page()

    def _described(self, count: int) -> str:
        if not self._archives.systems():
            return _("No metering system is set up yet. F9 adds one.")
        fields = fields_of(Filter)
        parts = [
            f"{_(fields[name].spec.label)}: {fields[name].spec.show(value)}"
            for name, value in self._wanted
            if value
        ]
        parts.append(
            _(N_("the latest {count}") if count == MOST_LISTED else N_("periods: {count}"), count=count)
        )
        gaps = len(self._archives.gaps(self._wanted))
        return " · ".join([*parts, *([_("gaps: {count}", count=gaps)] if gaps else [])])

    def _chosen(self) -> Report | None:
        entry = self._entries[self._table.cursor_row] if self._entries else None
        return entry if isinstance(entry, Report) else None

    def _report(self) -> Report:
        report = self._chosen()
        assert report
        return report

    def on_data_table_row_highlighted(self) -> None:
        self.refresh_keys()

    def offers(self, action: str) -> bool:
        if self.busy:
            return action == "leave"
        report = self._chosen()
        is_untouched = bool(report and not report.envelopes and not report.draft)
        return {
            **dict.fromkeys(("passport", "view", "papers"), bool(report)),
            **dict.fromkeys(("sign", "withdraw"), is_untouched),
            "print": bool(report) and self._can_print,
        }.get(action, True)

    def action_view(self) -> None:
        report = self._report()
        self.app.push_screen(BlocksPage(f"{_('Report')}: {report.system}", report.blocks()))

    def action_filter(self) -> None:
        def choose(typed: dict[str, object]) -> None:
            wanted = from_form(Filter, typed)
            if wanted.system:
                self._archives.system(wanted.system)
            self._wanted = wanted
            self._table.move_cursor(row=0)

        self.app.push_screen(FormPage(_("Filter"), Filter, choose, values=self._wanted.plain()))

    def action_passport(self) -> None:
        report, guides = self._report(), list[Guide]()
        begin = partial(open_period, self._desk.store, report.stored, self._desk.author, passport=True)
        if report.draft or not report.envelopes:
            self._open(begin())
            return
        question = ask_reason(
            _("Correct the passport"),
            _("The period will be computed and signed again. The earlier version is kept."),
            lambda reason: guides.append(begin(reason=reason)),
        )
        self.app.push_screen(question, lambda given: self._mend(guides[0]) if given else None)

    def action_sign(self) -> None:
        self._open(open_period(self._desk.store, self._report().stored, self._desk.author, passport=False))

    def _open(self, guide: Guide) -> None:
        self.say("")
        open_verification(self.app, self._desk, guide.journal.id)

    def _mend(self, guide: Guide) -> None:
        self._open(guide)
        if not guide.current():  # Every form is filled in, so offer them all.
            self.app.call_later(self.app.run_action, "screen.overview")

    def action_withdraw(self) -> None:
        withdraw = partial(withdraw_period, self._desk.store, self._report().stored, self._desk.author)
        prompt = _("It leaves the list and the logs, and stays in the database with your reason.")
        self.app.push_screen(ask_reason(_("Withdraw the period"), prompt, withdraw))

    def action_papers(self, printing: bool) -> None:
        store, report, wanted = self._desk.store, self._report(), self._wanted
        folder = store.folder / "reports"
        writers: dict[str, Callable[[], list[Path]]] = {
            _(PAPERS[paper]): partial(write_paper, report, paper, folder) for paper in papers_of(report)
        }
        writers[_("Registration log of the whole list")] = lambda: write_log(
            list_reports(store, wanted), wanted.line, folder
        )
        entries: list[Entry] = [
            (name, partial(self._write, write, printing)) for name, write in writers.items()
        ]
        self.app.push_screen(MenuPage(_("Print") if printing else _("To files"), entries))

    def action_print(self) -> None:
        self.action_papers(printing=True)

    def _write(self, write: Callable[[], list[Path]], printing: bool) -> None:
        def work() -> str:
            paths = write()
            names = _(
                "In {folder}: {names}", folder=paths[0].parent, names=", ".join(path.name for path in paths)
            )
            return f"{_('Sent to the printer.')} {names}" if printing and send_to_printer(paths) else names

        self.in_background(work, self.say, _("Writing the papers…"))

    def action_collect(self) -> None:
        self._desk.watch(None)
        work = partial(collect, self._archives, self._desk.instruments, None, self._cancel)
        self.in_background(work, self._collected, _("Reading the archives…"))

    def _collected(self, intakes: list[Intake]) -> None:
        lines = [line for intake in intakes for line in intake.lines()]
        tone = "bad" if any(intake.problems for intake in intakes) else "good"
        self.say("\n".join(lines) or _("No system has a link, so archives come only from tables."), tone)

    def action_systems(self) -> None:
        self.say("")
        self.app.push_screen(SystemsPage(self._desk))

    def on_unmount(self) -> None:
        self._cancel.set()

    def action_leave(self) -> None:
        self.dismiss()
