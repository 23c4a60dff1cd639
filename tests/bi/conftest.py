"""A Superset of our own, from the environment that LEXIS_SUPERSET names."""

import os
import secrets
import subprocess
import time
from pathlib import Path

import pytest
import requests

from tests.outputs.conftest import browser, free_port, postgres  # noqa: F401

START = """
import sys
from flask_migrate import upgrade
from superset.app import create_app

app = create_app()
with app.app_context():
    from superset import appbuilder, security_manager as users

    upgrade()
    appbuilder.add_permissions(update_perms=True)
    users.sync_role_definitions()
    users.add_user("admin", "A", "B", "admin@example.org", users.find_role("Admin"), sys.argv[2])
app.run("127.0.0.1", int(sys.argv[1]))
"""


class Superset(requests.Session):
    def __init__(self, port):
        super().__init__()
        self.url, self.password = f"http://127.0.0.1:{port}", secrets.token_hex()
        self.trust_env = False
        self.headers["Accept"] = "application/json"

    def api(self, method, path, **options):
        answer = self.request(method, f"{self.url}/api/v1/{path}", **options)
        assert answer.ok, answer.text
        return answer.json()

    def log_in(self):
        login = {"username": "admin", "password": self.password, "provider": "db"}
        token = self.api("POST", "security/login", json=login)["access_token"]
        self.headers["Authorization"] = f"Bearer {token}"
        self.headers["X-CSRFToken"] = self.api("GET", "security/csrf_token/")["result"]


@pytest.fixture(scope="session")
def superset(tmp_path_factory):
    home, port = tmp_path_factory.mktemp("superset"), free_port()
    client = Superset(port)
    variables = {
        "SUPERSET_HOME": str(home),
        "SUPERSET_SECRET_KEY": secrets.token_hex(),
        "SCARF_ANALYTICS": "false",
    }
    python = Path(os.environ["LEXIS_SUPERSET"]).absolute() / "bin" / "python"
    command = [python, "-c", START, str(port), client.password]
    with (
        (home / "log").open("w") as log,
        subprocess.Popen(
            command, cwd=home, env=os.environ | variables, stdout=log, stderr=log
        ) as server,
    ):
        try:
            while "Running on" not in (said := (home / "log").read_text()):
                assert server.poll() is None, said[-2000:]
                time.sleep(0.5)
            client.log_in()
            yield client
        finally:
            server.terminate()
