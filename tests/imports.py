"""Writes small tables and imports them."""

import pytest
from openpyxl import Workbook

from model.errors import InputError
from model.importers.import_report import ImportReport
from model.importers.importing import ImportOptions, import_design

CLEAN = {
    "line": "key,value\nrailroad,Côte Nord\nincreasing_direction,south\n",
    "tracks": "name,from_mp,to_mp,offset_ft,kind,from_end,to_end\n"
    "MT1,20,30,-7.5,main,bumper,open\nMT2,20,30,7.5,main,open,open\n",
    "turnouts": "name,control_point,size,from_track,from_mp,to_track,to_mp\n"
    "1,Palm,20,MT1,25.125,MT2,25.2\n",
    "signals": "name,control_point,track,mp,direction,kind\n"
    "229-2,,MT2,22.95,south,automatic\n4S,Palm,MT2,25.1,south,absolute\n"
    "2N,Palm,MT1,25.25,north,absolute\n",
    "speeds": "from_mp,to_mp,passenger_mph,freight_mph\n20,25,79,50\n25,30,60,40\n",
    "grades": "from_mp,to_mp,grade_pct\n20,22.5,0.5\n22.5,30,-0.25\n",
    "curves": "from_mp,to_mp,degree,hand\n21,21.25,2.5,left\n",
}

# Two lines whose tracks share a name, with one of each kind of special work.
JUNCTION = {
    "line": "key,value\nsubdivision,Valley\nincreasing_direction,east\n",
    "lines": "name,increasing_direction,railroad,standard\nCôte Branch,north,,\n"
    "Belt,south,BRC,norac\n",
    "mileposts": "mp,feet,line\n40,0,Côte Branch\n41,5000,Côte Branch\n",
    "tracks": "name,from_mp,to_mp,offset_ft,kind,signaled,line\nMain,0,5,0,main,,\n"
    "Lead,2.05,2.25,15,siding,no,\nMain,40,43,0,main,,Côte Branch\nMain,0,2,0,main,yes,Belt\n",
    "shifts": "track,from_mp,to_mp,offset_ft,line\nMain,4,4.125,-12.5,\n"
    "Main,42,42.25,7.5,Côte Branch\n",
    "links": "from_line,from_track,from_mp,to_line,to_track,to_mp\n"
    ",Lead,2.25,Côte Branch,Main,40\n",
    "turnouts": "name,control_point,size,from_track,from_mp,to_track,to_mp,lever\n"
    "1,Wye,15,Main,2,Lead,2.05,1\n",
    "diamonds": "name,control_point,track,mp,other_line,other_track,other_mp,"
    "angle_deg,frogs,lever,line\n"
    "X1,Tower,Main,3.5,Belt,Main,1.25,-62.5,movable,5,\n",
    "devices": "name,kind,track,mp,to_mp,control_point,operation,direction,lever,line\n"
    "7,derail,Main,40.25,,Wye,power,south,1,Côte Branch\nDraw,movable-bridge,Main,1,1.125,,,,,\n",
    "signals": "name,control_point,track,mp,direction,kind,line\n2E,Wye,Main,1.95,east,absolute,\n"
    "4S,Wye,Main,40.5,south,absolute,Côte Branch\n2S,Tower,Main,1.2,south,absolute,Belt\n",
    "speeds": "from_mp,to_mp,passenger_mph,freight_mph,track,line\n0,5,60,40,,\n"
    "40,43,,25,Main,Côte Branch\n0,2,30,20,,Belt\n",
}


class Importer:
    """`tables` are texts by table name; they take the place of the clean ones."""

    def __init__(self, folder):
        self.folder = folder
        self.warnings = []
        self._count = 0

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def workbook(self, name, **sheets):
        """A cell is a value, or a value and its number format."""
        book = Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row, cells in enumerate(rows, 1):
                for column, cell in enumerate(cells, 1):
                    value, number_format = cell if isinstance(cell, tuple) else (cell, None)
                    written = sheet.cell(row, column, value)
                    written.number_format = number_format or written.number_format
        book.save(self.folder / name)
        return self.folder / name

    def files(self, *paths, **options):
        report = ImportReport()
        self.warnings = report.warnings
        return import_design(paths, ImportOptions(**options), report)

    def tables(self, into=None, **tables):
        self._count += 1
        for name, content in (tables if into else {**CLEAN, **tables}).items():
            if content is not None:
                path = self.write(f"{self._count}/{name}.csv", content)
        return self.files(path.parent, into=into)

    def refusal(self, *paths, **arguments):
        with pytest.raises(InputError) as caught:
            self.files(*paths, **arguments) if paths else self.tables(**arguments)
        return str(caught.value)


def landxml(body, units='<Imperial linearUnit="foot"/>', start="1000", length="2000"):
    return (
        '<?xml version="1.0"?>\n<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2">\n'
        f"<Units>{units}</Units>\n<Alignments>\n"
        f'<Alignment name="Main" staStart="{start}" length="{length}">\n{body}\n'
        "</Alignment></Alignments></LandXML>\n"
    )


CURVED_AND_GRADED = """<CoordGeom>
<Line length="500"/>
<Spiral length="200" radiusStart="INF" radiusEnd="2864.93" rot="cw" spiType="clothoid"/>
<Curve length="300" radius="2864.93" rot="cw"/>
<Line length="1000"/>
</CoordGeom>
<Profile><ProfSurf name="Ground"><PntList2D>1000 0 3000 900</PntList2D></ProfSurf>
<ProfAlign name="Top of rail">
<PVI>1000 100</PVI><ParaCurve length="800">2000 110</ParaCurve><PVI>3000 105</PVI>
</ProfAlign></Profile>"""
