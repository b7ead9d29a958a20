"""The periods on the report of pep analyze: measures, changes, ensembles and corrections."""
import html
import re

import numpy as np

from test_ensembles import EnsembleTest, decision
from test_report import Report


class PeriodsOnThePage(EnsembleTest):
    def show(self, *words):
        self.found = self.periods(*words, "--report", "r.html")
        self.page = Report((self.folder / "r.html").read_text("utf-8"))
        self.assertNotRegex(self.page.text, r"nan(?!t)|\binf\b")
        self.ensembles = [plot for plot in self.page.plots if plot.title.startswith("Ensemble")]

    def columns(self, heading):
        """The table under a heading, as text, by its own headings."""
        table = re.search(f"<h2>{heading}.*?</table>", self.page.markup, re.S)[0]
        rows = [[html.unescape(re.sub("<[^>]*>", "", cell)).strip().replace("\u2212", "-")
                 for cell in re.split(r"<t[dh]\b[^>]*>", row)[1:]]
                for row in table.split("<tr>")[1:]]
        return {name: cells for name, *cells in zip(*rows)}

    def test_each_ensemble_has_the_planted_marks_of_its_sensor(self):
        for sensor, marks in (("icg", {"B": "pep_ms", "C": "c_ms", "X": "x_ms"}),
                              ("scg", {"AO": "pep_ms"}), ("bcg", {"I": "pep_ms"})):
            self.record("icg.csv", "--end-pep", 65, "--ramp", 30, sensor=sensor)
            self.show("--every", 20)
            self.assertEqual(len(self.ensembles), 3)
            for index, plot in enumerate(self.ensembles):
                self.assertEqual(set(plot.landmarks()), {"Q", *marks})
                for name, column in marks.items():
                    true_ms = self.true_mean(column, 20 * index, 20 * index + 20)
                    self.assertAlmostEqual(plot.landmarks()[name], true_ms, delta=3)

    def test_the_curve_peaks_at_c(self):
        self.record()
        self.show("--every", 60)
        (ms, height), = self.ensembles[0].paths("line blue")
        self.assertAlmostEqual(ms[height.argmax()], self.true_mean("c_ms", 0, 60), delta=5)

    def test_nothing_is_shown_unasked_and_no_more_than_12_from_first_to_last(self):
        self.record()
        self.show()
        self.assertNotRegex(self.page.markup, "<h2>(Measures|Change|Ensembles)")
        self.show("--every", 3)
        self.assertEqual(len(self.ensembles), 12)
        self.assertEqual([self.ensembles[at].title for at in (0, -1)],
                         ["Ensemble of 1", "Ensemble of 20"])

    def test_the_known_measures_and_their_changes_are_those_of_the_table(self):
        self.record("icg.csv", "--end-pep", 65, "--ramp", 30)
        self.show("--every", 20, "--baseline", 2)
        measures, changes = self.columns("Measures"), self.columns("Change")
        self.assertNotIn("Stroke volume (ml)", measures)
        np.testing.assert_allclose(np.array(measures["LVET (ms)"], float), self.found["lvet_ms"],
                                   atol=0.06)
        self.assertEqual(changes["Period"], ["1", "3"])
        cells = [cell.split("\u00b1") for cell in changes["PEP from Q (ms)"]]
        change, reach = np.array(cells, float).T
        np.testing.assert_allclose(change, self.found["pep_q_change_ms"][::2], atol=0.06)
        np.testing.assert_allclose(change + reach, self.found["pep_q_change_high_ms"][::2],
                                   atol=0.11)

    def test_what_a_person_corrected_or_dropped_is_shown_as_such(self):
        self.record()
        self.show("--every", 20, *self.write_corrections(
            decision(2, "corrected", marks_ms={"b": 100}), decision(3, "dropped"), rater="<b>"))
        self.assertEqual(self.columns("Periods")["Note"], ["", "corrected", "dropped"])
        self.assertIn("corrections by <b>", self.page.text)
        _, corrected = self.ensembles
        self.assertAlmostEqual(corrected.landmarks()["B"], 100, delta=0.5)
        self.assertAlmostEqual(corrected.points("points orange open")[0, 0],
                               self.true_mean("pep_ms", 20, 40), delta=3)
        self.assertEqual(int(self.page.row("dropped")[0]),
                         np.sum(self.beats["status"] == "dropped"))
        self.assertNotIn("noisy", self.page.text)
        np.testing.assert_allclose(self.page.plot("PEP").spans("band orange open"), [(40, 60)],
                                   atol=1)
