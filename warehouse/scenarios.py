"""Named assumptions for the projection."""

from pydantic import BaseModel, ConfigDict


class Scenario(BaseModel):
    """With nothing set, the last year's rates hold and nobody migrates."""

    model_config = ConfigDict(extra="forbid")


DEFAULT_SCENARIOS: dict[str, Scenario] = {"constant": Scenario()}
