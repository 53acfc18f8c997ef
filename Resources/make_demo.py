#!/usr/bin/env python3
"""Writes demo.mid: the Old Hundredth (Genevan Psalter, 1551), in a harmonisation made for Pallet."""
import struct
from pathlib import Path

# Beats, then soprano, alto, tenor and bass.
LINES = [
    "2 G4 D4 B3 G2, 1 G4 D4 B3 G3, 1 F#4 D4 A3 D3, 1 E4 B3 G3 E3, "
    "1 D4 B3 F#3 B2, 2 G4 B3 G3 E3, 2 A4 D4 F#3 D3, 2 B4 D4 G3 G2",
    "2 B4 D4 G3 G3, 1 B4 D4 G3 G2, 1 B4 G4 D4 G3, 1 A4 F#4 D4 D3, "
    "1 G4 E4 B3 E3, 2 C5 G4 E4 C3, 2 B4 G4 D4 G3, 2 A4 F#4 D4 D3",
    "2 G4 E4 B3 E3, 1 A4 F#4 D4 D3, 1 B4 G4 D4 G3, 1 A4 F#4 D4 D3, "
    "1 G4 D4 B3 B2, 2 E4 C4 G3 C3, 2 F#4 C4 A3 A2, 2 G4 B3 G3 G2",
    "2 D5 G4 B3 G3, 2 B4 G4 D4 G2, 2 G4 E4 B3 E3, 1 A4 F#4 D4 D3, "
    "1 C5 A4 E4 A2, 2 B4 G4 D4 D3, 2 A4 F#4 C4 D3, 5 G4 D4 B3 G2",
]
GREAT, SWELL, PEDAL = 0, 1, 2
TICKS, BREATH = 480, 50
NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"]

Event = tuple[int, bytes]


def note_number(name: str) -> int:
    return NAMES.index(name[:-1]) + 12 * (int(name[-1]) + 1)


def verse(lines: list[str], manual: int, with_pedal: bool, tick: int) -> tuple[list[Event], int]:
    events: list[Event] = []
    for line in lines:
        for chord in line.split(", "):
            beats, *names = chord.split()
            keys = [(manual, note_number(name)) for name in names]
            if with_pedal:
                keys.append((PEDAL, note_number(names[-1])))
            end = tick + int(beats) * TICKS
            events += [(tick, bytes([0x90 + channel, note, 100])) for channel, note in keys]
            events += [(end - BREATH, bytes([0x80 + channel, note, 64])) for channel, note in keys]
            tick = end
        tick += TICKS
    return events, tick + TICKS


def main() -> None:
    play_over, tick = verse(LINES[:1], SWELL, False, 0)
    hymn, _ = verse(LINES, GREAT, True, tick)
    track, last = b"\x00\xff\x51\x03" + (520_000).to_bytes(3, "big"), 0
    for at, message in sorted(play_over + hymn):
        delta, last = at - last, at
        track += bytes([delta >> 7 | 128] if delta > 127 else []) + bytes([delta & 127]) + message
    track += b"\x00\xff\x2f\x00"
    header = struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, TICKS, b"MTrk", len(track))
    Path(__file__).with_name("demo.mid").write_bytes(header + track)


if __name__ == "__main__":
    main()
