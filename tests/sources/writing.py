"""Small tables in every format, written without the code under test, and ways to look at rows."""

import io
import itertools
import json
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet

from warehouse.settings import load_settings
from warehouse.sources.asking import explained
from warehouse.sources.options import SourceSettings
from warehouse.sources.reading import read_file


def rows(reading, *names):
    return [tuple(row.values()) for row in reading.rows.select(names).to_pylist()]


def notes(reading):
    return " ".join(note.message for note in reading.notes)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def open_document(lines, after=""):
    """An .ods workbook of one sheet. `after` is XML for further rows."""

    def cell(item):
        if isinstance(item, str):
            about = 'office:value-type="string"'
        else:
            about = f'office:value-type="float" office:value="{item}"'
        return f"<table:table-cell {about}><text:p>{item}</text:p></table:table-cell>"

    rest = '<table:table-cell table:number-columns-repeated="1000"/>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell, x))}{rest}</table:table-row>" for x in lines
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}{after}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()


def pcaxis(title, variables, data, keywords=""):
    """The last variable is the heading."""

    def listed(texts):
        return ",".join(f'"{text}"' for text in texts)

    *stub, heading = variables
    text = f'CHARSET="ANSI";\nTITLE="{title}";\nSTUB={listed(stub)};\nHEADING="{heading}";\n'
    text += "".join(f'VALUES("{name}")={listed(labels)};\n' for name, labels in variables.items())
    return f"{text}{keywords}DATA=\n{data};\n"


class Cube:
    """Deaths by (area, sex, age, year), with each dimension's labels in the order to write."""

    def __init__(self, labels, value):
        self.labels, self.value = labels, value
        self.keys = list(itertools.product(*labels))
        self.years = labels[3]

    def long(self):
        return [
            ["area", "sex", "age", "year", "deaths"],
            *([*k, self.value(*k)] for k in self.keys),
        ]

    def wide(self):
        stubs = itertools.product(*self.labels[:3])
        return [[*stub, *(self.value(*stub, year) for year in self.years)] for stub in stubs]

    def csv(self):
        return "".join(",".join(map(str, row)) + "\n" for row in self.long()).encode()

    def cross(self):
        lines = [["Deaths by age"], [], ["country", "sex", "age", *self.years], *self.wide()]
        return "".join(";".join(map(str, row)) + "\n" for row in lines).encode("utf-16")

    def xlsx(self):
        return workbook(Data=[["Deaths"], [], ["GEO", "SEX", "AGE", *self.years], *self.wide()])

    def ods(self):
        return open_document([["Deaths"], [], ["GEO", "SEX", "AGE", *self.years], *self.wide()])

    def tsv(self):
        lines = ["geo,sex,age\\TIME_PERIOD\t" + " \t".join(self.years)]
        lines += [",".join(row[:3]) + "".join(f"\t{v} " for v in row[3:]) for row in self.wide()]
        return "\n".join(lines).encode()

    def px(self):
        text = 'CHARSET="ANSI";\nCONTENTS="Deaths";\nSTUB="country","sex","age";\nHEADING="year";\n'
        for name, labels in zip(("country", "sex", "age", "year"), self.labels, strict=True):
            text += f'VALUES("{name}")={json.dumps(labels)[1:-1]};\n'
        return f"{text}DATA=\n{' '.join(str(self.value(*key)) for key in self.keys)};".encode()

    def jsonstat(self, version=2):
        names = ["geo", "sex", "age", "time"]
        shape = {"id": names, "size": list(map(len, self.labels))}
        about = {n: {"category": {"index": x}} for n, x in zip(names, self.labels, strict=True)}
        values = [self.value(*key) for key in self.keys]
        if version == 1:
            dataset = {"label": "Deaths", "dimension": about | shape, "value": values}
            return json.dumps({"dataset": dataset}).encode()
        sparse = dict(enumerate(values))
        return json.dumps({"label": "Deaths", "dimension": about, "value": sparse} | shape).encode()

    def jsonstat1(self):
        return self.jsonstat(1)

    def parquet(self):
        names, *body = self.long()
        out = io.BytesIO()
        pyarrow.parquet.write_table(pa.table(list(zip(*body, strict=True)), names=names), out)
        return out.getvalue()


FORMATS = ("csv", "cross", "xlsx", "ods", "tsv", "px", "jsonstat", "jsonstat1", "parquet")


def warnings(reading):
    return " ".join(note.message for note in reading.notes if note.severity != "info")


def total(reading, where=""):
    """The sum over the rows whose columns have these values, as in `year=2020 sex=male`."""
    wanted = dict(part.split("=") for part in where.split())
    return sum(
        row["value"] or 0
        for row in reading.rows.select([*wanted, "value"]).to_pylist()
        if all(str(row[name]) == text for name, text in wanted.items())
    )


def assert_plan_gives_same_rows(path, reading, folder, settings=None, area=None, kind=None):
    """With the printed plan as its settings, a file needs no flags."""
    config = folder / "plan.yml"
    config.write_text(explained([path], settings or SourceSettings(), area, kind), encoding="utf-8")
    assert read_file(path, load_settings(config))[0].rows.equals(reading.rows)
