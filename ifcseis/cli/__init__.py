"""The command line. Heavy modules load inside the commands, so that --help is instant."""

import gc
import os
from typing import Annotated

import typer

from ifcseis.cli import batches, models, reference, serving
from ifcseis.cli.code_pages import spell_out_missing_signs
from ifcseis.cli.help import Command, Group
from ifcseis.text import translatable

app = typer.Typer(
    cls=Group, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
for command in (
    serving.serve,
    models.check,
    models.inspect,
    models.init,
    models.export,
    batches.watch,
    batches.audit,
    batches.diff,
    reference.spectrum,
    reference.ids,
    reference.rules,
):
    app.command(cls=Command)(command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"ifcseis {version('ifcseis')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help=translatable("Show the version."))
    ] = False,
) -> None:
    """Check an IFC building model against the Chinese seismic code (GB 50011, GB 55002).

    It checks a model, and does not replace the responsible engineer's design.
    """


def main() -> None:
    spell_out_missing_signs()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads cost more than they gain on small matrices
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it looks through every installed package
    gc.disable()  # a large model is millions of long-lived objects, and few cycles die
    try:
        app(prog_name="ifcseis")
    finally:
        gc.freeze()  # or Python would free them one by one as it exits
