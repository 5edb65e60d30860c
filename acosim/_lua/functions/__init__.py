"""The functions that scripts call, by their Lua names. docs/lua.md describes each.

Each takes the `Call`, and returns a value, a tuple of values or a list, which becomes a table.
Those that must be quick have a C function in front of them, in ../c/functions.c.
"""

from collections.abc import Callable
from typing import Any

from acosim._lua.arguments import Call
from acosim._lua.functions import changes, control, graphs, results, rules, tables, thesis

FUNCTIONS: dict[str, Callable[[Call], Any]] = {
    "SetNumAnts": thesis.set_num_ants,
    "SetNumThreads": thesis.set_num_threads,
    "UseBestSoFarReinforcement": thesis.use_best_so_far_reinforcement,
    "SetPheromoneBounds": thesis.set_pheromone_bounds,
    "SetEvaporationRate": thesis.set_evaporation_rate,
    "SetCallback": thesis.set_callback,
    "GetIteration": thesis.get_iteration,
    "GetGraphSize": thesis.get_graph_size,
    "GetReinforcedArcInfo": thesis.get_reinforced_arc_info,
    "GetPheromoneValue": thesis.get_pheromone_value,
    "SetPheromoneValue": thesis.set_pheromone_value,
    "SetArcWeight": thesis.set_arc_weight,
    "StopSimulation": thesis.stop_simulation,
    "Param": control.param,
    "SetSeed": control.set_seed,
    "SetAlgorithm": control.set_algorithm,
    "GetAlgorithm": control.get_algorithm,
    "GetSetting": control.get_setting,
    "GetSource": control.get_source,
    "SetWeightSchedule": control.set_weight_schedule,
    "StopWhen": control.stop_when,
    "NewGraph": graphs.new_graph,
    "SetPosition": graphs.set_position,
    "LoadGraph": graphs.load_graph,
    "ReadTable": tables.read_table,
    "SaveGraph": graphs.save_graph,
    "GetArcs": graphs.get_arcs,
    "GetArcWeight": graphs.get_arc_weight,
    "GetVertex": graphs.get_vertex,
    "GetLabel": graphs.get_label,
    "Record": results.record,
    "GetPath": results.get_path,
    "GetTour": results.get_tour,
    "GetSolution": results.get_solution,
    "GetCost": results.get_cost,
    "GetEvaluations": results.get_evaluations,
    "GetSteps": results.get_steps,
    "GetSeconds": results.get_seconds,
    "GetStatistic": results.get_statistic,
    "GetShortestDistance": results.get_shortest_distance,
    "IsShortestPath": results.is_shortest_path,
    "CountShortestPaths": results.count_shortest_paths,
    "AddCallback": thesis.add_callback,
    "RemoveCallback": thesis.remove_callback,
    "GenerateGraph": graphs.generate_graph,
    "DefineAlgorithm": rules.define_algorithm,
    "Deposit": rules.deposit,
    "Evaporate": rules.evaporate,
    "FillPheromones": rules.fill_pheromones,
    "ClampPheromones": rules.clamp_pheromones,
    "GetGreedyCost": rules.get_greedy_cost,
    "GetQuality": rules.get_quality,
    "SetHeuristic": rules.set_heuristic,
    "SetNoise": changes.set_noise,
    "SetArcNoise": changes.set_arc_noise,
    "SetCostFunction": changes.set_cost_function,
    "GetSeenCost": changes.get_seen_cost,
    "SetWeights": changes.set_weights,
    "AddArc": changes.add_arc,
    "RemoveArc": changes.remove_arc,
    "AddVertex": changes.add_vertex,
    "RemoveVertex": changes.remove_vertex,
    "MoveCity": changes.move_city,
    "SetEnvironment": changes.set_environment,
    "GetMeasure": changes.get_measure,
}
ONLY_IN_LUA = ("GetAnts", "GetBest")  # ../rules.lua makes them, and calls these:
FOR_RULES: dict[str, Callable[[Call], Any]] = {
    "ant": rules.ant,
    "assigned": rules.assigned,
    "current_rule": rules.current_rule,
    "started": rules.started,
    "heuristic": rules.heuristic,
    "unpacked": rules.unpacked,
}
