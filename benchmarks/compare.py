"""relibook beside other engines on RTS-79, on one core, on Linux: python benchmarks/compare.py

Each rival is installed from PyPI into an environment of its own, .venv-NAME, which is kept.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from engines import YEARS

import relibook as rb

HERE = Path(__file__).resolve().parent
RIVALS = {
    "gen_adequacy": ["gen-adequacy==0.5.0"],
    "riskmodels": ["riskmodels==2.3.0", "pydantic<2"],  # needs a C compiler
    "assetra": ["assetra==2026.8.12"],
}


def python_for(engine: str) -> Path | None:
    if engine not in RIVALS:
        return Path(sys.executable)
    folder = HERE.parent / f".venv-{engine}"
    if not folder.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    python = folder / "bin/python"
    done = subprocess.run([python, "-m", "pip", "install", *RIVALS[engine]], capture_output=True)
    return None if done.returncode else python


def main() -> None:
    system = rb.rts79()
    units = [
        {"mw": int(u.capacity_mw), "rate": u.outage_rate, "mttr": u.mttr, "count": u.count}
        for u in system.units
    ]
    given = json.dumps({"units": units, "load": system.load.mw.tolist()})
    pythons = {engine: python_for(engine) for engine in ("relibook", *RIVALS)}
    exact, run = rb.exact(system), rb.simulate(system, YEARS, seed=1)
    # gen-adequacy rounds the load to whole MW for EENS.
    slack = {
        "exact": (1e-3, 0.01 * exact.eens),
        "simulate": (4 * run.lole.stderr, 4 * run.eens.stderr),
    }
    print(
        "| Task | Engine | ms | × relibook | Peak MB | LOLE | EENS |\n|---|---|---|---|---|---|---|"
    )
    for task, (lole_slack, eens_slack) in slack.items():
        for engine, python in pythons.items():
            if (engine, task) == ("assetra", "exact"):
                continue  # it has no exact method
            if python is None:
                print(f"| {task} | {engine} | did not install |")
                continue
            command = [python, HERE / "engines.py", f"{engine}_{task}"]
            output = subprocess.check_output(
                command, input=given, text=True, env=os.environ | {"OMP_NUM_THREADS": "1"}
            )
            seconds, megabytes, lole, eens = json.loads(output.splitlines()[-1])
            if engine == "relibook":
                ours = seconds
            times = f"{1000 * seconds:.2f} | {seconds / ours:.1f} | {megabytes:.0f}"
            print(
                f"| {task} | {engine} | {times} | {lole:.3f} | {f'{eens:.0f}' if eens else ''} |",
                flush=True,
            )
            if abs(lole - exact.lole) > lole_slack or (
                eens and abs(eens - exact.eens) > eens_slack
            ):
                sys.exit(f"{engine} does not agree with the exact values.")


if __name__ == "__main__":
    main()
