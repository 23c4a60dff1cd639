"""The failure that leaves the warehouse as it was."""


class BuildError(Exception):
    """A model, a test or the disk failed."""
