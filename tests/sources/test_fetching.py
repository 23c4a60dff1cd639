"""Against a mock of Eurostat's API on the loopback address."""

import gzip
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from warehouse.sources.errors import FetchError
from warehouse.sources.eurostat_api import fetch_eurostat
from warehouse.sources.options import SourceSettings
from warehouse.sources.reading import read_file

TSV = b"freq,unit,age,sex,geo\\TIME_PERIOD\t2020 \nA,NR,TOTAL,F,BG\t5 \n"
NOTHING = (404, b"<faultstring>NO_RESULTS: none</faultstring>")


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    """Fetches from a server that gives these replies in turn, and then has no results."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    replies, asked = [], []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            status, body, *length = replies.pop(0) if replies else NOTHING
            self.send_response(status)
            self.send_header("Content-Length", str(length[0] if length else len(body)))
            self.end_headers()
            self.wfile.write(body)

    server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    options = {"base_url": url, "backoff_seconds": 0, "poll_seconds": 0, "retries": 1}

    def fetch(*given, area="Bulgaria"):
        replies.extend(given)
        return fetch_eurostat([area], tmp_path, SourceSettings(fetch=options), print), asked

    yield fetch
    server.shutdown()
    server.server_close()


def test_a_passing_failure_is_tried_again_and_the_file_reads(fetch):
    (path,), _ = fetch((503, b""), (200, gzip.compress(TSV)))
    assert read_file(path, SourceSettings())[0].rows["kind"].to_pylist() == ["population"]


def test_a_queued_request_is_awaited(fetch):
    statuses = [(200, b"<n:status>%s</n:status>" % word) for word in (b"PROCESSING", b"AVAILABLE")]
    (path,), asked = fetch((200, b"<queued><id>a-1</id></queued>"), *statuses, (200, TSV))
    assert asked[3] == "/1.0/async/data/a-1"
    assert path.read_bytes() == TSV


def test_a_table_too_large_is_fetched_in_parts(fetch):
    paths, asked = fetch((413, b""), (200, TSV.replace(b"2020", b"1970")), (200, TSV))
    assert len(paths) == 2
    assert "startPeriod=1960" in asked[1]


@pytest.mark.parametrize("reply", [(200, TSV, 999), (200, b"<html>"), (500, b""), NOTHING])
def test_a_failure_leaves_no_file(fetch, tmp_path, reply):
    with pytest.raises(FetchError):
        fetch(reply, reply)
    assert not list(tmp_path.iterdir())


def test_an_outage_page_is_tried_again(fetch):
    (path,), _ = fetch((200, b"<!DOCTYPE html><html>Server temporarily unavailable"), (200, TSV))
    assert path.read_bytes() == TSV


def test_a_withdrawn_table_does_not_end_the_fetch(fetch, capsys):
    gone = (404, b"<faultstring>ERR_NOT_FOUND_4: DEMO_PJAN is not available</faultstring>")
    (path,), _ = fetch(gone, (200, TSV))
    assert path.name == "demo_magec_BG.tsv"
    assert "Warning: demo_pjan is passed over" in capsys.readouterr().out


def test_earlier_births_come_from_the_table_without_the_childs_sex(fetch):
    late = b"freq,unit,age,sex,geo\\TIME_PERIOD\t2006 \t2007 \nA,NR,TOTAL,F,BG\t: \t5 \n"
    paths, asked = fetch(NOTHING, NOTHING, (200, late), (200, TSV))
    assert [path.name for path in paths] == ["demo_fasec_BG.tsv", "demo_fagec_BG.tsv"]
    assert asked[3].endswith("startPeriod=1960&endPeriod=2006")


@pytest.mark.parametrize(("area", "other"), [("DE", "DE_TOT"), ("FR", "FX")])
def test_breaks_and_other_territories_are_named_and_nothing_is_spliced(fetch, capsys, area, other):
    _, asked = fetch((200, TSV.replace(b"5 ", b"5 bp")), area=area)
    said = capsys.readouterr().out
    assert f"lexis fetch eurostat {other}" in said
    assert f"a break (b) in demo_pjan for {area}, in 2020" in said
    assert not any(other in path for path in asked)
