"""Runs clang-tidy once on each C++ file of a configured build folder."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def main() -> int:
    # The parsers are built twice, and clang-tidy would check them once for each command.
    commands = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    once = {command["file"]: command for command in reversed(commands)}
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
