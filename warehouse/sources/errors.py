"""The refusal that users see in place of a traceback."""


class InputError(Exception):
    """Input that cannot be used: says which file, where in it, why, and what to do."""

    def __init__(self, file: object, place: str | None, cause: str, remedy: str) -> None:
        self.file, self.place, self.cause, self.remedy = str(file), place, cause, remedy
        where = f"{file}, {place}" if place else str(file)
        super().__init__(f"{where}: {cause}\n{remedy}")


class UnusedTableError(InputError):
    """A table that was understood, and holds no kind of input. Among others it is passed over."""


class FetchError(Exception):
    """A download that failed: says which table, why, and what to do."""
