"""The engine's script language. Each part imports only those before it: compile, load, runtime, bindings, run."""
