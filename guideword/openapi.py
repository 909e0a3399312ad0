from typing import Any

_FROM_ANY_ROUTE = {
    "400": "Bad input, by field.",
    "401": "No valid token.",
    "403": "The role or the token does not allow this.",
    "404": "There is no such thing, or it is not the caller's to see.",
    "413": "The request is too large.",
    "415": "The body is not of the type that this route takes.",
    "429": "Too many requests. See `Retry-After`.",
    "503": "The database cannot be used just now. See `Retry-After`.",
}


def add_common_refusals(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """These come from below the views, which therefore do not list them."""
    content = {"application/json": {"schema": {"type": "object"}}}
    result["components"]["responses"] = {
        status: {"description": description, "content": content}
        for status, description in _FROM_ANY_ROUTE.items()
    }
    for operations in result["paths"].values():
        for operation in operations.values():
            for status in _FROM_ANY_ROUTE:
                operation["responses"].setdefault(status, {"$ref": f"#/components/responses/{status}"})
    return result
