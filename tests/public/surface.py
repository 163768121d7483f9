"""Lists all that a script may rely on, one fact on a line: names, arguments, flags, keys, pages.

To hold what a new release adds, run this from that release's root, and keep the list beside the
others: `PYTHONPATH=. python tests/public/surface.py > tests/public/release-COMMIT.txt`."""

import inspect
import json
import tempfile
from importlib import import_module
from pathlib import Path

from click.testing import CliRunner
from pydantic import BaseModel

import core
from core import paths
from core.cli import main

SQUARE = [[0, 0], [600, 0], [600, 600], [0, 600]]
LAYOUT = [[100, 100], [500, 100]]
SCENARIO = {
    "turbines": 2,
    "site": {
        "areas": [SQUARE],
        "exclusions": [{"centre": [300, 300], "radius_m": 20}],
        "cell_size_m": 200,
        "edge_positions": False,
        "min_spacing_diameters": 2,
        "homes": [{"x_m": 1500, "y_m": 300}],
        "latitude_deg": 54,
        "parcels": [{"name": "Top field", "outline": SQUARE}],
        "substation": [-100, 300],
    },
    "turbine": "v80-2mw",
    "wind": "wr1",
    "wake": {"model": "jensen", "decay": 0.05},
    "layout": LAYOUT,
}
FILES = {
    "wind.csv": "direction,speed,frequency\n0,8,25\n90,7,25\n180,9,25\n270,10,25\n",
    "turbine.csv": "wind speed (m/s),power (kW),ct\n4,0,0.8\n8,700,0.8\n13,2000,0.4\n25,2000,0.1\n",
    "layout.csv": "x_m,y_m\n100,100\n500,100\n",
    "site.geojson": '{"type": "Polygon", "coordinates": [[[8,55],[8.1,55],[8,55.1],[8,55]]]}',
}


def surface():
    scenario = core.load_scenario(SCENARIO)
    scenario = scenario.changed(turbine=scenario.turbine.changed(sound_power_db=104))
    return {
        *_exports(),
        *_returned_objects(scenario),
        *_scenario_parts(scenario),
        *_commands(),
        *_json_keys(scenario),
        *_pages(),
    }


def _exports():
    yield f"core.__version__ is a {type(core.__version__).__name__}"
    for name in core.__all__:
        exported = getattr(core, name)
        yield f"core.{name}"
        if isinstance(exported, type) and issubclass(exported, Exception):
            yield from (f"core.{name} is a {base.__name__}" for base in exported.__mro__[1:-2])
        else:
            yield from _parameters(f"core.{name}", exported)


def _parameters(label, function):
    parameters = inspect.signature(function).parameters.values()
    required = [p.name for p in parameters if p.default is p.empty and "VAR" not in p.kind.name]
    yield f"{label}() needs only: {', '.join(required) or 'nothing'}"
    for place, p in enumerate(parameters, 1):
        if p.name.startswith("_"):
            continue
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield f"{label}({p.name}) is argument {place}"
        if p.kind is not p.POSITIONAL_ONLY:
            yield f"{label}({p.name}) is {'variadic' if 'VAR' in p.kind.name else 'a keyword'}"
        if p.default is not p.empty and not isinstance(p.default, BaseModel):
            yield f"{label}({p.name}) defaults to {p.default!r}"


def _returned_objects(scenario):
    comparison = core.compare(scenario, models=["search"], seconds=1)
    result, crowded = comparison.results[0], core.evaluate(scenario, [[100, 100], [110, 100]])
    sweep = core.sweep(scenario, [1, 2], seconds=0.3)
    wind = core.wind_stress(scenario, {"Mine": LAYOUT}, seconds=0.3)
    noise = core.noise_tradeoff(scenario, [45], seconds=0.3)
    setback = core.setback_tradeoff(scenario, [500], seconds=0.3)
    flicker = core.flicker_tradeoff(scenario, [30], seconds=0.3)
    tradeoffs = core.tradeoffs(scenario, seconds=0.3)
    sensitivity = core.sensitivity(scenario, LAYOUT)
    studies = {
        "sweep()": sweep,
        "wind_stress()": wind,
        "noise_tradeoff()": noise,
        "setback_tradeoff()": setback,
        "flicker_tradeoff()": flicker,
        "tradeoffs()": tradeoffs,
        "sensitivity()": sensitivity,
    }
    objects = studies | {f"{label}.inputs": study.inputs for label, study in studies.items()}
    objects |= {
        "Scenario": scenario,
        "Evaluation": crowded,
        "Evaluation.breaches[]": crowded.breaches[0],
        "Result": result,
        "Result.options": result.options,
        "Result.history[]": result.history[0],
        "Comparison": comparison,
        "Comparison.standings[]": comparison.standings[0],
        "sweep().points[]": sweep.points[0],
        "sweep().points[].finance": sweep.points[0].finance,
        "wind_stress().inputs.layouts[]": wind.inputs.layouts[0],
        "wind_stress().trials[][]": wind.trials[0][0],
        "noise_tradeoff().points[]": noise.points[0],
        "setback_tradeoff().points[]": setback.points[0],
        "flicker_tradeoff().points[]": flicker.points[0],
        "flicker_tradeoff().standstills[]": flicker.standstills[30],
        "tradeoffs().frontier[]": tradeoffs.frontier[0],
        "tradeoffs().proposals[]": tradeoffs.proposals[0],
        "sensitivity().swings[]": sensitivity.swings[0],
    }
    inherited = {*dir(BaseModel), *dir(tuple)}
    for label, thing in objects.items():
        if isinstance(thing, tuple):
            yield f"{label} unpacks as {', '.join(thing._fields)}"
        for name in set(dir(thing)) - inherited:
            if name.startswith("_"):
                continue
            if inspect.isroutine(member := getattr(thing, name)):
                yield from _parameters(f"{label}.{name}", member)
            else:
                yield f"{label}.{name}"


def _scenario_parts(scenario):
    """Their data only: their helper methods are not public."""
    paper, iea37 = core.load_scenario("paper"), core.load_scenario("iea37-16")
    blend = scenario.wind.from_dict({"blend": [{"share": 1, "wind": scenario.wind}]})
    parts = {name: getattr(scenario, name) for name in ("site", "turbine", "wind", "wake", "costs")}
    parts |= {
        "site.areas[polygon]": scenario.site.areas[0],
        "site.areas[circle]": scenario.site.exclusions[0],
        "site.homes[]": scenario.site.homes[0],
        "site.parcels[]": scenario.site.parcels[0],
        "turbine.curve": scenario.turbine.curve,
        "turbine.cubic": paper.turbine.cubic,
        "turbine.rated": iea37.turbine.rated,
        "wind.states[]": scenario.wind.states[0],
        "wind.sectors[]": core.load_scenario("horns-rev").wind.sectors[0],
        "wind.blend[]": blend.blend[0],
    }
    for label, part in parts.items():
        for name, field in type(part).model_fields.items():
            yield f"Scenario.{label}.{name}"
            if not field.is_required():
                yield f"Scenario.{label}.{name} defaults to {field.default!r}"


def _commands():
    commands = {
        f"wakewise {name}": main.get_command(None, name) for name in main.list_commands(None)
    }
    for label, command in (commands | {"wakewise": main}).items():
        needed = [p.metavar or p.name.upper() for p in command.params if p.required]
        yield f"{label} needs only: {' '.join(needed) or 'nothing'}"
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        yield from (f"{label} takes argument {n}" for n in range(1, len(arguments) + 1))
        for option in set(command.params) - set(arguments):
            for flag in (*option.opts, *option.secondary_opts):
                yield f"{label} {flag}{'' if option.is_flag else ' VALUE'}"
                if type(option.default) in (str, int, float):
                    yield f"{label} {flag} defaults to {option.default!r}"


def _json_keys(scenario):
    with tempfile.TemporaryDirectory() as folder:
        files = FILES | {"farm.json": json.dumps(scenario.to_dict())}
        for name, text in files.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        for line in (
            "evaluate farm.json",
            "solve farm.json --model search --seconds 1",
            "compare farm.json --models search --seconds 1",
            "sweep farm.json --turbines 2:20:18 --seconds 0.5",
            "tradeoffs farm.json --seconds 0.5",
            *(f"inspect {name}" for name in files),
        ):
            command, name, *flags = line.split()
            ran = CliRunner().invoke(main, [command, str(Path(folder, name)), *flags, "--json"])
            assert ran.exit_code == 0, ran.output
            for key in _keys(json.loads(ran.stdout)):
                yield f"wakewise {command} {name} --json gives {key[1:]}"


def _keys(data, path=""):
    if isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            yield from _keys(value, f"{path}.{key}")
    elif isinstance(data, list):
        for value in data:
            yield from _keys(value, f"{path}[]")


def _pages():
    [file] = (paths.ROOT / "pages").rglob("navigation.py")
    navigation = import_module(".".join(file.relative_to(paths.ROOT).with_suffix("").parts))
    for name in navigation.ROUTES:
        if (paths.ROOT / "pages" / f"{name}.py").is_file():
            yield f"page /{name}"


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
