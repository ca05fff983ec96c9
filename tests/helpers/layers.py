"""No dbt model reads one of a later layer. `make lint` runs this on the parsed project."""

import json
import sys
from pathlib import Path

LAYERS = [
    "staging",
    "intermediate/market",
    "intermediate/methods",
    "intermediate/analysis",
    "marts",
]


def breaches(manifest):
    models = {key: n for key, n in manifest["nodes"].items() if n["resource_type"] == "model"}
    layers = {}
    for key, model in models.items():
        found = [i for i, layer in enumerate(LAYERS) if model["path"].startswith(f"{layer}/")]
        layers[key] = found[0] if found else None
    for key, model in models.items():
        if layers[key] is None:
            yield f"{model['path']} is in none of the layers: {', '.join(LAYERS)}."
            continue
        for read in model["depends_on"]["nodes"]:
            if (layers.get(read) or 0) > layers[key]:
                yield f"{model['path']} reads {models[read]['path']}, of a later layer."


if __name__ == "__main__":
    sys.exit("\n".join(breaches(json.loads(Path(sys.argv[1]).read_text()))) or None)
