/* Every kind of problem of choices, by the name of its aco_steps. */
ACO_STEPS(aco_qap)
