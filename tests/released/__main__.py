"""Records what a released program makes of the calls.toml and the inputs in a folder."""

import argparse
import json
import os
import shutil
import tempfile
from pathlib import Path

from released import routes
from released.calls import Release, Stage, interface
from support.neo4j import for_tests
from support.program import Starview


def keep(stage, name, content):
    """Puts a file in made/, where later calls read it. One that is made again must be the same."""
    for made in (stage.release.made, stage.folder / "made"):
        path = made / name
        assert not path.exists() or path.read_bytes() == content, f"{name} is made in two ways"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)


def record(stage):
    plan = stage.release.plan
    facts = {"version": Starview()("--version").stdout.strip(), "commands": interface(Starview())}
    facts |= {"calls": {}, "requests": {}}
    for call in plan.get("call", []):
        run, outputs = stage.run(call)
        facts["calls"][call["name"]] = {"status": run.returncode, "outputs": list(outputs)}
        for name, content in outputs.items():
            keep(stage, name, content)
        print(f"{run.returncode} {call['name']}\n{run.stderr}", end="")
    for server in plan.get("server", []):
        for name, (found, body) in routes.ask(stage, server).items():
            facts["requests"][name] = found
            if "." in name:
                keep(stage, name, body)
            print(found["status"], name)
    (stage.release.folder / "facts.json").write_text(json.dumps(facts, indent=1) + "\n")


def main():
    parser = argparse.ArgumentParser(prog="scripts/python -m released", description=__doc__)
    parser.add_argument("program", type=Path, help="the starview of that release")
    parser.add_argument("folder", type=Path, help="its folder in tests/released")
    options = parser.parse_args()
    release = Release(options.folder.resolve())
    if release.made.exists():
        parser.error(f"{release.made} exists, and a release is recorded only once")
    os.environ["STARVIEW"] = str(options.program.resolve())
    release.made.mkdir()
    try:
        with tempfile.TemporaryDirectory() as folder, for_tests(Path(folder, "neo4j")) as neo4j:
            record(Stage(release, neo4j, Path(folder, "stage")))
    except BaseException:
        shutil.rmtree(release.made)
        raise


main()
