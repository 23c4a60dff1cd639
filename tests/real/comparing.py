"""Setting our figures beside published ones."""

import duckdb
import jinja2

from tests.support import ROOT


def assert_near(ours, theirs, within):
    """Every published figure has one of ours, by their index."""
    theirs = theirs.dropna()
    gaps = (ours.reindex(theirs.index) - theirs).abs()
    print(f"\n{ours.name}: {len(gaps)} figures, largest gap {gaps.max():.4g}")
    assert len(gaps) and gaps.notna().all()
    assert gaps.max() <= within


def figures(warehouse, mart, area, *keys, where="true"):
    return warehouse.frame(f"from {mart} where area = ? and {where}", area).set_index(list(keys))


def model_sql(name, **inputs):
    """A model's own SQL on given rows, for a published example that is no whole population."""
    macros = [ROOT / "macros" / f"{file}.sql" for file in ("basics", "comparisons")]
    text = "".join(path.read_text() for path in [*macros, *ROOT.glob(f"models/**/{name}.sql")])
    with duckdb.connect() as connection:
        for table, rows in inputs.items():
            (connection.sql(rows) if isinstance(rows, str) else connection.from_df(rows)).create(
                table
            )
        return connection.execute(
            jinja2.Template(text).render(ref=lambda table: f"main.{table}")
        ).df()
