"""Write docs/tables.md from the models' YAML, and docs/settings.md from the settings' fields."""

import json
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from pydantic import BaseModel

from warehouse.settings import Settings
from warehouse.store.catalogue import declared_marts

ROOT = Path(__file__).parents[1]
NOTICE = "<!-- Written by `make manual`. Edit its sources, not this page. -->"

TABLES = """# Tables

The marts are in schema `main`, and these descriptions are their comments in the database. Every
mart exists after every build. A figure that cannot be known is NULL. Before you `sum`, mind the
rows that hold others: a parent beside its parts, and `total` beside the sexes. The
[views for BI](sharing.md#bi-tools) keep them apart.
"""

SETTINGS = """# Settings

They come from `lexis.yml` (here, or beside the warehouse, or `--config FILE`), and from
`--set key=value`, whose value is YAML and which outranks the file.
`raw.settings` keeps those of the last build.

```yaml
life_table:
  open_age: 85
forecast:
  horizon: 40
```

| Setting | Default | Meaning |
| --- | --- | --- |"""


def tables_page() -> str:
    blocks = {
        name: text
        for file in (ROOT / "models").rglob("*.md")
        for name, text in re.findall(
            r"(?s){% docs (\w+) %}(.*?){% enddocs %}", file.read_text("utf-8")
        )
    }

    def described(entry: dict[str, str]) -> str:
        text = re.sub(r"{{ doc\('(\w+)'\) }}", lambda use: blocks[use[1]], entry["description"])
        return " ".join(text.split())

    lines = [NOTICE, TABLES]
    marts = list(declared_marts().values())
    for view in declared_marts("bi").values():
        marts.append(view | {"name": f"bi.{view['config']['alias']}", "subject": "for BI tools"})
    for subject, group in groupby(marts, lambda mart: mart["subject"]):
        links = ", ".join(f"[{mart['name']}](#{mart['name'].replace('.', '')})" for mart in group)
        lines.append(f"- {subject[0].upper() + subject[1:]}: {links}")
    for mart in marts:
        lines += ["", f"## {mart['name']}", "", described(mart), ""]
        lines += ["| Column | Type | Meaning |", "| --- | --- | --- |"]
        lines += [f"| `{c['name']}` | {c['data_type']} | {described(c)} |" for c in mart["columns"]]
    return "\n".join(lines) + "\n"


def _setting_rows(section: BaseModel, prefix: str = "") -> Iterator[str]:
    defaults = section.model_dump(mode="json")
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if isinstance(value, BaseModel):
            yield from _setting_rows(value, f"{prefix}{name}.")
            continue
        shown = list(value) if name == "scenarios" else defaults[name]
        default = "" if shown is None else f"`{json.dumps(shown).replace(chr(34), '')}`"
        yield f"| `{prefix}{name}` | {default} | {field.description} |"


def settings_page() -> str:
    return "\n".join([NOTICE, SETTINGS, *_setting_rows(Settings())]) + "\n"


PAGES = {"tables.md": tables_page, "settings.md": settings_page}

if __name__ == "__main__":
    for page, write in PAGES.items():
        (ROOT / "docs" / page).write_text(write(), encoding="utf-8")
