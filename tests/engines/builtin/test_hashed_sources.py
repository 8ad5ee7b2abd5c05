"""A kept result, and the kept compiled kernel, must not outlive the code that made them."""

import ast
from pathlib import Path

import wtwrap
from wtwrap.engines.builtin.engine import SOURCES
from wtwrap.engines.builtin.kernel.newmark import COMPILED_SOURCES

PACKAGE = Path(wtwrap.__file__).parent

# Imports are not followed past these.
CANNOT_CHANGE_A_RESULT = {
    "arrays.py": "types",
    "errors.py": "messages",
    "files.py": "reading, writing and hashing",
    "version.py": "a name in the heading",
    "results/aliased_frame.py": "finds a channel of a result that was read",
    "results/descriptions.py": "the same",
    "results/formats/cut_names.py": "names the channels of a result that was read",
    "results/formats/listing.py": "messages",
    "results/result_file.py": "serves the readers of results",
    "results/screening_notice.py": "a sentence in the heading",
    "units.py": "reads the turbine and the site, whose values are in the key",
    "wind_classes.py": "gives the case its wind, which is in the key",
    "engines/base.py": "the interface",
    "engines/processes.py": "starts a process",
    "engines/openfast/build_deck.py": "reads overrides into options, which are in the key",
    "engines/openfast/deck.py": "the same",
    "engines/openfast/fingerprints.py": "chooses overrides, which are in the key",
    "engines/openfast/inputs.py": "lists a controller's files for the key",
    "engines/openfast/servodyn.py": "a file's name",
    "engines/openfast/catalogue.py": "OpenFAST's version, for its own time step",
}
NOT_COMPILED_IN = {"arrays.py", "files.py", "numba_cache.py"}


def imported_by(module: str) -> set[str]:
    """Return the files of wtwrap that one imports, inside its functions too."""
    names = []
    for node in ast.walk(ast.parse((PACKAGE / module).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import, which this test does not follow"
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    stems = [name.removeprefix("wtwrap.").replace(".", "/") for name in names if name.startswith("wtwrap.")]
    return {f"{stem}.py" for stem in stems if (PACKAGE / f"{stem}.py").is_file()}


def reached_from(module: str, ends) -> set[str]:
    reached, waiting = set(), {module}
    while waiting:
        reached.add(module := waiting.pop())
        if module not in ends:
            waiting |= imported_by(module) - reached
    return reached


def outside(modules: set[str], sources: tuple[str, ...]) -> set[str]:
    return {module for module in modules if not any(Path(module).is_relative_to(source) for source in sources)}


def test_a_case_key_holds_all_the_code_that_can_change_its_result():
    reached = reached_from("engines/builtin/engine.py", CANNOT_CHANGE_A_RESULT)
    assert outside(reached, SOURCES) - CANNOT_CHANGE_A_RESULT.keys() == set()


def test_the_kernel_cache_key_holds_every_module_that_is_compiled_in():
    # The gauges' counts are plain numbers, and so is a node's layout. What they import serves only their functions.
    ends = {*NOT_COMPILED_IN, "structure/gauges.py", "structure/blade_torsion.py"}
    reached = reached_from("engines/builtin/kernel/newmark.py", ends)
    assert outside(reached, COMPILED_SOURCES) == NOT_COMPILED_IN
