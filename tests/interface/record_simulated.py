"""Runs `pep record` on the device logic, and leaves device.csv and device.beats.csv."""
from cable import Cable, HostDevice
from differences import run
from support import PEP, parse_table

RATE_HZ = 100

signals = parse_table(run(PEP, "simulate", "--fs", RATE_HZ, "--adc-bits", 12, "-o", "-"))
cable = Cable(HostDevice(signals, RATE_HZ))
try:
    run(PEP, "record", cable.port, "-o", "device", "--fs", RATE_HZ, "--duration", 6)
finally:
    cable.pull()
