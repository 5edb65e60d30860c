"""MMAS against MMAS* on a function with plateaus, from IOHprofiler (pip install ioh)."""

import ioh
import matplotlib.pyplot as plt

import acosim

N, RUNS, BUDGET = 40, 20, 10_000

# LeadingOnes, but with plateaus: the value rises only with every second leading one.
function = ioh.get_problem(
    "LeadingOnesRuggedness1", instance=1, dimension=N, problem_class=ioh.ProblemClass.PBO
)
problem = acosim.Bits(N, function, maximize=True)

figure, axes = plt.subplots(layout="constrained")
for name, accept_ties in (("MMAS", True), ("MMAS*", False)):
    times = []
    for seed in range(RUNS):
        function.reset()  # ioh counts from 0 again
        sim = acosim.Simulation(problem, "mmas", accept_ties=accept_ties, seed=seed)
        sim.stop_when("cost", function.optimum.y)
        sim.run(evaluations=BUDGET)
        assert sim.evaluations == function.state.evaluations  # both have counted the same
        if function.state.optimum_found:
            times.append(sim.evaluations)
    print(f"{name} found the optimum in {len(times)} of {RUNS} runs")
    solved = [*range(len(times) + 1), len(times)]
    axes.step([0, *sorted(times), BUDGET], solved, where="post", label=name)
axes.set(xlabel="evaluations", ylabel="runs at the optimum", yticks=range(0, RUNS + 1, 5))
axes.legend()
figure.savefig("ioh_function.png")
