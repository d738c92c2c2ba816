"""Calls a mock of the JAX-WS Lab service by the WSDL at the argument, and prints what came back."""

import json
import sys

from loopback import client_for
from zeep.exceptions import Fault

client = client_for(sys.argv[1])
lab = client.service
shape = lab.fit(client.get_type("{urn:lab}circle")(label="é", radius=3))
greeted = lab.greet("Hello", _soapheaders={"Session": {"token": "t&1", "calls": 2**63 - 2}})
try:
    lab.reserve("é<1>", 5)
except Fault as fault:
    shortage = fault.detail.find("{urn:lab}NoStock")
    failure = [fault.message, shortage.findtext("sku"), shortage.findtext("available")]

print(
    json.dumps(
        [
            [shape._xsd_type.name, shape.label, str(shape.side)],
            [greeted.body["return"], str(greeted.header.Session.calls)],
            failure,
        ]
    )
)
