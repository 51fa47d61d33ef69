"""Public classes as thin fronts, so that the objects behind them can have plain names."""

from typing import Any, Generic, Self, TypeVar, overload

T = TypeVar("T")
Inner_co = TypeVar("Inner_co", covariant=True)


class Facade(Generic[Inner_co]):
    def __init__(self, inner: Inner_co) -> None:
        self._inner = inner


def behind(facade: Facade[T]) -> T:
    return facade._inner  # noqa: SLF001  (the one way in)


class Forwarded(Generic[T]):
    """A facade's attribute that stands for the one of the same name behind it."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, facade: None, owner: type) -> Self: ...
    @overload
    def __get__(self, facade: Facade[Any], owner: type) -> T: ...
    def __get__(self, facade: Facade[Any] | None, owner: type) -> Any:
        return self if facade is None else getattr(behind(facade), self._name)

    def __set__(self, facade: Facade[Any], value: T) -> None:
        setattr(behind(facade), self._name, value)
