"""The man page, the bash completion and the listing, against the help."""
import os
import pty
import re
import select
import shutil
import subprocess
import unittest

from support import HANG_S, WRONG_CALL, CommandTest


class Manual(CommandTest):
    def setUp(self):
        super().setUp()
        self.commands = self.json("help")["commands"]
        self.write("pep.bash", self.pep("help", "--bash-completion").stdout)

    def offers(self, *words):
        script = ('source ./pep.bash; COMP_WORDS=(pep "$@"); COMP_CWORD=$#; _pep; '
                  'echo "${COMPREPLY[@]}"')
        return subprocess.check_output(["bash", "-uc", script, "bash", *words], cwd=self.folder,
                                       text=True).split()

    def typed(self, keys):
        """The arguments that pep gets when these keys are pressed in an interactive bash."""
        self.write("rc", "source ./pep.bash; pep() { printf '<%s>' \"$@\"; echo; exit; }\n")
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        with subprocess.Popen(["bash", "--rcfile", "rc", "-i"], cwd=self.folder, stdin=terminal,
                              stdout=subprocess.PIPE, stderr=terminal, start_new_session=True,
                              env={"HOME": str(self.folder), "TERM": "dumb"}, text=True) as bash:
            select.select([keyboard], [], [], HANG_S)
            os.write(keyboard, f"{keys}\n".encode())
            printed = bash.communicate(timeout=HANG_S)[0]
        os.close(terminal)
        return re.findall("<(.*?)>", printed)

    def test_listing_has_the_commands_and_options_of_the_help(self):
        overview = self.pep("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        self.assertEqual([command["name"] for command in self.commands],
                         re.findall(r"^  (\w+)", overview, re.M))
        for command in self.commands:
            names = [option["name"] for option in command["options"]]
            text = self.pep(command["name"], "--help").stdout
            self.assertEqual(names, re.findall(r"^  (?:-o, )?--(\S+)", text, re.M))
            self.assertEqual(len(names), len(set(names)))
        self.refuses(WRONG_CALL, ("help", "--html"), "--html")

    @unittest.skipUnless(shutil.which("groff"), "groff is not installed")
    def test_page_is_typeset_without_a_warning_and_says_all_that_the_help_does(self):
        done = subprocess.run(["groff", "-man", "-ww", "-Tutf8", "-P-cbou"], check=True,
                              input=self.pep("help", "--man").stdout, capture_output=True,
                              encoding="utf-8")
        self.assertEqual(done.stderr, "")
        for command in self.commands:
            section = re.search(rf"^PEP {command['name'].upper()}\n(.*?)^\S", done.stdout,
                                re.M | re.S)[1]
            text = self.pep(command["name"], "--help").stdout
            self.assertEqual("".join(section.split()),
                             re.sub(r"\s|^usage:|Options:|(?<=Examples):", "", text))

    def test_every_command_option_and_choice_is_completed(self):
        for command in self.commands:
            name = command["name"]
            self.assertIn(name, self.offers(name[:2]))
            self.assertIn(name, self.offers("help", ""))
            self.assertEqual(self.offers(name, "--"),
                             [f"--{option['name']}" for option in command["options"]] + ["--help"])
            for option in command["options"]:
                self.assertEqual(self.offers(name, f"--{option['name']}", ""),
                                 option.get("choices", []))

    def test_tab_completes_in_an_interactive_bash(self):
        self.write("my rest.csv", "")
        self.assertEqual(self.typed("pep ana\tmy\t--meth\tcl\t--origin=q\t--epochs my\t--ecg my\t"),
                         ["analyze", "my rest.csv", "--method", "classic", "--origin=q",
                          "--epochs", "my rest.csv", "--ecg", "my"])
