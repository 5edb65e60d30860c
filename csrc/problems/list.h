/* Every kind of problem of choices, by the name of its aco_steps. */
