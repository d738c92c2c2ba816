"""Calls the Lab class by the WSDL at the first argument, in the style of the second, and prints what came back."""

import json
import math
import sys
from datetime import datetime
from decimal import Decimal

from loopback import client_for
from zeep import xsd
from zeep.exceptions import Fault

wsdl, style, text = sys.argv[1:]
client = client_for(wsdl)
lab = client.service


def array(values, name="ArrayOfstring"):
    if values is None:
        return xsd.Nil
    if style != "encoded":
        return {"item": [xsd.Nil if value is None else value for value in values]}
    # An encoded array needs its type, and cannot be made from an empty list.
    array_type = client.get_type("{http://www.ptc.com/infoengine/soap/rpc/message/}" + name)
    return array_type(values) if values else {"_value_1": xsd.SkipValue}


def items(value, name="item"):
    if value is None or isinstance(value, list):
        return value
    return value["_value_1" if style == "encoded" else name]


def part(value):
    return value and [value.name, str(value.id), items(value.tags), part(value.parent)]


def rows(group):
    return [
        [f"{each.Name}={','.join(map(str, each.Value))}" for each in items(row.Attributes, "Attribute")]
        for row in items(group.Elements, "Element")
    ]


def failure():
    try:
        lab.reserve("é<1>")
    except Fault as fault:
        return [fault.code.split(":")[1], fault.message]


results = {
    "spell": [lab.spell(each) for each in (text, "", xsd.Nil)],
    "compose": lab.compose(array(list(map(ord, text)), "ArrayOfint")),
    "subtract": str(lab.subtract(2**63 - 1, 1)),
    "negate": str(lab.negate(Decimal("12345678901234567890.1234567891"))),
    "half": [lab.half(5.0), lab.half(-math.inf) == -math.inf],
    "invert": lab.invert(False),
    "nextDay": round(lab.nextDay(datetime.fromisoformat("2024-02-29T05:44:59.123+05:45")).timestamp() * 1000),
    "bracket": [items(lab.bracket(array(each))) for each in ([], ["a"], ["a", None, "", "a"], None)],
    "revise": part(lab.revise({"name": "bolt", "id": 2**63 - 2, "tags": array(["M8"])})),
    "reserve": failure(),
    "stock": rows(lab.stock("A")),
    "report": lab.report("é<1>"),
}
print(json.dumps(results))
