"""The warning that today's factor has moved, and the setting of how far is too far."""

from fieldtool.custody.drift import DriftSetting, DriftWatch
from fieldtool.fields import from_form
from fieldtool.guide import Guide
from fieldtool.language import _
from screens.parts.form import FormPage
from screens.parts.page import Plain
from storage import Store


def drift_form(store: Store) -> FormPage:
    return FormPage(
        _("Warning of a moved factor"),
        DriftSetting,
        lambda typed: from_form(DriftSetting, typed).save(store),
        values=DriftSetting.load(store).plain(),
        prompt=_("During a series, each point is compared with the meter's last result at that flow."),
    )


class DriftLine(Plain):
    """Takes no room unless it has something to say."""

    def __init__(self, store: Store, guide: Guide) -> None:
        super().__init__()
        self._drift, self.display = DriftWatch(store, guide), False

    def compare(self, flow: float | None, factor: float | None) -> None:
        self.display = bool(warning := self._drift.warning(flow, factor))
        self.show(warning, "warning")
