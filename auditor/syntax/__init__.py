"""From text to nodes that know their place: libyaml, and the game's own dialect of YAML."""
