"""What every command needs while it runs: progress, a terminal, and errors as messages."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from ifcseis.errors import InputError, own_fault
from ifcseis.ifc.worker_process import worker_started_early
from ifcseis.settings.language import speaker
from ifcseis.text import Say, english, msg

if TYPE_CHECKING:
    from ifcseis.outputs.terminal import Terminal


def terminal_in(lang: str) -> "Terminal":
    from rich.console import Console

    from ifcseis.outputs.terminal import Terminal

    return Terminal(Console(), lang)


@contextmanager
def at_work(lang: str) -> Iterator[Callable[[str], None]]:
    """For a command that reads a model. It yields the way to show progress."""
    with refusals(lang), worker_started_early():
        if not sys.stderr.isatty():
            yield lambda stage: None
            return
        from rich.console import Console
        from rich.text import Text as Styled

        with Console(stderr=True).status("") as status:
            yield lambda stage: status.update(Styled(speaker(lang)(stage)))


@contextmanager
def refusals(lang: str) -> Iterator[None]:
    """Turn every error into a message and exit code 2."""
    say: Say = english
    try:
        say = speaker(lang)
        yield
    except Exception as error:
        if os.environ.get("IFCSEIS_DEBUG") and not isinstance(error, InputError):
            raise
        from rich.console import Console
        from rich.text import Text as Styled

        refusal = error if isinstance(error, InputError) else own_fault(error)
        cause, remedy = map(say, refusal.parts)
        message = Styled.assemble((say(msg("Error: ")), "bold red"), cause, "\n", remedy)
        Console(stderr=True, soft_wrap=True).print(message)
        raise typer.Exit(2) from None
