"""What a user can tell the readers. Imports nothing heavy: the settings load it."""

from pydantic import BaseModel, ConfigDict


class SourceSettings(BaseModel):
    """The part of lexis.yml that concerns reading and fetching files."""

    model_config = ConfigDict(extra="forbid")
