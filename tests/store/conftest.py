"""The two made-up areas, built at once: every other way to build them must give the same."""

import pytest

from tests.store.two_areas import SETTINGS, write_deliveries
from tests.support import build


@pytest.fixture(scope="session")
def whole(shared_build):
    def make(db):
        write_deliveries(db.parent)
        build(db, db.parent / "all", settings=SETTINGS)

    return shared_build("two_areas", make)


@pytest.fixture(scope="session")
def files(whole):
    return whole.db.parent
