#!/usr/bin/env python3
"""The same as the `community-kb` command."""

import sys

from community_kb.cli import main

if __name__ == "__main__":
    sys.exit(main())
