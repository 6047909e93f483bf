"""The papers of archived periods, as PDF and XLSX files."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fieldtool.custody.reports import Missing, Report
from fieldtool.errors import InputError
from fieldtool.folders import write_whole
from fieldtool.integrity import this_core
from fieldtool.language import N_, _, speaking
from fieldtool.procedures.archive.period import Gap, PeriodKind
from fieldtool.procedures.net_mass import PROCEDURE
from fieldtool.procedures.net_mass.log import Logged, Section, registration_log
from fieldtool.procedures.papers.document import Document
from fieldtool.procedures.papers.protocol import core_line, simulated_banner, unsigned_protocol
from fieldtool.reports.pdf import render_pdf
from fieldtool.reports.xlsx import render_xlsx
from sync.printing import documents, rendered

PAPERS = {"report": N_("Report"), "passport": N_("Quality passport"), "act": N_("Acceptance act")}


def papers_of(report: Report) -> list[str]:
    """A passport exists once it is signed, and an act once that gives a net mass."""
    with speaking("ru"):
        return ["report", *(PROCEDURE.annexes(report.job, report.result) if report.records else ())]


def write_paper(report: Report, paper: str, folder: Path) -> list[Path]:
    period = report.stored.period
    stem = folder / f"{_file_name(report.system)}-{period.start:%Y%m%d-%H%M}-{period.kind}-{paper}"
    if paper not in papers_of(report):
        raise InputError(_("That paper needs a signed passport, and an act needs a net mass too"))
    if not report.records:
        document = unsigned_protocol(PROCEDURE, report.job, this_core())
        return _write(_marked(document, [report]), stem)
    record, paths = report.records[-1], []
    for name, document in documents(record).items():
        if Path(name).stem == paper:
            paths.append(stem.with_suffix(Path(name).suffix))
            write_whole(paths[-1], rendered(name, document, record, report.envelopes[-1]))
    return paths


def write_log(entries: Sequence[Report | Missing], line: int | None, folder: Path) -> list[Path]:
    """`entries` are the newest first, as they are listed."""
    reports = [entry for entry in entries if isinstance(entry, Report)]
    if not reports:
        raise InputError(_("No period matches the filter"))
    archives: defaultdict[tuple[str, PeriodKind], list[Logged | Gap]] = defaultdict(list)
    for entry in reversed(entries):
        archives[entry.system, entry.kind].append(
            entry.gap
            if isinstance(entry, Missing)
            else Logged(entry.stored.period, entry.result.gross_t, entry.result.net_t, entry.passport)
        )
    with speaking("ru"):
        log = registration_log([Section(*key, archives[key]) for key in sorted(archives)], line)
    starts = [report.stored.period.start for report in reports]
    systems, kinds = ({key[place] for key in archives} for place in (0, 1))
    parts = [
        *(map(_file_name, systems) if len(systems) == 1 else ()),
        f"{min(starts):%Y%m%d}-{max(starts):%Y%m%d}",
        *(kinds if len(kinds) == 1 else ()),
        *([f"line{line}"] if line else ()),
    ]
    return _write(
        _marked(replace(log, footer=core_line(this_core())), reports), folder / "-".join([*parts, "log"])
    )


def _marked(document: Document, reports: Sequence[Report]) -> Document:
    if not any(report.stored.period.source == "simulator" for report in reports):
        return document
    return replace(document, banner=". ".join(filter(None, (simulated_banner("report"), document.banner))))


def _write(document: Document, stem: Path) -> list[Path]:
    files = {stem.with_suffix(".pdf"): render_pdf(document), stem.with_suffix(".xlsx"): render_xlsx(document)}
    for path, content in files.items():
        write_whole(path, content)
    return list(files)


def _file_name(system: str) -> str:
    """Safe anywhere, and different for different names."""
    return "sikn-" + re.sub(r"[^\w()№ -]|_", lambda char: f"%{ord(char[0]):02X}", system).replace(" ", "_")
