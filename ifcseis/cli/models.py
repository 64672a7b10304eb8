"""The commands on one building."""

from pathlib import Path
from typing import Annotated

import typer

import ifcseis
from ifcseis.cli.options import Alternatives, Config, Group, Intensity, Lang, Models, Out, Pga, SiteClass
from ifcseis.cli.session import at_work, terminal_in
from ifcseis.settings.language import speaker
from ifcseis.text import msg, translatable


def check(
    models: Models,
    config: Config = None,
    intensity: Intensity = None,
    pga: Pga = None,
    site_class: SiteClass = None,
    group: Group = None,
    out: Out = None,
    lang: Lang = "en",
    previous: Annotated[
        Path | None,
        typer.Option(metavar="BCF", help=translatable("A review to carry over. Default: the issues.bcf in --out.")),
    ] = None,
    bcf_version: Annotated[
        str | None, typer.Option(metavar="2.1|3.0", help=translatable("Default: the review's, or 2.1."))
    ] = None,
    schedule: Annotated[bool, typer.Option("--schedule", help=translatable("Write members.csv too."))] = False,
    coloured: Annotated[
        bool, typer.Option("--coloured", "--colored", help=translatable("Write a copy coloured by status."))
    ] = False,
    analysis_model: Annotated[
        bool, typer.Option("--analysis-model", help=translatable("Write a copy with the analysis model."))
    ] = False,
    docx: Annotated[
        bool, typer.Option("--docx", help=translatable("Write the calculation book, calculation.docx."))
    ] = False,
    alternatives: Alternatives = None,
) -> None:
    """Analyse and check a building; write results.json, issues.bcf, report.html and a checked copy of each model.

    Exit code: 0 nothing failed, 1 something failed, 2 unusable input, 3 no trustworthy analysis, or an open question.
    """
    with at_work(lang) as progress:
        project = ifcseis.load_project(config, intensity=intensity, pga=pga, site_class=site_class, group=group)
        results = ifcseis.check(models, project, alternatives=alternatives, progress=progress)
        progress(translatable("Writing"))
        from ifcseis.outputs.folder import Options, write_check

        options = Options(
            lang=lang,
            previous=previous,
            bcf_version=bcf_version,
            schedule=schedule,
            coloured=coloured,
            analysis_model=analysis_model,
            docx=docx,
        )
        written, changes = write_check(results, out or models[0].with_suffix(".ifcseis"), options)
    terminal_in(lang).check(results, written, changes)
    raise typer.Exit(results.exit_code)


def inspect(models: Models, config: Config = None, out: Out = None, lang: Lang = "en") -> None:
    """Show how a model is understood, with a plan of each storey. It needs no site data."""
    with at_work(lang) as progress:
        results = ifcseis.inspect(models, config, progress=progress)
        progress(translatable("Drawing plans"))
        written = ifcseis.write_inspection(results, out or models[0].with_suffix(".ifcseis"), lang=lang)
    terminal_in(lang).inspection(results, written)


def init(
    models: Models,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help=translatable("Default: <model>.toml. It must not exist yet."))
    ] = None,
    lang: Lang = "en",
) -> None:
    """Write a commented project file for a model."""
    with at_work(lang) as progress:
        results = ifcseis.inspect(models, progress=progress)
        written = ifcseis.write_project_file(results, out or models[0].with_suffix(".toml"), lang=lang)
    done = msg(
        "Wrote {path}. Fill in [site], then run: ifcseis check MODEL --config {name}", path=written, name=written.name
    )
    typer.echo(speaker(lang)(done))


def export(models: Models, config: Config = None, out: Out = None, lang: Lang = "en") -> None:
    """Write the graph as GraphML, and the analysis model as an OpenSeesPy script. It needs no site data.

    Exit code 3: some structure has no analysis model.
    """
    with at_work(lang) as progress:
        results = ifcseis.build_model(models, config, progress=progress)
        written = ifcseis.write_export(results, out or models[0].with_suffix(".ifcseis"))
    terminal_in(lang).export(results, written)
    raise typer.Exit(0 if results.structures and all(structure.modes for structure in results.structures) else 3)
