"""Compares a cell in LAYOUT=S57 with what GDAL's S57 driver shows of it."""
from osgeo import gdal, ogr

OPTION_SETS = {
    "default": [],
    "soundings": ["SPLIT_MULTIPOINT=ON", "ADD_SOUNDG_DEPTH=ON", "LIST_AS_STRING=ON",
                  "PRESERVE_EMPTY_NUMBERS=ON"],
    "primitives": ["RETURN_PRIMITIVES=ON", "RETURN_LINKAGES=ON", "LNAM_REFS=OFF", "UPDATES=IGNORE",
                   "RECODE_BY_DSSI=OFF"],
}


def fields(layer):
    return [(f.GetName(), f.GetType(), f.GetWidth(), f.GetPrecision()) for f in layer.schema]


def shape(feature):
    geometry = feature.GetGeometryRef()
    return geometry and bytes(geometry.ExportToIsoWkb())


def changed_values(theirs, ours, names):
    """The fields that GDAL's feature has set and ours shows otherwise."""
    trimmed = ogr.Feature(theirs.GetDefnRef())
    extra = ours.GetFieldCount() - len(names)
    trimmed.SetFromWithMap(ours, True, [*range(len(names)), *[-1] * extra])
    trimmed.SetFID(theirs.GetFID())
    if trimmed.Equal(theirs):
        return []
    return [(name, theirs.GetField(i), ours.GetField(i)) for i, name in enumerate(names)
            if theirs.IsFieldSet(i)
            and (not ours.IsFieldSet(i) or theirs.GetField(i) != ours.GetField(i))]


def compare(path, options=(), own_options=()):
    """Asserts that all but values is the same. Gives (field, GDAL's, ours) where values differ."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        stock = gdal.OpenEx(str(path), allowed_drivers=["S57"], open_options=list(options))
        wrapped = gdal.OpenEx(str(path), open_options=["LAYOUT=S57", *options, *own_options])
        assert wrapped.GetDriver().ShortName == "InlandENC"
        return compare_datasets(stock, wrapped)
    finally:
        gdal.PopErrorHandler()


def compare_datasets(stock, wrapped):
    changes = []
    for index in range(stock.GetLayerCount()):
        theirs = stock.GetLayer(index)
        generic = theirs.GetName() == "Generic"
        ours = wrapped.GetLayerByName("Generic") if generic else wrapped.GetLayer(index)
        assert (ours.GetName(), ours.GetGeomType()) == (theirs.GetName(), theirs.GetGeomType())
        assert fields(ours)[:len(theirs.schema)] == fields(theirs)
        assert ours.GetFeatureCount() == theirs.GetFeatureCount()
        names = [field.GetName() for field in theirs.schema]
        expected, found = list(theirs), list(ours)
        assert [(f.GetFID(), shape(f)) for f in found] == [(f.GetFID(), shape(f)) for f in expected]
        for pair in zip(expected, found):
            changes += changed_values(*pair, names)
        if generic:
            named = [(f.GetFID(), shape(f)) for i in range(index, wrapped.GetLayerCount())
                     for f in wrapped.GetLayer(i)]
            assert sorted(named) == [(f.GetFID(), shape(f)) for f in expected]
    if stock.GetLayerByName("Generic") is None:
        assert wrapped.GetLayerCount() == stock.GetLayerCount()
    return changes
