"""The top left of a table, with the role of each cell, for a person to check."""

from warehouse.sources.cells import Cells
from warehouse.sources.formats.grid import Grid
from warehouse.sources.plan import Corner, Layout, Plan

_ROWS, _COLUMNS = 8, 8


def corner_of(source: Grid | Cells, plan: Plan, open_names: set[str]) -> Corner:
    def role(name: str) -> str:
        roles = [
            "open" if part in open_names else found
            for part, found in plan.entry.dimensions.items()
            if part == name or part.startswith(f"{name}: ")
        ]
        return min(roles, key=lambda found: (found != "open", found == "ignore"), default="ignore")

    if isinstance(source, Cells):
        shown = source.dimensions[: _COLUMNS - 1]
        rows = [[(each.title or each.name, role(each.name)) for each in shown]]
        for cell in range(min(_ROWS, len(source))):
            texts = [
                (each.names.get(each.label(cell), each.label(cell)), role(each.name))
                for each in shown
            ]
            rows.append([*texts, (f"{source.values[cell]:.12g}", "figures")])
        return rows
    layout: Layout = plan.layout  # type: ignore[assignment]
    labels = {c: role(layout.names.get(c) or f"column {c + 1}") for c in layout.labels}
    levels = {
        row: role(layout.heading_names.get(row) or f"heading row {level}")
        for level, row in enumerate(layout.headings, 1)
    }
    telling = [column for column in layout.labels if labels[column] != "ignore"] or layout.labels
    columns = sorted([*telling[: _COLUMNS - 3], *layout.figures])[:_COLUMNS]
    columns = columns if layout.figures[0] in columns else [*columns[:-1], layout.figures[0]]
    return [
        [(source.text(row, c), labels.get(c) or levels.get(row, "figures")) for c in columns]
        for row in (*layout.headings[:4], *layout.body[:_ROWS].tolist())
    ]
