"""The files of each command."""

from dataclasses import dataclass
from datetime import datetime
from importlib import import_module
from os import PathLike
from pathlib import Path

from ifcseis.model.results import Results
from ifcseis.outputs.bcf.earlier import EarlierTopics
from ifcseis.outputs.bcf.issues import Changes, bcf_archive
from ifcseis.outputs.bcf.review import Review, review_for, version_for
from ifcseis.outputs.bcf.topics import topics_of
from ifcseis.outputs.colours import STATUSES
from ifcseis.outputs.digest import differs_from_model, worded_for
from ifcseis.outputs.ifc.checked_ifc import checked_ifc
from ifcseis.outputs.json_file import adapter, results_json
from ifcseis.outputs.pages import compile_templates, inspection_html, project_toml
from ifcseis.outputs.publishing import publish, publish_new
from ifcseis.outputs.report.page import compile_report, report_html
from ifcseis.settings.language import speaker
from ifcseis.text import Say

AnyPath = str | PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Options:
    lang: str = "en"
    previous: AnyPath | None = None
    bcf_version: str | None = None
    schedule: bool = False
    coloured: bool = False
    analysis_model: bool = False
    docx: bool = False


def prepare() -> None:
    """Do ahead what writing a check needs whatever its results, as while the model is read. It may be left out."""
    adapter()
    compile_report()


def prepare_pictures() -> None:
    """The same for what most checks need: snapshots, annotated plans and questions."""
    for module in ("bcf.snapshots", "annotated.report_data"):
        import_module(f"ifcseis.outputs.{module}")
    compile_templates("questions.html", "annotated.html", "annotated.css")


def write(
    results: Results,
    folder: AnyPath,
    *,
    lang: str = "en",
    previous: AnyPath | None = None,
    bcf_version: str | None = None,
    schedule: bool = False,
    coloured: bool = False,
    analysis_model: bool = False,
    docx: bool = False,
) -> list[Path]:
    """Write report.html, results.json, issues.bcf and a checked copy of each model, and return their paths.

    `previous` is a reviewed BCF file to carry over. The last four add members.csv, further copies of each model, and
    the calculation book.
    """
    options = Options(
        lang=lang,
        previous=previous,
        bcf_version=bcf_version,
        schedule=schedule,
        coloured=coloured,
        analysis_model=analysis_model,
        docx=docx,
    )
    return write_check(results, Path(folder), options)[0]


def write_check(results: Results, folder: Path, options: Options) -> tuple[list[Path], Changes]:
    files, changes = check_files(results, options, review_for(folder, options.previous))
    return publish(files, folder, _inputs(results)), changes


def check_files(results: Results, options: Options, review: Review | None) -> tuple[dict[str, bytes], Changes]:
    # A review may have been written in any language.
    results = results.for_writers() if review else worded_for(results, options.lang)
    say, version = speaker(options.lang), version_for(options.bcf_version, review)
    now, earlier = datetime.now().astimezone(), EarlierTopics(results, review)
    # The largest first, so that the others reuse the memory that they needed while they grew.
    copies, document = _copies(results, options, now, say), results_json(results)
    topics = topics_of(results, earlier, say)
    bcf, changes = bcf_archive(results, topics, now, say, version, earlier)
    files = {
        "report.html": report_html(results, topics, changes, options.lang),
        "results.json": document,
        "issues.bcf": bcf,
    }
    if options.schedule:
        from ifcseis.outputs.exports.schedule import schedule_csv

        files["members.csv"] = schedule_csv(results, say)
    if options.docx:
        from ifcseis.outputs.book.book import calculation_docx

        files["calculation.docx"] = calculation_docx(results, options.lang, now)
    return files | copies, changes


def _copies(results: Results, options: Options, now: datetime, say: Say) -> dict[str, bytes]:
    """Of each model."""
    files: dict[str, bytes] = {}
    for index, source in enumerate(results.model.sources):
        stem = source.path.stem.removesuffix(".ifc")
        if f"{stem}.checked.ifc".casefold() in map(str.casefold, files):
            stem += f"-{index + 1}"
        files[f"{stem}.checked.ifc"] = text = checked_ifc(results, index, now, say)
        if options.coloured:
            files[f"{stem}.coloured.ifc"] = _coloured(results, index, text)
        if options.analysis_model:
            from ifcseis.ifc.analysis_copy import with_analysis_model

            files[f"{stem}.analysis.ifc"] = with_analysis_model(text, index, results.idealisations, source.move)
    return files


def _coloured(results: Results, index: int, text: bytes) -> bytes:
    from ifcseis.ifc.coloured_copy import coloured

    pairs = zip(results.model.elements, results.elements, strict=True)
    return coloured(
        text, {e.product.step_id: STATUSES[r.status] for e, r in pairs if e.source == index and e.product.mesh}
    )


def write_inspection(results: Results, folder: AnyPath, *, lang: str = "en") -> list[Path]:
    """Write inspect.html and a plan of each storey, and return their paths."""
    from ifcseis.outputs.plans import plans_of

    results = worded_for(results, lang)
    plans = list(plans_of(results, speaker(lang)))
    files = {"inspect.html": inspection_html(results, plans, lang), **{plan.file_name: plan.png for plan in plans}}
    return publish(files, Path(folder), _inputs(results))


def write_export(results: Results, folder: AnyPath) -> list[Path]:
    """Write graph.graphml, and an OpenSeesPy script for each structure that has an analysis model."""
    from ifcseis.outputs.exports.graphml import graphml
    from ifcseis.outputs.exports.opensees import opensees_script

    files = {"graph.graphml": graphml(results)}
    mark = str(differs_from_model(results))
    for ideal in results.idealisations:
        files[f"opensees_{results.model.structures.index(ideal.structure) + 1}.py"] = opensees_script(ideal, mark)
    return publish(files, Path(folder), _inputs(results))


def write_project_file(results: Results, path: AnyPath, *, lang: str = "en") -> Path:
    """Write a commented project file for an inspected model. It never replaces a file."""
    return publish_new(Path(path), project_toml(worded_for(results, lang), lang))


def _inputs(results: Results) -> list[Path]:
    return [source.path for source in results.model.sources]
