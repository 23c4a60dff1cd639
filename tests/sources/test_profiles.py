import json

import pytest

from tests.sources.writing import assert_plan_gives_same_rows, total
from warehouse.sources.errors import InputError
from warehouse.sources.options import SourceSettings
from warehouse.sources.profiling import BUNDLED, read_profile
from warehouse.sources.reading import read_file

OFF = {"profiles": {"bundled": False}}


@pytest.mark.parametrize("path", sorted(BUNDLED.glob("*.yml")), ids=lambda path: path.stem)
def test_each_profile_reads_its_samples_and_is_needed_for_them(read, path):
    samples = read_profile(path).samples
    assert samples
    for sample in samples:

        def sums(settings, sample=sample):
            found = read(
                sample.text, sample.name, area=sample.area, kind=sample.kind, settings=settings
            )
            return {where: total(found, where) for where in sample.sums}

        assert sums({"labels": {}}) == pytest.approx(sample.sums)
        try:
            assert sums(OFF) != pytest.approx(sample.sums)
        except InputError as error:
            assert "sources" in str(error)


def test_a_folder_of_profiles_of_ones_own(read, tmp_path):
    folder = tmp_path / "offices"
    folder.mkdir()
    rule = {"when": ["^Jaar;K;"], "entry": {"dimensions": {"K": "sex"}}, "usual": {"scale": 10}}
    rule["entry"]["meanings"] = {"K": {"a": "male", "b": "female"}}
    (folder / "ours.yml").write_text(json.dumps({"office": "Ours", "rules": [rule]}))
    settings = {"profiles": {"folder": folder}}
    reading = read("Jaar;K;Births\n2020;a;5\n2020;b;4\n", area="X", settings=settings)
    assert total(reading, "sex=female") == 40
    (folder / "ours.yml").write_text("office: Ours\nrules: [{when: ['(']}]")
    with pytest.raises(InputError, match=r"ours\.yml, rules\.0\.when: .*no regular expression"):
        read("Jaar;Births\n2020;5\n", area="X", settings=settings)


def test_offices_files_give_their_sums(real_data, tmp_path):
    listing = real_data.parent / "cases" / "offices.json"
    if not listing.exists():
        pytest.skip("the list of the offices' files is not beside the real files")
    for case in json.loads(listing.read_text(encoding="utf-8")):
        path, options = real_data / "offices" / case["name"], case["options"].split()
        given = dict(zip((x[2:] for x in options[::2]), options[1::2], strict=True))
        settings = SourceSettings(sources={"1710001401*": {"split_years": "first"}})
        (reading,) = read_file(path, settings, **given)
        table = reading.rows.to_pandas()
        for where, expected in case["sums"].items():
            # The sum of the months lacks 33 deaths in hidden cells, which the year's total has.
            expected += 33 * (expected == 3_383_696)
            found = table.query(where, engine="python").value.sum()
            assert found == pytest.approx(expected, abs=0.5), (case["name"], where)
        if len(table) < 20_000:
            assert_plan_gives_same_rows(path, reading, tmp_path, settings, **given)
