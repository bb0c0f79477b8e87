"""A small Russian cell to edit, and ways to see what a cell holds."""
from osgeo import gdal, ogr

NAME = "8R6A0001.000"
BANK = "37.0 55.01,37.005 55.011,37.01 55.01,37.015 55.011,37.02 55.01"
LAYERS = {
    "M_COVR": [("POLYGON((37 55,37 55.01,37 55.02,37.02 55.02,37.02 55.01,37.02 55,37 55))",
                {"CATCOV": "1"})],
    "LNDARE": [(f"POLYGON(({BANK},37.02 55.02,37 55.02,37 55.01))", {"NOBJNM": "Берег"})],
    "DEPARE": [(f"POLYGON(({BANK},37.02 55,37 55,37 55.01))", {"DRVAL1": "0", "DRVAL2": "4"})],
    "COALNE": [(f"LINESTRING({BANK})", {"QUAPOS": "4"})],
    "LIGHTS": [("POINT(37.004 55.004)", {"COLOUR": "3", "LNAM": "A422000000020001"})],
    "BOYLAT": [("POINT(37.004 55.004)", {"OBJNAM": "One", "COLOUR": "3", "FFPT_RIND": "2",
                                         "LNAM_REFS": "A422000000020001"}),
               ("POINT(37.012 55.006)", {"OBJNAM": "Two", "COLOUR": "4"})],
    "SOUNDG": [(f"POINT(37.00{i} 55.002 {i}.5)", {}) for i in range(1, 7)],
}


def write(path):
    cell = gdal.GetDriverByName("InlandENC").Create(
        str(path), 0, 0, 0, gdal.GDT_Unknown, ["PROFILE=ru", "ISDT=20240101", "CSCL=10000"])
    for name, rows in LAYERS.items():
        layer = cell.CreateLayer(name)
        for field in rows[0][1]:
            layer.CreateField(ogr.FieldDefn(field))
        for wkt, values in rows:
            add(layer, wkt, **values)
    return path


def add(layer, wkt, **values):
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
    for name, value in values.items():
        feature[name] = value
    assert layer.CreateFeature(feature) == 0
    return feature.GetFID()


def layers(dataset):
    return [dataset.GetLayer(i) for i in range(dataset.GetLayerCount())]


def rows(path, name, **options):
    """The features of a layer by FID, as their fields that have a value, and "wkt"."""
    cell = gdal.OpenEx(str(path), gdal.OF_VECTOR, **options)
    return {feature.GetFID(): row(feature) for feature in cell.GetLayerByName(name) or []}


def values(feature):
    """The fields that have a value. Feature.items() is far slower, since most have none."""
    return {feature.GetFieldDefnRef(i).GetName(): feature.GetField(i)
            for i in filter(feature.IsFieldSetAndNotNull, range(feature.GetFieldCount()))}


def row(feature):
    geometry = feature.GetGeometryRef()
    return {**values(feature), **({"wkt": geometry.ExportToWkt()} if geometry else {})}


def content(path):
    """All that a cell shows, but for its header, its record numbers and where rings start."""
    cell = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    found = []
    for layer in layers(cell):
        for feature in layer if layer.GetName() not in ("DSID", "EDGE_ATTRS") else []:
            if feature.GetGeometryRef() is not None:
                feature.SetGeometry(feature.GetGeometryRef().Normalize())
            found.append(sorted((k, str(v)) for k, v in row(feature).items() if k != "RCID"))
    return sorted(found)


def versions(path):
    """The version of each feature, node and edge, as GDAL's S57 driver finds it."""
    cell = gdal.OpenEx(str(path), gdal.OF_VECTOR, allowed_drivers=["S57"],
                       open_options=["RETURN_PRIMITIVES=ON"])
    return {(layer.GetName(), feature["RCID"]): feature["RVER"]
            for layer in layers(cell) if layer.GetName() != "DSID" for feature in layer}
