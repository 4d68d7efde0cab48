"""Audits mixtures of the pages of each two copies in a row. Those of the last two must hold both COMMITs."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

PAGE = 4096
dice = random.Random(1)
copies = sorted(Path("copies").iterdir(), key=lambda path: int(path.name))
pairs = list(zip(copies, copies[1:]))
for old, new in dice.sample(pairs[:-1], min(12, len(pairs) - 1)) + pairs[-1:]:
    for share in (0, 0.1, 0.5, 0.5, 0.9, 0.99):
        shutil.rmtree("mixed", ignore_errors=True)
        shutil.copytree(old, "mixed")
        for file in new.iterdir():
            before = (old / file.name).read_bytes() if (old / file.name).exists() else b""
            with open(file, "rb") as after, open(f"mixed/{file.name}", "wb") as mixed:
                while page := after.read(PAGE):
                    was = before[mixed.tell() : mixed.tell() + len(page)].ljust(len(page), b"\0")
                    mixed.write(page if dice.random() < share else was)
        seen = subprocess.run(["timeout", "5", "./audit"], capture_output=True, text=True).stdout.split()
        if seen[:1] != ["0600"] or (new == copies[-1] and seen[1] < "2"):
            print(f"copies {old.name} and {new.name}, {share:.0%} new pages: audit shows {seen}")
            sys.exit()
print("every mixture is sound")
