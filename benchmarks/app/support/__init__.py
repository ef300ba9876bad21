"""What the app's benchmarks are built from. Nothing here is a command."""
