"""A BCF file that comes back from review. It is other people's input, so it is read with care and never unpacked."""

import json
import re
import zipfile
import zlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from lxml import etree

from ifcseis.errors import InputError, reason_for, unreadable
from ifcseis.model.results import ElementResult
from ifcseis.outputs.bcf.dialects import Markup, version_in
from ifcseis.outputs.comparison import Place, successors
from ifcseis.settings.paths import reachable
from ifcseis.text import listing, msg

_MOST_BYTES, _MOST_ENTRIES = 2**30, 100_000
_PLACE = re.compile(r"ifcseis (\w+) at (-?\d+\.\d+) (-?\d+\.\d+) (-?\d+\.\d+)")  # as our viewpoints write it
_FIXED_NAMES = ("bcf.version", "markup.bcf", "project.bcfp", "extensions.xml")
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.DS_Store$|Thumbs\.db$|desktop\.ini$)")  # of Finder and Explorer
_FALSE_UTF16 = re.compile(rb"\A(?:\xef\xbb\xbf)?<\?xml[^>]*utf-16[^>]*>", re.IGNORECASE)  # .NET writes it over UTF-8
_CONTROL = re.compile(
    rb"&#(?:x0*(?:[1-8BCEF]|1[\dA-F])|0*(?:[1-8]|1[124-9]|2\d|3[01]));", re.IGNORECASE
)  # pasted from Word
_IS_UTF8 = 0x800  # among the flags of an entry
_EXPORT_AGAIN = msg("Export the reviewed topics from your viewer again, as BCF 2.1 or 3.0.")
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, remove_blank_text=True)


@dataclass(frozen=True)
class Review:
    """`files` holds every entry as it was, and `markups` the parsed markup of each topic's folder."""

    path: Path
    version: str
    files: dict[str, bytes]
    markups: dict[str, Markup]

    def xml(self, name: str) -> Any:
        return _parsed(self.path, name, self.files[name])

    @property
    def schema_name(self) -> str | None:
        """The file with a 2.1 project's lists of values, if it is in the archive."""
        named = self.xml("project.bcfp").findtext("ExtensionSchema", "") if self.files.get("project.bcfp") else ""
        wanted = named.strip().removeprefix("./").casefold(), "extensions.xsd"
        return next((name for each in wanted if (name := self._names.get(each))), None)

    @cached_property
    def _names(self) -> dict[str, str]:
        """Of the files that hold anything, without capitals."""
        return {name.casefold(): name for name, data in self.files.items() if data}

    def views(self, folder: str) -> dict[str, Any]:
        named = (f"{folder}/{entry.findtext('Viewpoint', '').strip()}" for entry in self.markups[folder].viewpoints)
        return {name: self.xml(name) for each in named if (name := self._names.get(each.casefold()))}

    def renamed(self, views: Iterable[Any], elements: Sequence[ElementResult]) -> dict[str, str]:
        """Today's GlobalIds for those that are gone, if any of some viewpoints' members is."""
        shown = {guid for view in views for guid in view.xpath("//Component/@IfcGuid", smart_strings=False)}
        return successors(self._places(), elements) if shown - {element.global_id for element in elements} else {}

    def _places(self) -> dict[str, Place]:
        """From the viewpoints, and from the earlier results.json if it lies beside the file."""
        places: dict[str, Place] = {}
        with suppress(OSError, ValueError, LookupError, TypeError):
            for old in json.loads(self.path.with_name("results.json").read_bytes())["elements"]:
                if old.get("centre_m") and np.isfinite(centre := np.reshape(old["centre_m"], 3)).all():
                    places[old["global_id"]] = old["ifc_class"], centre.tolist()
        for view in (view for folder in self.markups for view in self.views(folder).values()):
            for component in view.iterfind(".//Component[@IfcGuid]"):
                if place := _PLACE.fullmatch(component.findtext("OriginatingSystem", "")):
                    places[component.get("IfcGuid")] = place[1], [float(value) for value in place.groups()[1:]]
        return places


def review_for(folder: Path, previous: str | PathLike[str] | None) -> Review | None:
    """The file that is named; or else the issues.bcf about to be replaced, since a review may be saved in it."""
    if previous is not None:
        return read_review(Path(previous))
    path = folder / "issues.bcf"
    try:
        if not reachable(path).is_file():
            return None
        with reachable(path).open("rb") as file:  # given a path, is_zipfile takes a locked file for no archive
            is_archive = zipfile.is_zipfile(file)
    except OSError as error:
        cause = msg("Cannot read {path}: {reason}.", path=path, reason=reason_for(error))
        raise InputError(cause, msg("Close it in your viewer, or choose another folder with --out.")) from error
    return read_review(path) if is_archive else None


def version_for(asked: str | None, review: Review | None) -> str:
    version = version_in(asked or (review.version if review else "2.1"))
    if version not in ("2.1", "3.0"):
        raise InputError(msg("There is no BCF version {version}.", version=version), msg("Use 2.1 or 3.0."))
    if review and review.version != version:
        cause = msg(
            "{path} is BCF {version}, and its topics would not stay whole in {wanted}.",
            path=review.path,
            version=review.version,
            wanted=version,
        )
        raise InputError(cause, msg("Leave out --bcf-version, or start afresh in another folder."))
    return version


def read_review(path: Path) -> Review:
    files = _unwrapped(path, _entries(path))
    roots = {
        name.rpartition("/")[0]: _parsed(path, name, data)
        for name, data in files.items()
        if name.endswith("/markup.bcf")
    }
    version = _version(path, files, roots.values())
    markups = {folder: Markup(root, version) for folder, root in roots.items()}
    if broken := next((folder for folder, markup in markups.items() if markup.topic is None), None):
        raise InputError(msg("{path} has no topic in {broken}/markup.bcf.", path=path, broken=broken), _EXPORT_AGAIN)
    return Review(path, version, files, markups)


def _entries(path: Path) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(reachable(path)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.filename.endswith(("/", "\\"))]
            if len(entries) > _MOST_ENTRIES or sum(entry.file_size for entry in entries) > _MOST_BYTES:
                raise InputError(
                    msg("{path} holds over {most_entries} files or over 1 GB.", path=path, most_entries=_MOST_ENTRIES),
                    msg("Export fewer topics."),
                )
            files = {_name_of(entry): archive.read(entry) for entry in entries}
    except OSError as error:
        raise unreadable(path, error) from error
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError) as error:
        raise InputError(
            msg("{path} is no BCF file, or is damaged ({error}).", path=path, error=str(error)), _EXPORT_AGAIN
        ) from error
    if "/bcf.version" in files:  # all is counted from the archive's own root
        files = {name.removeprefix("/"): data for name, data in files.items()}
    if unsafe := next((name for name in files if name.startswith("/") or ":" in name or ".." in name.split("/")), None):
        raise InputError(
            msg("{path} holds a file outside its own folders ({unsafe}).", path=path, unsafe=unsafe), _EXPORT_AGAIN
        )
    return {_in_its_case(name): _mended(name, data) for name, data in files.items() if not _LITTER.search(name)}


def _mended(name: str, data: bytes) -> bytes:
    """Without the faults that keep a tool's XML from being parsed. Sound XML stays byte for byte."""
    is_utf16 = b"\0" in data[:4]
    if is_utf16 or not name.lower().endswith((".bcf", ".bcfv", ".bcfp", "bcf.version", "extensions.xml")):
        return data
    declared = data.lstrip() if data.lstrip().startswith(b"<?xml") else data
    return _CONTROL.sub(b" ", _FALSE_UTF16.sub(b"", declared.rstrip(b"\0")))


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Explorer and Finder name no code page, and an attachment under a garbled name is lost to its topic."""
    name = entry.filename
    for codec in () if entry.flag_bits & _IS_UTF8 else ("utf-8", "gb2312"):
        with suppress(UnicodeError):
            name = name.encode("cp437").decode(codec)
            break
    return name.replace("\\", "/")


def _in_its_case(name: str) -> str:
    folder, slash, own = name.rpartition("/")
    return folder + slash + own.lower() if own.lower() in _FIXED_NAMES else name


def _unwrapped(path: Path, files: dict[str, bytes]) -> dict[str, bytes]:
    """A review that was unzipped and zipped again lies in a folder, one above those of its topics."""
    tops = {"/".join(name.split("/")[:-2]) for name in files if name.endswith("/markup.bcf")}
    tops = tops or {name.rpartition("/")[0] for name in files if name.rpartition("/")[2] == "bcf.version"}
    if len(tops) > 1:
        cause = msg(
            "{path} holds several reviews, in {folders}.", path=path, folders=listing(f"{t}/" for t in sorted(tops))
        )
        raise InputError(cause, msg("Zip one of them by itself."))
    top = f"{tops.pop()}/" if tops else ""
    return {name.removeprefix(top): data for name, data in files.items()}


def _version(path: Path, files: Mapping[str, bytes], markups: Collection[Any]) -> str:
    """As it is stated, or else as the topics are laid out."""
    version = ""
    if "bcf.version" in files:
        stated = _parsed(path, "bcf.version", files["bcf.version"])
        version = version_in(stated.get("VersionId") or stated.findtext("DetailedVersion", ""))
    if not version and markups and not any(root.xpath("Comment/Topic") for root in markups):  # as 1.0 and 2.0 have
        is_3 = any(root.xpath("Header/Files | Topic/Comments | Topic/Viewpoints") for root in markups)
        version = "3.0" if is_3 or "extensions.xml" in files else "2.1"
    if version not in ("2.1", "3.0"):
        raise InputError(msg("{path} is not BCF 2.1 or 3.0.", path=path), _EXPORT_AGAIN)
    return version


def _parsed(path: Path, name: str, data: bytes) -> Any:
    try:
        root = etree.fromstring(data, _PARSER)
    except etree.XMLSyntaxError as error:
        raise InputError(
            msg("{name} in {path} is not valid XML ({error}).", name=name, path=path, error=str(error)), _EXPORT_AGAIN
        ) from error
    if root.getroottree().docinfo.doctype:
        raise InputError(
            msg("{name} in {path} declares a document type, which BCF never does.", name=name, path=path), _EXPORT_AGAIN
        )
    if (space := etree.QName(root).namespace) and etree.QName(root).localname != "schema":  # BCF itself has none
        for element in root.iter(f"{{{space}}}*"):
            element.tag = etree.QName(element).localname
        etree.cleanup_namespaces(root)
    return root
