"""Completes a procedure's protocol with its number, conclusion and signature."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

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
from fieldtool.procedures.procedure import AnyProcedure, Job, Kind
from fieldtool.procedures.record import Core, Record
from fieldtool.procedures.result import Result

SIMULATED = "ДАННЫЕ ИМИТАТОРА — НЕ ЯВЛЯЕТСЯ РЕЗУЛЬТАТОМ ПОВЕРКИ"
UNSIGNED = "РАСЧЁТ БЕЗ ПОДПИСИ — НЕ ЯВЛЯЕТСЯ ПРОТОКОЛОМ ПОВЕРКИ"
CONCLUSIONS = {"fit": "годен", "unfit": "не годен"}
SIGNED_BY = {
    "verification": ("Должность лица, проводившего поверку", "Дата поверки"),
    "check": ("Должность лица, проводившего КМХ", "Дата КМХ"),
    "report": ("Должность лица, составившего отчёт", "Дата"),
}


def signed_papers(record: Record, key_fingerprint: str) -> dict[str, Document]:
    """The protocol or report, then its annexes, by file name. A certificate is not among them."""
    with speaking("ru"):
        procedure, job, result = record.unpack()
        main = signed_protocol(record, key_fingerprint)
        closing = [*_replacing(record), _provenance(record, key_fingerprint)]
        annexes = {
            name: _signed_annex(annex, record, place)
            for place, (name, annex) in enumerate(procedure.annexes(job, result).items(), 1)
        }
        return {"report" if procedure.kind == "report" else "protocol": main} | {
            name: replace(annex, blocks=[*annex.blocks, *closing], banner=main.banner, footer=main.footer)
            for name, annex in annexes.items()
        }


def signed_protocol(record: Record, key_fingerprint: str) -> Document:
    with speaking("ru"):
        procedure, job, result = record.unpack()
        body = procedure.protocol(job, result)
        operations = "; ".join(
            f"{each.title.lower()} ({each.clause}) — {'соответствует' if each.passed else 'не соответствует'}"
            for each in record.operations
        )
        closing: list[Block] = [
            *(Paragraph(f"Причина: {reason}.") for reason in reasons(record, result)),
            signature_lines(record, procedure.kind),
            _provenance(record, key_fingerprint),
        ]
        if record.verdict:
            about = procedure.particulars(job, result)
            conclusion = f"Заключение: {about.conclusion_subject} {CONCLUSIONS[record.verdict]}."
            closing[:0] = [
                Paragraph(conclusion, "strong"),
                *(about.when_fit if record.verdict == "fit" else ()),
            ]
        closing[:0] = _replacing(record)
        return replace(
            body,
            title=f"{body.title} № {record.number}",
            blocks=[
                *body.blocks,
                *([Paragraph(f"Выполненные операции: {operations}.")] if operations else []),
                *_notes(result),
                Together(closing),
            ],
            banner=simulated_banner(procedure.kind) if record.simulated else "",
            footer=core_line(record.core),
        )


def _replacing(record: Record) -> list[Block]:
    earlier = record.supersedes
    return [Paragraph(f"Выдан взамен № {earlier.number}. Причина: {earlier.reason}.")] if earlier else []


def _signed_annex(annex: Document, record: Record, place: int) -> Document:
    """A protocol of its own has a number and a signature. Other annexes bring their own."""
    if annex.title != "ПРОТОКОЛ":
        return annex
    blocks = [*annex.blocks, Together([signature_lines(record)])]
    return replace(annex, title=f"{annex.title} № {record.number}/{place}", blocks=blocks)


def _bound_in(annexes: Iterable[Document]) -> Iterator[Block]:
    for annex in annexes:
        yield from (PageBreak(), Heading(annex.title), Paragraph(annex.subtitle), *annex.blocks)


def simulated_banner(kind: Kind) -> str:
    return SIMULATED if kind == "verification" else "ДАННЫЕ ИМИТАТОРА — НЕ ДЛЯ УЧЁТНЫХ ОПЕРАЦИЙ"


def _provenance(record: Record, key_fingerprint: str) -> Paragraph:
    return Paragraph(
        f"Запись {record.id} вложена в файл PDF и подписана ключом Ed25519 {key_fingerprint}. "
        "Эта подпись подтверждает происхождение и целостность записи и не является УКЭП.",
        "small",
    )


def unsigned_protocol(procedure: AnyProcedure, job: Job, core: Core) -> Document:
    with speaking("ru"):
        result: Result = procedure.calculate(job)
        body = procedure.protocol(job, result)
        closing: list[Block] = [Paragraph(f"{each}.") for each in result.findings if each.effect != "note"]
        if result.verdict == "incomplete":
            closing.insert(0, Paragraph("Заключение не сделано: измерения не завершены.", "strong"))
        elif result.verdict:
            subject = procedure.particulars(job, result).conclusion_subject
            conclusion = f"Заключение по результатам измерений: {subject} {CONCLUSIONS[result.verdict]}."
            closing.insert(0, Paragraph(conclusion, "strong"))
        blocks = [
            *body.blocks,
            *_notes(result),
            Together(closing),
            *_bound_in(procedure.annexes(job, result).values()),
        ]
        banner = UNSIGNED if procedure.kind == "verification" else "РАСЧЁТ БЕЗ ПОДПИСИ"
        return replace(body, blocks=blocks, banner=banner, footer=core_line(core))


def reasons(record: Record, result: Result) -> list[str]:
    """Why the instrument is unfit; empty if it is fit."""
    found, failure = [each for each in result.findings if each.effect == "unfit"], record.failure
    if failure is None or failure.reason in (each.message for each in found):  # A stop may quote a finding.
        return [str(each) for each in found]
    return [*map(str, found), f"{failure.reason} ({failure.clause})"]


def signature_lines(record: Record, kind: Kind = "verification") -> Facts:
    verifier, (position, day) = record.verifier, SIGNED_BY[kind]
    stamp = [("Оттиск клейма", None)] if kind == "verification" else []
    return Facts(
        [
            [(position, verifier.position), ("Организация", verifier.organisation)],
            [("Подпись", None), ("Фамилия, инициалы", verifier.name)],
            [(day, f"{record.verified_on:%d.%m.%Y}"), *stamp],
        ]
    )


def core_line(core: Core) -> str:
    return f"fieldtool {core.version}, SHA-256 расчётного ядра {core.sha256}"


def _notes(result: Result) -> list[Block]:
    return [Paragraph(f"Примечание. {each}.", "small") for each in result.findings if each.effect == "note"]
