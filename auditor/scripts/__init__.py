"""The engine's script language: compiler, evaluator and the objects that scripts see."""
