"""The application: it opens the first page, and shows any action's failure on the page in front."""

import asyncio
from collections.abc import Mapping
from typing import Any

from textual.binding import Binding
from textual.driver import Driver

from fieldtool.errors import FieldtoolError
from screens.consoles.keyboard import OrderedKeysApp
from screens.consoles.lean import ShadowScreen
from screens.consoles.themes import SUNLIGHT, theme_name
from screens.desk import Desk
from screens.home.page import HomePage
from screens.parts.page import Page


class FieldApp(OrderedKeysApp):
    TITLE = "fieldtool"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS = [
        Binding("ctrl+q,ctrl+c,ctrl+й,ctrl+с", "quit", show=False, priority=True),
        Binding("ctrl+l,ctrl+д", "redraw", show=False, priority=True),
    ]

    def __init__(self, desk: Desk, is_lean: bool = False, theme: str | None = None) -> None:
        self._is_lean, self._shadow = is_lean, ShadowScreen()
        super().__init__()
        self.register_theme(SUNLIGHT)
        self._wear(theme or desk.store.settings.get("theme") or "dark")
        self.desk = desk
        self.fault: Exception | None = None
        self.faulted = asyncio.Event()
        self.animation_level = "none"

    def get_driver_class(self) -> type[Driver]:
        usual, shadow = super().get_driver_class(), self._shadow

        def write(driver: Driver, output: str) -> None:
            usual.write(driver, shadow.squeeze(output))

        return type("LeanDriver", (usual,), {"write": write}) if self._is_lean else usual

    def action_redraw(self) -> None:
        self._shadow.forget()
        self.screen.refresh(layout=True)

    def on_resize(self) -> None:
        self.action_redraw()

    @property
    def is_ending(self) -> bool:
        return self._exit

    def _wear(self, choice: str) -> None:
        self.theme = theme_name(choice, self._is_lean)
        self.set_class(self.theme != "textual-dark", "stark")

    def action_switch_theme(self) -> None:
        choice = "dark" if self.theme == SUNLIGHT.name else "sunlight"
        self._wear(choice)
        self.desk.store.settings.put("theme", choice)

    def on_mount(self) -> None:
        if self.desk.store.settings.get("identity"):
            self.push_screen(HomePage(self.desk))
            self._offer_to_restore()
        else:
            from screens.verifier import first_use_form

            self.push_screen(first_use_form(self.desk), self._after_first_use)

    def _offer_to_restore(self) -> None:
        """Before any key is taken, since an instrument may be metering wrongly meanwhile."""
        if self.desk.store.database.rows("SELECT 1 FROM overrides LIMIT 1"):
            from screens.devices.overrides import OverridesPage

            self.push_screen(OverridesPage(self.desk))

    def _after_first_use(self, made: bool | None) -> None:
        if made:
            self.push_screen(HomePage(self.desk))
        else:
            self.exit()

    def _handle_exception(self, error: Exception) -> None:
        """Textual's own report prints local variables, and a passphrase may be one of them."""
        self.fault = self.fault or error
        self.faulted.set()
        super()._handle_exception(error)
        self._exit_renderables.clear()

    async def run_action(
        self, action: Any, default_namespace: Any = None, namespaces: Mapping[str, Any] | None = None
    ) -> bool:
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except (FieldtoolError, OSError) as error:
            if not isinstance(self.screen, Page):
                raise
            self.screen.complain(error)
            return True
