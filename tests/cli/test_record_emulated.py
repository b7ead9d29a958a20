"""`pep record` against the firmware image in its emulator."""
import unittest

import recorder
from cable import EmulatedDevice
from support import PEP

EMULATOR = PEP.parent / "firmware" / "pep-emulator"
IMAGE = PEP.parent / "firmware" / "pep-xiao-ble.elf"


@unittest.skipUnless(EMULATOR.exists() and IMAGE.exists(), f"{IMAGE} or its emulator is not built")
class EmulatedImage(recorder.AnyDevice, recorder.RecordTest):
    def device(self):
        return EmulatedDevice(EMULATOR, IMAGE, self.folder / "planted.csv")
