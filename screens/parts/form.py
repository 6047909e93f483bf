"""A form for any model, and the list page for those of its fields that hold rows."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.fields import Choice, Number, Table, fields_of, from_form
from fieldtool.fields.table import is_blank
from fieldtool.language import N_, _
from screens.parts.editors import (
    ChoiceEditor,
    Editor,
    RowsEditor,
    TextEditor,
    check_typed,
    editor_for,
    hint_for,
)
from screens.parts.page import Page, Plain, key
from screens.parts.table import RowTable

Values = Mapping[str, Any]
HOW_TO_FILL = N_(
    "Fields marked * are required. Numbers take a comma or a point. Space or ←→ changes a choice."
)


class FormPage(Page[bool]):
    """`submit` takes the values as typed, and raises FieldtoolError to keep the form open."""

    AUTO_FOCUS, USAGE = "", HOW_TO_FILL
    BINDINGS = [
        key("f2", "save", N_("Save")),
        key("enter", "enter", N_("Next field"), N_("Go to the next field; on the last one, save.")),
        key("escape", "cancel", N_("Back")),
        key("down,tab", "move(1)"),
        key("up,shift+tab", "move(-1)"),
    ]

    def __init__(
        self,
        heading: str,
        model: type[Table],
        submit: Callable[[dict[str, Any]], object],
        *,
        values: Values | None = None,
        required: Collection[str] = (),
        only: Sequence[str] | None = None,
        prompt: str = "",
    ) -> None:
        super().__init__(heading, prompt)
        fields = fields_of(model)
        self.editors = {name: editor_for(fields[name]) for name in only or fields}
        self._submit, self._initial, self._required, self._prompt = submit, values or {}, required, prompt
        self._hint = Plain(id="hint")

    def body(self) -> ComposeResult:
        if self._prompt:
            yield Plain(self._prompt, classes="prompt")
        with VerticalScroll(can_focus=False):
            for editor in self.editors.values():
                yield Horizontal(Plain(self.label(editor), classes="label"), editor, classes="field")
        yield self._hint

    def label(self, editor: Editor) -> str:
        field, spec = editor.field, editor.field.spec
        unit = f", {_(spec.unit)}" if isinstance(spec, Number) and spec.unit else ""
        return f"{_(spec.label)}{unit} {'*' if field.required or field.name in self._required else ' '}"

    def on_mount(self) -> None:
        self.fill(self._initial)

    def fill(self, values: Values) -> None:
        for name, editor in self.editors.items():
            editor.fill(values.get(name, editor.field.default))
        self._hide_what_does_not_apply()
        self.set_focus(self._shown()[0])
        self.on_descendant_focus()

    def values(self) -> dict[str, Any]:
        return {editor.field.name: editor.value for editor in self._shown() if not is_blank(editor.value)}

    def _shown(self) -> list[Editor]:
        values = {name: editor.value for name, editor in self.editors.items()}
        for name, editor in self.editors.items():  # A hidden field must not bring others into view.
            if not editor.field.applies(values):
                del values[name]
        return [self.editors[name] for name in values]

    def _hide_what_does_not_apply(self) -> None:
        shown = self._shown()
        for editor in self.editors.values():
            assert editor.parent
            editor.parent.display = editor in shown

    def on_choice_editor_turned(self, event: ChoiceEditor.Turned) -> None:
        assert isinstance(event.field.spec, Choice)
        presets = event.field.spec.presets
        if event.value in presets:
            # A material with no tabled modulus must not inherit the one before it.
            for name in {name for preset in presets.values() for name in preset}:
                self.editors[name].fill(presets[event.value].get(name))
        self._hide_what_does_not_apply()

    def on_descendant_focus(self) -> None:
        if isinstance(self.focused, Editor):
            self._hint.show(hint_for(self.focused))

    def complain(self, error: FieldtoolError | OSError) -> None:
        super().complain(error)
        if isinstance(error, InputError) and (editor := self.editors.get(error.field or "")) in self._shown():
            self.set_focus(editor)

    def action_move(self, step: int) -> None:
        shown = self._shown()
        place = shown.index(self.focused) if isinstance(self.focused, Editor) else 0
        self.set_focus(shown[(place + step) % len(shown)])

    def action_enter(self) -> None:
        if isinstance(self.focused, TextEditor) and not is_blank(self.focused.value):
            check_typed(self.focused.field, self.focused.value)
        self.say("")
        if self.focused is self._shown()[-1]:
            self.action_save()
        else:
            self.action_move(1)

    def action_save(self) -> None:
        self._submit(self.values())
        self.saved()

    def saved(self) -> None:
        self.dismiss(True)

    def action_cancel(self) -> None:
        self.dismiss(False)

    def action_edit_rows(self) -> None:
        editor = self.focused
        assert isinstance(editor, RowsEditor) and editor.field.row_model
        self.app.push_screen(
            RowsPage(_(editor.field.spec.label), editor.field.row_model, editor.value, editor.fill)
        )


class RowsPage(Page[bool]):
    BINDINGS = [
        key("f2", "save", N_("Save")),
        key("f4", "add", N_("Add")),
        key("f8", "remove", N_("Remove")),
        key("enter", "edit", N_("Change")),
        key("escape", "dismiss(False)", N_("Cancel")),
    ]

    def __init__(
        self,
        heading: str,
        model: type[Table],
        rows: Sequence[Values],
        submit: Callable[[list[Values]], object],
        new_row: Callable[[Sequence[Values]], Values] = lambda rows: {},
    ) -> None:
        super().__init__(heading)
        self._model, self._rows, self._submit, self._new_row = model, list(rows), submit, new_row
        self._table = RowTable(*(_(field.spec.label) for field in fields_of(model).values()))

    def body(self) -> ComposeResult:
        yield self._table

    def refresh_page(self) -> None:
        fields = fields_of(self._model).values()
        self._table.show(
            [Text(each.spec.show(row[each.name]) if each.name in row else "—") for each in fields]
            for row in self._rows
        )
        super().refresh_page()

    def offers(self, action: str) -> bool:
        return bool(self._rows) or action not in ("edit", "remove")

    def _ask(self, index: int, values: Values) -> None:
        def put(typed: Values) -> None:
            self._rows[index : index + 1] = [from_form(self._model, typed).plain()]

        self.app.push_screen(FormPage(self.heading, self._model, put, values=values))

    def action_add(self) -> None:
        self._ask(len(self._rows), self._new_row(self._rows))

    def action_edit(self) -> None:
        self._ask(self._table.cursor_row, self._rows[self._table.cursor_row])

    def action_remove(self) -> None:
        del self._rows[self._table.cursor_row]
        self.refresh_page()

    def action_save(self) -> None:
        self._submit(self._rows)
        self.dismiss(True)
