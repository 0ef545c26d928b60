"""The machinery that runs rules and turns their problems into findings. It holds no rule."""
