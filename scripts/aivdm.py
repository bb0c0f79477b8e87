"""Writes AIS sentences, for the sample log and the tests. A field is (value, number of bits)."""
from functools import reduce
from operator import xor
from typing import List, Sequence, Tuple, Union

Field = Tuple[Union[int, str], int]

INLAND = 200
PAYLOAD_LENGTH = 60


def checksummed(text: str) -> str:
    return f"{text}*{reduce(xor, text.encode()):02X}"


def bits_of(value: Union[int, str], count: int) -> str:
    if isinstance(value, str):
        return "".join(f"{ord(c) % 64:06b}" for c in value.ljust(count // 6, "@"))
    return f"{value % (1 << count):0{count}b}"


def sentences(fields: Sequence[Field], sequence: int = 0, channel: str = "A") -> List[str]:
    bits = "".join(bits_of(*field) for field in fields)
    fill = -len(bits) % 6
    codes = [int(bits[at:at + 6].ljust(6, "0"), 2) for at in range(0, len(bits), 6)]
    payload = "".join(chr(code + (48 if code < 40 else 56)) for code in codes)
    parts = [payload[at:at + PAYLOAD_LENGTH] for at in range(0, len(payload), PAYLOAD_LENGTH)]
    return ["!" + checksummed(f"AIVDM,{len(parts)},{number},{sequence if parts[1:] else ''},"
                              f"{channel},{part},{fill if number == len(parts) else 0}")
            for number, part in enumerate(parts, 1)]


def header(message_type: int, mmsi: int) -> List[Field]:
    return [(message_type, 6), (0, 2), (mmsi, 30)]


def place(longitude: float, latitude: float) -> List[Field]:
    return [(round(longitude * 600000), 28), (round(latitude * 600000), 27)]


def day_and_time(month: int, day: int, hour: int, minute: int) -> List[Field]:
    return [(month, 4), (day, 5), (hour, 5), (minute, 6)]


def broadcast(mmsi: int, function: int) -> List[Field]:
    return header(8, mmsi) + [(0, 2), (INLAND, 10), (function, 6)]


def addressed(mmsi: int, recipient: int, function: int) -> List[Field]:
    return header(6, mmsi) + [(0, 2), (recipient, 30), (0, 2), (INLAND, 10), (function, 6)]


def movement(longitude: float, latitude: float, knots: float, course: float,
             second: int) -> List[Field]:
    return [(round(knots * 10), 10), (1, 1), *place(longitude, latitude),
            (round(course * 10) % 3600, 12), (round(course) % 360, 9), (second, 6)]


def class_a_position(mmsi: int, moving: List[Field], status: int = 0,
                     blue_sign: int = 0) -> List[Field]:
    return header(1, mmsi) + [(status, 4), (-128, 8), *moving, (blue_sign, 2), (0, 23)]


def class_b_position(mmsi: int, moving: List[Field]) -> List[Field]:
    return header(18, mmsi) + [(0, 8), *moving, (0, 29)]


def dimensions(length: int, beam: int) -> List[Field]:
    stern, starboard = length // 5, beam // 2
    return [(length - stern, 9), (stern, 9), (beam - starboard, 6), (starboard, 6)]


def voyage(mmsi: int, name: str, ship_type: int, size: List[Field], eta: List[Field],
           draught: float, destination: str) -> List[Field]:
    return header(5, mmsi) + [(1, 2), (0, 30), ("", 42), (name, 120), (ship_type, 8), *size, (3, 4),
                              *eta, (round(draught * 10), 8), (destination, 120), (0, 2)]
