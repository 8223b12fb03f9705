"""Pages as one vector PDF, with the font embedded, bookmarks and links."""

import zlib
from collections import Counter
from collections.abc import Sequence
from threading import Lock
from typing import Any

from export.drawing import font
from export.drawing.geometry import block_bounds, grown
from export.drawing.page import Page, Progress
from export.writers.pdf_content import Content
from export.writers.pdf_regions import PIECE_NAME, encoded_record

_FONT = "LiberationSans"
_POINTS_PER_INCH = 72
_ESCAPES = {code: f"\\{code:03o}" for code in range(256) if not 32 <= code < 127 or code in b"()\\"}
_font_lock = Lock()  # reportlab shares one font reader among all documents


def pdf_bytes(pages: Sequence[Page], title: str = "", progress: Progress | None = None) -> bytes:
    """Return the pages as one PDF. The same pages always give the same bytes."""
    document = _Document(pages, title)
    for done, page in enumerate(pages):
        if progress:
            progress(done, len(pages), f"PDF sheet {page.number}")
        document.add(page, done)
    data = document.finish()
    if progress:
        progress(len(pages), len(pages), "PDF")
    return data


def _compressed(data: bytes) -> Any:
    from reportlab.pdfbase import pdfdoc

    dictionary = pdfdoc.PDFDictionary({"Filter": pdfdoc.PDFName("FlateDecode")})
    return pdfdoc.PDFStream(dictionary, zlib.compress(data, 2))


class _Document:
    """A PDF made of reportlab's document objects, as a Canvas cannot give a page private data."""

    def __init__(self, pages: Sequence[Page], title: str) -> None:
        from reportlab.pdfbase import pdfdoc, pdfmetrics, ttfonts
        from reportlab.pdfgen.canvas import Canvas

        with _font_lock:
            if _FONT not in pdfmetrics.getRegisteredFontNames():
                pdfmetrics.registerFont(ttfonts.TTFont(_FONT, str(font.FONT_FILE)))
        self._font: Any = pdfmetrics.getFont(_FONT)
        self._pdf: Any = pdfdoc.PDFDocument(invariant=1, pdfVersion=(1, 4))
        self._pdf.setTitle(font.printable(title))
        self._pdf.setAuthor("")
        self._pdf.setSubject("")
        self._pdf.setCreator("Wayside")
        self._pdf.Catalog.showOutline()  # type: ignore[attr-defined]
        # Nothing is drawn on this. reportlab looks up an outline's destinations in a canvas.
        self._bookmarks: Any = Canvas("")
        self._content = Content(self._encode)
        self._pages = [pdfdoc.PDFPage() for _ in pages]
        self._index_of = {page.key: n for n, page in reversed(list(enumerate(pages)))}
        self._count_of = Counter(page.kind for page in pages)
        self._kind = ""
        # The pages share one list of the blocks that any of them uses.
        self._page_forms: dict[str, None] = {}
        self._page_resources: Any = self._resources([])

    def _encode(self, text: str) -> list[tuple[str, str]]:
        """Return the font subset and the PDF string for each run of a text."""
        return [
            (
                self._font.getSubsetInternalName(subset, self._pdf),
                f"({run.decode('latin-1').translate(_ESCAPES)})",
            )
            for subset, run in self._font.splitString(text, self._pdf)
        ]

    def _resources(self, forms: Sequence[str]) -> Any:
        from reportlab.pdfbase import pdfdoc

        fonts = pdfdoc.PDFObjectReference(pdfdoc.BasicFonts)
        return pdfdoc.PDFDictionary({"Font": fonts, "XObject": self._pdf.xobjDict(forms)})

    def _destination(self, name: str, index: int) -> Any:
        destination = self._bookmarks.bookmarkPage(name)
        destination.setPage(self._pages[index])
        return destination

    def add(self, page: Page, index: int) -> None:
        """Add a page with its links, bookmark and hidden record."""
        from reportlab.pdfbase import pdfdoc

        unit = _POINTS_PER_INCH * page.zoom
        code, forms = self._content.stream(page.items)
        added: Any = self._pages[index]
        added.pagewidth, added.pageheight = page.box.width * unit, page.box.height * unit
        added.Resources = self._pdf.Reference(self._page_resources)
        self._page_forms.update(dict.fromkeys(forms))
        added.Contents = _compressed(f"{unit} 0 0 {unit} 0 0 cm 1 j\n{code}".encode("ascii"))
        added.Annots = [
            self._link([side * unit for side in link.box], self._index_of[link.sheet_key])
            for link in page.links
            if link.sheet_key in self._index_of
        ]
        added.LastModified = pdfdoc.PDFString("D:20000101000000Z")
        piece = {"LastModified": added.LastModified, "Private": _compressed(encoded_record(page))}
        added.PieceInfo = pdfdoc.PDFDictionary({PIECE_NAME: pdfdoc.PDFDictionary(piece)})
        self._pdf.addPage(added)
        self._bookmark(page, index)

    def _link(self, rectangle: list[float], index: int) -> Any:
        from reportlab.pdfbase import pdfdoc

        target = self._destination(f"page{index}", index)
        return self._pdf.Reference(pdfdoc.LinkAnnotation(rectangle, "", target, Border="[0 0 0]"))

    def _bookmark(self, page: Page, index: int) -> None:
        """Add the page to the outline, where sheets of one kind fold under one heading."""
        outline, grouped = self._pdf.outline, self._count_of[page.kind] > 1
        if grouped and page.kind != self._kind:
            self._destination(f"kind{index}", index)
            heading = page.kind.replace("-", " ").capitalize()
            outline.addOutlineEntry(f"kind{index}", 0, heading, closed=True)
        self._kind = page.kind
        self._destination(f"page{index}", index)
        name = "  ".join(part for part in (page.number, page.title, page.limits) if part)
        outline.addOutlineEntry(f"page{index}", int(grouped), font.printable(name))

    def finish(self) -> bytes:
        """Write the blocks that the pages use, and return the file."""
        from reportlab.pdfbase import pdfdoc

        self._page_resources["XObject"] = self._pdf.xobjDict(self._page_forms)
        blocks = self._content.blocks
        while blocks:  # a block may bring in others
            name, block = blocks.popitem()
            code, inner = self._content.stream(block.items)
            form: Any = pdfdoc.PDFFormXObject(*grown(block_bounds(block), 0.1))
            form.Contents = _compressed(code.encode("ascii"))
            form.Resources = self._resources(inner)
            self._pdf.addForm(name, form)
        with _font_lock:
            return bytes(self._pdf.GetPDFData(self._bookmarks))
