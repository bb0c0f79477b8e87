"""The Processing provider `inlandenc` and its algorithms."""
import os
import tempfile
from typing import Any

from qgis import core
from qgis.PyQt.QtGui import QIcon

from . import command, layers
from .algorithm import PROFILES, Algorithm, Parameters
from .texts import FOLDER, own_language, tr

FORMATS = ["GPKG", "Shapefile", "GeoJSON", "FlatGeobuf", "SQLite", "CSV", "GML", "KML", "DXF"]
ZONES = ["auto:utm", "auto:cgcs2000-3", "auto:cgcs2000-6", "auto:gsk2011-6", "auto:pulkovo1942-6"]
LANGUAGES = ["national", "en", "ru", "zh"]


class Convert(Algorithm):
    def name(self) -> str:
        return "convert"

    def displayName(self) -> str:
        return tr("Convert and reproject")

    def shortHelpString(self) -> str:
        return tr("Converts cells with their updates. Outputs that are up to date are skipped.")

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_cells()
        self.add_choice("FORMAT", tr("Format (GeoPackage if empty)"), FORMATS)
        self.add(core.QgsProcessingParameterCrs("CRS", tr("Target CRS"), optional=True))
        self.add_choice("ZONES", tr("Or each cell's own zone of"), ZONES)
        self.add_switch("MERGE", tr("Merge the cells into one dataset"))
        self.add_switch("OVERWRITE", tr("Replace what is there"))
        self.add_choice("LANGUAGE", tr("Language"), LANGUAGES, True)
        self.add_text("OPERATION", tr("Your own PROJ operation"), True)
        self.add_text("EPOCH", tr("Epoch, as a year or a date"), True)
        self.add(core.QgsProcessingParameterFolderDestination("OUTPUT", tr("Output folder")))

    def processAlgorithm(self, parameters: Parameters, context: Any, feedback: Any) -> Parameters:
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        crs, zones = self.parameterAsCrs(parameters, "CRS", context), self.choice(
            parameters, "ZONES", context)
        if crs.isValid() and zones:
            raise core.QgsProcessingException(tr("Choose a CRS or zones, not both."))
        target = crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt(
            core.QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)
        merges = self.parameterAsBoolean(parameters, "MERGE", context)
        names_file = os.path.splitext(output)[1] != "" and not os.path.isdir(output)
        self.ienc("convert", self.cells(parameters, context), {
            "output": os.path.join(output, "merged") if merges and not names_file else output,
            "merge": merges, "t-srs": target if crs.isValid() else zones, "refresh": True,
            "overwrite": self.parameterAsBoolean(parameters, "OVERWRITE", context),
            "ct": self.parameterAsString(parameters, "OPERATION", context),
            "epoch": self.parameterAsString(parameters, "EPOCH", context),
            **{name.lower(): self.choice(parameters, name, context)
               for name in ("FORMAT", "LANGUAGE", "PROFILE")},
        }, feedback, has_progress=True)
        return {"OUTPUT": output}


class Write(Algorithm):
    def name(self) -> str:
        return "write"

    def displayName(self) -> str:
        return tr("Write a cell")

    def shortHelpString(self) -> str:
        return tr("Writes a cell from layers that are named after classes. If it is refused, a "
                  "cell that was there stays as it was.")

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(core.QgsProcessingParameterFile("INPUT", tr("GeoPackage or other dataset"),
                                                 optional=True))
        self.add(core.QgsProcessingParameterMultipleLayers(
            "LAYERS", tr("Or layers of the project"), core.QgsProcessing.SourceType.TypeVector,
            optional=True))
        self.add_choice("PROFILE", tr("Standard (detected if empty)"), PROFILES)
        self.add(core.QgsProcessingParameterString(
            "OPTIONS", tr("Creation options, one KEY=VALUE on each line"), multiLine=True,
            optional=True))
        self.add(core.QgsProcessingParameterFileDestination("OUTPUT", tr("Cell"), "S-57 (*.000)"))

    def prepareAlgorithm(self, parameters: Parameters, context: Any, feedback: Any) -> bool:
        """Only the main thread may read the layers of a project."""
        self.sources = list(filter(None, [self.parameterAsFile(parameters, "INPUT", context)]))
        folder = tempfile.mkdtemp(dir=core.QgsProcessingUtils.tempFolder())
        try:
            self.sources += layers.export_chart(
                self.parameterAsLayerList(parameters, "LAYERS", context), folder)
        except command.Failure as failure:
            raise core.QgsProcessingException(str(failure)) from None
        return True

    def processAlgorithm(self, parameters: Parameters, context: Any, feedback: Any) -> Parameters:
        if not self.sources:
            raise core.QgsProcessingException(tr("Choose a dataset or some layers."))
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        lines = self.parameterAsString(parameters, "OPTIONS", context).splitlines()
        profile = self.choice(parameters, "PROFILE", context)
        options = [profile and f"PROFILE={profile}", *(line.strip() for line in lines)]
        self.ienc("write", self.sources, {"output": output, "dsco": options, "overwrite": True},
                  feedback)
        return {"OUTPUT": output}


class StoredStyle(core.QgsProcessingLayerPostProcessorInterface):
    """Processing loads a result without the style that its GeoPackage holds."""

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        layer.loadDefaultStyle()


class Validate(Algorithm):
    styles: list[StoredStyle] = []  # Python must keep them until QGIS has called them

    def name(self) -> str:
        return "validate"

    def displayName(self) -> str:
        return tr("Validate")

    def shortHelpString(self) -> str:
        return tr("Checks cells by their standard, and gives the findings as points.")

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_cells()
        self.add_choice("LANGUAGE", tr("Language"), LANGUAGES)
        self.add_text("SKIP", tr("Checks or severities to leave out, such as 571,warning"), True)
        self.add(core.QgsProcessingParameterVectorDestination(
            "OUTPUT", tr("Findings"), core.QgsProcessing.SourceType.TypeVectorPoint))
        self.addOutput(core.QgsProcessingOutputNumber("ERRORS", tr("Errors")))
        self.addOutput(core.QgsProcessingOutputNumber("WARNINGS", tr("Warnings")))

    def processAlgorithm(self, parameters: Parameters, context: Any, feedback: Any) -> Parameters:
        output = self.parameterAsOutputLayer(parameters, "OUTPUT", context)
        counts = self.ienc("validate", self.cells(parameters, context), {
            "json": True, "report": output,
            "language": self.choice(parameters, "LANGUAGE", context) or own_language(),
            "profile": self.choice(parameters, "PROFILE", context),
            "skip": self.parameterAsString(parameters, "SKIP", context),
        }, feedback, has_progress=True, has_findings=True).json()["summary"]
        if context.willLoadLayerOnCompletion(output):
            self.styles.append(StoredStyle())
            context.layerToLoadOnCompletionDetails(output).setPostProcessor(self.styles[-1])
        return {"OUTPUT": output, "ERRORS": counts["critical"] + counts["error"],
                "WARNINGS": counts["warning"]}


class Update(Algorithm):
    def name(self) -> str:
        return "update"

    def displayName(self) -> str:
        return tr("Make an update")

    def shortHelpString(self) -> str:
        return tr("Writes the changes between two cells as the next update of the first.")

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(core.QgsProcessingParameterFile("OLD", tr("Published cell"), extension="000"))
        self.add(core.QgsProcessingParameterFile("NEW", tr("Edited cell"), extension="000"))
        self.add_text("DATE", tr("Date of issue, as YYYYMMDD"))
        self.add_switch("OVERWRITE", tr("Replace what is there"))
        self.add(core.QgsProcessingParameterFolderDestination("OUTPUT", tr("Output folder")))

    def processAlgorithm(self, parameters: Parameters, context: Any, feedback: Any) -> Parameters:
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        cells = [self.parameterAsFile(parameters, name, context) for name in ("OLD", "NEW")]
        self.ienc("diff", cells, {
            "output": output, "date": self.parameterAsString(parameters, "DATE", context),
            "overwrite": self.parameterAsBoolean(parameters, "OVERWRITE", context)}, feedback)
        return {"OUTPUT": output}


class Pack(Algorithm):
    def name(self) -> str:
        return "pack"

    def displayName(self) -> str:
        return tr("Pack an exchange set")

    def shortHelpString(self) -> str:
        return tr("Makes the folder ENC_ROOT, with cells, their updates, texts and pictures, and "
                  "a catalogue.")

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_cells()
        self.add(core.QgsProcessingParameterFile("README", tr("Text to include as README.TXT"),
                                                 optional=True))
        self.add_switch("OVERWRITE", tr("Replace what is there"))
        self.add(core.QgsProcessingParameterFolderDestination("OUTPUT", tr("Output folder")))

    def processAlgorithm(self, parameters: Parameters, context: Any, feedback: Any) -> Parameters:
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        self.ienc("pack", self.cells(parameters, context), {
            "output": output, "readme": self.parameterAsFile(parameters, "README", context),
            "profile": self.choice(parameters, "PROFILE", context),
            "overwrite": self.parameterAsBoolean(parameters, "OVERWRITE", context),
        }, feedback, has_progress=True)
        return {"OUTPUT": output}


class Provider(core.QgsProcessingProvider):
    def id(self) -> str:
        return "inlandenc"

    def name(self) -> str:
        return "InlandENC"

    def icon(self) -> Any:
        return QIcon(str(FOLDER / "icon.svg"))

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return ["gpkg"]

    def supportsNonFileBasedOutput(self) -> bool:
        return False

    def loadAlgorithms(self) -> None:
        for kind in (Convert, Write, Validate, Update, Pack):
            self.addAlgorithm(kind())
