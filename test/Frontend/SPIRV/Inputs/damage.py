"""Changes words of a module at random, and checks that slxc ends in good order."""

import array
import random
import subprocess
import sys
from pathlib import Path


def main(module: str, folder: str, count: str) -> None:
    """Compiles `count` damaged copies of `module` in one run."""
    chance = random.Random(1)
    Path(folder).mkdir(exist_ok=True)
    copies = [Path(folder, f"{number}.spv") for number in range(int(count))]
    for copy in copies:
        words = array.array("I", Path(module).read_bytes())
        # Small words are ids, and another id often leaves the module valid.
        ids = [at for at in range(5, len(words)) if words[at] < words[3]]
        if chance.random() < 0.8:
            words[chance.choice(ids)] = chance.randrange(words[3])
        else:
            words[chance.randrange(len(words))] ^= 1 << chance.randrange(32)
        copy.write_bytes(words.tobytes())
    command = ["slxc", "--verify-each", "-o", folder, *map(str, copies)]
    run = subprocess.run(command, capture_output=True, check=False)
    assert run.returncode == 1, run.stderr[-2000:]
    assert b"invalid IR" not in run.stderr, run.stderr
    assert any(copy.with_suffix(".shbin").exists() for copy in copies)


main(*sys.argv[1:])
