"""Known tables in random layouts, labelled in a made-up language: right, or refused."""

import itertools
import random

import pytest
import yaml

from tests.sources.writing import rows
from warehouse.sources.advice import OpenQuestionsError, answered
from warehouse.sources.errors import InputError
from warehouse.sources.options import SourceEntry

TOTAL = "total"


class Table:
    """Deaths by area, year, sex and age. Only the true meanings know what its words say."""

    def __init__(self, chance):
        self.chance = chance
        ages = chance.choice([["0", "1", "2", "3", "4+"], ["0", "1-4", "5-9", "10-49", "50+"]])
        self.parts = {"year": ["2019", "2020"], "sex": ["male", "female"], "age": ages}
        self.parts["area"] = [self.word() for _ in range(chance.choice([1, 3]))]
        keys = itertools.product(*self.parts.values())
        self.finest = {key: chance.randint(200, 900) for key in keys}
        self.labels = {role: {x: x for x in parts} for role, parts in self.parts.items()}
        if chance.random() < 0.5:
            self.labels["sex"] = {sex: self.word() for sex in self.parts["sex"]}
        if chance.random() < 0.3:
            self.labels["age"]["0"] = self.word()
        for role in ("sex", "age"):
            if chance.random() < 0.6:
                sums = {TOTAL: chance.choice([self.word(), self.word(), "999"])}
                own = self.labels[role]
                self.labels[role] = sums | own if chance.random() < 0.5 else own | sums
        self.roles = [role for role in self.parts if len(self.parts[role]) > 1]

    def word(self):
        syllables = (self.chance.choice("qxzv") + self.chance.choice("aeiou") for _ in range(4))
        return "".join(syllables).title()

    def value(self, key):
        wanted = [key.get(role, TOTAL) for role in self.parts]
        return sum(
            count
            for fine, count in self.finest.items()
            if all(label in (TOTAL, part) for label, part in zip(wanted, fine, strict=True))
        )

    def lines(self):
        chance = self.chance
        chance.shuffle(self.roles)
        split = chance.randint(max(len(self.roles) - 2, 1), len(self.roles))
        down, across = self.roles[:split], self.roles[split:]
        columns = list(itertools.product(*(self.labels[role] for role in across)))
        style = chance.choice(["full", "stepped", "sections"] if len(down) > 1 else ["full"])
        width = len(down) - (style == "sections")
        lines = [[self.word()]] + [[]] * chance.randint(0, 1)
        for level, role in enumerate(across):
            texts = [self.labels[role][column[level]] for column in columns]
            is_merged = level < len(across) - 1 and chance.random() < 0.5
            shown = [
                "" if is_merged and n and texts[n - 1] == x else x for n, x in enumerate(texts)
            ]
            corner = [self.word() if level == len(across) - 1 else "" for _ in range(width)]
            lines.append(corner + shown)
        if not across:
            lines.append([self.word() for _ in range(width + 1)])
        before = (None,) * len(down)
        for stub in itertools.product(*(self.labels[role] for role in down)):
            texts = [self.labels[role][label] for role, label in zip(down, stub, strict=True)]
            if style == "sections":
                lines += [[texts.pop(0)]] if stub[0] != before[0] else texts.pop(0) and []
            elif style == "stepped":
                texts = ["" if stub[: n + 1] == before[: n + 1] else x for n, x in enumerate(texts)]
            keys = (dict(zip(down + across, stub + column, strict=True)) for column in columns)
            lines.append(texts + [str(self.value(key)) for key in keys])
            before = stub
        return lines + [[], [f"{self.word()} {self.word()}."]] * chance.randint(0, 1)

    def expected(self):
        is_one = len(self.parts["area"]) == 1
        return {
            ("X" if is_one else area, int(year), sex, int(age.rstrip("+").split("-")[0]), count)
            for (year, sex, age, area), count in self.finest.items()
        }

    def answer(self, question):
        """As a user who speaks the language would."""
        meanings = {text: x for labels in self.labels.values() for x, text in labels.items()}
        if question.key[0] == "meanings":
            return meanings.get(question.key[2])
        if question.key[0] == "dimensions":
            quoted = [
                role
                for role, labels in self.labels.items()
                if sum(repr(text) in question.cause for text in labels.values()) > 1
            ]
            return quoted[0] if quoted else None
        return None


def damage(lines, chance):
    """Faults that leave the figures as they are, or make a table unreadable."""
    data = [n for n, line in enumerate(lines) if len(line) > 1][3:]
    at = chance.choice(data)
    fault = chance.choice(["word", "repeat", "other repeat", "shift"])
    if fault == "word":
        lines[at] = [*lines[at][:-1], "qzx"]
    elif fault == "shift":
        lines[at] = [*lines[at], "77"]
    else:
        lines.insert(at + 1, [*lines[at][:-1], "1" if fault == "other repeat" else lines[at][-1]])


def outcome(read, table, text):
    """The rows, after true answers to a refusal's questions. None if it stays refused."""
    entry = SourceEntry()
    for _ in range(4):
        try:
            reading = read(text, area="X", kind="deaths", **entry.model_dump(exclude_unset=True))
            return set(rows(reading, "area", "year", "sex", "age", "value"))
        except OpenQuestionsError as error:
            offered = yaml.safe_load(str(error).partition("\n\n")[2])["sources"]["table.csv"]
            assert "unknown" not in str(offered)
            answers = {question: table.answer(question) for question in error.questions}
            if "was tried" in str(error):
                entry = SourceEntry.model_validate(offered)
            elif any(answers.values()):
                known = {question: x for question, x in answers.items() if x}
                entry = SourceEntry.model_validate(answered(entry, known))
            else:
                return None
        except InputError:
            return None
    return None


@pytest.mark.parametrize("is_damaged", [False, True])
def test_a_table_is_read_right_or_refused(read, is_damaged):
    wrong, right = [], 0
    for seed in range(SEEDS):
        chance = random.Random(seed)
        table = Table(chance)
        lines = table.lines()
        if is_damaged:
            damage(lines, chance)
        separator = chance.choice(",;\t")
        found = outcome(read, table, "".join(separator.join(line) + "\n" for line in lines))
        right += found == table.expected()
        wrong += [seed] if found not in (None, table.expected()) else []
    assert not wrong
    assert right >= SEEDS * (0.1 if is_damaged else 0.85)


SEEDS = 120
