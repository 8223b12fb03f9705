"""The columns for crossing devices and platform sides, and the table of structures."""

import pytest


def test_a_crossing_list_in_its_author_s_words(importer):
    text = (
        "Street,MP,Type,Width (m),Skew,Island Length,No. of Gates,Flashing Lights,Ped Gates\n"
        "Elm,21,Public,15.24,-30°,120',4,4,no\nWalk,22,Ped,,square,,,2,2\n"
    )
    road, path = importer.tables(crossings=text).crossings
    assert (road.kind, road.skew_deg, road.island_ft) == ("highway", -30, 120)
    assert (road.width_ft, road.counts) == (pytest.approx(50), (4, 4, None, 0))
    assert (path.kind, path.counts) == ("pedestrian", (None, 2, None, 2))


def test_headings_that_mean_something_else_are_still_left_out(importer):
    plain = importer.tables(crossings="name,mp\nElm,21\nOak,22\n").crossings
    text = "Name,MP,Type,Gates,Skew\nElm,21,Quiet zone,Y,90\nOak,22,Public,N,60\n"
    assert importer.tables(crossings=text).crossings == plain
    assert any("'Type', 'Gates', 'Skew'" in warning for warning in importer.warnings)


@pytest.mark.parametrize(("column", "cell"), [("gates", "Y"), ("skew_deg", "90"), ("Island", "1O")])
def test_a_bad_cell_is_refused(importer, column, cell):
    assert "row 2" in importer.refusal(crossings=f"name,mp,{column}\nElm,21,{cell}\n")


def test_structures_and_platform_sides(importer):
    design = importer.tables(
        structures="Structure,Type,Begin MP,End MP,Vertical Clearance\nI-80,OH,21,21.02,23\n",
        stations="name,from_mp,to_mp,offset,width\nOak,22,22.1,19' LT,12\n",
    )
    (structure,), (station,) = design.structures, design.stations
    assert (structure.name, structure.kind, structure.height_ft) == ("I-80", "overpass", 23)
    assert (station.offset_ft, station.width_ft) == (-19, 12)
    text = "name,kind,from_mp,to_mp\nX,underpass,21,22\n"
    assert "overpass, bridge, tunnel" in importer.refusal(structures=text)
