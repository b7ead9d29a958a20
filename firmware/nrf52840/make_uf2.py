"""Wraps a flash image in the UF2 blocks that the XIAO BLE's bootloader takes.

Usage: make_uf2.py IMAGE.bin IMAGE.uf2
"""
import struct
import sys
from pathlib import Path

APPLICATION_ADDRESS = 0x27000  # as in xiao_ble.ld
NRF52840_FAMILY = 0xADA52840
HAS_FAMILY = 0x2000
OPENING_MAGIC = (0x0A324655, 0x9E5D5157)
CLOSING_MAGIC = 0x0AB16F30
PAYLOAD_BYTES = 256  # the only size that the bootloader accepts
BLOCK = struct.Struct("<8I476sI")


def to_uf2(image: bytes) -> bytes:
    offsets = range(0, len(image), PAYLOAD_BYTES)
    return b"".join(
        BLOCK.pack(*OPENING_MAGIC, HAS_FAMILY, APPLICATION_ADDRESS + offset, PAYLOAD_BYTES, number,
                   len(offsets), NRF52840_FAMILY,
                   image[offset:offset + PAYLOAD_BYTES].ljust(PAYLOAD_BYTES, b"\xff"),
                   CLOSING_MAGIC)
        for number, offset in enumerate(offsets))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    Path(sys.argv[2]).write_bytes(to_uf2(Path(sys.argv[1]).read_bytes()))
