"""Which page shows which place in a verification."""

from collections.abc import Callable
from typing import Any

from textual.app import App

from fieldtool.procedures.steps.kinds import Bench, Checklist, Comparison, Form, Series, Trial
from screens.custody.comparison import ComparisonPage
from screens.desk import Desk
from screens.devices.link import form_page
from screens.parts.page import Page
from screens.steps.bench import BenchPage
from screens.steps.checklist import ChecklistPage
from screens.steps.overview import OverviewPage
from screens.steps.record import RecordPage
from screens.steps.review import ReviewPage
from screens.steps.series import SeriesPage
from screens.steps.trial import TrialPage
from screens.steps.walk import Place, Walk

STEP_PAGES: dict[type, Callable[[Walk, Any], Page[Any]]] = {
    Form: form_page,
    Checklist: ChecklistPage,
    Trial: TrialPage,
    Series: SeriesPage,
    Bench: BenchPage,
    Comparison: ComparisonPage,
}
OTHER_PAGES: dict[str, Callable[[Walk], Page[Any]]] = {
    "overview": OverviewPage,
    "review": ReviewPage,
    "record": RecordPage,
}


def page_for(walk: Walk, place: Place) -> Page[Any]:
    return OTHER_PAGES[place](walk) if isinstance(place, str) else STEP_PAGES[type(place)](walk, place)


def open_verification(app: App[Any], desk: Desk, verification_id: str) -> None:
    verifications = desk.store.verifications
    walk = Walk(app, desk, verifications.reopen(verification_id, desk.author), page_for)
    place: Place = walk.next_place()
    if walk.guide.progress.closed:
        place = "record" if verifications.find(verification_id).protocol else "overview"
    app.push_screen(page_for(walk, place))
