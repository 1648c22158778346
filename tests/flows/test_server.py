import sys

import httpx
import pytest

from windfleet.flows import server_process

pytestmark = pytest.mark.xdist_group("safety")


def test_routes_that_are_built_late_store_check_and_refuse(server):
    with httpx.Client(base_url=server.api_url, trust_env=False, timeout=60) as api:
        made = api.post("/variables/", json={"name": "speed_kn", "value": 12})
        assert made.status_code == 201
        assert api.get(f"/variables/{made.json()['id']}").json()["value"] == 12
        assert api.post("/variables/", json={"value": 12}).status_code == 422
        assert api.delete("/variables/name/speed_kn").status_code == 204
        assert api.get("/variables/name/speed_kn").status_code == 404


def test_an_untested_release_of_prefect_keeps_its_plain_server(monkeypatch):
    monkeypatch.setattr(server_process.metadata, "version", lambda _: "3.90.0")
    assert not server_process._trim()


def test_so_does_one_whose_internals_have_moved(monkeypatch):
    monkeypatch.setattr(server_process.os, "environ", {})
    monkeypatch.setitem(sys.modules, "prefect.server.utilities.server", None)
    assert not server_process._trim()
