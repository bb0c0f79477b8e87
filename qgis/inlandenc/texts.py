"""The plugin's texts in the language of QGIS, from translations.tsv."""
import csv
import functools
from pathlib import Path

from qgis.core import QgsApplication

FOLDER = Path(__file__).parent


@functools.lru_cache(maxsize=None)
def _translations(language: str) -> dict[str, str]:
    with open(FOLDER / "translations.tsv", encoding="utf-8", newline="") as table:
        rows = csv.DictReader((line for line in table if not line.startswith("#")),
                              delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row["en"]: row[language] for row in rows if row.get(language)}


def own_language() -> str:
    """That of QGIS if the plugin has it too and it is not English; else empty."""
    language = str(QgsApplication.locale()[:2].lower())
    return language if language in ("ru", "zh") else ""


def tr(text: str) -> str:
    return _translations(own_language()).get(text, text)
