"""Repairs to STEP text that let the parser read what exporters really write."""

import codecs
import re
from collections.abc import Collection
from contextlib import suppress

from ifcseis.ifc import step
from ifcseis.model.records import Note
from ifcseis.text import msg

Strings = dict[bytes, bytes]  # each as the file has it, and as it is repaired so far

_BREAKS = b"\r\n"
_ESCAPE_OR_STRAY = re.compile(rb"(%b|'')|[\\']" % step.ESCAPE)
_ESCAPED_RUN = re.compile(rb"(?:\\X\\[89A-F][0-9A-F])+")
# The second byte of a GBK character may be below 128, and so be written plainly.
_GBK_RUN = re.compile(rb"(?:\\X\\[89A-F][0-9A-F](?:\\X\\[0-9A-F]{2}|\\\\|[@-\[\]-~]))+")
_BYTE = re.compile(rb"\\X\\([0-9A-F]{2})|\\\\")
_RAW_RUN = re.compile(rb"[\x80-\xff]+")
_WIDE_CODECS = {b"\\X\\": "latin-1", b"\\X2": "utf-16-be", b"\\X4": "utf-32-be"}
_FAMILIES = (("IFC2X", "IFC2X3"), ("IFC4X", "IFC4X3_ADD2"), ("IFC4", "IFC4"))
_STAR_FOR_UNSET = re.compile(
    rb"=\s*IFC(?:SLAB|WALL|COLUMN|BEAM|PROPERTYSET|PRODUCTDEFINITIONSHAPE)\w*\s*\((?:[^;*]*+\*)+?(?<=[(,]\*)[,)]"
)
_MAY_DERIVE = rb"(?:SIUNIT|GEOMETRICREPRESENTATIONSUBCONTEXT|ORIENTEDEDGE|MIRROREDPROFILEDEF|STRUCTURAL\w+)"
_STAR = re.compile(rb"%b|=\s*IFC%b\s*\(%b|(\*)" % (step.STRING, _MAY_DERIVE, step.VALUES))
_WHOLE_STATEMENT = re.compile(rb"%b(?:=%b)?;" % (step.VALUES, step.VALUES))
# A string or comment that never closes takes all the rest, which is then searched only once.
_UNENDED = re.compile(rb"%b|%b|(?:'|/\*)(?s:.*)|(\))(?=\s*(?:#\d+\s*=|ENDSEC))" % (step.STRING, step.COMMENT))
_LAST_WORDS = re.compile(rb"(?:ENDSEC\s*;?\s*)?(?=END-ISO-10303-21\s*;?\s*\Z)")
_CODE_PAGE = re.compile(rb"\\P[B-I]\\")
_HAN = re.compile("[\u4e00-\u9fff]")
_HAS_BARE_FRACTION = re.compile(rb"\.(?<=[,(-]\.)\d")  # a search is quickest for a pattern's first character
_BARE_FRACTION = re.compile(rb"%b|(?<=[,(\s+-])(\.)(?=\d)" % step.STRING)
_SPECIAL_CASE = re.compile(
    rb"%b|(IFC(?!WALLSTANDARD)[A-Z]+?)(?:STANDARD|ELEMENTED)CASE(?=\s*\()" % step.STRING, re.IGNORECASE
)
_IS_IFC4 = re.compile(rb"FILE_SCHEMA[\s(]*'IFC4'")
_HAS_SPECIAL_CASE = re.compile(rb"CASE(?<!IFCWALLSTANDARDCASE)\s*\(")


def in_statements(text: bytes) -> tuple[bytes, list[Note]]:
    """The text as whole statements in their sections. It raises `Garbled` where no repair gives that."""
    try:
        step.outline_of(text)
    except step.Garbled:
        for repair, why in (
            (_ended, msg("a semicolon or the last ENDSEC is missing")),
            (_reflowed, msg("lines were broken inside names")),
        ):
            with suppress(step.Garbled):
                step.outline_of(repaired := repair(text))
                return repaired, [Note(msg("Text in the file"), msg("repaired"), why)]
        raise
    return text, []


def _ended(text: bytes) -> bytes:
    text = _UNENDED.sub(lambda match: b");" if match[1] else match[0], text)
    return text[:-200] + _LAST_WORDS.sub(b"ENDSEC;\n", text[-200:], count=1)


def _reflowed(text: bytes) -> bytes:
    """A line break means nothing, so some programs write lines of one length."""
    text, place, lines = text.translate(None, _BREAKS), 0, []
    while statement := _WHOLE_STATEMENT.match(text, place):
        lines.append(statement[0])
        place = statement.end()
    return b"\n".join([*lines, text[place:]])


def unwrapped(text: bytes) -> tuple[bytes, list[Note]]:
    """Whole statements, with no string wrapped in the middle of an escape. No entity's content changes."""

    def joined(token: bytes) -> bytes:
        return token.translate(None, _BREAKS) if token.startswith(b"'") and b"\\" in token else token

    text, notes = in_statements(text)
    outline = step.outline_of(text)
    if not (changes := step.changes_to(text, outline.header + outline.data, joined)):
        return text, notes
    why = msg("strings were wrapped across lines, inside escapes")
    return step.edited(text, changes), [*notes, Note(msg("Text in the file"), msg("joined"), why)]


def readable(text: bytes) -> tuple[bytes, list[Note]]:
    """The text for the parser alone: a known schema, escaped strings, no comments, and $ for unset values."""
    outline = step.outline_of(text)
    # A header's paths are often in another code page than the data, and no repair to them is worth a note.
    changes, _ = _for_parser(text, outline.header)
    in_data, notes = _for_parser(text, outline.data)
    schema, schema_notes = _known_schema(text, outline)
    changes |= in_data | schema
    if text[outline.end :].strip():
        changes[outline.end, len(text)] = b"\n"
    text, star_notes = _stars_as_unset(step.edited(text, changes))
    return _general_classes(_with_leading_zeros(text)), [*schema_notes, *notes, *star_notes]


def _with_leading_zeros(text: bytes) -> bytes:
    """The parser takes .5 for a word, and drops it."""
    if not _HAS_BARE_FRACTION.search(text):
        return text
    return _BARE_FRACTION.sub(lambda match: b"0." if match[1] else match[0], text)


def _general_classes(text: bytes) -> bytes:
    """IfcBeamStandardCase and its like are in IFC4 to IFC4X2 alone. In another schema, the parser drops the member."""
    if not _HAS_SPECIAL_CASE.search(text) or _IS_IFC4.search(text):
        return text
    return _SPECIAL_CASE.sub(
        lambda match: match[1] + b"ELEMENT" * (match[1] == b"IFCOPENING") if match[1] else match[0], text
    )


def _known_schema(text: bytes, outline: step.Outline) -> tuple[dict[step.Span, bytes], list[Note]]:
    tokens = step.tokens_in(text, outline.schema) if outline.schema else ()
    if not (first := next((token for token in tokens if token[0].startswith(b"'")), None)):
        return {}, []
    name = first[0][1:-1].decode("ascii", "replace").strip().upper()
    target = next((target for start, target in _FAMILIES if name.startswith(start)), None)
    if target is None or first[0] == f"'{target}'".encode():
        return {}, []
    notes = [Note(msg("Schema"), target, msg("the file declares {name}", name=name))]
    return {first.span(): f"'{target}'".encode()}, [] if name in (target, "IFC4X3") else notes


def _for_parser(text: bytes, statements: tuple[step.Span, ...]) -> tuple[dict[step.Span, bytes], list[Note]]:
    # A line break is no part of a string, wherever it falls.
    strings = {token: token[1:-1].translate(None, _BREAKS) for token in step.strings_in(text, *statements)}
    notes = []
    for repair in (_escape_raw_bytes, _double_strays, _shifts_as_bytes, _decode_byte_escapes, _respell_escapes):
        if note := repair(strings):
            notes.append(note)

    def repaired(token: bytes) -> bytes:
        # Comments become blanks, since the parser loses the instance after some of them.
        return b"'%b'" % strings[token] if token in strings else b" " * len(token)

    return step.changes_to(text, statements, repaired), notes


def _escape(words: str) -> bytes:
    return step.escaped(words).encode("ascii")


def _decodes(runs: Collection[bytes], codec: str) -> bool:
    try:
        for run in runs:
            run.decode(codec)
    except UnicodeDecodeError:
        return False
    return True


def _escape_raw_bytes(strings: Strings) -> Note | None:
    raw = {token: string for token, string in strings.items() if not string.isascii()}
    # One name from an older library, or cut short within a character, must not garble all the others.
    others = {string for string in raw.values() if not _is_chinese_in_utf8(string)}
    runs = {run for string in others for run in _RAW_RUN.findall(string)}
    if _decodes(others, "utf-8"):
        codec = "utf-8"
    # Western text has lone accented letters among ASCII; nearly all GBK characters are pairs of high bytes.
    elif _decodes(others, "gb18030") and 2 * sum(len(run) == 1 for run in runs) < len(runs):
        codec = "gb18030"
    else:
        codec = "cp1252"
    for token, string in raw.items():
        words = string.decode(codec if string in others else "utf-8", "replace")
        # Strays first, or the backslash of a path would pair with the one that opens our escape.
        strings[token] = _escape(_without_strays(words.encode()).decode())
    if codec == "utf-8":
        return None
    return Note(msg("Text encoding"), "GBK" if codec == "gb18030" else codec, msg("strings hold raw bytes"))


def _is_chinese_in_utf8(string: bytes) -> bool:
    """Its last character may be cut short. GBK that happens to be valid UTF-8 gives rare characters, or none."""
    try:
        return bool("".join(_HAN.findall(codecs.utf_8_decode(string, "strict", False)[0])).encode("gb2312"))
    except UnicodeError:
        return False


def _without_strays(string: bytes) -> bytes:
    return _ESCAPE_OR_STRAY.sub(lambda match: match[1] or 2 * match[0], string)


def _double_strays(strings: Strings) -> Note | None:
    doubled = {token: new for token, string in strings.items() if (new := _without_strays(string)) != string}
    strings.update(doubled)
    why = msg("strings hold backslashes or apostrophes that are not escaped")
    return Note(msg("Text in the file"), msg("read as it stands"), why) if doubled else None


def _shifts_as_bytes(strings: Strings) -> None:
    """Unless another code page is named, \\S\\ is a second way to write a high byte."""

    def respelled(match: re.Match[bytes]) -> bytes:
        return b"\\X\\%02X" % (match[0][3] + 128) if match[0].startswith(b"\\S\\") else match[0]

    own = {token: string for token, string in strings.items() if b"\\S\\" in string and not _CODE_PAGE.search(string)}
    strings.update({token: _ESCAPE_OR_STRAY.sub(respelled, string) for token, string in own.items()})


def _decode_byte_escapes(strings: Strings) -> Note | None:
    """\\X\\ stands for Latin-1, but Chinese exporters put GBK or UTF-8 bytes there."""
    own = {token: string for token, string in strings.items() if b"\\X\\" in string}
    together = b"\n".join(own.values())
    longest = max(map(len, _ESCAPED_RUN.findall(together)), default=0) // 5
    # Western words have one or two accented letters in a row, and those would pass for GBK too.
    for codec, pattern, least in (("utf-8", _ESCAPED_RUN, 2), ("gbk", _GBK_RUN, 4)):
        runs = {run: _BYTE.sub(_byte, run) for run in set(pattern.findall(together))} if longest >= least else {}
        if runs and _decodes(runs.values(), codec):
            break
    else:
        return None
    for token, string in own.items():
        strings[token] = pattern.sub(lambda match: _escape(runs[match[0]].decode(codec)), string)
    return Note(msg("Text encoding"), codec.upper(), msg("strings hold its bytes as Latin-1 escapes"))


def _byte(match: re.Match[bytes]) -> bytes:
    return bytes.fromhex(match[1].decode()) if match[1] else b"\\"


def _respell_escapes(strings: Strings) -> None:
    """The parser refuses an empty run, drops one that holds a surrogate pair, and ends a string at a NUL."""

    def respelled(match: re.Match[bytes]) -> bytes:
        if not (codec := _WIDE_CODECS.get(match[0][:3])):
            return match[0]
        words = bytes.fromhex(match[0].split(b"\\")[2].decode()).decode(codec, "replace")
        return step.quoted(words.replace("\0", ""))[1:-1].encode("ascii")

    strings.update({token: _ESCAPE_OR_STRAY.sub(respelled, string) for token, string in strings.items()})


def _stars_as_unset(text: bytes) -> tuple[bytes, list[Note]]:
    if not (b",*," in text and _STAR_FOR_UNSET.search(text)):
        return text, []
    repaired = _STAR.sub(lambda match: b"$" if match[1] else match[0], text)
    note = Note(msg("Attributes written as *"), msg("unset"), msg("the exporter wrote * where $ belongs"))
    return repaired, [note] if repaired != text else []
