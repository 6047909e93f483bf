"""One widget for each kind of field. Each has a `value`, which is blank until it is answered."""

from typing import Any

from textual.binding import Binding
from textual.message import Message
from textual.widgets import Input

from fieldtool.errors import InputError
from fieldtool.fields import Choice, Field, Rows, Secret, Words
from fieldtool.fields.validation import not_allowed
from fieldtool.language import _
from screens.parts.page import Plain


class TextEditor(Input):
    def __init__(self, field: Field) -> None:
        super().__init__(compact=True, password=isinstance(field.spec, Secret), classes="editor")
        self.field = field
        self.cursor_blink = False  # Blinking would fill a slow line.

    def fill(self, value: Any) -> None:
        """Takes a clean value, or text as it was typed."""
        is_clean = value is not None and not (isinstance(value, str) and not self._readable(value))
        self.value = self.field.spec.show(self.field.spec.read(value)) if is_clean else value or ""

    def _readable(self, text: str) -> bool:
        try:
            self.field.spec.read(text)
        except ValueError:
            return False
        return True


class ChoiceEditor(Plain, can_focus=True):
    BINDINGS = [Binding("space,right", "turn(1)", show=False), Binding("left", "turn(-1)", show=False)]

    class Turned(Message):
        def __init__(self, field: Field, value: Any) -> None:
            super().__init__()
            self.field, self.value = field, value

    def __init__(self, field: Field, spec: Choice) -> None:
        super().__init__(classes="editor")
        self.field, self.spec = field, spec
        self.value: Any = None

    def fill(self, value: Any) -> None:
        self.value = value
        self.show(f"< {'…' if value is None else self.spec.show(value)} >")

    def action_turn(self, step: int) -> None:
        values = [*([None] if self.field.default is None else []), *self.spec.options]
        self.choose(values[(values.index(self.value) + step) % len(values)])

    def choose(self, value: Any) -> None:
        self.fill(value)
        self.post_message(self.Turned(self.field, self.value))


class RowsEditor(Plain, can_focus=True):
    BINDINGS = [Binding("space,right", "screen.edit_rows", show=False)]

    def __init__(self, field: Field) -> None:
        super().__init__(classes="editor")
        self.field = field
        self.value: list[dict[str, Any]] = []

    def fill(self, value: Any) -> None:
        self.value = list(value or [])
        self.show(f"[ {self.field.spec.show(self.value)} ]")


Editor = TextEditor | ChoiceEditor | RowsEditor


def editor_for(field: Field) -> Editor:
    if isinstance(field.spec, Choice):
        return ChoiceEditor(field, field.spec)
    return RowsEditor(field) if isinstance(field.spec, Rows) else TextEditor(field)


def check_typed(field: Field, typed: str) -> None:
    """A slip is caught while the cursor is still on it."""
    try:
        field.spec.read(typed)
    except ValueError:
        allowed = field.spec.allowed()
        cause = (
            _("give {allowed}", allowed=allowed)
            if isinstance(field.spec, Secret)
            else not_allowed(typed, allowed)
        )
        raise InputError(f"{_(field.spec.label)}: {cause}", field.name) from None


def hint_for(editor: Editor) -> str:
    spec = editor.field.spec
    if isinstance(spec, Words):
        return _(spec.hint)
    if isinstance(editor, TextEditor):
        return _(spec.hint) or _("Give {allowed}.", allowed=spec.allowed())
    how = _("Space opens the list.") if isinstance(editor, RowsEditor) else _("Space or ←→ changes it.")
    return f"{how} {_(spec.hint)}"
