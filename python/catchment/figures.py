"""Figures, which show themselves in a notebook."""

from __future__ import annotations

import html
import os
from collections.abc import Callable
from functools import cached_property

from . import _native
from ._arguments import number, path_bytes
from .errors import InputError, warned
from .result import Result
from .states import ModelLike, Scope


class Figure:
    """It is drawn when it is shown or saved, since what can be drawn depends on the format."""

    def __init__(self, draw: Callable[[str], bytes]) -> None:
        self._draw = draw

    @cached_property
    def svg(self) -> str:
        return self._draw("figure.svg").decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """The extension picks the format: .svg, .pdf, .png, .dot, .graphml, or .csv for its table."""
        _native.write_file(path_bytes(path), self._draw(os.fspath(path)))

    def _repr_svg_(self) -> str:
        return self.svg


class Report:
    """One self-contained web page."""

    def __init__(self, page: str) -> None:
        self.html = page

    def save(self, path: str | os.PathLike[str]) -> None:
        _native.write_file(path_bytes(path), self.html.encode())

    def _repr_html_(self) -> str:
        # A frame keeps the page's style and script apart from the notebook's.
        page = html.escape(self.html)
        return f'<iframe sandbox="allow-scripts" width="100%" height="700" srcdoc="{page}"></iframe>'


def own_figure(result: Result) -> Figure:
    """What the result's command writes with -o."""
    answer = result._engine_answer
    if answer is None:
        raise InputError("a result that was pickled cannot draw this figure; save the figure before pickling")
    return Figure(lambda path: result.model._resources.call(_native.file, answer, path_bytes(path)))


def plot_figure(
    model: ModelLike,
    found: _native.Answer | None,
    kind: str,
    options: dict[str, object],
    log: bool = False,
    fold: bool = False,
    top: int | None = None,
    attractor: int | None = None,
    depth: int | None = None,
) -> Figure:
    """Drawn from the analysis of `found`, or without one from a new analysis."""
    _native.check_plot_kind(kind)
    style = {"log": bool(log), "fold": bool(fold), "top": number(top), "attractor": number(attractor)}

    def draw(path: str) -> bytes:
        request = Scope(model).request(
            options | style | {"depth": number(depth), "kind": kind, "output": path}
        )
        if found:
            request.build_on(found)
        answer = warned(model._resources.call(_native.ask_once, "plot", request))
        return model._resources.call(_native.file, answer, path_bytes(path))

    return Figure(draw)
