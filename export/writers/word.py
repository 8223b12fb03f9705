"""A report as a Word file. The same parts always give the same bytes."""

import hashlib
import io
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_TABLE_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor

from export.drawing.font import CAP_PER_EM, printable, text_width
from export.report.parts import TEXT_WIDTH, Illustration, Part, Prompt, ReportTable, SectionTitle
from export.sheets.tabular.measuring import fitted_widths
from export.writers.png import png_bytes

_FONT = "Arial"  # its widths are those of the font that text is measured in
_BODY, _CELL, _CELL_HEADING = "Body Text", "Table Text", "Table Heading"
# Each style's size, and the space before and after it, in points.
_STYLES = {
    "Normal": (10, 0, 0),
    _BODY: (10, 6, 6),
    "Title": (22, 0, 12),
    "Heading 1": (14, 16, 4),
    "Heading 2": (11.5, 12, 4),
    "Heading 3": (10, 10, 4),
    "Caption": (8, 2, 10),
    "Header": (8, 0, 0),
    "Footer": (8, 0, 0),
    _CELL: (8.5, 1.5, 1.5),
    _CELL_HEADING: (8.5, 1.5, 1.5),
}
_CELL_TEXT_IN = 1.08 * _STYLES[_CELL][0] / 72 * CAP_PER_EM  # with room for bold
_CELL_PADDING_IN, _TALLEST_PICTURE_IN = 0.17, 8.4
_LONGEST_PROPERTY = 255
_EPOCH = datetime(2000, 1, 1)


def docx_bytes(parts: Iterable[Part], title: str, header: str, author: str) -> bytes:
    """Return a letter-size document, with `header` and the page's number on every page."""
    document = docx.Document()
    _set_styles(document)
    _set_pages(document, header)
    facts = document.core_properties
    facts.title, facts.author = title, printable(author)[:_LONGEST_PROPERTY]
    facts.comments, facts.last_modified_by = "", "Wayside"
    facts.created = facts.modified = _EPOCH
    before: Part | None = None
    for part in parts:
        if isinstance(part, SectionTitle):
            document.add_heading(printable(part.text), part.level)
        elif isinstance(part, Prompt):
            run = document.add_paragraph(style=_BODY).add_run(f"[For the engineer: {part.text}]")
            run.font.highlight_color = WD_COLOR_INDEX.YELLOW
        elif isinstance(part, ReportTable):
            if isinstance(before, ReportTable):
                document.add_paragraph()  # or Word joins the two tables
            elif isinstance(before, str):
                document.paragraphs[-1].paragraph_format.keep_with_next = True
            _add_table(document, part)
        elif isinstance(part, Illustration):
            _add_picture(document, part)
        else:
            document.add_paragraph(_lines(part), _BODY)
        before = part
    stream = io.BytesIO()
    document.save(stream)
    return _with_checksum(stream)


def is_as_written(path: Path) -> bool:
    """Whether a file is one that `docx_bytes` made, and that nobody has saved since."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _checksum(archive)
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def _checksum(archive: zipfile.ZipFile) -> bytes:
    members = repr([(member.filename, member.CRC) for member in archive.infolist()])
    return f"Wayside {hashlib.sha256(members.encode()).hexdigest()}".encode()


def _with_checksum(saved: io.BytesIO) -> bytes:
    """Return the archive with no times in it, and with a digest of itself as its comment."""
    stream = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(stream, "w") as archive:
        for name in source.namelist():
            archive.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
        archive.comment = _checksum(archive)
    return stream.getvalue()


def _lines(text: str) -> str:
    """Return the text with its line breaks, and with nothing that XML cannot hold."""
    return "\n".join(map(printable, text.splitlines()))


def _set_styles(document: Document) -> None:
    for name in (_CELL, _CELL_HEADING):
        document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    for name, (size, before, after) in _STYLES.items():
        style = document.styles[name]
        style.font.name, style.font.size = _FONT, Pt(size)
        style.font.color.rgb = RGBColor(0, 0, 0)
        style.font.bold = name.startswith(("Title", "Heading")) or name == _CELL_HEADING
        fonts = style.element.rPr.rFonts.attrib
        for key in [key for key in fonts if key.endswith("Theme")]:
            del fonts[key]  # a theme's font would win over the one named
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1


def _set_pages(document: Document, header: str) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = Inches(8.5), Inches(11)
    section.left_margin = section.right_margin = Inches((8.5 - TEXT_WIDTH) / 2)
    section.top_margin = section.bottom_margin = Inches(0.9)
    section.header.paragraphs[0].text = printable(header)
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    footer.add_run("Page ").element.addnext(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))


def _add_table(document: Document, given: ReportTable) -> None:
    """Add a table to the document, without any column that is blank in every row."""
    rows = [given.headings, *given.rows] if given.headings else [*given.rows]
    used = [n for n in range(len(rows[0])) if any(row[n] for row in given.rows)]
    rows = [[_lines(row[n]) for n in used] for row in rows]
    widths = [Inches(width) for width in _column_widths(rows, bool(given.headings))]
    table = document.add_table(0, len(used), "Table Grid")
    table.autofit, table.alignment = False, WD_TABLE_ALIGNMENT.CENTER
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    styles = [document.styles[name].style_id for name in (_CELL, _CELL_HEADING)]
    for number, texts in enumerate(rows):
        is_heading = bool(given.headings) and number == 0
        for index, (cell, text) in enumerate(zip(table.add_row().cells, texts, strict=True)):
            paragraph = cell.paragraphs[0]
            run = paragraph.add_run(text)
            # By its id, as looking a style up for each cell takes most of the time.
            is_bold = is_heading or (index == 0 and not given.headings)
            run.element.getparent().style = styles[is_bold]
            paragraph.paragraph_format.keep_with_next = (number == 0 and len(rows) > 1) or None
        marks = next(run.element.iterancestors(qn("w:tr"))).get_or_add_trPr()
        marks.extend(map(OxmlElement, ["w:cantSplit", *["w:tblHeader"] * is_heading]))


def _column_widths(rows: Sequence[Sequence[str]], has_headings: bool) -> list[float]:
    """Return widths that fill the page. Short columns get their room, and long ones wrap."""
    widths = []
    for first, *rest in zip(*rows, strict=True):
        texts = [*(first.split() if has_headings else [first]), *rest]
        lines = [line for text in texts for line in text.splitlines()] or [""]
        lengths = sorted(text_width(line, _CELL_TEXT_IN) for line in lines)
        words = (text_width(word, _CELL_TEXT_IN) for line in lines for word in line.split())
        usual = lengths[len(lengths) * 4 // 5]  # the few longer ones may wrap
        widths.append(max([usual, *words]) + _CELL_PADDING_IN)
    return fitted_widths(widths, TEXT_WIDTH)


def _add_picture(document: Document, illustration: Illustration) -> None:
    data, width, height = png_bytes(illustration.items)
    scale = min(1, TEXT_WIDTH / width, _TALLEST_PICTURE_IN / height)
    paragraph = document.add_paragraph(style=_BODY)
    paragraph.paragraph_format.keep_with_next = True
    paragraph.add_run().add_picture(io.BytesIO(data), Inches(width * scale))
    document.add_paragraph(printable(illustration.caption), "Caption")
