"""put_state.py SESSION_FOLDER STATE: puts a state into the plugin of a saved Ardour session, as its window would have."""
import base64
import json
import re
import struct
import sys
from pathlib import Path
from xml.etree import ElementTree

FIRST_STOP = 14
JUCE_DIGITS = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"


def put_into_vst3(processor: ElementTree.Element, state: bytes) -> None:
    # Ardour keeps each parameter's value beside the state.
    drawn = json.loads(state)["drawnSlots"]
    for values in (processor.findall("vst3/Port"), processor.findall("Controllable")):
        for slot, value in enumerate(values[FIRST_STOP : FIRST_STOP + 256]):
            value.set("value", "1" if slot in drawn else "0")
    chunk = processor.find("vst3/chunk")
    head = base64.b64decode(chunk.text)[:40]
    index = b"List" + struct.pack("<I4sQQ", 1, b"Comp", 48, len(state))
    chunk.text = base64.b64encode(head + struct.pack("<Q", 48 + len(state)) + state + index).decode()


def put_into_lv2(file: Path, state: bytes) -> None:
    bits = int.from_bytes(state, "little")
    digits = "".join(JUCE_DIGITS[bits >> shift & 63] for shift in range(0, 8 * len(state), 6))
    file.write_text(re.sub(r'(StateString> ")[^"]*', rf"\g<1>{len(state)}.{digits}", file.read_text()))


folder, text = Path(sys.argv[1]), sys.argv[2].encode()
session = ElementTree.parse(folder / "test.ardour")
for found in session.iterfind(".//Processor[@type='vst3']"):
    put_into_vst3(found, text)
    # With no one to ask for "Stereo", Ardour makes a track of all 18 outputs and pans them round a circle.
    for panner in session.iterfind(".//Route[@name='organ']//PannerShell"):
        panner.set("bypassed", "1")
    session.write(folder / "test.ardour")
for found in folder.glob("plugins/*/*/state.ttl"):
    put_into_lv2(found, text)
