"""Runs a case and judges it, and shrinks one that fails."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from case import plainer_cases
from input_files import config_of, make_mesh, write_mesh
from mesh import Mesh
from oracle import Broken, Oracle
from scene import Scene


def least_spacing(scene):
    """A layer that has room keeps its first height throughout, and not only at the end."""
    heights = [wall.lining.heights[0] for wall in scene.walls.values() if wall.lining]
    if not heights or scene.case.gap == "narrow":
        return 0
    return 0.3 * min(*heights, 1e-3) * scene.frame.scale / scene.case.degree


def judge_flow(scene, history_file):
    """A uniform stream stays uniform, and a closed box keeps its mass."""
    if scene.case.flow == "none":
        return
    history = np.genfromtxt(history_file, delimiter=",", names=True)
    if scene.case.flow == "stream":
        error = np.max(np.hypot(history["l2_error"],
                                history["l2_error_velocity"] / scene.frame.scale)
                       / np.sqrt(history["mass"]))
    else:
        error = np.ptp(history["mass"]) / history["mass"][0]
    if not error < 1e-11:
        raise Broken(scene.case.flow, f"the flow is off by {error:.3g}")


class Trial:
    def __init__(self, build, seconds):
        self.build = build
        self.seconds = seconds  # A run that takes longer is taken to hang.

    def failure(self, case, folder):
        """Returns the kind and the details of the case's failure, or None. Its files stay."""
        shutil.rmtree(folder, ignore_errors=True)
        try:
            steps = 2 * round(case.between("steps", 0.6, 3))
            oracle = self.run(case, folder, steps)
            if case.law == "twin":
                frame = "scaled" if case.frame == "turned" else "turned"
                twin = self.run(case.but(frame=frame), folder / "twin", steps + 4)
                oracle.compare_twin(twin.last)
        except Broken as broken:
            return broken.args
        return None

    def shrink(self, case, kind, folder):
        """Drops features for as long as a failure of that kind stays."""
        for other in plainer_cases(case):
            if (self.failure(other, folder) or [None])[0] == kind:
                return self.shrink(other, kind, folder)
        return case

    def run(self, case, folder, steps):
        folder.mkdir(parents=True)
        scene = Scene(case)
        first = make_mesh(scene, folder)
        mesh_file = folder / "case.msh"
        write_mesh(scene, first, mesh_file)
        if case.walls == "found":
            mesh_file = folder / "case.su2"
            self.call([self.build / "curvale", "convert", folder / "case.msh",
                       "--output", mesh_file])
        config = folder / "case.toml"
        config.write_text(config_of(scene, mesh_file.name, steps))
        launcher = [self.build / "on_ranks", case.ranks] if case.ranks > 1 else []
        if case.driver == "program":
            command = [self.build / "curvale", "run", config, "--output", folder / "output",
                       "--threads", 1]
            if case.resumed == "yes":
                self.call([*launcher, *command, "--set", "time.end=0.5", "--set",
                           f"time.steps={steps // 2}"])
                command.append("--resume")
        else:
            command = [sys.executable, *(["-m", "mpi4py"] if launcher else []),
                       Path(__file__).with_name("solver.py"), config, folder / "output",
                       case.driver, steps, case.resumed, case.ranks, least_spacing(scene)]
        self.call(launcher + command)
        judge_flow(scene, folder / "output/history.csv")
        last = Mesh(folder / "output/final.msh")
        last.points = scene.frame.from_file(last.points)
        oracle = Oracle(scene, first, last)
        oracle.judge()
        return oracle

    def call(self, command):
        # Unlike a kill, the signal of `timeout` lets a launcher end its ranks.
        command = ["timeout", "--kill-after=2", self.seconds, *command]
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                              env=os.environ | {"PYTHONPATH": str(self.build / "python")})
        if done.returncode in (124, 137, -9):
            raise Broken("hang", f"it has run for {self.seconds} s")
        if done.returncode != 0:
            raise Broken(f"status {done.returncode}", done.stderr.strip().split("\n")[-1])
