"""A Griffe extension that makes the API pages show what help() shows.

Some signatures and docstrings are made at import, so the source alone does not have them.
"""

import inspect
import re
from typing import Any

import griffe

import divsol
from divsol._base.facade import Forwarded


class AsInHelp(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_: Any) -> None:
        for name in divsol.__all__:
            _copy_help(pkg[name], getattr(divsol, name))
        # Users never call this constructor, which Result and Cluster inherit.
        del pkg["_base.facade.Facade.__init__"]


def _copy_help(node: Any, thing: Any) -> None:
    if isinstance(thing, Forwarded):
        node.docstring = griffe.Docstring(thing.__doc__)
    elif node.docstring:
        # Griffe sets doctests as code only under this heading.
        node.docstring.value = re.sub(r"(?m)^Example:$", "Examples:", inspect.getdoc(thing))

    if node.is_alias:
        node = node.final_target
    if node.is_attribute:
        node.value = node.annotation = None
    elif node.is_function:
        node.parameters, node.returns = griffe.Parameters(*_parameters(thing)), None
    else:
        for name, member in node.all_members.items():
            is_own = (member.inherited or not member.is_alias) and hasattr(thing, name)
            if is_own and (name == "__init__" or not name.startswith("_")):
                _copy_help(member, inspect.getattr_static(thing, name))


def _parameters(function: Any) -> list[griffe.Parameter]:
    """Without annotations: they name private aliases, and the docstrings say the same in words."""
    return [
        griffe.Parameter(
            own.name,
            kind=griffe.ParameterKind[own.kind.name.lower()],
            default=None if own.default is own.empty else _source_of(own.default),
        )
        for own in inspect.signature(getattr(function, "__func__", function)).parameters.values()
    ]


def _source_of(default: Any) -> str:
    return default.__name__ if isinstance(default, type) else repr(default)
