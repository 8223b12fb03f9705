import random
import subprocess
import sys
import time

import resources
from app.recovery import abandoned_copies
from model.storage.file import load
from model.units import to_feet

KILLS = 8


def feet_of(design):
    return to_feet(design.by_id["B"].position)


def test_an_editor_killed_while_saving_loses_nothing(design_file, preferences):
    chance, folder = random.Random(3), preferences.recovery_folder
    for first_ft in range(20_100, 20_100 + 100 * KILLS, 100):
        command = ["-m", "tests.app.keep_saving", design_file, folder, str(first_ft)]
        with subprocess.Popen(
            [sys.executable, *command], stdout=subprocess.PIPE, text=True, cwd=resources.ROOT.parent
        ) as editor:
            said = [editor.stdout.readline() for _ in range(2)]
            began = time.perf_counter()
            said += [editor.stdout.readline() for _ in range(2)]
            time.sleep(chance.random() * (time.perf_counter() - began))  # somewhere in a round
            editor.kill()
            said += editor.stdout.readlines()
        reached = {line.split()[0]: int(line.split()[1]) for line in said if line.endswith("\n")}

        kept = [feet_of(load(design_file))]
        assert kept[0] - reached["saved"] in (0, 1)
        for copy in abandoned_copies(folder):
            assert copy.design is not None, copy.problem
            kept.append(feet_of(copy.design))
            copy.discard()
        assert max(kept) >= reached["protected"]
