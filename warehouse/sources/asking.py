"""`lexis read --ask` and `--explain`: a file's entry, settled with the user or shown to them."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from warehouse.sources.advice import OpenQuestionsError, answered
from warehouse.sources.context import Context, Question
from warehouse.sources.errors import InputError, UnusedTableError
from warehouse.sources.explaining import entry_of, explain, one_line
from warehouse.sources.options import SourceEntry, SourceSettings
from warehouse.sources.plan import Corner
from warehouse.sources.reading import open_file, understand_table

_MOST_ROUNDS = 20


@dataclass
class Dialogue:
    show: Callable[[Corner], None]
    ask: Callable[[Question], str]
    tell: Callable[[str], None]


def _key(context: Context, path: Path) -> str:
    """A table in a zip is named with its zip."""
    return PurePath(path.name, PurePath(context.file).relative_to(path)).as_posix()


def explained(
    files: list[Path], settings: SourceSettings, area: str | None, kind: str | None
) -> str:
    """A lexis.yml with one entry for each file."""
    texts, unused = [], []
    for path in files:
        is_unique = sum(other.name == path.name for other in files) == 1
        for data, _, context in open_file(path, settings, area, kind):
            key = _key(context, path) if is_unique else context.file
            try:
                understood = understand_table(data, context, settings)
                texts.append(explain(key, understood, context.entry, context.notes))
            except UnusedTableError as error:
                unused.append(error)
    if unused and not texts:
        raise unused[0]
    texts += [f"  # {one_line(f'{each.file} was passed over: {each.cause}')}\n" for each in unused]
    return "sources:\n" + "".join(texts) if texts else "sources: {}\n"


def interview(
    path: Path, settings: SourceSettings, area: str | None, kind: str | None, dialogue: Dialogue
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The key and the entry of the file, or of each table of a zip, once it reads."""
    for data, _, context in open_file(path, settings, area, kind):
        for asked in range(_MOST_ROUNDS):
            try:
                understood = understand_table(data, context, settings)
            except OpenQuestionsError as error:
                if error.corner and not asked:
                    dialogue.show(error.corner)
                answers = {question: dialogue.ask(question) for question in error.questions}
                context = _with_answers(context, answers, dialogue)
                continue
            if understood.corner:
                dialogue.show(understood.corner)
            for note in context.notes:
                if note.severity != "info":
                    dialogue.tell(f"{note.severity}: {note.message}")
            yield _key(context, path), entry_of(understood, context.entry)[0]
            break
        else:
            raise context.refusal(None, "the answers do not settle it.", "Try --explain.")


def _with_answers(context: Context, answers: dict[Question, str], dialogue: Dialogue) -> Context:
    try:
        entry = SourceEntry.model_validate(answered(context.entry, answers))
    except ValueError as error:
        dialogue.tell(f"That cannot be used: {str(error).splitlines()[2].split('[')[0].strip()}.")
        entry = context.entry
    return replace(context, entry=entry, notes=[], questions=[])


def save_entry(config: Path, key: str, entry: dict[str, Any]) -> None:
    """Other settings, and the comments beside them, stay as they are."""
    yaml = YAML()
    yaml.preserve_quotes, yaml.width = True, 100
    before = config.read_text(encoding="utf-8") if config.exists() else ""
    settings = yaml.load(before)
    if settings is None:  # a file of comments alone
        settings, kept = {}, before.rstrip() + "\n" * bool(before.strip())
    else:
        kept = ""
    if not settings.get("sources"):
        settings["sources"] = {}
    # Of several entries that match, the last wins.
    settings["sources"].pop(key, None)
    settings["sources"][key] = _quoted(entry)
    text = io.StringIO()
    yaml.dump(settings, text)
    draft = config.with_name(f".{config.name}.new")
    try:
        draft.write_text(kept + text.getvalue(), encoding="utf-8")
        draft.replace(config.resolve())
    except OSError as error:
        raise InputError(
            config, None, f"it cannot be written: {error.strerror}.", "Check its folder."
        ) from None


def _quoted(item: Any) -> Any:
    """Labels such as 1:30 or 1_000 would be numbers to another reader of YAML."""
    if isinstance(item, dict):
        return {_quoted(key): _quoted(value) for key, value in item.items()}
    if isinstance(item, list):
        return [_quoted(each) for each in item]
    return (
        DoubleQuotedScalarString(item) if isinstance(item, str) and not item[:1].isalpha() else item
    )
