"""Completes a procedure's protocol with its number, conclusion and signature."""

from dataclasses import replace

from fieldtool.language import speaking
from fieldtool.procedures.document import Block, Document, Facts, Paragraph, Together
from fieldtool.procedures.procedure import AnyProcedure, Job
from fieldtool.procedures.record import Core, Record
from fieldtool.procedures.result import Result

SIMULATED = "ДАННЫЕ ИМИТАТОРА — НЕ ЯВЛЯЕТСЯ РЕЗУЛЬТАТОМ ПОВЕРКИ"
UNSIGNED = "РАСЧЁТ БЕЗ ПОДПИСИ — НЕ ЯВЛЯЕТСЯ ПРОТОКОЛОМ ПОВЕРКИ"
CONCLUSIONS = {"fit": "годен", "unfit": "не годен"}


def signed_protocol(record: Record, key_fingerprint: str) -> Document:
    with speaking("ru"):
        procedure, job, result = record.unpack()
        body = procedure.protocol(job, result)
        subject = procedure.particulars(job, result).conclusion_subject
        operations = "; ".join(
            f"{each.title.lower()} ({each.clause}) — {'соответствует' if each.passed else 'не соответствует'}"
            for each in record.operations
        )
        closing: list[Block] = [
            Paragraph(f"Заключение: {subject} {CONCLUSIONS[record.verdict]}.", "strong"),
            *(Paragraph(f"Причина: {reason}.") for reason in reasons(record, result)),
            signature_lines(record),
            Paragraph(
                f"Запись {record.id} вложена в этот файл и подписана ключом Ed25519 {key_fingerprint}. "
                "Эта подпись подтверждает происхождение и целостность записи и не является УКЭП.",
                "small",
            ),
        ]
        return replace(
            body,
            title=f"{body.title} № {record.number}",
            blocks=[
                *body.blocks,
                *([Paragraph(f"Выполненные операции: {operations}.")] if operations else []),
                *_notes(result),
                Together(closing),
            ],
            banner=SIMULATED if record.simulated else "",
            footer=core_line(record.core),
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
        blocks = [*body.blocks, *_notes(result), Together(closing)]
        return replace(body, blocks=blocks, banner=UNSIGNED, footer=core_line(core))


def reasons(record: Record, result: Result) -> list[str]:
    """Why the instrument is unfit; empty if it is fit."""
    stated = [f"{record.failure.reason} ({record.failure.clause})"] if record.failure else []
    return [str(finding) for finding in result.findings if finding.effect == "unfit"] + stated


def signature_lines(record: Record) -> Facts:
    verifier = record.verifier
    return Facts(
        [
            [
                ("Должность лица, проводившего поверку", verifier.position),
                ("Организация", verifier.organisation),
            ],
            [("Подпись", None), ("Фамилия, инициалы", verifier.name)],
            [("Дата поверки", f"{record.verified_on:%d.%m.%Y}"), ("Оттиск клейма", None)],
        ]
    )


def core_line(core: Core) -> str:
    return f"fieldtool {core.version}, SHA-256 расчётного ядра {core.sha256}"


def _notes(result: Result) -> list[Block]:
    return [Paragraph(f"Примечание. {each}.", "small") for each in result.findings if each.effect == "note"]
