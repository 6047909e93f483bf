"""The application: it opens the first page, and shows any action's failure on the page in front."""

from collections.abc import Mapping
from typing import Any

from textual.binding import Binding

from fieldtool.errors import FieldtoolError
from fieldtool.guide.sample import Sample
from screens.desk import Desk
from screens.home import HomePage
from screens.keyboard import OrderedKeysApp
from screens.page import Page
from screens.verifier import first_use_form
from storage import Store
from sync.identity import identity_of


class FieldApp(OrderedKeysApp):
    TITLE = "fieldtool"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS = [Binding("ctrl+q,ctrl+c", "quit", show=False, priority=True)]

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.fault: Exception | None = None
        self.animation_level = "none"

    def on_mount(self) -> None:
        if identity_of(self.desk.store):
            self.push_screen(HomePage(self.desk))
        else:
            self.push_screen(first_use_form(self.desk), self._after_first_use)

    def _after_first_use(self, made: bool | None) -> None:
        if made:
            self.push_screen(HomePage(self.desk))
        else:
            self.exit()

    def _handle_exception(self, error: Exception) -> None:
        """Textual's own report prints local variables, and a passphrase may be one of them."""
        self.fault = self.fault or error
        super()._handle_exception(error)
        self._exit_renderables.clear()

    async def run_action(
        self, action: Any, default_namespace: Any = None, namespaces: Mapping[str, Any] | None = None
    ) -> bool:
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except FieldtoolError as error:
            if not isinstance(self.screen, Page):
                raise
            self.screen.complain(error)
            return True


def run_app(store: Store, sample: Sample | None = None) -> None:
    with Desk(store, sample) as desk:
        app = FieldApp(desk)
        app.run(mouse=False)
    if app.fault:
        raise getattr(app.fault, "error", app.fault)  # A worker wraps its error.
