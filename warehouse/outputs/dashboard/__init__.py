"""A bundle that Apache Superset imports: a database, datasets, charts and one dashboard."""

import uuid
import zipfile
from pathlib import Path
from typing import Any

import yaml

from warehouse.outputs.dashboard.charts import COLOURS, DATASETS, ROWS, Dataset
from warehouse.outputs.files import replacing
from warehouse.outputs.postgres import bi_schema, parse_url
from warehouse.sources.errors import InputError
from warehouse.store.catalogue import Column, Mart, read_bi_views, read_marts
from warehouse.store.database import identifier, open_read_only

VERSION = {"version": "1.0.0"}
PASSWORD_MASK = "X" * 10  # Superset asks for the password of a database that has this for one
ROW_HEIGHT = 48
PART_COLUMNS = [
    *(Column(name, "VARCHAR", None) for name in ("area_name", "region", "indicator")),
    Column("year", "INTEGER", None),
    Column("value", "DOUBLE", None),
]
# The top area with the most to show, in its last year of population, deaths and causes of ageing.
OPENING = """
    select area_name, arg_max(year, (has_population, has_deaths, has_causes, year))
    from (
        select area, area_name, parent, year, count(*) as figures,
            bool_or(indicator = 'population') as has_population,
            bool_or(indicator = 'deaths') as has_deaths,
            (area, year) in (select (area, year) from bi.ageing_causes) as has_causes
        from bi.indicators group by area, area_name, parent, year
    )
    group by area, area_name, parent
    order by parent is null desc, area in (select parent from areas where parent is not null) desc,
        sum(figures) desc, area
    limit 1
"""


def _server_address(address: str) -> str:
    """For Superset's own driver. No password is written into the bundle."""
    url = parse_url(address).difference_update_query(["password"])
    return url.set(drivername="postgresql", password=PASSWORD_MASK).render_as_string(False)


def _file_address(db: Path) -> str:
    path = db.resolve().as_posix()
    if "?" in path:
        raise InputError(db, None, "a database's address cannot hold a ?", "Rename or move it.")
    return f"duckdb:///{path}?access_mode=read_only"


class _Bundle:
    def __init__(self, address: str, schema: str, title: str) -> None:
        self.address, self.schema, self.title = address, schema, title
        self.files: dict[str, dict[str, Any]] = {}

    def key(self, name: str) -> str:
        """The same for the same warehouse, so that a second import makes no second dashboard."""
        return str(uuid.uuid5(uuid.NAMESPACE_URL, f"{self.address} {self.schema} {name}"))

    def own_name(self, name: str) -> str:
        """Superset refuses a second database of one name, and on SQLite a second dataset too."""
        return f"{name} ({self.key('databases/warehouse')[:4]})"

    def add(self, folder: str, name: str, **fields: Any) -> None:
        key = self.key(f"{folder}/{name}")
        self.files[f"{folder}/{key}.yaml"] = {**fields, "uuid": key, **VERSION}

    def add_dataset(self, name: str, dataset: Dataset, view: Mart) -> None:
        columns = PART_COLUMNS if dataset.sql else view.columns
        sql = dataset.sql or "select * from {view}"
        self.add(
            "datasets",
            name,
            table_name=self.own_name(name),
            schema=self.schema,
            sql=sql.format(view=identifier(self.schema, view.name)),
            description=None if dataset.sql else view.description,
            main_dttm_col=None if dataset.sql else "date",
            filter_select_enabled=True,
            database_uuid=self.key("databases/warehouse"),
            metrics=[{"metric_name": n, "expression": sql} for n, sql in dataset.metrics.items()],
            columns=[
                {
                    "column_name": column.name,
                    "type": column.type.replace("DOUBLE", "DOUBLE PRECISION"),
                    "description": column.description,
                    "is_dttm": column.type == "DATE",
                    "groupby": column.type != "DOUBLE",
                    "filterable": True,
                }
                for column in columns
            ],
        )

    def add_charts(self) -> tuple[dict[str, Any], list[int]]:
        """Return the dashboard's layout, and the numbers of the charts that show every year."""
        layout: dict[str, Any] = {"DASHBOARD_VERSION_KEY": "v2"}
        timeless = []

        def place(kind: str, name: str, parents: list[str], **meta: Any) -> list[str]:
            layout[name] = {
                "id": name,
                "type": kind,
                "parents": parents,
                "children": [],
                "meta": meta,
            }
            if parents:
                layout[parents[-1]]["children"].append(name)
            return [*parents, name]

        grid = place("GRID", "GRID_ID", place("ROOT", "ROOT_ID", []))
        for row_number, charts in enumerate(ROWS):
            row = place("ROW", f"ROW-{row_number}", grid, background="BACKGROUND_TRANSPARENT")
            for chart in charts:
                number = len(layout)
                self.add(
                    "charts",
                    chart.title,
                    slice_name=chart.title,
                    viz_type=chart.form["viz_type"],
                    params={"row_limit": 10_000, **chart.form},
                    dataset_uuid=self.key(f"datasets/{chart.dataset}"),
                )
                size = {"width": chart.width, "height": ROW_HEIGHT}
                key = self.key(f"charts/{chart.title}")
                place("CHART", f"CHART-{number}", row, chartId=number, uuid=key, **size)
                if not chart.follows_year:
                    timeless.append(number)
        return layout, timeless

    def choice(self, name: str, column: str, value: object, but: list[int]) -> dict[str, Any]:
        """A filter that always holds exactly one value."""
        dataset = self.key("datasets/indicators")
        return {
            "id": f"NATIVE_FILTER-{column}",
            "name": name,
            "type": "NATIVE_FILTER",
            "filterType": "filter_select",
            "targets": [{"column": {"name": column}, "datasetUuid": dataset}],
            "controlValues": {
                "multiSelect": False,
                "enableEmptyFilter": True,
                "searchAllOptions": column == "area_name",
                "sortAscending": column == "area_name",
            },
            "defaultDataMask": {
                "extraFormData": {"filters": [{"col": column, "op": "IN", "val": [value]}]},
                "filterState": {"value": [value], "label": str(value)},
            },
            "cascadeParentIds": [],
            "scope": {"rootPath": ["ROOT_ID"], "excluded": but},
        }

    def fill(self, views: dict[str, Mart], area: str, year: int) -> None:
        name = self.own_name(self.title)
        self.add(
            "databases", "warehouse", database_name=name, sqlalchemy_uri=self.address, extra={}
        )
        for name, dataset in DATASETS.items():
            self.add_dataset(name, dataset, views[dataset.view])
        layout, timeless = self.add_charts()
        filters = [
            self.choice("Area", "area_name", area, []),
            self.choice("Year", "year", year, timeless),
        ]
        self.add(
            "dashboards",
            "population",
            dashboard_title=f"Population: {self.title}",
            published=True,
            position=layout,
            metadata={
                "native_filter_configuration": filters,
                "label_colors": COLOURS,
                "cross_filters_enabled": False,
            },
        )
        self.files["metadata.yaml"] = {"type": "Dashboard", **VERSION}


def write_dashboard(db: Path, out: Path, server: str | None, schema: str) -> None:
    """Write the bundle for the file `db`, or for its copy in `schema` of a PostgreSQL `server`."""
    with open_read_only(db) as connection:
        read_marts(connection, db)
        views = {view.name: view for view in read_bi_views(connection)}
        if any(dataset.view not in views for dataset in DATASETS.values()):
            raise InputError(db, None, "it lacks the views for BI", "Run `lexis build` first.")
        opening = connection.execute(OPENING).fetchone()
    if not opening:
        raise InputError(db, None, "it has no figures to show", "Run `lexis build PATH` first.")
    if server:
        bundle = _Bundle(_server_address(server), bi_schema(schema), f"{schema} on PostgreSQL")
    else:
        bundle = _Bundle(_file_address(db), "bi", db.name)
    bundle.fill(views, *opening)
    with replacing(out, db) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in bundle.files.items():
            archive.writestr(f"lexis/{name}", yaml.safe_dump(content, sort_keys=False))
