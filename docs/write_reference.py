"""Write the two reference pages from the schema and the parameter catalogue: `make reference`."""

from pathlib import Path

from wtwrap import Cluster, OutsideStudy, Plan, Study
from wtwrap.engines.openfast.catalogue import MODULES, VERSION, catalogue

GENERATED = "<!-- Written by `make reference`. -->"
LIMITS = {"minimum": ">=", "exclusiveMinimum": ">", "maximum": "<=", "ge": ">=", "gt": ">", "le": "<="}


def table(headings: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [headings, ["---"] * len(headings), *rows])


def keys_page() -> str:
    models = {}
    for schema in (model.model_json_schema() for model in (Study, OutsideStudy, Cluster, Plan)):
        models |= {schema["title"]: schema} | schema.get("$defs", {})
    parts = ["# Keys of the YAML files", GENERATED]
    parts.append("A table row, such as a `TubeStation`, is a list in the order of its keys, or a mapping.")
    for name, model in models.items():
        rows = []
        for key, field in model["properties"].items():
            options = [field, *field.get("anyOf", [])]
            options += [
                o[part] for o in options for part in ("items", "additionalProperties") if isinstance(o.get(part), dict)
            ]
            allowed = [f"{sign} {o[limit]:.10g}" for o in options for limit, sign in LIMITS.items() if limit in o]
            allowed += [f"`{value}`" for o in options for value in o.get("enum", [])]
            allowed += [f"[{n}](#{n.lower()})" for o in options if (n := o.get("$ref", "").rpartition("/")[2])]
            default = field.get("default", "required")
            shown = "" if default in (None, "") or isinstance(default, dict) else str(default)
            rows.append([f"`{key}`", field.get("unit", ""), shown, ", ".join(allowed), field["description"]])
        parts += [f"## {name}", table(["Key", "Unit", "Default", "Allowed", "Meaning"], rows)]
    return "\n\n".join(parts) + "\n"


def parameters_page() -> str:
    parts = [f"# OpenFAST {VERSION} parameters", GENERATED]
    parts.append("Each is reached as `Module.Name` in [`overrides`](studies.md#overrides).")
    parts.append("wtwrap replaces a default where the model or the case calls for another value.")
    for module in MODULES:
        rows = [
            [f"`{p.name}`", p.type, p.unit, p.default_text or "from the model", p.limits, p.help]
            for p in catalogue(module).values()
            if p.type != "count"
        ]
        parts += [f"## {module}", table(["Name", "Type", "Unit or columns", "Default", "Limits", "Meaning"], rows)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    for file, page in (("keys.md", keys_page), ("parameters.md", parameters_page)):
        Path(__file__).with_name(file).write_text(page(), encoding="utf-8", newline="\n")
