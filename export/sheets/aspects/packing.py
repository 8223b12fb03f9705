"""Packs strips onto sheets, and spreads them to fill each one."""

from dataclasses import dataclass, field

from export.drawing.sheet import Box
from export.sheets.aspects.chart_strip import ChartStrip

_GAP = 0.22
_WIDEST_BLOCK = 4.9  # that a short strip is stretched to
_MOST_STRETCH = 1.55  # of the distance between rows
_WIDEST_GAP = 0.7


@dataclass(slots=True)
class PackedSheet:
    """One sheet: shelves from the top down, each with strips from left to right."""

    shelves: list[list[ChartStrip]] = field(default_factory=list)

    @property
    def strips(self) -> list[ChartStrip]:
        return [strip for shelf in self.shelves for strip in shelf]

    @property
    def height(self) -> float:
        return sum(_height(shelf) + _GAP for shelf in self.shelves) - _GAP

    def with_strips(self, strips: list[ChartStrip], area: Box) -> "PackedSheet | None":
        """Return the sheet with these strips added, or None if they do not all fit."""
        packed = PackedSheet([list(shelf) for shelf in self.shelves])
        for strip in strips:
            last = packed.shelves[-1] if packed.shelves else []
            if last and _width([*last, strip]) <= area.width:
                last.append(strip)
            else:
                packed.shelves.append([strip])
        return packed if packed.height <= area.height else None

    def spread(self, area: Box) -> list[tuple[ChartStrip, float, float]]:
        """Stretch the strips to fill the area, and return each with its left and top."""
        rows = sum(max(s.rows * s.pitch for s in shelf) for shelf in self.shelves)
        spare = max(0.0, area.height - self.height)
        gap = _GAP + min(0.15, spare / 3 / len(self.shelves))
        spare -= (gap - _GAP) * (len(self.shelves) - 1)
        for strip in self.strips:
            strip.pitch *= min(_MOST_STRETCH, 1 + spare / rows)
        slack = area.height - sum(map(_height, self.shelves))
        gap = min(_WIDEST_GAP, slack / max(1, len(self.shelves) - 1))
        placed, top = [], area.top
        for shelf in self.shelves:
            left, share = area.left, (area.width - _width(shelf)) / len(shelf)
            for strip in shelf:
                most = max(
                    strip.width, strip.widths[-1] + 1 + (len(strip.columns) - 1) * _WIDEST_BLOCK
                )
                strip.widen_to(min(strip.width + share, most))
                placed.append((strip, left, top))
                left += strip.width + 2 * _GAP
            top -= _height(shelf) + gap
        return placed


def _height(shelf: list[ChartStrip]) -> float:
    return max(strip.height for strip in shelf)


def _width(shelf: list[ChartStrip]) -> float:
    return sum(strip.width + 2 * _GAP for strip in shelf) - 2 * _GAP


def pack(groups: list[list[ChartStrip]], area: Box) -> list[PackedSheet]:
    """Return the strips packed onto sheets. A group shares one sheet wherever it can."""
    sheets: list[PackedSheet] = []
    for group in groups:
        align(group, area.width)
        whole = PackedSheet().with_strips(group, area) is not None
        for strips in [group] if whole else [[strip] for strip in group]:
            # A short band may go back to fill the sheet before.
            for back in (2, 1) if _are_whole_bands(strips) else (1,):
                if len(sheets) >= back and (fuller := sheets[-back].with_strips(strips, area)):
                    sheets[-back] = fuller
                    break
            else:
                sheets.append(PackedSheet().with_strips(strips, area) or PackedSheet([strips]))
    return sheets


def _are_whole_bands(strips: list[ChartStrip]) -> bool:
    return all(len(strip.charted) == len(strip.band.signals) for strip in strips)


def align(group: list[ChartStrip], width: float) -> None:
    """Stand the signals of parallel tracks one above the other, where there is room to."""
    alike: dict[int, list[ChartStrip]] = {}
    for strip in group:
        alike.setdefault(len(strip.widths), []).append(strip)
    for strips in alike.values():
        widths = [max(blocks) for blocks in zip(*(s.widths for s in strips), strict=True)]
        margin = max(strip.margin for strip in strips)
        first = strips[0]
        if first.width - first.margin - sum(first.widths) + margin + sum(widths) <= width:
            for strip in strips:
                strip.widths, strip.margin = list(widths), margin
