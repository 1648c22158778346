"""Has Prefect's server build each route on first use. It has hundreds, and a refresh uses ten.

This alters a class of Prefect's, so it is for the temporary server's own process alone.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from fastapi import APIRouter
from prefect.server.utilities.server import PrefectRouter
from starlette.routing import Route
from starlette.types import Receive, Scope, Send


class _LateRoute:
    """Answers as the router that ``build`` gives."""

    def __init__(self, build: Callable[[], APIRouter]) -> None:
        self._build = build

    @cached_property
    def _router(self) -> APIRouter:
        return self._build()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._router(scope, receive, send)


def build_on_first_use() -> None:
    """Call before the server's modules are imported."""
    add_route = PrefectRouter.add_api_route

    def add_late_route(self: APIRouter, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        def build() -> APIRouter:
            router = PrefectRouter(prefix=self.prefix, dependencies=self.dependencies)
            add_route(router, path, endpoint, **options)
            return router

        self.routes.append(Route(self.prefix + path, _LateRoute(build), methods=options.get("methods")))

    PrefectRouter.add_api_route = add_late_route  # type: ignore[method-assign]
