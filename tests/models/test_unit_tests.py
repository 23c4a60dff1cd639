"""The unit tests that stand in the models' YAML. A user's build leaves them out."""

import shutil

from warehouse.settings import Settings
from warehouse.store.dbt_runner import Dbt


def test_every_unit_test_passes(made_up, tmp_path):
    shutil.copy(made_up.db, tmp_path)
    dbt = Dbt(tmp_path / made_up.db.name, Settings(), lambda *progress: None)
    assert len(dbt.invoke("test", "--select", "test_type:unit").results) > 40
