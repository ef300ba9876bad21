import sys

from community_kb.cli import main

sys.exit(main())
