"""From one hit to a turn: how often an attack is made, how often it lands, and how soon its target goes down."""
