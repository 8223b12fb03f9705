"""The .wayside-template file: copied objects, to be placed in any design.

It is a design file under another format name, so it has the same versions, limits and checks. The
objects' own line is its first, and `template` names the tracks that they only stood on.
"""

from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec.structs import replace

from model.design import Design, Id, Item, ReferenceLine, Track, drop, put, with_standard
from model.design.clip import Clip
from model.design.kinds import positions_of, track_attachments, with_mapped
from model.errors import InputError
from model.record import Record
from model.storage import atomic
from model.storage.file import document_bytes, read_document, refuse_design_as_output
from model.storage.limits import MAX_DESIGN_BYTES, read_limited
from model.units import line_of, line_origin

ItemT = TypeVar("ItemT", bound=Item)

SUFFIX = ".wayside-template"
_FORMAT = "wayside-template"


class TemplateHead(Record, frozen=True, kw_only=True):
    stood_on: tuple[Id, ...] = ()


def save_template(clip: Clip, source: Design, path: Path) -> None:
    """Write a clip of `source` as a template. An old file stays unless the new one opens."""
    refuse_design_as_output(path)
    data = template_bytes(clip, source)
    template_from_bytes(data, f"{path} was not saved")
    atomic.write_files({path: data})


def load_template(path: Path) -> Clip:
    """Return the clip in a template file, or raise InputError."""
    return template_from_bytes(read_limited(path, MAX_DESIGN_BYTES), str(path))


def template_bytes(clip: Clip, source: Design) -> bytes:
    """Return a clip of `source` as the bytes of a template file."""
    lines = [line_of(clip.start), *(line.number for line in clip.objects.lines)]
    numbers = {old: new for new, old in enumerate(lines)}

    def renumbered(item: ItemT) -> ItemT:
        if isinstance(item, ReferenceLine):
            return replace(item, number=numbers[item.number])
        return with_mapped(
            item, lambda at: at + line_origin(numbers[line_of(at)] - line_of(at)), "position"
        )

    # A design must have a standard, though the template takes that of the design that it goes in.
    holder = with_standard(Design(standards=clip.objects.standards), source.standard)
    holder = replace(holder, line=replace(holder.line, standard=source.standard.key))
    design = put(holder, *map(renumbered, (*clip.objects.items(), *clip.tracks)))
    head = TemplateHead(stood_on=tuple(track.id for track in clip.tracks))
    return document_bytes(design, _FORMAT, template=msgspec.to_builtins(head))


def template_from_bytes(data: bytes, source: str) -> Clip:
    """Return the clip in a template's bytes. `source` names the file in any InputError."""
    design, (stored_head,) = read_document(data, source, _FORMAT, "template")
    try:
        head = msgspec.convert(stored_head, TemplateHead)
    except msgspec.ValidationError as error:
        raise InputError(f"{source}: `template` is damaged ({error}). Save it again.") from error
    tracks = tuple(track for track in design.tracks if track.id in head.stood_on)
    objects = drop(design, (track.id for track in tracks))
    positions = [at for item in objects.items() for at in positions_of(item) if line_of(at) == 0]
    if not positions:
        raise InputError(f"{source}: it holds nothing to place. Save the template again.")
    for item in objects.items():
        if any(design.find(Track, on) is None for on, _ in track_attachments(item)):
            raise InputError(f"{source}: {item.id:.60} has no track. Save the template again.")
    used = {each.standard for each in design.territories} | {each.standard for each in design.lines}
    bare = Design(standards=tuple(each for each in design.standards if each.key in used))
    return Clip(
        objects=put(bare, *objects.items()), tracks=tracks, start=min(positions), end=max(positions)
    )
