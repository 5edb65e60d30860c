"""The Lua host: runs a scenario script against a simulation."""
