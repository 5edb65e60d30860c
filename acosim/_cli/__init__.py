"""The `aco` command. Each subcommand is a module with `configure` and `execute`."""
