"""`pep doppler` on simulated screenshots."""
from support import CommandTest


class Plausibility(CommandTest):
    def test_pep_too_short_for_a_heart_gets_a_warning(self):
        for bias_ms, warnings in ((0, 0), (-25, 1)):
            self.pep("simulate", "-o", "r.csv", "--screenshot", "e.png", "--pep", 45,
                     "--doppler-bias", bias_ms)
            result = self.json("doppler", "e.png", "--px-per-second", 300)
            self.assertEqual(sum("delay" in text for text in result["warnings"]), warnings)
