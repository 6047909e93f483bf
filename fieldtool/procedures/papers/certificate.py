"""The certificate (свидетельство о поверке) and the notice of unfitness (извещение о непригодности)."""

import calendar
from dataclasses import dataclass
from datetime import date, timedelta

from fieldtool.language import speaking
from fieldtool.procedures.papers.document import (
    Block,
    Document,
    Facts,
    Heading,
    PageBreak,
    Paragraph,
    Together,
)
from fieldtool.procedures.papers.protocol import SIMULATED, core_line, reasons, signature_lines
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.record import Record

DRAFT = "ПРОЕКТ — НЕДЕЙСТВИТЕЛЕН БЕЗ НОМЕРА ЗАПИСИ В ФГИС «АРШИН»"


def last_valid_day(verified_on: date, interval_months: int) -> date:
    """The date of verification plus the interval, less one day."""
    year, month = divmod(verified_on.year * 12 + verified_on.month - 1 + interval_months, 12)
    day = min(verified_on.day, calendar.monthrange(year, month + 1)[1])
    return date(year, month + 1, day) - timedelta(days=1)


@dataclass(frozen=True, kw_only=True)
class Registration:
    """What the state registry holds, which headquarters may have completed beyond the signed record."""

    number: str
    order: str  # The order that sets the papers' content.
    approval_number: str | None = None
    owner: str | None = None
    sticker: str | None = None
    standards: str | None = None  # Their numbers in the registry.


def certificate_or_notice(record: Record, registration: Registration | None = None) -> Document:
    """A draft until the registry's record number is known."""
    known = registration or Registration(number="", order="")
    with speaking("ru"):
        procedure, job, result = record.unpack()
        about = procedure.particulars(job, result)
        fit = record.verdict == "fit"
        valid_until = last_valid_day(record.verified_on, about.interval_months)
        facts: list[tuple[str, str | None]] = [
            *([("Действительно до", f"{valid_until:%d.%m.%Y} включительно")] if fit else []),
            ("Аккредитованное лицо", record.verifier.organisation),
            ("Номер записи об аккредитации", record.verifier.accreditation),
            ("Средство измерений", about.kind),
            ("Тип", about.instrument.type),
            ("Регистрационный номер типа", known.approval_number or about.instrument.approval_number),
            ("Заводской номер", about.instrument.serial),
            ("Владелец", known.owner or about.instrument.owner),
            ("Объём поверки", about.scope),
            ("Методика поверки", procedure.document),
            *(("Средство поверки", _described(kind, standard)) for kind, standard in about.standards),
            *([("Номера эталонов в реестре", known.standards)] if known.standards else []),
            ("Влияющие факторы", "; ".join([*job.ambient.in_words(), *about.influences])),
            ("Протокол поверки", f"№ {record.number}"),
            ("Номер записи в ФГИС «Аршин»", known.number or None),
            *([("Номер наклейки", known.sticker)] if known.sticker and fit else []),
            *([("Оформлено по документу", known.order)] if known.order else []),
        ]
        unfit = "По результатам поверки средство измерений признано непригодным к применению."
        blocks: list[Block] = [
            Facts([[fact] for fact in facts]),
            Paragraph(about.admission if fit else unfit, "strong"),
            *(Paragraph(f"Причина непригодности: {reason}.") for reason in reasons(record, result)),
            Together([signature_lines(record)]),
        ]
        if fit and about.reverse:
            blocks += [PageBreak(), Heading("Оборотная сторона свидетельства о поверке"), *about.reverse]
        title = "СВИДЕТЕЛЬСТВО О ПОВЕРКЕ" if fit else "ИЗВЕЩЕНИЕ О НЕПРИГОДНОСТИ К ПРИМЕНЕНИЮ"
        return Document(
            title=f"{title} № {record.number}",
            subtitle="" if registration else "(проект)",
            blocks=blocks,
            banner=SIMULATED if record.simulated else "" if registration else DRAFT,
            footer=core_line(record.core),
        )


def _described(kind: str, standard: Standard) -> str:
    parts = (
        f"{kind} {standard.name()}",
        standard.registry_number and f"рег. № {standard.registry_number}",
        standard.certificate and f"свидетельство № {standard.certificate}",
        f"действительно до {standard.valid_until:%d.%m.%Y}" if standard.valid_until else None,
    )
    return ", ".join(filter(None, parts))
