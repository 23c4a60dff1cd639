"""Explicit Arrow schemas: without one, an empty result loses its types."""

import pyarrow as pa

_KEY_TYPES = {"area": pa.string(), "sex": pa.string()}


def schema_of(keys: list[str], *figures: str) -> pa.Schema:
    """Keys are whole numbers unless listed above; figures are doubles."""
    typed_keys = [(key, _KEY_TYPES.get(key, pa.int32())) for key in keys]
    return pa.schema([*typed_keys, *((figure, pa.float64()) for figure in figures)])
