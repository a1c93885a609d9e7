"""The class that all widgets derive from.

ipywidgets has no types, so mypy would accept any attribute of a widget, misspelt or not. Here it
learns what there is to use.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from comm.base_comm import BaseComm
    from ipywidgets import Layout
    from traitlets import HasTraits

    class AnyWidget(HasTraits):
        comm: BaseComm | None
        keys: list[str]
        layout: Layout
        model_id: str
        tabbable: bool | None
        tooltip: str | None

        def add_class(self, className: str) -> None: ...
        def remove_class(self, className: str) -> None: ...
        def focus(self) -> None: ...
        def blur(self) -> None: ...
        def open(self) -> None: ...
        def close(self) -> None: ...
        def hold_sync(self) -> AbstractContextManager[None]: ...
        def get_state(self, key: str | Iterable[str] | None = None) -> dict[str, Any]: ...
        def send_state(self, key: str | Iterable[str] | None = None) -> None: ...
        def send(self, content: object, buffers: Sequence[bytes] | None = None) -> None: ...
        def on_msg(self, callback: Callable[..., None], remove: bool = False) -> None: ...

else:
    from anywidget import AnyWidget

__all__ = ["AnyWidget"]
