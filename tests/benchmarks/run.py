"""Measure the operators and solvers, and write the tables of the performance appendix.

Run it with `make bench`, on an idle Linux or macOS machine. It imports nothing heavy, because a
child process starts with its parent's peak memory.
"""

import argparse
import json
import math
import os
import platform
import re
import subprocess
import sys
import tempfile
import threading
from importlib.metadata import version
from pathlib import Path
from time import perf_counter

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
APPENDIX = ROOT / "chapters" / "appendix" / "performance.md"
RELEASE = "199e2b8"
RELEASED = ROOT / "_build" / f"release-{RELEASE}"


def measure(case, *arguments, released=False, threads=None, patience=1200):
    """Run one case as a whole process; add its wall time and peak memory to its findings."""
    print(case, str(arguments)[:50], RELEASE if released else "", file=sys.stderr)
    environment = os.environ | {"PYTHONPATH": str((RELEASED if released else ROOT) / "lib")}
    # Installed packages have bytecode; without it, ours alone would be compiled in every run.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    if threads:
        environment["OMP_NUM_THREADS"] = str(threads)
    command = [sys.executable, HERE / "cases.py", case, json.dumps(arguments)]
    start = perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        timer = threading.Timer(patience, process.kill)
        timer.daemon = True
        timer.start()
        output = process.stdout.read()
        timer.cancel()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = perf_counter() - start
    if status and seconds >= patience:
        raise TimeoutError(f"the case {case} was stopped after {patience} s")
    if status:
        sys.exit(f"the case {case} failed after {seconds:.0f} s")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return json.loads(output.splitlines()[-1]) | {"seconds": seconds, "bytes": peak}


def typical(runs, key="seconds"):
    return sorted(runs, key=lambda run: run[key])[len(runs) // 2]


def now_and_then(key, *case):
    """The fastest runs, by `key`, of this tree and of the release: a busy host only adds time."""
    pairs = [(measure(*case), measure(*case, released=True)) for _ in range(7)]
    return [min(runs, key=lambda run: run[key]) for runs in zip(*pairs, strict=True)]


def require_equal(what, first, second, tolerance=1e-9):
    if not math.isclose(first, second, rel_tol=tolerance):
        sys.exit(f"{what} differ: {first} and {second}")


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def columns(title, named):
    """A table with a column for each dictionary."""
    labels = next(iter(named.values()))
    return table([title, *named], [[key, *(c[key] for c in named.values())] for key in labels])


def time(seconds):
    if seconds >= 1:
        return f"{seconds:.3g} s"
    return f"{1e3 * seconds:.3g} ms"


def memory(run):
    return f"{run['bytes'] / 1e6:,.0f} MB"


def quspin(quick):
    """Ground energies by diagonalisation: ours and QuSpin's, five runs of each, in turn."""
    found = {}
    for name, width in ("XXZ", 24), ("Zamolodchikov–Fateev", 14):
        width = 6 if quick else width
        measure("quspin_ground_energy", 4, measure("spin_terms", name, 4))  # compiles bytecode
        terms = measure("spin_terms", name, width)
        pairs = [
            (measure("ground_energy", name, width), measure("quspin_ground_energy", width, terms))
            for _ in range(1 if quick else 5)
        ]
        ours, theirs = map(typical, zip(*pairs, strict=True))
        require_equal(f"the {name} energies", ours["energy"], theirs["energy"], 1e-10)
        ratios = [b["seconds"] / a["seconds"] for a, b in pairs]
        found[f"{name}, width {width}"] = {
            "openvertex": f"{time(ours['seconds'])}, {memory(ours)}",
            "QuSpin": f"{time(theirs['seconds'])}, {memory(theirs)}",
            "Ratio of the times": f"{theirs['seconds'] / ours['seconds']:.1f}",
            "Its range over pairs of runs": f"{min(ratios):.1f} to {max(ratios):.1f}",
            "Ground energy": f"{ours['energy']:.10f}",
            "Difference from QuSpin's": f"{abs(ours['energy'] - theirs['energy']):.0e}",
            "openvertex: imports and weights": time(ours["imports"]),
            "openvertex: applying H": time(ours["applying"]),
            "openvertex: applications of H": ours["count"],
            "openvertex: the start and the rest of Lanczos": time(ours["vectors"]),
            "QuSpin: imports": time(theirs["imports"]),
            "QuSpin: basis and matrix": time(theirs["building"]),
            "QuSpin: `eigsh`": time(theirs["solving"]),
        }
    return columns("Chain", found)


def dmrg(quick):
    """Ground energies from Bethe roots, against the cheapest DMRG that has the same ten digits."""
    found, width = {}, 8 if quick else 100
    for name, chain in ("Critical", (0.5, 0.0, 0.0)), ("Gapped, with fields", (2.0, 1.5, -0.4)):
        runs = [measure("bethe_energy", width, *chain, threads=1) for _ in range(3)]
        ours = typical(runs, "solving")
        for bond in 64, 128, 192, 256:
            theirs = measure("dmrg_energy", width, *chain, bond, threads=1)
            if math.isclose(ours["energy"], theirs["energy"], rel_tol=1e-10):
                break
        require_equal(f"the energies of {chain}", ours["energy"], theirs["energy"], 1e-10)
        found[name] = {
            "Δ, left field, right field": ", ".join(f"{x:g}" for x in chain),
            "`leading_state`": time(ours["solving"]),
            "TeNPy": f"{time(theirs['solving'])} at bond dimension {bond}",
            "Ratio of the times": f"{theirs['solving'] / ours['solving']:,.0f}",
            "Ground energy": f"{ours['energy']:.10f}",
            "Difference from TeNPy's": f"{abs(ours['energy'] - theirs['energy']):.0e}",
        }
    return columns(f"XXZ chain, width {width}", found)


def states(quick):
    """All the Bethe states of a sector, against the release."""
    rows, patience = [], 150
    for width, gamma, lam in (10, math.pi / 3, "iπ/3"), (12, 0.9, "0.9i"):
        width = 4 if quick else width
        now = measure("bethe_states", width, gamma, threads=1)
        rows.append([width, lam, now["count"], f"{time(now['solving'])}, {memory(now)}"])
        try:
            options = {"released": True, "threads": 1, "patience": patience}
            then = measure("bethe_states", width, gamma, **options)
        except TimeoutError:
            rows[-1] += [f"stopped after {patience} s", f"over {patience / now['seconds']:.1f}"]
        else:
            ratio = then["solving"] / now["solving"]
            rows[-1] += [f"{time(then['solving'])}, {memory(then)}", f"{ratio:.1f}"]
    return table(["Width", "λ", "States", "Now", f"At {RELEASE}", "Ratio of the times"], rows)


def states14(quick):
    """The same at a width that is beyond the release."""
    width = 6 if quick else 14
    run = measure("bethe_states", width, 0.9, threads=1)
    row = [width, "0.9i", f"{run['count']:,}", time(run["solving"]), memory(run)]
    return table(["Width", "λ", "States", "Time", "Memory"], [row])


def release(quick):
    """The operators and eigensolvers against those of the release."""
    rows = []

    def compare(work, key, case, name, width, value=None):
        width = 6 if quick else width
        now, then = now_and_then(key, case, name, width)
        if value:
            require_equal(f"the results of {case} for {name}", now[value], then[value])
        ratio = f"{then[key] / now[key]:.2f}"
        rows.append([work, f"{name}, width {width}", time(now[key]), time(then[key]), ratio])

    for name, width in ("XXZ", 24), ("Zamolodchikov–Fateev", 14):
        compare("Ground energy", "seconds", "ground_energy", name, width, "energy")
    for name, width in ("six-vertex", 24), ("Izergin–Korepin", 14), ("dilute loops", 14):
        compare("One application of $t_D$", "apply", "application", name, width)
        compare("Leading eigenvalue", "seconds", "leading_eigenvalue", name, width, "modulus")
    return table(["Work", "Model", "Now", f"At {RELEASE}", "Ratio of the times"], rows)


def widest(quick):
    """The widest strips, and the time of one application against the size."""
    leading, sizes = [], []
    for name, width in ("six-vertex", 28), ("Izergin–Korepin", 18), ("dilute loops", 18):
        width = 8 if quick else width
        run = measure("leading_eigenvalue", name, width)
        leading.append([name, width, time(run["seconds"]), memory(run), run["count"]])
        for n in width - 4, width - 2, width:
            run = measure("application", name, n)
            rate = f"{1e9 * run['apply'] / (n * run['dimension']):.2f} ns"
            copies = f"{run['apply'] / run['copies']:.2f}"
            sizes.append([name, n, f"{run['dimension']:,}", time(run["apply"]), rate, copies])
    first = ["Leading eigenvalue of $t_D$", "Width", "Time", "Memory", "Applications"]
    second = ["One application", "Width", "Dimension", "Time", "Per site and state", "In copies"]
    return f"{table(first, leading)}\n\n{table(second, sizes)}"


PARTS = {part.__name__: part for part in (quspin, dmrg, states, release, widest, states14)}


def machine():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{os.cpu_count()} cores ({named[1] if named else platform.machine()})"


def stolen_seconds():
    """The processor time that the host of a virtual machine has withheld; 0 if it is not known."""
    stat = Path("/proc/stat")
    return int(stat.read_text().split()[8]) / os.sysconf("SC_CLK_TCK") if stat.exists() else 0


def report(name, quick):
    """One part's tables, and the conditions under which they were measured."""
    load, start, stolen = os.getloadavg()[0], perf_counter(), stolen_seconds()
    tables = PARTS[name](quick)
    share = (stolen_seconds() - stolen) / (perf_counter() - start) / os.cpu_count()
    rival = {"quspin": ["QuSpin"], "dmrg": ["physics-tenpy"]}.get(name, [])
    versions = ", ".join(f"{package} {version(package)}" for package in ["NumPy", "SciPy", *rival])
    text = (
        f"{tables}\n\nFrom `make bench ONLY={name}` on {machine()} under {platform.system()}, with "
        f"Python {platform.python_version()}, {versions}; load average {load:.1f} at the start."
    )
    return text + (f" The host withheld {share:.0%} of the cores' time." if share > 0.01 else "")


def write(name, text):
    page, opening = APPENDIX.read_text(encoding="utf-8"), f"<!-- make bench: {name} -->"
    start = page.index(opening) + len(opening)
    end = page.index("<!-- end -->", start)
    APPENDIX.write_text(f"{page[:start]}\n\n{text}\n\n{page[end:]}", encoding="utf-8")


def extract_release():
    RELEASED.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", RELEASE, "lib"], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=RELEASED, check=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; by default all")
    parser.add_argument("--quick", action="store_true", help="try narrow strips, and only print")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no part is called {', '.join(unknown)}; take some of {', '.join(PARTS)}")
    extract_release()
    with tempfile.TemporaryDirectory() as bytecode:
        # Every library starts as an installed one does, from bytecode, and may use every core.
        for name in "PYTHONDONTWRITEBYTECODE", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS":
            os.environ.pop(name, None)
        os.environ.update(PYTHONPYCACHEPREFIX=bytecode, NUMBA_CACHE_DIR=bytecode)
        os.environ["OPENVERTEX_PROGRESS"] = "0"
        for released in False, True:
            measure("ground_energy", "XXZ", 12, released=released)
        for name in options.parts or PARTS:
            text = report(name, options.quick)
            print(text, end="\n\n", flush=True)
            if not options.quick:
                write(name, text)


if __name__ == "__main__":
    main()
