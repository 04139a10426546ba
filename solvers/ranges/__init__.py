"""Finding the lemmas, and the worst input, for a player on all real inputs."""
