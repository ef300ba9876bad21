"""Django migrates only an app that has this module. The label's models are in `releases` and `variables`."""
