"""InlandENC for QGIS. It calls `ienc` and the GDAL driver, and holds no chart logic."""
from typing import Any


def classFactory(iface: Any) -> Any:
    from .plugin import Plugin
    return Plugin(iface)
