import contextlib
import gzip
import io
import itertools
import random

import pytest

from tests.sources.writing import FORMATS, Cube, rows
from warehouse.sources.errors import InputError
from warehouse.sources.printing import write_tidy


def random_table(chance):
    """The finest figures, and a cube of them with random totals in a random order."""
    starts = sorted({0, *chance.sample(range(1, 90), chance.randint(2, 6))})
    ages = {
        f"{a}-{b - 1}" if b > a + 1 else f"{a}": (a, b - a) for a, b in itertools.pairwise(starts)
    }
    ages[f"{starts[-1]}+"] = (starts[-1], None)
    areas, years = chance.sample(["BG", "NA", "NO"], 2), ["2019", "2020"]
    finest = {
        key: chance.randint(0, 5000)
        for key in itertools.product(areas, ["female", "male"], ages, years)
    }
    parts = {"total": [*ages, "female", "male"], f"{starts[-2]}+": list(ages)[-2:]}
    labels = [
        areas,
        ["female", "male"] + ["total"] * chance.randint(0, 1),
        [*ages, *chance.sample(list(parts), chance.randint(0, 2))],
        years,
    ]
    for each in labels:
        chance.shuffle(each)

    def value(*key):
        return sum(
            count
            for fine, count in finest.items()
            if all(f in parts.get(k, [k]) for f, k in zip(fine, key, strict=True))
        )

    expected = {(a, s, *ages[x], int(y), n) for (a, s, x, y), n in finest.items()}
    return Cube(labels, value), expected


@pytest.mark.parametrize("form", FORMATS)
def test_a_random_table_reads_back_as_itself_and_prints_as_itself(read, form):
    for seed in range(10):
        cube, expected = random_table(random.Random(seed))
        data = getattr(cube, form)()
        reading = read(gzip.compress(data) if seed % 2 else data, kind="deaths")
        found = rows(reading, "area", "sex", "age", "age_width", "year", "value")
        assert len(found) == len(expected)
        assert set(found) == expected
        printed = io.BytesIO()
        write_tidy([reading], printed)
        assert read(printed.getvalue()).rows.equals(reading.rows)


def damage(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        new = chance.choice([b"", b"\n", b'"', b",", b";", b"-", b"9", b"\t", chance.randbytes(1)])
        data[at : at + chance.choice([0, 1, 1, 7, 60, 10**6])] = new
    return bytes(data)


HMD = b"Chile, Deaths\tLast modified: 2020\n\nYear Age Cohort Female Male Total\n" + b"".join(
    b"2000 %d %d 1.5 2.5 4.0\n" % (age, 2000 - age - upper) for age in range(3) for upper in (0, 1)
)
REGISTER = b"PopName,Area,Year,Sex,Age,AgeInterval,Lexis,Deaths,LDB\n" + b"".join(
    b"CHL,1,2000,f,%d,1,%s,5,1\n" % (age, shape) for age in range(3) for shape in (b"TL", b"TU")
)


@pytest.mark.parametrize("form", [*FORMATS, "hmd", "register"])
def test_a_damaged_file_is_read_or_refused(read, form):
    chance = random.Random(form)
    whole = {"hmd": HMD, "register": REGISTER}.get(form) or getattr(random_table(chance)[0], form)()
    for _ in range(100):
        with contextlib.suppress(InputError):
            read(damage(whole, chance), kind="deaths")
