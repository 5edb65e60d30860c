RATE = 0.5


def update(self, ants, pheromones):
    pheromones *= RATE
    self.deposit(ants, 1 / ants.costs)
