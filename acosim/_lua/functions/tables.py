"""Reading a script's own data from a table."""

from typing import Any

from acosim._base.errors import InputError
from acosim._base.spelling import called_from
from acosim._formats.options import LAYOUT_OPTIONS, checked
from acosim._lua.arguments import Call, decoded
from acosim._lua.functions.graphs import file_to_read

_OPTIONS = ("columns", "encoding", "decimal", *LAYOUT_OPTIONS)


def read_table(call: Call) -> tuple[Any, ...]:
    from acosim._formats.tables import records

    path, (options, wanted) = file_to_read(call), _options(call)
    call.scenario.inputs.looked_for(path)
    with called_from("lua"):
        return tuple(records.read(path, checked(options), wanted))


def _options(call: Call) -> tuple[dict[str, Any], list[str]]:
    """Those of any table, and the columns that the script wants."""
    given = call.raw(2)
    if given is not None and call.kind(given) != "table":
        raise call.bad(2, "table", given)
    options, wanted = {}, []
    for key, value in () if given is None else list(given.items()):
        if (name := call.scalar(2, key)) not in _OPTIONS:
            raise InputError(f"there is no option {name!r}, only {', '.join(_OPTIONS)}")
        if name == "columns":
            for heading in call.items(2, value, "for 'columns', list"):
                if type(heading) is not bytes:
                    raise call.bad(2, "in 'columns', string", heading)
                wanted.append(decoded(heading))
        elif call.kind(value) in ("string", "number"):
            options[str(name)] = call.scalar(2, value)
        else:
            raise call.bad(2, f"for {name!r}, string or number", value)
    return options, wanted
