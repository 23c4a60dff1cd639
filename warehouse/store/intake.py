"""Which of the files that a command is given are news, and how each is to be read.

A file is remembered with its entry, its flags and its plan. The same bytes are read another way
only if an entry or a flag says so, or the user asks.
"""

import glob
import hashlib
import json
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from duckdb import DuckDBPyConnection

from warehouse.settings import Settings
from warehouse.sources.errors import InputError, UnusedTableError
from warehouse.sources.options import SourceEntry
from warehouse.sources.reading import entry_for, find_files, read_file
from warehouse.store.progress import Progress, listed
from warehouse.store.stored_files import Arrival, Memory, StoredFile


@dataclass(frozen=True)
class Delivery:
    """The files and folders that a command is given, with its flags."""

    paths: Sequence[Path] = ()
    area: str | None = None
    kind: str | None = None
    reread: bool = False

    @property
    def flags(self) -> dict[str, str]:
        return {name: value for name in ("area", "kind") if (value := getattr(self, name))}


@dataclass
class Intake:
    arrivals: list[Arrival] = field(default_factory=list)
    unchanged: list[tuple[Path, StoredFile]] = field(default_factory=list)  # each with its archive
    withdrawn: list[tuple[Path, StoredFile]] = field(default_factory=list)


def take_in(
    connection: DuckDBPyConnection, delivery: Delivery, settings: Settings, progress: Progress
) -> Intake:
    """Read what is new, and tell of what is not."""
    clerk = _Clerk(Memory(connection), delivery, settings, progress)
    files = find_files(delivery.paths) if delivery.paths else []
    unused: list[UnusedTableError] = []
    for done, file in enumerate(files):
        progress.advance(f"reading {file.name}", done, len(files))
        try:
            clerk.take(file)
        except UnusedTableError as error:
            if file in delivery.paths:
                raise
            unused.append(error)
    if unused and len(unused) == len(files):
        raise unused[0]
    for each in unused:
        progress.tell(f"Warning: {each.file} was passed over: {each.cause}")
    for file, stored in clerk.intake.withdrawn:
        progress.tell(
            f"{file} stays out, as it was withdrawn from load {stored.load}. "
            f"`lexis build {shlex.quote(str(file))} --reread` loads it again."
        )
    clerk.name_other_readings()
    return clerk.intake


def _checksum(path: Path, settings: Settings) -> str:
    """Empty for what the reader is to refuse."""
    try:
        if not path.is_file() or path.stat().st_size > settings.limits.file_bytes:
            return ""
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


class _Clerk:
    def __init__(
        self, memory: Memory, delivery: Delivery, settings: Settings, progress: Progress
    ) -> None:
        self.memory, self.delivery, self.settings = memory, delivery, settings
        self.tell, self.intake = progress.tell, Intake()

    def take(self, file: Path) -> None:
        outer, checksum = file.absolute(), _checksum(file, self.settings)
        if entry_for(self.settings, outer).skip:
            return
        members = {
            (stored.path_within(outer), stored.checksum)
            for stored in self.memory.with_outer_checksum(checksum)
        }
        known = [self._known(outer, path, inner) for path, inner in members]
        if known and all(known):
            for stored in filter(None, known):
                self._pass_over(file, stored)
            return

        settings, flags = self._way_to_read(file, checksum)
        for reading in read_file(file, settings, area=flags.get("area"), kind=flags.get("kind")):
            is_member = Path(reading.file).absolute() != outer
            arrival = Arrival(reading, flags, settings.labels, checksum if is_member else None)
            same = self._known(outer, arrival.path, reading.checksum) or self._twin(file, arrival)
            if same:
                self._pass_over(file, same)
            else:
                self.intake.arrivals.append(arrival)

    def _entry(self, outer: Path, path: Path) -> dict[str, object]:
        return entry_for(self.settings, outer, path).model_dump(mode="json", exclude_unset=True)

    def _known(self, outer: Path, path: Path, checksum: str) -> StoredFile | None:
        """The stored file that these bytes are, if nothing asks for another way to read them."""
        entry, flags = self._entry(outer, path), self.delivery.flags
        for stored in self.memory.with_checksum(checksum):
            # Its name and folder may say what a file holds, so elsewhere it is read to be sure.
            # A newer reader could not be, and so takes the name for enough.
            is_here = stored.path == path or (stored.path.name == path.name and stored.is_outdated)
            is_asked_so = (not entry or entry == stored.entry) and flags in ({}, stored.flags)
            if is_here and is_asked_so and not self.delivery.reread:
                return None if self.memory.is_superseded(stored, path) else stored
        return None

    def _twin(self, file: Path, arrival: Arrival) -> StoredFile | None:
        """The stored file that these bytes are, as they have just been read."""
        for stored in self.memory.with_checksum(arrival.reading.checksum):
            if not self.memory.holds(stored, arrival.reading):
                continue
            # Rereading a folder must not bring back what was withdrawn from it.
            if stored.is_withdrawn and self.delivery.reread and file in self.delivery.paths:
                continue
            if self.memory.is_superseded(stored, arrival.path):
                return None
            if stored.path == arrival.path:
                self.memory.confirm(stored, arrival)
            return stored
        return None

    def _pass_over(self, file: Path, stored: StoredFile) -> None:
        passed = self.intake.withdrawn if stored.is_withdrawn else self.intake.unchanged
        passed.append((file, stored))

    def _way_to_read(self, file: Path, checksum: str) -> tuple[Settings, dict[str, str]]:
        """The settings and flags, with what is remembered of the file where they are silent."""
        outer, flags = file.absolute(), self.delivery.flags
        if self.delivery.reread:
            return self.settings, flags
        same_bytes = self.memory.with_outer_checksum(checksum)
        earlier = same_bytes or [s for s in self.memory.at(outer) if not s.is_withdrawn]
        entries = {}
        for stored in reversed(earlier):
            if not self._entry(outer, path := stored.path_within(outer)):
                entries[path] = stored.entry
        entries = {path: entry for path, entry in entries.items() if entry}
        if entries and not same_bytes:
            told = json.dumps(next(iter(entries.values())), ensure_ascii=False)[:200]
            if self.settings.file:
                self.tell(
                    f"Warning: {file} is read without the entry {told} of its last version, "
                    f"as {self.settings.file} has none for it."
                )
                entries = {}
            else:
                self.tell(f"{file} is read as its last version was, with the entry {told}.")
                # The next version is likely to be the next year's.
                entries = {
                    path: {key: value for key, value in entry.items() if key != "year"}
                    for path, entry in entries.items()
                }
        if earlier and not flags and (flags := earlier[0].flags or {}) and not same_bytes:
            told = " ".join(f"--{name} {value}" for name, value in flags.items())
            self.tell(f"{file} is read as its last version was, with {told}.")
        labels = self.settings.labels or (earlier[0].labels if earlier else {})
        return self._with(entries, labels), flags

    def _with(self, entries: dict[Path, dict[str, object]], labels: object) -> Settings:
        own = {glob.escape(str(p)): SourceEntry.model_validate(e) for p, e in entries.items()}
        sources = self.settings.sources | own
        return self.settings.model_copy(update={"sources": sources, "labels": labels})

    def name_other_readings(self) -> None:
        """Try this release's reader on the loaded files that are still at hand."""
        given = {stored.key: file for file, stored in self.intake.unchanged}
        reread = {arrival.reading.checksum for arrival in self.intake.arrivals}
        differing = []
        for stored in self.memory.outdated():
            file = given.get(stored.key, stored.outer_path)
            if stored.checksum in reread or not file.is_file():
                continue
            is_member = stored.path_within(file.absolute()) != file.absolute()
            if is_member or _checksum(file, self.settings) == stored.checksum:
                if self._reads_the_same(file, stored):
                    self.memory.confirm(stored)
                else:
                    differing.append(shlex.quote(str(file)))
        if differing:
            self.tell(
                f"This release would read these files differently: "
                f"{listed(sorted(set(differing)), 30)}. Their figures stay as they were loaded. "
                "`lexis read FILE` shows the new reading, and `lexis build FILE --reread` takes it."
            )

    def _reads_the_same(self, file: Path, stored: StoredFile) -> bool:
        settings = self._with({stored.path_within(file.absolute()): stored.entry}, stored.labels)
        for flags in self.memory.likely_flags(stored):
            try:
                readings = read_file(file, settings, area=flags.get("area"), kind=flags.get("kind"))
            except InputError:
                continue
            same_bytes = [reading for reading in readings if reading.checksum == stored.checksum]
            if not same_bytes or any(self.memory.holds(stored, each) for each in same_bytes):
                return True
        return False
