"""The same minutes of a real recording are timed on the same wave, whatever comes before them."""
from public_data import PUBLIC_DATA, needs
from support import CommandTest

WHOLE, PIECE = PUBLIC_DATA / "long", PUBLIC_DATA / "bcg"
CHANNELS = ("--ecg", "ecg_ii_mv", "--bcg", "acc_y")


@needs(WHOLE)
@needs(PIECE)
class TwoDeepTroughs(CommandTest):
    """This patient's are 34 ms apart, and the recording's first beats favour the later one."""

    def test_range_of_the_whole_agrees_with_the_piece_cut_from_it(self):
        in_whole = self.json("analyze", WHOLE / "CP-41.csv.gz", *CHANNELS, "--from", 60,
                             "--to", 180)
        alone = self.json("analyze", PIECE / "CP-41.csv", *CHANNELS)
        self.assertAlmostEqual(in_whole["pep_ms"]["mean"], alone["pep_ms"]["mean"], delta=1)
