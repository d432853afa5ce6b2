"""examples.py EXAMPLES SCRATCH NAME...: checks examples against formulas in NumPy."""

import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from mtlxcheck.compiler import Compiler, Tool
from mtlxcheck.vertex.simulator import Binary

TRIALS = 24
X, Y, Z = np.eye(3)


def unit(vector):
    return vector / np.linalg.norm(vector)


def rotate(q, vector):
    return vector + 2 * np.cross(q[:3], np.cross(q[:3], vector) + q[3] * vector)


def draw(chance, trial):
    """Values for every name that an example has."""

    def real(*shape):
        return chance.integers(-1024, 1024, shape) / 1024

    frame = np.linalg.qr(real(3, 3))[0]
    model_view = real(4, 4)
    model_view[:3, :3] = np.linalg.qr(real(3, 3))[0] * chance.uniform(0.5, 2)
    if trial == 0:  # The normal points straight away from the eye.
        model_view, frame = np.eye(4), np.array([-Z, X, Y])
    shapes = {"projection": (4, 4), "position": (3,), "corner": (3,), "color": (4,)}
    shapes |= {"uv": (2,), "lightVec": (3,), "lightHalfVec": (3,), "lightClr": (4,)}
    shapes |= {"material": (4, 4), "toLight": (3,), "bones": (24, 3, 4)}
    shapes |= {"weights": (4,), "waves": (8, 4), "time": (1,), "ground": (2,)}
    return {name: real(*shape) for name, shape in shapes.items()} | {
        "modelView": model_view,
        "normal": frame[0],
        "tangent": frame[1],
        "joints": chance.integers(0, 24, 4),
        "waveCount": trial % 9,
        "foam": trial % 2 == 0,
    }


# Each function gives pairs of an output and what it should be.


def triangle(given, got):
    yield got.position, given.projection @ [*given.position, 1]
    yield got.color, given.color


def sprite(given, got):
    yield got.position, given.projection @ [*given.position, 1]
    yield got.texcoord0[:2], given.uv


def skybox(given, got):
    yield got.position, given.projection @ given.modelView @ [*given.corner, 1]
    yield got.texcoord0[:3], given.corner


def textured(given, got):
    yield got.position, given.projection @ given.modelView @ [*given.position, 1]
    yield got.texcoord0[:2], given.uv


def lit_cube(given, got):
    yield from textured(given, got)
    normal = unit(given.modelView[:3, :3] @ given.normal)
    diffuse, highlight = np.maximum(
        0, [-given.lightVec @ normal, -given.lightHalfVec @ normal]
    )
    reflected = [1, diffuse, highlight**2] @ given.material[:3]
    yield got.color, np.minimum(1, given.material[3] + given.lightClr * reflected)


def fragment_light(given, got):
    yield from textured(given, got)
    yield got.color, np.ones(4)
    yield got.view[:3], -given.modelView[:3] @ [*given.position, 1]
    yield rotate(got.normalquat, Z), unit(given.modelView[:3, :3] @ given.normal)


def normal_mapping(given, got):
    yield from fragment_light(given, got)
    yield got.texcoord1[:2], given.uv
    yield rotate(got.normalquat, X), unit(given.modelView[:3, :3] @ given.tangent)


def skinning(given, got):
    skin = np.tensordot(given.weights, given.bones[given.joints], 1)
    yield got.position, given.projection @ [*skin @ [*given.position, 1], 1]
    yield got.texcoord0[:2], given.uv
    level = max(0, unit(skin[:, :3] @ given.normal) @ given.toLight)
    yield got.color, [level, level, level, 1]


def water(given, got):
    waves, (x, z) = given.waves[: given.waveCount], given.ground
    height = waves[:, 3] @ np.sin(waves[:, :3] @ [x, z, *given.time])
    yield got.position, given.projection @ [x, height, z, 1]
    yield got.texcoord0[:2], given.ground / 4
    share = np.clip((height - 0.2) / 0.6, 0, 1) * given.foam
    blue = np.array([0.1, 0.3, 0.6, 1])
    yield got.color, blue + (1 - blue) * share**2 * (3 - 2 * share)


def main(examples, scratch, *names):
    for name in names:
        source = Path(examples, name)
        for level in ("-O0", "-O1"):
            stem = Path(scratch + source.stem + level)
            binary = Binary(Compiler("slxc"), Tool("slx-run"), source, stem, level)
            binary.check_assembly()
            chance = np.random.default_rng(1)
            for trial in range(TRIALS):
                given = draw(chance, trial)
                got = SimpleNamespace(**binary.run(given))
                for pair in globals()[source.stem](SimpleNamespace(**given), got):
                    where = f"{name} {level}, trial {trial}"
                    np.testing.assert_allclose(*pair, atol=2e-3, err_msg=where)


if __name__ == "__main__":
    main(*sys.argv[1:])
