"""Mutation testing: make one small change at a time, and print each that no test notices.

uv run --with coverage python -m benchmarks.mutation firmware|core [--again SURVIVORS]

The limits are constants of their modules and the sampling loop is decorated, and mutmut changes
neither. A mutant lives only in the memory of a forked process, so no source is touched.
"""

import argparse
import ast
import copy
import gc
import os
import re
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType

import coverage
import hypothesis
import pytest
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parent.parent
BOX = ROOT / "firmware/twistbench_box"
TARGETS = {
    "firmware": (
        [*sorted(BOX.glob("_hv/*.py")), BOX / "_sequence.py", BOX / "_controls.py"],
        ["tests/box", "hil_tests/scenarios", "-m", "not wide"],
    ),
    "core": (
        sorted(ROOT.glob("shared_core/**/*.py")),
        ["tests/core", "tests/host/methods", "tests/host/commands", "tests/box/test_panel.py"],
    ),
}
# Only the tier that runs in this process can see a mutant.
PYTEST = [
    "-q",
    "--disable-warnings",
    "-p",
    "no:cacheprovider",
    "-k",
    "not micropython and not blinka",
]

SWAPS = {ast.Lt: ast.LtE, ast.Gt: ast.GtE, ast.Eq: ast.NotEq, ast.Is: ast.IsNot, ast.In: ast.NotIn}
SWAPS |= {ast.Add: ast.Sub, ast.Mult: ast.Div, ast.BitAnd: ast.BitOr, ast.LShift: ast.RShift}
SWAPS |= {new: old for old, new in SWAPS.items()}
SWAPS |= {ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult, ast.BitXor: ast.BitOr}
CALLS = {"min": "max", "max": "min", "any": "all", "all": "any", "sorted": "list", "abs": "float"}


def changed(node, **fields):
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def changed_numbers(value, is_constant):
    if isinstance(value, bool):
        return [not value]
    if value == int(value) and value < 10:
        return [value + 1]
    factors = (1.1, 0.9) if is_constant else (1.1,)
    return [round(value * f) if isinstance(value, int) else round(value * f, 6) for f in factors]


def changed_expressions(node, is_constant):
    match node:
        case ast.Constant(int() | float() as value):
            return [ast.Constant(number) for number in changed_numbers(value, is_constant)]
        case ast.Compare(ops=ops):
            return [
                changed(node, ops=[*ops[:n], SWAPS[type(op)](), *ops[n + 1 :]])
                for n, op in enumerate(ops)
            ]
        case ast.BinOp(op=op) if type(op) in SWAPS:
            return [changed(node, op=SWAPS[type(op)]())]
        case ast.BoolOp(op, values):
            rests = [values[:n] + values[n + 1 :] for n in range(len(values))]
            return [ast.BoolOp(op, rest) if rest[1:] else rest[0] for rest in rests]
        case ast.UnaryOp(operand=operand):
            return [operand]
        case ast.IfExp(body=body, orelse=orelse):
            return [body, orelse]
        case ast.Call(ast.Name(name)) if name in CALLS:
            return [changed(node, func=ast.Name(CALLS[name], ast.Load()))]
    return []


def changed_statements(node):
    match node:
        case ast.If():
            return [changed(node, test=ast.Constant(False))]
        case ast.Expr(ast.Call()) | ast.AugAssign() | ast.Raise() | ast.Break():
            return [ast.Pass()]
        case ast.Assign([ast.Attribute() | ast.Subscript()]):
            return [ast.Pass()]
    return []


def walk(node, statement=None, function=None):
    """Each node with its statement and function, except types and the text of messages."""
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if not isinstance(child, ast.AST) or field in ("annotation", "returns"):
                continue
            is_for_types = isinstance(child, ast.If | ast.Assign) and re.match(
                r"(if )?TYPE_CHECKING", ast.unparse(child)
            )
            if is_for_types or isinstance(child, ast.JoinedStr):
                continue
            within = child if isinstance(child, ast.stmt) else statement
            inside = function or (node if isinstance(node, ast.FunctionDef) else None)
            inside = inside if function or field == "body" else None
            yield child, within, inside
            yield from walk(child, within, inside)


@dataclass
class Mutant(ast.NodeTransformer):
    path: Path
    tree: ast.Module
    old: ast.AST
    new: ast.AST
    statement: ast.stmt
    function: ast.FunctionDef | None

    def __str__(self):
        old, new = (ast.unparse(node).partition("\n")[0] for node in (self.old, self.new))
        place = f"{self.path.relative_to(ROOT)}:{self.old.lineno}:{self.old.col_offset}"
        return f"{place}: {old} → {new}"

    def visit(self, node):
        return ast.copy_location(self.new, node) if node is self.old else self.generic_visit(node)

    def code(self):
        """This spoils the tree, so call it only after the fork."""
        return compile(ast.fix_missing_locations(self.visit(self.tree)), str(self.path), "exec")


def mutants_of(path):
    tree = ast.parse(path.read_text("utf-8"))
    for node, statement, function in walk(tree):
        for new in changed_expressions(node, function is None) + changed_statements(node):
            yield Mutant(path, tree, node, new, statement, function)


def code_objects(code):
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield inner
            yield from code_objects(inner)


class Judge:
    """A pytest plugin for the forked process. It leaves at the first failure."""

    def __init__(self, seconds, report):
        self.seconds = seconds
        self.report = report

    def pytest_runtestloop(self, session):
        self.run(session.items)

    def run(self, items):
        by_name = {item.nodeid: item for item in items}
        for name, seconds in self.seconds.items():
            os.write(self.report, f"{name}\n".encode())
            # Processor time, so that a busy machine kills no mutant. The alarm is for deadlocks.
            signal.setitimer(signal.ITIMER_PROF, 1 + 4 * seconds)
            signal.alarm(10 + round(10 * seconds))
            runtestprotocol(by_name[name], log=False)
        os._exit(0)

    def pytest_runtest_makereport(self, call):
        if call.excinfo:
            os._exit(1)


class Survey:
    """A pytest plugin that learns which tests run which lines, and then tries each mutant."""

    def __init__(self, paths, mutants, budget_s):
        self.paths, self.mutants, self.budget_s = paths, mutants, budget_s
        self.seconds = {}
        self.tests_at = defaultdict(set)
        self.kills = Counter()
        self.is_fair = defaultdict(dict)
        self.survivors = []
        self.cut_short = 0

    def pytest_sessionstart(self):
        phases = (hypothesis.Phase.explicit, hypothesis.Phase.generate)
        hypothesis.settings.register_profile("unshrunk", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("unshrunk")

    def pytest_runtestloop(self, session):
        self.session = session
        self.trace()
        files = {str(path) for path in self.paths}
        self.functions = {
            (f.__code__.co_filename, f.__code__.co_qualname, f.__code__.co_firstlineno): f
            for f in gc.get_objects()
            if type(f) is FunctionType and f.__code__.co_filename in files
        }
        gc.freeze()
        for mutant in self.mutants:
            covering = self.covering(mutant)
            tests = self.choose(mutant, covering)
            if killer := self.kill(mutant, tests):
                self.kills.update((place, killer) for place in places(mutant))
            else:
                self.survivors.append(mutant)
                self.cut_short += len(tests) < len(covering)
                print(mutant, flush=True)
        return True

    def trace(self):
        tracer = coverage.Coverage(data_file=None, include=[str(path) for path in self.paths])
        tracer.start()
        for item in self.session.items:
            tracer.switch_context(item.nodeid)
            began = time.process_time()
            reports = runtestprotocol(item, log=False)
            if any(report.failed for report in reports):
                pytest.exit(f"{item.nodeid} fails with no mutant")
            if not any(report.skipped for report in reports):
                self.seconds[item.nodeid] = time.process_time() - began
        tracer.stop()
        for path in self.paths:
            for line, tests in tracer.get_data().contexts_by_lineno(str(path)).items():
                self.tests_at[path, line] = set(tests) & self.seconds.keys()

    def kill(self, mutant, tests):
        """A test's failure counts only if it passes when loaded in the same way with no change."""
        is_fair = self.is_fair[mutant.function is None]
        while killer := self.try_out(mutant, [name for name in tests if is_fair.get(name, True)]):
            if killer not in is_fair:
                is_fair[killer] = not self.try_out(changed(mutant, new=mutant.old), [killer])
            if is_fair[killer]:
                return killer
        return None

    def covering(self, mutant):
        first = mutant.statement.lineno
        if mutant.function:
            last = first if isinstance(mutant.old, ast.If) else mutant.old.end_lineno
            return self.tests_of((mutant.path, line) for line in range(first, last + 1))
        names = {node.id for node in ast.walk(mutant.statement) if isinstance(node, ast.Name)}
        uses = self.tests_of(
            (path, number)
            for path in self.paths
            for number, text in enumerate(path.read_text("utf-8").splitlines(), 1)
            if names & set(re.findall(r"\b_?[A-Z_0-9]{3,}", text))
        )
        in_module = self.tests_of(line for line in self.tests_at if line[0] == mutant.path)
        # A constant that only the host uses is on no line that was traced.
        return uses | in_module if uses else set(self.seconds)

    def tests_of(self, lines):
        return set().union(*(self.tests_at[line] for line in lines))

    def choose(self, mutant, covering):
        """Those that killed its neighbours, then the quickest, and a test's other cases last."""
        near, far = places(mutant)
        cases, cost = Counter(), {}
        for name in sorted(covering, key=self.seconds.get):
            cases[name.partition("[")[0]] += 1
            promise = 1 + 100 * self.kills[near, name] + 3 * self.kills[far, name]
            cost[name] = self.seconds[name] * cases[name.partition("[")[0]] ** 0.5 / promise
        chosen, spent_s = [], 0
        for name in sorted(cost, key=cost.get):
            if spent_s < self.budget_s:
                chosen.append(name)
                spent_s += self.seconds[name]
        return chosen

    def try_out(self, mutant, tests):
        """The test that kills the mutant, if one does."""
        if not tests:
            return None
        progress, report = os.pipe()
        if not (child := os.fork()):
            try:
                self.be_mutated(mutant, Judge({name: self.seconds[name] for name in tests}, report))
            finally:
                os._exit(1)
        os.close(report)
        with open(progress, encoding="utf-8") as file:
            begun = file.read().splitlines()
        return None if os.waitpid(child, 0)[1] == 0 else (begun or tests)[-1]

    def be_mutated(self, mutant, judge):
        resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        signal.setitimer(signal.ITIMER_PROF, 30)
        code = mutant.code()
        if mutant.function:
            for inner in code_objects(code):
                key = inner.co_filename, inner.co_qualname, inner.co_firstlineno
                if key in self.functions and "<" not in inner.co_qualname:
                    self.functions[key].__code__ = inner
            self.session.config.pluginmanager.register(judge)
            judge.run(self.session.items)
        # Other modules hold copies of a constant, so the project and its tests are imported anew.
        for name, module in list(sys.modules.items()):
            file = vars(module).get("__file__") or ""
            if file.startswith(str(ROOT)) and "site-packages" not in file:
                del sys.modules[name]
        load = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (
            code if loader.path == code.co_filename else load(loader, name)
        )
        files = sorted({name.partition("::")[0] for name in judge.seconds})
        pytest.main([*PYTEST, *files], [judge])


def places(mutant):
    return mutant.statement, mutant.function or mutant.path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--again", type=Path, help="try only the survivors in this earlier output")
    parser.add_argument("--budget", type=float, default=4, help="seconds of tests for a mutant")
    parser.add_argument("--tests", nargs="+", help="these test files in place of the usual ones")
    options = parser.parse_args()
    paths, tests = TARGETS[options.target]
    mutants = [mutant for path in paths for mutant in mutants_of(path)]
    if options.again:
        earlier = set(options.again.read_text("utf-8").splitlines())
        mutants = [mutant for mutant in mutants if str(mutant) in earlier]
    os.chdir(ROOT)
    sys.dont_write_bytecode = False  # Or each mutant of a constant compiles the whole project.
    survey = Survey(paths, mutants, options.budget)
    if status := pytest.main([*PYTEST, *(options.tests or tests)], [survey]):
        sys.exit(status)
    print(
        f"{len(survey.survivors)} of {len(mutants)} mutants survived; "
        f"the budget ended the tests of {survey.cut_short} of them"
    )


if __name__ == "__main__":
    main()
