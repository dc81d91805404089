"""The commands, the examples in the docs, the notebook, and a census in other processes."""

import doctest
import importlib
import json
import multiprocessing
import pkgutil
import re
import signal
import subprocess
import sysconfig
from pathlib import Path

import nbclient
import nbformat
import pytest

import dehn
from support import A5, HARD, ROOT

EXAMPLES = ROOT / "bindings/python/examples"
MODULES = ["dehn", *(f"dehn.{it.name}" for it in pkgutil.iter_modules(dehn.__path__))]


def command(name, *arguments, cwd):
    program = Path(sysconfig.get_path("scripts"), name)
    return subprocess.run([program, *arguments], cwd=cwd, capture_output=True, text=True)


def test_the_commands_solve_and_check_with_their_exit_statuses(tmp_path):
    solved = command("dehn", "solve", "-e", A5, "--ask", "order", "-o", "é.dcert", cwd=tmp_path)
    assert solved.returncode == 0
    checked = command("dehn-check", "--json", "é.dcert", cwd=tmp_path)
    assert (checked.returncode, json.loads(checked.stdout)["answer"]) == (0, "60")
    (tmp_path / "bad.dcert").write_bytes((tmp_path / "é.dcert").read_bytes()[:-1])
    assert command("dehn-check", "bad.dcert", cwd=tmp_path).returncode == 1
    assert command("dehn", "solve", "--nonsense", cwd=tmp_path).returncode == 2
    assert command("dehn", "--version", cwd=tmp_path).stdout == f"dehn {dehn.__version__}\n"


def test_ctrl_c_ends_the_command_with_an_unknown():
    program = Path(sysconfig.get_path("scripts"), "dehn")
    arguments = [program, "solve", "-e", HARD, "--ask", "order", "--json", "-vv"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert (process.returncode, json.loads(output)["cause"]) == (3, "cancelled")
    assert b"Traceback" not in errors


def test_the_examples_in_the_docstrings():
    results = [
        doctest.testmod(module, extraglobs={"dehn": dehn}, optionflags=doctest.ELLIPSIS)
        for module in map(importlib.import_module, MODULES)
    ]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 50


def test_every_public_class_function_and_method_has_a_docstring():
    items = [getattr(dehn, name) for name in dehn.__all__ if name not in ["Witness", "__version__"]]
    for kind in [it for it in items if isinstance(it, type)]:
        members = [it for name, it in vars(kind).items() if not name.startswith("_")]
        items += [it for it in members if callable(it) or isinstance(it, property)]
    assert [it for it in items if not it.__doc__] == []


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "bindings/python/README.md"])
def test_the_examples_in_the_docs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.failed == 0
    assert result.attempted > 0


def test_the_notebook_runs_and_shows_a_diagram(tmp_path):
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    nbformat.validate(notebook)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert any("Proof" in page and "image/svg+xml" in page for page in pages)


def cyclic_and_hard_groups():
    return [dehn.Group(f"<a | a^{n}>") for n in range(1, 6)] + [dehn.Group(HARD, work=10**6)]


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_census_runs_on_multiprocessing(start):
    groups = cyclic_and_hard_groups()
    with multiprocessing.get_context(start).Pool(2) as pool:
        replies = pool.map(dehn.Group.order, groups)
        with pytest.raises(dehn.ParseError, match="not a generator"):
            pool.apply(dehn.Group, ["<a | b>"])
    assert [reply.answer for reply in replies] == ["1", "2", "3", "4", "5", "unknown"]
    assert dehn.check(replies[4].certificate, against=groups[4])


def test_the_dask_recipe_on_a_local_cluster(python):
    script = f"""
        import sys
        from pathlib import Path
        sys.path.insert(0, {str(EXAMPLES)!r})
        from dask_census import Client, census, closed_manifolds, dehn

        if __name__ == "__main__":
            groups = closed_manifolds(4)
            groups.update(a5=dehn.Group("{A5}"), hard=dehn.Group("{HARD}", work=10**6))
            with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
                answers = census(client, groups, Path("proofs"))
            for name, group in groups.items():
                path = Path("proofs", name + ".dcert")
                print(answers[name], path.exists() and dehn.check(path, against=group)[0].answer)
    """
    lines = python(script).splitlines()
    assert lines == [*["infinite infinite"] * 4, "60 60", "unknown False"]


def test_the_docs_show_that_recipe():
    (shown,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert shown in (EXAMPLES / "dask_census.py").read_text()
