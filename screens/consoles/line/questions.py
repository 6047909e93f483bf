"""A form's field as a question, and a typed line as its answer."""

from fieldtool.errors import InputError
from fieldtool.fields import Secret
from fieldtool.fields.validation import not_allowed
from fieldtool.language import _
from screens.consoles.line.teletype import WIDTH
from screens.parts.editors import ChoiceEditor, Editor, RowsEditor, TextEditor
from screens.parts.form import FormPage

CLEAR, OPEN = "-", "+"


def question(form: FormPage, editor: Editor) -> tuple[str, str]:
    """What is said before the question, and the question."""
    spec, before = editor.field.spec, ""
    if isinstance(editor, ChoiceEditor):
        options = enumerate(editor.spec.options, 1)
        listed = [f"{number}) {spec.show(option)}" for number, option in options]
        before = ("  " if len("  ".join(listed)) < WIDTH else "\n").join(listed)
    elif isinstance(editor, RowsEditor):
        before = _("+ opens the list.")
    present = (
        editor.value
        if isinstance(editor, TextEditor)
        else editor.value is not None and spec.show(editor.value)
    )
    shown = f" [{present}]" if present and not isinstance(spec, Secret) else ""
    return before, f"{form.label(editor).strip()}{shown}: "


def answer(editor: Editor, line: str) -> str:
    """Put the line in the field. Returns the key to press next."""
    if isinstance(editor, TextEditor):
        if line.strip():
            editor.value = "" if line.strip() == CLEAR else line
    elif isinstance(editor, ChoiceEditor):
        _choose(editor, line.strip())
    elif line.strip() == OPEN:
        return "space"
    elif line.strip():
        raise InputError(not_allowed(line, _("+ or an empty line")))
    return "enter"


def _choose(editor: ChoiceEditor, line: str) -> None:
    numbered = {str(number): option for number, option in enumerate(editor.spec.options, 1)}
    named = {editor.spec.show(option).casefold(): option for option in editor.spec.options}
    known = {CLEAR: editor.field.default} | named | numbered
    if line.casefold() in known:
        editor.choose(known[line.casefold()])
    elif line:
        raise InputError(
            not_allowed(line, _("a whole number from {low} to {high}", low=1, high=len(numbered)))
        )
