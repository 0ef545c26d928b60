"""Balance as the game is played: stage against stage, and weapon against weapon."""
