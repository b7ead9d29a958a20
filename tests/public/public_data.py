"""Where the public recordings are. The environment variable PEP_PUBLIC_DATA names the folder."""
import os
import unittest
from pathlib import Path

PUBLIC_DATA = Path(os.environ["PEP_PUBLIC_DATA"])


def needs(folder):
    """Skips a test or a class, visibly, where that folder of recordings is absent."""
    return unittest.skipUnless(folder.is_dir(), f"{folder} is absent")
