"""Runs clang-tidy once on each C++ file of a configured build folder."""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def sources_of(file: str) -> set[str]:
    """The file itself, or those that it joins for a unity build."""
    if Path(file).parent.name != "Unity":
        return {file}
    return set(re.findall(r'#include "(.*)"', Path(file).read_text()))


def main() -> int:
    commands = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    # Some sources are built twice, such as the parsers under the sanitizers. One check is enough.
    once, checked = {}, set[str]()
    for command in commands:
        if unchecked := sources_of(command["file"]) - checked:
            once[command["file"]] = command
            checked |= unchecked
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "compile_commands.json").write_text(json.dumps(list(once.values())))

        def passes(file: str) -> bool:
            run = subprocess.run(["clang-tidy", "-quiet", "-p", folder, file], capture_output=True)
            if run.returncode != 0:
                print(run.stdout.decode(), run.stderr.decode(), flush=True)
            return run.returncode == 0

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(passes, once))
    print(f"clang-tidy: {sum(results)} of {len(results)} files are clean")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
