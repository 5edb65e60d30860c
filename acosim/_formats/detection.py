"""Telling a file's format by its name and its content."""

import re
from pathlib import Path

from acosim._base.errors import InputError
from acosim._base.files import PathLike

SUFFIXES = {
    ".wf": "wf",
    ".gr": "dimacs",
    ".tntp": "tntp",
    ".graphml": "graphml",
    ".gml": "gml",
    ".mtx": "mtx",
    ".map": "map",
    ".tsp": "tsplib",
    ".atsp": "tsplib",
    ".vrp": "vrplib",
}
TABLES = {".csv": ",", ".tsv": "\t"}
_COMMENTS = r"\A(?:\s*[#%].*\n)*\s*"
_SIGNATURES = {
    "graphml": r"<graphml",
    "mtx": r"\A\s*%%?MatrixMarket",
    "gml": r"\A(?:\s*(?:#|Creator\b|Version\b).*\n)*\s*graph\s*\[",
    "map": r"\A\s*type\s+octile\b",
    "tntp": r"<END OF METADATA>",
    "dimacs": r"^\s*p\s+sp\s+\d",
    "solomon": r"^[ \t]*(VEHICLE(\s+NUMBER\s+\d|\s*\n\s*NUMBER\b)|NUMBER[ \t]+CAPACITY[ \t]*$)",
    "vrplib": r"^[ \t]*(TYPE[ \t]*:[ \t]*\w*VRP|CAPACITY[ \t]*:[\s\S]*_SECTION|DEMAND_SECTION)",
    "tsplib": r"^\s*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:",
    "wf": r"\A(\s*#.*\n)*\s*\d+[ \t]*\n",
}
_NETWORKX = _COMMENTS + r"[^{\n]+[ \t,;]\{(['\"].*)?\}[ \t]*$"
# Formats that are known and not read, each with its suffixes and how it begins.
_FOREIGN = {
    "GEXF": ((".gexf",), r"<gexf"),
    "Pajek": ((".paj",), _COMMENTS + r"\*(vertices|network)\b"),
    "Graphviz": ((".dot", ".gv"), r"\A\s*(strict\s+)?(di)?graph\b[^\n\[]*\{"),
    "GDF": ((".gdf",), r"\Anodedef>"),
    "LEDA": ((".gw",), r"^LEDA\.GRAPH"),
    "METIS": ((".metis",), None),
    "an adjacency list": ((".adjlist",), None),
    "GeoJSON": ((".geojson",), r'\A\s*\{[\s\S]*"FeatureCollection"'),
    "JSON": ((".json",), r'\A\s*(\[\s*)?\{\s*"'),
    "OpenStreetMap XML": ((".osm",), r"<osm\b"),
    "GPX": ((".gpx",), r"<gpx\b"),
    "KML": ((".kml",), r"<kml\b"),
    "XML or HTML": ((), r"\A\s*<(\?xml|!doctype|html)"),
}
_ADVICE = "which acosim does not read; save it as GraphML, or as a table in CSV"


def suffix(path: PathLike) -> str:
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def _is_qaplib(text: str) -> bool:
    """Other formats use the suffix .dat too, so the count of numbers decides."""
    first = re.match(r"\s*([0-9]{1,4})([ \t]+[^\s]+)?[ \t]*\n", text)
    return bool(first and len(text[first.end() :].split()) == 2 * int(first[1]) ** 2)


def detect(path: PathLike, text: str) -> str | None:
    """None stands for a table."""

    def has(signature: str | None) -> bool:
        return bool(signature and re.search(signature, text[:20_000], re.MULTILINE | re.IGNORECASE))

    ending = suffix(path)
    if ending == ".vrp" and has(_SIGNATURES["solomon"]):
        return "solomon"
    if ending in SUFFIXES and not (ending == ".gml" and text.lstrip().startswith("<")):
        return SUFFIXES[ending]
    if has(_NETWORKX) and not text.lstrip().startswith(("<", "[")):
        return "networkx"
    if ending in TABLES:
        return None
    if ending == ".dat" and _is_qaplib(text):
        return "qaplib"
    if re.fullmatch(r"mknap(1|cb\d)\.txt(\.gz)?", Path(path).name):  # OR-Library's own
        return "mknap"
    for name, signature in _SIGNATURES.items():
        if has(signature):
            return name
    for name, (suffixes, beginning) in _FOREIGN.items():
        if ending in suffixes or has(beginning):
            raise InputError(f"this is {name}, {_ADVICE}")
    return None
