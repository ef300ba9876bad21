"""The names in an OpenAPI schema that a generated client depends on.

To pin those of a release: python -m tests.support.schema_names < schema.json > tests/data/api/VERSION.json
"""

import json
import sys


def names_within(part):
    """The shapes that a part of the schema refers to, and the values that it lists, at any depth."""
    if isinstance(part, list):
        for item in part:
            yield from names_within(item)
    elif isinstance(part, dict):
        if "$ref" in part:
            yield part["$ref"].rpartition("/")[2]
        for value in part.get("enum", []):
            yield f"= {value}"
        yield from names_within(list(part.values()))


def labelled(label, part):
    return {label} | {f"{label} {name}" for name in names_within(part)}


def names_of_operation(operation):
    names = {f"tag {tag}" for tag in operation["tags"]}
    names.add(f"first tag {operation['tags'][0]}")
    for parameter in operation.get("parameters", []):
        names |= labelled(f"parameter {parameter['name']}", parameter)
    if "requestBody" in operation:
        names |= labelled("body", operation["requestBody"])
    for status, answer in operation["responses"].items():
        names |= labelled(status, answer)
    return names


def names_of_shape(shape):
    names = {f"= {value}" for value in shape.get("enum", [])}
    for name, field in shape.get("properties", {}).items():
        names |= labelled(name, field)
    return names


def names_in(schema):
    names = {}
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            names[f"operation {operation['operationId']}"] = {route} | names_of_operation(operation)
    for name, shape in schema["components"]["schemas"].items():
        names[f"shape {name}"] = names_of_shape(shape)
    return names


if __name__ == "__main__":
    found = names_in(json.load(sys.stdin))
    lines = [f"{json.dumps(owner)}: {json.dumps(sorted(found[owner]))}" for owner in sorted(found)]
    print("{", ",\n".join(lines), "}", sep="\n")
