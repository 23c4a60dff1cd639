"""The manual is true: its commands and queries run, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest

import warehouse
from scripts.write_manual import PAGES
from tests.support import ROOT, lexis
from warehouse import sample, terminal
from warehouse.store.querying import run_query

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?sm)^```{language}\n(.*?)^```", (ROOT / page).read_text())


@pytest.mark.parametrize("page", PAGES)
def test_generated_pages_are_current(page):
    assert (ROOT / "docs" / page).read_text() == PAGES[page](), "run `make manual`"


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in headings]


@pytest.mark.parametrize(
    "sql",
    [sql for page in MANUAL for sql in blocks(page, "sql")],
    ids=lambda sql: " ".join(sql.split())[:50],
)
def test_every_query_answers(demo, sql):
    assert warehouse.query(sql, demo.db).notna().any().all()


@pytest.mark.parametrize(
    ("sql", "shown"),
    [
        pair
        for page in MANUAL
        for pair in re.findall(r"(?m)^```sql\n([^`]*)```\n\n```text\n([^`]*)```", page.read_text())
    ],
    ids=lambda text: " ".join(text.split())[:30],
)
def test_a_query_prints_the_figures_shown_below_it(demo, sql, shown, capsys):
    with run_query(demo.db, sql) as result:
        terminal.print_result(result, "table")
    assert capsys.readouterr().out == shown


def test_the_example_of_ageing_has_the_figures_of_its_query(hmd):
    page = (ROOT / "docs/ageing.md").read_text().replace("−", "-")
    sql = blocks("docs/ageing.md", "sql")[0] + " and area = 'BG'"
    spans = hmd.frame(sql).set_index("sex")
    for label, columns in {
        "Ageing": ["ageing"],
        "Held rates": ["from_held_rates", "from_changed_rates"],
        "Change in": [
            f"from_{factor}_change" for factor in ("fertility", "mortality", "migration")
        ],
        "Births, deaths": ["from_births", "from_deaths", "from_migration"],
    }.items():
        [row] = re.findall(rf"(?m)^\| {label}.*", page)
        for sex, cell in zip(("male", "female"), row.split("|")[2:5:2], strict=True):
            assert cell.strip() == ", ".join(f"{spans.loc[sex, name]:.2f}" for name in columns)


def test_the_readmes_query_prints_what_the_readme_shows(demo):
    [command] = [block for block in blocks("README.md", "sh") if "lexis query" in block]
    assert (
        lexis(*shlex.split(command)[1:], cwd=demo.db.parent).stdout
        == blocks("README.md", "text")[0]
    )


def test_every_command_runs_as_written(demo, tmp_path, monkeypatch):
    """After the demo, with the sample as the reader's own files. `make` itself runs these tests."""
    (tmp_path / "my-files").mkdir()
    for file in sample.FILES:
        shutil.copy(file, tmp_path / "my-files")
    shutil.copy(demo.db, tmp_path)
    # The horizon is the Python example's, which then finds its figures built.
    (tmp_path / "lexis.yml").write_text("forecast: {horizon: 10, paths: 100}")
    commands = {
        tuple(shlex.split(line, comments=True)[1:]): None
        for page in ("README.md", "docs/start.md", "docs/sharing.md", "docs/yearbook.md")
        for block in blocks(page, "sh")
        for line in re.findall(r'(?m)^(?:\.venv/bin/)?lexis (?:"[^"]*"|.)*', block)
    }
    assert len(commands) >= 9
    for command in commands:
        lexis(*command, cwd=tmp_path)
    assert {"mine.html", "tables"} <= {path.name for path in tmp_path.iterdir()}

    monkeypatch.chdir(tmp_path)
    [example] = blocks("docs/sharing.md", "python")
    results = {}
    exec(example, results)
    assert len(results["tables"]) == 3 * 111
