"""Hearing how a dbt run goes, without its log."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from dbt_common.events import event_manager_client as client
from dbt_common.events.event_manager import EventManager

STARTED, FINISHED = "LogStartLine", "NodeFinished"


class _FewEvents(EventManager):
    def fire_event(self, e: Any, level: Any = None, *others: Any, **options: Any) -> None:
        if type(e).__name__ in (STARTED, FINISHED) or (level or e.level_tag()) != "debug":
            super().fire_event(e, level, *others, **options)


@contextmanager
def without_debug_events() -> Iterator[None]:
    """dbt words each event even when nothing is logged, which is a tenth of a small build."""
    usual = client.get_event_manager()
    client.ctx_set_event_manager(_FewEvents())
    try:
        yield
    finally:
        client.ctx_set_event_manager(usual)
