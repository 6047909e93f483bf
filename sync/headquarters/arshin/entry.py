"""One result as the upload states it, checked as it is built: one bad value would void the whole file."""

import re
from xml.etree.ElementTree import Element, SubElement

from fieldtool.language import N_, _, speaking
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.papers.certificate import last_valid_day
from fieldtool.procedures.papers.protocol import reasons
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.record import Record
from sync.headquarters.arshin.settings import Details, Settings, latin_slip

NAMESPACE = "urn://fgis-arshin.gost.ru/module-verifications/import/2020-06-19"
NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
APPROVAL_NUMBER = re.compile(r"\d+-\d\d")
# The registry numbers an instrument used as a standard 00000.00.1Р.00000000, and a standard of a unit
# 3.1.ZZZ.0000.2020, where Latin letters are proper.
INSTRUMENT_AS_STANDARD, STANDARD_OF_UNIT = (
    re.compile(r"\d+\.\d\d\.\w+\.\d+"),
    re.compile(r"\d\.\d\.\w+\.\d+\.\d{4}"),
)


def qualified(name: str) -> str:
    return f"gost:{name}"


def add(parent: Element, name: str, text: str | None = None) -> Element:
    child = SubElement(parent, qualified(name))
    child.text = text and NOT_IN_XML.sub(" ", text)
    return child


class Entry:
    """It may go into a file only if it has no `problems`."""

    def __init__(self, record: Record, details: Details, settings: Settings) -> None:
        self.problems: list[str] = []
        self.warnings: list[str] = []
        self.element = result = Element(qualified("result"))
        self._details, self._settings = details, settings
        with speaking("ru"):
            procedure, self._job, computed = record.unpack()
            self._about = about = procedure.particulars(self._job, computed)
            causes = "; ".join(reasons(record, computed))
        self._add_instrument(add(add(result, "miInfo"), "singleMI"))
        self._need(result, "signCipher", settings.sign_cipher, N_("Cipher of the verification mark"), 3)
        self._need(result, "miOwner", details.owner or about.instrument.owner, N_("Owner"), 512)
        add(result, "vrfDate", record.verified_on.isoformat())
        if record.verdict == "fit" and about.interval_months:
            add(result, "validDate", last_valid_day(record.verified_on, about.interval_months).isoformat())
        add(result, "type", "1" if details.occasion == "initial" else "2")
        add(result, "calibration", "false")
        if record.verdict == "fit":
            self._add_marks(add(result, "applicable"))
        else:
            self._need(add(result, "inapplicable"), "reasons", self._cut(causes, 1024), N_("Reason"), 1024)
        self._need(result, "docTitle", procedure.document, N_("Procedure"), 128)
        self._need(result, "metrologist", record.verifier.name, N_("Surname and initials"), 128)
        self._add_means(add(result, "means"))
        self._add_conditions(add(result, "conditions"))
        add(
            result,
            "additional_info",
            f"Протокол поверки № {record.number}. Объём поверки: {about.scope}"[:1024],
        )

    def _add_instrument(self, parent: Element) -> None:
        instrument = self._about.instrument
        self._add_approval(
            parent, "mitypeNumber", self._details.approval_number or instrument.approval_number
        )
        self._need(parent, "manufactureNum", instrument.serial, N_("Serial number"), 128)
        self._need(parent, "modification", instrument.type, N_("Type"), 128)

    def _add_approval(self, parent: Element, name: str, number: str | None) -> None:
        self._need(parent, name, number, N_("Type-approval number"), 32)
        if number and not APPROVAL_NUMBER.fullmatch(number):
            self.warnings.append(_("“{number}” does not look like a type-approval number", number=number))

    def _add_marks(self, parent: Element) -> None:
        if self._details.sticker:
            add(parent, "stickerNum", self._details.sticker)
        else:
            self.warnings.append(_("no sticker number, which the schema of 2022 requires"))
        for name, field in (("signPass", "mark_in_passport"), ("signMi", "mark_on_instrument")):
            chosen = getattr(self._details, field)
            add(parent, name, str(getattr(self._settings, field) if chosen is None else chosen).lower())

    def _add_means(self, means: Element) -> None:
        standards = [standard for _kind, standard in self._about.standards]
        if self._details.standards:
            numbers = re.findall(r"[^\s,;]+", self._details.standards)
            standards = [Standard.model_construct(registry_number=number) for number in numbers]
        if not standards:
            self.problems.append(_("no standards are named"))
        groups: dict[str, Element] = {}

        def group(name: str) -> Element:
            return groups[name] if name in groups else groups.setdefault(name, add(means, name))

        for standard in standards:
            if number := standard.registry_number:
                kind = self._kind_of_standard(number)
                self._need(group(kind), "number", number, N_("Number as a standard in the registry"), 32)
            elif standard.approval_number and standard.serial:
                instrument = add(group("mis"), "mi")
                self._add_approval(instrument, "typeNum", standard.approval_number)
                self._need(instrument, "manufactureNum", standard.serial, N_("Serial number"), 128)
            else:
                text = _(
                    "{name} has neither a standard's number nor a type-approval number", name=standard.name()
                )
                self.problems.append(text)

    def _kind_of_standard(self, number: str) -> str:
        if STANDARD_OF_UNIT.fullmatch(number):
            return "uve"
        if not INSTRUMENT_AS_STANDARD.fullmatch(number):
            self.problems.append(_("“{number}” is not a standard's number in the registry", number=number))
        elif slip := latin_slip(number):
            self.problems.append(slip)
        return "mieta"

    def _add_conditions(self, parent: Element) -> None:
        ambient = self._job.ambient
        for name, value, unit, label in (
            ("temperature", ambient.temperature_c, "°C", N_("Air temperature")),
            ("pressure", ambient.pressure_kpa, "кПа", N_("Atmospheric pressure")),
            ("hymidity", ambient.humidity_pct, "%", N_("Relative humidity")),  # The schema's own spelling.
        ):
            with speaking("ru"):
                text = None if value is None else f"{as_given(value)} {unit}"
            self._need(parent, name, text, label, 128)
        if influences := "; ".join(self._about.influences):
            add(parent, "other", self._cut(influences, 128))

    def _need(self, parent: Element, name: str, text: str | None, label: str, longest: int) -> None:
        if not text:
            self.problems.append(f"{_(label)}: {_('missing')}")
        elif len(text) > longest:
            self.problems.append(_("{label}: over {longest} characters", label=_(label), longest=longest))
        add(parent, name, text)

    def _cut(self, prose: str, longest: int) -> str:
        """Prose is shortened, with a warning, since the protocol has it whole. A name never is."""
        if len(prose) <= longest:
            return prose
        self.warnings.append(
            _("“{start}…” is cut to {longest} characters", start=prose[:24], longest=longest)
        )
        return prose[: longest - 1] + "…"
