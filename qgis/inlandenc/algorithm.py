"""What the Processing algorithms share: each one is a command of `ienc`."""
from typing import Any, Mapping

from qgis import core

from . import command
from .texts import tr

Parameters = dict[str, Any]
PROFILES = ["ru", "cn", "ienc", "s57"]


class Algorithm(core.QgsProcessingAlgorithm):
    def createInstance(self) -> Any:
        return type(self)()

    def add(self, parameter: Any, is_advanced: bool = False) -> None:
        if is_advanced:
            parameter.setFlags(
                parameter.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        self.addParameter(parameter)

    def add_cells(self) -> None:
        self.add(core.QgsProcessingParameterFile("INPUT", tr("Cell, zip or catalogue"),
                                                 optional=True))
        self.add(core.QgsProcessingParameterFile(
            "FOLDER", tr("Or a folder of cells"), core.QgsProcessingParameterFile.Behavior.Folder,
            optional=True))
        self.add_choice("PROFILE", tr("Standard (detected if empty)"), PROFILES, True)

    def add_choice(self, name: str, title: str, words: list[str],
                   is_advanced: bool = False) -> None:
        self.add(core.QgsProcessingParameterEnum(name, title, words, optional=True), is_advanced)

    def add_text(self, name: str, title: str, is_advanced: bool = False) -> None:
        self.add(core.QgsProcessingParameterString(name, title, optional=True), is_advanced)

    def add_switch(self, name: str, title: str) -> None:
        self.add(core.QgsProcessingParameterBoolean(name, title, False))

    def cells(self, parameters: Parameters, context: Any) -> list[str]:
        paths = [self.parameterAsFile(parameters, name, context) for name in ("INPUT", "FOLDER")]
        if not any(paths):
            raise core.QgsProcessingException(tr("Choose a cell or a folder."))
        return list(filter(None, paths))

    def choice(self, parameters: Parameters, name: str, context: Any) -> str:
        """The word that was chosen; "" for none."""
        if parameters.get(name) in (None, "", core.NULL):
            return ""
        words = self.parameterDefinition(name).options()
        return str(words[self.parameterAsEnum(parameters, name, context)])

    def ienc(self, name: str, paths: list[str], options: Mapping[str, Any], feedback: Any,
             has_progress: bool = False, has_findings: bool = False) -> command.Result:
        """Runs the command. Its errors stop the algorithm, and so a model too."""
        try:
            result = command.run(name, paths, options, feedback.isCanceled,
                                 feedback.setProgress if has_progress else None)
        except command.Cancelled:
            raise core.QgsProcessingException(tr("Cancelled.")) from None
        except command.Failure as failure:
            raise core.QgsProcessingException(str(failure)) from None
        for text in result.warnings:
            feedback.pushWarning(text)
        if result.errors or result.code not in ((0, 1) if has_findings else (0,)):
            raise core.QgsProcessingException(str(result.failure()))
        for text in result.notes + ([] if has_findings else result.output.splitlines()):
            feedback.pushInfo(text)
        return result
