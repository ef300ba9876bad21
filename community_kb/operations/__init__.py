"""Running the app: its processes, its health and the demo."""
