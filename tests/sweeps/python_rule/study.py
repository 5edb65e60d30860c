import sys

import steps

import acosim


class Mine(acosim.Rule):
    update = steps.update


if __name__ == "__main__":
    acosim.sweep("study.lua", algorithm=Mine, runs=int(sys.argv[1]), output="out", seed=1, jobs=1)
