import pytest

from warehouse.sources.options import SourceSettings
from warehouse.sources.reading import read_file


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file. Keywords are its `sources` entry."""

    def read(content, name="table.csv", *, area=None, kind=None, settings=None, **entry):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        chosen = SourceSettings.model_validate(settings or {"sources": {name: entry}})
        (reading,) = read_file(path, chosen, area=area, kind=kind)
        return reading

    return read
